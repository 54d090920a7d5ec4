//! Model and series to prices, with the derivation as data.

mod calculate;
mod change;
mod derivation;
mod evaluator;
mod failure;
mod history;
mod market;
mod needs;
mod price;
mod probe;
mod reading;
mod structure;
mod table;
mod window;

pub use calculate::{Scope, calculate, operate};
pub use change::{Change, ChangeOutcome};
pub use derivation::{Derivation, Step};
pub use evaluator::{Customer, Evaluator, Trace};
pub use failure::{Failure, Need};
pub use history::{HistoryEntry, history};
pub use market::{Market, PriceSource};
pub use needs::needs;
pub use price::{Origin, PriceValue, Quote, gross_of};
pub use probe::formulas_behind;
pub use reading::{Reading, Rebased};
pub use structure::{AtBase, Structure};
pub use window::{Entry, EntryKind};
