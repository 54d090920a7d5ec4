//! Finds fixed limits that count in full, however long the bill is.

use std::collections::BTreeSet;

use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::base::unit::Dimension;
use crate::language::model::{Charge, Expr, Node, Operator, Proration, Reference, Tariff, Type, formulas_behind};
use crate::language::phrase::{clause, formula};

/// Whether the file itself fixes it. A customer's own value is taken to be for the bill.
fn is_fixed(tariff: &Tariff, limit: &Expr) -> bool {
    let (mut pending, mut seen) = (vec![limit], BTreeSet::new());
    while let Some(expr) = pending.pop() {
        match &expr.node {
            Node::Constant { value, .. } if !value.is_zero() && expr.ty.unit().dimension() != Dimension::NONE => {
                return true;
            }
            Node::Reference(Reference::Let(id)) if seen.insert(*id) => pending.push(&tariff[*id].formula),
            Node::Reference(read) if read.price().is_some() => return true,
            _ => pending.extend(expr.children()),
        }
    }
    false
}

fn limit_in<'e>(tariff: &Tariff, expr: &'e Expr) -> Option<&'e Expr> {
    let sets_limit = match expr.node {
        Node::Extreme(..) => true,
        Node::Binary(Operator::Subtract, _) => expr.ty.unit().dimension() != Dimension::MONEY,
        Node::Binary(..) => expr.ty == Type::YesNo,
        _ => false,
    };
    let sides = Some(expr.children()).filter(|sides| sets_limit && sides.iter().any(|side| side.growth > 0))?;
    sides.iter().find(|side| side.growth == 0 && is_fixed(tariff, side))
}

/// For a year at one day's prices.
pub fn stretched_to_a_year(charge: &Charge, day: Date) -> Option<Diagnostic> {
    let message = text!(
        "{name} holds only {days}, but counts here for a whole year",
        "{name} gilt nur {days}, zählt hier aber für ein ganzes Jahr",
        name = charge.head.title_or_name(),
        days = clause::validity(charge.valid)?
    );
    let help =
        text!("--from and --to give the real bill.", "Mit --from und --to erhalten Sie die tatsächliche Abrechnung.");
    let is_stretched = charge.valid.contains(day) && charge.valid.count() < 365;
    is_stretched.then(|| {
        Diagnostic::warning(Code::LimitPerBill, message).at(charge.head.span).about(&charge.head.name).help(help)
    })
}

/// The warnings for a bill that is not one year.
pub fn limits_per_bill(tariff: &Tariff, charge: &Charge) -> Vec<Diagnostic> {
    let mut formulas: Vec<&Expr> = charge.when.iter().chain([&charge.amount]).collect();
    for read in charge.reads.all() {
        match read {
            Reference::Let(id) => formulas.push(&tariff[id].formula),
            _ => {
                let price = read
                    .price()
                    .map(|id| &tariff[id])
                    .filter(|price| price.rate_inputs.iter().any(|id| tariff[*id].metering.is_some()));
                let versions = price.into_iter().flat_map(|price| &price.versions);
                formulas.extend(versions.flat_map(|version| formulas_behind(tariff, version, version.valid.first)));
            }
        }
    }
    let limits = formulas.into_iter().flat_map(Expr::walk).filter_map(|expr| limit_in(tariff, expr));
    let warn = |limit: &Expr| {
        let message = text!(
            "{limit} counts in full, although the bill is not for one year",
            "{limit} zählt voll, obwohl nicht genau ein Jahr abgerechnet wird",
            limit = formula::in_words(tariff, limit)
        );
        let help = text!(
            "If the contract means it per year, write it so, as in 100 MWh/year; it is then scaled to the bill.",
            "Meint der Vertrag einen Jahreswert, schreiben Sie ihn so, etwa 100 MWh/year; er wird dann anteilig umgerechnet."
        );
        Diagnostic::warning(Code::LimitPerBill, message).at(limit.span).about(&charge.head.name).help(help)
    };
    limits
        .filter(|_| charge.proration != Some(Proration::EachMonth))
        .take(crate::base::limits::WARNINGS)
        .map(warn)
        .collect()
}
