//! The days on which a price or a VAT rate stays as it is.

use std::collections::BTreeSet;

use super::{Base, PriceId, Published, Reads, Reference, Tariff, Version};
use crate::base::calendar::{Date, Days, MonthOfYear};
use crate::base::statute::VatClass;

impl Tariff {
    /// The days around `day` with the same VAT rate, or with none on record.
    pub fn steady_vat(&self, class: VatClass, day: Date) -> Days {
        self.vat_on(class, day).map_or_else(|| self.vat.gap_around(day), |vat| vat.days)
    }

    /// The days around `day` on which neither the price's clause nor one that it follows gives a new value.
    pub fn steady_days(&self, id: PriceId, day: Date) -> Days {
        self.days_alike(id, day, |version| match version.schedule {
            Some(_) => version.period_around(day),
            None => version.period_around(day).within(self.steady_reads(&version.reads, day)),
        })
    }

    /// The days around `day` that lie in the `period` of a price, and in that of each price that it follows.
    fn days_alike(&self, id: PriceId, day: Date, period: impl Fn(&Version) -> Days) -> Days {
        let (mut days, mut pending, mut seen) = (Days::ALWAYS, vec![id], BTreeSet::from([id]));
        while let Some(id) = pending.pop() {
            days = self[id].versions.iter().fold(days, |days, version| days.within(version.valid.or_beside(day)));
            let Some(version) = self[id].version_on(day) else { continue };
            days = days.within(period(version));
            if version.schedule.is_none() {
                pending.extend(version.reads.prices().into_iter().filter(|read| seen.insert(*read)));
            }
        }
        days.within(self.valid.or_beside(day))
    }

    /// The days around `day` on which a formula meets no other season, and no other VAT in a gross price.
    pub fn steady_reads(&self, reads: &Reads, day: Date) -> Days {
        let steady = |read: Reference| {
            let version = self[read.price()?].version_on(day)?;
            let vat =
                if matches!(read, Reference::Gross(_)) { self.steady_vat(version.vat, day) } else { Days::ALWAYS };
            Some(season_around(version.season_starts(), day).within(vat))
        };
        reads.all().filter_map(steady).fold(Days::ALWAYS, Days::within)
    }

    /// The day whose charged or published figure counts for `day`, if the price is wanted for `season`.
    ///
    /// A price that inherits its seasons has no row for each, so a figure holds only in those that its days touch.
    /// For another, the last day of that season under the same adjustment counts, or else its first.
    pub fn stating_day(&self, id: PriceId, day: Date, season: MonthOfYear) -> Option<Date> {
        let version = self[id].version_on(day)?;
        if version.is_in_season(day, season) {
            return Some(day);
        }
        let published = self.published_on(id, day).map(|(_, block)| block.days);
        let stated = version.charged_on(day).map(|charged| charged.days).or(published);
        let near = (-1..=1).map(|years| season.of(day.year() + years).first_day());
        let seasons: Vec<Days> = near.map(|day| season_around(version.inherited_seasons.iter(), day)).collect();
        if seasons.iter().any(|own| stated.is_some_and(|days| days.overlap(*own).is_some())) {
            return Some(day);
        }
        let unadjusted = self.days_alike(id, day, |version| version.clause_period(day));
        let seasons = seasons.iter().filter_map(|own| own.overlap(unadjusted));
        let past = seasons.clone().map(|own| own.last).filter(|last| *last < day).max();
        past.or(seasons.map(|own| own.first).min())
    }

    /// The block that has a price's figure for a day, with its position.
    pub fn published_on(&self, id: PriceId, day: Date) -> Option<(usize, &Published)> {
        self.published.iter().enumerate().find(|(_, block)| block.days.contains(day) && block.of(id).is_some())
    }

    /// The days around `day` that the same published figure covers, or none.
    pub fn published_days(&self, id: PriceId, day: Date) -> Days {
        self.published
            .iter()
            .filter(|block| block.of(id).is_some())
            .fold(Days::ALWAYS, |days, block| days.within(block.days.or_beside(day)))
    }
}

impl Version {
    /// The days around `day` on which its own lines give no new value.
    pub fn period_around(&self, day: Date) -> Days {
        let in_season = self.clause_period(day).within(season_around(self.inherited_seasons.iter(), day));
        self.charged.iter().fold(in_season, |days, charged| days.within(charged.days.or_beside(day)))
    }

    /// The first month of the inherited season that a month lies in; January where there are none.
    pub fn start_of_season(&self, month: MonthOfYear) -> MonthOfYear {
        let starts = &self.inherited_seasons;
        starts.range(..=month).next_back().or(starts.last()).copied().unwrap_or(MonthOfYear::JANUARY)
    }

    /// Whether `day` lies in that season, among those that it inherits.
    pub fn is_in_season(&self, day: Date, season: MonthOfYear) -> bool {
        let own = season_around(self.inherited_seasons.iter(), day);
        (-1..=1).any(|years| own.contains(season.of(day.year() + years).first_day()))
    }

    fn clause_period(&self, day: Date) -> Days {
        match (&self.base, self.schedule) {
            (Base::Values(values), _) => values.on(day).map_or_else(|| values.gap_around(day), |row| row.days),
            (_, Some(schedule)) => match schedule.from {
                Some(from) if day < from => Days::starting(from).or_beside(day),
                _ => Days { first: schedule.latest(day), last: schedule.after(schedule.latest(day)).previous() },
            },
            (_, None) => Days::ALWAYS,
        }
    }
}

/// The days around `day` on which none of these seasons starts.
fn season_around<'s>(starts: impl Iterator<Item = &'s MonthOfYear>, day: Date) -> Days {
    let near = starts.flat_map(|month| (-1..=1).map(move |years| month.of(day.year() + years).first_day()));
    near.fold(Days::ALWAYS, |days, start| days.within(Days::starting(start).or_beside(day)))
}
