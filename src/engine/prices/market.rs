//! What is the same for every customer of a tariff: its index values, and the prices that follow from them alone.

use std::sync::Arc;

use super::frame::PriceKey;
use super::rates::Rates;
use super::trace::Trace;
use crate::base::calendar::Date;
use crate::base::keyword::keywords;
use crate::base::number::Figure;
use crate::data::series::DataSet;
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

/// What a price may be at most, for a refund: the higher of two earlier ones.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ceiling {
    pub price: PriceId,
    pub initial_day: Date,
    /// One for each row, in place of that day's.
    pub initial_figures: Option<Vec<Figure>>,
    /// The day of a later price that has come to stand.
    pub settled_day: Option<Date>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ceilings {
    pub prices: Vec<Ceiling>,
    /// A chain that is worked out from these prices keeps its links up to this day as they were.
    pub chains_from: Date,
}

pub struct Market<'a> {
    pub tariff: &'a Tariff,
    pub indices: IndexReader<'a>,
    pub source: PriceSource,
    pub vat_method: VatMethod,
    /// A published figure counts even where the clause gives another.
    pub(super) is_as_billed: bool,
    pub(super) ceilings: Option<Ceilings>,
    /// By their clauses.
    pub(super) prices: Memo<PriceKey, Arc<Rates>>,
}

impl<'a> Market<'a> {
    pub fn new(tariff: &'a Tariff, data: &'a DataSet, source: PriceSource) -> Market<'a> {
        Market {
            tariff,
            indices: IndexReader::new(tariff, data, source == PriceSource::Forecast),
            source,
            vat_method: tariff.vat_method,
            is_as_billed: false,
            ceilings: None,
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
        let mut trace = Trace::default();
        trace.provisional = self.is_forecast();
        trace.forecast = self.is_forecast();
        trace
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
        let mut market = self.anew();
        market.indices.what_ifs = self.indices.what_ifs.starting(day);
        market
    }

    /// The same market with no price above these.
    pub fn under(&self, ceilings: Ceilings) -> Market<'a> {
        Market { ceilings: Some(ceilings), ..self.anew() }
    }

    pub fn has_ceilings(&self) -> bool {
        self.ceilings.is_some()
    }

    /// What customers have really paid: the published figure, even where the clause gives another.
    pub fn as_billed(&self) -> Market<'a> {
        Market { is_as_billed: true, ..self.anew() }
    }

    pub fn without_carrying(mut self) -> Market<'a> {
        self.indices.carries = false;
        self
    }

    /// Without what-ifs and ceilings, and with nothing worked out yet.
    fn anew(&self) -> Market<'a> {
        let plain = Market::new(self.tariff, self.indices.data, self.source);
        Market { vat_method: self.vat_method, is_as_billed: self.is_as_billed, ..plain }
    }
}
