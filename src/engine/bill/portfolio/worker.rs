//! One thread's part of a list: reads runs of rows, and bills their customers in order.

use super::batch::{Batch, Encoder, Listed};
use super::billers::{Billers, Markets};
use super::list::Portfolio;
use super::queue::{Queue, Waiting};
use super::refusal::row_error;
use crate::base::budget;
use crate::base::calendar::Days;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::data::account::Account;
use crate::data::customer::{Columns, Entry};
use crate::data::table::{Chunk, Conventions, Row};
use crate::engine::bill::amounts::Figures;
use crate::engine::bill::biller::Biller;
use crate::engine::bill::plan::Plan;
use crate::engine::program::{Arithmetic, Bundle, Lane, Lanes};

pub enum Rows {
    Text(Chunk),
    Cells(Vec<Row>),
}

pub struct Worker<'w, E: Encoder> {
    portfolio: &'w Portfolio<'w>,
    billers: Billers<'w>,
    conventions: Conventions,
    queue: Queue,
    outcome: Outcome<'w, E>,
    account: Account,
    /// What has ended the run.
    objection: Option<Diagnostic>,
}

/// What becomes of the rows.
struct Outcome<'w, E: Encoder> {
    columns: &'w Columns<'w>,
    encoder: &'w E,
    batch: Batch<E::Encoded>,
}

/// A row that is billed on exact numbers.
struct Exactly<'r> {
    id: &'r str,
    line: usize,
    days: Days,
    cells: Vec<Option<Number>>,
}

impl<E: Encoder> Outcome<'_, E> {
    #[inline(always)]
    fn billed<N: Arithmetic>(&mut self, id: &str, line: usize, plan: &Plan<'_, N>, lane: Lane) {
        let figures = Figures::of(&plan.ledger.amounts, lane);
        self.batch.totals.add(figures.totals());
        let customer = Listed { id, line, quantity: &|input| plan.quantity(input, lane) };
        self.encoder.encode(&mut self.batch.encoded, customer, figures);
    }

    #[inline(never)]
    fn billed_together(&mut self, queue: &Queue, plan: &Plan<'_, Bundle>, first: Lane, count: usize) {
        for (lane, customer) in (first.0..first.0 + count).zip(queue.customers.get(first.0..).unwrap_or_default()) {
            self.billed(queue.id(customer), customer.line, plan, Lane(lane));
        }
    }

    fn refused(&mut self, error: Diagnostic) {
        self.batch.totals.refused += 1;
        self.batch.errors.push(error);
    }

    #[inline(always)]
    fn cover(&mut self, days: Days) {
        self.batch.span = Some(self.batch.span.map_or(days, |span| span.joined(days)));
    }

    /// Tells whether quick numbers sufficed.
    #[inline(always)]
    fn bill_alone(&mut self, biller: &mut Biller<'_>, queue: &Queue, lane: Lane) -> bool {
        let Some(customer @ &Waiting { line, days, .. }) = queue.customers.get(lane.0) else { return false };
        let Some(plan) = biller.bill_quickly(queue.quick_cells(lane), days) else {
            self.bill_exactly(biller, &Exactly { id: queue.id(customer), line, days, cells: queue.exact_cells(lane) });
            return false;
        };
        self.cover(days);
        self.billed(queue.id(customer), line, plan, Lane::ONLY);
        true
    }

    #[cold]
    fn bill_exactly(&mut self, biller: &mut Biller<'_>, row: &Exactly<'_>) {
        self.cover(row.days);
        let market = biller.market();
        match biller.bill_exactly(&row.cells, row.days) {
            Ok(plan) => self.billed(row.id, row.line, plan, Lane::ONLY),
            Err(failure)
                if self.encoder.encode_failure(
                    &mut self.batch.encoded,
                    Listed::without_bill(row.id, row.line),
                    &failure,
                ) =>
            {
                self.batch.unavailable += 1
            }
            Err(failure) => self.refused(row_error(market, self.columns, row.line, &failure)),
        }
    }
}

impl<'w, E: Encoder> Worker<'w, E> {
    pub fn new(portfolio: &'w Portfolio<'w>, markets: &'w Markets<'w>, encoder: &'w E) -> Self {
        let columns = portfolio.columns;
        Worker {
            portfolio,
            billers: Billers::new(portfolio, markets),
            conventions: columns.conventions.clone(),
            queue: Queue::new(columns),
            outcome: Outcome { columns, encoder, batch: Batch::default() },
            account: Account::new(&columns.account.file),
            objection: None,
        }
    }

    pub fn batch(&mut self, rows: &Rows) -> Result<Batch<E::Encoded>, Diagnostic> {
        self.objection.clone().map_or(Ok(()), Err)?;
        // What a thread happens to have read before must not decide a cell.
        self.conventions.clone_from(&self.portfolio.columns.conventions);
        match rows {
            Rows::Cells(rows) => rows.iter().for_each(|row| self.take(Ok(row))),
            Rows::Text(chunk) => chunk.for_each_row(|row| self.take(row)),
        }
        self.bill_queue();
        self.objection.clone().map_or(Ok(()), Err)?;
        let left_out = Some(std::mem::replace(&mut self.account, Account::new(&self.portfolio.columns.account.file)));
        Ok(Batch { left_out, warnings: self.billers.take_warnings(), ..std::mem::take(&mut self.outcome.batch) })
    }

    #[inline(always)]
    fn take(&mut self, row: Result<&Row, Diagnostic>) {
        match row {
            Ok(row) => self.read(row).unwrap_or_else(|error| self.refuse(error)),
            Err(error) => self.refuse(error),
        }
    }

    #[cold]
    fn refuse(&mut self, error: Diagnostic) {
        // Those who wait may be refused too, and stand above this row.
        self.bill_queue();
        self.outcome.refused(error);
    }

    #[inline(always)]
    fn read(&mut self, row: &Row) -> Result<(), Diagnostic> {
        let Portfolio { columns, common_days, from_and_to, .. } = *self.portfolio;
        let id = match columns.entry(row, &mut self.account) {
            Ok(Entry::Customer(id)) => id,
            Ok(Entry::LeftOut) => return Ok(()),
            Ok(Entry::Refused(error)) => return Err(error),
            Err(objection) => return Err(self.objection.get_or_insert(objection).clone()),
        };
        self.outcome.batch.ids.add(id);
        self.outcome.encoder.admit(&mut self.outcome.batch.encoded, columns, row)?;
        let days = match common_days {
            Some(days) => days,
            None => columns.days(row, &mut self.conventions, from_and_to)?,
        };
        if !self.queue.load(columns, row, &mut self.conventions)? {
            return self.bill_long_values(id, row, days);
        }
        self.queue.push(id, row.line, days);
        if self.queue.is_full() {
            self.bill_queue();
        }
        Ok(())
    }

    #[cold]
    fn bill_long_values(&mut self, id: &str, row: &Row, days: Days) -> Result<(), Diagnostic> {
        let cells = self.portfolio.columns.values(row, &mut self.conventions)?;
        self.bill_queue();
        budget::check(0)?;
        self.outcome.bill_exactly(self.billers.from(days.first), &Exactly { id, line: row.line, days, cells });
        Ok(())
    }

    /// The first customer whose days many share leads a bundle. Whoever is not in it is billed alone.
    #[inline(never)]
    fn bill_queue(&mut self) {
        let (mut lane, mut bundled) = (Lane(0), None::<Lanes>);
        while let Some(days) = self.queue.customers.get(lane.0).map(|customer| customer.days)
            && budget::spend(0)
        {
            let (queue, biller) = (&self.queue, self.billers.from(days.first));
            let in_a_row = bundled.map_or(0, |lanes| lanes.run_from(lane));
            if let Some(plan) = biller.bundled_plan().filter(|_| in_a_row > 0) {
                self.outcome.billed_together(queue, plan, lane, in_a_row);
            } else if self.outcome.bill_alone(biller, queue, lane) && bundled.is_none() {
                bundled = queue.company(lane).map(|lanes| biller.bill_together(&queue.cells, lanes, days));
            }
            lane.0 += in_a_row.max(1);
        }
        self.queue.clear();
    }
}
