//! Bills a list of customers as a stream: in order, on all cores, in memory that does not grow with the list.

use std::collections::HashMap;
use std::ops::ControlFlow;

use elsa::sync::FrozenMap;

use super::amounts::{Amounts, Totals};
use super::plan::Plan;
use super::recorder::Summary;
use super::request::Request;
use super::single::Bill;
use super::slots::Slots;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Fraction;
use crate::base::source::Span;
use crate::base::text::{Localize, text};
use crate::base::{budget, parallel};
use crate::data::account::Account;
use crate::data::customer::{Columns, Entry, Ids};
use crate::data::table::{Chunk, Chunks, Conventions, Row, Sheet};
use crate::engine::eval::{Failure, Market, overflow};
use crate::engine::program::{Arithmetic, Exact};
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
    pub ids: Ids,
    /// The rows that are no customers.
    pub left_out: Option<Account>,
}

pub struct Portfolio<'p> {
    pub market: &'p Market<'p>,
    columns: &'p Columns<'p>,
    givens: &'p Givens,
    from_and_to: [Option<Date>; 2],
    /// Where no row has its own.
    common_days: Option<Days>,
    has_own_what_ifs: bool,
}

enum Rows {
    Text(Chunk),
    Cells(Vec<Row>),
}

/// The plan on quick numbers, and on exact ones for the customers whose values overflow those.
struct Plans<'w> {
    market: &'w Market<'w>,
    quick: Option<Plan<'w, Fraction>>,
    exact: Option<Plan<'w, Exact>>,
}

/// One thread's state.
struct Worker<'w> {
    portfolio: &'w Portfolio<'w>,
    /// By the day from which what-ifs hold, since that is each customer's own first day.
    markets: &'w FrozenMap<Date, Box<Market<'w>>>,
    plans: Vec<Plans<'w>>,
    plans_for: HashMap<Date, usize>,
    conventions: Conventions,
    summary: Summary,
    span: Option<Days>,
    account: Account,
    /// What has ended the run.
    objection: Option<Diagnostic>,
}

/// Bills a row whose values stand in the plan.
#[inline]
fn run<'p, N: Arithmetic>(plan: &'p mut Plan<'_, N>, days: Days, summary: &mut Summary) -> Option<&'p Amounts> {
    summary.is_provisional = false;
    plan.bill(days, summary)?;
    plan.ledger.amounts.provisional = summary.is_provisional;
    Some(&plan.ledger.amounts)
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
    let within = |span: Span| {
        market.tariff.charges.iter().find(|own| (own.amount.span.start..own.amount.span.end).contains(&span.start))
    };
    if let Some(charge) = error.span().and_then(within) {
        error.message = charge.head.caption().text().labelling(&error.message);
    }
    error.label = None;
    error.in_table(columns.place_of(row, input))
}

impl<'w> Worker<'w> {
    #[inline(always)]
    fn days(&mut self, row: &Row) -> Result<Days, Diagnostic> {
        let Portfolio { common_days, columns, from_and_to, .. } = self.portfolio;
        common_days.map_or_else(|| columns.days(row, &mut self.conventions, *from_and_to), Ok)
    }

    /// The position of the plans for a bill that starts on `first`.
    #[inline(always)]
    fn plans_from(&mut self, first: Date) -> usize {
        if self.portfolio.has_own_what_ifs || self.plans.is_empty() { self.find_plans(first) } else { 0 }
    }

    fn find_plans(&mut self, first: Date) -> usize {
        let Portfolio { market, columns, givens, .. } = *self.portfolio;
        if let Some(position) = self.plans_for.get(&first) {
            return *position;
        }
        // All days between two adjustments are the same start.
        let start =
            market.tariff.price_ids().map(|id| market.tariff.steady_days(id, first).first).max().unwrap_or(first);
        let position = *self.plans_for.entry(start).or_insert(self.plans.len());
        if position == self.plans.len() {
            let market = match self.portfolio.has_own_what_ifs {
                true => self.markets.insert(start, Box::new(market.with_what_ifs_from(start))),
                false => market,
            };
            let quick = Some(Plan::new(market, Slots::new(&columns.inputs, givens), None, false))
                .filter(Plan::holds_common_values);
            self.plans.push(Plans { market, quick, exact: None });
        }
        *self.plans_for.entry(first).or_insert(position)
    }

    /// Hands the row's amounts to `billed`.
    #[inline(always)]
    fn bill(&mut self, row: &Row, billed: impl FnOnce(&Amounts)) -> Result<(), Diagnostic> {
        let (columns, days) = (self.portfolio.columns, self.days(row)?);
        let (position, is_in_force) = (self.plans_from(days.first), self.portfolio.market.tariff.valid.covers(days));
        if let Some(plan) = self.plans.get_mut(position).and_then(|plans| plans.quick.as_mut()).filter(|_| is_in_force)
            && load_quickly(&mut plan.values, columns, row, &mut self.conventions)?
            && let Some(amounts) = run(plan, days, &mut self.summary)
        {
            self.span = Some(self.span.map_or(days, |span| span.joined(days)));
            billed(amounts);
            return Ok(());
        }
        self.bill_exactly(row, days, billed)
    }

    #[cold]
    fn bill_exactly(&mut self, row: &Row, days: Days, billed: impl FnOnce(&Amounts)) -> Result<(), Diagnostic> {
        budget::add_customer();
        budget::check(0)?;
        let (columns, position) = (self.portfolio.columns, self.plans_from(days.first));
        let Some(plans) = self.plans.get_mut(position) else { return Ok(()) };
        let is_in_force = plans.market.tariff.valid.covers(days);
        let cells = columns.values(row, &mut self.conventions)?;
        self.span = Some(self.span.map_or(days, |span| span.joined(days)));
        let (market, givens) = (plans.market, self.portfolio.givens);
        let plan =
            plans.exact.get_or_insert_with(|| Plan::new(market, Slots::new(&columns.inputs, givens), None, false));
        plan.values.iter_mut().zip(&cells).for_each(|(value, cell)| *value = Exact(cell.clone()));
        is_in_force.then(|| run(plan, days, &mut self.summary)).flatten().map(billed).ok_or_else(|| {
            let request = Request { givens: &columns.givens(&cells, givens), days, prices_of: None };
            row_error(
                market,
                columns,
                row,
                &Bill::of(market, request).err().unwrap_or_else(|| overflow(Span::default()).into()),
            )
        })
    }

    #[inline(always)]
    fn take<Encoded>(
        &mut self,
        row: Result<&Row, Diagnostic>,
        batch: &mut Batch<Encoded>,
        encode: &impl Fn(&mut Encoded, &str, &Amounts),
    ) {
        let billed = row.and_then(|row| {
            let id = match self.portfolio.columns.entry(row, &mut self.account) {
                Ok(Entry::Customer(id)) => id,
                Ok(Entry::LeftOut) => return Ok(()),
                Ok(Entry::Refused(error)) => return Err(error),
                Err(objection) => return Err(self.objection.get_or_insert(objection).clone()),
            };
            batch.ids.add(id);
            let billed = |amounts: &Amounts| {
                let Amounts { net, vat, provisional, .. } = *amounts;
                batch.totals.add(Totals { billed: 1, refused: 0, provisional: provisional.into(), net, vat });
                encode(&mut batch.encoded, id, amounts);
            };
            self.bill(row, billed)
        });
        if let Err(error) = billed {
            batch.totals.refused += 1;
            batch.errors.push(error);
        }
    }

    fn batch<Encoded: Default>(
        &mut self,
        rows: Rows,
        encode: &impl Fn(&mut Encoded, &str, &Amounts),
    ) -> Result<Batch<Encoded>, Diagnostic> {
        self.objection.clone().map_or(Ok(()), Err)?;
        let mut batch = Batch::default();
        let billed = budget::within(|| match rows {
            Rows::Cells(rows) => rows.iter().for_each(|row| self.take(Ok(row), &mut batch, encode)),
            Rows::Text(chunk) => chunk.for_each_row(|row| self.take(row, &mut batch, encode)),
        });
        self.objection = self.objection.take().or(billed.err());
        self.objection.clone().map_or(Ok(()), Err)?;
        let left_out = Some(std::mem::replace(&mut self.account, Account::new(&self.portfolio.columns.account.file)));
        Ok(Batch { left_out, span: self.span, warnings: std::mem::take(&mut self.summary.warnings), ..batch })
    }
}

/// Whether all of the row's values fit.
#[inline(always)]
fn load_quickly(
    values: &mut [Fraction],
    columns: &Columns<'_>,
    row: &Row,
    conventions: &mut Conventions,
) -> Result<bool, Diagnostic> {
    for (value, column) in values.iter_mut().zip(&columns.inputs) {
        let quick = match column.plain_value(row, conventions) {
            Some(plain) => Some(plain),
            None => columns.value(row, column, conventions)?.and_then(|number| Fraction::of(&number).some()),
        };
        let Some(quick) = quick else { return Ok(false) };
        *value = quick;
    }
    Ok(true)
}

impl<'p> Portfolio<'p> {
    /// `givens`, `from` and `to` hold where a row has none of its own.
    pub fn new(
        market: &'p Market<'p>,
        columns: &'p Columns<'p>,
        givens: &'p Givens,
        from_and_to: [Option<Date>; 2],
    ) -> Portfolio<'p> {
        Portfolio {
            market,
            columns,
            givens,
            from_and_to,
            common_days: columns.common_days(from_and_to),
            has_own_what_ifs: market.what_ifs_start().is_some() && columns.has_own_dates(),
        }
    }

    /// `encode` runs on the workers for each bill; `emit` gets the batches in order, and may end the run.
    pub fn run<Encoded: Default + Send>(
        &self,
        sheet: &mut Sheet<'_>,
        encode: impl Fn(&mut Encoded, &str, &Amounts) + Sync,
        mut emit: impl FnMut(Batch<Encoded>) -> Result<ControlFlow<()>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let markets = FrozenMap::new();
        let new_worker = || {
            let (plans, plans_for, summary, span, objection) = Default::default();
            let account = Account::new(&self.columns.account.file);
            let conventions = self.columns.conventions.clone();
            let (mut worker, encode) = (
                Worker {
                    portfolio: self,
                    markets: &markets,
                    plans,
                    plans_for,
                    conventions,
                    summary,
                    span,
                    account,
                    objection,
                },
                &encode,
            );
            move |rows: Rows| worker.batch(rows, encode)
        };
        parallel::stream(&new_worker, |submit| for_each_run(sheet, submit), |batch| emit(batch?))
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
            let mut chunks = Chunks::new(file.clone(), text, separator);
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
