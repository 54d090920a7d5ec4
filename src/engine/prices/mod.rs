//! Working out prices. Each rule of a price stands here, and only here; `docs/engine.md` walks one through them.
//!
//! An [`Evaluator`] calculates with values that are known, lacking, or different for each customer. Take
//! `GP = GP₀ * L/L₀`, rounded to cents, where `GP₀` is the customer's own and `L/L₀` is 1.1:
//!
//! - One customer has agreed on 40. All is known, so the result is 44.00, and no step is left.
//! - In a list, `GP₀` is a register. The same code leaves one step, "round 110 × register", which runs for each row.
//! - The review asks what a doubled `L` would do. The same code runs under [`Assumptions`] that answer for `L`.
//!
//! A price passes three stages, each in its own file: `clause`, `source` and `ceiling`.

mod ceiling;
mod clause;
mod customer;
mod earlier;
mod evaluator;
mod formula;
mod frame;
mod history;
mod index_value;
mod market;
mod missing;
mod probe;
mod quote;
mod rates;
mod rebasing;
mod source;
mod table;
mod trace;
mod unused;
mod validity;
mod value;

pub use customer::{Customer, LineTerms};
pub(super) use evaluator::Assumptions;
pub use evaluator::Evaluator;
pub(super) use frame::{Frame, Name, Site};
pub use history::{HistoryEntry, history};
pub use market::{Ceiling, Ceilings, Market, PriceSource};
pub use trace::Trace;
pub use unused::what_ifs_play_no_part;
pub use value::{Origin, PriceValue, Quote, Rate};
