//! The days on which a tariff, a price and a VAT rate hold.

use std::collections::BTreeSet;

use crate::base::calendar::{Date, Days, MonthOfYear};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::statute::{VatClass, VatRate};
use crate::base::text::{Text, text};
use crate::engine::failure::Failure;
use crate::language::model::{Base, PriceId, Reads, Reference, Tariff, Version};

pub(super) fn not_in_force(name: &str, span: Span, day: Date, valid: Text) -> Failure {
    let message = text!("{name} is not in force on {day}", "{name} gilt am {day} nicht", day);
    Diagnostic::error(Code::NotInForce, message)
        .at(span)
        .help(text!("It is valid {valid}.", "Gültigkeit: {valid}.", valid))
        .into()
}

impl Tariff {
    pub fn check_in_force(&self, day: Date) -> Result<(), Failure> {
        if self.valid.contains(day) {
            Ok(())
        } else {
            Err(not_in_force(self.head.title_or_name(), self.head.span, day, Text::join([self.valid], "")))
        }
    }

    pub fn vat(&self, class: VatClass, day: Date) -> Result<VatRate, Failure> {
        self.vat_on(class, day).ok_or_else(|| {
            let message =
                text!("No VAT rate is on record for {day}", "Für den {day} ist kein Umsatzsteuersatz hinterlegt", day);
            let help = text!(
                "State it in the header: vat {{ 2000-01-01: … % }}",
                "Geben Sie ihn im Kopf an: vat {{ 2000-01-01: … % }}"
            );
            Diagnostic::error(Code::MissingData, message).at(self.head.span).help(help).into()
        })
    }

    /// The days around `day` with the same VAT rate, or with none on record.
    pub fn steady_vat(&self, class: VatClass, day: Date) -> Days {
        self.vat_on(class, day).map_or_else(|| self.vat.gap_around(day), |vat| vat.days)
    }

    /// The days around `day` on which neither the price's clause nor one that it follows gives a new value.
    pub fn steady_days(&self, id: PriceId, day: Date) -> Days {
        let (mut days, mut pending, mut seen) = (Days::ALWAYS, vec![id], BTreeSet::from([id]));
        while let Some(id) = pending.pop() {
            days = self[id].versions.iter().fold(days, |days, version| days.within(version.valid.or_beside(day)));
            let Some(version) = self[id].version_on(day) else { continue };
            days = days.within(own_period(version, day));
            if version.schedule.is_none() {
                days = days.within(self.steady_reads(&version.reads, day));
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

    /// The days around `day` that the same published figure covers, or none.
    pub fn published_days(&self, id: PriceId, day: Date) -> Days {
        self.published
            .iter()
            .filter(|block| block.of(id).is_some())
            .fold(Days::ALWAYS, |days, block| days.within(block.days.or_beside(day)))
    }
}

pub(super) fn own_period(version: &Version, day: Date) -> Days {
    let of_clause = match (&version.base, version.schedule) {
        (Base::Values(values), _) => values.on(day).map_or_else(|| values.gap_around(day), |row| row.days),
        (_, Some(schedule)) => match schedule.from {
            Some(from) if day < from => Days::starting(from).or_beside(day),
            _ => Days { first: schedule.latest(day), last: schedule.after(schedule.latest(day)).previous() },
        },
        (_, None) => Days::ALWAYS,
    };
    let in_season = of_clause.within(season_around(version.inherited_seasons.iter(), day));
    version.charged.iter().fold(in_season, |days, charged| days.within(charged.days.or_beside(day)))
}

/// The days around `day` on which none of these seasons starts.
fn season_around<'s>(starts: impl Iterator<Item = &'s MonthOfYear>, day: Date) -> Days {
    let near = starts.flat_map(|month| (-1..=1).map(move |years| month.of(day.year() + years).first_day()));
    near.fold(Days::ALWAYS, |days, start| days.within(Days::starting(start).or_beside(day)))
}
