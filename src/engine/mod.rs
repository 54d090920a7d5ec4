//! Prices, bills and dates.

pub mod analysis;
pub mod bill;
pub mod failure;
pub mod indices;
mod memo;
pub mod prices;
mod program;
pub mod refund;
pub mod term;
