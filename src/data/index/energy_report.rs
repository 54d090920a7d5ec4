//! The `csv-…` sheets of Destatis's workbook "Statistischer Bericht Energiepreisentwicklung".

use std::collections::HashMap;

use super::collect::unknown_part;
use super::collect::{Collector, Description};
use crate::base::calendar::{MonthOfYear, Period};
use crate::base::diagnostic::Diagnostic;
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::cell::is_missing;
use crate::data::table::{Row, Sheet, heading};

/// The report names its statistics; contracts name them by these numbers.
const STATISTICS: [(&str, &str); 5] = [
    ("Verbraucherpreise", "61111"),
    ("Erzeugerpreise der Produkte des Holzeinschlags", "61231"),
    ("Erzeugerpreise gewerblicher Produkte", "61241"),
    ("Einfuhrpreise", "61411"),
    ("Ausfuhrpreise", "61421"),
];

/// Columns: the statistic, what describes the series, the month or half-year, the year, the value.
pub struct EnergyReport {
    line: usize,
    year: usize,
    half_years: bool,
    code: Option<usize>,
    unit: Option<usize>,
    /// As the value column's heading states it: `EUR_KWh`.
    measured: Measured,
}

impl EnergyReport {
    pub fn from_heading(row: &Row) -> Option<EnergyReport> {
        let named = |name| row.filled().find(|cell| heading::key(cell.text) == name).map(|cell| cell.column);
        let (0, year) = (named("statistik")?, named("jahr")?) else { return None };
        if named("monat").or(named("halbjahr"))? + 1 != year {
            return None;
        }
        let measured = heading::measured(&row.text(year + 1).replace('_', "/")).unwrap_or_default();
        Some(EnergyReport {
            line: row.line,
            year,
            half_years: named("halbjahr").is_some(),
            code: named("systematik"),
            unit: named("masseinheit"),
            measured,
        })
    }

    pub fn read(&self, sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let mut slots = HashMap::new();
        sheet.scan_below(self.line, |row| {
            let (part, value) = (row.cell(self.year - 1), row.cell(self.year + 1));
            if row.cell(self.year).is_empty() && value.is_empty() {
                return Ok(());
            }
            let key: Vec<String> = (0..part.column).map(|column| row.text(column).to_owned()).collect();
            let slot = match slots.get(&key) {
                Some(slot) => *slot,
                None => *slots.entry(key).or_insert(collector.slot(self.describe(row), value)?),
            };
            if !collector.needs(slot) || is_missing(value.text) {
                return Ok(());
            }
            let january = MonthOfYear::JANUARY.of(collector.conventions.period(row.cell(self.year))?.days.first.year());
            let period = match (self.half_years, part.text) {
                (true, "1") => Period::span(january.through(january.plus(5))),
                (true, "2") => Period::span(january.plus(6).through(january.plus(11))),
                _ => Period::month(
                    MonthOfYear::from_name(part.text).ok_or_else(|| unknown_part(part))?.of(january.year()),
                ),
            };
            collector.add(slot, value, period.into())
        })
    }

    fn describe(&self, row: &Row) -> Description {
        let code = self
            .code
            .map(|column| row.text(column).replace(' ', ""))
            .filter(|code| !is_missing(code))
            .unwrap_or_default();
        let labels = (1..self.year - 1).filter(|column| ![self.code, self.unit].contains(&Some(*column)));
        let facets = labels
            .enumerate()
            .map(|(position, column)| Facet::new(if position == 0 { &code } else { "" }, row.text(column)))
            .collect();
        let number = STATISTICS.into_iter().find(|(name, _)| *name == row.text(0)).map_or("", |(_, number)| number);
        let stated = |unit: &str| heading::measured(unit).unwrap_or_else(|| Measured::Other(unit.to_owned()));
        let identity = Identity { facets, measure: Facet::default(), table: Facet::new(number, row.text(0)) };
        Description::from_destatis(identity, self.unit.map_or(self.measured.clone(), |column| stated(row.text(column))))
    }
}
