//! SDMX-CSV, as Eurostat, the ECB and the Bundesbank write it: the dimensions, `TIME_PERIOD`, `OBS_VALUE`, attributes.

use super::collect::{Collector, Description, Occasion};
use crate::base::diagnostic::Diagnostic;
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::{Row, Sheet, heading};

/// Columns before the period that tell no series from another.
const NO_DIMENSIONS: &[&str] =
    &["dataflow", "lastupdate", "structure", "structureid", "structurename", "action", "freq", "bbkstdfreq"];
const UNITS: &[&str] = &["unit", "unitmeasure", "bbkunit"];

pub struct Sdmx {
    line: usize,
    width: usize,
    period: usize,
    value: usize,
    dimensions: Vec<usize>,
    units: Vec<usize>,
    multiple: Option<usize>,
    flag: Option<usize>,
}

/// With labels, a cell reads "I15:Index, 2015=100".
fn code_and_label(text: &str) -> (&str, &str) {
    text.split_once(':').map_or((text, ""), |(code, label)| (code.trim(), label.trim()))
}

fn measured(text: &str) -> Option<Measured> {
    let code = code_and_label(text).0;
    let short_year = code.strip_prefix('I').and_then(|rest| rest.split('_').next()).filter(|year| year.len() == 2);
    let year = short_year.map(|year| format!("{}{year}", if year < "50" { "20" } else { "19" }));
    let points = heading::base_year(year.as_deref().unwrap_or(code)).map(|year| Measured::Points(Some(year)));
    match heading::key(code).as_str() {
        "" | "ix" | "inx" | "index" => None,
        _ => Some(
            points
                .or_else(|| heading::measured(&code.replace('_', "/")))
                .unwrap_or_else(|| Measured::Other(code.to_owned())),
        ),
    }
}

impl Sdmx {
    pub fn from_heading(row: &Row) -> Option<Sdmx> {
        let all = |names: &[&str]| -> Vec<usize> {
            row.filled()
                .filter(|cell| heading::is_one_of(code_and_label(cell.text).0, names))
                .map(|cell| cell.column)
                .collect()
        };
        let (period, value) = (*all(&["timeperiod"]).first()?, *all(&["obsvalue"]).first()?);
        let others = all(&[NO_DIMENSIONS, UNITS].concat());
        // Labels may have columns of their own, whose headings are phrases.
        let is_dimension =
            |column: &usize| !others.contains(column) && !code_and_label(row.text(*column)).0.contains(' ');
        Some(Sdmx {
            line: row.line,
            width: row.width(),
            period,
            value,
            dimensions: (0..period).filter(is_dimension).collect(),
            units: [all(&["baseper", "unitindexbase"]), all(UNITS)].concat(),
            multiple: all(&["unitmult", "bbkunitmult"]).first().copied(),
            flag: all(&["obsflag", "obsstatus"]).first().copied(),
        })
    }

    pub fn read(&self, sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        sheet.scan_below(self.line, |row| {
            row.check_width(self.width)?;
            let code_in = |column: Option<usize>| column.map_or("", |column| code_and_label(row.text(column)).0);
            let facets = self.dimensions.iter().map(|column| code_and_label(row.text(*column)));
            let identity = Identity {
                facets: facets.map(|(code, label)| Facet::new(code, label)).collect(),
                ..Identity::default()
            };
            let measured = match code_in(self.multiple) {
                "" | "0" => self.units.iter().find_map(|column| measured(row.text(*column))).unwrap_or_default(),
                power => Measured::Other(format!("10^{power}")),
            };
            // A rate of change shares its codes with the index.
            if matches!(&measured, Measured::Other(unit) if unit.starts_with("RCH") || unit.starts_with("PCH")) {
                return Ok(());
            }
            let value = row.cell(self.value);
            let slot = collector.slot(Description { identity, measured, source: None }, value)?;
            // Provisional, estimated or forecast.
            let provisional = code_in(self.flag).to_lowercase().contains(['p', 'e', 'f']);
            let period = collector.conventions.period(row.cell(self.period))?;
            if value.text == "NaN" || value.text == ":" {
                Ok(())
            } else {
                collector.add(slot, value, Occasion { provisional, ..period.into() })
            }
        })
    }
}
