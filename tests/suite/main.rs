//! Tests of the program and the library, as their users see them.

#![allow(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    clippy::indexing_slicing,
    clippy::string_slice,
    clippy::panic
)]

mod architecture;
mod command_line;
mod data;
mod documentation;
mod exactness;
mod indices;
mod prices;
mod snapshots;
mod support;
mod translations;
