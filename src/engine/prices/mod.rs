//! Model and series to prices, with the derivation as data.

pub(super) mod arithmetic;
pub(super) mod ceiling;
pub(super) mod charged;
pub(super) mod customer;
pub(super) mod evaluator;
pub(super) mod frame;
pub(super) mod history;
pub(super) mod lowered_price;
pub(super) mod lowered_rates;
pub(super) mod lowering;
pub(super) mod market;
pub(super) mod missing;
pub(super) mod needs;
pub(super) mod price;
pub(super) mod rebasing;
pub(super) mod succession;
pub(super) mod table;
pub(super) mod trace;
pub(super) mod unused;
pub(super) mod validity;
pub(super) mod value;

pub use customer::{Customer, LineTerms};
pub use evaluator::Evaluator;
pub use history::{HistoryEntry, history};
pub use lowered_price::Watch;
pub use lowering::{Doubt, Lowering, Unknowns};
pub use market::{Ceiling, InitialPrice, Market, PriceSource};
pub use needs::{Lacking, needs};
pub use trace::Trace;
pub use unused::what_ifs_play_no_part;
pub use value::{Origin, PriceValue, Quote, Rate, gross_like, is_gross_of};
