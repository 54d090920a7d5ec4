//! Completion and names, also in a text that has errors.

mod completion;
mod keywords;
mod symbols;

pub use completion::{Suggestion, SuggestionKind, complete};
pub use keywords::{keyword_help, keywords};
pub use symbols::{Declaration, Symbols};
