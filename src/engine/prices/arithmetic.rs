//! The arithmetic of a formula. What its names mean is up to a [`Scope`].

use crate::base::budget;
use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::text;
use crate::engine::failure::{Failure, division_by_zero, no_row, overflow};
use crate::language::model::{Expr, Extreme, Node, Operator, Reference, Tariff};

pub trait Scope {
    fn tariff(&self) -> &Tariff;
    fn read(&mut self, reference: Reference, span: Span) -> Result<Number, Failure>;

    fn read_previous(&mut self, reference: Reference, span: Span) -> Result<Number, Failure>;

    /// Whether `round`, `ceil` and their like take effect.
    fn rounds(&self) -> bool {
        true
    }
}

pub fn calculate(expr: &Expr, scope: &mut dyn Scope) -> Result<Number, Failure> {
    budget::check(budget::OPERATION)?;
    with_stack(|| match &expr.node {
        Node::Constant { value, .. } => Ok(value.clone()),
        Node::Reference(reference) => scope.read(*reference, expr.span),
        Node::Previous(reference) => scope.read_previous(*reference, expr.span),
        Node::Group(inner) => calculate(inner, scope),
        Node::Negate(inner) => Ok(-&calculate(inner, scope)?),
        Node::Abs(inner) => Ok(calculate(inner, scope)?.abs()),
        Node::NoRow(criterion) => {
            let value = criterion.ty.show(&calculate(criterion, scope)?, scope.tariff());
            Err(no_row(text!("The table", "Die Tabelle"), value).at(expr.span).into())
        }
        Node::Not(inner) => Ok(calculate(inner, scope)?.is_zero().into()),
        Node::If(parts) => {
            let [condition, then, otherwise] = &**parts;
            calculate(if calculate(condition, scope)?.is_zero() { otherwise } else { then }, scope)
        }
        Node::Binary(operator @ (Operator::And | Operator::Or), sides) => {
            let [left, right] = &**sides;
            let left = calculate(left, scope)?;
            if left.is_zero() == (*operator == Operator::And) { Ok(left) } else { calculate(right, scope) }
        }
        Node::Binary(operator, sides) => {
            let [left, right] = &**sides;
            let (left_value, right_value) = Failure::both(calculate(left, scope), calculate(right, scope))?;
            let result = operator.apply(&left_value, &right_value).ok_or_else(|| division_by_zero(right.span))?;
            if result.overflows() { Err(overflow(expr.span).into()) } else { Ok(result) }
        }
        Node::Extreme(which, values) => {
            let values = Failure::all(values.iter().map(|value| calculate(value, scope)))?.into_iter();
            Ok(if *which == Extreme::Min { values.min() } else { values.max() }.unwrap_or_default())
        }
        Node::Round(mode, parts) => {
            let [value, step] = &**parts;
            let (value, step_value) = Failure::both(calculate(value, scope), calculate(step, scope))?;
            if step_value.is_zero() {
                return Err(division_by_zero(step.span).into());
            }
            Ok(if scope.rounds() { value.round_to(&step_value, *mode) } else { value })
        }
    })
}
