//! Reading indices: from a series and an adjustment date to the one value that a formula sees.

mod caveats;
mod gathering;
mod reader;
mod reading;
mod what_if;
mod window;

pub use reader::IndexReader;
pub use reading::{Link, Reading, ReadingKey, Rebased};
pub use what_if::WhatIfs;
pub use window::{Entry, EntryKind};
