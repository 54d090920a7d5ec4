//! Results as text, JSON and HTML, in German and English.

pub mod bill;
pub mod calendar;
pub mod checks;
pub mod compare;
pub mod data;
pub mod derivation;
pub mod drawing;
mod formula;
pub mod history;
pub mod json;
pub mod page;
pub mod portfolio;
pub mod prices;
pub mod spreadsheet;
pub mod term;
mod wording;
