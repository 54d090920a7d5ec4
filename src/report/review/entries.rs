//! Like findings as one numbered entry.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::audit::proofread::Quoter;
use crate::audit::review::{RULES, Topic, rule_of, source_of};
use crate::base::diagnostic::{Diagnostic, Finding, Severity};
use crate::base::text::{Localize, Text, text};
use crate::language::model::{Head, Tariff};
use crate::report::page::{Align, Block, Page, Table};

pub struct Entry<'f> {
    number: usize,
    /// All have its code and severity, and are accepted if it is.
    pub first: &'f Finding,
    findings: Vec<&'f Finding>,
    concerns: Vec<Text>,
}

/// The declaration that a finding is about.
pub fn head_of<'t>(tariff: &'t Tariff, finding: &Diagnostic) -> Option<&'t Head> {
    let heads = tariff.heads();
    let around = heads.iter().rfind(|head| finding.span().is_some_and(|span| head.extent.touches(span.start)));
    let is_subject = |head: &&&Head| finding.subject.as_ref() == Some(&head.name);
    let named = around.filter(is_subject).or_else(|| heads.iter().find(is_subject));
    named.or(around).copied()
}

pub fn name_of(tariff: &Tariff, head: &Head) -> Text {
    if let Some(reservation) = tariff.reservations.iter().find(|own| own.head.span == head.span) {
        return reservation.what.text();
    }
    let is_term = tariff.terms.iter().any(|term| term.head.span == head.span);
    if is_term && head.title.is_none() { text!("Term", "Laufzeit") } else { head.label().text() }
}

fn distinct(texts: impl Iterator<Item = Text>) -> Vec<Text> {
    let mut seen = HashSet::new();
    texts.filter(|text| !text.is_empty() && seen.insert(text.clone())).collect()
}

fn each_sentence_once(text: &Text) -> Text {
    Text::each(|lang| {
        let (words, mut seen) = (format!("{} ", text.get(lang)), HashSet::new());
        // What is short is an abbreviation.
        let is_new = |sentence: &&str| sentence.len() < 40 || seen.insert((*sentence).to_owned());
        words.split_inclusive(". ").filter(is_new).collect::<String>().trim_end().to_owned()
    })
}

impl<'f> Entry<'f> {
    /// The weightiest first, in the order of the statute's sentences; what is accepted comes last.
    pub fn all(tariff: &Tariff, findings: &'f [Finding]) -> Vec<Entry<'f>> {
        let rank = |finding: &Finding| {
            let position = RULES.iter().position(|rule| rule.code == finding.diagnostic.code);
            (finding.diagnostic.accepted.is_some(), Reverse(finding.severity()), position, finding.code())
        };
        let mut sorted: Vec<&Finding> = findings.iter().collect();
        sorted.sort_by_key(|finding| rank(finding));
        let entry = |(position, alike): (usize, &[&'f Finding])| {
            let heads = alike
                .iter()
                .filter_map(|finding| head_of(tariff, &finding.diagnostic))
                .filter(|head| !head.name.is_empty());
            let concerns = distinct(heads.map(|head| head.title_or_name().text()));
            Some(Entry { number: position + 1, first: alike.first()?, findings: alike.to_vec(), concerns })
        };
        sorted.chunk_by(|first, next| rank(first) == rank(next)).enumerate().filter_map(entry).collect()
    }

    fn title(&self) -> Text {
        rule_of(self.first.diagnostic.code).map_or_else(|| self.first.diagnostic.message.clone(), |rule| (rule.title)())
    }

    fn weight(&self) -> Text {
        let accepted = self.first.diagnostic.accepted.as_ref().map(|_| text!("accepted", "hingenommen"));
        Text::join([Some(self.first.severity().text()), accepted], ", ")
    }

    fn each(&self, aspect: impl Fn(&Finding) -> Text) -> Vec<Text> {
        distinct(self.findings.iter().map(|finding| aspect(finding)))
    }

    pub fn show(&self, page: &mut Page, tariff: &Tariff, quoter: Option<&Quoter<'_>>) {
        const MOST_QUOTATIONS: usize = 4;
        let heading = format!("{}.", self.number).text().then(self.title());
        page.push(Block::Subsection(heading.then(self.weight().bracketed()), Some(format!("[{}]", self.first.code()))));
        match self
            .each(|own| own.diagnostic.message.then(own.diagnostic.clause.text().bracketed()).sentence())
            .as_slice()
        {
            [only] => page.say(only.clone()),
            several => page.push(Block::List(several.to_vec())),
        }
        // What is missing from a price sheet has no passage.
        let quoter =
            quoter.filter(|_| rule_of(self.first.diagnostic.code).is_none_or(|rule| rule.topic != Topic::FuelShare));
        let quote = |own: &&Finding| quoter?.passage_for(&own.diagnostic, head_of(tariff, &own.diagnostic)?);
        let mut seen = HashSet::new();
        for passage in self
            .findings
            .iter()
            .filter_map(quote)
            .filter(|passage| seen.insert(passage.words.clone()))
            .take(MOST_QUOTATIONS)
        {
            page.push(Block::Quotation(passage.words, passage.place));
        }
        let lines = self.each(|own| own.line().text());
        page.push(Block::Facts(vec![
            (text!("Why it matters", "Bedeutung"), rule_of(self.first.diagnostic.code).map(|rule| (rule.why)()).text()),
            (text!("Law", "Recht"), Text::join(self.each(|own| source_of(&own.diagnostic).text()), "; ")),
            (
                text!("For the supplier", "Für den Versorger"),
                each_sentence_once(&Text::join(self.each(|own| own.diagnostic.help.text()), " ")),
            ),
            (text!("For a customer", "Für Kunden"), self.for_customers()),
            (
                text!("Accepted because", "Hingenommen, weil"),
                Text::join(self.each(|own| own.diagnostic.accepted.text()), "; "),
            ),
            (text!("Line in the file", "Zeile der Datei"), Text::join(lines, ", ")),
        ]));
    }

    /// A note asks nothing of a customer.
    fn for_customers(&self) -> Text {
        let topic = rule_of(self.first.diagnostic.code).map(|rule| rule.topic);
        topic.filter(|_| self.first.severity() > Severity::Note).map(Topic::for_customers).text()
    }
}

/// A line each.
pub fn overview(entries: &[Entry<'_>]) -> Table {
    let few = |mut all: Vec<Text>, separator| {
        let more = all.split_off(all.len().min(2));
        Text::join(all, separator).then((!more.is_empty()).then(|| text!("and others", "u. a.")))
    };
    let headings = [text!("Finding", "Befund"), text!("Weight", "Gewicht"), text!("Concerns", "Betrifft")];
    let mut table = Table::new(headings.map(|heading| (heading, Align::Left)));
    for entry in entries {
        let concerns = if entry.concerns.is_empty() {
            entry.each(|own| own.diagnostic.clause.text())
        } else {
            entry.concerns.clone()
        };
        table.row([format!("{}.", entry.number).text().then(entry.title()), entry.weight(), few(concerns, "; ")]);
    }
    table
}
