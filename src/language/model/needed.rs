//! Which inputs and prices a result can depend on.

use std::collections::BTreeSet;
use std::iter::successors;

use super::{Expr, Initial, InputId, Node, PriceId, Reference, Tariff, Version};

impl Tariff {
    /// A table shows all its rows, so what picks one is not among them.
    pub fn inputs_of_prices(&self) -> BTreeSet<InputId> {
        self.prices.iter().flat_map(|price| price.rate_inputs.iter().copied().chain(price.row_inputs())).collect()
    }

    /// Those that a row's figure depends on.
    pub fn inputs_of_row(&self, id: PriceId, version: &Version, row: usize) -> BTreeSet<InputId> {
        let in_any_row: BTreeSet<InputId> = self[id].row_inputs().collect();
        let mut inputs = &self[id].rate_inputs - &in_any_row;
        inputs.extend(self.inputs_behind(&version.reads, Some(id)));
        // Without a base of its own, it goes on from the rows of an earlier version.
        inputs.extend(version.rows().get(row).map_or(&in_any_row, |row| &row.inputs));
        inputs
    }

    /// Whether a version is worked out from the value of another price of some kind. Taking its factor is not that.
    pub fn is_worked_out_from(&self, id: PriceId, version: &Version, is_such: &dyn Fn(PriceId) -> bool) -> bool {
        let mut seen = BTreeSet::from([id]);
        let mut pending: Vec<&Version> = successors(Some(version), |own| self[id].predecessor(id, own)).collect();
        while let Some(reader) = pending.pop() {
            let values = reader.reads.all().filter(|read| !matches!(read, Reference::Factor(_)));
            for read in values.filter_map(Reference::adjusted_price).filter(|read| seen.insert(*read)) {
                if is_such(read) {
                    return true;
                }
                pending.extend(self[read].versions.iter().filter(|own| own.valid.first <= version.valid.last));
            }
        }
        false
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
