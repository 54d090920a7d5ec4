//! Text to a tree with spans and comments. Parsing always yields a tree, whatever is wrong in the file.

pub mod ast;
mod cleaned;
mod expression;
pub mod forms;
mod grammar;
pub mod layout;
mod mistake;
pub mod outline;
mod read_evidence;
mod read_file;
mod read_index;
mod read_price;
mod read_table;
mod read_term;
mod reader;
mod values;
pub mod vocabulary;
pub mod words;

pub use mistake::unknown_unit;

use crate::base::diagnostic::Diagnostic;
use crate::base::number::DecimalMark;

pub struct Parsed {
    pub file: ast::File,
    /// Every line and comment, for tools that keep the text.
    pub outline: outline::Outline,
    pub mark: DecimalMark,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn parse(text: &str) -> Parsed {
    let (outline, diagnostics) = outline::Outline::of(text);
    let mut reader = reader::Reader::new(text, diagnostics);
    let file = reader.file(&outline);
    Parsed { file, outline, mark: reader.mark, diagnostics: reader.diagnostics }
}

/// Names are the same whether their digits are written low or not.
pub fn name_key(name: &str) -> String {
    let level = |c: char| match c {
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10).unwrap_or(c),
        other => other,
    };
    name.chars().map(level).collect()
}

/// `X` for `X₀`, `X_0` and `X0`.
pub fn base_owner(name: &str) -> Option<&str> {
    ["_0", "_₀", "0", "₀"].into_iter().find_map(|suffix| name.strip_suffix(suffix))
}
