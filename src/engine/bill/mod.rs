//! Bills: one customer line by line, or a portfolio. `docs/bills.md` states the rules.

mod amount;
mod amounts;
pub mod compare;
mod lines;
mod plan;
pub mod portfolio;
mod request;
mod single;
mod spread;
mod usage;

pub use amounts::{Amounts, Totals};
pub use lines::{Line, MeteredShare, TimeShare};
pub use request::Request;
pub use single::{Bill, check_has_charges};
pub use spread::accruing;
