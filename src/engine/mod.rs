//! Prices, bills and dates.

pub mod bill;
pub mod eval;
pub mod term;
