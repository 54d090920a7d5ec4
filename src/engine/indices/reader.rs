//! The series that a tariff's indices are read from.

use std::sync::Arc;

use super::reading::{Reading, ReadingKey};
use super::what_if::WhatIfs;
use crate::base::calendar::{Date, Grain};
use crate::base::text::{Text, text};
use crate::data::series::{DataSet, Merged};
use crate::data::supply;
use crate::engine::failure::Failure;
use crate::engine::memo::Memo;
use crate::language::catalogue;
use crate::language::model::{Frequency, Givens, IndexId, SeriesRequest, Tariff, Weighting};

pub struct IndexReader<'a> {
    pub(super) tariff: &'a Tariff,
    pub data: &'a DataSet,
    pub what_ifs: WhatIfs,
    /// Any missing value is the last known one.
    pub(super) is_forecast: bool,
    /// Values are carried forward where the file allows it.
    pub carries: bool,
    /// By index, and whether it is the series of its weights.
    series: Memo<(IndexId, bool), Result<Arc<Merged>, Failure>>,
    pub(super) readings: Memo<ReadingKey, Result<Arc<Reading>, Failure>>,
}

impl<'a> IndexReader<'a> {
    pub fn new(tariff: &'a Tariff, data: &'a DataSet, is_forecast: bool) -> IndexReader<'a> {
        IndexReader {
            tariff,
            data,
            what_ifs: WhatIfs::new(&Givens::default(), Date::EARLIEST),
            is_forecast,
            carries: true,
            series: Memo::default(),
            readings: Memo::default(),
        }
    }

    /// The data's values for an index, in the index's unit.
    pub fn series(&self, id: IndexId) -> Result<Arc<Merged>, Failure> {
        self.series.get((id, false), || {
            let index = &self.tariff[id];
            let Some(request) = &index.series else { return Ok(Arc::default()) };
            // Indices that read the same values share them.
            let twin =
                self.tariff.index_ids().find(|other| self.tariff[*other].reads_like(index)).filter(|twin| *twin != id);
            if let Some(Ok(shared)) = twin.map(|twin| self.series(twin)) {
                return Ok(shared);
            }
            Ok(Arc::new(supply::values_of(self.data, index, request)?))
        })
    }

    /// The series that an index is weighted by.
    pub(super) fn weights(&self, id: IndexId) -> Result<Arc<Merged>, Failure> {
        self.series.get((id, true), || {
            let index = &self.tariff[id];
            let Some(Weighting::Series(name)) = &index.weighting else { return Ok(Arc::default()) };
            let request = SeriesRequest { name: name.clone(), ..SeriesRequest::default() };
            let found =
                self.data.select(&request, Some(Frequency::Monthly)).map_err(|error| error.at(index.head.span))?;
            Ok(Arc::new(Merged::of(&found, None, None, Some(Frequency::Monthly))?))
        })
    }

    /// Why data that looks like the index's own does not serve it.
    pub fn why_unserved(&self, id: IndexId) -> Option<Text> {
        let (index, merged) = (&self.tariff[id], self.series(id).ok()?);
        if let Some(why) = supply::unfit_for_statute(index) {
            return Some(why);
        }
        let Some((reference, values)) = merged.parts.first_key_value() else {
            let names = Text::one_of(self.data.near_misses(&index.series.as_ref()?.name));
            let in_data =
                (!names.is_empty()).then(|| text!("The data has {names}.", "Die Daten enthalten {names}.", names));
            let meant = || catalogue::nearest(&index.series.as_ref()?.name).map(catalogue::did_you_mean);
            return in_data.or_else(meant);
        };
        let daily = index.frequency == Frequency::Daily;
        if merged.parts.keys().all(|other| other.delivery.is_some() != index.delivery.is_some()) {
            Some(match reference.delivery {
                Some(_) => text!(
                    "Its rows name a delivery, but the index has no “delivery” line.",
                    "Ihre Zeilen nennen eine Lieferung, der Index hat aber keine Zeile „delivery“."
                ),
                None => text!(
                    "Its rows must name their delivery in a column “delivery”.",
                    "Ihre Zeilen müssen den Lieferzeitraum in einer Spalte „delivery“ nennen."
                ),
            })
        } else if !values.keys().any(|period| {
            [index.frequency.grain(), Grain::Span].contains(&period.grain) || (daily && period.grain == Grain::Day)
        }) {
            let example = values.keys().next()?;
            Some(text!(
                "Its rows are for other periods, such as {example}.",
                "Ihre Zeilen gelten für andere Zeiträume, etwa {example}.",
                example
            ))
        } else {
            let years = Text::all_of(merged.base_years().into_iter().flatten().map(|year| year.to_string()));
            (merged.base_years().len() > 1).then(|| {
                text!(
                    "The data is on {years}; values that are averaged or compared must all be on one of these.",
                    "Die Daten stehen auf {years}; gemittelte oder verglichene Werte müssen alle auf derselben Basis vorliegen.",
                    years
                )
            })
        }
    }
}
