//! Tests of the program and the library, as their users see them.

#![allow(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    clippy::indexing_slicing,
    clippy::string_slice,
    clippy::panic
)]

mod architecture;
mod bills;
mod ceilings;
mod command_line;
mod compatibility;
mod data;
mod diffs;
mod documentation;
mod documents;
mod edges;
mod editing;
mod exactness;
mod faults;
mod fetching;
mod generated;
mod german;
mod indices;
mod language_server;
mod long_lists;
mod made_up;
mod oversized;
mod own_tables;
mod portfolios;
mod prices;
mod proofreading;
mod refunds;
mod reviews;
mod seasons;
mod snapshots;
mod support;
mod terms;
mod translations;
mod workbench;
