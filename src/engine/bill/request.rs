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
