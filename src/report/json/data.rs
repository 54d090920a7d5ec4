//! JSON of the `data` commands.

use schemars::JsonSchema;
use serde::Serialize;

use super::Decimal;
use crate::base::calendar::Period;
use crate::base::text::Lang;
use crate::data::series::{DataSet, Merged, genesis};
use crate::engine::eval::Lacking;
use crate::report::data::{description, extent};

fn stated(words: String) -> Option<String> {
    Some(words).filter(|words| !words.is_empty())
}

#[derive(Serialize, JsonSchema)]
pub struct SeriesList {
    series: Vec<Series>,
    tables: Vec<Table>,
}

#[derive(Serialize, JsonSchema)]
struct Table {
    /// With the sheet, where a file has several.
    file: String,
    /// How it was understood, and what was left out.
    account: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
struct Series {
    name: String,
    description: Option<String>,
    table: Option<String>,
    /// A unit, or an index's base such as "2021 = 100".
    unit: Option<String>,
    from: Option<String>,
    to: Option<String>,
    count: usize,
    file: String,
}

impl SeriesList {
    pub fn of(data: &DataSet, lang: Lang) -> SeriesList {
        let series = data.series.iter().map(|series| Series {
            name: series.identity.name(),
            description: stated(description(series)),
            table: stated(series.identity.table.name().to_owned()),
            unit: stated(series.measured.describe()),
            from: extent(series).map(|(first, _)| first.iso()),
            to: extent(series).map(|(_, last)| last.iso()),
            count: series.observations.len(),
            file: series.file.to_string(),
        });
        let tables = data.accounts.iter().map(|own| Table {
            file: own.file.to_string(),
            account: own.sentences().iter().map(|sentence| sentence.get(lang).to_owned()).collect(),
        });
        SeriesList { series: series.collect(), tables: tables.collect() }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct SeriesValues {
    unit: Option<String>,
    values: Vec<Value>,
}

#[derive(Serialize, JsonSchema)]
struct Value {
    period: String,
    value: Decimal,
    provisional: bool,
    /// The base year.
    base: Option<String>,
    delivery: Option<String>,
    file: String,
    line: Option<usize>,
}

impl SeriesValues {
    pub fn of(merged: &Merged) -> SeriesValues {
        let all = merged
            .parts
            .iter()
            .flat_map(|(reference, values)| values.iter().map(move |(period, value)| (reference, period, value)));
        let values = all.map(|(reference, period, value)| Value {
            period: period.iso(),
            value: (&value.figure).into(),
            provisional: value.provisional,
            base: reference.base_year.map(|year| year.0.to_string()),
            delivery: reference.delivery.map(Period::iso),
            file: value.place.file.to_string(),
            line: value.place.line,
        });
        SeriesValues { unit: stated(merged.unit.to_string()), values: values.collect() }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Needs {
    needs: Vec<Need>,
}

#[derive(Serialize, JsonSchema)]
struct Need {
    /// Null where the values belong in the contract's own table.
    series: Option<String>,
    indices: Vec<String>,
    table: Option<String>,
    measure: Option<String>,
    selection: Option<String>,
    source: Option<String>,
    periods: Vec<NeededPeriod>,
}

#[derive(Serialize, JsonSchema)]
struct NeededPeriod {
    period: String,
    delivery: Option<String>,
}

impl Needs {
    pub fn of(lacking: &[Lacking<'_>], lang: Lang) -> Needs {
        let need = |entry: &Lacking<'_>| {
            let series = entry.series.as_ref();
            Need {
                series: series.map(|series| series.name.clone()),
                indices: entry.indices.iter().map(|index| index.head.name.clone()).collect(),
                table: series.and_then(|series| series.table.clone()),
                measure: series.and_then(|series| series.measure.clone()),
                selection: series.and_then(genesis::selection).map(|selection| selection.get(lang).to_owned()),
                source: entry.owner().and_then(|index| index.source.clone()),
                periods: entry
                    .needs
                    .iter()
                    .map(|need| NeededPeriod { period: need.period.iso(), delivery: need.delivery.map(Period::iso) })
                    .collect(),
            }
        };
        Needs { needs: lacking.iter().map(need).collect() }
    }
}
