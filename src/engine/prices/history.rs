//! Every value that a price takes in a span of days.

use super::customer::Customer;
use super::evaluator::Evaluator;
use super::market::Market;
use super::value::Quote;
use crate::base::budget;
use crate::base::calendar::Days;
use crate::engine::failure::Failure;
use crate::language::model::{Givens, PriceId, Variable};

pub struct HistoryEntry {
    pub price: PriceId,
    /// On which net price and VAT stay as they are; not cut to the span asked for.
    pub days: Days,
    pub quote: Result<Quote, Failure>,
}

/// Days on which the price is not in force are left out.
pub fn history<'m>(market: &'m Market<'m>, givens: &Givens, price: PriceId, span: Days) -> Vec<HistoryEntry> {
    let (tariff, mut entries, mut day) = (market.tariff, Vec::new(), span.first);
    let mut evaluator = Evaluator::for_customer(market, givens, day);
    loop {
        let customer = Customer::on(tariff, givens, day);
        if customer != evaluator.customer {
            evaluator = Evaluator::new(market, customer);
        }
        let quote = evaluator.quote(price, day);
        let of_price = match &quote {
            Ok(quote) => quote.value.days.within(quote.vat.days),
            Err(_) => tariff.steady_days(price, day).within(tariff.published_days(price, day)),
        };
        let rows = quote.as_ref().map_or(0, |quote| quote.value.rates.len());
        let of_inputs =
            tariff[price].rate_inputs.iter().map(|input| givens.steady_around(Variable::Input(*input), day));
        let days = of_inputs.fold(of_price, Days::within);
        if tariff.valid.contains(day) && tariff[price].version_on(day).is_some() {
            entries.push(HistoryEntry { price, days, quote });
        }
        if days.last.max(day) >= span.last || !budget::spend(budget::ROW * (1 + rows)) {
            return entries;
        }
        day = days.last.max(day).next();
    }
}
