//! What is the same for every customer of a tariff: its index values, and the prices that follow from them alone.

use std::sync::Arc;

use super::trace::Trace;
use super::value::{PriceKey, PriceValue};
use crate::base::calendar::Date;
use crate::base::keyword::keywords;
use crate::base::number::Figure;
use crate::data::series::DataSet;
use crate::engine::failure::Failure;
use crate::engine::indices::{IndexReader, WhatIfs};
use crate::engine::memo::Memo;
use crate::language::model::{Givens, PriceId, Tariff};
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
    pub indices: IndexReader<'a>,
    pub source: PriceSource,
    pub vat_method: VatMethod,
    /// Where published prices are asked for and there is none, the clause's holds.
    pub falls_back: bool,
    pub ceilings: Vec<Ceiling>,
    pub prices: Memo<PriceKey, Result<Arc<PriceValue>, Failure>>,
}

impl<'a> Market<'a> {
    pub fn new(tariff: &'a Tariff, data: &'a DataSet, source: PriceSource) -> Market<'a> {
        Market {
            tariff,
            indices: IndexReader::new(tariff, data, source == PriceSource::Forecast),
            source,
            vat_method: tariff.vat_method,
            falls_back: false,
            ceilings: Vec::new(),
            prices: Memo::default(),
        }
    }

    pub fn with_what_ifs(mut self, givens: &Givens, from: Date) -> Market<'a> {
        self.indices.what_ifs = WhatIfs::new(givens, from);
        self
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
        market.indices.what_ifs.are_from_file = true;
        market
    }

    /// The day from which what-ifs without a period hold, if there are any.
    pub fn what_ifs_start(&self) -> Option<Date> {
        self.indices.what_ifs.start()
    }

    /// The same market for a bill that starts on another day.
    pub fn with_what_ifs_from(&self, day: Date) -> Market<'a> {
        let mut market =
            Market { vat_method: self.vat_method, ..Market::new(self.tariff, self.indices.data, self.source) };
        market.indices.what_ifs = self.indices.what_ifs.starting(day);
        market
    }

    /// The same market with no price above these.
    pub fn under(&self, ceilings: Vec<Ceiling>) -> Market<'a> {
        Market { ceilings, vat_method: self.vat_method, ..Market::new(self.tariff, self.indices.data, self.source) }
    }

    /// What customers have really paid: the published figure, even where the clause gives another.
    pub fn as_billed(&self) -> Market<'a> {
        let source = if self.source == PriceSource::Computed { self.source } else { PriceSource::Published };
        let falls_back = self.source != PriceSource::Published;
        Market { falls_back, vat_method: self.vat_method, ..Market::new(self.tariff, self.indices.data, source) }
    }

    pub fn without_carrying(mut self) -> Market<'a> {
        self.indices.carries = false;
        self
    }
}
