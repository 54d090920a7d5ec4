//! Tariffs side by side.

use std::convert::Infallible;
use std::io;

use super::page::{Align, Annex, Bar, Block, Cells, Chart, Page, Shape, Table, Tone, Visit};
use super::prices::forecast_alert;
use crate::audit::costs::{Cost, Costed, Costs};
use crate::base::number::{Hundredths, Number};
use crate::base::text::{Localize, Text, one_line, provisional_mark, text};
use crate::engine::bill::Pricing;

/// One tariff, for all customers.
pub struct Offer {
    pub file: String,
    pub tariff: String,
    pub is_forecast: bool,
    pub costs: Costs,
}

/// One tariff for one customer: its position among the offers, and the cost.
type Ranked<'o> = (usize, Costed<'o>);

/// Each customer in turn with their offers, cheapest first.
fn for_each_customer<'o, E>(
    offers: &'o [Offer],
    mut visit: impl FnMut(&[Ranked<'o>]) -> Result<(), E>,
) -> Result<(), E> {
    let mut ranked = Vec::new();
    Costs::side_by_side(offers.iter().map(|offer| &offer.costs), |row| {
        ranked.clear();
        ranked.extend(row.iter().enumerate().filter_map(|(position, own)| Some((position, (*own)?))));
        ranked.sort_by_key(|(_, own)| own.cost.map(|cost| cost.gross).map_err(drop));
        visit(&ranked)
    })
}

pub fn pricing_note(pricing: Pricing) -> Text {
    match pricing {
        Pricing::KeyDate(day) | Pricing::KeyDateIn(day, _) => {
            text!("A whole year at the prices of {day}", "Ein ganzes Jahr zu den Preisen vom {day}", day)
        }
        Pricing::Actual(days) => text!("The bill for {days}", "Die Abrechnung vom {days}", days),
    }
}

/// Two revisions of a tariff have the same title, so their files tell them apart.
fn with_distinct_titles(mut offers: Vec<Offer>) -> Vec<Offer> {
    let titles: Vec<String> = offers.iter().map(|offer| offer.tariff.clone()).collect();
    for offer in &mut offers {
        if titles.iter().filter(|title| **title == offer.tariff).count() > 1 {
            offer.tariff = format!("{} ({})", offer.tariff, offer.file);
        }
    }
    offers
}

/// A long list gets its sums on the page, and its rows in an annex.
pub fn page(offers: Vec<Offer>, pricing: Pricing) -> (Page, Option<Annex>) {
    let offers = with_distinct_titles(offers);
    let mut page = Page::new(text!("Tariffs compared", "Tarifvergleich"), pricing_note(pricing));
    if offers.iter().any(|offer| offer.is_forecast && offer.costs.iter().any(|own| own.cost.is_ok())) {
        page.push(forecast_alert());
    }
    let customers = offers.iter().map(|offer| offer.costs.count()).max().unwrap_or(0);
    if Annex::is_needed_for(customers) {
        show_sums(&mut page, &offers);
        return (page, Some(annex(offers, customers)));
    }
    let Ok(()) = for_each_customer(&offers, |ranked| {
        let with_offers = ranked.iter().filter_map(|(position, own)| Some((offers.get(*position)?, *own)));
        show_customer(&mut page, &with_offers.collect::<Vec<_>>());
        Ok::<_, Infallible>(())
    });
    (page, None)
}

fn show_customer(page: &mut Page, ranked: &[(&Offer, Costed<'_>)]) {
    page.section(ranked.first().map(|(offer, own)| offer.costs.name_of(own.line, own.id)).text());
    let costs: Vec<(&Offer, Cost)> = ranked.iter().filter_map(|(offer, own)| Some((*offer, own.cost.ok()?))).collect();
    let mut table = Table::new(columns());
    for (offer, cost) in &costs {
        let figures = figures(cost).map(|figure| figure.map(Hundredths::figure).text());
        table.row([offer.tariff.text()].into_iter().chain(figures).chain([provisional_mark(cost.provisional)]));
    }
    page.table(table);
    page.blocks.extend(chart(&costs).map(Block::Chart));
    let lacking = ranked.iter().filter_map(|(offer, own)| Some(offer.tariff.text().labelling(own.cost.err()?)));
    page.push(Block::List(lacking.collect()));
}

fn columns() -> Vec<(Text, Align)> {
    vec![
        (text!("Tariff", "Tarif"), Align::Left),
        (text!("Net (EUR)", "Netto (EUR)"), Align::Right),
        (text!("Gross (EUR)", "Brutto (EUR)"), Align::Right),
        (text!("Mixed, net (ct/kWh)", "Mischpreis netto (ct/kWh)"), Align::Right),
        (text!("Mixed, gross (ct/kWh)", "Mischpreis brutto (ct/kWh)"), Align::Right),
        (text!("Note", "Hinweis"), Align::Left),
    ]
}

fn figures(cost: &Cost) -> [Option<Hundredths>; 4] {
    [Some(cost.net), Some(cost.gross), cost.mixed.map(|[net, _]| net), cost.mixed.map(|[_, gross]| gross)]
}

/// `None` where there is nothing to compare.
fn chart(costs: &[(&Offer, Cost)]) -> Option<Chart> {
    let bar = |(offer, cost): &(&Offer, Cost)| {
        let gross = cost.gross.figure();
        Bar { label: offer.tariff.text(), shown: gross.text(), from: Number::ZERO, to: gross.value, tone: Tone::Main }
    };
    let caption = text!("Gross cost in EUR", "Bruttokosten in EUR");
    (costs.len() > 1).then(|| Chart { caption, shape: Shape::Bars(costs.iter().map(bar).collect()) })
}

fn show_sums(page: &mut Page, offers: &[Offer]) {
    let mut table = Table::new([
        (text!("Tariff", "Tarif"), Align::Left),
        (text!("Customers with a cost", "Berechnete Kunden"), Align::Right),
        (text!("Net (EUR)", "Netto (EUR)"), Align::Right),
        (text!("Gross (EUR)", "Brutto (EUR)"), Align::Right),
        (text!("Note", "Hinweis"), Align::Left),
    ]);
    for offer in offers {
        let sums = offer.costs.sums;
        let count = text!(
            "{known} of {all}",
            "{known} von {all}",
            known = Number::count(sums.billed),
            all = Number::count(offer.costs.count())
        );
        let [net, gross] = [sums.net, sums.net + sums.vat].map(|cents| Hundredths(cents).figure().text());
        table.row([offer.tariff.text(), count, net, gross, provisional_mark(sums.provisional > 0)]);
    }
    page.section(text!("All customers together", "Alle Kunden zusammen"));
    page.table(table);
}

fn annex(offers: Vec<Offer>, customers: usize) -> Annex {
    let titles: Vec<String> = offers.iter().map(|offer| one_line(&offer.tariff)).collect();
    let provisional = provisional_mark(true);
    let rows = move |cells: &mut Cells, visit: Visit<'_>| -> io::Result<()> {
        let mut write_row = |(position, own): &Ranked<'_>| {
            cells.clear();
            cells.push_printable(own.id);
            cells.push(titles.get(*position).map_or("", String::as_str));
            for figure in own.cost.as_ref().map_or([None; 4], figures) {
                match figure {
                    Some(figure) => cells.push_figure(figure),
                    None => cells.push(""),
                }
            }
            let note = own.cost.map_or_else(Some, |cost| cost.provisional.then_some(&provisional));
            cells.push_printable(note.map_or("", |note| note.get(cells.lang)));
            visit(cells)
        };
        for_each_customer(&offers, |ranked| ranked.iter().try_for_each(&mut write_row))
    };
    Annex {
        heading: text!("Customer by customer, cheapest first", "Je Kunde, der günstigste Tarif zuerst"),
        columns: [vec![(text!("Customer", "Kunde"), Align::Left)], columns()].concat(),
        customers,
        rows: Box::new(rows),
    }
}
