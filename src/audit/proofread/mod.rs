//! Holds a file's figures against the contract's own text.

mod figures;
mod mentions;
mod passages;
mod quoter;
mod search;

pub use passages::Passage;
pub use quoter::Quoter;

use std::collections::BTreeSet;

use figures::{Group, Groups, Order};
use mentions::{Measure, Mention};
use passages::Passages;
use search::{Matches, Search, is_filler};

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::number::{Number, read_decimal};
use crate::base::source::Span;
use crate::base::text::{Localize, Text, quoted, text};
use crate::data::prose::Part;
use crate::language::syntax::outline::{TokenKind, tokens};
use crate::language::syntax::{self, ast};

/// A figure, a row or a formula of the file, beside its passage.
pub struct Comparison {
    pub span: Span,
    /// The name of its declaration.
    pub subject: String,
    pub caption: Text,
    pub what: Text,
    pub figures: Text,
    /// Where it stands, or else the nearest match.
    pub passage: Option<Passage>,
    pub is_found: bool,
}

#[derive(Default)]
pub struct Proofreading {
    pub comparisons: Vec<Comparison>,
    pub diagnostics: Vec<Diagnostic>,
}

/// `wanted` picks the tariffs to look for; the text's amounts count as known if any has them.
pub fn proofread(source: &str, parts: &[Part], wanted: impl Fn(&ast::Section) -> bool) -> Proofreading {
    let (parsed, passages) = (syntax::parse(source), Passages::of(parts));
    let mentions = mentions::mentions(&passages.text);
    let mut result = Proofreading::default();
    for section in parsed.file.sections.iter().filter(|section| wanted(section)) {
        let heads =
            section.prices.iter().map(|price| &price.head).chain(section.indices.iter().map(|index| &index.head));
        let cues = heads.clone().filter(|head| head.title.is_some()).flat_map(figures::cues_of).collect();
        let search = Search {
            passages: &passages,
            mentions: &mentions,
            cues,
            names: heads.map(|head| head.name.clone()).collect(),
        };
        Groups::of(section).0.iter().for_each(|group| result.compare(group, &search));
    }
    result.comparisons.sort_by_key(|comparison| comparison.span.start);
    result.diagnostics.sort_by_key(|diagnostic| diagnostic.span());
    let file = parts.first().map_or("", |part| &part.file);
    let lacking = amounts_not_in(source, &parsed, &mentions).into_iter().take(limits::FINDINGS);
    result.diagnostics.extend(lacking.map(|mention| not_in_file(mention, &passages, file)));
    result
}

impl Proofreading {
    fn compare(&mut self, group: &Group<'_>, search: &Search<'_>) {
        let matches = search.find(group);
        if group.may_be_absent && 2 * matches.iter().filter(|(_, found)| found.is_some()).count() <= matches.len() {
            return;
        }
        let span_of = |position: usize| search.mentions.get(position).map(|mention| mention.span);
        for row in &group.rows {
            let own = || {
                matches.iter().enumerate().filter(|(_, (sought, _))| row.iter().any(|own| std::ptr::eq(own, *sought)))
            };
            let missing: Vec<usize> =
                own().filter(|(_, (_, found))| found.is_none()).map(|(position, _)| position).collect();
            let nearest = missing.first().and_then(|first| span_of(search.nearest(&matches, *first, group)?));
            let further =
                (group.order == Order::Formula && missing.is_empty()).then(|| further_term(&matches, search)).flatten();
            let places: Vec<Span> =
                own().filter_map(|(_, (_, found))| span_of((*found)?)).chain(nearest).chain(further).collect();
            let centre = nearest.or(places.first().copied());
            let together = places
                .into_iter()
                .filter(|place| centre.is_some_and(|centre| place.start.abs_diff(centre.start) < 250));
            let comparison = Comparison {
                span: row.first().map_or(group.head.span, |first| first.span),
                subject: group.head.name.clone(),
                caption: if group.head.caption().is_empty() {
                    text!("Term", "Laufzeit")
                } else {
                    group.head.caption().text()
                },
                what: group.what.clone(),
                figures: Text::join(row.iter().map(|sought| &sought.shown), "; "),
                passage: together.reduce(Span::to).map(|span| search.passages.passage(span)),
                is_found: missing.is_empty() && further.is_none(),
            };
            let mut lines = BTreeSet::new();
            for (sought, _) in missing
                .iter()
                .filter_map(|position| matches.get(*position))
                .filter(|(sought, _)| lines.insert(sought.span))
                .take(3)
            {
                let message = text!(
                    "{figure} is not at its place in the contract's text ({what})",
                    "{figure} steht im Vertragstext nicht an der zugehörigen Stelle ({what})",
                    figure = sought.shown,
                    what = comparison.caption.labelling(&group.what)
                );
                self.diagnostics.push(not_in_text(message, sought.span, &comparison, group));
            }
            if let Some(further) = further {
                let message = text!(
                    "The text's formula has a further number, {figure}",
                    "Die Formel des Vertragstexts enthält eine weitere Zahl: {figure}",
                    figure = further.slice(&search.passages.text)
                );
                self.diagnostics.push(not_in_text(message, comparison.span, &comparison, group));
            }
            self.comparisons.push(comparison);
        }
    }
}

/// A term that the text adds just before or after what the file has.
fn further_term(matches: &Matches<'_>, search: &Search<'_>) -> Option<Span> {
    let (first, last) = (matches.first()?.1?, matches.last()?.1?);
    let before =
        search.mentions.get(..first)?.iter().rfind(|mention| !is_filler(mention)).zip(search.mentions.get(first));
    let after =
        search.mentions.get(last).zip(search.mentions.get(last + 1..)?.iter().find(|mention| !is_filler(mention)));
    let are_joined = |(left, right): &(&Mention, &Mention)| {
        let between = Span::new(left.span.end, right.span.start).slice(&search.passages.text);
        between.len() < 40 && !between.contains(['\n', '=']) && between.contains(['+', '-', '−', '–'])
    };
    before.filter(are_joined).map(|(left, _)| left.span).or(after.filter(are_joined).map(|(_, right)| right.span))
}

fn not_in_text(message: Text, span: Span, comparison: &Comparison, group: &Group<'_>) -> Diagnostic {
    let advice = text!(
        "Correct the figure. If the contract leaves it open, add: assumed \"why\"",
        "Berichtigen Sie die Zahl. Wenn der Vertrag sie offenlässt, ergänzen Sie: assumed \"Grund\""
    );
    let nearest = comparison.passage.as_ref().map(|Passage { words, place }| {
        text!("Nearest match", "Am nächsten kommt").then(place.bracketed()).labelling(text!("“{words}”", "„{words}“"))
    });
    let mut warning =
        Diagnostic::warning(Code::NotInText, message).at(span).help(Text::join([nearest, Some(advice)], "\n"));
    warning.subject = Some(group.head.name.clone()).filter(|name| !name.is_empty());
    warning.clause = group.head.notes.clause.clone();
    warning
}

/// Money that is no figure of the file, nor one of them with VAT. Examples are made up, and do not count.
fn amounts_not_in<'m>(source: &str, parsed: &syntax::Parsed, mentions: &'m [Mention]) -> Vec<&'m Mention> {
    let examples = || parsed.file.sections.iter().flat_map(|section| &section.examples);
    let all = tokens(source);
    let not_percentages =
        all.iter().zip(all.iter().skip(1)).filter(|(_, next)| next.text != "%").map(|(token, _)| token);
    let numbers = not_percentages.chain(all.last()).filter(|token| {
        token.rule == TokenKind::number && !examples().any(|example| example.head.extent.touches(token.span.start))
    });

    let with_vat = |net: Number| {
        [100, 107, 116, 119]
            .map(|percent| &net * &Number::ratio(percent, 100))
            .into_iter()
            .flat_map(|gross| [gross.round(2), gross.round(3), gross])
    };
    let mut known: BTreeSet<Number> = numbers
        .filter_map(|token| read_decimal(&token.text, parsed.mark).ok())
        .map(Number::from)
        .flat_map(with_vat)
        .collect();
    let is_new = |mention: &&Mention| {
        mention.measure == Measure::Money
            && !mention.readings.iter().any(|value| known.contains(value))
            && mention.readings.iter().all(|value| known.insert(value.clone()))
    };
    mentions.iter().filter(is_new).collect()
}

fn not_in_file(mention: &Mention, passages: &Passages<'_>, file: &str) -> Diagnostic {
    let Passage { words, place } = passages.passage(mention.span);
    let amount = quoted(mention.span.slice(&passages.text));
    let message = text!("The amount {amount} is not in the file", "Der Betrag {amount} fehlt in der Datei", amount)
        .then(place.bracketed())
        .labelling(text!("“{words}”", "„{words}“"));
    let help = text!("If customers pay it, add it as a price.", "Wenn Kunden ihn zahlen, ergänzen Sie ihn als Preis.");
    Diagnostic::note(Code::NotInFile, message).in_table(TablePlace::whole(file)).help(help)
}
