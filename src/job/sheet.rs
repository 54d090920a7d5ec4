//! The price sheet with its derivation, as a page or a workbook.

use std::path::PathBuf;

use crate::audit::diff::{Effects, Side};
use crate::base::calendar::{Date, Days};
use crate::engine::bill::compare::{Pricing, profiles};
use crate::engine::eval::{Derivation, Evaluator, Market, PriceList, Quote, history};
use crate::job::support::{Answer, Context, Format, Outcome};
use crate::language::model::Givens;
use crate::report::sheet::{Sheet, SheetChange};
use crate::report::{self, json};

pub const FORMATS: &[Format] = &[Format::Html, Format::Text, Format::Markdown, Format::Xlsx, Format::Json];

/// § 1a AVBFernwärmeV names no number; this is two years of quarters.
const EARLIER_PERIODS: usize = 8;
const MONTHS_LOOKED_BACK: i32 = 60;

pub struct Request {
    pub file: PathBuf,
    pub on: Option<Date>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let document = context.compile(&request.file)?;
    let (opened, day) = (context.open(&document, &request.file)?, request.on.unwrap_or(context.today));
    opened.check_in_force(day)?;
    let (market, output) = (opened.market(day), &context.output);
    let evaluator = Evaluator::for_customer(&market, &opened.givens, day);
    let list = PriceList::of(&evaluator, day, &[]);
    let findings = opened.findings(list.diagnostics(&market));
    if output.format == Format::Xlsx {
        return Ok(Answer::file(report::workbook::sheet(&list, &list.workings(&evaluator), output.lang)?, findings));
    }
    let page = || report::sheet::page(&sheet(&evaluator, &opened.givens, &list));
    Ok(output.answer(findings, page, || json::prices::Prices::of(&list, true)))
}

fn sheet<'s>(evaluator: &Evaluator<'_>, givens: &Givens, list: &'s PriceList<'s>) -> Sheet<'s> {
    let market = evaluator.market;
    Sheet {
        list,
        change: change(evaluator, givens, list),
        earlier: list.derivations().map(|derived| (derived.quote.value.id, earlier(market, givens, derived))).collect(),
        base_entries: list.tariff.index_ids().filter_map(|id| Some((id, market.base_entries(id, None)?))).collect(),
    }
}

/// Against the day before the sheet begins. `None` for a tariff's first sheet.
fn change(evaluator: &Evaluator<'_>, givens: &Givens, list: &PriceList<'_>) -> Option<SheetChange> {
    let start = list.validity().start().filter(|start| list.tariff.valid.contains(start.previous()))?;
    let (before, after) = (Pricing::KeyDate(start.previous()), Pricing::KeyDate(list.day));
    let side = Side { market: evaluator.market, givens, profiles: &profiles(list.tariff, givens, after) };
    let mut effects = Effects::of(&side, &side, [before, after]);
    effects.costs.retain(|effect| effect.difference().is_some_and(|difference| !difference.is_zero()));
    let prices = list.derivations().map(|derived| derived.quote.value.id);
    let without_earlier = prices.filter(|id| evaluator.quote(*id, start.previous()).is_err()).collect();
    Some(SheetChange { start, effects, without_earlier })
}

/// The latest first.
fn earlier(market: &Market<'_>, givens: &Givens, derived: &Derivation) -> Vec<Quote> {
    let (tariff, value) = (market.tariff, &derived.quote.value);
    let first = derived.day.plus_months(-MONTHS_LOOKED_BACK).max(tariff.valid.first);
    let Some(span) = Days::new(first, derived.day).filter(|_| value.version(tariff).schedule.is_some()) else {
        return Vec::new();
    };
    let mut quotes: Vec<Quote> =
        history(market, givens, value.id, span).into_iter().filter_map(|entry| entry.quote.ok()).collect();
    // A change of VAT alone starts no new period here.
    quotes.dedup_by_key(|quote| quote.value.days);
    quotes.into_iter().rev().take(EARLIER_PERIODS).collect()
}
