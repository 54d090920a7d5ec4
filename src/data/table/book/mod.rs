//! Workbooks of each kind, with their cells as a spreadsheet shows them.

mod format;
mod grid;
mod ods;
mod tabs;
mod xls;
mod xlsx;

pub use grid::Grid;
pub use ods::Ods;
pub use tabs::{Book, Tab};
pub use xls::Xls;
pub use xlsx::Xlsx;
