//! Results as text, JSON and HTML, in German and English.

pub mod bill;
pub mod calendar;
mod change;
pub mod checks;
pub mod ci;
pub mod compare;
pub mod contract;
pub mod data;
pub mod derivation;
pub mod diff;
pub mod drawing;
pub mod fetch;
pub mod history;
pub mod json;
pub mod list_overview;
pub mod page;
pub mod portfolio;
pub mod prices;
pub mod proofread;
pub mod refund;
pub mod review;
pub mod rules;
pub mod sheet;
pub mod spreadsheet;
pub mod term;
pub mod what_if;
pub mod workbook;
