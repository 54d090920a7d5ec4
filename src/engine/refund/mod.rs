//! What is owed back if a price clause is void. `docs/refund.md` has the rules and their sources.

mod claim;
mod exposure;
mod outcome;
mod periods;
mod refunder;

pub use claim::{Claim, VoidClause};
pub use exposure::{Exposure, YearSums};
pub use outcome::{BillRefund, Refund, Sums};
pub use periods::Objection;
pub use refunder::{Markets, Refunder, last_day_moved};
