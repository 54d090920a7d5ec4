//! The review of one tariff as a lawyer files it: the result on the first page, then each finding, and the rest behind.

mod entries;
mod structure;

use entries::Entry;

use crate::audit::proofread::Quoter;
use crate::audit::review::{Review, Topic, source_of};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Finding};
use crate::base::hash::FileHash;
use crate::base::keyword::Keyword;
use crate::base::text::{Localize, Text, text};
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::report::drawing::tally;
use crate::report::page::{Align, Block, Page, Table};

/// What the review was made from.
pub struct Record {
    pub day: Date,
    pub files: Vec<FileHash>,
}

pub fn page(document: &Document, review: &Review<'_>, record: &Record, quoter: Option<&Quoter<'_>>) -> Page {
    let tariff = review.tariff;
    let mut page =
        Page::about(tariff, text!("Review under § 24 Abs. 4 AVBFernwärmeV", "Prüfung nach § 24 Abs. 4 AVBFernwärmeV"));
    let (assumptions, findings): (Vec<Finding>, Vec<Finding>) = document
        .locate(review.diagnostics())
        .into_iter()
        .partition(|finding| finding.diagnostic.code == Code::Assumption);
    let entries = Entry::all(tariff, &findings);
    page.push(Block::Facts(vec![
        (
            text!("Subject", "Gegenstand"),
            Text::join([tariff.head.title.text(), document.source.name.text().bracketed()], " "),
        ),
        (text!("As of", "Stand"), record.day.text()),
        (text!("Result", "Ergebnis"), result(&entries, assumptions.len())),
    ]));
    page.table(entries::overview(&entries));
    page.remark(text!(
        "This is an aid to review. It does not say whether a clause is valid or void.",
        "Dies ist eine Hilfe für die Prüfung. Sie sagt nicht, ob eine Klausel wirksam oder unwirksam ist."
    ));
    page.push(Block::Blanks(vec![
        text!("File number", "Aktenzeichen"),
        text!("Place, date", "Ort, Datum"),
        text!("Signature", "Unterschrift"),
    ]));
    if !entries.is_empty() {
        page.push(Block::PageBreak);
        page.section(text!("The findings in full", "Die Befunde im Einzelnen"));
    }
    entries.iter().for_each(|entry| entry.show(&mut page, tariff, quoter));
    if !review.prices.is_empty() {
        page.section(text!("Structure of the prices", "Aufbau der Preise"));
    }
    review.prices.iter().for_each(|price| structure::show_price(&mut page, tariff, price));
    show_the_rest(&mut page, review);
    show_assumptions(&mut page, tariff, &assumptions);
    page.remark(text!(
        "Made by tariff {version} from these files (SHA-256):",
        "Erstellt mit tariff {version} aus diesen Dateien (SHA-256):",
        version = env!("CARGO_PKG_VERSION")
    ));
    page.push(Block::Sources(
        record.files.iter().map(|hash| (hash.file.text().labelling(&hash.sha256), None)).collect(),
    ));
    page
}

fn result(entries: &[Entry<'_>], assumptions: usize) -> Text {
    let (accepted, open): (Vec<&Finding>, Vec<&Finding>) =
        entries.iter().map(|entry| entry.first).partition(|first| first.diagnostic.accepted.is_some());
    let accepted =
        (!accepted.is_empty()).then(|| text!("{count} accepted", "{count} hingenommen", count = accepted.len()));
    let assumptions = match assumptions {
        0 => None,
        1 => Some(text!("1 assumption, at the end", "1 Annahme, am Ende aufgeführt")),
        _ => Some(text!(
            "{assumptions} assumptions, in a table at the end",
            "{assumptions} Annahmen, in einer Tabelle am Ende"
        )),
    };
    Text::join([Some(tally(open.into_iter())), accepted, assumptions], "; ").capitalized()
}

/// What passed, what could not be checked, and what is left to a person.
fn show_the_rest(page: &mut Page, review: &Review<'_>) {
    page.section(text!("What else was examined", "Was sonst geprüft wurde"));
    let passed = review.verdicts.iter().filter(|(_, verdict)| verdict.is_clean()).map(|(rule, _)| (rule.demands)());
    let passed = Text::join(passed, " ");
    page.remark((!passed.is_empty()).then(|| text!("Passed", "Ohne Befund").labelling(passed)).text());
    let mut open: Vec<Text> =
        review.verdicts.iter().map(|(_, verdict)| Text::join(&verdict.open, "; ").sentence()).collect();
    open.retain(|why| !why.is_empty());
    if !open.is_empty() {
        page.subsection(text!("Could not be checked", "Nicht prüfbar"));
        page.push(Block::List(open));
    }
    page.subsection(text!("What a program cannot judge", "Was ein Programm nicht beurteilen kann"));
    page.push(Block::List(Topic::ALL.iter().map(|topic| topic.left_to_the_reviewer()).collect()));
}

fn show_assumptions(page: &mut Page, tariff: &Tariff, findings: &[Finding]) {
    let Some(first) = findings.first() else { return };
    page.push(Block::Section(text!("Assumptions", "Annahmen"), Some(format!("[{}]", first.code()))));
    let headings = [
        text!("Concerns", "Betrifft"),
        text!("Contract", "Fundstelle"),
        text!("Assumed", "Annahme"),
        text!("Accepted because", "Hingenommen, weil"),
    ];
    let mut table = Table::new(headings.map(|heading| (heading, Align::Left)));
    for Finding { diagnostic, .. } in findings {
        let head = entries::head_of(tariff, diagnostic);
        let mut assumptions = head.into_iter().flat_map(|head| &head.notes.assumptions);
        let why = assumptions
            .find(|own| Some(own.span) == diagnostic.span())
            .map_or(diagnostic.message.clone(), |own| own.why.text());
        let mark = source_of(diagnostic).map(|_| "*");
        table.row([
            head.map(|head| entries::name_of(tariff, head)).text().then(mark),
            diagnostic.clause.text(),
            why,
            diagnostic.accepted.text(),
        ]);
    }
    page.say(
        text!(
            "Here the contract is silent or unclear, and the file has chosen.",
            "Hier schweigt der Vertrag oder ist unklar, und die Datei hat gewählt."
        )
        .then(&first.diagnostic.help),
    );
    page.table(table);
    if let Some(law) = findings.iter().find_map(|finding| source_of(&finding.diagnostic)) {
        page.remark(text!("* It concerns a price clause ({law}).", "* Betrifft eine Preisänderungsklausel ({law})."));
    }
}
