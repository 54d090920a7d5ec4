//! What other index values, or the forecast, would do to prices and to customers.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::key_days::KeyDays;
use super::support::{Context, Opened, Outcome};
use crate::audit::costs::CostChanges;
use crate::audit::diff::{Effects, Side};
use crate::base::calendar::{Date, Days};
use crate::base::number::Figure;
use crate::engine::analysis::PriceList;
use crate::engine::bill::Pricing;
use crate::engine::prices::{Evaluator, HistoryEntry, Market, PriceSource, history};
use crate::language::model::{IndexId, PriceId, Variable};
use crate::report;

const MONTHS_OF_HISTORY: i32 = 36;

pub struct Request {
    pub file: PathBuf,
    pub on: Date,
}

pub fn run(context: &Context<'_>, &Request { ref file, on: day }: &Request) -> Outcome {
    let document = context.compile(file)?;
    let opened = context.open(&document, file)?;
    opened.check_in_force(day)?;
    let (tariff, market) = (opened.tariff, opened.market(day));
    let evaluator = Evaluator::for_customer(&market, &opened.givens, day);
    let list = PriceList::of(&evaluator, day, &[]);
    let comparison = (!opened.standing().is_empty()).then(|| against_real_prices(&opened, &market, day));

    let span = Days { first: day.plus_months(-MONTHS_OF_HISTORY).max(tariff.valid.first), last: day };
    let adjusts = |id: &PriceId| tariff[*id].versions.iter().any(|version| version.schedule.is_some());
    let known = |id| history(&market, &opened.givens, id, span).into_iter().skip_while(|entry| entry.quote.is_err());
    let entries: Vec<HistoryEntry> = tariff.price_ids().filter(adjusts).flat_map(known).collect();
    let page = || {
        // The chart shows the last price for as long as it holds.
        let span = Days { last: list.validity().end().unwrap_or(day).min(day.plus_months(12)), ..span };
        let courses: Vec<_> = entries.iter().map(|entry| (entry, entry.readings(&evaluator, span))).collect();
        report::what_if::page(&list, comparison.as_ref(), span, &courses)
    };
    Ok(context.output.answer(opened.findings(list.diagnostics(&market)), page, || ()))
}

/// With the day of the real prices, which is an earlier one where the day itself has none.
fn against_real_prices(opened: &Opened<'_>, market: &Market<'_>, day: Date) -> (Date, Effects) {
    let mut real = Opened { source: PriceSource::Auto, ..opened.clone() };
    opened.tariff.index_ids().for_each(|id| real.givens.clear(Variable::Index(id)));
    let (real_day, real_market) = (KeyDays::of(&real, day).priced, real.real_market());
    let pricings = [real_day, day].map(Pricing::KeyDate);
    let costs = CostChanges::typical([&real_market, market], [&real.givens, &opened.givens], pricings);
    let old = Side { market: &real_market, givens: &real.givens };
    (real_day, Effects::of(&old, &Side { market, givens: &opened.givens }, pricings, costs))
}

/// Each index that a price reads, with the value that it has without a what-if.
pub fn levers(opened: &Opened<'_>, day: Date) -> BTreeMap<IndexId, Option<Figure>> {
    let (tariff, market) = (opened.tariff, opened.real_market());
    let read = tariff.index_ids().filter(|id| tariff.schedules_reading(*id).next().is_some());
    let mut levers: BTreeMap<IndexId, Option<Figure>> = read.map(|id| (id, None)).collect();
    let list = PriceList::of(&Evaluator::for_customer(&market, &opened.givens, day), day, &[]);
    let mut readings: Vec<_> = list.derivations().flat_map(|derived| &derived.readings).collect();
    readings.sort_by_key(|reading| reading.adjustment);
    levers.extend(readings.into_iter().map(|reading| (reading.index, Some(reading.value.clone()))));
    levers
}
