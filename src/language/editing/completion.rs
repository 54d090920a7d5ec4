//! What could be typed at a place.

use super::Symbols;
use crate::base::calendar::State;
use crate::base::keyword::Keyword;
use crate::base::source::Span;
use crate::base::statute::VatClass;
use crate::base::unit::Unit;
use crate::language::compile::FUNCTIONS;
use crate::language::model::{CalendarUnit, Frequency, Fuel, Interval, PriceKind, RoleKind};
use crate::language::syntax::forms::{self, Form};
use crate::language::syntax::outline::{Token, TokenKind, tokens};
use crate::language::syntax::vocabulary::VatMethod;

use crate::base::text::Lang;
use crate::language::catalogue;
use crate::language::syntax::words::{language_of, word_in};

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
    let values = symbols.declarations.iter().filter(|declaration| {
        declaration.section == section
            && (declaration.is_value() || declaration.keyword == "charge")
            && !declaration.name.is_empty()
    });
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

/// The letters of the word that ends at `offset`; digits before them belong to a number.
fn typed_word(text: &str, offset: usize) -> Span {
    let before = Span::new(0, offset).slice(text);
    let word = Span::new(before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len(), before.len());
    Span::new(word.end - word.slice(text).trim_start_matches(|c: char| c.is_ascii_digit()).len(), word.end)
}

/// What stands after `series`, while its name is not closed.
fn typed_series(text: &str, offset: usize) -> Option<Span> {
    let line = Span::new(0, offset).slice(text).rsplit(['\n', '{']).next()?;
    let typed = ["series ", "Reihe "].into_iter().find_map(|word| line.trim_start().strip_prefix(word))?.trim_start();
    let closes = typed.starts_with('"') && Span::new(offset, text.len()).slice(text).starts_with('"');
    (!typed.trim_start_matches('"').contains(['"', '“', '#']))
        .then(|| Span::new(offset - typed.len(), offset + usize::from(closes)))
}

/// Where a word is being typed.
struct Spot<'s> {
    /// What stands before it on its line.
    line: Vec<&'s Token>,
    /// The keyword of the declaration whose block it is in.
    block: Option<&'s str>,
    is_in_table: bool,
    symbols: &'s Symbols,
    section: usize,
}

impl<'s> Spot<'s> {
    fn after(before: &'s [Token], offset: usize, symbols: &'s Symbols) -> Spot<'s> {
        let line = before.rsplit(|token| matches!(token.rule, TokenKind::line_end | TokenKind::open_block)).next();
        let around = symbols.declarations.iter().rfind(|declaration| declaration.extent.start < offset);
        let since = before.iter().filter(|token| around.is_some_and(|around| token.span.start >= around.extent.start));
        let count = |kind| since.clone().filter(|token| token.rule == kind).count();
        let depth = count(TokenKind::open_block).saturating_sub(count(TokenKind::close_block));
        Spot {
            line: line.unwrap_or_default().iter().collect(),
            block: around.filter(|_| depth > 0).map(|around| around.keyword.as_str()),
            is_in_table: depth > 1,
            symbols,
            section: around.map_or(0, |around| around.section),
        }
    }

    fn is_in_prose(&self) -> bool {
        self.line.iter().any(|token| token.rule == TokenKind::comment || ["\"", "„"].contains(&token.text.as_str()))
    }

    fn is_in_formula(&self, words: &[&str]) -> bool {
        const STARTS: [&str; 11] =
            ["formula", "amount", "when", "begins", "given", "expect", "stated", "+", "-", "*", "/"];
        words.first().is_some_and(|first| STARTS.contains(first))
            || words.iter().any(|word| ["=", ":"].contains(word))
            || (self.block == Some("price") && matches!(words, ["base", _, ..]))
            || words.ends_with(&["initial", "until"])
    }

    fn forms(&self) -> Vec<&'static Form> {
        self.block
            .map_or(forms::FILE.iter().collect(), |block| forms::inside(block).iter().chain(forms::NOTES).collect())
    }

    fn suggestions(&self, rules: &[&'static str]) -> Vec<Suggestion> {
        let words: Vec<&str> = self.line.iter().map(|token| token.text.as_str()).collect();
        let (keyword, units) = (SuggestionKind::Keyword, || plain(Unit::symbols(), SuggestionKind::Unit));
        let is_after_number = self.line.last().is_some_and(|last| last.rule == TokenKind::number);
        match words.as_slice() {
            _ if self.is_in_prose() => Vec::new(),
            [] if self.block == Some("published") => names(self.symbols, self.section),
            [] if self.is_in_table => plain(["up to", "below", "above"].into_iter(), keyword),
            [] => self.forms().into_iter().map(of_form).collect(),
            ["vat"] if self.block != Some("tariff") => plain(VatClass::words(), keyword),
            ["vat", "method"] => plain(VatMethod::words(), keyword),
            ["replaced", "by"] | ["base", .., "for"] => names(self.symbols, self.section),
            ["role"] => plain(RoleKind::words(), keyword),
            ["role", _] => plain(Fuel::words(), keyword),
            ["kind"] => plain(PriceKind::words(), keyword),
            ["state"] => plain(State::words(), keyword),
            ["series", _] => plain(Frequency::words(), keyword),
            ["adjusts"] => plain(Interval::words(), keyword),
            ["delivery"] => plain(CalendarUnit::words(), keyword),
            ["accept"] => plain(rules.iter().copied(), keyword),
            ["input", .., ":"] => {
                plain(["count", "date", "yes/no", "one of"].into_iter(), keyword).into_iter().chain(units()).collect()
            }
            ["input" | "index" | "price" | "let", .., ":" | "/"] if !words.contains(&"=") => units(),
            _ if self.is_in_formula(&words) && is_after_number => units(),
            _ if self.is_in_formula(&words) => names(self.symbols, self.section),
            [first, ..] => {
                let own = self.forms().into_iter().filter(|form| form.keyword == *first && self.block.is_some());
                own.flat_map(|form| continuations(form, &self.line)).collect()
            }
        }
    }
}

/// The part of a word that has been typed, and what could stand in its place. `rules` can be accepted.
pub fn complete(text: &str, offset: usize, rules: &[&'static str]) -> (Span, Vec<Suggestion>) {
    let lang = language_of(text);
    if let Some(typed) = typed_series(text, offset) {
        let entry = |entry: &catalogue::Entry| Suggestion {
            word: format!("\"{}\" {}", entry.code, word_in(lang, entry.frequency.word())),
            kind: SuggestionKind::Name,
            detail: entry.title.to_owned(),
        };
        return (typed, catalogue::current().map(entry).collect());
    }
    let (typed, symbols) = (typed_word(text, offset), Symbols::of(text));
    let before = tokens(Span::new(0, typed.start).slice(text));
    let spot = Spot::after(&before, typed.start, &symbols);
    let (typed, mut suggestions) = match lang {
        Lang::De if !spot.is_in_prose() => super::keywords::in_german(text, typed, spot.suggestions(rules)),
        _ => (typed, spot.suggestions(rules)),
    };
    suggestions.dedup_by(|later, earlier| later.word == earlier.word);
    (typed, suggestions)
}
