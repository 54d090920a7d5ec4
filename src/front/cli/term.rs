//! `term` and `deadline`.

use clap::Args;

use super::arguments::{OnDay, OneFile, date};
use super::console::{Format, Status, Stop};
use super::context::Context;
use super::customers::CustomerList;
use super::usage::say;
use crate::base::calendar::{Date, Days};
use crate::base::text::text;
use crate::engine::bill::portfolio::row_error;
use crate::engine::eval::{Customer, Evaluator};
use crate::engine::term::{count, find_right, outlook};
use crate::language::model::Givens;
use crate::report::term::NoticeDate;
use crate::report::{self, calendar, json, spreadsheet};

#[derive(Args)]
pub struct TermArguments {
    #[command(flatten)]
    contract: OneFile,
    #[command(flatten)]
    on: OnDay,
    #[command(flatten)]
    list: CustomerList,
}

impl TermArguments {
    pub fn formats(&self) -> &'static [Format] {
        match self.list.customers {
            Some(_) => &[Format::Text, Format::Json, Format::Html, Format::Ics, Format::Csv, Format::Xlsx],
            None => &[Format::Text, Format::Json, Format::Html, Format::Ics],
        }
    }
}

#[derive(Args)]
pub struct DeadlineArguments {
    #[command(flatten)]
    contract: OneFile,
    #[arg(help = say(text!("The deadline's name; “tariff term” lists them", "Der Name der Frist; „tariff term“ listet sie auf")))]
    name: String,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The day to count from, such as the day that a letter arrived", "Der Tag, ab dem gerechnet wird, etwa der Zugang eines Schreibens")))]
    from: Date,
}

pub fn term(context: &Context, arguments: &TermArguments) -> Result<Status, Stop> {
    let (console, day) = (&context.console, arguments.on.day());
    let document = context.compile(&arguments.contract.file)?;
    let opened = context.choose(&document)?;
    let (tariff, market, mut problems) = (opened.tariff, opened.market(day), Vec::new());
    let outlook_for = |givens: &Givens| outlook(&Evaluator::new(&market, Customer::on(tariff, givens, day)), day);
    let listed = arguments.list.each(context, tariff, &opened.givens, &mut problems, |id, givens, columns, row| {
        outlook_for(&givens)
            .map(|outlook| NoticeDate::of(id, &outlook))
            .map_err(|failure| row_error(&market, columns, row, &failure))
    });
    let findings = opened.findings([problems, market.remarks_on_givens(Days::single(day))].concat());
    let dates = match listed.transpose()? {
        Some(dates) => dates,
        None => {
            let outlook =
                outlook_for(&opened.givens).map_err(|failure| opened.findings(failure.diagnostics(&market)))?;
            if console.format != Format::Ics {
                return console.answer(
                    &findings,
                    || report::term::page(tariff, &outlook),
                    || json::term::Term::of(tariff, &outlook),
                );
            }
            vec![NoticeDate::of("", &outlook)]
        }
    };
    let file = match console.format {
        Format::Ics => calendar::notice_dates(tariff, day, &dates, console.lang).into_bytes(),
        Format::Csv => spreadsheet::csv(&report::term::list_rows(&dates, console.lang), console.lang),
        Format::Xlsx => spreadsheet::xlsx(&report::term::list_rows(&dates, console.lang))?,
        _ => {
            return console.answer(
                &findings,
                || report::term::list_page(tariff, day, &dates),
                || json::term::NoticeDates::of(&dates),
            );
        }
    };
    console.deliver(&file, &findings)?;
    Ok(context.console.status(&findings))
}

pub fn deadline(context: &Context, arguments: &DeadlineArguments) -> Result<Status, Stop> {
    let document = context.compile(&arguments.contract.file)?;
    let (opened, from) = (context.choose(&document)?, arguments.from);
    let (tariff, right) = (opened.tariff, find_right(opened.tariff, &arguments.name)?);
    let counted = count(tariff, &right, from).map_err(|error| opened.findings([error]))?;
    context.console.answer(
        &opened.findings(counted.warnings.clone()),
        || report::term::deadline_page(tariff, &right, from, &counted),
        || json::term::Deadline::of(tariff, &right, from),
    )
}
