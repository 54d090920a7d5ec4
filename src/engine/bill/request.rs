//! What a bill is asked for.

use crate::base::calendar::{Date, Days};
use crate::language::model::Givens;

#[derive(Clone, Copy)]
pub struct Request<'r> {
    pub givens: &'r Givens,
    pub days: Days,
    /// The prices and VAT of this day hold throughout, for a yearly cost at a key date.
    pub prices_of: Option<Date>,
}

/// Which prices a cost is worked out with.
#[derive(Clone, Copy)]
pub enum Pricing {
    /// A year at the prices of one day.
    KeyDate(Date),
    /// The same over another calendar year, so that a value for a period counts alike in two costs.
    KeyDateIn(Date, i32),
    /// The bill for these days.
    Actual(Days),
}

impl Pricing {
    /// The old prices, to set against a year at those of `day`.
    pub fn before(eve: Date, day: Date, has_dated_values: bool) -> Pricing {
        if has_dated_values { Pricing::KeyDateIn(eve, day.year()) } else { Pricing::KeyDate(eve) }
    }

    pub fn first_day(self) -> Date {
        match self {
            Pricing::KeyDate(day) | Pricing::KeyDateIn(day, _) => day,
            Pricing::Actual(days) => days.first,
        }
    }

    pub fn request(self, givens: &Givens) -> Request<'_> {
        match self {
            Pricing::KeyDate(day) => Pricing::KeyDateIn(day, day.year()).request(givens),
            Pricing::KeyDateIn(day, year) => Request { givens, days: Days::of_year(year), prices_of: Some(day) },
            Pricing::Actual(days) => Request { givens, days, prices_of: None },
        }
    }
}
