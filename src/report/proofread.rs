//! Each figure of a file beside its passage in the contract.

use super::page::{Align, Block, Page, Table};
use crate::audit::proofread::{Comparison, Proofreading};
use crate::base::diagnostic::Code;
use crate::base::source::Source;
use crate::base::text::{Localize, Text, text};
use crate::language::model::Tariff;

pub fn page(tariff: &Tariff, source: &Source, result: &Proofreading) -> Page {
    let mut page = Page::about(tariff, text!("The file against the contract's text", "Abgleich mit dem Vertragstext"));
    let (found, missing): (Vec<&Comparison>, Vec<&Comparison>) =
        result.comparisons.iter().partition(|own| own.is_found);
    let (count, all) = (found.len(), result.comparisons.len());
    page.say(text!(
        "Found in the text: {count} of {all} figures, rows and formulas.",
        "Im Text gefunden: {count} von {all} Werten, Zeilen und Formeln."
    ));
    if !missing.is_empty() {
        page.section(text!("Not found", "Nicht gefunden"));
        page.table(table(source, &missing, text!("Nearest match", "Am nächsten kommt")));
    }
    let lacking: Vec<Text> =
        result.diagnostics.iter().filter(|own| own.code == Code::NotInFile).map(|own| own.message.clone()).collect();
    if !lacking.is_empty() {
        page.section(text!("Amounts that only the text has", "Beträge, die nur im Text stehen"));
        page.push(Block::List(lacking));
    }
    if !found.is_empty() {
        page.section(text!("Found", "Gefunden"));
        page.table(table(source, &found, text!("In the text", "Im Text")));
    }
    page.remark(text!(
        "Only figures are compared, not what the words mean. Assumptions, examples, dates, roundings and the lag of a mean are not looked for.",
        "Verglichen werden Zahlen, nicht der Sinn des Wortlauts. Annahmen, Beispiele, Datumsangaben, Rundungen und der Vorlauf eines Mittelwerts werden nicht gesucht."
    ));
    page
}

fn table(source: &Source, comparisons: &[&Comparison], heading: Text) -> Table {
    let mut table = Table::new([
        (text!("Line", "Zeile"), Align::Right),
        (text!("In the file", "In der Datei"), Align::Left),
        (heading, Align::Left),
    ]);
    for own in comparisons {
        let passage = own.passage.as_ref().map(|passage| passage.words.text().then(passage.place.bracketed()));
        let in_file = Text::join([&own.caption, &own.what], ", ").labelling(&own.figures);
        table.row([source.position(own.span.start).line.text(), in_file, passage.text()]);
    }
    table
}
