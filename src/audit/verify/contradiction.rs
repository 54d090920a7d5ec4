//! Whether a price that is about to be sent out is the one that the file has as published.

use super::printed::is_gross_of;
use crate::base::calendar::Date;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::prices::{Quote, Rate};
use crate::language::model::{PublishedRate, Tariff, Version};

/// `None` where they agree, or nothing is published for the day.
pub fn against_publication(tariff: &Tariff, quote: &Quote, day: Date) -> Option<Text> {
    let (value, version) = (&quote.value, quote.value.version(tariff));
    let (_, block) = tariff.published_on(value.id, day)?;
    let published = block.of(value.id)?;
    // A block that spans a change of VAT may print either rate.
    let vat_rates = [block.days.first, day, block.days.last].map(|day| Some(tariff.vat_on(version.vat, day)?.rate));
    let of_row = |(row, rate): (usize, &Rate)| {
        let (listed, unit) = (published.rates.get(row)?, version.row_unit(row));
        let stated = Quantity::new(rate.stated.clone(), unit);
        let is_off = |gross: &&Quantity| {
            !vat_rates
                .iter()
                .chain([&listed.gross_at])
                .flatten()
                .any(|vat| is_gross_of(gross, &stated, &version.statement, vat))
        };
        let [here, there] = match listed.gross.as_ref().filter(is_off) {
            _ if !agrees(version, rate, listed) => {
                [Quantity::new(rate.net.clone(), unit).text(), Quantity::new(listed.net.clone(), unit).text()]
                    .map(|figure| figure.then(text!("net", "netto")))
            }
            Some(gross) => [Quantity::new(quote.gross(rate), unit).text(), gross.text()]
                .map(|figure| figure.then(text!("gross", "brutto"))),
            None => return None,
        };
        let name = version.head.title_or_name().text().then(version.row_label(row).bracketed());
        Some(text!(
            "{name} is {here} here, but published as {there}",
            "{name} steht hier mit {here}, ist aber mit {there} veröffentlicht",
            name,
            here,
            there
        ))
    };
    value.priced_rows().find_map(of_row)
}

/// An exact price has no decimals of its own, so the printed ones count.
fn agrees(version: &Version, rate: &Rate, listed: &PublishedRate) -> bool {
    let is_exact = version.rounding.is_none() && version.formula.is_some();
    rate.stated.value == listed.stated.value
        || rate.net.value == listed.net.value
        || (is_exact && rate.net.value.round(listed.net.decimals) == listed.net.value)
}
