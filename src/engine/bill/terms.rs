//! An amount as a sum of terms, each of which a line takes by the share of some meters.

use std::collections::{BTreeMap, HashMap};

use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::unit::Dimension;
use crate::engine::prices::{Evaluator, Trace};
use crate::engine::program::{Program, Value};
use crate::language::model::{Expr, LetId, Meters, Node, Reference, accruing, heat_among};
use crate::language::syntax::vocabulary::Operator;

/// For the whole quantity.
pub type Terms = BTreeMap<Meters, Value>;

pub struct Splitter<'s> {
    evaluator: &'s Evaluator<'s>,
    day: Date,
    /// For what grows with no meter.
    fallback: &'s Meters,
    /// How much of a fixed sum is due: less than all in a part month of a monthly charge.
    of_fixed_sums: Value,
    parts: HashMap<LetId, Terms>,
    dues: HashMap<LetId, Value>,
    /// A part month would cut a fixed sum down.
    pub has_fixed_sum: bool,
}

impl<'s> Splitter<'s> {
    pub fn new(evaluator: &'s Evaluator<'s>, day: Date, fallback: &'s Meters, of_fixed_sums: Value) -> Splitter<'s> {
        let (parts, dues, has_fixed_sum) = Default::default();
        Splitter { evaluator, day, fallback, of_fixed_sums, parts, dues, has_fixed_sum }
    }

    fn whole(&self, expr: &Expr) -> Value {
        self.evaluator.calculate(expr, self.evaluator.frame_on(self.day), &mut Trace::default())
    }

    fn is_fixed(&self, expr: &Expr) -> bool {
        accruing(self.evaluator.tariff, expr).is_empty()
    }

    /// For a multiple of something that grows: that, and its factor or divisor.
    fn multiple<'e>(&self, operator: Operator, [left, right]: &'e [Expr; 2]) -> Option<[&'e Expr; 2]> {
        match operator {
            Operator::Multiply | Operator::Divide if self.is_fixed(right) => Some([left, right]),
            Operator::Multiply if self.is_fixed(left) => Some([right, left]),
            _ => None,
        }
    }

    pub fn terms(&mut self, expr: &Expr) -> Terms {
        let tariff = self.evaluator.tariff;
        let meters = accruing(tariff, expr);
        if meters.len() > 1
            && let Some(terms) = with_stack(|| self.terms_of_sum(expr))
        {
            return terms;
        }
        let by = if meters.is_empty() { self.fallback.clone() } else { heat_among(tariff, meters) };
        [(by, self.due(expr))].into()
    }

    /// `None` for what is no sum of its meters.
    fn terms_of_sum(&mut self, expr: &Expr) -> Option<Terms> {
        Some(match (&expr.node, expr.children()) {
            (Node::Group(inner), _) => self.terms(inner),
            (Node::Negate(inner), _) => {
                self.terms(inner).into_iter().map(|(by, value)| (by, value.negated())).collect()
            }
            (Node::If(_), [condition, then, otherwise]) => {
                let condition = self.whole(condition);
                self.combined([then, otherwise], |program, then, otherwise| program.choose(&condition, then, otherwise))
            }
            (Node::Reference(Reference::Let(id)), _) => {
                let terms =
                    self.parts.get(id).cloned().unwrap_or_else(|| self.terms(&self.evaluator.tariff[*id].formula));
                self.parts.entry(*id).or_insert(terms).clone()
            }
            (Node::Binary(operator @ (Operator::Add | Operator::Subtract), _), [left, right]) => {
                self.combined([left, right], |program, left, right| program.binary(*operator, left, right))
            }
            (Node::Binary(operator, sides), _) => {
                let [growing, factor] = self.multiple(*operator, sides)?;
                let (terms, factor) = (self.terms(growing), self.whole(factor));
                terms
                    .into_iter()
                    .map(|(by, value)| (by, self.evaluator.program.binary(*operator, &value, &factor)))
                    .collect()
            }
            _ => return None,
        })
    }

    /// Term by term; a side that lacks one has zero for it.
    fn combined(&mut self, sides: [&Expr; 2], each: impl Fn(&Program, &Value, &Value) -> Value) -> Terms {
        let [left, right] = sides.map(|side| self.terms(side));
        let zero = Value::ZERO;
        let term = |by: &Meters| {
            let [left, right] = [&left, &right].map(|side| side.get(by).unwrap_or(&zero));
            (by.clone(), each(&self.evaluator.program, left, right))
        };
        left.keys().chain(right.keys()).map(term).collect()
    }

    /// The value for the whole quantity, with the fixed sums in it cut down to a part month.
    fn due(&mut self, expr: &Expr) -> Value {
        if self.of_fixed_sums == Value::ONE || expr.ty.unit().dimension() != Dimension::MONEY {
            return self.whole(expr);
        }
        if self.is_fixed(expr) {
            let sum = self.whole(expr);
            // One per year has been scaled already.
            if expr.growth != 0 {
                return sum;
            }
            self.has_fixed_sum |= sum != Value::ZERO;
            return self.evaluator.program.binary(Operator::Multiply, &sum, &self.of_fixed_sums);
        }
        with_stack(|| self.due_within(expr)).unwrap_or_else(|| self.whole(expr))
    }

    fn due_within(&mut self, expr: &Expr) -> Option<Value> {
        Some(match (&expr.node, expr.children()) {
            (Node::Group(inner), _) => self.due(inner),
            (Node::Negate(inner), _) => self.due(inner).negated(),
            (Node::Abs(inner), _) => {
                let inner = self.due(inner);
                self.evaluator.program.abs(&inner)
            }
            (Node::If(_), [condition, then, otherwise]) => {
                let (condition, then, otherwise) = (self.whole(condition), self.due(then), self.due(otherwise));
                self.evaluator.program.choose(&condition, &then, &otherwise)
            }
            (Node::Reference(Reference::Let(id)), _) => {
                let due = self.dues.get(id).cloned().unwrap_or_else(|| self.due(&self.evaluator.tariff[*id].formula));
                self.dues.entry(*id).or_insert(due).clone()
            }
            (Node::Extreme(which, _), values) => {
                let values: Vec<Value> = values.iter().map(|value| self.due(value)).collect();
                values.into_iter().reduce(|left, right| self.evaluator.program.extreme(*which, &left, &right))?
            }
            (Node::Binary(operator @ (Operator::Add | Operator::Subtract), _), [left, right]) => {
                let (left, right) = (self.due(left), self.due(right));
                self.evaluator.program.binary(*operator, &left, &right)
            }
            (Node::Binary(operator, sides), _) => {
                let [growing, factor] = self.multiple(*operator, sides)?;
                let (due, factor) = (self.due(growing), self.whole(factor));
                self.evaluator.program.binary(*operator, &due, &factor)
            }
            _ => return None,
        })
    }
}
