//! Bills a list of customers as a stream: in order, on all cores, in memory that does not grow with the list.

mod batch;
mod billers;
mod list;
mod queue;
mod refusal;
mod run;
mod worker;

pub use batch::{Batch, Encoder, Listed};
pub use list::Portfolio;
pub use refusal::row_error;
