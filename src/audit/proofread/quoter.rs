//! The contract's own words for a finding. No quotation is better than a wrong one.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::passages::{Passage, Passages};
use super::{Comparison, proofread};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::text::{Lang, text};
use crate::data::prose::Part;
use crate::language::model::{Head, Tariff};

/// `§ 4`, `VIII.`, `(3)` or `8.2` at the start of a line.
static MARKER: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"^[\s#*-]*(§\s*)?\(?(\d{1,2}(?:\.\d{1,2})*|[IVX]{1,5})[.)]?\s+\S").ok());
const LONGEST: usize = 520;

pub struct Quoter<'p> {
    passages: Passages<'p>,
    comparisons: Vec<Comparison>,
    items: Vec<Item>,
}

/// A numbered paragraph of the text.
struct Item {
    /// `8.2`; for one that counts within a `§` or a Roman section, also `4.3` or `VIII.8`.
    numbers: Vec<String>,
    start: usize,
}

fn items_of(text: &str) -> Vec<Item> {
    let (mut items, mut section, mut start) = (Vec::new(), "", 0);
    for line in text.split_inclusive('\n') {
        if let Some(marker) = MARKER.as_ref().and_then(|marker| marker.captures(line)) {
            let number = marker.get(2).map_or("", |number| number.as_str());
            if marker.get(1).is_some() || number.starts_with(char::is_alphabetic) {
                section = number;
            }
            items.push(Item { numbers: vec![number.to_owned(), format!("{section}.{number}")], start });
        }
        start += line.len();
    }
    items
}

/// The first place that a reference names: `4.3` for "§ 4 Abs. 3, § 5", and `7.13` for "Anlage 2 Ziffern 7.13, 8".
fn first_number(reference: &str) -> Option<String> {
    let first = reference.split([',', ';']).next().filter(|first| !first.contains("AVB") && !first.contains("BGB"))?;
    let words: Vec<&str> =
        first.split_whitespace().take_while(|word| !["bis", "und", "Satz", "Nr."].contains(word)).collect();
    let is_number = |word: &str| word.chars().all(|c| c.is_ascii_digit() || "IVX.".contains(c));
    let numbers = std::iter::once("")
        .chain(words.iter().copied())
        .zip(&words)
        .filter(|(before, word)| *before != "Anlage" && is_number(word));
    Some(numbers.map(|(_, word)| word.trim_end_matches('.')).collect::<Vec<_>>().join("."))
        .filter(|number| !number.is_empty())
}

fn stems(words: &str) -> HashSet<String> {
    let long = words.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().count() >= 5);
    long.map(|word| word.to_lowercase().chars().take(5).collect()).collect()
}

impl<'p> Quoter<'p> {
    pub fn new(source: &str, tariff: &Tariff, parts: &'p [Part]) -> Quoter<'p> {
        let mut comparisons = proofread(source, parts, |section| {
            section.header.as_ref().is_some_and(|header| header.head.span == tariff.head.span)
        })
        .comparisons;
        comparisons.retain(|comparison| comparison.is_found);
        let passages = Passages::of(parts);
        Quoter { items: items_of(&passages.text), passages, comparisons }
    }

    /// Where its figure stands, else its formula, else the paragraph that its reference names.
    pub fn passage_for(&self, finding: &Diagnostic, head: &Head) -> Option<Passage> {
        let is_at_it = |own: &&Comparison| {
            finding.span().is_some_and(|span| span.touches(own.span.start) || own.span.touches(span.start))
        };
        let of_head = || self.comparisons.iter().filter(|own| head.extent.touches(own.span.start));
        let formula = || of_head().find(|own| own.what == text!("Formula", "Formel"));
        let compared = self.comparisons.iter().find(is_at_it).or_else(formula).and_then(|own| own.passage.clone());
        compared.or_else(|| self.by_number(finding, head))
    }

    /// A text may have several parts that each count from 1, so the words must fit too.
    fn by_number(&self, finding: &Diagnostic, head: &Head) -> Option<Passage> {
        let number = first_number(head.notes.clause.as_deref()?)?;
        let wanted =
            stems(&[finding.message.get(Lang::De), head.title_or_name(), &head.notes.remarks.join(" ")].join(" "));
        let numbered = self.items.iter().enumerate().filter(|(_, item)| item.numbers.contains(&number));
        let fit = |span: Span| (stems(span.slice(&self.passages.text)).intersection(&wanted).count(), span);
        let mut candidates: Vec<(usize, Span)> =
            numbered.filter_map(|(position, _)| self.extent(position)).map(fit).collect();
        candidates.sort_by_key(|(shared, _)| std::cmp::Reverse(*shared));
        let ((shared, span), runner_up) = (*candidates.first()?, candidates.get(1).map_or(0, |(shared, _)| *shared));
        (shared > runner_up).then(|| self.passages.quotation(span, LONGEST))
    }

    /// A mere heading goes on into the paragraph after it.
    fn extent(&self, position: usize) -> Option<Span> {
        const HEADING: usize = 100;
        let start = self.items.get(position)?.start;
        let end = self.items.iter().skip(position + 1).take(2).map(|item| item.start).find(|end| end - start > HEADING);
        Some(Span::new(
            start,
            self.passages.text.floor_char_boundary(end.unwrap_or(usize::MAX).min(start + 3 * LONGEST)),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::first_number;

    #[test]
    fn a_reference_names_its_first_place() {
        let cases = [
            ("§ 4 Abs. 3, § 5", "4.3"),
            ("Anlage 2 Ziffern 7.13, 8", "7.13"),
            ("VIII.8, IX.1", "VIII.8"),
            ("Punkt 10 Nr. 1a", "10"),
        ];
        cases.iter().for_each(|(reference, number)| assert_eq!(first_number(reference).unwrap(), *number));
        assert_eq!(first_number("§ 32 Abs. 1 AVBFernwärmeV"), None);
    }
}
