//! Numbers and periods in cells. What a cell leaves open is decided once for the file, or refused.

use rust_decimal::Decimal;

use super::row::{Cell, Kind, Row};
use super::{heading, statement};
use crate::base::calendar::{Date, DateOrder, Grain, Period, PeriodError, evident_order, plain_day, read_period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, LiteralError, could_be_grouped, evident_mark, read_decimal};
use crate::base::text::{Text, quoted, text};

/// What the user says about files that do not show it themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Dialect {
    pub decimal: Option<DecimalMark>,
    pub dates: Option<DateOrder>,
}

/// A number, and the flag or unit written beside it.
pub struct Amount<'c> {
    pub value: Decimal,
    pub suffix: &'c str,
}

#[derive(Clone, Debug)]
struct Decided<T> {
    choice: T,
    /// The line and the cell that showed it.
    by: Option<(usize, String)>,
}

#[derive(Clone, Debug)]
pub struct Conventions {
    mark: Option<Decided<DecimalMark>>,
    order: Option<Decided<DateOrder>>,
    fallback: Dialect,
    /// Destatis never groups thousands, so a lone mark starts the decimals.
    never_grouped: bool,
    is_german: bool,
    open_number: Option<Diagnostic>,
    open_date: Option<Diagnostic>,
}

/// Splits `31,78 €/MWh` or `€ 31,78` into its number and the rest.
pub fn split_amount(text: &str) -> (&str, &str) {
    if let Some(number) = text.strip_prefix('€') {
        return (number.trim(), "€");
    }
    let in_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,+-−–'’_".contains(c);
    let (number, suffix) =
        text.split_at_checked(text.find(|c| !in_number(c)).unwrap_or(text.len())).unwrap_or((text, ""));
    (number.trim(), suffix)
}

/// SAP writes a minus after the number, and `12,–` is twelve.
fn with_sign_in_front(digits: &str) -> std::borrow::Cow<'_, str> {
    match digits.strip_suffix(['-', '−', '–']).map(|rest| rest.trim_end_matches([' ', '-'])) {
        Some(rest) if rest.ends_with(',') => format!("{rest}0").into(),
        Some(rest) => format!("-{rest}").into(),
        None => digits.into(),
    }
}

/// Whether a table is evidently German, and so does not group thousands with commas.
fn is_german(rows: &[Row]) -> bool {
    const WORDS: &[&str] =
        &["monat", "jahr", "datum", "zeitraum", "quartal", "wert", "reihe", "kundennummer", "kunde", "von"];
    let is_dotted_date = |text: &str| text.matches('.').count() == 2 && read_period(text, None).is_ok();
    let shows_it =
        |text: &str| text.contains(['ä', 'ö', 'ü', 'ß']) || is_dotted_date(text) || heading::is_one_of(text, WORDS);
    rows.iter().take(8).any(|row| row.filled().any(|cell| shows_it(cell.text)))
}

/// The order under which dates with slashes are the firsts of months at even steps, too many for chance.
fn order_of_firsts(rows: &[Row]) -> Option<DateOrder> {
    let is_slashed = |cell: &Cell<'_>| {
        cell.text.matches('/').count() == 2 && read_period(cell.text, Some(DateOrder::DayFirst)).is_ok()
    };
    let dates: Vec<&str> = rows.iter().filter_map(|row| row.filled().find(is_slashed)).map(|cell| cell.text).collect();
    let says_months = rows.iter().take(8).any(|row| row.filled().any(|cell| heading::grain(cell.text).is_some()));
    let are_firsts = |order: &DateOrder| {
        let first = |date: &&str| Date::read(date, Some(*order)).ok().filter(|day| day.day() == 1).map(Date::month);
        let Some(months) = dates.iter().map(first).collect::<Option<std::collections::BTreeSet<_>>>() else {
            return false;
        };
        let steps: Vec<i32> =
            months.iter().zip(months.iter().skip(1)).map(|(month, next)| next.since(*month)).collect();
        let is_even = steps.first().is_some_and(|step| [1, 3, 6].contains(step) && steps.iter().all(|own| own == step));
        let turns_year = months.first().map(|first| first.year()) != months.last().map(|last| last.year());
        (says_months && !steps.is_empty())
            || (is_even && steps.len() >= 2 && (turns_year || steps.iter().sum::<i32>() >= 6))
    };
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().find(are_firsts)
}

impl Conventions {
    pub fn new(dialect: Dialect, separator: Option<u8>, first_rows: &[Row], never_grouped: bool) -> Conventions {
        let by_comma = separator == Some(b',');
        let mark = (by_comma && dialect.decimal != Some(DecimalMark::Comma))
            .then_some(Decided { choice: DecimalMark::Point, by: None });
        let decimal = if by_comma { Some(DecimalMark::Point) } else { dialect.decimal };
        let fallback = Dialect { decimal, dates: dialect.dates.or_else(|| order_of_firsts(first_rows)) };
        Conventions {
            mark,
            order: None,
            fallback,
            is_german: is_german(first_rows),
            never_grouped,
            open_number: None,
            open_date: None,
        }
    }

    /// Reads a table, and again if an early cell could be understood only from a later one.
    pub fn settle<T>(
        mut self,
        mut read: impl FnMut(&mut Conventions) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let first = read(&mut self)?;
        if self.open_number.is_none() && self.open_date.is_none() {
            return Ok(first);
        }
        drop(first);
        self.fall_back();
        let second = read(&mut self)?;
        self.take_open().map_or(Ok(second), Err)
    }

    /// Lets the user's word decide what the file has not.
    pub fn fall_back(&mut self) {
        self.mark = self.mark.take().or(self.fallback.decimal.map(|choice| Decided { choice, by: None }));
        self.order = self.order.take().or(self.fallback.dates.map(|choice| Decided { choice, by: None }));
        (self.open_number, self.open_date) = (None, None);
    }

    /// The first cell that was read without a way to decide it.
    #[inline]
    pub fn take_open(&mut self) -> Option<Diagnostic> {
        if self.open_number.is_none() && self.open_date.is_none() {
            return None;
        }
        self.open_number.take().or(self.open_date.take())
    }

    pub fn mark(&self) -> Option<DecimalMark> {
        self.mark.as_ref().map(|mark| mark.choice)
    }

    pub fn knows_order(&self) -> bool {
        self.order.is_some()
    }

    pub fn amount<'c>(&mut self, cell: Cell<'c>) -> Result<Amount<'c>, Diagnostic> {
        cell.check_has_value()?;
        let (digits, suffix) = split_amount(cell.text);
        let digits = &*with_sign_in_front(digits);
        let mark = if cell.is_stored_number() { DecimalMark::Point } else { self.mark_for(digits, cell)? };
        let written = quoted(cell.text);
        let value = read_decimal(digits, mark).map_err(|error| {
            let message = match error {
                LiteralError::Malformed => text!("{written} is not a number", "{written} ist keine Zahl", written),
                LiteralError::TooManyDigits => {
                    text!("{written} has too many digits", "{written} hat zu viele Stellen", written)
                }
            };
            let help = text!(
                "Write digits with one decimal mark, or leave the cell empty.",
                "Schreiben Sie Ziffern mit einem Dezimalzeichen, oder lassen Sie die Zelle leer."
            );
            Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(help)
        })?;
        // A spreadsheet's binary 118.39999999999999 is 118.4.
        let is_noise = value.scale() > 9 && value.mantissa().unsigned_abs() >= 10_u128.pow(15);
        Ok(Amount {
            value: value.round_sf(15).filter(|_| is_noise).map_or(value, |rounded| rounded.normalize()),
            suffix,
        })
    }

    fn mark_for(&mut self, digits: &str, cell: Cell<'_>) -> Result<DecimalMark, Diagnostic> {
        if self.mark().is_some_and(|mark| !digits.contains(mark.other().symbol())) || !digits.contains(['.', ',']) {
            return Ok(self.mark().unwrap_or(DecimalMark::Point));
        }
        let written = quoted(cell.text);
        let lone_mark = if digits.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
        match (evident_mark(digits), &self.mark) {
            (Some(own), Some(decided)) if own != decided.choice => {
                let (why, help) = match &decided.by {
                    Some((line, other)) => (
                        text!("than {other} in line {line}", "als {other} in Zeile {line}", other = quoted(other)),
                        text!(
                            "Write all numbers of the file the same way.",
                            "Schreiben Sie alle Zahlen der Datei auf dieselbe Weise."
                        ),
                    ),
                    None => (
                        text!("than a comma-separated file does", "als eine kommagetrennte Datei"),
                        text!(
                            "Save the file with semicolons, or pass --decimal comma.",
                            "Speichern Sie die Datei mit Semikolons, oder geben Sie --decimal comma an."
                        ),
                    ),
                };
                let message = text!(
                    "{written} uses another decimal mark {why}",
                    "{written} verwendet ein anderes Dezimalzeichen {why}",
                    written,
                    why
                );
                Err(Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(help))
            }
            (_, Some(decided)) => Ok(decided.choice),
            (Some(choice), None) => {
                Ok(self.mark.insert(Decided { choice, by: Some((cell.line(), cell.text.to_owned())) }).choice)
            }
            (None, None) => {
                if self.never_grouped
                    || (self.is_german && lone_mark == DecimalMark::Comma && self.fallback.decimal.is_none())
                {
                    self.fallback.decimal = Some(lone_mark);
                }
                if could_be_grouped(digits) && self.open_number.is_none() {
                    let message = text!(
                        "In {written} the mark could start the decimals or group thousands, and no other number shows which",
                        "In {written} kann das Zeichen Nachkommastellen oder Tausender abtrennen, und keine andere Zahl zeigt, was gemeint ist",
                        written
                    );
                    let help = text!(
                        "Name the file's decimal mark: --decimal comma or --decimal point",
                        "Nennen Sie das Dezimalzeichen der Datei: --decimal comma oder --decimal point"
                    );
                    self.open_number =
                        Some(Diagnostic::error(Code::Ambiguous, message).in_table(cell.place()).help(help));
                }
                Ok(lone_mark)
            }
        }
    }

    /// A day in the middle of a month is that month where the workbook shows no more of it.
    pub fn period(&mut self, cell: Cell<'_>) -> Result<Period, Diagnostic> {
        let period = self.stored_period(cell)?;
        let day = period.days.first;
        Ok(match cell.kind() {
            Kind::ShownAs(grain) if day.day() != 1 && day.next().day() != 1 => Period::around(day, grain),
            _ => period,
        })
    }

    fn stored_period(&mut self, cell: Cell<'_>) -> Result<Period, Diagnostic> {
        cell.check_has_value()?;
        // SAP's 20260131, which could be a number anywhere else.
        if let Ok(day @ 19_000_101..=21_991_231) = cell.text.parse::<u32>()
            && let Some(day) = Date::new((day / 10_000).cast_signed(), day / 100 % 100, day % 100)
        {
            return Ok(Period::day(day));
        }
        if self.order.is_none() {
            self.order = evident_order(cell.text).map(|choice| Decided { choice, by: None });
        }
        let error = |code, error: PeriodError, help: Text| {
            Diagnostic::error(code, error.explain(cell.text)).in_table(cell.place()).help(help)
        };
        let examples = || {
            text!(
                "Write it as 2025-03, Mrz 25, Q3/2025, 2025 or 01.03.2025, the same way throughout.",
                "Schreiben Sie durchgehend gleich, etwa 2025-03, Mrz 25, Q3/2025, 2025 oder 01.03.2025."
            )
        };
        let read = match read_period(cell.text, self.order.as_ref().map(|order| order.choice)) {
            Err(PeriodError::Ambiguous) => {
                let help = || {
                    text!(
                        "Name the file's order: --date-order dmy or --date-order mdy",
                        "Nennen Sie die Reihenfolge der Datei: --date-order dmy oder --date-order mdy"
                    )
                };
                self.open_date.get_or_insert_with(|| error(Code::Ambiguous, PeriodError::Ambiguous, help()));
                read_period(cell.text, Some(DateOrder::DayFirst))
            }
            read => read,
        };
        read.map_err(|cause| error(Code::DataFormat, cause, examples()))
    }

    #[inline]
    pub fn date(&mut self, cell: Cell<'_>) -> Result<Date, Diagnostic> {
        plain_day(cell.text).map_or_else(|| self.less_plain_date(cell), Ok)
    }

    fn less_plain_date(&mut self, cell: Cell<'_>) -> Result<Date, Diagnostic> {
        let period = self.stored_period(cell)?;
        if period.grain == Grain::Day {
            return Ok(period.days.first);
        }
        let message =
            text!("{written} is not a single day", "{written} ist kein einzelner Tag", written = quoted(cell.text));
        Err(Diagnostic::error(Code::DataFormat, message)
            .in_table(cell.place())
            .help(text!("Write it as 2026-01-31 or 31.01.2026.", "Schreiben Sie 31.01.2026 oder 2026-01-31.")))
    }
}

/// A mark in place of a value; none of them is zero.
pub fn is_missing(text: &str) -> bool {
    matches!(
        text,
        "" | "..." | "…" | "." | "-" | "–" | "—" | "x" | "/" | "n/a" | "N/A" | "NA" | "#N/A" | "#NV" | "k.A." | "k. A."
    )
}

/// An empty date, and SAP's marks for "none" and "for ever".
#[inline]
pub fn is_open_end(text: &str) -> bool {
    let digits = || text.bytes().filter(u8::is_ascii_digit);
    let is_zeros = || digits().all(|digit| digit == b'0') && digits().count() == 8;
    is_missing(text) || is_for_ever(text) || is_zeros() || text == "offen"
}

/// A day in the year 9999. Nines in a time of day, as in `23:59:59.9999999`, are none.
#[inline]
pub fn is_for_ever(text: &str) -> bool {
    let has_that_year = |digits: &str| {
        digits == "9999"
            || ([6, 8, 14].contains(&digits.len()) && (digits.starts_with("9999") || digits.ends_with("129999")))
    };
    let before_time = || text.split(':').next().unwrap_or(text);
    // `contains` would set up a searcher for each of a million cells.
    text.as_bytes().windows(4).any(|digits| digits == b"9999")
        && before_time().split(|sign: char| !sign.is_ascii_digit()).any(has_that_year)
}

/// Whether a cell holds a number or a mark, and so belongs to a table's data.
pub fn is_value(text: &str) -> bool {
    let (digits, suffix) = split_amount(text.trim_matches(['(', ')']));
    let is_number = [DecimalMark::Point, DecimalMark::Comma]
        .into_iter()
        .any(|mark| read_decimal(&with_sign_in_front(digits), mark).is_ok());
    !text.is_empty()
        && (is_missing(text)
            || text == "=…"
            || (is_number && (flag(suffix).is_some() || crate::base::unit::Unit::parse_loosely(suffix).is_some())))
}

/// Whether a flag beside a value calls it provisional; `None` if it is no flag.
pub fn flag(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "p" | "(p)" | "s" | "v" | "vorl." | "vorl" | "plan" => Some(true),
        "" | "e" | "r" | "()" | "endgültig" | "endg." | "final" | "revised" | "berichtigt" | "revidiert" | "ist"
        | "ok" | "successful" => Some(false),
        other => (other.split_whitespace().count() <= 2 && statement::calls_provisional(other)).then_some(true),
    }
}
