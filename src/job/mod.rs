//! One file for each thing that a user asks for: a request and a [`Context`] in, an [`Answer`] with findings out.

pub mod add_data;
pub mod analyse;
mod around_formula;
pub mod bill;
pub mod bill_list;
pub mod check;
pub mod compare;
pub mod complete;
pub mod data_fetch;
pub mod data_files;
pub mod data_list;
pub mod data_needs;
pub mod data_show;
pub mod deadline;
pub mod diff;
pub mod doc;
pub mod edit;
pub mod enter_values;
pub mod format;
pub mod history;
mod hover;
pub mod key_days;
pub mod letter;
pub mod list_overview;
mod mail_merge;
pub mod manage;
pub mod new;
pub mod plausibility;
pub mod price;
pub mod proofread;
pub mod refund;
mod refund_limits;
pub mod review;
pub mod rule;
pub mod save;
pub mod sheet;
mod support;
pub mod term;
pub mod test;
pub mod trash;
pub mod what_if;

#[cfg(feature = "browser")]
pub use support::plain;
pub use support::service::{Outage, Query, Reply, Service};
pub use support::{
    Answer, Content, Context, CustomerList, DataCache, DataOptions, Entry, Folder, Format, Headings, Loaded, Memory,
    Opened, Outcome, Output, Stamp, Stream, beside, display, is_contract, is_hidden, outside, read_contract,
    too_large_for_data, unreadable, unwritable,
};
