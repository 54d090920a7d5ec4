//! What holds for all rows of a list.

use crate::base::calendar::{Date, Days};
use crate::data::customer::Columns;
use crate::engine::bill::request::{Pricing, Request};
use crate::engine::prices::Market;
use crate::language::model::Givens;

pub struct Portfolio<'p> {
    pub market: &'p Market<'p>,
    pub(super) columns: &'p Columns<'p>,
    pub(super) givens: &'p Givens,
    pub(super) from_and_to: [Option<Date>; 2],
    /// Where no row has its own.
    pub(super) common_days: Option<Days>,
    /// The prices and VAT of this day hold throughout.
    pub(super) prices_of: Option<Date>,
    pub(super) has_own_what_ifs: bool,
}

impl<'p> Portfolio<'p> {
    /// `givens`, `from` and `to` hold where a row has none of its own.
    pub fn new(
        market: &'p Market<'p>,
        columns: &'p Columns<'p>,
        givens: &'p Givens,
        from_and_to: [Option<Date>; 2],
    ) -> Portfolio<'p> {
        Portfolio {
            market,
            columns,
            givens,
            from_and_to,
            common_days: columns.common_days(from_and_to),
            has_own_what_ifs: market.what_ifs_start().is_some() && columns.has_own_dates(),
            prices_of: None,
        }
    }

    /// All rows for the same days, whatever their own.
    pub fn at(market: &'p Market<'p>, columns: &'p Columns<'p>, givens: &'p Givens, pricing: Pricing) -> Portfolio<'p> {
        let Request { days, prices_of, .. } = pricing.request(givens);
        let plain = Portfolio::new(market, columns, givens, [None; 2]);
        Portfolio { common_days: Some(days), prices_of, has_own_what_ifs: false, ..plain }
    }
}
