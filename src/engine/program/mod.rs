//! Formulas with all that is the same for every customer worked out: a flat list of steps over what is left.

mod arithmetic;
mod builder;
mod machine;
mod operation;

pub use arithmetic::{Arithmetic, Exact};
pub use builder::{Program, Value};
pub use machine::{Machine, Scaled};
pub use operation::Register;
