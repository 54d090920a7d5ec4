//! What tariffs cost customers, to set one beside another.

mod changes;
mod list;
mod profile;

pub use changes::{CostChanges, CostEffect};
pub use list::{Cost, CostEncoder, Costed, Costs, Run};
