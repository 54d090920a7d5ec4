//! The workbench: an editor in the browser, with the results beside it.

#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

mod form;
mod guard;
mod problems;
mod routes;
mod server;
mod views;
mod words;

pub use server::Server;
