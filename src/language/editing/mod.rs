//! Completion and names, also in a text that has errors.

mod completion;
mod symbols;

pub use completion::{Suggestion, SuggestionKind, complete, keywords};
pub use symbols::{Declaration, Symbols};
