//! Reading dates and periods as people and spreadsheets write them.

use unicode_normalization::UnicodeNormalization;

use super::{Date, Days, Grain, MonthOfYear, Period};
use crate::base::limits;
use crate::base::text::{Text, quoted, text};

/// How to read `03/04/2025`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PeriodError {
    Unreadable,
    DoesNotExist,
    OutOfRange,
    /// Day and month could be either way round.
    Ambiguous,
    Backwards,
}

impl PeriodError {
    pub fn explain(self, written: &str) -> Text {
        let (written, first, last) = (quoted(written), limits::FIRST_YEAR, limits::LAST_YEAR);
        match self {
            PeriodError::Unreadable => {
                text!("{written} is not a date or period", "{written} ist kein Datum und kein Zeitraum", written)
            }
            PeriodError::DoesNotExist => {
                text!("The calendar has no {written}", "{written} gibt es im Kalender nicht", written)
            }
            PeriodError::OutOfRange => text!(
                "{written} lies outside the years {first} to {last}",
                "{written} liegt außerhalb der Jahre {first} bis {last}",
                written
            ),
            PeriodError::Ambiguous => text!(
                "In {written}, day and month could be either way round",
                "In {written} können Tag und Monat vertauscht sein",
                written
            ),
            PeriodError::Backwards => {
                text!("{written} ends before it starts", "{written} endet vor dem Beginn", written)
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Piece {
    Digits {
        value: u32,
        length: usize,
    },
    Month(MonthOfYear),
    Quarter,
    Half,
    /// I to IV.
    Roman(u32),
    /// An exchange's "Cal-26".
    CalendarYear,
}

/// Splits into runs of digits and of letters.
fn pieces(written: &str) -> Option<Vec<Piece>> {
    let mut found = Vec::new();
    let mut rest = written;
    while let Some(first) = rest.chars().next() {
        let same_kind = |c: char| if first.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() };
        let length = rest.find(|c| !same_kind(c)).unwrap_or(rest.len()).max(first.len_utf8());
        let (run, after) = rest.split_at_checked(length)?;
        rest = after;
        if first.is_ascii_digit() {
            found.push(Piece::Digits { value: run.parse().ok()?, length });
        } else if first.is_alphabetic() {
            match run.to_lowercase().as_str() {
                "q" | "quartal" | "quarter" | "quart" | "qu" | "vj" | "vierteljahr" => found.push(Piece::Quarter),
                "h" | "hj" | "halbjahr" | "half" => found.push(Piece::Half),
                "cal" | "kj" | "kalenderjahr" => found.push(Piece::CalendarYear),
                roman @ ("i" | "ii" | "iii") => found.push(Piece::Roman(u32::try_from(roman.len()).ok()?)),
                "iv" => found.push(Piece::Roman(4)),
                "st" | "nd" | "rd" | "th" | "m" => {}
                name => found.push(Piece::Month(MonthOfYear::from_name(name)?)),
            }
        } else if !(first.is_whitespace() || "-./,'‑–".contains(first)) {
            return None;
        }
    }
    Some(found)
}

/// Two-digit years turn over where Excel's newer versions do: 49 is 2049, 50 is 1950.
fn full_year(value: u32, length: usize) -> Result<i32, PeriodError> {
    let year = match length {
        2 if value < 50 => 2000 + value,
        2 => 1900 + value,
        4 => value,
        _ => return Err(PeriodError::Unreadable),
    };
    Some(year.cast_signed())
        .filter(|year| (limits::FIRST_YEAR..=limits::LAST_YEAR).contains(year))
        .ok_or(PeriodError::OutOfRange)
}

fn period(year: i32, month: u32, day: u32, grain: Grain) -> Result<Period, PeriodError> {
    Date::new(year, month, day).map(|date| Period::around(date, grain)).ok_or(PeriodError::DoesNotExist)
}

/// Spreadsheets and databases append a time of day to a date.
fn without_time(written: &str) -> &str {
    let before_colon = written.split_once(':').map(|(before, _)| before);
    before_colon.and_then(|before| before.rsplit_once([' ', 'T'])).map_or(written, |(date, _)| date)
}

/// The order that a date with slashes proves, because only one of its numbers can be a month.
pub fn evident_order(written: &str) -> Option<DateOrder> {
    if written.bytes().filter(|byte| *byte == b'/').count() != 2 {
        return None;
    }
    let fits = |order| read_period(written, Some(order)).is_ok();
    match (fits(DateOrder::DayFirst), fits(DateOrder::MonthFirst)) {
        (true, false) => Some(DateOrder::DayFirst),
        (false, true) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Reads a day, month, quarter or year, or two of them joined by `..`.
pub fn read_period(written: &str, order: Option<DateOrder>) -> Result<Period, PeriodError> {
    if let Some(day) = plain_day(written).or_else(|| slashed_day(written, order?)) {
        return Ok(Period::day(day));
    }
    let ends = ["..", " bis ", " to ", " - ", " – "].into_iter().find_map(|joint| written.split_once(joint));
    let Some((first, last)) = ends else { return read_single(written, order) };
    let (first, last) = (read_single(first, order)?, read_single(last, order)?);
    Days::new(first.days.first, last.days.last).map(Period::span).ok_or(PeriodError::Backwards)
}

/// Of up to four digits.
#[inline]
fn value_of(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |sum, digit| Some(sum * 10 + char::from(*digit).to_digit(10)?))
}

/// `2026-01-31` and `31.01.2026`, of which a customer list has millions.
#[inline]
pub fn plain_day(written: &str) -> Option<Date> {
    let (year, month, day) = match *written.as_bytes() {
        [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] | [d1, d2, b'.', m1, m2, b'.', y1, y2, y3, y4] => {
            ([y1, y2, y3, y4], [m1, m2], [d1, d2])
        }
        _ => return None,
    };
    Date::new(value_of(&year)?.cast_signed(), value_of(&month)?, value_of(&day)?)
}

/// `31/01/2026` and `1/31/2026`, for the same reason.
fn slashed_day(written: &str, order: DateOrder) -> Option<Date> {
    let mut parts = written.as_bytes().split(|byte| *byte == b'/');
    let mut number = |lengths: [usize; 2]| value_of(parts.next().filter(|digits| lengths.contains(&digits.len()))?);
    let (first, second, year) = (number([1, 2])?, number([1, 2])?, number([4, 4])?);
    let (day, month) = if order == DateOrder::DayFirst { (first, second) } else { (second, first) };
    Date::new(year.cast_signed(), month, day).filter(|_| parts.next().is_none())
}

/// A quarter or a half-year, with its number and its year in either order.
fn part_of_year(pieces: &[Piece]) -> Option<Result<Period, PeriodError>> {
    use Piece::{Digits, Half, Quarter, Roman};
    let (words, numbers): (Vec<Piece>, Vec<Piece>) = pieces.iter().partition(|piece| matches!(piece, Quarter | Half));
    let months = match (words.as_slice(), numbers.as_slice()) {
        ([Half], _) => 6,
        ([Quarter], _) | ([], [Roman(_), _] | [_, Roman(_)]) => 3,
        _ => return None,
    };
    let ([Roman(number) | Digits { value: number, length: 1 }, Digits { value, length }]
    | [Digits { value, length }, Roman(number) | Digits { value: number, length: 1 }]) = *numbers.as_slice()
    else {
        return None;
    };
    Some(full_year(value, length).and_then(|year| {
        let last = period(year, number * months, 1, Grain::Quarter)?;
        Ok(if months == 3 { last } else { Period::span(Days { first: last.days.first.plus_months(-3), ..last.days }) })
    }))
}

fn read_single(written: &str, order: Option<DateOrder>) -> Result<Period, PeriodError> {
    use Piece::{Digits, Month};
    let composed: String = without_time(written.trim()).nfc().take(50).collect();
    let written = composed.as_str();
    if written.len() > 40 || !written.starts_with(char::is_alphanumeric) {
        return Err(PeriodError::Unreadable);
    }
    let pieces = pieces(written).ok_or(PeriodError::Unreadable)?;
    if let Some(part) = part_of_year(&pieces) {
        return part;
    }
    match *pieces.as_slice() {
        [Digits { value, length: length @ 4 }] | [Piece::CalendarYear, Digits { value, length }] => {
            period(full_year(value, length)?, 1, 1, Grain::Year)
        }
        // A point after four digits is a number's decimal mark more often than a month's.
        [Digits { value: year, length: 4 }, Digits { value: month, length: 1..=2 }]
            if !written.contains(['.', ',']) =>
        {
            period(full_year(year, 4)?, month, 1, Grain::Month)
        }
        [Digits { value: month, length: 1..=2 }, Digits { value, length }]
            if (length == 4 && !written.contains(',')) || written.contains('/') =>
        {
            period(full_year(value, length)?, month, 1, Grain::Month)
        }
        [Month(month), Digits { value, length }] | [Digits { value, length: length @ 4 }, Month(month)] => {
            period(full_year(value, length)?, month.number(), 1, Grain::Month)
        }
        [Digits { value: year, length: 4 }, Digits { value: month, .. }, Digits { value: day, .. }] => {
            period(full_year(year, 4)?, month, day, Grain::Day)
        }
        [Digits { value: day, length: 1..=2 }, Month(month), Digits { value, length }]
        | [Month(month), Digits { value: day, length: 1..=2 }, Digits { value, length }] => {
            period(full_year(value, length)?, month.number(), day, Grain::Day)
        }
        [Digits { value: first, length: 1..=2 }, Digits { value: second, length: 1..=2 }, Digits { value, length }] => {
            let order = match order {
                _ if written.contains('.') || first == second => DateOrder::DayFirst,
                Some(order) => order,
                // `25-03-04` could also start with its year.
                None if length == 2 && !written.contains('/') => return Err(PeriodError::Ambiguous),
                None if first > 12 => DateOrder::DayFirst,
                None if second > 12 => DateOrder::MonthFirst,
                None => return Err(PeriodError::Ambiguous),
            };
            let (day, month) = if order == DateOrder::DayFirst { (first, second) } else { (second, first) };
            period(full_year(value, length)?, month, day, Grain::Day)
        }
        _ => Err(PeriodError::Unreadable),
    }
}

impl Date {
    pub(crate) fn read(written: &str, order: Option<DateOrder>) -> Result<Date, PeriodError> {
        let period = read_period(written, order)?;
        if period.grain == Grain::Day { Ok(period.days.first) } else { Err(PeriodError::Unreadable) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_are_read_as_people_write_them() {
        for (expected, spellings) in [
            (
                "2025-03",
                &["Mrz 25", "März 2025", "03/2025", "2025-03", "Mar-25", "03.2025", "2025M03", "2025 March"][..],
            ),
            ("2025-Q3", &["3. Quartal 2025", "Q3/25", "2025-Q3", "2025Q3", "3rd quarter 2025", "2025 3. Quartal"]),
            ("2025-Q2", &["II/2025", "II. Quartal 2025", "2025/II", "Q2-25"]),
            ("2025-07..2025-12", &["2. Halbjahr 2025", "H2/25", "2nd half 2025"]),
            ("2026", &["Cal-26", "CAL 2026"]),
            ("2025-03-01", &["01.03.2025", "1.3.25", "2025-03-01T00:00:00", "1. März 2025", "March 1, 2025"]),
            ("2025-03-14", &["14/03/2025", "3/14/2025"]),
            ("2024-10..2025-09", &["2024-10..2025-09", "Okt 24 bis Sep 25", "2024-Q4..2025-Q3"]),
        ] {
            for written in spellings {
                assert_eq!(read_period(written, None).map(Period::iso).as_deref(), Ok(expected), "{written}");
            }
        }
    }

    #[test]
    fn the_quick_way_reads_slashes_as_the_general_one_does() {
        let numbers = ["0", "1", "02", "12", "13", "29", "31", "001", "2024", "1899", "2200"];
        let dates =
            numbers.iter().flat_map(|a| numbers.iter().flat_map(move |b| numbers.map(|c| format!("{a}/{b}/{c}"))));
        for written in dates {
            for order in [Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)] {
                assert_eq!(read_period(&written, order), read_single(&written, order), "{written}");
            }
        }
    }

    #[test]
    fn what_is_unclear_is_refused() {
        assert_eq!(read_period("03/04/2025", None), Err(PeriodError::Ambiguous));
        assert_eq!(read_period("30.02.2025", None), Err(PeriodError::DoesNotExist));
        assert_eq!(read_period("2025-12..2025-01", None), Err(PeriodError::Backwards));
        for written in ["2025.1", "118,4", "11.25", "-2025", "..."] {
            assert_eq!(read_period(written, None), Err(PeriodError::Unreadable), "{written}");
        }
    }
}
