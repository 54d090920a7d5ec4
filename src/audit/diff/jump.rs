//! Both versions on the day on which a clause changes, to see whether the price jumps.

use std::collections::BTreeSet;

use super::effect::{Effects, PriceEffect, Side};
use crate::base::calendar::Date;
use crate::base::text::Text;
use crate::engine::prices::{Market, PriceSource};
use crate::language::model::{Expr, Node, Operator, Reference, Tariff, Type, Variable, Version, formulas_behind};

pub struct Jump {
    pub day: Date,
    /// Empty where the change leaves every price as it would have been.
    pub prices: Vec<PriceEffect>,
    pub unknown: Vec<Text>,
    /// The titles of the inputs that the prices read at their defaults.
    pub defaults: Vec<String>,
}

/// The first day on which a comparison with a fixed date comes out otherwise.
fn turning_day(tariff: &Tariff, condition: &Expr) -> Option<Date> {
    let Node::Binary(operator, sides) = &condition.node else { return None };
    let fixed = |side: &Expr| match side.node {
        _ if side.ty != Type::Date => None,
        Node::Reference(Reference::Let(id)) => tariff[id].formula.constant(),
        _ => side.constant(),
    };
    let (date, turns_after) = match sides.each_ref().map(fixed) {
        [None, Some(date)] => (date, matches!(operator, Operator::Greater | Operator::LessOrEqual)),
        [Some(date), None] => (date, matches!(operator, Operator::Less | Operator::GreaterOrEqual)),
        _ => return None,
    };
    Some(Date::from_number(&date).plus_days(turns_after.into()))
}

/// The first adjustment after each turn.
fn days_in_formulas(tariff: &Tariff, version: &Version) -> Vec<Date> {
    let parts = formulas_behind(tariff, version, version.valid.first).into_iter().flat_map(Expr::walk);
    let first_from = |day: Date| version.schedule.map_or(day, |own| own.after(own.latest(day.previous())));
    let days = parts.filter_map(|part| turning_day(tariff, part)).map(first_from);
    days.filter(|day| version.valid.within(tariff.valid).contains(*day)).collect()
}

fn defaults_read(Side { market, givens, .. }: &Side<'_>) -> Vec<String> {
    let tariff = market.tariff;
    let read = tariff.prices.iter().flat_map(|price| &price.rate_inputs).copied().collect::<BTreeSet<_>>().into_iter();
    let defaults = read.filter(|id| tariff[*id].default.is_some() && givens.of(Variable::Input(*id)).next().is_none());
    defaults.map(|id| tariff[id].head.title_or_name().to_owned()).collect()
}

/// The days on which a tariff, a version, a schedule, a successor index or a formula's own date sets in.
fn first_days(tariff: &Tariff) -> BTreeSet<Date> {
    let of_prices = tariff.versions().flat_map(|(_, version)| [version.valid.start(), version.first_adjustment()]);
    let of_indices = tariff.indices.iter().map(|index| index.replacement.as_ref().map(|replacement| replacement.from));
    let of_formulas = tariff.versions().flat_map(|(_, version)| days_in_formulas(tariff, version));
    of_prices.chain(of_indices).chain([tariff.valid.start()]).flatten().chain(of_formulas).collect()
}

/// Where the new version names no day of its own, the change sets in with the adjustment that holds on `day`.
pub fn jumps([old, new]: [&Side<'_>; 2], day: Date) -> Vec<Jump> {
    let tariff = new.market.tariff;
    let (before, after) = (first_days(old.market.tariff), first_days(tariff));
    let mut days: Vec<Date> = after.difference(&before).copied().take(12).collect();
    let schedules = tariff.prices.iter().filter_map(|price| price.version_on(day)?.schedule);
    days.extend(
        schedules.map(|schedule| schedule.latest(day).max(tariff.valid.first)).max().filter(|_| days.is_empty()),
    );
    // A published figure would hide what the clauses do.
    let source =
        |side: &Side<'_>| if side.market.is_forecast() { PriceSource::Forecast } else { PriceSource::Computed };
    let jump = |day: Date| {
        let [before, after] = [old, new].map(|side| {
            Market::new(side.market.tariff, side.market.indices.data, source(side)).with_what_ifs(side.givens, day)
        });
        let effects = Effects::on_clauses(&Side { market: &before, ..*old }, &Side { market: &after, ..*new }, day);
        Jump { day, prices: effects.prices, unknown: effects.unknown, defaults: defaults_read(new) }
    };
    days.into_iter().map(jump).collect()
}
