//! Every adjustment in a span of days.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::page::{Align, Block, Chart, Curve, Page, Shape, Table};
use super::prices::{figures, forecast_alert, standing};
use crate::base::calendar::Days;
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::engine::indices::Reading;
use crate::engine::prices::{HistoryEntry, Quote};
use crate::language::model::{IndexId, Tariff};

/// The net price's rise over the one before, for a table by its leading row. Another table may have no such row.
fn rise(tariff: &Tariff, before: &Quote, after: &Quote) -> Option<Text> {
    let ([earlier, later], row) = ([before, after].map(|quote| quote.value.version(tariff)), after.value.leading_row);
    let earlier_row = earlier.counterpart(later, row).filter(|_| earlier.compares_row_by_row_with(later))?;
    let worth = |quote: &Quote, row| Some(quote.value.net(tariff, row)?.base_value());
    let ratio = worth(after, row)?.checked_div(&worth(before, earlier_row)?)?;
    Some(Figure::percent(&(ratio - Number::ONE)).signed().then("%"))
}

/// An entry, and the index values that it was worked out from.
pub type Explained<'e> = (&'e HistoryEntry, Vec<Arc<Reading>>);

/// The days within the span on which a price is known.
struct Known<'k> {
    days: Days,
    quote: &'k Quote,
    readings: &'k [Arc<Reading>],
}

impl Known<'_> {
    fn reading_of(&self, index: IndexId) -> Option<&Reading> {
        self.readings.iter().find(|reading| reading.index == index).map(AsRef::as_ref)
    }
}

pub fn page(tariff: &Tariff, span: Days, entries: &[Explained<'_>]) -> Page {
    let mut page = Page::about(tariff, text!("Price history, {span}", "Preisverlauf {span}", span));
    if entries.iter().any(|(entry, _)| entry.quote.as_ref().is_ok_and(|quote| quote.value.trace.forecast)) {
        page.push(forecast_alert());
    }
    for entries in entries.chunk_by(|(first, _), (second, _)| first.price == second.price) {
        let Some(head) = entries.first().map(|(first, _)| &tariff[first.price].head) else { continue };
        page.push(Block::Section(head.label().text(), head.notes.clause.clone()));
        page.table(table(tariff, entries.iter().map(|(entry, _)| *entry)));
        let known = entries.iter().filter_map(|(entry, readings)| {
            Some(Known { days: entry.days.overlap(span)?, quote: entry.quote.as_ref().ok()?, readings })
        });
        show_course(&mut page, tariff, &known.collect::<Vec<_>>());
    }
    page
}

/// The price and its indices over time.
fn show_course(page: &mut Page, tariff: &Tariff, known: &[Known<'_>]) {
    let [_, .., last] = known else { return };
    if last.quote.value.version(tariff).follows().is_some() {
        return;
    }
    let indices: BTreeSet<IndexId> = known.iter().flat_map(|own| own.readings).map(|reading| reading.index).collect();
    page.push(Block::Chart(price_chart(tariff, known, last.quote)));
    page.table(index_table(tariff, known, &indices));
    page.push(Block::Chart(index_chart(tariff, known, &indices)));
}

fn price_chart(tariff: &Tariff, known: &[Known<'_>], last: &Quote) -> Chart {
    let (version, row) = (last.value.version(tariff), last.value.leading_row);
    let unit = version.row_unit(row);
    let net = |own: &Known<'_>| Some((own.days, own.quote.value.leading_net(tariff)?.figure_in(unit)?.value));
    let label = Text::join([version.head.label().text(), version.row_label(row)], ", ");
    let curve = Curve { label, steps: known.iter().filter_map(net).collect() };
    Chart { caption: text!("Net price in {unit}", "Nettopreis in {unit}", unit), shape: Shape::Steps(vec![curve]) }
}

fn index_table(tariff: &Tariff, known: &[Known<'_>], indices: &BTreeSet<IndexId>) -> Table {
    let heading = |id: &IndexId| (tariff[*id].head.name.text().then(tariff[*id].unit.text().bracketed()), Align::Right);
    let mut table =
        Table::new([(text!("Indices from", "Indizes ab"), Align::Left)].into_iter().chain(indices.iter().map(heading)));
    for own in known.iter().filter(|own| !own.readings.is_empty()) {
        let values = indices.iter().map(|id| own.reading_of(*id).map(|reading| &reading.value).text());
        table.row([own.days.first.text()].into_iter().chain(values));
    }
    table
}

fn index_chart(tariff: &Tariff, known: &[Known<'_>], indices: &BTreeSet<IndexId>) -> Chart {
    let curve = |id: &IndexId| {
        let first = known.iter().find_map(|own| own.reading_of(*id)).map(|reading| &reading.value);
        let in_percent = |own: &Known<'_>| {
            let Reading { value, base, .. } = own.reading_of(*id)?;
            Some((own.days, (&value.value * &Number::whole(100)).checked_div(&base.as_ref().or(first)?.value)?))
        };
        Curve { label: tariff[*id].head.label().text(), steps: known.iter().filter_map(in_percent).collect() }
    };
    let caption = text!(
        "Indices in percent of their base value, or else of their first value",
        "Indizes in Prozent des Basiswerts, sonst des ersten Werts"
    );
    Chart { caption, shape: Shape::Steps(indices.iter().map(curve).filter(|curve| !curve.steps.is_empty()).collect()) }
}

fn table<'e>(tariff: &Tariff, entries: impl Iterator<Item = &'e HistoryEntry>) -> Table {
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
                for row in 0..version.row_count() {
                    let (days, about) = once.take().unwrap_or_default();
                    table.row(
                        [days, version.row_label(row)].into_iter().chain(figures(tariff, quote, row)).chain(about),
                    );
                }
            }
        }
        before = entry.quote.as_ref().ok();
    }
    table
}
