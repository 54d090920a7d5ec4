//! The quantity and price that a line's amount can be shown with.

use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::base::text::Text;
use crate::base::unit::Quantity;
use crate::engine::analysis::Step;
use crate::engine::failure::Failure;
use crate::engine::prices::{Evaluator, Trace};
use crate::language::model::{Expr, Footing, Node, Reference, price_and_quantity};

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
    /// Its part of a quantity that adds up several meters, each by its own share.
    pub sum_of_meters: Option<Number>,
}

impl Basis {
    pub fn of(evaluator: &Evaluator<'_>, amount: &Expr, day: Date, taken: &Taken<'_>) -> Result<Basis, Failure> {
        let quantity_of = |expr: &Expr| {
            let part =
                || Ok::<_, Failure>(evaluator.value(expr, day, &mut Trace::default())? * (taken.of_quantity)(expr));
            taken.sum_of_meters.clone().map_or_else(part, Ok).map(|part| expr.ty.unit().show(&part))
        };
        let mut basis = Basis::default();
        match amount.ungrouped() {
            Expr { node: Node::Reference(Reference::Total(id)), .. } => {
                let selector = evaluator.price(*id, day)?.version(evaluator.tariff).selector();
                basis.quantity = selector.map(|selector| quantity_of(&selector.quantity)).transpose()?;
            }
            _ if let Some([price, quantity]) = price_and_quantity(amount)
                && let Some(rate) = rate_of(evaluator, price, day) =>
            {
                (basis.price, basis.quantity) = (Some(rate), Some(quantity_of(quantity)?));
            }
            amount if let Some(rate) = rate_of(evaluator, amount, day) => basis.price = Some(rate),
            amount => basis.steps = evaluator.steps(amount, day),
        }
        basis.add_slices(evaluator, amount, day, taken);
        Ok(basis)
    }

    fn add_slices(&mut self, evaluator: &Evaluator<'_>, amount: &Expr, day: Date, taken: &Taken<'_>) {
        let (tariff, footing) = (evaluator.tariff, &evaluator.customer.line.footing);
        for expr in amount.walk() {
            let Node::Reference(Reference::Total(id)) = expr.node else { continue };
            // A branch that is not taken may lack what it needs.
            let Ok((slices, value)) =
                evaluator.price(id, day).and_then(|value| Ok((evaluator.slices(id, day, expr.span)?, value)))
            else {
                continue;
            };
            let (version, share) = (value.version(tariff), (taken.of_quantity)(expr));
            let unit = version.selector().map(|selector| selector.quantity.ty.unit()).unwrap_or_default();
            self.slices.extend(slices.into_iter().zip(value.rates.iter().flatten()).map(|(slice, rate)| SliceLine {
                label: version.row_label(slice.row),
                quantity: unit.show(&(slice.quantity * &share)),
                price: Quantity::new(version.statement.convert(&rate.stated, footing), version.row_unit(slice.row)),
                amount: slice.amount * &share * &taken.of_time,
            }));
        }
    }
}

/// The customer's rate, where the formula is just the name of a price.
fn rate_of(evaluator: &Evaluator<'_>, expr: &Expr, day: Date) -> Option<Quantity> {
    let footing = &evaluator.customer.line.footing;
    let id = match expr.node {
        Node::Reference(Reference::Price(id) | Reference::Top(id)) => id,
        Node::Reference(Reference::Gross(id)) if *footing != Footing::Net => id,
        _ => return None,
    };
    let value = evaluator.price(id, day).ok()?;
    value.quantity_on(evaluator.tariff, evaluator.own_row(id, day, expr.span).ok()?, footing)
}
