//! German and English keywords over one grammar.
//!
//! The grammar is English. A German file's phrases are found by their place, and the parser reads them as their
//! English twins while every span stays in the user's text.

mod conversion;
mod messages;
mod scanner;
mod table;

pub use conversion::{convert, fragment_in_german};
pub use messages::in_words_of;
pub use scanner::{Place, Scan};
pub use table::{Phrase, all as phrases, folded, word_in};

use super::cleaned::{Rewrite, is_invisible};
use crate::base::text::Lang;

/// The language of a file's keywords, which is that of its first header.
pub fn language_of(text: &str) -> Lang {
    let lines =
        || text.split(['\n', '\r']).map(|line| line.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c)));
    // A file that lacks its header so far is best helped in the words that it has.
    let by_declaration =
        || lines().any(|line| ["Preis ", "Angabe ", "Tarif", "Zahlen "].iter().any(|word| line.starts_with(word)));
    lines().find_map(language_of_header).unwrap_or_else(|| if by_declaration() { Lang::De } else { Lang::En })
}

fn language_of_header(line: &str) -> Option<Lang> {
    let (before_title, _) = line.split_once(['"', '„', '“', '”'])?;
    let visible: String = before_title.chars().filter(|c| !is_invisible(*c)).collect();
    match visible.split_whitespace().collect::<Vec<_>>().as_slice() {
        ["tariff"] | ["tariff", _] => Some(Lang::En),
        [word] | [word, _] if word.eq_ignore_ascii_case("tarif") => Some(Lang::De),
        _ => None,
    }
}

/// What the grammar reads in place of a file's German phrases; nothing for an English file.
pub(super) fn rewrites(text: &str) -> Vec<Rewrite> {
    match language_of(text) {
        Lang::En => Vec::new(),
        Lang::De => Scan::of(text, Lang::De).rewrites_to(Lang::En),
    }
}
