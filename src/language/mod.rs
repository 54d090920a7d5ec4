//! Text to a checked tariff, and what an editor needs to know of it.

pub mod catalogue;
pub mod compile;
pub mod editing;
pub mod model;
pub mod paste;
pub mod phrase;
pub mod syntax;
