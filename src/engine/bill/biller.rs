//! Bills the rows of one list on one market, each on the quickest kind of number that holds it.

use super::Request;
use super::amounts::Amounts;
use super::plan::Plan;
use super::recorder::Summary;
use super::single::Bill;
use super::slots::Slots;
use crate::base::budget;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Fraction, Number};
use crate::base::source::Span;
use crate::data::customer::Columns;
use crate::engine::failure::{Failure, overflow};
use crate::engine::prices::Market;
use crate::engine::program::{Arithmetic, Bundle, Exact, Lanes};
use crate::language::model::Givens;

/// A register of bundles takes half a kilobyte.
const MOST_BUNDLED_REGISTERS: usize = 4_000;

pub struct Biller<'b> {
    list: List<'b>,
    /// `None` if what is given for all customers overflows it.
    quick: Option<Plan<'b, Fraction>>,
    /// For the rows whose values overflow the quick plan.
    exact: Option<Plan<'b, Exact>>,
    bundled: Option<Plan<'b, Bundle>>,
    pub(super) may_bundle: bool,
    summary: Summary,
}

#[derive(Clone, Copy)]
struct List<'b> {
    market: &'b Market<'b>,
    columns: &'b Columns<'b>,
    givens: &'b Givens,
    /// The prices and VAT of this day hold throughout.
    prices_of: Option<Date>,
}

impl<'b> List<'b> {
    fn plan<N: Arithmetic>(self) -> Plan<'b, N> {
        let new_plan = || {
            let plan = Plan::new(self.market, Slots::new(&self.columns.inputs, self.givens), self.prices_of, false);
            budget::spend(plan.bytes_besides_blocks() / budget::BYTES_A_UNIT);
            plan
        };
        budget::keeping(new_plan).0
    }

    #[inline]
    fn can_bill(self, days: Days) -> bool {
        let tariff = self.market.tariff;
        !tariff.charges.is_empty() && tariff.valid.covers(self.prices_of.map_or(days, Days::single))
    }

    /// A plan knows only that there is no bill; a single bill finds out why.
    fn failure(self, cells: &[Option<Number>], days: Days) -> Failure {
        let request = Request { givens: &self.columns.givens(cells, self.givens), days, prices_of: self.prices_of };
        Bill::of(self.market, request).err().unwrap_or_else(|| overflow(Span::default()).into())
    }
}

/// `cells` has one value for each of the list's input columns.
#[inline]
fn run<N: Arithmetic>(
    plan: &mut Plan<'_, N>,
    cells: impl Iterator<Item = N>,
    days: Days,
    summary: &mut Summary,
) -> Option<()> {
    plan.values.iter_mut().zip(cells).for_each(|(value, cell)| *value = cell);
    summary.is_provisional = false;
    plan.bill(days, summary)?;
    plan.ledger.amounts.provisional = summary.is_provisional;
    Some(())
}

impl<'b> Biller<'b> {
    pub fn new(
        market: &'b Market<'b>,
        columns: &'b Columns<'b>,
        givens: &'b Givens,
        prices_of: Option<Date>,
    ) -> Biller<'b> {
        let list = List { market, columns, givens, prices_of };
        let quick = Some(list.plan()).filter(Plan::holds_common_values);
        Biller { list, quick, exact: None, bundled: None, may_bundle: true, summary: Summary::default() }
    }

    pub fn market(&self) -> &'b Market<'b> {
        self.list.market
    }

    /// `cells` has one value for each of the list's input columns.
    pub fn bill(&mut self, cells: &[Option<Number>], days: Days) -> Result<&Amounts, Failure> {
        let fits = cells.iter().flatten().all(|number| Fraction::of(number).is_given());
        let quick_cells = cells.iter().map(|cell| cell.as_ref().map_or(Fraction::NONE, Fraction::of));
        if fits && self.bill_quickly(quick_cells, days).is_some() {
            return self.quick.as_ref().map(|plan| &plan.ledger.amounts).ok_or_else(Failure::default);
        }
        self.bill_exactly(cells, days).map(|plan| &plan.ledger.amounts)
    }

    /// `None` leaves the row to [`Biller::bill_exactly`].
    #[inline]
    pub(super) fn bill_quickly(
        &mut self,
        cells: impl Iterator<Item = Fraction>,
        days: Days,
    ) -> Option<&Plan<'b, Fraction>> {
        let plan = self.quick.as_mut().filter(|_| self.list.can_bill(days))?;
        run(plan, cells, days, &mut self.summary).map(|()| &*plan)
    }

    #[cold]
    pub(super) fn bill_exactly(&mut self, cells: &[Option<Number>], days: Days) -> Result<&Plan<'b, Exact>, Failure> {
        budget::add_customer();
        budget::check(0)?;
        let (list, exact_cells) = (self.list, cells.iter().cloned().map(Exact));
        let plan = self.exact.get_or_insert_with(|| list.plan());
        if list.can_bill(days) && run(plan, exact_cells, days, &mut self.summary).is_some() {
            return Ok(plan);
        }
        Err(list.failure(cells, days))
    }

    /// Bills those among `lanes` who keep in step with the first, and tells who they are.
    ///
    /// The first must just have been billed quickly. That has shown how large the plan is.
    pub(super) fn bill_together(&mut self, cells: &[Bundle], lanes: Lanes, days: Days) -> Lanes {
        if !self.may_bundle || self.quick.as_ref().is_none_or(|plan| plan.size() > MOST_BUNDLED_REGISTERS) {
            return Lanes::default();
        }
        let bill = || {
            let plan = self.bundled.get_or_insert_with(|| self.list.plan());
            run(plan, cells.iter().copied(), days, &mut self.summary)
        };
        match lanes.in_step(bill) {
            (in_step, Some(())) => in_step,
            _ => Lanes::default(),
        }
    }

    /// Of those who were last billed together.
    #[inline]
    pub(super) fn bundled_plan(&self) -> Option<&Plan<'b, Bundle>> {
        self.bundled.as_ref()
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.summary.warnings)
    }
}
