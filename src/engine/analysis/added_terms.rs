//! Terms that are added to a clause and have no base value, such as a CO₂ surcharge. They have no weight.

use super::probe::{Probe, formulas_behind};
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::engine::failure::Failure;
use crate::engine::prices::arithmetic::calculate;
use crate::language::model::{Expr, Extreme, IndexId, Node, Operator, PriceId, Reference, Tariff};

pub struct AddedTerms<'a> {
    pub tariff: &'a Tariff,
    pub price: PriceId,
    pub day: Date,
    pub baseless: &'a [IndexId],
}

impl AddedTerms<'_> {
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
    pub fn without_them(&self, expr: &Expr, probe: &mut Probe<'_>) -> Result<Number, Failure> {
        with_stack(|| match &expr.node {
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), sides) => {
                let [left, right] = sides
                    .each_ref()
                    .map(|side| if self.is_added(side) { Ok(Number::ZERO) } else { self.without_them(side, probe) });
                operator.apply(&left?, &right?).ok_or_else(Failure::default)
            }
            Node::Group(inner) => self.without_them(inner, probe),
            Node::Round(_, parts) => {
                let [value, _step] = &**parts;
                self.without_them(value, probe)
            }
            Node::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.without_them(if calculate(condition, probe)?.is_zero() { otherwise } else { then }, probe)
            }
            Node::Extreme(which, values) => {
                let values = Failure::all(values.iter().map(|value| self.without_them(value, probe)))?.into_iter();
                if *which == Extreme::Min { values.min() } else { values.max() }.ok_or_else(Failure::default)
            }
            Node::Reference(Reference::Let(id))
                if self.tariff[*id].role.is_none() && crate::base::budget::spend(crate::base::budget::ROW) =>
            {
                self.without_them(&self.tariff[*id].formula, probe)
            }
            _ => calculate(expr, probe),
        })
    }
}
