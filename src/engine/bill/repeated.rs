//! Bills rows that are already in memory, one after another, on one market.

use super::Request;
use super::amounts::Amounts;
use super::plan::Plan;
use super::recorder::Summary;
use super::single::Bill;
use super::slots::Slots;
use crate::base::budget;
use crate::base::calendar::Days;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Fraction, Number};
use crate::base::source::Span;
use crate::data::customer::Columns;
use crate::engine::eval::{Failure, Market, overflow};
use crate::engine::program::{Arithmetic, Exact};
use crate::language::model::Givens;

pub struct Biller<'b> {
    market: &'b Market<'b>,
    columns: &'b Columns<'b>,
    givens: &'b Givens,
    quick: Option<Plan<'b, Fraction>>,
    /// For the rows whose values overflow the quick plan.
    exact: Option<Plan<'b, Exact>>,
    summary: Summary,
}

fn run<N: Arithmetic>(
    plan: &mut Plan<'_, N>,
    cells: &[Option<Number>],
    days: Days,
    summary: &mut Summary,
) -> Option<()> {
    for (value, cell) in plan.values.iter_mut().zip(cells) {
        *value = cell.as_ref().map_or(Some(N::NONE), |number| Some(N::of(number)).filter(N::is_given))?;
    }
    summary.is_provisional = false;
    plan.bill(days, summary)?;
    plan.ledger.amounts.provisional = summary.is_provisional;
    Some(())
}

impl<'b> Biller<'b> {
    pub fn new(market: &'b Market<'b>, columns: &'b Columns<'b>, givens: &'b Givens) -> Biller<'b> {
        let quick =
            Some(Plan::new(market, Slots::new(&columns.inputs, givens), None, false)).filter(Plan::holds_common_values);
        Biller { market, columns, givens, quick, exact: None, summary: Summary::default() }
    }

    /// `cells` has one value for each of the list's input columns.
    pub fn bill(&mut self, cells: &[Option<Number>], days: Days) -> Result<&Amounts, Failure> {
        let Biller { market, columns, givens, quick, exact, summary } = self;
        let is_in_force = market.tariff.valid.covers(days);
        if let Some(plan) = quick.as_mut().filter(|_| is_in_force)
            && run(plan, cells, days, summary).is_some()
        {
            return Ok(&plan.ledger.amounts);
        }
        budget::add_customer();
        let plan = exact.get_or_insert_with(|| Plan::new(market, Slots::new(&columns.inputs, givens), None, false));
        if is_in_force && run(plan, cells, days, summary).is_some() {
            return Ok(&plan.ledger.amounts);
        }
        let request = Request { givens: &columns.givens(cells, givens), days, prices_of: None };
        Err(Bill::of(market, request).err().unwrap_or_else(|| overflow(Span::default()).into()))
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.summary.warnings)
    }
}
