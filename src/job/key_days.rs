//! The days that a contract is best opened on: the last with prices, and the adjustment to work on.

use super::support::Opened;
use crate::base::calendar::{Date, Days};
use crate::engine::prices::{Evaluator, Market, PriceSource};
use crate::language::model::{PriceId, Tariff};

const PERIODS_LOOKED_BACK: usize = 24;

#[derive(Clone, Copy)]
pub struct KeyDays {
    /// Today, or else the last day on which the fewest prices lack data.
    pub priced: Date,
    /// Around it, the days without an adjustment.
    pub period: Days,
    /// The first that lacks data, or else the next.
    pub adjustment: Date,
    /// That adjustment has already come.
    pub is_behind: bool,
}

/// From the adjustment before a day to the eve of the next.
pub fn between_adjustments(tariff: &Tariff, day: Date) -> Days {
    let adjusts = |id: &PriceId| tariff[*id].version_on(day).is_some_and(|version| version.schedule.is_some());
    tariff.price_ids().filter(adjusts).map(|id| tariff.steady_days(id, day)).fold(tariff.valid, Days::within)
}

fn lacking_on(opened: &Opened<'_>, market: &Market<'_>, day: Date) -> Vec<PriceId> {
    let (tariff, evaluator) = (opened.tariff, Evaluator::for_customer(market, &opened.givens, day));
    let lacks_data = |id: &PriceId| {
        evaluator.quote(*id, day).map_or_else(|failure| failure.lacks_data(), |quote| quote.value.trace.carried)
    };
    tariff.price_ids().filter(|id| tariff[*id].version_on(day).is_some()).filter(lacks_data).collect()
}

pub fn is_priced(opened: &Opened<'_>, day: Date) -> bool {
    lacking_on(opened, &opened.real_market(), day).is_empty()
}

/// The adjustment from which on, within these days, some price lacks data.
pub fn first_unpriced(opened: &Opened<'_>, [first, last]: [Date; 2]) -> Option<Date> {
    let next = |day: &Date| {
        between_adjustments(opened.tariff, *day).end().map(Date::next).filter(|next| next > day && *next <= last)
    };
    std::iter::successors(Some(first), next).take(PERIODS_LOOKED_BACK).find(|day| !is_priced(opened, *day))
}

impl KeyDays {
    pub fn of(opened: &Opened<'_>, today: Date) -> KeyDays {
        let (tariff, market) = (opened.tariff, Market::new(opened.tariff, &opened.loaded.data, PriceSource::Auto));
        let today = today.clamp(tariff.valid.first, tariff.valid.last);
        let with_lacking = |day: Date| (day, lacking_on(opened, &market, day));
        let earlier = |(day, lacking): &(Date, Vec<PriceId>)| {
            let start_of =
                |id: &PriceId| tariff.steady_days(*id, *day).within(tariff.published_days(*id, *day)).start();
            let eve = lacking.iter().filter_map(start_of).max()?.previous();
            let has_prices = tariff.prices.iter().any(|price| price.version_on(eve).is_some());
            (tariff.valid.contains(eve) && has_prices).then(|| with_lacking(eve))
        };
        let tried = std::iter::successors(Some(with_lacking(today)), earlier).take(PERIODS_LOOKED_BACK);
        let (priced, lacking) = tried.min_by_key(|(_, lacking)| lacking.len()).unwrap_or((today, Vec::new()));

        let period = between_adjustments(tariff, priced);
        let next = if priced < today { Some(priced.next()) } else { period.end().map(Date::next) };
        let next = next.filter(|day| tariff.valid.contains(*day) && (lacking.is_empty() || priced < today));
        let adjustment = next.or(period.start()).unwrap_or(priced);
        KeyDays { priced, period, adjustment, is_behind: priced < today || !lacking.is_empty() }
    }

    /// Of that year, the days for which a bill can be worked out.
    pub fn billable(&self, tariff: &Tariff) -> Days {
        let last = if self.is_behind { self.priced } else { self.period.last };
        Days::of_year(self.priced.year()).within(Days { first: tariff.valid.first, last })
    }
}
