//! What all jobs share: where files come from, which tariff and data are meant, and the form of an answer.

mod answer;
mod cache;
mod context;
mod contracts;
mod costing;
mod customers;
mod data;
pub mod downloads;
mod folder;
mod memory;
mod opened;
mod paths;
pub mod service;
mod trouble;

pub use answer::{Answer, Content, Format, Outcome, Output, Stream};
pub use cache::DataCache;
pub use context::Context;
pub use contracts::{contracts_in, read_contract};
pub use costing::Costing;
pub use customers::{CustomerList, Headings};
pub use data::{DataOptions, Loaded};
pub use folder::{Entry, Folder, Stamp};
pub use memory::Memory;
pub use opened::Opened;
pub use paths::{beside, display, is_contract, is_hidden, plain};
pub use trouble::{outside, too_large_for_data, unreadable, unwritable};
