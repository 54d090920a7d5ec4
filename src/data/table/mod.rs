//! Cells out of files, as people save them.

pub mod cell;
mod decode;
pub mod heading;
mod row;
mod sheet;
mod text_table;
mod workbook;

pub use cell::{Conventions, Dialect};
pub use decode::{TextFormat, decode_text};
pub use row::{Cell, Row, Seekable};
pub use sheet::{HEADING_ROWS, Sheet, for_each_sheet};
pub use text_table::{Chunk, Chunks};
