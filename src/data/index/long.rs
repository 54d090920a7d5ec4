//! The plain table with one value a row: `series,period,value,…`.

use std::collections::HashMap;

use super::collect::{Collector, Description, Occasion};
use crate::base::calendar::{Grain, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::{did_you_mean, nearest};
use crate::base::text::{Text, quoted, text};
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::cell::{flag, is_missing};
use crate::data::table::{Cell, Row, Sheet, heading};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Column {
    Series,
    Period,
    Value,
    Unit,
    Base,
    Delivery,
    Source,
    Table,
    Measure,
    Flag,
}

pub const PERIOD_HEADINGS: &[&str] = &[
    "period", "zeitraum", "periode", "zeit", "time", "datum", "date", "monat", "month", "quartal", "quarter", "jahr",
    "year",
];

/// For each column its headings, the likeliest first.
const HEADINGS: [(Column, &[&str]); 10] = [
    (Column::Series, &["series", "reihe", "zeitreihe", "indexreihe", "datenreihe", "serie", "code", "index", "name"]),
    (Column::Period, PERIOD_HEADINGS),
    (Column::Value, &["value", "wert", "indexwert", "preis", "price", "kurs"]),
    (Column::Unit, &["unit", "einheit", "masseinheit"]),
    (Column::Base, &["base", "basis", "basisjahr", "baseyear"]),
    (Column::Delivery, &["delivery", "lieferung", "lieferzeitraum", "lieferperiode"]),
    (Column::Source, &["source", "quelle"]),
    (Column::Table, &["table", "tabelle"]),
    (Column::Measure, &["measure", "merkmal", "messgroesse", "kennzahl"]),
    (Column::Flag, &["flag", "status", "kennzeichen"]),
];

pub struct Long {
    line: usize,
    width: usize,
    columns: HashMap<Column, usize>,
    /// As the value column's heading states it.
    measured: Measured,
    /// The heading of the periods says that they are months.
    monthly: bool,
}

fn bad_cell(cell: Cell<'_>, message: Text, help: Text) -> Diagnostic {
    Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(help)
}

/// Under a heading "Monat", a spreadsheet's 01.03.2025 is March.
pub fn as_month_if(monthly: bool, period: Period) -> Period {
    if monthly && period.grain == Grain::Day && period.days.first.day() == 1 {
        Period::month(period.days.first.month())
    } else {
        period
    }
}

impl Long {
    pub fn from_heading(row: &Row) -> Result<Option<Long>, Diagnostic> {
        let keys: Vec<(Cell<'_>, String)> =
            row.filled().map(|cell| (cell, heading::key(heading::name_and_unit(cell.text).0))).collect();
        let find = |names: &[&str]| {
            names.iter().find_map(|name| keys.iter().find(|(_, key)| key == name)).map(|(cell, _)| cell.column)
        };
        let columns: HashMap<Column, usize> =
            HEADINGS.into_iter().filter_map(|(column, names)| Some((column, find(names)?))).collect();
        let (Some(period), Some(value), true) =
            (columns.get(&Column::Period), columns.get(&Column::Value), columns.contains_key(&Column::Series))
        else {
            return Ok(None);
        };
        for (cell, key) in keys.iter().filter(|(cell, _)| !columns.values().any(|column| *column == cell.column)) {
            if keys
                .iter()
                .any(|(other, other_key)| other_key == key && columns.values().any(|column| *column == other.column))
            {
                let message = text!(
                    "The heading {name} stands twice",
                    "Die Überschrift {name} steht doppelt",
                    name = quoted(cell.text)
                );
                return Err(bad_cell(
                    *cell,
                    message,
                    text!(
                        "Remove or rename one of the two columns.",
                        "Entfernen Sie eine der beiden Spalten, oder benennen Sie sie um."
                    ),
                ));
            }
            // A mistyped "unit" or "base" would silently give every value the contract's.
            let absent = HEADINGS
                .iter()
                .filter(|(column, _)| !columns.contains_key(column))
                .flat_map(|(_, names)| names.iter().copied());
            if let Some(meant) = nearest(key, absent) {
                return Err(bad_cell(
                    *cell,
                    text!(
                        "The heading {name} is not known",
                        "Die Überschrift {name} ist unbekannt",
                        name = quoted(cell.text)
                    ),
                    did_you_mean(meant),
                ));
            }
        }
        let width = row.filled().next_back().map_or(0, |last| last.column + 1);
        let (measured, monthly) =
            (heading::name_and_unit(row.text(*value)).1, heading::is_one_of(row.text(*period), &["monat", "month"]));
        Ok(Some(Long { line: row.line, width, columns, measured, monthly }))
    }

    fn cell<'r>(&self, row: &'r Row, column: Column) -> Cell<'r> {
        row.cell(self.columns.get(&column).copied().unwrap_or(usize::MAX - 1))
    }

    pub fn read(&self, sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        const DESCRIBING: [Column; 6] =
            [Column::Series, Column::Unit, Column::Base, Column::Source, Column::Table, Column::Measure];
        let (mut slots, mut key) = (HashMap::new(), String::new());
        sheet.scan_below(self.line, |row| {
            let [name, period, value] =
                [Column::Series, Column::Period, Column::Value].map(|column| self.cell(row, column));
            let is_remark =
                (period.is_empty() && value.is_empty() && !row.filled().any(|cell| cell.text.contains([';', '\t'])))
                    || row.text(0).starts_with('#');
            if is_remark
                || (heading::names_a_summary(name.text) && period.is_empty())
                || (heading::is_one_of(period.text, PERIOD_HEADINGS) && !crate::data::table::cell::is_value(value.text))
            {
                return Ok(());
            }
            row.check_width(self.width)?;
            if name.is_empty() {
                return Err(bad_cell(
                    name,
                    text!("This row names no series", "Diese Zeile nennt keine Reihe"),
                    text!(
                        "Repeat the series' name in every row.",
                        "Wiederholen Sie den Namen der Reihe in jeder Zeile."
                    ),
                ));
            }
            key.clear();
            key.extend(DESCRIBING.into_iter().flat_map(|column| [self.cell(row, column).text, "\0"]));
            let slot = match slots.get(&key) {
                Some(slot) => *slot,
                None => *slots.entry(key.clone()).or_insert(collector.slot(self.describe(row)?, name)?),
            };
            let (delivery, flag_cell) = (self.cell(row, Column::Delivery), self.cell(row, Column::Flag));
            let provisional = flag(flag_cell.text).ok_or_else(|| {
                let message = text!(
                    "{written} is not a known flag",
                    "{written} ist kein bekanntes Kennzeichen",
                    written = quoted(flag_cell.text)
                );
                bad_cell(
                    flag_cell,
                    message,
                    text!("Write “p” for provisional, or nothing.", "Schreiben Sie „p“ für vorläufig, sonst nichts."),
                )
            })?;
            let occasion = Occasion {
                period: as_month_if(self.monthly, collector.conventions.period(period)?),
                delivery: if is_missing(delivery.text) { None } else { Some(collector.conventions.period(delivery)?) },
                provisional,
            };
            collector.add(slot, value, occasion)
        })
    }

    fn describe(&self, row: &Row) -> Result<Description, Diagnostic> {
        let text_of = |column| self.cell(row, column).text;
        let (unit, base) = (self.cell(row, Column::Unit), self.cell(row, Column::Base));
        let unknown_unit = || {
            let message = text!(
                "{written} is not a known unit",
                "{written} ist keine bekannte Einheit",
                written = quoted(unit.text)
            );
            let help = text!(
                "Write it as EUR/MWh, or leave it empty for index points. In a comma-separated file, write decimals with a point.",
                "Schreiben Sie etwa EUR/MWh, bei Indexpunkten nichts. In einer kommagetrennten Datei stehen Dezimalzahlen mit Punkt."
            );
            bad_cell(unit, message, help)
        };
        let mut measured = match unit.text {
            _ if is_missing(unit.text) => self.measured.clone(),
            _ if heading::key(unit.text) == "index" => Measured::Points(None),
            written => heading::measured(written).ok_or_else(unknown_unit)?,
        };
        if !is_missing(base.text) {
            let year = heading::base_year(base.text).filter(|year| {
                matches!(measured, Measured::Unstated | Measured::Points(None)) || measured.base_year() == Some(*year)
            });
            measured = Measured::Points(Some(year.ok_or_else(|| {
                let message = text!(
                    "{written} cannot be this row's base year",
                    "{written} kann nicht das Basisjahr dieser Zeile sein",
                    written = quoted(base.text)
                );
                bad_cell(
                    base,
                    message,
                    text!(
                        "Write a year such as 2021, and only for index points.",
                        "Schreiben Sie ein Jahr wie 2021, und nur bei Indexpunkten."
                    ),
                )
            })?));
        }
        let identity = Identity {
            facets: vec![Facet::new(text_of(Column::Series), "")],
            measure: Facet::new("", text_of(Column::Measure)),
            table: Facet::new(text_of(Column::Table), ""),
        };
        Ok(Description {
            identity,
            measured,
            source: Some(text_of(Column::Source)).filter(|source| !source.is_empty()).map(Into::into),
        })
    }
}
