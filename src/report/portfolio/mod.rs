//! A portfolio's result, row by row: CSV, JSON Lines or a workbook.

mod book;
mod digits;
mod lines;
mod pieces;

pub use book::{BookRows, ResultBook, book_of_texts};
pub use lines::{Csv, Json, Lines};

use crate::base::number::Number;
use crate::base::text::{Lang, Localize, Text, text};
use crate::engine::bill::Totals;
use crate::language::model::{Givens, Tariff};

/// Titles in a language, or else names.
pub fn headings(tariff: &Tariff, titles: Option<Lang>) -> Vec<String> {
    let charges =
        tariff.charges.iter().map(|own| if titles.is_some() { own.head.title_or_name() } else { &own.head.name });
    let [id, sums @ ..] = titles.map_or(["id", "net", "vat", "gross"], |lang| {
        lang.pick(["Customer", "Net", "VAT", "Gross"], ["Kunde", "Netto", "Umsatzsteuer", "Brutto"])
    });
    [id].into_iter().chain(charges).chain(sums).map(str::to_owned).collect()
}

/// Empty if there are none.
pub fn common_values(tariff: &Tariff, givens: &Givens) -> Text {
    let values =
        Text::join(super::term::entered(tariff, givens).into_iter().map(|(input, value)| input.then(value)), "; ");
    let label = text!("Where the list has no value, this was taken", "Wo die Liste keinen Wert hat, wurde angesetzt");
    (!values.is_empty()).then(|| label.labelling(values).sentence()).text()
}

pub fn summary(totals: Totals) -> Text {
    let (count, euros) = (Number::count, |cents| super::bill::euros(&Number::from_cents(cents)));
    let sums = text!(
        "Customers billed: {billed}. Net {net}, VAT {vat}, gross {gross}.",
        "Abgerechnete Kunden: {billed}. Netto {net}, Umsatzsteuer {vat}, brutto {gross}.",
        billed = count(totals.billed),
        net = euros(totals.net),
        vat = euros(totals.vat),
        gross = euros(totals.net + totals.vat)
    );
    let provisional = (totals.provisional > 0).then(|| {
        text!("PROVISIONAL bills among them: {count}.", "Davon VORLÄUFIG: {count}.", count = count(totals.provisional))
    });
    let refused = (totals.refused > 0).then(|| {
        text!("Rows NOT billed: {count}.", "NICHT abgerechnete Zeilen: {count}.", count = count(totals.refused))
    });
    sums.then(provisional).then(refused)
}
