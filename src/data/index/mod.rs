//! Index values out of cells, in each layout that they come in.

mod aside;
mod captions;
mod collect;
mod cross;
mod energy_report;
mod flat;
mod label;
mod long;
mod periods;
mod read;
mod sdmx;
mod sections;
mod wide;
mod wide_heading;
mod year_rows;

pub use collect::too_much;
pub use read::read_data;
