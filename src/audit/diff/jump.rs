//! Both versions on the day on which a clause changes, to see whether the price jumps.

use std::collections::BTreeSet;

use super::effect::{Effects, PriceEffect, Side};
use crate::base::calendar::Date;
use crate::base::text::Text;
use crate::engine::eval::{Market, PriceSource};
use crate::language::model::Tariff;

pub struct Jump {
    pub day: Date,
    /// Empty where the change leaves every price as it would have been.
    pub prices: Vec<PriceEffect>,
    pub unknown: Vec<Text>,
}

/// The days on which a tariff, a version, a schedule or a successor index sets in.
fn first_days(tariff: &Tariff) -> BTreeSet<Date> {
    let of_prices = tariff.versions().flat_map(|(_, version)| [version.valid.start(), version.first_adjustment()]);
    let of_indices = tariff.indices.iter().map(|index| index.replacement.as_ref().map(|replacement| replacement.from));
    of_prices.chain(of_indices).chain([tariff.valid.start()]).flatten().collect()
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
            Market::new(side.market.tariff, side.market.data, source(side)).with_what_ifs(side.givens, day)
        });
        let effects = Effects::on_clauses(&Side { market: &before, ..*old }, &Side { market: &after, ..*new }, day);
        Jump { day, prices: effects.prices, unknown: effects.unknown }
    };
    days.into_iter().map(jump).collect()
}
