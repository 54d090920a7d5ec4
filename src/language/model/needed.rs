//! Which inputs a kind of result can depend on.

use std::collections::BTreeSet;

use super::{Expr, Initial, InputId, Node, Reference, Tariff};

impl Tariff {
    /// A table shows all its rows, so what picks one is not among them.
    pub fn inputs_of_prices(&self) -> BTreeSet<InputId> {
        self.prices.iter().flat_map(|price| price.rate_inputs.iter().copied().chain(price.row_inputs())).collect()
    }

    pub fn inputs_of_charges(&self) -> BTreeSet<InputId> {
        let of_rows = |reads: &super::Reads| -> Vec<InputId> {
            reads.all().filter_map(Reference::price).flat_map(|id| self[id].row_inputs()).collect()
        };
        let reads = self.charges.iter().map(|charge| &charge.reads);
        reads.flat_map(|reads| self.inputs_behind(reads, None).into_iter().chain(of_rows(reads))).collect()
    }

    pub fn inputs_of_terms(&self) -> BTreeSet<InputId> {
        let formulas = self.terms.iter().flat_map(|term| {
            let until = term.initial.as_ref().and_then(|initial| match &initial.value {
                Initial::Until(end) => Some(end),
                Initial::Lasting(_) => None,
            });
            [term.when.as_ref(), term.begins.as_ref(), until]
        });
        let behind = |part: &Expr| match part.node {
            Node::Reference(Reference::Input(id) | Reference::Given(id)) => [id].into(),
            Node::Reference(Reference::Let(id)) => self.inputs_behind(&self[id].reads, None),
            _ => BTreeSet::new(),
        };
        formulas.flatten().flat_map(Expr::walk).flat_map(behind).collect()
    }
}
