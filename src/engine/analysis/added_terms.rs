//! Terms that are added to a clause and have no base value, such as a CO₂ surcharge. They have no weight.

use crate::base::budget;
use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::engine::failure::Failure;
use crate::engine::prices::{Evaluator, Frame, Trace};
use crate::language::model::{Expr, Extreme, IndexId, Node, Operator, Reference, formulas_behind};

pub struct AddedTerms<'a> {
    pub probe: &'a Evaluator<'a>,
    /// Of the price whose terms they are.
    pub frame: Frame,
    pub baseless: &'a [IndexId],
}

impl AddedTerms<'_> {
    fn value(&self, expr: &Expr) -> Result<Number, Failure> {
        self.probe.calculate(expr, self.frame, &mut Trace::default()).number()
    }

    fn references(&self, expr: &Expr) -> Vec<Reference> {
        let of_part = |part: &Expr| match part.node {
            Node::Reference(Reference::Let(id)) => self.probe.tariff[id].reads.all().collect(),
            Node::Reference(reference) | Node::Previous(reference) => vec![reference],
            _ => Vec::new(),
        };
        expr.walk().flat_map(of_part).collect()
    }

    fn is_added(&self, term: &Expr) -> bool {
        let own = self.references(term);
        let prices = own.iter().filter_map(|read| self.probe.tariff[read.adjusted_price()?].version_on(self.frame.day));
        let behind = prices
            .flat_map(|version| formulas_behind(self.probe.tariff, version, self.frame.day))
            .flat_map(|formula| self.references(formula));
        let all: Vec<Reference> = own.iter().copied().chain(behind).collect();
        let is_baseless = |read: &Reference| matches!(read, Reference::Index(id) if self.baseless.contains(id));
        all.iter().any(is_baseless)
            && !all.iter().any(|read| {
                matches!(read, Reference::PriceBase(_)) || Some(*read) == self.frame.price().map(Reference::Price)
            })
    }

    /// Only a term of the whole sum counts as added: within a product, a figure may be the base value.
    pub fn without_them(&self, expr: &Expr) -> Result<Number, Failure> {
        with_stack(|| match &expr.node {
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), sides) => {
                let [left, right] = sides
                    .each_ref()
                    .map(|side| if self.is_added(side) { Ok(Number::ZERO) } else { self.without_them(side) });
                operator.apply(&left?, &right?).ok_or_else(Failure::default)
            }
            Node::Group(inner) => self.without_them(inner),
            Node::Round(_, parts) => {
                let [value, _step] = &**parts;
                self.without_them(value)
            }
            Node::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.without_them(if self.value(condition)?.is_zero() { otherwise } else { then })
            }
            Node::Extreme(which, values) => {
                let values = Failure::all(values.iter().map(|value| self.without_them(value)))?.into_iter();
                if *which == Extreme::Min { values.min() } else { values.max() }.ok_or_else(Failure::default)
            }
            Node::Reference(Reference::Let(id))
                if self.probe.tariff[*id].role.is_none() && budget::spend(budget::ROW) =>
            {
                self.without_them(&self.probe.tariff[*id].formula)
            }
            _ => self.value(expr),
        })
    }
}
