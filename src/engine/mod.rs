//! Prices, bills and dates.

pub mod bill;
pub mod eval;
mod program;
pub mod refund;
pub mod term;
