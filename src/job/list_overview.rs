//! What the bills of a list come to, and which rows are refused, without the bills themselves.

use std::ops::ControlFlow;

use super::bill_list::{self, Billed, Receiver, Request};
use super::support::{Answer, Context, Format, Outcome, Output};
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::engine::bill::Totals;
use crate::report;

/// More are only counted.
const NAMED_ROWS: usize = 200;

struct Collector<'c> {
    /// `None` where the bills are not wanted.
    bytes: Option<Vec<u8>>,
    refused: Vec<Finding>,
    alike: Vec<Text>,
    progress: &'c dyn Fn(&Text),
}

impl Receiver for Collector<'_> {
    fn begin(&mut self) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> Result<ControlFlow<()>, Diagnostic> {
        self.bytes.iter_mut().for_each(|all| all.extend_from_slice(bytes));
        Ok(ControlFlow::Continue(()))
    }

    fn refused(&mut self, row: &Finding) {
        if self.refused.len() < NAMED_ROWS {
            self.refused.push(row.clone());
        }
    }

    fn progress(&mut self, so_far: Totals) {
        let count = Number::count(so_far.billed);
        (self.progress)(&text!("{count} customers billed …", "{count} Kunden abgerechnet …", count));
    }

    fn refused_alike(&mut self, summary: &Text) {
        self.alike.push(summary.clone());
    }
}

/// In one of the list's own formats it gives the bills, all at once.
pub fn run(context: &Context<'_>, request: &Request, progress: &dyn Fn(&Text)) -> Outcome {
    let wants_bills = bill_list::FORMATS.contains(&context.output.format);
    let format = if wants_bills { context.output.format } else { Format::Csv };
    let for_bills = Context { output: Output { format, ..context.output.clone() }, ..context.clone() };
    let mut collector =
        Collector { bytes: wants_bills.then(Vec::new), refused: Vec::new(), alike: Vec::new(), progress };
    let Billed { totals, account, findings, .. } = bill_list::run(&for_bills, request, &mut collector)?;
    match collector.bytes {
        Some(_) if totals.billed == 0 && totals.refused > 0 => Err(collector.refused),
        Some(bytes) => Ok(Answer::file(bytes, findings)),
        None => {
            let document = context.compile(&request.file)?;
            let opened = context.choose(&document)?;
            let overview = report::list_overview::Overview {
                tariff: opened.tariff,
                common: &opened.givens,
                days: request.from.zip(request.to),
                totals,
                refused: &collector.refused,
                alike: &collector.alike,
                account: &account,
            };
            Ok(context.output.answer(findings, || overview.page(), || ()))
        }
    }
}
