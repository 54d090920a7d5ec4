//! Which metered inputs an amount follows.
//!
//! Tiers, bands, `min` and `max` look at the whole bill's quantity. So an amount is worked out for the
//! whole quantity at the line's prices, and the line takes its share of that.

use std::collections::BTreeSet;

use super::{Charge, Expr, InputId, Node, Operator, Proration, Reference, Tariff};
use crate::base::budget;
use crate::base::unit::Dimension;

pub type Meters = BTreeSet<InputId>;

/// The metered inputs that a formula grows with, directly or through tiers.
pub fn accruing(tariff: &Tariff, expr: &Expr) -> Meters {
    let (mut found, mut seen, mut pending) = (Meters::new(), BTreeSet::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match &expr.node {
            Node::Reference(Reference::Input(id)) => found.extend(Some(*id)),
            Node::Reference(Reference::Total(id)) => found.extend(tariff[*id].selector_inputs()),
            Node::Reference(Reference::Let(id)) if seen.insert(*id) => pending.push(&tariff[*id].formula),
            _ if !budget::spend(budget::OPERATION) => break,
            Node::If(parts) => pending.extend(parts.iter().skip(1)),
            _ => pending.extend(expr.children()),
        }
    }
    found.retain(|id| tariff[*id].metering.is_some());
    found
}

/// Those that measure energy, or all if none does.
pub fn heat_among(tariff: &Tariff, meters: Meters) -> Meters {
    let is_heat = |id: &InputId| tariff[*id].kind.unit().dimension() == Dimension::ENERGY;
    if meters.iter().any(is_heat) { meters.into_iter().filter(is_heat).collect() } else { meters }
}

/// The inputs by whose share a charge is spread over its lines. Empty for one that goes by time, or is charged once.
pub fn spread_by(tariff: &Tariff, charge: &Charge) -> Meters {
    let mut meters = accruing(tariff, &charge.amount);
    if charge.recurs || (meters.is_empty() && charge.proration == Some(Proration::EachMonth)) {
        return Meters::new();
    }
    if meters.is_empty() {
        meters = tariff.inputs_behind(&charge.amount_reads, None);
        meters.retain(|id| tariff[*id].metering.is_some());
    }
    heat_among(tariff, meters)
}

/// The two factors of an amount that is a price times a quantity.
pub fn price_and_quantity(amount: &Expr) -> Option<[&Expr; 2]> {
    let is_price = |expr: &Expr| {
        matches!(expr.node, Node::Reference(Reference::Price(_) | Reference::Top(_) | Reference::Gross(_)))
    };
    match (&amount.ungrouped().node, amount.ungrouped().children()) {
        (Node::Binary(Operator::Multiply, _), [price, quantity] | [quantity, price]) if is_price(price) => {
            Some([price, quantity])
        }
        _ => None,
    }
}
