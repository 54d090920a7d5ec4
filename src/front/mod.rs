//! The ways in. Each parses a request, calls a job and shows the answer.

#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
mod editing;
#[cfg(feature = "cli")]
mod files;
#[cfg(fuzzing)]
pub mod fuzzing;
pub mod library;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "cli")]
mod workbench;
