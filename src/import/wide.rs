//! The plain table with periods in its first column and a series in each other one.

use super::cell::is_value;
use super::collect::{Collector, Description};
use super::heading;
use super::long::as_month_if;
use super::sheet::{Row, Sheet};
use crate::calendar::{PeriodError, read_period};
use crate::diagnostic::{Code, Diagnostic};
use crate::series::{Facet, Identity, Measured};
use crate::text::text;

const REMARK_HEADINGS: &[&str] = &[
    "quelle",
    "source",
    "bemerkung",
    "bemerkungen",
    "anmerkung",
    "anmerkungen",
    "kommentar",
    "hinweis",
    "note",
    "notes",
    "comment",
    "remark",
];
const SUMMARY_ROWS: &[&str] =
    &["summe", "gesamt", "total", "sum", "mittelwert", "mittel", "durchschnitt", "mean", "average"];

pub struct Wide {
    /// The last line above the data.
    line: usize,
    periods: usize,
    monthly: bool,
    /// For each column after the periods; `None` for remarks.
    series: Vec<Option<Description>>,
}

pub fn is_period(text: &str) -> bool {
    !matches!(read_period(text, None), Err(PeriodError::Unreadable | PeriodError::OutOfRange))
}

impl Wide {
    pub fn from_rows(rows: &[Row], table: Option<&str>) -> Result<Option<Wide>, Diagnostic> {
        let is_data = |row: &Row| {
            row.filled().next().is_some_and(|first| is_period(first.text))
                && row.filled().skip(1).any(|cell| is_value(cell.text))
        };
        let Some((first_data, periods)) = rows
            .iter()
            .enumerate()
            .find(|(_, row)| is_data(row))
            .and_then(|(at, row)| Some((at, row.filled().next()?.column)))
        else {
            return Ok(None);
        };
        let beside = |row: &'_ Row| {
            row.filled().filter(|cell| cell.column > periods).map(|cell| cell.text.to_owned()).collect::<Vec<_>>()
        };
        // A row with numbers is data, even if its period is mistyped; it is refused when it is read.
        let mut above = rows
            .iter()
            .take(first_data)
            .rev()
            .filter(|row| !beside(row).is_empty() && !beside(row).iter().all(|cell| is_value(cell)));
        let Some(lowest) = above.next() else {
            let message = text!("This table has no headings", "Diese Tabelle hat keine Überschriften");
            let help = text!(
                "Put the name of each series above its column.",
                "Schreiben Sie über jede Spalte den Namen ihrer Reihe."
            );
            return rows.get(first_data).map_or(Ok(None), |row| {
                Err(Diagnostic::error(Code::DataFormat, message).in_table(row.place()).help(help))
            });
        };
        let all_units = beside(lowest).iter().all(|cell| heading::measured(cell).is_some());
        let (names, units) = above.next().filter(|_| all_units).map_or((lowest, None), |names| (names, Some(lowest)));
        let describe = |column: usize| {
            let (name, stated) = heading::name_and_unit(names.text(column));
            let measured = units.and_then(|units| heading::measured(units.text(column))).unwrap_or(stated);
            let is_series = !heading::is_one_of(name, REMARK_HEADINGS)
                && !(heading::names_a_change(name) && measured == Measured::Unstated);
            let identity = Identity {
                facets: vec![Facet::new(name, "")],
                table: Facet::new(table.unwrap_or_default(), ""),
                ..Identity::default()
            };
            is_series.then_some(Description { identity, measured, source: None })
        };
        let width = names.filled().next_back().map_or(0, |last| last.column + 1);
        let monthly = heading::is_one_of(names.text(periods), &["monat", "month"]);
        Ok(Some(Wide { line: lowest.line, periods, monthly, series: (periods + 1..width).map(describe).collect() }))
    }

    pub fn read(&self, sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let mut slots = vec![None; self.series.len()];
        sheet.scan_below(self.line, |row| {
            let label = row.cell(self.periods);
            let has_values =
                row.filled().any(|cell| cell.column > self.periods && (is_value(cell.text) || is_period(label.text)));
            if !has_values || heading::is_one_of(label.text, SUMMARY_ROWS) {
                return Ok(());
            }
            row.check_width(self.periods + 1 + self.series.len())?;
            let period = as_month_if(self.monthly, collector.conventions.period(label)?);
            for ((column, description), slot) in (self.periods + 1..).zip(&self.series).zip(&mut slots) {
                let (cell, Some(description)) = (row.cell(column), description) else { continue };
                if description.identity.facets.iter().all(Facet::is_empty) {
                    if cell.is_empty() {
                        continue;
                    }
                    let help = text!(
                        "Put the name of each series above its column.",
                        "Schreiben Sie über jede Spalte den Namen ihrer Reihe."
                    );
                    return Err(Diagnostic::error(
                        Code::DataFormat,
                        text!("This column has no heading", "Diese Spalte hat keine Überschrift"),
                    )
                    .in_table(cell.place())
                    .help(help));
                }
                let slot = match slot {
                    Some(slot) => *slot,
                    None => *slot.insert(collector.slot(description.clone(), cell)?),
                };
                collector.add(slot, cell, period.into())?;
            }
            Ok(())
        })
    }
}
