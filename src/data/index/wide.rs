//! The plain table with one column of periods and a series in each other one.

use super::collect::{Collector, Description};
use super::long::{PERIOD_HEADINGS, as_month_if};
use crate::base::calendar::{PeriodError, read_period};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::text;
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::cell::{is_missing, is_value};
use crate::data::table::{Cell, Row, Sheet, heading};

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

pub struct Wide {
    /// The last line above the data.
    line: usize,
    periods: usize,
    monthly: bool,
    /// For each column; `None` for the periods and for remarks.
    series: Vec<Option<Description>>,
}

pub fn is_period(text: &str) -> bool {
    !matches!(read_period(text, None), Err(PeriodError::Unreadable | PeriodError::OutOfRange))
}

fn no_heading(place: TablePlace) -> Diagnostic {
    let help =
        text!("Put the name of each series above its column.", "Schreiben Sie über jede Spalte den Namen ihrer Reihe.");
    Diagnostic::error(Code::DataFormat, text!("These values have no heading", "Diese Werte haben keine Überschrift"))
        .in_table(place)
        .help(help)
}

fn is_number(cell: Cell<'_>) -> bool {
    is_value(cell.text) && !is_missing(cell.text)
}

impl Wide {
    pub fn from_rows(rows: &[Row], table: Option<&str>) -> Result<Option<Wide>, Diagnostic> {
        let headed = rows
            .iter()
            .filter(|row| row.filled().count() > 1)
            .find_map(|row| row.filled().find(|cell| heading::is_one_of(cell.text, PERIOD_HEADINGS)));
        let periods_of = |row: &Row| {
            let label = headed.map_or(row.filled().next()?, |heading| row.cell(heading.column));
            (is_period(label.text) && row.filled().any(|cell| cell.column != label.column && is_value(cell.text)))
                .then_some(label.column)
        };
        let Some((first_data, periods)) = rows.iter().enumerate().find_map(|(at, row)| Some((at, periods_of(row)?)))
        else {
            return Ok(None);
        };
        let (above, data) = rows.split_at_checked(first_data).unwrap_or_default();
        let is_beside = |cell: &Cell<'_>| cell.column != periods;
        // A row with numbers is data, even if its period is mistyped; it is refused when it is read.
        let mut above = above
            .iter()
            .rev()
            .filter(|row| row.filled().any(|cell| is_beside(&cell)) && !row.filled().filter(is_beside).any(is_number));
        let Some(lowest) = above.next() else {
            return data.first().map_or(Ok(None), |row| Err(no_heading(row.place())));
        };
        let all_units = lowest.filled().filter(is_beside).all(|cell| heading::measured(cell.text).is_some());
        let (names, units) = above.next().filter(|_| all_units).map_or((lowest, None), |names| (names, Some(lowest)));
        let describe = |column: usize| {
            let (name, stated) = heading::name_and_unit(names.text(column));
            let measured = units.and_then(|units| heading::measured(units.text(column))).unwrap_or(stated);
            let cells = || data.iter().map(|row| row.text(column)).filter(|cell| !cell.is_empty());
            let holds_words = cells().next().is_some()
                && cells().all(|cell| cell.starts_with(char::is_alphabetic) && !is_missing(cell));
            let is_rate = heading::names_a_change(name) && measured == Measured::Unstated;
            let identity = Identity {
                facets: vec![Facet::new(name, "")],
                table: Facet::new(table.unwrap_or_default(), ""),
                ..Identity::default()
            };
            (column != periods && !holds_words && !is_rate && !heading::is_one_of(name, REMARK_HEADINGS))
                .then_some(Description { identity, measured, source: None })
        };
        let width = names.filled().next_back().map_or(0, |last| last.column).max(periods) + 1;
        let monthly = heading::is_one_of(names.text(periods), &["monat", "month"]);
        Ok(Some(Wide { line: lowest.line, periods, monthly, series: (0..width).map(describe).collect() }))
    }

    pub fn read(&self, sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let mut slots = vec![None; self.series.len()];
        sheet.scan_below(self.line, |row| {
            let label = row.cell(self.periods);
            let has_values =
                row.filled().any(|cell| cell.column != self.periods && (is_value(cell.text) || is_period(label.text)));
            if !has_values || heading::names_a_summary(label.text) {
                return Ok(());
            }
            row.check_width(self.series.len())?;
            let period = as_month_if(self.monthly, collector.conventions.period(label)?);
            for (column, (description, slot)) in self.series.iter().zip(&mut slots).enumerate() {
                let (cell, Some(description)) = (row.cell(column), description) else { continue };
                let slot = match (&slot, description.identity.facets.iter().all(Facet::is_empty)) {
                    (_, true) if cell.is_empty() => continue,
                    (_, true) => return Err(no_heading(cell.place())),
                    (Some(slot), _) => *slot,
                    (None, _) => *slot.insert(collector.slot(description.clone(), cell)?),
                };
                collector.add(slot, cell, period.into())?;
            }
            Ok(())
        })
    }
}
