//! Model and series to prices, with the derivation as data.

mod calculate;
mod caveats;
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
mod rebasing;
mod structure;
mod table;
mod what_if;
mod window;

pub use calculate::{Scope, calculate, operate};
pub use change::{Change, ChangeOutcome};
pub use derivation::{Derivation, Step};
pub use evaluator::{Customer, Evaluator, Trace};
pub use failure::{Failure, Need};
pub use history::{HistoryEntry, history};
pub use market::{Market, PriceSource};
pub use needs::needs;
pub use price::{Origin, PriceValue, Quote, gross_like, is_gross_of};
pub use probe::formulas_behind;
pub use reading::{Reading, Rebased};
pub use structure::{AtBase, Structure};
pub use what_if::what_ifs_play_no_part;
pub use window::{Entry, EntryKind};
