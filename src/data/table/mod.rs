//! Cells out of files, as people save them.

mod book;
pub mod cell;
mod container;
mod decode;
pub mod heading;
mod row;
mod sheet;
pub mod statement;
mod text_table;
pub mod web_answer;

pub use cell::{Conventions, Dialect};
pub use container::{for_each_sheet, unpackable_members};
pub use decode::{TextFormat, decode_text};
pub use row::{Cell, Row, Seekable, unreadable};
pub use sheet::{HEADING_ROWS, Sheet};
pub use text_table::Chunk;
