//! The index values that a tariff's prices call for and the data lacks.

use super::failure::Failure;
use super::history::history;
use super::market::{Market, PriceSource};
use crate::base::calendar::Days;
use crate::data::series::DataSet;
use crate::language::model::{Givens, Tariff};

/// Neither a published figure nor a value carried forward counts as data here.
pub fn needs(tariff: &Tariff, data: &DataSet, givens: &Givens, days: Days) -> Failure {
    let market = Market::new(tariff, data, PriceSource::Computed).with_what_ifs(givens, days.first).without_carrying();
    let entries = tariff.price_ids().flat_map(|price| history(&market, givens, price, days));
    entries.filter_map(|entry| entry.quote.err()).fold(Failure::default(), |all, failure| all.and(&failure))
}
