//! What is the same for every customer of a tariff: its index values, and the prices that follow from them alone.

use std::hash::Hash;
use std::sync::Arc;

use super::failure::Failure;
use super::memo::Memo;
use super::reading::{Reading, ReadingKey};
use super::trace::Trace;
use super::value::{PriceKey, PriceValue};
use super::what_if::WhatIfs;
use crate::base::calendar::{Date, Grain};
use crate::base::keyword::keywords;
use crate::base::number::Figure;
use crate::base::text::{Text, text};
use crate::data::series::{DataSet, Merged};
use crate::data::supply;
use crate::language::catalogue;
use crate::language::model::{Frequency, Givens, IndexId, PriceId, SeriesRequest, Tariff, Weighting};
use crate::language::syntax::vocabulary::VatMethod;

keywords! {
    /// Where prices come from.
    PriceSource {
        /// From the clause; where its data is missing, the published figure.
        Auto = "auto",
        /// From the clause alone.
        Computed = "computed",
        /// The published figures.
        Published = "published",
        /// Like `Auto`, but any missing value is the last known one.
        Forecast = "forecast",
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InitialPrice {
    pub day: Date,
    /// One for each row, in place of that day's.
    pub figures: Option<Vec<Figure>>,
}

/// What a price may be at most, for a refund.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ceiling {
    pub price: PriceId,
    pub initial: InitialPrice,
    /// The day of a later price that has come to stand.
    pub settled_on: Option<Date>,
}

pub struct Market<'a> {
    pub tariff: &'a Tariff,
    pub data: &'a DataSet,
    pub source: PriceSource,
    pub vat_method: VatMethod,
    pub(super) what_ifs: WhatIfs,
    pub(super) carries: bool,
    /// Where published prices are asked for and there is none, the clause's holds.
    pub(super) falls_back: bool,
    pub(super) ceilings: Vec<Ceiling>,
    series: Memo<(IndexId, bool), Result<Arc<Merged>, Failure>>,
    pub(super) readings: Memo<ReadingKey, Result<Arc<Reading>, Failure>>,
    pub(super) prices: Memo<PriceKey, Result<Arc<PriceValue>, Failure>>,
}

impl<'a> Market<'a> {
    pub fn new(tariff: &'a Tariff, data: &'a DataSet, source: PriceSource) -> Market<'a> {
        let (series, readings, prices) = Default::default();
        Market {
            tariff,
            data,
            source,
            vat_method: tariff.vat_method,
            what_ifs: WhatIfs::new(&Givens::default(), Date::EARLIEST),
            carries: true,
            falls_back: false,
            ceilings: Vec::new(),
            series,
            readings,
            prices,
        }
    }

    pub fn with_what_ifs(self, givens: &Givens, from: Date) -> Market<'a> {
        Market { what_ifs: WhatIfs::new(givens, from), ..self }
    }

    /// In place of the file's.
    pub fn with_vat_method(self, method: Option<VatMethod>) -> Market<'a> {
        Market { vat_method: method.unwrap_or(self.vat_method), ..self }
    }

    pub fn is_forecast(&self) -> bool {
        self.source == PriceSource::Forecast
    }

    /// What every price of this market rests on.
    pub fn trace(&self) -> Trace {
        Trace { provisional: self.is_forecast(), forecast: self.is_forecast(), ..Trace::default() }
    }

    /// For the values that an `example` gives.
    pub fn for_example(self, givens: &Givens, from: Date) -> Market<'a> {
        let mut market = self.with_what_ifs(givens, from);
        market.what_ifs.are_from_file = true;
        market
    }

    /// The day from which what-ifs without a period hold, if there are any.
    pub fn what_ifs_start(&self) -> Option<Date> {
        self.what_ifs.start()
    }

    /// The same market for a bill that starts on another day.
    pub fn with_what_ifs_from(&self, day: Date) -> Market<'a> {
        Market {
            what_ifs: self.what_ifs.starting(day),
            vat_method: self.vat_method,
            ..Market::new(self.tariff, self.data, self.source)
        }
    }

    /// The same market with no price above these.
    pub fn under(&self, ceilings: Vec<Ceiling>) -> Market<'a> {
        Market { ceilings, vat_method: self.vat_method, ..Market::new(self.tariff, self.data, self.source) }
    }

    /// What customers have really paid: the published figure, even where the clause gives another.
    pub fn as_billed(&self) -> Market<'a> {
        let source = if self.source == PriceSource::Computed { self.source } else { PriceSource::Published };
        let falls_back = self.source != PriceSource::Published;
        Market { falls_back, vat_method: self.vat_method, ..Market::new(self.tariff, self.data, source) }
    }

    pub(super) fn without_carrying(self) -> Market<'a> {
        Market { carries: false, ..self }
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
    pub(super) fn why_unserved(&self, id: IndexId) -> Option<Text> {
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
