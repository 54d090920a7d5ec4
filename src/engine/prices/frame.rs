//! Where and when a formula is evaluated.

use crate::base::calendar::Date;
use crate::language::model::PriceId;

/// A row of a version of a price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub price: PriceId,
    pub version: usize,
    pub row: usize,
}

/// Where and when a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The price whose formula it is.
    pub site: Option<Site>,
    /// Other prices are read on this day.
    pub day: Date,
    /// Indices are read relative to this day.
    pub adjustment: Date,
    /// The adjustment that is being worked out; later than `adjustment` within `previous`.
    pub current: Date,
    /// The first day on which `adjustment` no longer gives the price.
    pub until: Date,
}

impl Frame {
    pub fn outside_prices(day: Date) -> Frame {
        Frame { site: None, day, adjustment: day, current: day, until: Date::LATEST }
    }
}
