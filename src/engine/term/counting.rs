//! Counting periods under §§ 187 and 188 BGB.

use crate::base::calendar::{Date, Duration};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::base::text::text;

/// A period that runs from an event leaves that day out, and ends on the day with the same number or the month's last.
pub fn end_of_period(event: Date, length: Duration) -> Date {
    length
        .in_months()
        .map_or_else(|| event.plus_days(length.normalized().count.into()), |months| event.plus_months(months))
}

/// A term counts its first day, and ends the day before the one with the same number. A month that has none ends it on its last.
pub fn end_of_term(first: Date, length: Duration) -> Date {
    let same_number = end_of_period(first, length);
    if length.in_months().is_some() && same_number.day() < first.day() { same_number } else { same_number.previous() }
}

/// The latest day from which the period runs out by `end`. It never moves for a weekend.
pub fn last_day_in_time(end: Date, length: Duration) -> Date {
    match length.in_months() {
        // From any later day of that month the period would end on this last day too.
        Some(months) if end == end.month().last_day() => end.month().plus(-months).last_day(),
        Some(months) => end.plus_months(-months),
        None => end.plus_days(-i64::from(length.normalized().count)),
    }
}

pub fn within_calendar(date: Date, span: Span) -> Result<Date, Diagnostic> {
    let (first, last) = (limits::FIRST_YEAR, limits::LAST_YEAR);
    let message = || {
        text!(
            "The result lies outside the years {first} to {last}",
            "Das Ergebnis liegt außerhalb der Jahre {first} bis {last}"
        )
    };
    if date.is_supported() {
        Ok(date)
    } else {
        Err(Diagnostic::error(Code::InvalidDate, message())
            .at(span)
            .help(text!("Check the dates and lengths.", "Prüfen Sie Daten und Fristen.")))
    }
}
