//! Every adjustment in a span of days.

use std::path::PathBuf;

use super::price;
use crate::base::calendar::Days;
use crate::engine::analysis::diagnostics_of;
use crate::engine::prices::{Evaluator, HistoryEntry, history};
use crate::job::support::{Context, Outcome};
use crate::report::{self, json};

pub struct Request {
    pub file: PathBuf,
    pub days: Days,
    /// The names of prices; none stands for all.
    pub only: Vec<String>,
}

pub fn run(context: &Context<'_>, Request { file, days, only }: &Request) -> Outcome {
    let document = context.compile(file)?;
    let opened = context.open(&document, file)?;
    let (tariff, market) = (opened.tariff, opened.market(days.first));
    opened.check_in_force(days.within(tariff.valid).first)?;
    let only = price::named(tariff, only)?;
    let chosen = tariff.price_ids().filter(|id| only.is_empty() || only.contains(id));
    let entries: Vec<HistoryEntry> = chosen.flat_map(|id| history(&market, &opened.givens, id, *days)).collect();
    let problems = diagnostics_of(&market, entries.iter().map(|entry| entry.quote.as_ref()));
    let findings = opened.findings(problems.into_iter().chain(market.remarks_on_givens(*days)));
    let page = || {
        let evaluator = Evaluator::for_customer(&market, &opened.givens, days.first);
        let courses: Vec<_> = entries.iter().map(|entry| (entry, entry.readings(&evaluator, *days))).collect();
        opened.marked(report::history::page(tariff, *days, &courses))
    };
    Ok(context.output.answer(findings, page, || json::prices::History::of(tariff, &entries)))
}
