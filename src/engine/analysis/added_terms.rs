//! Terms that are added to a clause and have no base value, such as a CO₂ surcharge. They have no weight.

use std::collections::BTreeSet;

use crate::base::calendar::Date;
use crate::language::model::{Expr, IndexId, Node, Operator, PriceId, Reference, Tariff, formulas_behind};

pub(super) struct AddedTerms<'a, 'b> {
    pub tariff: &'a Tariff,
    pub price: PriceId,
    pub day: Date,
    pub baseless: &'b [IndexId],
}

impl<'a> AddedTerms<'a, '_> {
    fn references(&self, expr: &Expr) -> Vec<Reference> {
        let of_part = |part: &Expr| match part.node {
            Node::Reference(Reference::Let(id)) => self.tariff[id].reads.all().collect(),
            Node::Reference(reference) | Node::Previous(reference) => vec![reference],
            _ => Vec::new(),
        };
        expr.walk().flat_map(of_part).collect()
    }

    fn is_added(&self, term: &Expr) -> bool {
        let own = self.references(term);
        let prices = own.iter().filter_map(|read| self.tariff[read.adjusted_price()?].version_on(self.day));
        let behind = prices
            .flat_map(|version| formulas_behind(self.tariff, version, self.day))
            .flat_map(|formula| self.references(formula));
        let all: Vec<Reference> = own.iter().copied().chain(behind).collect();
        let is_baseless = |read: &Reference| matches!(read, Reference::Index(id) if self.baseless.contains(id));
        all.iter().any(is_baseless)
            && !all.iter().any(|read| matches!(read, Reference::PriceBase(_)) || *read == Reference::Price(self.price))
    }

    /// Only a term of the whole sum counts as added: within a product, a figure may be the base value.
    pub fn within(&self, formula: &'a Expr) -> Vec<&'a Expr> {
        let (mut terms, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![formula]);
        while let Some(expr) = pending.pop() {
            match &expr.node {
                Node::Binary(Operator::Add | Operator::Subtract, sides) => {
                    sides
                        .iter()
                        .for_each(|side| if self.is_added(side) { terms.push(side) } else { pending.push(side) });
                }
                Node::Group(_) | Node::Extreme(..) => pending.extend(expr.children()),
                Node::Round(..) => pending.extend(expr.children().first()),
                Node::If(parts) => pending.extend(parts.iter().skip(1)),
                Node::Reference(Reference::Let(id)) if self.tariff[*id].role.is_none() && seen.insert(*id) => {
                    pending.push(&self.tariff[*id].formula);
                }
                _ => {}
            }
        }
        terms
    }
}
