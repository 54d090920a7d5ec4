//! Runs of days in plain integers, and the part of a year or month that they are.

use crate::base::calendar::{Date, Days, MonthOfYear};
use crate::base::number::Number;
use crate::engine::program::Arithmetic;
use crate::language::syntax::vocabulary::Proration;

/// Midnight at the start of a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    serial: i32,
    /// Counted from January of the year 0.
    pub month: i32,
    /// The part of that month that has passed, in units of 1/[`Edge::MONTH`].
    pub passed: i32,
}

impl Edge {
    /// A whole number of which every month's length is a divisor.
    pub const MONTH: i64 = 377_580;

    pub fn before(day: Date) -> Edge {
        let narrow = |wide: i64| i32::try_from(wide).unwrap_or(i32::MAX);
        let passed = i64::from(day.day() - 1) * (Edge::MONTH / i64::from(day.days_in_month()));
        Edge {
            serial: narrow(day.serial()),
            month: day.month().since(MonthOfYear::JANUARY.of(0)),
            passed: narrow(passed),
        }
    }

    fn of_month(month: i32) -> Edge {
        Edge::before(MonthOfYear::JANUARY.of(0).plus(month).first_day())
    }

    pub fn day(self) -> Date {
        Date::from_serial(self.serial.into())
    }

    #[inline]
    pub fn serial(self) -> i64 {
        self.serial.into()
    }
}

/// The days from one midnight to a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub start: Edge,
    pub end: Edge,
}

impl Stretch {
    pub fn of(days: Days) -> Stretch {
        Stretch { start: Edge::before(days.first), end: Edge::before(days.last.next()) }
    }

    /// So many months from the one with this number on.
    pub fn of_months(first: i32, count: i32) -> Stretch {
        Stretch { start: Edge::of_month(first), end: Edge::of_month(first + count) }
    }

    pub fn days(self) -> Days {
        Days { first: self.start.day(), last: self.end.day().previous() }
    }

    #[inline]
    pub fn count(self) -> i64 {
        self.end.serial() - self.start.serial()
    }

    #[inline]
    pub fn overlap(self, other: Stretch) -> Option<Stretch> {
        let start = if self.start.serial < other.start.serial { other.start } else { self.start };
        let end = if self.end.serial < other.end.serial { self.end } else { other.end };
        (start.serial < end.serial).then_some(Stretch { start, end })
    }

    #[inline]
    pub fn covers(self, other: Stretch) -> bool {
        self.start.serial <= other.start.serial && other.end.serial <= self.end.serial
    }

    /// From the earlier start to the later end.
    pub fn joined(self, other: Stretch) -> Stretch {
        Stretch { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    #[inline]
    pub fn last_month(self) -> i32 {
        self.end.month - i32::from(self.end.passed == 0)
    }

    pub fn in_years<N: Arithmetic>(self) -> N {
        N::of(&self.days().in_years())
    }

    /// In units of 1/[`Edge::MONTH`]: each day counts against its own month's days.
    #[inline]
    pub fn in_months(self) -> i64 {
        i64::from(self.end.month - self.start.month) * Edge::MONTH + i64::from(self.end.passed - self.start.passed)
    }
}

/// The part of a year or month that a line charges.
#[derive(Clone, Copy, Debug)]
pub enum TimeShare {
    Days {
        days: i64,
        of: i64,
    },
    /// In units of 1/[`Edge::MONTH`].
    Months(i64),
}

impl TimeShare {
    /// For a line within one year. `started` is the last month that has been charged.
    #[inline]
    pub(super) fn of(proration: Proration, line: Stretch, days_of_year: i64, started: &mut Option<i32>) -> TimeShare {
        match proration {
            Proration::Day => TimeShare::Days { days: line.count(), of: days_of_year },
            Proration::DayOf365 => TimeShare::Days { days: line.count(), of: 365 },
            Proration::Month | Proration::EachMonth => TimeShare::Months(line.in_months()),
            Proration::StartedMonth => {
                let already = started.replace(line.last_month()) == Some(line.start.month);
                TimeShare::Months(
                    i64::from(line.last_month() - line.start.month + 1 - i32::from(already)) * Edge::MONTH,
                )
            }
        }
    }

    /// What an amount is multiplied by: one per year if it `recurs`, else one for a month.
    #[inline]
    pub(super) fn factor<N: Arithmetic>(self, recurs: bool) -> N {
        let months_of_amount = if recurs { 12 } else { 1 };
        match self {
            TimeShare::Days { days, of } if days == of => N::whole(1),
            TimeShare::Days { days, of } => N::ratio(days, of),
            TimeShare::Months(months) if months % Edge::MONTH == 0 => N::ratio(months / Edge::MONTH, months_of_amount),
            TimeShare::Months(months) => N::ratio(months, Edge::MONTH * months_of_amount),
        }
    }

    pub fn months(units: i64) -> Number {
        Number::ratio(units, Edge::MONTH)
    }
}
