//! The quantity and price that a line's amount can be shown with.

use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::base::text::Text;
use crate::base::unit::Quantity;
use crate::engine::eval::{Evaluator, Failure, Step, Trace};
use crate::language::model::{Expr, Node, Operator, Reference};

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
            Some(Quantity::new(value.rate(row)?.net.clone(), value.version(tariff).row_unit(row)))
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
            basis.slices.extend(slices.into_iter().zip(value.rates.iter().flatten()).map(|(slice, rate)| SliceLine {
                label: version.row_label(slice.row),
                quantity: unit.show(&(slice.quantity * &share)),
                price: Quantity::new(rate.net.clone(), version.row_unit(slice.row)),
                amount: slice.amount * &share * &taken.of_time,
            }));
        }
        Ok(basis)
    }
}
