//! The period of each row of a plain table, read in the light of its heading.

use crate::base::calendar::{Days, Grain, Period, PeriodError, read_period};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{quoted, text};
use crate::data::table::cell::is_open_end;
use crate::data::table::{Cell, Conventions, Row, heading};

/// The likeliest first.
pub const PERIOD_HEADINGS: &[&str] = &[
    "period",
    "zeitraum",
    "periode",
    "zeit",
    "time",
    "datum",
    "date",
    "monat",
    "month",
    "quartal",
    "quarter",
    "halbjahr",
    "jahr",
    "year",
    "von",
    "from",
    "ab",
    "gueltigab",
    "gueltigvon",
    "validfrom",
    "tag",
    "day",
    "stichtag",
    "handelstag",
    "gastag",
    "berichtsmonat",
    "berichtsjahr",
    "reportingyear",
    "reportingmonth",
    "monatjahr",
    "quartaljahr",
    "heizjahr",
    "geschaeftsjahr",
    "wirtschaftsjahr",
];
const UNTIL_HEADINGS: &[&str] = &["bis", "to", "until", "gueltigbis", "validto"];

pub fn is_period_heading(text: &str) -> bool {
    heading::is_one_of(text, PERIOD_HEADINGS)
}

pub fn is_period(text: &str) -> bool {
    !matches!(read_period(text, None), Err(PeriodError::Unreadable | PeriodError::OutOfRange))
}

/// `2005`, also with the dots that lead the eye in print.
pub fn year(text: &str) -> Option<i32> {
    let text = text.trim_end_matches(['.', '…', ' ', ':']).trim_start_matches("Jahr ");
    read_period(text, None).ok().filter(|period| period.grain == Grain::Year).map(|period| period.days.first.year())
}

/// "März", "Q1" or "II" in a year.
pub fn part_in(text: &str, year: i32) -> Option<Period> {
    let part = text.contains(char::is_alphabetic).then(|| read_period(&format!("{text} {year}"), None).ok()).flatten();
    part.filter(|part| !matches!(part.grain, Grain::Day | Grain::Year) && !is_period(text))
}

pub fn is_part(text: &str) -> bool {
    part_in(text, 2000).is_some()
}

#[derive(Clone, Default)]
pub struct Periods {
    pub column: usize,
    year_column: Option<usize>,
    until_column: Option<usize>,
    grain: Option<Grain>,
    is_headed_years: bool,
    is_headed_weeks: bool,
    /// For periods that do not name theirs.
    pub year: Option<i32>,
    /// `2010/11`, which is a month only if others are.
    doubt: Option<Diagnostic>,
    has_evident_month: bool,
}

impl Periods {
    pub fn in_column(column: usize) -> Periods {
        Periods { column, ..Periods::default() }
    }

    /// A heading for years takes the months or quarters beside it along.
    pub fn under(headings: &Row, column: usize) -> Periods {
        let find = |names: &[&str]| {
            headings.filled().find(|cell| heading::is_one_of(cell.text, names)).map(|cell| cell.column)
        };
        let year_column = find(&["jahr", "year", "berichtsjahr"]);
        let part =
            headings.filled().find(|cell| heading::grain(cell.text).is_some() || heading::key(cell.text) == "halbjahr");
        let column = part.filter(|_| year_column == Some(column)).map_or(column, |part| part.column);
        let (key, grain) = (heading::key(headings.text(column)), heading::grain(headings.text(column)));
        Periods {
            year_column: year_column.filter(|own| *own != column),
            until_column: find(UNTIL_HEADINGS),
            is_headed_years: grain.is_none() && key != "halbjahr" && (key.ends_with("jahr") || key.ends_with("year")),
            is_headed_weeks: ["kw", "woche", "kalenderwoche", "week"].contains(&key.as_str()),
            grain,
            ..Periods::in_column(column)
        }
    }

    pub fn has(&self, column: usize) -> bool {
        [Some(self.column), self.year_column, self.until_column].contains(&Some(column))
    }

    /// Whether the row has anything that could be its period.
    pub fn are_in(&self, row: &Row) -> bool {
        let text = row.text(self.column);
        let is_number = text.trim_end_matches('.').parse::<u32>().is_ok();
        is_period(text) || is_part(text) || (is_number && (self.grain.is_some() || text.len() == 8))
    }

    pub fn read(&mut self, row: &Row, conventions: &mut Conventions) -> Result<Period, Diagnostic> {
        let (cell, year_cell) = (row.cell(self.column), self.year_column.map(|column| row.cell(column)));
        if let Some(own) = year_cell.filter(|own| !own.is_empty()) {
            self.year = Some(year(own.text).ok_or_else(|| no_year(own))?);
        }
        let period = match self.part(cell)? {
            Some(part) => part,
            None => self.whole(cell, conventions)?,
        };
        let until = self.until_column.map(|column| row.cell(column)).filter(|until| !is_open_end(until.text));
        let Some(until) = until else { return Ok(period) };
        let days = Days::new(period.days.first, conventions.period(until)?.days.last).ok_or_else(|| {
            until.refuse(
                PeriodError::Backwards.explain(until.text),
                text!("Correct the dates.", "Berichtigen Sie die Daten."),
            )
        })?;
        let mut calendar = [Grain::Day, Grain::Month, Grain::Quarter, Grain::Year]
            .into_iter()
            .map(|grain| Period::around(days.first, grain));
        Ok(calendar.find(|own| own.days == days).unwrap_or(Period::span(days)))
    }

    /// `None` for a cell that names its own year.
    fn part(&self, cell: Cell<'_>) -> Result<Option<Period>, Diagnostic> {
        let number = cell.text.trim_end_matches('.').parse::<u8>().ok().zip(self.grain);
        if number.is_none() && !is_part(cell.text) {
            return Ok(None);
        }
        let year = self.year.ok_or_else(|| no_year(cell))?;
        let part = match number {
            Some((number, Grain::Quarter)) => read_period(&format!("Q{number} {year}"), None).ok(),
            Some((number, _)) => read_period(&format!("{number}/{year}"), None).ok(),
            None => part_in(cell.text, year),
        };
        part.map(Some).ok_or_else(|| super::collect::unknown_part(cell))
    }

    fn whole(&mut self, cell: Cell<'_>, conventions: &mut Conventions) -> Result<Period, Diagnostic> {
        if self.is_headed_weeks {
            let message =
                text!("Calendar weeks are no periods of an index", "Kalenderwochen sind keine Zeiträume eines Index");
            return Err(cell.refuse(message, text!("Give days or months.", "Geben Sie Tage oder Monate an.")));
        }
        let is_in_digits = !cell.text.contains(char::is_alphabetic);
        match spans_two_years(cell.text) {
            true if self.is_headed_years || read_period(cell.text, None).is_err() => return Err(two_years(cell)),
            true if self.grain.is_none() && cell.text.contains('/') => {
                _ = self.doubt.get_or_insert_with(|| two_years(cell))
            }
            _ => self.has_evident_month = true,
        }
        let period = conventions.period(cell)?;
        let first = period.days.first;
        match (self.grain, period.grain) {
            // Under "Monat", a spreadsheet's 01.03.2025 is March.
            (Some(Grain::Month), Grain::Day) if first.day() == 1 => Ok(Period::month(first.month())),
            (Some(Grain::Quarter), Grain::Month) if is_in_digits && read_period(cell.text, None) == Ok(period) => {
                let quarter = format!("Q{} {}", first.month().of_year().number(), first.year());
                read_period(&quarter, None).map_err(|_| super::collect::unknown_part(cell))
            }
            _ => Ok(period),
        }
    }

    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        self.doubt.take().filter(|_| !self.has_evident_month).map_or(Ok(()), Err)
    }
}

fn spans_two_years(text: &str) -> bool {
    let Some((first, second)) = text.split_once(['/', '-']) else { return false };
    year(first)
        .zip(second.parse::<i32>().ok())
        .is_some_and(|(first, second)| [first + 1, (first + 1) % 100].contains(&second))
}

fn two_years(cell: Cell<'_>) -> Diagnostic {
    let message = text!(
        "{written} looks like a year that spans two, but does not say which months",
        "{written} sieht nach einem Jahr über den Jahreswechsel aus, nennt aber keine Monate",
        written = quoted(cell.text)
    );
    let help = text!(
        "Write a span such as 2010-10..2011-09, or a month such as Nov 2010.",
        "Schreiben Sie einen Zeitraum wie 2010-10..2011-09 oder einen Monat wie Nov 2010."
    );
    cell.refuse(message, help)
}

pub fn no_year(cell: Cell<'_>) -> Diagnostic {
    let message =
        text!("No year or period is stated for this value", "Zu diesem Wert ist kein Jahr oder Zeitraum angegeben");
    cell.refuse(
        message,
        text!("Put it to the left of the value or above it.", "Schreiben Sie ihn links vom Wert oder darüber."),
    )
}
