//! Numbers, units, dates, words, findings, limits, and what the law fixes.

pub mod budget;
pub mod calendar;
pub mod diagnostic;
pub mod guard;
pub mod hash;
pub mod keyword;
pub mod limits;
pub mod number;
pub mod parallel;
pub mod rationed;
pub mod source;
pub mod statute;
pub mod text;
pub mod unit;
