//! A customer's own days in a list.

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, text};
use crate::data::table::cell::{is_for_ever, is_open_end};
use crate::data::table::{Cell, Conventions, Row, heading};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DateHeading {
    /// With whether it is a day of the supply, which only cuts the billed days short.
    From {
        clips: bool,
    },
    To {
        clips: bool,
    },
    Span,
}

const STARTS: &[&str] = &["von", "from", "ab", "beginn", "anfang", "start"];
const ENDS: &[&str] = &["bis", "to", "ende", "end", "until"];
const OF_BILL: &[&str] = &[
    "",
    "abrechnung",
    "abrechnungs",
    "abrechnungszeitraum",
    "abr",
    "zeitraum",
    "datum",
    "periode",
    "period",
    "billing",
    "date",
    "verbrauchszeitraum",
    "leistungszeitraum",
];
const OF_SUPPLY: &[&str] = &[
    "gueltig",
    "valid",
    "liefer",
    "lieferung",
    "vertrag",
    "vertrags",
    "versorgung",
    "versorgungs",
    "belieferung",
    "supply",
    "contract",
];

impl DateHeading {
    pub fn of(text: &str) -> Option<DateHeading> {
        let key = heading::key(text);
        let key =
            key.strip_suffix("datum").or(key.strip_suffix("date")).filter(|rest| !rest.is_empty()).unwrap_or(&key);
        let clips = |words: &[&str]| {
            let rests = words.iter().flat_map(|word| [key.strip_suffix(word), key.strip_prefix(word)]).flatten();
            rests
                .into_iter()
                .find(|rest| OF_BILL.contains(rest) || OF_SUPPLY.contains(rest))
                .map(|rest| OF_SUPPLY.contains(&rest))
        };
        match key {
            "einzug" | "einzugs" | "einzdat" | "movein" => Some(DateHeading::From { clips: true }),
            "auszug" | "auszugs" | "auszdat" | "moveout" => Some(DateHeading::To { clips: true }),
            "zeitraum" | "abrechnungszeitraum" | "period" | "billingperiod" => Some(DateHeading::Span),
            _ => clips(STARTS)
                .map(|clips| DateHeading::From { clips })
                .or(clips(ENDS).map(|clips| DateHeading::To { clips })),
        }
    }

    pub fn clips(self) -> bool {
        matches!(self, DateHeading::From { clips: true } | DateHeading::To { clips: true })
    }

    /// "Bezug von" may be the first day, and must not be passed over.
    pub fn might_be(text: &str) -> bool {
        text.split([' ', '_', '-'])
            .next_back()
            .is_some_and(|last| heading::is_one_of(last, &["von", "bis", "from", "to", "ab"]))
    }
}

#[derive(Clone, Default)]
pub struct Dates {
    pub columns: Vec<(usize, DateHeading)>,
    /// An end in 9999 shows that they are those of the supply, whatever their headings.
    pub are_of_supply: bool,
}

#[inline]
pub fn read_date(cell: Cell<'_>, conventions: &mut Conventions) -> Result<Date, Diagnostic> {
    let date = conventions.date(cell)?;
    conventions.take_open().map_or(Ok(date), Err)
}

impl Dates {
    /// `common` holds where the row has no day of its own.
    #[inline]
    pub fn of(&self, row: &Row, conventions: &mut Conventions, common: [Option<Date>; 2]) -> Result<Days, Diagnostic> {
        let ([mut from, mut to], mut supply) = (common, Days::ALWAYS);
        let clips_all = self.are_of_supply || self.columns.iter().any(|(column, _)| is_for_ever(row.text(*column)));
        for (cell, heading) in self.columns.iter().map(|(column, heading)| (row.cell(*column), *heading)) {
            match heading {
                _ if is_open_end(cell.text) => {}
                DateHeading::Span => {
                    let days = conventions.period(cell)?.days;
                    (from, to) = conventions.take_open().map_or(Ok((Some(days.first), Some(days.last))), Err)?;
                }
                DateHeading::From { clips } if clips || clips_all => {
                    supply.first = supply.first.max(read_date(cell, conventions)?)
                }
                DateHeading::To { clips } if clips || clips_all => {
                    supply.last = supply.last.min(read_date(cell, conventions)?)
                }
                DateHeading::From { .. } => from = Some(read_date(cell, conventions)?),
                DateHeading::To { .. } => to = Some(read_date(cell, conventions)?),
            }
        }
        let (from, to) = (from.or(supply.start()), to.or(supply.end()));
        match from.zip(to) {
            Some((first, last))
                if first <= last
                    && let Some(days) = supply.overlap(Days { first, last }) =>
            {
                Ok(days)
            }
            days => Err(no_days(days).in_table(row.place())),
        }
    }
}

fn no_days(days: Option<(Date, Date)>) -> Diagnostic {
    let (message, help): (Text, Text) = match days {
        Some((from, to)) if from <= to => (
            text!(
                "This customer is not supplied between {from} and {to}",
                "Dieser Kunde wird zwischen {from} und {to} nicht beliefert",
                from,
                to
            ),
            text!("Correct the dates, or remove the row.", "Berichtigen Sie die Daten, oder entfernen Sie die Zeile."),
        ),
        Some((from, to)) => (
            text!(
                "The period ends on {to}, before it starts on {from}",
                "Der Zeitraum endet am {to}, vor seinem Beginn am {from}",
                from,
                to
            ),
            text!("Correct the dates.", "Berichtigen Sie die Daten."),
        ),
        None => (
            text!("This row has no first or no last day", "Dieser Zeile fehlt der erste oder der letzte Tag"),
            text!(
                "Fill in “from” and “to”, or pass --from and --to.",
                "Füllen Sie „von“ und „bis“ aus, oder geben Sie --from und --to an."
            ),
        ),
    };
    Diagnostic::error(Code::InvalidDate, message).help(help)
}
