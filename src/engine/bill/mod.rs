//! Bills: one customer line by line, or a list of them. `docs/bills.md` states the rules.
//!
//! Both run the same [`plan`]. A single bill runs it with a recorder, which keeps each line and its explanation.

mod amounts;
mod basis;
mod biller;
mod block;
mod cuts;
mod explainer;
mod follower;
mod group;
mod ledger;
mod lump_sum;
mod meter;
mod one_off;
mod per_bill;
mod plan;
pub mod portfolio;
mod recorder;
mod registers;
mod request;
mod single;
mod slots;
mod stretch;
mod terms;
mod usage;
mod watch;
mod weights;

pub use super::program::Cents;
pub use amounts::{Figures, Totals};
pub use biller::Biller;
pub use explainer::{Line, MeteredShare};
pub use request::{Pricing, Request};
pub use single::{Bill, check_has_charges};
pub use stretch::TimeShare;
#[cfg(test)]
pub use {super::program::Lane, amounts::Amounts};
