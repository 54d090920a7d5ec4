//! What could be typed at a place of a contract.

use crate::audit::review::acceptable_codes;
use crate::base::keyword::Keyword;
use crate::base::source::Span;
use crate::language::editing::{Suggestion, complete};

/// The part of a word that has been typed, and what could stand in its place.
pub fn run(text: &str, offset: usize) -> (Span, Vec<Suggestion>) {
    complete(text, offset, &acceptable_codes().map(Keyword::word).collect::<Vec<_>>())
}
