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
    /// The bill for these days.
    Actual(Days),
}

impl Pricing {
    pub fn first_day(self) -> Date {
        match self {
            Pricing::KeyDate(day) => day,
            Pricing::Actual(days) => days.first,
        }
    }

    pub fn request(self, givens: &Givens) -> Request<'_> {
        match self {
            Pricing::KeyDate(day) => Request { givens, days: Days::of_year(day.year()), prices_of: Some(day) },
            Pricing::Actual(days) => Request { givens, days, prices_of: None },
        }
    }
}
