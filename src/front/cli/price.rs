//! `price` and `history`.

use std::path::Path;

use clap::Args;

use super::arguments::{OnDay, OneFile, Span};
use super::console::{Status, Stop};
use super::context::{Context, Opened};
use super::usage::say;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::suggestion;
use crate::base::text::{quoted, text};
use crate::engine::eval::{self, Customer, Evaluator, HistoryEntry};
use crate::language::model::{PriceId, Tariff};
use crate::report::derivation::Detail;
use crate::report::prices::{PriceList, diagnostics_of};
use crate::report::{self, json};

#[derive(Args, Default)]
pub struct Only {
    #[arg(long, value_delimiter = ',', value_name = "NAMES", help = say(text!("Only these prices: AP,LP", "Nur diese Preise: AP,LP")))]
    only: Vec<String>,
}

impl Only {
    pub fn prices(&self, tariff: &Tariff) -> Result<Vec<PriceId>, Diagnostic> {
        let find = |name: &String| {
            tariff.find_price(name.trim()).ok_or_else(|| {
                let message = text!("There is no price {name}", "Es gibt keinen Preis {name}", name = quoted(name));
                Diagnostic::error(Code::Usage, message)
                    .help(suggestion(name, tariff.prices.iter().map(|price| price.head.name.as_str())))
            })
        };
        self.only.iter().map(find).collect()
    }
}

#[derive(Args)]
pub struct PriceArguments {
    #[command(flatten)]
    contract: OneFile,
    #[command(flatten)]
    on: OnDay,
    #[command(flatten)]
    only: Only,
    #[arg(long, help = say(text!("Show how each price comes about", "Zeigen, wie jeder Preis zustande kommt")))]
    explain: bool,
    #[arg(long, help = say(text!("Like --explain, with the file and line of each index value", "Wie --explain, mit Datei und Zeile jedes Indexwerts")))]
    sources: bool,
}

#[derive(Args)]
pub struct HistoryArguments {
    #[command(flatten)]
    contract: OneFile,
    #[command(flatten)]
    span: Span,
    #[command(flatten)]
    only: Only,
}

/// Hands the prices of a day to `show`.
pub fn with_prices(
    context: &Context,
    path: &Path,
    day: Date,
    only: &Only,
    show: impl FnOnce(&Opened<'_>, &Evaluator<'_>, &PriceList<'_>) -> Result<Status, Stop>,
) -> Result<Status, Stop> {
    let document = context.compile(path)?;
    let opened = context.open(&document, path)?;
    let market = opened.market(day);
    opened.tariff.check_in_force(day).map_err(|failure| opened.findings(failure.diagnostics(&market)))?;
    let evaluator = Evaluator::new(&market, Customer::on(opened.tariff, &opened.givens, day));
    show(&opened, &evaluator, &PriceList::of(&evaluator, day, &only.prices(opened.tariff)?))
}

pub fn price(context: &Context, arguments: &PriceArguments) -> Result<Status, Stop> {
    let detail = if arguments.sources { Some(Detail::Places) } else { arguments.explain.then_some(Detail::Figures) };
    with_prices(context, &arguments.contract.file, arguments.on.day(), &arguments.only, |opened, evaluator, list| {
        context.console.answer(
            &opened.findings(list.diagnostics(evaluator.market)),
            || list.page(detail),
            || json::prices::Prices::of(list, detail.is_some()),
        )
    })
}

pub fn history(context: &Context, arguments: &HistoryArguments) -> Result<Status, Stop> {
    let (path, span) = (&arguments.contract.file, arguments.span.days()?);
    let document = context.compile(path)?;
    let opened = context.open(&document, path)?;
    let (tariff, market) = (opened.tariff, opened.market(span.first));
    tariff
        .check_in_force(span.within(tariff.valid).first)
        .map_err(|failure| opened.findings(failure.diagnostics(&market)))?;
    let evaluator = Evaluator::new(&market, Customer::on(tariff, &opened.givens, span.first));
    let only = arguments.only.prices(tariff)?;
    let chosen = tariff.price_ids().filter(|id| only.is_empty() || only.contains(id));
    let entries: Vec<HistoryEntry> = chosen.flat_map(|id| eval::history(&market, &opened.givens, id, span)).collect();
    let problems = diagnostics_of(&market, entries.iter().map(|entry| entry.quote.as_ref()));
    let findings = opened.findings(problems.into_iter().chain(market.remarks_on_givens(span)));
    context.console.answer(
        &findings,
        || report::history::page(&evaluator, span, &entries),
        || json::prices::History::of(tariff, &entries),
    )
}
