//! Index values out of cells, in each layout that they come in.

mod collect;
mod cross;
mod energy_report;
mod flat;
mod long;
mod read;
mod wide;

pub use collect::too_much;
pub use read::read_data;
