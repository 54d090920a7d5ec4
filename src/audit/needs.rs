//! The index values that a tariff's prices call for and the data lacks.

use std::collections::BTreeSet;

use crate::base::calendar::Days;
use crate::data::series::DataSet;
use crate::data::series::genesis::Place;
use crate::engine::failure::{Failure, Need};
use crate::engine::prices::{Market, PriceSource, history};
use crate::language::model::{Givens, Index, SeriesRequest, Tariff};
use crate::language::syntax::vocabulary::{Frequency, Weighting};

/// Neither a published figure nor a value carried forward counts as data here.
pub fn needs(tariff: &Tariff, data: &DataSet, givens: &Givens, days: Days) -> Failure {
    let market = Market::new(tariff, data, PriceSource::Computed).with_what_ifs(givens, days.first).without_carrying();
    let entries = tariff.price_ids().flat_map(|price| history(&market, givens, price, days));
    entries.filter_map(|entry| entry.quote.err()).fold(Failure::default(), |all, failure| all.and(&failure))
}

/// The missing values of one series, whichever indices read it.
#[derive(Clone)]
pub struct Lacking<'t> {
    pub indices: Vec<&'t Index>,
    /// `None` where the values belong in the contract's own table.
    pub series: Option<SeriesRequest>,
    pub is_weight: bool,
    pub needs: BTreeSet<Need>,
}

impl<'t> Lacking<'t> {
    pub fn all(tariff: &'t Tariff, failure: &Failure) -> Vec<Lacking<'t>> {
        let mut all: Vec<Lacking<'t>> = Vec::new();
        for (id, need) in failure.needs().iter().flat_map(|(id, needs)| needs.iter().map(move |need| (*id, *need))) {
            let index = &tariff[id];
            let series = match &index.weighting {
                Some(Weighting::Series(name)) if need.weight => {
                    Some(SeriesRequest { name: name.clone(), ..SeriesRequest::default() })
                }
                _ => index.series.clone().filter(|_| index.values.is_empty()),
            };
            let is_same = |other: &&mut Lacking<'_>| match (&other.series, &series) {
                (Some(other), Some(own)) => {
                    (&other.name, &other.table, &other.measure) == (&own.name, &own.table, &own.measure)
                }
                (None, None) => other.indices.iter().any(|other| other.head.name == index.head.name),
                _ => false,
            };
            match all.iter_mut().find(is_same) {
                Some(known) => {
                    known.needs.insert(need);
                    known.indices.extend(
                        Some(index).filter(|_| known.indices.iter().all(|other| other.head.name != index.head.name)),
                    );
                }
                None => {
                    all.push(Lacking { indices: vec![index], series, is_weight: need.weight, needs: [need].into() })
                }
            }
        }
        all
    }

    pub fn frequency(&self) -> Frequency {
        self.owner().map_or(Frequency::Monthly, |index| index.frequency)
    }

    pub fn at_destatis(&self) -> Option<Place> {
        Place::of(self.series.as_ref()?, self.frequency())
    }

    /// The index whose unit, base and source are the series' own.
    pub fn owner(&self) -> Option<&'t Index> {
        self.indices.first().copied().filter(|_| !self.is_weight)
    }
}
