//! The bills of a list of customers, handed on as they come, so that memory does not grow with the list.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::bill::no_period;
use super::support::Opened;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Finding, Place};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::text::{Localize, Text, text};
use crate::data::account::Account;
use crate::data::customer::Ids;
use crate::data::table::Sheet;
use crate::engine::bill::portfolio::{Batch, Portfolio};
use crate::engine::bill::{Totals, check_has_charges};
use crate::job::support::{Context, CustomerList, Format, Outcome, Output};
use crate::report::portfolio::{BookRows, Csv, Json, Lines, ResultBook, common_values, headings, summary};
use crate::report::{json, spreadsheet};

pub const FORMATS: &[Format] = &[Format::Csv, Format::JsonLines, Format::Json, Format::Xlsx];

/// Rows with the very same cause are named up to this number, and then only counted.
const SAME_CAUSE: usize = 20;

pub struct Request {
    pub file: PathBuf,
    pub list: CustomerList,
    /// For rows without days of their own.
    pub from: Option<Date>,
    pub to: Option<Date>,
}

/// Takes the result while the job runs.
pub trait Receiver {
    /// Once the list is known to be one, and before the first bytes.
    fn begin(&mut self) -> Result<(), Diagnostic>;
    /// It may end the job.
    fn write(&mut self, bytes: &[u8]) -> Result<ControlFlow<()>, Diagnostic>;
    fn refused(&mut self, row: &Finding);
    fn progress(&mut self, so_far: Totals);
    /// How many more rows were refused for a cause, after all rows.
    fn refused_alike(&mut self, summary: &Text);
}

pub struct Billed {
    pub totals: Totals,
    /// How the list was understood, and what was left out.
    pub account: Vec<Text>,
    /// Besides those of single rows.
    pub findings: Vec<Finding>,
    /// The receiver ended the job before the list's end.
    pub was_ended: bool,
}

pub fn run(context: &Context<'_>, request: &Request, receiver: &mut dyn Receiver) -> Outcome<Billed> {
    let document = context.compile(&request.file)?;
    let opened = context.open(&document, &request.file)?;
    check_has_charges(opened.tariff).map_err(|error| opened.findings([error]))?;
    let (from, to) = (request.from, request.to);
    let market = opened.market(from.unwrap_or(Date::EARLIEST));
    let (mut tally, by_titles) = (Tally::new(receiver), request.list.wants_titles(context.output.format)?);
    let mut headings = headings(opened.tariff, by_titles.then_some(context.output.lang));
    // Names are for programs, and stay as they are.
    if let Some(first) = headings.first_mut().filter(|_| by_titles) {
        *first = first.text().then(opened.standing().bracketed()).localize(context.output.lang);
    }
    let streamed = request.list.read(context, opened.tariff, |sheet, columns| {
        if !columns.has_own_dates() && from.and(to).is_none() {
            return Err(no_period());
        }
        tally.warnings.clone_from(&columns.warnings);
        tally.warnings.extend(columns.warn_if_titled_otherwise([from, to]));
        tally.receiver.begin()?;
        let portfolio = Portfolio::new(&market, &columns, &opened.givens, [from, to]);
        tally.list = Some(columns.account.clone());
        match context.output.format {
            Format::Xlsx => stream_workbook(
                &portfolio,
                sheet,
                ResultBook::new(&headings, context.output.lang)?,
                &opened,
                &mut tally,
            ),
            _ => stream_text(&portfolio, sheet, &headings, &context.output, &mut tally),
        }?;
        // Rows that were not reached may have other days.
        if let Some(billed_days) = tally.span.filter(|_| !tally.was_ended) {
            tally.warnings.extend(columns.outside(billed_days));
        }
        tally.warnings.extend(std::mem::take(&mut tally.ids).duplicates(sheet, &columns, [from, to]));
        Ok(())
    });
    tally.name_the_counted();
    streamed?;
    let remarks = tally.span.map(|span| market.remarks_on_givens(span)).unwrap_or_default();
    let findings = opened.findings([tally.warnings.clone(), remarks].concat());
    let sentences = tally.list.as_ref().map(Account::sentences).unwrap_or_default();
    if context.output.format == Format::Json && !tally.was_ended {
        let all = [findings.clone(), document.locate(tally.first_errors.clone())].concat();
        let rest = json::after_bills(
            Some(json::bill::Portfolio::of(tally.totals, &sentences, context.output.lang)),
            &all,
            context.output.lang,
        );
        _ = tally.write(rest.as_bytes())?;
    }
    Ok(Billed { totals: tally.totals, account: sentences, findings, was_ended: tally.was_ended })
}

fn stream_workbook(
    portfolio: &Portfolio<'_>,
    sheet: &mut Sheet<'_>,
    mut book: ResultBook,
    opened: &Opened<'_>,
    tally: &mut Tally<'_>,
) -> Result<(), Diagnostic> {
    portfolio.run(sheet, &BookRows::default(), |mut batch| {
        tally.note(&mut batch);
        batch.encoded.iter().try_for_each(|row| book.add(row)).map(ControlFlow::Continue)
    })?;
    let remarks =
        [opened.standing(), tally.span.text(), summary(tally.totals), common_values(opened.tariff, &opened.givens)];
    book.finish(opened.tariff, &remarks, |bytes| tally.write(bytes))
}

fn stream_text(
    portfolio: &Portfolio<'_>,
    sheet: &mut Sheet<'_>,
    headings: &[String],
    output: &Output,
    tally: &mut Tally<'_>,
) -> Result<(), Diagnostic> {
    let (format, lang) = (output.format, output.lang);
    _ = tally.write(&match format {
        Format::Csv => spreadsheet::csv(&[headings.to_vec()], lang),
        Format::Json => b"{\"bills\": [".to_vec(),
        _ => Vec::new(),
    })?;
    let emit = |mut batch: Batch<Lines>| {
        // In a JSON array each bill but the first follows a comma.
        let skipped = usize::from(format == Format::Json && tally.totals.billed == 0);
        tally.note(&mut batch);
        tally.write(batch.encoded.bytes().get(skipped..).unwrap_or_default())
    };
    match format {
        Format::Csv => portfolio.run(sheet, &Csv::of(lang), emit),
        _ => portfolio.run(sheet, &Json::of(headings.get(1..).unwrap_or_default(), format == Format::Json), emit),
    }
}

/// What the batches so far add up to.
struct Tally<'a> {
    receiver: &'a mut dyn Receiver,
    totals: Totals,
    span: Option<Days>,
    warnings: Vec<Diagnostic>,
    first_errors: Vec<Diagnostic>,
    causes: HashMap<Text, usize>,
    was_ended: bool,
    ids: Ids,
    list: Option<Account>,
}

impl<'a> Tally<'a> {
    fn new(receiver: &'a mut dyn Receiver) -> Tally<'a> {
        let (totals, span, warnings, first_errors, causes, was_ended, ids, list) = Default::default();
        Tally { receiver, totals, span, warnings, first_errors, causes, was_ended, ids, list }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<ControlFlow<()>, Diagnostic> {
        self.receiver.write(bytes).inspect(|flow| self.was_ended |= flow.is_break())
    }

    fn note<Encoded>(&mut self, batch: &mut Batch<Encoded>) {
        self.totals.add(batch.totals);
        self.ids.append(&batch.ids);
        self.list.iter_mut().zip(batch.left_out.take()).for_each(|(list, more)| list.absorb(more));
        self.span = self.span.into_iter().chain(batch.span).reduce(Days::joined);
        batch.warnings.drain(..).for_each(|warning| warning.add_among(limits::FINDINGS, &mut self.warnings));
        batch.errors.drain(..).for_each(|error| self.refuse(error));
        self.receiver.progress(self.totals);
    }

    fn refuse(&mut self, error: Diagnostic) {
        if self.count_cause(&error) > SAME_CAUSE {
            return;
        }
        self.receiver.refused(&error.clone().into());
        if self.first_errors.len() < limits::FINDINGS {
            self.first_errors.push(error);
        }
    }

    /// A fault in one cell is that row's own. What the tariff or the data lacks hits all rows alike.
    fn count_cause(&mut self, error: &Diagnostic) -> usize {
        let is_shared =
            matches!(&error.place, Place::Table(place) if place.column.is_none()) && error.code != Code::DataFormat;
        let has_room = self.causes.len() < limits::FINDINGS || self.causes.contains_key(&error.message);
        if !is_shared || !has_room {
            return 1;
        }
        *self.causes.entry(error.message.clone()).and_modify(|count| *count += 1).or_insert(1)
    }

    fn name_the_counted(&mut self) {
        for (cause, count) in self.causes.iter().filter(|(_, count)| **count > SAME_CAUSE) {
            let count = Number::count(count - SAME_CAUSE);
            self.receiver.refused_alike(&text!(
                "{count} more rows: {cause}",
                "{count} weitere Zeilen: {cause}",
                count,
                cause
            ));
        }
    }
}
