//! Rewrites keywords in the other language, and nothing else.

use std::collections::HashSet;

use super::scanner::{Place, Scan};
use super::{language_of, table};
use crate::base::source::Span;
use crate::base::text::Lang;
use crate::language::syntax::cleaned::Rewrite;
use crate::language::syntax::grammar::{Rule, tokens_as_written};

/// The names that examples in messages use.
const SAMPLE_NAMES: [(&str, &str); 12] = [
    ("capacity", "Leistung"),
    ("consumption", "Wärmemenge"),
    ("meters", "Zähler"),
    ("package", "Paket"),
    ("energy", "Arbeitsentgelt"),
    ("standing", "Grundentgelt"),
    ("payment", "Zahlung"),
    ("start", "Vertragsbeginn"),
    ("first_end", "erstes_Ende"),
    ("return_temp", "Rücklauf"),
    ("duration", "Dauer"),
    ("share", "Anteil"),
];

fn applied(text: &str, rewrites: &[Rewrite]) -> String {
    let (mut out, mut done) = (String::with_capacity(text.len()), 0);
    for rewrite in rewrites {
        out += Span::new(done, rewrite.span.start).slice(text);
        out += &rewrite.text;
        done = rewrite.span.end;
    }
    out + Span::new(done, text.len()).slice(text)
}

/// The figures stay as they are, so a line that names their style comes or goes with the language's default.
pub fn convert(text: &str, to: Lang) -> String {
    let from = language_of(text);
    let scan = Scan::of(text, from);
    let converted = applied(text, &scan.rewrites_to(to));
    if from == to {
        return converted;
    }
    let gap = if text.contains("\r\n") { "\r\n\r\n" } else { "\n\n" };
    let (needless, needed) = to.pick(("numbers 1,234.56", "numbers 1.234,56"), ("Zahlen 1.234,56", "Zahlen 1,234.56"));
    if scan.found.first().is_some_and(|first| first.phrase.keyword() == "numbers") {
        return converted.strip_prefix(&format!("{needless}{gap}")).unwrap_or(&converted).to_owned();
    }
    format!("{needed}{gap}{converted}")
}

/// A line, or a few words of one, as a German file that declares `names` would have it.
pub fn fragment_in_german(fragment: &str, names: &HashSet<String>) -> String {
    const BLOCKS: [&str; 12] = [
        "file", "price", "index", "tariff", "charge", "term", "deadline", "example", "reserves", "rows", "fuel", "let",
    ];
    let places = BLOCKS.map(Place::start_of).into_iter().chain([Place::within("published", "figures", true)]);
    let scans = places.map(|place| Scan::from(place, fragment, Lang::En, names));
    let covered = |scan: &Scan| scan.found.iter().map(|found| found.span.end - found.span.start).sum::<usize>();
    let best = scans.min_by_key(|scan| std::cmp::Reverse(covered(scan))).unwrap_or_default();
    if best.found.is_empty()
        && let Some(words) = part_of_phrase(fragment)
    {
        return words;
    }
    with_german_names(&applied(fragment, &best.rewrites_to(Lang::De)), names)
}

/// For words out of their line, such as "tiers" or "to end of …".
fn part_of_phrase(fragment: &str) -> Option<String> {
    let start = fragment.trim_end_matches([' ', '…']);
    let phrases = || table::all().iter();
    let exact = phrases().find(|phrase| phrase.written(Lang::En) == start);
    let begun = || phrases().find(|phrase| phrase.written(Lang::En).starts_with(&format!("{start} ")));
    Some(exact.or_else(begun)?.filled(Lang::De, None))
}

fn with_german_names(fragment: &str, declared: &HashSet<String>) -> String {
    let renamed = tokens_as_written(fragment)
        .into_iter()
        .filter(|token| token.rule == Rule::name && !declared.contains(&token.text))
        .filter_map(|token| {
            let (_, german) = SAMPLE_NAMES.iter().find(|(english, _)| *english == token.text)?;
            Some(Rewrite { span: token.span, text: (*german).to_owned() })
        });
    applied(fragment, &renamed.collect::<Vec<_>>())
}
