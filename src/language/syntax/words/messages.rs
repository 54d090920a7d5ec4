//! Puts messages into the keywords of the file that they are about.
//!
//! Messages are written with English keywords, and show them in three ways: in quotation marks, on an indented line,
//! or after a colon.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::conversion::fragment_in_german;
use super::language_of;
use super::scanner::{Place, Scan};
use super::table::{self, Phrase, folded};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::{nearest, suggestion};
use crate::base::text::{Lang, Text, quoted, text};

static SHOWN_CODE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r#"([“„])([a-z][^“”„\n]*)([”“])|(\n  |: )([a-z][^\n„“]*|AP \d[^\n]*|Oct to[^\n]*)()|()([a-z]+\([^)\n]*\)|/year|/month|\bin year\b|\bin month\b)()"#).ok()
});

pub fn in_words_of(file: &str, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if diagnostics.is_empty() {
        return diagnostics;
    }
    let lang = language_of(file);
    if lang == Lang::En && diagnostics.iter().all(|diagnostic| diagnostic.code != Code::Syntax) {
        return diagnostics;
    }
    let scan = Scan::of(file, lang);
    for diagnostic in &mut diagnostics {
        if lang == Lang::De {
            translate(diagnostic, file, &scan);
        }
        let word = diagnostic.span().and_then(|span| Some((span.slice(file), scan.place_of_word_at(span.start)?)));
        match (word, lang, diagnostic.code) {
            (Some((typed, place)), Lang::De, Code::Syntax) => suggest_phrase(diagnostic, typed, place),
            (Some((typed, place)), Lang::En, Code::Syntax) => explain_german_word(diagnostic, typed, place),
            (Some((typed, place)), Lang::De, Code::UnknownName) if diagnostic.fix.is_none() => {
                let words = place.phrases().filter(|phrase| phrase.is_function()).map(|phrase| phrase.written(lang));
                if let Some(meant) = nearest(typed, words) {
                    *diagnostic = diagnostic.clone().meant(meant);
                }
            }
            _ => {}
        }
    }
    diagnostics
}

fn translate(diagnostic: &mut Diagnostic, file: &str, scan: &Scan) {
    let typed = diagnostic.span().map_or("", |span| span.slice(file));
    let own = &mut **diagnostic;
    for text in [Some(&mut own.message), own.help.as_mut(), own.label.as_mut()].into_iter().flatten() {
        *text = Text::each(|lang| with_german_code(text.get(lang), typed, scan));
    }
    if let Some(fix) = diagnostic.fix.as_mut().filter(|fix| !scan.names.contains(&fix.replacement)) {
        fix.replacement = fragment_in_german(&fix.replacement, &scan.names);
    }
}

fn with_german_code(message: &str, typed: &str, scan: &Scan) -> String {
    let Some(pattern) = SHOWN_CODE.as_ref() else { return message.to_owned() };
    let replace = |found: &Captures<'_>| {
        let parts: Vec<&str> = found.iter().skip(1).flatten().map(|part| part.as_str()).collect();
        let [before, code, after] = parts[..] else { return String::new() };
        let is_users = code == typed || scan.names.contains(code);
        let is_command = code.starts_with("tariff ") && !code.contains('"');
        let german = match before {
            _ if is_users || is_command => code.to_owned(),
            ": " if is_list(code) => {
                code.trim_end_matches('.')
                    .split(", ")
                    .map(|word| word_in_german(word, scan))
                    .collect::<Vec<_>>()
                    .join(", ")
                    + "."
            }
            ": " if is_prose(code) => code.to_owned(),
            ": " if !code.split(", ").any(is_prose) => {
                code.split(", ").map(|line| fragment_in_german(line, &scan.names)).collect::<Vec<_>>().join(", ")
            }
            _ => fragment_in_german(code, &scan.names),
        };
        format!("{before}{german}{after}")
    };
    pattern.replace_all(message, replace).into_owned()
}

fn word_in_german(word: &str, scan: &Scan) -> String {
    if scan.names.contains(word) { word } else { table::word_in(Lang::De, word) }.to_owned()
}

fn is_list(words: &str) -> bool {
    words.ends_with('.') && words.contains(", ") && words.split(", ").all(|word| !word.contains(' '))
}

/// A sentence ends in a full stop or starts with no keyword; a sample of a line does neither.
fn is_prose(words: &str) -> bool {
    let first = words.split([' ', '(']).next().unwrap_or_default();
    let starts_sample = |phrase: &Phrase| {
        phrase.keyword() == first && phrase.places.iter().any(|place| place.starts_with('^') || *place == "call")
    };
    words.ends_with(['.', '?']) || !table::all().iter().any(starts_sample)
}

fn first_word(phrase: &Phrase) -> &'static str {
    phrase.written(Lang::De).split(' ').next().unwrap_or_default()
}

/// For a word of a German file that is in no phrase.
fn suggest_phrase(diagnostic: &mut Diagnostic, typed: &str, place: Place) {
    let begun: Vec<String> = place
        .phrases()
        .filter(|phrase| folded(first_word(phrase)) == folded(typed))
        .map(|phrase| phrase.sample(Lang::De))
        .collect();
    if !begun.is_empty() {
        diagnostic.message = text!(
            "The words after {typed} are not understood",
            "Die Wörter nach {typed} sind so nicht vorgesehen",
            typed = quoted(typed)
        );
        diagnostic.help = Some(text!(
            "Write it like this:\n  {list}",
            "So wird es geschrieben:\n  {list}",
            list = begun.join("\n  ")
        ));
        diagnostic.fix = None;
    } else if let Some(meant) = nearest(typed, place.phrases().map(first_word)) {
        *diagnostic = diagnostic.clone().meant(meant);
    } else if place.is_start_of_line()
        && !["rows", "published"].into_iter().any(|block| place == Place::start_of(block))
    {
        let mut seen = HashSet::new();
        let words = place.phrases().map(first_word).filter(|word| seen.insert(*word));
        (diagnostic.help, diagnostic.fix) = (Some(suggestion(typed, words)), None);
    }
}

fn explain_german_word(diagnostic: &mut Diagnostic, typed: &str, place: Place) {
    let Some(phrase) = place.phrases().find(|phrase| folded(first_word(phrase)) == folded(typed)) else { return };
    if diagnostic.fix.is_some() {
        return;
    }
    diagnostic.help = Some(text!(
        "This file has English keywords: write {english}. “tariff fmt --keywords de” makes them all German.",
        "Diese Datei hat englische Schlüsselwörter: Schreiben Sie {english}. „tariff fmt --keywords de“ stellt alle auf Deutsch um.",
        english = quoted(&phrase.sample(Lang::En))
    ));
}
