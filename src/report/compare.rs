//! Tariffs side by side.

use super::page::{Align, Bar, Block, Chart, Page, Shape, Table, Tone};
use super::prices::forecast_alert;
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::engine::bill::compare::{Cost, Pricing};

/// One tariff for one customer.
pub struct Offer {
    pub file: String,
    pub tariff: String,
    pub customer_id: String,
    pub customer: Text,
    /// Or why there is none.
    pub cost: Result<Cost, Text>,
}

/// For each customer, in the order that they first appear: the offers, cheapest first.
pub fn by_customer(offers: &[Offer]) -> Vec<Vec<&Offer>> {
    let (mut groups, mut positions) = (Vec::<Vec<&Offer>>::new(), std::collections::HashMap::new());
    for offer in offers {
        let position = *positions.entry(&offer.customer_id).or_insert(groups.len());
        match groups.get_mut(position) {
            Some(group) => group.push(offer),
            None => groups.push(vec![offer]),
        }
    }
    groups
        .iter_mut()
        .for_each(|group| group.sort_by_key(|offer| offer.cost.as_ref().map(|cost| cost.gross.clone()).map_err(drop)));
    groups
}

pub fn pricing_note(pricing: Pricing) -> Text {
    match pricing {
        Pricing::KeyDate(day) => {
            text!("A whole year at the prices of {day}", "Ein ganzes Jahr zu den Preisen vom {day}", day)
        }
        Pricing::Actual(days) => text!("The bill for {days}", "Die Abrechnung vom {days}", days),
    }
}

pub fn page(offers: &[Offer], pricing: Pricing) -> Page {
    let mut page = Page::new(text!("Tariffs compared", "Tarifvergleich"), pricing_note(pricing));
    if offers.iter().any(|offer| offer.cost.as_ref().is_ok_and(|cost| cost.forecast)) {
        page.push(forecast_alert());
    }
    for group in by_customer(offers) {
        page.section(group.first().map(|offer| &offer.customer).text());
        page.table(table(&group));
        page.blocks.extend(chart(&group).map(Block::Chart));
        let lacking = group.iter().filter_map(|offer| Some(offer.tariff.text().labelling(offer.cost.as_ref().err()?)));
        page.push(Block::List(lacking.collect()));
    }
    page
}

fn table(offers: &[&Offer]) -> Table {
    let figures = [
        text!("Net (EUR)", "Netto (EUR)"),
        text!("Gross (EUR)", "Brutto (EUR)"),
        text!("Mixed, net (ct/kWh)", "Mischpreis netto (ct/kWh)"),
        text!("Mixed, gross (ct/kWh)", "Mischpreis brutto (ct/kWh)"),
    ];
    let mut table = Table::new(
        [(text!("Tariff", "Tarif"), Align::Left)]
            .into_iter()
            .chain(figures.map(|heading| (heading, Align::Right)))
            .chain([(text!("Note", "Hinweis"), Align::Left)]),
    );
    for (offer, cost) in offers.iter().filter_map(|offer| Some((offer, offer.cost.as_ref().ok()?))) {
        let amounts = [&cost.net, &cost.gross];
        let mixed = amounts.map(|amount| cost.mixed(amount).map(|price| Figure::new(price, 2)).text());
        let figures = amounts.map(|amount| Figure::cents(amount).text()).into_iter().chain(mixed);
        table.row([offer.tariff.text()].into_iter().chain(figures).chain([provisional_mark(cost.provisional)]));
    }
    table
}

/// `None` where there is nothing to compare.
fn chart(offers: &[&Offer]) -> Option<Chart> {
    let bar = |offer: &&Offer| {
        let gross = &offer.cost.as_ref().ok()?.gross;
        let (label, shown) = (offer.tariff.text(), Figure::cents(gross).text());
        Some(Bar { label, shown, from: Number::ZERO, to: gross.clone(), tone: Tone::Main })
    };
    let bars: Vec<Bar> = offers.iter().filter_map(bar).collect();
    (bars.len() > 1)
        .then(|| Chart { caption: text!("Gross cost in EUR", "Bruttokosten in EUR"), shape: Shape::Bars(bars) })
}
