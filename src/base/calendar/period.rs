//! Months, quarters and years.

use super::{Date, Days};
use crate::base::text::{Lang, Localize, Text, text};

const ENGLISH: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const GERMAN: [&str; 12] = [
    "Januar",
    "Februar",
    "März",
    "April",
    "Mai",
    "Juni",
    "Juli",
    "August",
    "September",
    "Oktober",
    "November",
    "Dezember",
];

/// January to December.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MonthOfYear(u32);

impl MonthOfYear {
    pub const JANUARY: MonthOfYear = MonthOfYear(1);

    pub fn new(number: u32) -> Option<MonthOfYear> {
        (1..=12).contains(&number).then_some(MonthOfYear(number))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        ENGLISH.into_iter().chain(GERMAN)
    }

    /// English or German, short or long, in any letter case.
    pub fn from_name(name: &str) -> Option<MonthOfYear> {
        let lower = name.trim_end_matches('.').to_lowercase();
        let lower = match lower.as_str() {
            "mrz" | "maerz" => "märz",
            "jän" | "jänner" => "januar",
            other => other,
        };
        let fits = |full: &str| lower.len() >= 3 && full.to_lowercase().starts_with(lower);
        (1..)
            .zip(ENGLISH.into_iter().zip(GERMAN))
            .find(|(_, (en, de))| fits(en) || fits(de))
            .map(|(n, _)| MonthOfYear(n))
    }

    pub fn number(self) -> u32 {
        self.0
    }

    pub fn name(self, lang: Lang) -> &'static str {
        lang.pick(ENGLISH, GERMAN).get(self.0 as usize - 1).copied().unwrap_or_default()
    }

    pub fn of(self, year: i32) -> Month {
        Month::from_parts(year, self.0)
    }
}

impl Localize for MonthOfYear {
    fn localize(&self, lang: Lang) -> String {
        self.name(lang).to_owned()
    }
}

/// A day that comes every year, such as 15 May.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DayOfYear {
    pub month: MonthOfYear,
    pub day: u32,
}

impl Localize for DayOfYear {
    fn localize(&self, lang: Lang) -> String {
        let day = self.day;
        text!("{day} {month}", "{day}. {month}", month = self.month).localize(lang)
    }
}

/// A month of a given year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Month(i32);

impl Month {
    pub(super) fn from_parts(year: i32, number: u32) -> Month {
        Month(year * 12 + number.cast_signed() - 1)
    }

    pub fn year(self) -> i32 {
        self.0.div_euclid(12)
    }

    pub fn of_year(self) -> MonthOfYear {
        MonthOfYear(self.0.rem_euclid(12).cast_unsigned() + 1)
    }

    pub fn plus(self, months: i32) -> Month {
        Month(self.0.saturating_add(months).clamp(12, 9999 * 12 + 11))
    }

    pub fn since(self, earlier: Month) -> i32 {
        self.0 - earlier.0
    }

    pub fn first_day(self) -> Date {
        Date::constant(self.year(), self.of_year().0, 1)
    }

    pub fn last_day(self) -> Date {
        Month(self.0 + 1).first_day().previous()
    }

    pub fn day_or_last(self, day: u32) -> Date {
        Date::constant(self.year(), self.of_year().0, day.min(self.last_day().day()))
    }

    pub fn days(self) -> Days {
        self.through(self)
    }

    pub fn through(self, last: Month) -> Days {
        Days { first: self.first_day(), last: last.last_day() }
    }
}

impl Localize for Month {
    fn localize(&self, lang: Lang) -> String {
        let name = self.of_year().name(lang);
        let short: String = name.chars().take(if name == "März" { 4 } else { 3 }).collect();
        format!("{short} {}", self.year())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Grain {
    Day,
    Month,
    Quarter,
    Year,
    /// Any other run of days.
    Span,
}

impl Grain {
    pub fn months(self) -> i32 {
        match self {
            Grain::Year => 12,
            Grain::Quarter => 3,
            Grain::Month | Grain::Day | Grain::Span => 1,
        }
    }
}

/// What a value is stated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Period {
    pub days: Days,
    pub grain: Grain,
}

impl Period {
    /// The day, month, quarter or year that `day` lies in.
    pub fn around(day: Date, grain: Grain) -> Period {
        if matches!(grain, Grain::Day | Grain::Span) {
            return Period { days: Days::single(day), grain };
        }
        let first = Month(day.month().0 - day.month().0.rem_euclid(grain.months()));
        Period { days: first.through(first.plus(grain.months() - 1)), grain }
    }

    pub fn day(day: Date) -> Period {
        Period::around(day, Grain::Day)
    }

    pub fn month(month: Month) -> Period {
        Period { days: month.days(), grain: Grain::Month }
    }

    pub fn span(days: Days) -> Period {
        Period { days, grain: Grain::Span }
    }

    /// The periods of one grain that touch `days`.
    pub fn all_in(days: Days, grain: Grain) -> impl Iterator<Item = Period> {
        let next = move |period: &Period| {
            (period.days.last < days.last).then(|| Period::around(period.days.last.next(), grain))
        };
        std::iter::successors(Some(Period::around(days.first, grain)), next)
    }

    pub fn quarter_number(self) -> u32 {
        self.days.first.month().of_year().0.div_ceil(3)
    }

    fn is_whole_months(self) -> bool {
        self.days.first.day() == 1 && self.days.last.next().day() == 1
    }

    /// As the plain table writes it: `2025-Q3`, `2025-10..2025-12`.
    pub fn iso(self) -> String {
        let Days { first, last } = self.days;
        let month = |day: Date| format!("{:04}-{:02}", day.year(), day.month().of_year().0);
        match self.grain {
            Grain::Day => first.iso(),
            Grain::Month => month(first),
            Grain::Quarter => format!("{}-Q{}", first.year(), self.quarter_number()),
            Grain::Year => first.year().to_string(),
            Grain::Span if self.is_whole_months() => format!("{}..{}", month(first), month(last)),
            Grain::Span => format!("{}..{}", first.iso(), last.iso()),
        }
    }

    /// Names sorted periods, with runs of neighbours as "Jan 2025 to Mar 2025".
    pub fn list(periods: impl IntoIterator<Item = Period>) -> Text {
        let mut runs: Vec<(Period, Period)> = Vec::new();
        for period in periods {
            match runs.last_mut() {
                Some((_, last)) if last.days.last.next() == period.days.first => *last = period,
                _ => runs.push((period, period)),
            }
        }
        let name = |(first, last): (Period, Period)| {
            if first == last { first.text() } else { text!("{first} to {last}", "{first} bis {last}", first, last) }
        };
        Text::join(runs.into_iter().map(name), ", ")
    }
}

impl Localize for Period {
    fn localize(&self, lang: Lang) -> String {
        let Days { first, last } = self.days;
        let (quarter, year) = (self.quarter_number(), first.year());
        match self.grain {
            Grain::Day => first.text(),
            Grain::Month => first.month().text(),
            Grain::Quarter => text!("Q{quarter} {year}", "{quarter}. Quartal {year}"),
            Grain::Year => Text::verbatim(year),
            Grain::Span if self.is_whole_months() && first.month() == last.month() => first.month().text(),
            Grain::Span if self.is_whole_months() => {
                text!("{first} to {last}", "{first} bis {last}", first = first.month(), last = last.month())
            }
            Grain::Span => self.days.text(),
        }
        .localize(lang)
    }
}
