//! Every value that a price takes in a span of days.

use super::{Evaluator, Failure, Quote};
use crate::calendar::Days;
use crate::model::PriceId;

pub struct HistoryEntry {
    pub price: PriceId,
    /// On which net price and VAT stay as they are; not cut to the span asked for.
    pub days: Days,
    pub quote: Result<Quote, Failure>,
}

/// Days on which the price is not in force are left out.
pub fn history(evaluator: &Evaluator<'_>, price: PriceId, span: Days) -> Vec<HistoryEntry> {
    let (tariff, mut entries, mut day) = (evaluator.tariff, Vec::new(), span.first);
    loop {
        let quote = evaluator.quote(price, day);
        let days = match &quote {
            Ok(quote) => quote.value.days.within(quote.vat.days),
            Err(_) => tariff.steady_days(price, day).within(tariff.published_days(price, day)),
        };
        if tariff.valid.contains(day) && tariff[price].version_on(day).is_some() {
            entries.push(HistoryEntry { price, days, quote });
        }
        if days.last.max(day) >= span.last {
            return entries;
        }
        day = days.last.max(day).next();
    }
}
