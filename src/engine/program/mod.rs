//! Formulas with all that is the same for every customer worked out: a flat list of steps over what is left.

mod arithmetic;
mod builder;
mod bundle;
mod cents;
mod lanes;
mod machine;
mod operation;
mod value;

pub use arithmetic::{Arithmetic, Exact};
pub use builder::Program;
pub use bundle::Bundle;
pub use cents::Cents;
pub use lanes::{Lane, Lanes};
pub use machine::{Machine, Scaled};
pub use operation::Register;
pub use value::Value;
