//! Every adjustment in a span of days.

use std::collections::BTreeMap;

use super::page::{Align, Block, Chart, Curve, Page, Shape, Table};
use super::prices::{figures, standing};
use crate::base::calendar::Days;
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::engine::eval::{Evaluator, HistoryEntry, Quote};
use crate::language::model::{IndexId, Tariff};

/// The net price's rise over the one before, for a table by its leading row.
fn rise(before: &Quote, after: &Quote) -> Option<Text> {
    let worth = |quote: &Quote| quote.value.worth(quote.value.leading_row).ok();
    Some(Figure::percent(&(worth(after)?.checked_div(&worth(before)?)? - Number::ONE)).signed().then("%"))
}

pub fn page(evaluator: &Evaluator<'_>, span: Days, entries: &[HistoryEntry]) -> Page {
    let tariff = evaluator.tariff;
    let mut page = Page::about(tariff, text!("Price history, {span}", "Preisverlauf {span}", span));
    for entries in entries.chunk_by(|first, second| first.price == second.price) {
        let Some(head) = entries.first().map(|first| &tariff[first.price].head) else { continue };
        page.push(Block::Section(head.caption().text(), head.notes.clause.clone()));
        page.table(table(tariff, entries));
        show_course(&mut page, evaluator, span, entries);
    }
    page
}

/// The price and its indices over time.
fn show_course(page: &mut Page, evaluator: &Evaluator<'_>, span: Days, entries: &[HistoryEntry]) {
    let tariff = evaluator.tariff;
    let known: Vec<(Days, &Quote)> =
        entries.iter().filter_map(|entry| Some((entry.days.overlap(span)?, entry.quote.as_ref().ok()?))).collect();
    let Some(version) = known
        .last()
        .map(|(_, quote)| quote.value.version(tariff))
        .filter(|version| known.len() > 1 && version.follows().is_none())
    else {
        return;
    };
    let row = known.last().map_or(0, |(_, quote)| quote.value.leading_row);
    let unit = version.row_unit(row);
    let net = |(days, quote): &(Days, &Quote)| Some((*days, quote.value.leading_net(tariff)?.figure_in(unit)?.value));
    let curve = Curve {
        label: Text::join([version.head.caption().text(), version.row_label(row)], ", "),
        steps: known.iter().filter_map(net).collect(),
    };
    page.push(Block::Chart(Chart {
        caption: text!("Net price in {unit}", "Nettopreis in {unit}", unit),
        shape: Shape::Steps(vec![curve]),
    }));

    let mut courses: BTreeMap<IndexId, Vec<(Days, Figure, Option<Figure>)>> = BTreeMap::new();
    for (days, quote) in &known {
        let working = evaluator.working(&quote.value, quote.value.leading_row, days.first);
        let adjustment = working.steps.last().map(|own| own.adjustment);
        for reading in working.readings.iter().filter(|reading| Some(reading.adjustment) == adjustment) {
            courses.entry(reading.index).or_default().push((*days, reading.value.clone(), reading.base.clone()));
        }
    }
    let headings =
        courses.keys().map(|id| (tariff[*id].head.name.text().then(tariff[*id].unit.text().bracketed()), Align::Right));
    let mut table = Table::new([(text!("Indices from", "Indizes ab"), Align::Left)].into_iter().chain(headings));
    for (days, _) in &known {
        let values: Vec<Text> = courses
            .values()
            .map(|course| {
                course
                    .binary_search_by_key(&days.first, |(own, ..)| own.first)
                    .ok()
                    .and_then(|found| course.get(found))
                    .map(|(_, value, _)| value)
                    .text()
            })
            .collect();
        if values.iter().any(|value| !value.is_empty()) {
            table.row([days.first.text()].into_iter().chain(values));
        }
    }
    page.table(table);
    let curves = courses.iter().map(|(id, course)| {
        let first = course.first().map(|(_, value, _)| value);
        let steps = course.iter().filter_map(|(days, value, base)| {
            Some((*days, (&value.value * &Number::whole(100)).checked_div(&base.as_ref().or(first)?.value)?))
        });
        Curve { label: tariff[*id].head.caption().text(), steps: steps.collect() }
    });
    let caption = text!(
        "Indices in percent of their base value, or else of their first value",
        "Indizes in Prozent des Basiswerts, sonst des ersten Werts"
    );
    page.push(Block::Chart(Chart {
        caption,
        shape: Shape::Steps(curves.filter(|curve| !curve.steps.is_empty()).collect()),
    }));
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
                        before.and_then(|before| rise(before, quote)).text(),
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
