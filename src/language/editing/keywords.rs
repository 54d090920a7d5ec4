//! The keywords of a file for an editor: help, colours, and German completion.

use std::collections::BTreeSet;

use super::completion::{Suggestion, SuggestionKind};
use crate::base::source::Span;
use crate::base::text::{Lang, Localize, Text};
use crate::base::unit::Unit;
use crate::language::syntax::words::{Phrase, Scan, folded, fragment_in_german, language_of, phrases};

/// The words that start a line, for colouring a text before it has been read.
pub fn keywords() -> BTreeSet<&'static str> {
    let starting = phrases().iter().filter(|phrase| phrase.places.iter().any(|place| place.starts_with('^')));
    starting
        .flat_map(|phrase| [Lang::En, Lang::De].map(|lang| phrase.written(lang).split(' ').next()))
        .flatten()
        .collect()
}

/// The keyword at an offset, and what it means.
pub fn keyword_help(text: &str, offset: usize) -> Option<(Span, Text)> {
    let scan = Scan::of(text, language_of(text));
    let found = scan.phrase_at(offset)?;
    Some((found.span, found.span.slice(text).text().labelling(&found.phrase.help)))
}

/// The suggestions of the English grammar, with German phrases in place of its keywords.
pub(super) fn in_german(text: &str, typed: Span, english: Vec<Suggestion>) -> (Span, Vec<Suggestion>) {
    // A word that is in no phrase shows the place where the typing is.
    let probe = format!("{}_", Span::new(0, typed.start).slice(text));
    let scan = Scan::of(&probe, Lang::De);
    let suggestion = |phrase: &Phrase| Suggestion {
        word: phrase.sample(Lang::De),
        kind: if phrase.is_function() { SuggestionKind::Function } else { SuggestionKind::Keyword },
        detail: phrase.help.localize(Lang::De),
    };
    let line_start = probe.rfind(['\n', '{']).map_or(0, |at| at + 1);
    let starts = scan.others.iter().map(|(span, _)| span.start).chain(scan.found.iter().map(|found| found.span.start));
    let earlier_words: BTreeSet<usize> = starts.filter(|start| (line_start..typed.start).contains(start)).collect();
    for start in earlier_words {
        let (begun, head) = (Span::new(start, typed.end), format!("{}_", Span::new(0, start).slice(text)));
        let place = Scan::of(&head, Lang::De).place_of_word_at(start);
        let goes_on = |phrase: &&Phrase| folded(&phrase.sample(Lang::De)).starts_with(&folded(begun.slice(text)));
        let longer: Vec<Suggestion> =
            place.iter().flat_map(|place| place.phrases()).filter(goes_on).map(suggestion).collect();
        if !longer.is_empty() {
            return (begun, longer);
        }
    }
    let is_unit = |phrase: &&Phrase| Unit::is_symbol(phrase.written(Lang::En));
    let own = scan
        .place_of_word_at(typed.start)
        .into_iter()
        .flat_map(|place| place.phrases())
        .filter(|phrase| !is_unit(phrase));
    let kept = english.into_iter().filter_map(|own| match own.kind {
        SuggestionKind::Unit => {
            Some(Suggestion { word: own.word.replace("year", "Jahr").replace("month", "Monat"), ..own })
        }
        SuggestionKind::Keyword if fragment_in_german(&own.word, &scan.names) != own.word || !own.detail.is_empty() => {
            None
        }
        SuggestionKind::Keyword | SuggestionKind::Name => Some(own),
        SuggestionKind::Function => None,
    });
    (typed, kept.chain(own.map(suggestion)).collect())
}
