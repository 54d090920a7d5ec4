//! JSON of the `data` commands.

use schemars::JsonSchema;
use serde::Serialize;

use super::Decimal;
use crate::audit::needs::Lacking;
use crate::base::calendar::Period;
use crate::base::text::Lang;
use crate::data::series::{DataSet, Merged, genesis};
use crate::report::data::{description, extent};

use crate::report::fetch::{self, Summary};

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
                selection: series
                    .and_then(|series| genesis::selection(series, entry.frequency()))
                    .map(|selection| selection.get(lang).to_owned()),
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

#[derive(Serialize, JsonSchema)]
pub struct Fetch {
    downloads: Vec<Download>,
    /// Net prices that revised values have changed.
    changed_prices: Vec<ChangedPrice>,
    /// What Destatis was asked for, and does not have yet.
    not_published: Needs,
    /// What is missing otherwise.
    still_needed: Needs,
}

#[derive(Serialize, JsonSchema)]
struct Download {
    series: String,
    /// Null if it brought nothing new.
    file: Option<String>,
    kept_aside: Option<String>,
    new: Vec<String>,
    revised: Vec<Revised>,
}

#[derive(Serialize, JsonSchema)]
struct Revised {
    period: String,
    old: Decimal,
    new: Decimal,
}

#[derive(Serialize, JsonSchema)]
struct ChangedPrice {
    price: String,
    from: Option<super::Day>,
    old: Decimal,
    new: Option<Decimal>,
}

impl Fetch {
    pub fn of(summary: &Summary<'_>, lang: Lang) -> Fetch {
        let revised = |own: &fetch::Revision| Revised {
            period: own.period.iso(),
            old: (&own.old).into(),
            new: (&own.new).into(),
        };
        let download = |own: &fetch::Fetched| Download {
            series: own.series.clone(),
            file: own.file.clone(),
            kept_aside: own.kept_aside.clone(),
            new: own.new.iter().map(|period| period.iso()).collect(),
            revised: own.revisions.iter().map(revised).collect(),
        };
        let changed = |own: &fetch::Moved| ChangedPrice {
            price: own.name.get(lang).to_owned(),
            from: own.days.start().map(Into::into),
            old: (&own.old.figure).into(),
            new: own.new.as_ref().map(|new| (&new.figure).into()),
        };
        let (not_published, others): (Vec<_>, Vec<_>) =
            summary.lacking.iter().cloned().partition(|lacking| summary.is_unpublished(lacking));
        Fetch {
            downloads: summary.fetched.iter().map(download).collect(),
            changed_prices: summary.moved.iter().map(changed).collect(),
            not_published: Needs::of(&not_published, lang),
            still_needed: Needs::of(&others, lang),
        }
    }
}
