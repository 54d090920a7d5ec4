//! Index values as they were read, and the one series that a name stands for.

pub mod genesis;
mod identity;
mod merge;
mod observed;
mod select;

pub use genesis::is_table_number;
pub use identity::{Facet, Identity, Wanted};
pub use merge::{Merged, Reference, Value, Values};
pub use observed::{DataSet, Measured, Observation, Series};
