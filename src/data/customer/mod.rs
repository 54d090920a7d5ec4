//! What is given for customers: typed, or in a list.

mod addresses;
pub mod assignment;
mod bills;
mod columns;
mod dates;
mod duplicates;
mod headings;
mod input_column;
mod list;
mod other_rows;
mod preview;

pub use addresses::{AddressRun, Addresses};
pub use bills::{BillList, BillRow, CustomersBills};
pub use columns::Columns;
pub use duplicates::Ids;
pub use input_column::InputColumn;
pub use list::{ListOptions, read_list};
pub use other_rows::Entry;
pub use preview::{Preview, Reading as ColumnReading};
