//! `sheet` and `doc`.

use std::io::IsTerminal;

use clap::Args;

use super::arguments::{OnDay, OneFile};
use super::console::{Format, Status, Stop};
use super::context::Context;
use super::price::{Only, with_prices};
use crate::report::{self, json};

/// HTML, except on a terminal.
pub fn formats(with_workbook: bool, out: bool) -> &'static [Format] {
    match (with_workbook, !out && std::io::stdout().is_terminal()) {
        (true, false) => &[Format::Html, Format::Text, Format::Markdown, Format::Xlsx, Format::Json],
        (true, true) => &[Format::Text, Format::Html, Format::Markdown, Format::Xlsx, Format::Json],
        (false, false) => &[Format::Html, Format::Text, Format::Markdown],
        (false, true) => &[Format::Text, Format::Html, Format::Markdown],
    }
}

#[derive(Args)]
pub struct SheetArguments {
    #[command(flatten)]
    contract: OneFile,
    #[command(flatten)]
    on: OnDay,
}

pub fn sheet(context: &Context, arguments: &SheetArguments) -> Result<Status, Stop> {
    let console = &context.console;
    with_prices(context, &arguments.contract.file, arguments.on.day(), &Only::default(), |opened, evaluator, list| {
        let findings = opened.findings(list.diagnostics(evaluator.market));
        if console.format != Format::Xlsx {
            return console.answer(
                &findings,
                || report::sheet::page(evaluator, &opened.givens, list),
                || json::prices::Prices::of(list, true),
            );
        }
        console.deliver(&report::workbook::sheet(evaluator, list, console.lang)?, &findings)?;
        Ok(console.status(&findings))
    })
}

pub fn doc(context: &Context, contract: &OneFile) -> Result<Status, Stop> {
    let document = context.compile(&contract.file)?;
    let opened = context.choose(&document)?;
    // The whole file, unless one tariff is asked for.
    let pages = || {
        context
            .tariffs_of(&document)
            .unwrap_or_default()
            .into_iter()
            .map(report::contract::page)
            .reduce(report::page::Page::followed_by)
            .unwrap_or_default()
    };
    context.console.answer(&opened.findings([]), pages, || ())
}
