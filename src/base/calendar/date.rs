//! A day, and a run of days.

use chrono::{Datelike, NaiveDate, Weekday};

use super::Month;
use crate::base::limits;
use crate::base::number::Number;
use crate::base::text::{Lang, Localize, Text, text};

/// A day of the calendar, without a time or a zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(NaiveDate);

impl Date {
    /// Stands for "no start" in a run of days.
    pub(crate) const EARLIEST: Date = Date::constant(1, 1, 1);
    /// Stands for "no end".
    pub(crate) const LATEST: Date = Date::constant(9999, 12, 31);
    /// For what needs a date, and is the same on any.
    pub(crate) const SAMPLE: Date = Date::constant(2026, 1, 1);
    const UNIX_EPOCH: Date = Date::constant(1970, 1, 1);

    /// `None` for a day that does not exist or lies outside the years 1900 to 2199.
    pub fn new(year: i32, month: u32, day: u32) -> Option<Date> {
        NaiveDate::from_ymd_opt(year, month, day).map(Date).filter(|date| date.is_supported())
    }

    /// For days that exist by construction.
    pub(crate) const fn constant(year: i32, month: u32, day: u32) -> Date {
        match NaiveDate::from_ymd_opt(year, month, day) {
            Some(date) => Date(date),
            None => Date(NaiveDate::MIN),
        }
    }

    pub(crate) fn is_supported(self) -> bool {
        (limits::FIRST_YEAR..=limits::LAST_YEAR).contains(&self.year())
    }

    /// The day it is in Germany, whose clocks go forward from the last Sunday of March to that of October.
    pub(crate) fn in_germany_at(unix_seconds: i64) -> Date {
        let at = |hours: i64| Date::UNIX_EPOCH.plus_days((unix_seconds + hours * 3600).div_euclid(86_400));
        let winter_day = at(1);
        let last_sunday = |month| {
            let last = Date::constant(winter_day.year(), month, 31);
            last.plus_days(-i64::from(last.0.weekday().num_days_from_sunday()))
        };
        if (last_sunday(3)..last_sunday(10)).contains(&winter_day) { at(2) } else { winter_day }
    }

    /// The date as `2026-12-31`.
    pub fn iso(self) -> String {
        format!("{:04}-{:02}-{:02}", self.year(), self.0.month(), self.day())
    }

    pub(crate) fn year(self) -> i32 {
        self.0.year()
    }

    pub(crate) fn month(self) -> Month {
        Month::from_parts(self.year(), self.0.month())
    }

    pub(crate) fn day(self) -> u32 {
        self.0.day()
    }

    pub(crate) fn days_in_month(self) -> u8 {
        self.0.num_days_in_month()
    }

    pub(crate) fn is_saturday(self) -> bool {
        self.0.weekday() == Weekday::Sat
    }

    pub(crate) fn is_sunday(self) -> bool {
        self.0.weekday() == Weekday::Sun
    }

    /// "Friday, 2030-05-31".
    pub(crate) fn with_weekday(self) -> Text {
        let weekday = match self.0.weekday() {
            Weekday::Mon => text!("Monday", "Montag"),
            Weekday::Tue => text!("Tuesday", "Dienstag"),
            Weekday::Wed => text!("Wednesday", "Mittwoch"),
            Weekday::Thu => text!("Thursday", "Donnerstag"),
            Weekday::Fri => text!("Friday", "Freitag"),
            Weekday::Sat => text!("Saturday", "Samstag"),
            Weekday::Sun => text!("Sunday", "Sonntag"),
        };
        Text::join([weekday, self.text()], ", ")
    }

    /// Consecutive days have consecutive numbers.
    pub(crate) fn serial(self) -> i64 {
        self.0.num_days_from_ce().into()
    }

    pub(crate) fn from_serial(serial: i64) -> Date {
        let serial = serial.clamp(Date::EARLIEST.serial(), Date::LATEST.serial());
        i32::try_from(serial).ok().and_then(NaiveDate::from_num_days_from_ce_opt).map_or(Date::LATEST, Date)
    }

    /// Formulas compare dates as numbers.
    pub(crate) fn to_number(self) -> Number {
        Number::whole(self.serial())
    }

    pub(crate) fn from_number(value: &Number) -> Date {
        Date::from_serial(value.to_whole().unwrap_or_default())
    }

    pub(crate) fn plus_days(self, days: i64) -> Date {
        Date::from_serial(self.serial().saturating_add(days))
    }

    pub(crate) fn next(self) -> Date {
        self.0.succ_opt().map_or(self, Date).min(Date::LATEST)
    }

    pub(crate) fn previous(self) -> Date {
        self.0.pred_opt().map_or(self, Date).max(Date::EARLIEST)
    }

    /// The day after so many years that start on this one. From 29 February that may be 1 March (§ 188 Abs. 3 BGB).
    fn anniversary(self, years: i32) -> Date {
        let same_month = self.plus_months(12 * years);
        if same_month.day() < self.day() { same_month.next() } else { same_month }
    }

    /// The day with the same number, or the month's last.
    pub(crate) fn plus_months(self, months: i32) -> Date {
        self.month().plus(months).day_or_last(self.day())
    }
}

impl Localize for Date {
    fn localize(&self, lang: Lang) -> String {
        lang.pick(self.iso(), format!("{:02}.{:02}.{:04}", self.day(), self.0.month(), self.year()))
    }
}

/// A run of days; both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Days {
    pub first: Date,
    pub last: Date,
}

impl Days {
    pub const ALWAYS: Days = Days { first: Date::EARLIEST, last: Date::LATEST };

    /// `None` if the end lies before the start.
    pub fn new(first: Date, last: Date) -> Option<Days> {
        (first <= last).then_some(Days { first, last })
    }

    pub fn single(day: Date) -> Days {
        Days { first: day, last: day }
    }

    pub fn starting(first: Date) -> Days {
        Days { first, last: Date::LATEST }
    }

    pub fn of_year(year: i32) -> Days {
        Days { first: Date::constant(year, 1, 1), last: Date::constant(year, 12, 31) }
    }

    pub fn start(self) -> Option<Date> {
        (self.first != Date::EARLIEST).then_some(self.first)
    }

    pub fn end(self) -> Option<Date> {
        (self.last != Date::LATEST).then_some(self.last)
    }

    pub fn count(self) -> i64 {
        self.last.serial() - self.first.serial() + 1
    }

    pub fn contains(self, day: Date) -> bool {
        self.first <= day && day <= self.last
    }

    pub fn covers(self, other: Days) -> bool {
        self.first <= other.first && other.last <= self.last
    }

    pub fn overlap(self, other: Days) -> Option<Days> {
        Days::new(self.first.max(other.first), self.last.min(other.last))
    }

    /// From the earlier start to the later end.
    pub fn joined(self, other: Days) -> Days {
        Days { first: self.first.min(other.first), last: self.last.max(other.last) }
    }

    /// The part that also lies in `other`; unchanged if there is none.
    pub fn within(self, other: Days) -> Days {
        self.overlap(other).unwrap_or(self)
    }

    /// These days if `day` is among them; else all days on its side of them.
    pub fn or_beside(self, day: Date) -> Days {
        match self {
            _ if self.last < day => Days::starting(self.last.next()),
            _ if self.first > day => Days { first: Date::EARLIEST, last: self.first.previous() },
            _ => self,
        }
    }

    /// The months that these days touch.
    pub fn months(self) -> impl Iterator<Item = Month> + Clone {
        let first = self.first.month();
        (0..=self.last.month().since(first)).map(move |offset| first.plus(offset))
    }

    /// The whole twelve months from the first day, and then each day against its own year's 365 or 366.
    pub fn in_years(self) -> Number {
        let touched = self.last.next().year() - self.first.year();
        let whole = if self.first.anniversary(touched) > self.last.next() { touched - 1 } else { touched };
        let rest = Days::new(self.first.anniversary(whole), self.last);
        Number::whole(whole.into()) + rest.map_or(Number::ZERO, Days::in_calendar_years)
    }

    fn in_calendar_years(self) -> Number {
        let years = (self.first.year()..=self.last.year()).map(Days::of_year);
        years.map(|year| Number::ratio(year.within(self).count(), year.count())).sum()
    }
}

/// Seconds since 1970 began, in UTC.
#[derive(Clone, Copy, Debug)]
pub struct Moment(pub i64);

impl Moment {
    pub fn day(self) -> Date {
        Date::in_germany_at(self.0)
    }

    /// `20260131T093000Z`.
    pub fn compact_utc(self) -> String {
        let moment = chrono::DateTime::from_timestamp(self.0, 0).unwrap_or_default();
        moment.format("%Y%m%dT%H%M%SZ").to_string()
    }
}

/// Without a limit.
impl Default for Days {
    fn default() -> Days {
        Days::ALWAYS
    }
}

impl Localize for Days {
    fn localize(&self, lang: Lang) -> String {
        match (self.start(), self.end()) {
            (Some(first), Some(last)) if first == last => first.text(),
            (Some(first), Some(last)) => text!("{first} to {last}", "{first} bis {last}", first, last),
            (Some(first), None) => text!("from {first}", "ab {first}", first),
            (None, Some(last)) => text!("until {last}", "bis {last}", last),
            (None, None) => text!("open-ended", "unbefristet"),
        }
        .localize(lang)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twelve_months_are_a_year_wherever_they_start() {
        let years =
            |(a, b, c), (d, e, f)| Days { first: Date::constant(a, b, c), last: Date::constant(d, e, f) }.in_years();
        assert_eq!(years((2023, 10, 1), (2024, 9, 30)), Number::ONE);
        assert_eq!(years((2024, 2, 29), (2025, 2, 28)), Number::ONE);
        assert_eq!(years((2023, 3, 1), (2024, 2, 29)), Number::ONE);
        assert_eq!(years((2022, 10, 1), (2024, 10, 10)), Number::whole(2) + Number::ratio(10, 366));
        assert_eq!(years((2023, 12, 31), (2024, 1, 1)), Number::ratio(1, 365) + Number::ratio(1, 366));
    }

    #[test]
    fn the_german_day_starts_an_hour_earlier_in_summer() {
        let half_past_ten_utc = |day: Date| (day.serial() - Date::UNIX_EPOCH.serial()) * 86_400 + 81_000;
        let (winter, summer) = (Date::constant(2026, 12, 31), Date::constant(2026, 6, 30));
        assert_eq!(Date::in_germany_at(half_past_ten_utc(winter)), winter);
        assert_eq!(Date::in_germany_at(half_past_ten_utc(summer)), summer.next());
    }
}
