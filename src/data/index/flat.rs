//! Destatis flat files, old and new: five fixed columns, four for each variable, then the values.

use std::collections::HashMap;

use super::collect::{Collector, Description, Occasion, Slot, is_percent, unknown_part};
use crate::base::calendar::{Grain, MonthOfYear, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::cell::flag;
use crate::data::table::{Row, Sheet, heading};

const STATISTIC: usize = 0;
const TIME: usize = 4;
const FIRST_VARIABLE: usize = 5;

pub struct Flat {
    line: usize,
    width: usize,
    variables: usize,
    values: Vec<ValueColumn>,
}

struct ValueColumn {
    column: usize,
    flag: Option<usize>,
    measure: MeasureSource,
}

enum MeasureSource {
    /// Old files have a column for each measure.
    Heading(Facet, Measured),
    /// New ones name it in each row.
    Columns { unit: usize, code: usize, label: usize },
}

fn measured(unit: &str) -> Measured {
    heading::measured(unit)
        .unwrap_or_else(|| if unit.is_empty() { Measured::Unstated } else { Measured::Other(unit.to_owned()) })
}

/// `PREIS1__Verbraucherpreisindex__2020=100`; `None` for a flag or a rate of change (`…__CH0004`).
fn old_measure(heading: &str) -> Option<MeasureSource> {
    let parts: Vec<String> = heading.split("__").map(|part| part.replace('_', " ")).collect();
    let is_change = |part: &String| {
        part.strip_prefix("CH")
            .is_some_and(|number| number.len() == 4 && number.bytes().all(|byte| byte.is_ascii_digit()))
    };
    match parts.as_slice() {
        [.., last] if last == "q" || parts.iter().any(is_change) => None,
        [code, label] => Some(MeasureSource::Heading(Facet::new(code, label), Measured::Unstated)),
        [code, label, .., unit] => Some(MeasureSource::Heading(Facet::new(code, label), measured(unit))),
        _ => None,
    }
}

impl Flat {
    pub fn from_heading(row: &Row) -> Option<Flat> {
        if !heading::is_one_of(row.text(STATISTIC), &["statistikcode", "statisticscode"]) {
            return None;
        }
        // The English heading of old files repeats names, so variables are counted by position.
        let is_variable =
            |column: &usize| row.text(*column).split_once('_').is_some_and(|(number, _)| number.parse::<u8>().is_ok());
        let variables = (FIRST_VARIABLE..row.width()).take_while(is_variable).count() / 4;
        let named = |name: &str| row.filled().find(|cell| cell.text.eq_ignore_ascii_case(name)).map(|cell| cell.column);
        let values = match named("value") {
            Some(column) => {
                let measure = MeasureSource::Columns {
                    unit: named("value_unit")?,
                    code: named("value_variable_code")?,
                    label: named("value_variable_label")?,
                };
                vec![ValueColumn { column, flag: named("value_q"), measure }]
            }
            None => {
                let flag_after = |column: usize| Some(column + 1).filter(|next| row.text(*next).ends_with("__q"));
                let value_column = |column| {
                    Some(ValueColumn { column, flag: flag_after(column), measure: old_measure(row.text(column))? })
                };
                (FIRST_VARIABLE + 4 * variables..row.width()).filter_map(value_column).collect()
            }
        };
        let last = |value: &ValueColumn| match value.measure {
            MeasureSource::Heading(..) => value.column,
            MeasureSource::Columns { unit, code, label } => value.column.max(unit).max(code).max(label),
        };
        Some(Flat { line: row.line, width: values.iter().map(last).max()? + 1, variables, values })
    }

    /// The column of each variable's code; its label, attribute code and attribute label follow.
    fn variable_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.variables).map(|variable| FIRST_VARIABLE + 4 * variable)
    }

    pub fn read(&self, sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let mut slots: Vec<HashMap<String, Option<Slot>>> = vec![HashMap::new(); self.values.len()];
        let mut key = String::new();
        sheet.scan_below(self.line, |row| {
            if row.width() < self.width && row.is_from_text() {
                let help = text!(
                    "The download was probably cut off; fetch it again.",
                    "Der Download ist vermutlich unvollständig; laden Sie ihn erneut."
                );
                return Err(Diagnostic::error(
                    Code::DataFormat,
                    text!("This row is not complete", "Diese Zeile ist unvollständig"),
                )
                .in_table(row.place())
                .help(help));
            }
            for (value, slots) in self.values.iter().zip(&mut slots) {
                key.clear();
                key.push_str(row.text(STATISTIC));
                for column in self.variable_columns().filter(|column| grain_of(row, *column).is_none()) {
                    key.extend(["\0", row.text(column + 2)]);
                }
                if let MeasureSource::Columns { unit, code, .. } = value.measure {
                    key.extend(["\0", row.text(unit), "\0", row.text(code)]);
                }
                let cell = row.cell(value.column);
                let slot = match slots.get(&key) {
                    Some(slot) => *slot,
                    None if slots.len() > 2 * crate::base::limits::DATA_SERIES => {
                        return Err(super::collect::too_much(cell.place()));
                    }
                    None => *slots.entry(key.clone()).or_insert(
                        self.describe(row, value).map(|description| collector.slot(description, cell)).transpose()?,
                    ),
                };
                if let Some(slot) = slot.filter(|slot| collector.needs(*slot)) {
                    let provisional = value.flag.and_then(|column| flag(row.text(column))).unwrap_or(false);
                    let period = self.period(row, collector)?;
                    collector.add(slot, cell, Occasion { provisional, ..period.into() })?;
                }
            }
            Ok(())
        })
    }

    /// `None` for a rate of change, which shares its code with the index.
    fn describe(&self, row: &Row, value: &ValueColumn) -> Option<Description> {
        let (measure, measured) = match &value.measure {
            MeasureSource::Heading(measure, measured) => (measure.clone(), measured.clone()),
            MeasureSource::Columns { unit, code, label } => {
                (Facet::new(row.text(*code), row.text(*label)), measured(row.text(*unit)))
            }
        };
        if is_percent(&measured) || heading::names_a_change(&measure.label) {
            return None;
        }
        let facets = self
            .variable_columns()
            .filter(|column| grain_of(row, *column).is_none())
            .map(|column| Facet::new(row.text(column + 2), row.text(column + 3)));
        let identity = Identity {
            facets: facets.collect(),
            measure,
            table: Facet::new(row.text(STATISTIC), row.text(STATISTIC + 1)),
        };
        Some(Description::from_destatis(identity, measured))
    }

    fn period(&self, row: &Row, collector: &mut Collector<'_>) -> Result<Period, Diagnostic> {
        let time = collector.conventions.period(row.cell(TIME))?;
        let Some((grain, part)) =
            self.variable_columns().find_map(|column| Some((grain_of(row, column)?, row.cell(column + 2))))
        else {
            return Ok(time);
        };
        let number = part.text.trim_start_matches(char::is_alphabetic).parse::<u32>().ok();
        let month = number
            .and_then(|number| MonthOfYear::new(number.checked_mul(grain.months().cast_unsigned())?))
            .ok_or_else(|| unknown_part(part))?;
        Ok(Period::around(month.of(time.days.first.year()).first_day(), grain))
    }
}

/// By its attribute, since the variables have several codes: `MONAT02`, `QUART1`.
fn grain_of(row: &Row, variable: usize) -> Option<Grain> {
    match (row.text(variable), row.text(variable + 2).trim_end_matches(|c: char| c.is_ascii_digit())) {
        ("MONAT", _) | (_, "MONAT") => Some(Grain::Month),
        ("QUARTG", _) | (_, "QUART") => Some(Grain::Quarter),
        _ => None,
    }
}
