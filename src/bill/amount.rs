//! A line's amount, and the quantity and price that it can be shown with.
//!
//! Tiers, bands, `min` and `max` look at the whole bill's quantity. So an amount is worked out for the
//! whole quantity at the line's prices, and the line takes its share of that.

use std::collections::{BTreeSet, HashMap};

use crate::calendar::Date;
use crate::eval::{Evaluator, Failure, Step, Trace, operate};
use crate::limits::with_stack;
use crate::model::{Charge, Expr, InputId, LetId, Node, Operator, Reference, Tariff};
use crate::number::Number;
use crate::text::Text;
use crate::unit::Quantity;

/// The metered inputs that a formula grows with, directly or through tiers.
pub fn accruing(tariff: &Tariff, expr: &Expr) -> BTreeSet<InputId> {
    let (mut found, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match &expr.node {
            Node::Reference(Reference::Input(id)) => found.extend(Some(*id)),
            Node::Reference(Reference::Total(id)) => found.extend(tariff[*id].selector_inputs()),
            Node::Reference(Reference::Let(id)) if seen.insert(*id) => pending.push(&tariff[*id].formula),
            Node::If(parts) => pending.extend(parts.iter().skip(1)),
            _ => pending.extend(expr.children()),
        }
    }
    found.retain(|id| tariff[*id].metering.is_some());
    found
}

/// All inputs that a charge depends on, through prices too.
pub fn inputs_behind(tariff: &Tariff, charge: &Charge) -> BTreeSet<InputId> {
    let mut inputs = charge.reads.inputs();
    for id in charge.reads.all().filter_map(Reference::price) {
        inputs.extend(tariff[id].selector_inputs().chain(tariff[id].rate_inputs.iter().copied()));
    }
    inputs
}

/// The metered input by whose share a charge in plain money is spread over its lines; `None` for a one-off.
pub fn spread_by(tariff: &Tariff, charge: &Charge) -> Option<InputId> {
    let any_metered = || inputs_behind(tariff, charge).into_iter().find(|id| tariff[*id].metering.is_some());
    accruing(tariff, &charge.amount).first().copied().or_else(any_metered).filter(|_| !charge.recurs)
}

/// Spreads a formula that may add up several metered inputs, each by its own share.
pub struct Spreader<'s> {
    pub evaluator: &'s Evaluator<'s>,
    pub day: Date,
    pub share_of: &'s dyn Fn(InputId) -> Number,
    /// For what grows with none.
    pub fallback: InputId,
    pub lets: HashMap<LetId, Number>,
}

impl Spreader<'_> {
    fn whole(&self, expr: &Expr) -> Result<Number, Failure> {
        self.evaluator.value(expr, self.day, &mut Trace::default())
    }

    pub fn part(&mut self, expr: &Expr) -> Result<Number, Failure> {
        let tariff = self.evaluator.tariff;
        let inputs = accruing(tariff, expr);
        let is_fixed = |expr| accruing(tariff, expr).is_empty();
        with_stack(|| match (&expr.node, expr.children()) {
            (Node::Group(_), [inner]) if inputs.len() > 1 => self.part(inner),
            (Node::Negate(_), [inner]) if inputs.len() > 1 => Ok(-&self.part(inner)?),
            (Node::If(_), [condition, then, otherwise]) if inputs.len() > 1 => {
                self.part(if self.whole(condition)?.is_zero() { otherwise } else { then })
            }
            (Node::Reference(Reference::Let(id)), _) if inputs.len() > 1 => {
                let part = self.lets.get(id).cloned().map_or_else(|| self.part(&tariff[*id].formula), Ok)?;
                Ok(self.lets.entry(*id).or_insert(part).clone())
            }
            (Node::Binary(operator, _), [left, right])
                if inputs.len() > 1
                    && let Some(spread) = spread_sides(*operator, is_fixed(left), is_fixed(right)) =>
            {
                let mut side = |expr, spread| if spread { self.part(expr) } else { self.whole(expr) };
                Ok(operate(*operator, &side(left, spread[0])?, &side(right, spread[1])?).unwrap_or_default())
            }
            _ => Ok(self.whole(expr)? * (self.share_of)(inputs.first().copied().unwrap_or(self.fallback))),
        })
    }
}

/// Which sides of an operation carry the share, where that follows from their own.
fn spread_sides(operator: Operator, left_is_fixed: bool, right_is_fixed: bool) -> Option<[bool; 2]> {
    match operator {
        Operator::Add | Operator::Subtract => Some([true, true]),
        Operator::Multiply | Operator::Divide if right_is_fixed => Some([true, false]),
        Operator::Multiply if left_is_fixed => Some([false, true]),
        _ => None,
    }
}

pub struct SliceLine {
    pub label: Text,
    pub quantity: Quantity,
    pub price: Quantity,
    /// Unrounded.
    pub amount: Number,
}

/// What an invoice prints beside a line's amount.
#[derive(Default)]
pub struct Basis {
    pub quantity: Option<Quantity>,
    pub price: Option<Quantity>,
    pub slices: Vec<SliceLine>,
    /// For an amount that is not just a price times a quantity: its `let`s, then itself, for the whole quantity.
    pub steps: Vec<Step>,
}

/// What a line takes of the whole.
pub struct Taken<'t> {
    pub of_quantity: &'t dyn Fn(&Expr) -> Number,
    pub of_time: Number,
}

impl Basis {
    pub fn of(evaluator: &Evaluator<'_>, amount: &Expr, day: Date, taken: &Taken<'_>) -> Result<Basis, Failure> {
        let (tariff, amount) = (evaluator.tariff, amount.ungrouped());
        let rate_of = |expr: &Expr| {
            let Node::Reference(Reference::Price(id) | Reference::Top(id)) = expr.node else { return None };
            let value = evaluator.price(id, day).ok()?;
            let row = evaluator.own_row(value.version(tariff), expr.span).ok()?;
            Some(Quantity::new(value.rates.get(row)?.net.clone(), value.version(tariff).row_unit(row)))
        };
        let quantity_of = |expr: &Expr| {
            Ok::<_, Failure>(
                expr.ty.unit().show(&(evaluator.value(expr, day, &mut Trace::default())? * (taken.of_quantity)(expr))),
            )
        };
        let mut basis = Basis::default();
        match (&amount.node, amount.children()) {
            (Node::Reference(Reference::Total(id)), _) => {
                basis.quantity = evaluator
                    .price(*id, day)?
                    .version(tariff)
                    .selector()
                    .map(|selector| quantity_of(&selector.quantity))
                    .transpose()?;
            }
            (Node::Binary(Operator::Multiply, _), [price, quantity] | [quantity, price])
                if let Some(rate) = rate_of(price) =>
            {
                (basis.price, basis.quantity) = (Some(rate), Some(quantity_of(quantity)?));
            }
            _ if let Some(rate) = rate_of(amount) => basis.price = Some(rate),
            _ => basis.steps = evaluator.steps(amount, day),
        }
        for expr in amount.walk() {
            let Node::Reference(Reference::Total(id)) = expr.node else { continue };
            // A branch that is not taken may lack what it needs.
            let Ok((slices, value)) =
                evaluator.price(id, day).and_then(|value| Ok((evaluator.slices(&value, expr.span)?, value)))
            else {
                continue;
            };
            let (version, share) = (value.version(tariff), (taken.of_quantity)(expr));
            let unit = version.selector().map(|selector| selector.quantity.ty.unit()).unwrap_or_default();
            basis.slices.extend(slices.into_iter().zip(&value.rates).map(|(slice, rate)| SliceLine {
                label: version.row_label(slice.row),
                quantity: unit.show(&(slice.quantity * &share)),
                price: Quantity::new(rate.net.clone(), version.row_unit(slice.row)),
                amount: slice.amount * &share * &taken.of_time,
            }));
        }
        Ok(basis)
    }
}
