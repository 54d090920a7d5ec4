//! Cells out of files; then index values, or customers, out of cells.

pub mod account;
pub mod customer;
pub mod index;
pub mod prose;
pub mod series;
pub mod supply;
pub mod table;
