//! Every adjustment in a span of days.

use super::page::{Align, Block, Page, Table};
use super::prices::standing;
use crate::calendar::Days;
use crate::eval::{HistoryEntry, Quote};
use crate::model::Tariff;
use crate::number::{Figure, Number};
use crate::text::{Localize, Text, text};

/// The net price's rise over the one before, for a table by its leading row.
fn rise(tariff: &Tariff, before: &Quote, after: &Quote) -> Option<Text> {
    let worth = |quote: &Quote| quote.value.worth(quote.value.version(tariff).leading_row());
    Some(Figure::percent(&(worth(after).checked_div(&worth(before))? - Number::ONE)).signed().then("%"))
}

pub fn page(tariff: &Tariff, span: Days, entries: &[HistoryEntry]) -> Page {
    let mut page = Page::about(tariff, text!("Price history, {span}", "Preisverlauf {span}", span));
    for entries in entries.chunk_by(|first, second| first.price == second.price) {
        let Some(head) = entries.first().map(|first| &tariff[first.price].head) else { continue };
        page.push(Block::Section(head.caption().text(), head.notes.clause.clone()));
        page.table(table(tariff, entries));
    }
    page
}

fn table(tariff: &Tariff, entries: &[HistoryEntry]) -> Table {
    let left = |heading| (heading, Align::Left);
    let right = |heading| (heading, Align::Right);
    let mut table = Table::new([
        left(text!("Valid", "Gültig")),
        left(text!("Row", "Stufe")),
        right(text!("Net", "Netto")),
        right(text!("Gross", "Brutto")),
        left(text!("Unit", "Einheit")),
        right(text!("VAT", "USt.")),
        right(text!("Factor", "Faktor")),
        right(text!("Change", "Änderung")),
        left(text!("Note", "Hinweis")),
    ]);
    let mut before = None;
    for entry in entries {
        match &entry.quote {
            Err(failure) => table
                .row([entry.days.text()].into_iter().chain(<[Text; 7]>::default()).chain([failure.summary(tariff)])),
            Ok(quote) => {
                let version = quote.value.version(tariff);
                let mut once = Some((
                    entry.days.text(),
                    [
                        quote.vat.rate.as_percent(),
                        quote.factor(tariff).text(),
                        before.and_then(|before| rise(tariff, before, quote)).text(),
                        standing(quote),
                    ],
                ));
                for (row, rate) in quote.value.rates.iter().enumerate() {
                    let (days, about) = once.take().unwrap_or_default();
                    table.row(
                        [
                            days,
                            version.row_label(row),
                            rate.net.text(),
                            quote.gross(&rate.net).text(),
                            version.row_unit(row).text(),
                        ]
                        .into_iter()
                        .chain(about),
                    );
                }
            }
        }
        before = entry.quote.as_ref().ok();
    }
    table
}
