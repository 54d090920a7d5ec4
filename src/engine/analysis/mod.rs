//! Analysing formulas: how a price came about, what its elements weigh, and what moved it.

mod added_terms;
mod change;
mod derivation;
mod list;
mod mixed;
mod overview;
mod structure;

pub use change::{Change, ChangeOutcome};
pub use derivation::{Derivation, Step, Working};
pub use list::{PriceList, Workings, diagnostics_of};
pub use overview::{HeatPrice, Minimum};
pub use structure::{AtBase, Structure};
