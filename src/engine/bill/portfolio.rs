//! Bills a list of customers as a stream: in order, on all cores, in memory that does not grow with the list.

use std::ops::ControlFlow;

use super::amounts::{Amounts, Totals};
use super::plan::{Layout, Planner};
use super::request::Request;
use super::single::Bill;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::parallel::Pipeline;
use crate::base::text::text;
use crate::data::customer::list::Columns;
use crate::data::table::{Chunk, Chunks, Conventions, Row, Sheet, TextRows};
use crate::engine::eval::{Failure, Market, Trace};
use crate::language::model::Givens;

/// The result for a run of rows.
#[derive(Default)]
pub struct Batch<Encoded> {
    pub encoded: Encoded,
    pub totals: Totals,
    /// From the earliest to the latest day that was billed.
    pub span: Option<Days>,
    /// One for each row that was refused.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Portfolio<'p> {
    pub market: &'p Market<'p>,
    pub columns: &'p Columns<'p>,
    /// They hold where a row has no value of its own; so do these days.
    pub givens: &'p Givens,
    pub from: Option<Date>,
    pub to: Option<Date>,
}

enum Rows {
    Text(Chunk),
    Cells(Vec<Row>),
}

struct Worker<'w> {
    portfolio: &'w Portfolio<'w>,
    planner: Option<Planner<'w>>,
    conventions: Conventions,
    cells: Vec<Option<Number>>,
    amounts: Amounts,
    trace: Trace,
    span: Option<Days>,
}

/// Why a row has no bill, at the cell that is to blame where there is one.
pub fn row_error(market: &Market<'_>, columns: &Columns<'_>, row: &Row, failure: &Failure) -> Diagnostic {
    let fallback = || Diagnostic::error(Code::InvalidValue, failure.summary(market.tariff));
    let mut error = failure.diagnostics(market).into_iter().next().unwrap_or_else(fallback);
    let input = market.tariff.input_ids().find(|id| Some(&market.tariff[*id].head.name) == error.subject.as_ref());
    if let (Code::MissingInput, Some(name)) = (error.code, error.subject.clone()) {
        error.help = Some(text!(
            "Fill in a column “{name}”, or give one value for all with --set {name}=…",
            "Füllen Sie eine Spalte „{name}“ aus, oder geben Sie einen Wert für alle an mit --set {name}=…"
        ));
    }
    error.label = None;
    error.in_table(columns.place_of(row, input))
}

impl Worker<'_> {
    #[inline]
    fn days(&mut self, row: &Row) -> Result<Days, Diagnostic> {
        let Portfolio { columns, from, to, .. } = self.portfolio;
        let [own_from, own_to] =
            if columns.has_own_dates() { columns.dates(row, &mut self.conventions)? } else { [None, None] };
        let (message, help) = match own_from.or(*from).zip(own_to.or(*to)) {
            Some((first, last)) if first <= last => return Ok(Days { first, last }),
            Some((from, to)) => (
                text!(
                    "The period ends on {to}, before it starts on {from}",
                    "Der Zeitraum endet am {to}, vor seinem Beginn am {from}",
                    from,
                    to
                ),
                text!("Correct the dates.", "Berichtigen Sie die Daten."),
            ),
            None => (
                text!("This row has no first or no last day", "Dieser Zeile fehlt der erste oder der letzte Tag"),
                text!(
                    "Fill in “from” and “to”, or pass --from and --to.",
                    "Füllen Sie „von“ und „bis“ aus, oder geben Sie --from und --to an."
                ),
            ),
        };
        Err(Diagnostic::error(Code::InvalidDate, message).in_table(row.place()).help(help))
    }

    #[inline]
    fn bill(&mut self, row: &Row) -> Result<(), Diagnostic> {
        let (Portfolio { market, columns, givens, .. }, days) = (self.portfolio, self.days(row)?);
        for (cell, column) in self.cells.iter_mut().zip(&columns.inputs) {
            *cell = columns.value(row, column, &mut self.conventions)?;
        }
        self.span = Some(self.span.map_or(days, |span| span.joined(days)));
        // A what-if starts with each customer's own first day, as in their single bill.
        let own_market =
            market.what_ifs_start().filter(|start| *start != days.first).map(|_| market.with_what_ifs_from(days.first));
        let planner = self.planner.as_mut().filter(|_| own_market.is_none());
        if planner.and_then(|planner| planner.bill(&self.cells, days, &mut self.amounts)).is_none() {
            let market = own_market.as_ref().unwrap_or(market);
            let request = Request { givens: &columns.givens(&self.cells, givens), days, prices_of: None };
            let bill = Bill::of(market, request).map_err(|failure| row_error(market, columns, row, &failure))?;
            self.trace.absorb(&bill.trace);
            self.amounts = Amounts::of(&bill, market.tariff.charges.len());
        }
        Ok(())
    }

    #[inline]
    fn take<Encoded>(
        &mut self,
        row: Result<&Row, Diagnostic>,
        batch: &mut Batch<Encoded>,
        encode: &impl Fn(&mut Encoded, &str, &Amounts),
    ) {
        let columns = self.portfolio.columns;
        if row.as_ref().is_ok_and(|row| row.line <= columns.line) {
            return;
        }
        match row.and_then(|row| columns.id(row).and_then(|id| self.bill(row).map(|()| id))) {
            Ok(id) => {
                let Amounts { net, vat, provisional, .. } = self.amounts;
                batch.totals.add(Totals { billed: 1, refused: 0, provisional: provisional.into(), net, vat });
                encode(&mut batch.encoded, id, &self.amounts);
            }
            Err(error) => {
                batch.totals.refused += 1;
                batch.errors.push(error);
            }
        }
    }
}

impl Portfolio<'_> {
    /// `encode` runs on the workers for each bill; `emit` gets the batches in order, and may end the run.
    pub fn run<Encoded: Default + Send>(
        &self,
        sheet: &mut Sheet<'_>,
        encode: impl Fn(&mut Encoded, &str, &Amounts) + Sync,
        mut emit: impl FnMut(Batch<Encoded>) -> Result<ControlFlow<()>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let layout = Layout::of(self.market, &self.columns.inputs, self.givens);
        let (file, separator) = (sheet.label().clone(), sheet.separator);
        let new_worker = || {
            let amounts = Amounts { charges: vec![0; self.market.tariff.charges.len()], ..Amounts::default() };
            let (planner, conventions, cells) = (
                layout.as_ref().map(Planner::new),
                self.columns.conventions.clone(),
                vec![None; self.columns.inputs.len()],
            );
            let (mut worker, file, encode) = (
                Worker { portfolio: self, planner, conventions, cells, amounts, trace: Trace::default(), span: None },
                &file,
                &encode,
            );
            move |rows: Rows| {
                let mut batch = Batch::default();
                match rows {
                    Rows::Cells(rows) => rows.iter().for_each(|row| worker.take(Ok(row), &mut batch, encode)),
                    Rows::Text(chunk) => {
                        let mut rows =
                            TextRows::new(file, chunk.text.as_slice(), separator.unwrap_or(b','), chunk.first_line);
                        while let Some(row) = rows.next_row() {
                            worker.take(row, &mut batch, encode);
                        }
                    }
                }
                batch.span = worker.span;
                batch.warnings.append(&mut worker.trace.warnings);
                batch
                    .warnings
                    .extend(worker.planner.iter_mut().flat_map(|planner| std::mem::take(&mut planner.trace.warnings)));
                batch
            }
        };
        std::thread::scope(|scope| {
            let mut pipeline = Pipeline::start(scope, &new_worker).map_err(|error| {
                let message =
                    text!("No thread could be started ({error})", "Es ließ sich kein Thread starten ({error})");
                Diagnostic::error(Code::LimitExceeded, message).help(text!(
                    "Close other programs, and try again.",
                    "Schließen Sie andere Programme, und versuchen Sie es erneut."
                ))
            })?;
            let mut flow = ControlFlow::Continue(());
            for_each_run(sheet, &mut |rows| {
                flow = pipeline.submit(rows).map_or(Ok(ControlFlow::Continue(())), &mut emit)?;
                Ok(flow)
            })?;
            while let Some(batch) = pipeline.collect().filter(|_| flow.is_continue()) {
                flow = emit(batch)?;
            }
            Ok(())
        })
    }
}

fn for_each_run(
    sheet: &mut Sheet<'_>,
    visit: &mut dyn FnMut(Rows) -> Result<ControlFlow<()>, Diagnostic>,
) -> Result<(), Diagnostic> {
    const CELLS_A_RUN: usize = 16_384;
    if let Some(separator) = sheet.separator {
        let file = sheet.label().clone();
        return sheet.with_text(&mut |text| {
            let mut chunks = Chunks::new(&file, text, separator);
            while let Some(chunk) = chunks.next_chunk()?
                && visit(Rows::Text(chunk))?.is_continue()
            {}
            Ok(())
        });
    }
    let mut rows = Vec::new();
    sheet.scan(&mut |row| {
        rows.push(row.clone());
        if rows.len() * row.width() < CELLS_A_RUN {
            Ok(ControlFlow::Continue(()))
        } else {
            visit(Rows::Cells(std::mem::take(&mut rows)))
        }
    })?;
    if rows.is_empty() { Ok(()) } else { visit(Rows::Cells(rows)).map(drop) }
}
