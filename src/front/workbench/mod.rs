//! The workbench: every job behind one page. `server` offers it from the program, and `browser` within `tariff.html`.

mod advice;
#[cfg(feature = "browser")]
mod browser;
mod call;
mod choice;
#[cfg(feature = "cli")]
mod disk;
mod editing;
mod filing;
mod form;
mod host;
mod lists;
mod manual;
mod missing;
mod panels;
mod problems;
mod routes;
#[cfg(feature = "cli")]
mod server;
mod showing;
mod views;

#[cfg(feature = "cli")]
pub use server::Server;
