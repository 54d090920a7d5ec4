//! Figures that the law or general practice sets, each with its source.

pub mod holidays;
mod provision;
pub mod series;

pub use provision::Provision;

use crate::base::calendar::{Date, Days, MonthOfYear};
use crate::base::number::Number;

use crate::base::keyword::keywords;

/// A VAT rate that holds until the next row.
struct VatRow {
    from: Date,
    percent: i64,
    source: &'static str,
}

const STANDARD: &str = "§ 12 Abs. 1 UStG";
const TEMPORARY: &str = "§ 28 UStG";

const STANDARD_VAT: &[VatRow] = &[
    VatRow { from: Date::constant(2007, 1, 1), percent: 19, source: STANDARD },
    VatRow { from: Date::constant(2020, 7, 1), percent: 16, source: TEMPORARY },
    VatRow { from: Date::constant(2021, 1, 1), percent: 19, source: STANDARD },
];

/// Heat from a network follows the standard rate, and then these rows.
const HEAT_VAT: &[VatRow] = &[
    VatRow { from: Date::constant(2022, 10, 1), percent: 7, source: TEMPORARY },
    VatRow { from: Date::constant(2024, 4, 1), percent: 19, source: STANDARD },
];

keywords! {
    /// Which VAT rate a price bears.
    VatClass { Heat = "heat", Standard = "standard", Exempt = "exempt" }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VatRate {
    pub rate: Number,
    pub days: Days,
    /// The statute; `None` where the file sets the rate.
    pub source: Option<&'static str>,
}

/// `None` before the table starts.
pub fn statutory_vat(class: VatClass, day: Date) -> Option<VatRate> {
    let extra = match class {
        VatClass::Exempt => return Some(VatRate { rate: Number::ZERO, days: Days::ALWAYS, source: None }),
        VatClass::Heat => HEAT_VAT,
        VatClass::Standard => &[],
    };
    let mut rows = STANDARD_VAT.iter().chain(extra);
    let row = rows.clone().rfind(|row| row.from <= day)?;
    let last = rows.find(|row| row.from > day).map_or(Date::LATEST, |next| next.from.previous());
    Some(VatRate {
        rate: Number::ratio(row.percent, 100),
        days: Days { first: row.from, last },
        source: Some(row.source),
    })
}

/// A weight for each month, January first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonthWeights(pub Vec<Number>);

impl MonthWeights {
    /// The degree-day shares in common use, per mille. § 24 Abs. 3 AVBFernwärmeV asks for such
    /// values from experience and prescribes no table.
    pub fn degree_days() -> MonthWeights {
        let (whole, summer) = (Number::whole, || Number::ratio(40, 3));
        let first_half = [whole(170), whole(150), whole(130), whole(80), whole(40), summer()];
        let second_half = [summer(), summer(), whole(30), whole(80), whole(120), whole(160)];
        MonthWeights([first_half, second_half].concat())
    }

    pub fn of(&self, month: MonthOfYear) -> Number {
        self.0.get(month.number() as usize - 1).cloned().unwrap_or_default()
    }

    /// Each day weighs its month's share over that month's days.
    pub fn weigh(&self, days: Days) -> Number {
        // Every whole year weighs the same, which keeps a long bill's time in proportion.
        let (first, last) = (days.first.year(), days.last.year());
        if last - first > 1 {
            let ends = self.weigh(days.within(Days::of_year(first))) + self.weigh(days.within(Days::of_year(last)));
            return ends + Number::whole(i64::from(last - first - 1)) * self.0.iter().sum::<Number>();
        }
        let part = |month: crate::base::calendar::Month| {
            Number::ratio(month.days().within(days).count(), month.days().count())
        };
        days.months().map(|month| self.of(month.of_year()) * part(month)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_heat_had_the_reduced_rate() {
        let percent = |class, year, month, day| {
            statutory_vat(class, Date::constant(year, month, day))
                .and_then(|vat| (vat.rate * Number::whole(100)).to_whole())
        };
        assert_eq!(percent(VatClass::Heat, 2020, 12, 31), Some(16));
        assert_eq!(percent(VatClass::Heat, 2022, 9, 30), Some(19));
        assert_eq!(percent(VatClass::Heat, 2024, 3, 31), Some(7));
        assert_eq!(percent(VatClass::Heat, 2024, 4, 1), Some(19));
        assert_eq!(percent(VatClass::Standard, 2023, 1, 1), Some(19));
        assert_eq!(percent(VatClass::Standard, 2006, 12, 31), None);
    }

    #[test]
    fn a_year_of_degree_days_is_a_thousand() {
        assert_eq!(MonthWeights::degree_days().weigh(Days::of_year(2024)), Number::whole(1000));
    }
}
