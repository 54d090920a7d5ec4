//! The ways in. Each parses a request, calls a job and shows the answer.

#[cfg(feature = "cli")]
pub mod cli;

#[cfg(feature = "cli")]
mod destatis;
#[cfg(feature = "cli")]
mod files;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
pub mod library;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "workbench")]
mod workbench;
