//! What could be typed at a place.

use std::collections::BTreeSet;

use super::Symbols;
use crate::base::calendar::State;
use crate::base::keyword::Keyword;
use crate::base::source::Span;
use crate::base::unit::Unit;
use crate::language::compile::FUNCTIONS;
use crate::language::model::{CalendarUnit, Frequency, Fuel, Interval, PriceKind, RoleKind};
use crate::language::syntax::forms::{self, Form};
use crate::language::syntax::outline::{Token, TokenKind, tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SuggestionKind {
    Keyword,
    Name,
    Function,
    Unit,
}

pub struct Suggestion {
    pub word: String,
    pub kind: SuggestionKind,
    /// An example, or a name's title.
    pub detail: String,
}

/// The words that start a line, for highlighting.
pub fn keywords() -> BTreeSet<&'static str> {
    forms::FILE
        .iter()
        .flat_map(|form| forms::inside(form.keyword))
        .chain(forms::FILE)
        .chain(forms::NOTES)
        .map(|form| form.keyword)
        .collect()
}

fn plain(words: impl Iterator<Item = &'static str>, kind: SuggestionKind) -> Vec<Suggestion> {
    words.map(|word| Suggestion { word: word.to_owned(), kind, detail: String::new() }).collect()
}

fn of_form(form: &Form) -> Suggestion {
    Suggestion {
        word: form.keyword.to_owned(),
        kind: SuggestionKind::Keyword,
        detail: form.examples.first().copied().unwrap_or_default().to_owned(),
    }
}

/// The words that follow `typed` in a form's examples.
fn continuations(form: &Form, typed: &[&Token]) -> Vec<Suggestion> {
    let next = |example: &&'static str| {
        let words = tokens(example);
        let fits = typed
            .iter()
            .zip(&words)
            .all(|(own, shown)| own.rule == shown.rule && (own.rule != TokenKind::name || own.text == shown.text));
        let word = words.get(typed.len()).filter(|word| fits && word.rule == TokenKind::name)?;
        Some(Suggestion { word: word.text.clone(), kind: SuggestionKind::Keyword, detail: (*example).to_owned() })
    };
    form.examples.iter().filter_map(next).collect()
}

fn names(symbols: &Symbols, section: usize) -> Vec<Suggestion> {
    let values = symbols
        .declarations
        .iter()
        .filter(|declaration| declaration.section == section && declaration.is_value() && !declaration.name.is_empty());
    let names = values.flat_map(|declaration| {
        let base = ["index", "price"].contains(&declaration.keyword.as_str()).then(|| format!("{}₀", declaration.name));
        [Some(declaration.name.clone()), base].into_iter().flatten().map(|word| Suggestion {
            word,
            kind: SuggestionKind::Name,
            detail: declaration.title.clone().unwrap_or_default(),
        })
    });
    names
        .chain(FUNCTIONS.map(|(name, example)| Suggestion {
            word: name.to_owned(),
            kind: SuggestionKind::Function,
            detail: example.to_owned(),
        }))
        .collect()
}

/// The part of a word that has been typed, and what could stand in its place.
pub fn complete(text: &str, offset: usize) -> (Span, Vec<Suggestion>) {
    let before = Span::new(0, offset).slice(text);
    let typed = Span::new(before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len(), before.len());
    let typed =
        Span::new(typed.end - typed.slice(text).trim_start_matches(|c: char| c.is_ascii_digit()).len(), typed.end);
    let all = tokens(Span::new(0, typed.start).slice(text));
    let line: Vec<&Token> = all
        .rsplit(|token| matches!(token.rule, TokenKind::line_end | TokenKind::open_block))
        .next()
        .unwrap_or_default()
        .iter()
        .collect();
    if line.iter().any(|token| token.rule == TokenKind::comment || ["\"", "„"].contains(&token.text.as_str())) {
        return (typed, Vec::new());
    }
    let symbols = Symbols::of(text);
    let around = symbols.declarations.iter().rfind(|declaration| declaration.extent.start < typed.start);
    let since = all.iter().filter(|token| around.is_some_and(|around| token.span.start >= around.extent.start));
    let depth: i32 = since
        .map(|token| i32::from(token.rule == TokenKind::open_block) - i32::from(token.rule == TokenKind::close_block))
        .sum();
    let block = around.filter(|_| depth > 0).map(|around| around.keyword.as_str());
    let possible: Vec<&Form> =
        block.map_or(forms::FILE.iter().collect(), |block| forms::inside(block).iter().chain(forms::NOTES).collect());
    let (names, words) = (
        || names(&symbols, around.map_or(0, |around| around.section)),
        line.iter().map(|token| token.text.as_str()).collect::<Vec<_>>(),
    );
    let (keyword, units) = (SuggestionKind::Keyword, || plain(Unit::symbols(), SuggestionKind::Unit));
    let after_number = line.last().is_some_and(|last| last.rule == TokenKind::number);
    let mut suggestions = match words.as_slice() {
        [] if block == Some("published") => names(),
        [] if depth > 1 => plain(["up to", "below", "above"].into_iter(), keyword),
        [] => possible.into_iter().map(of_form).collect(),
        ["role"] => plain(RoleKind::words(), keyword),
        ["role", _] => plain(Fuel::words(), keyword),
        ["kind"] => plain(PriceKind::words(), keyword),
        ["state"] => plain(State::words(), keyword),
        ["series", _] => plain(Frequency::words(), keyword),
        ["adjusts"] => plain(Interval::words(), keyword),
        ["delivery"] => plain(CalendarUnit::words(), keyword),
        ["accept"] => plain(crate::audit::review::RULES.iter().map(|rule| rule.code.word()), keyword),
        ["input", .., ":"] => {
            plain(["count", "date", "yes/no", "one of"].into_iter(), keyword).into_iter().chain(units()).collect()
        }
        ["input" | "index" | "price" | "let", .., ":" | "/"] if !words.contains(&"=") => units(),
        [first, ..]
            if ["formula", "amount", "when", "begins", "given", "expect", "stated", "+", "-", "*", "/"]
                .contains(first)
                || words.iter().any(|word| ["=", ":"].contains(word))
                || (block == Some("price") && *first == "base" && words.len() > 1)
                || words.ends_with(&["initial", "until"]) =>
        {
            if after_number {
                units()
            } else {
                names()
            }
        }
        [first, ..] => possible
            .into_iter()
            .filter(|form| form.keyword == *first && block.is_some())
            .flat_map(|form| continuations(form, &line))
            .collect(),
    };
    suggestions.dedup_by(|later, earlier| later.word == earlier.word);
    (typed, suggestions)
}
