//! What is at stake over a whole list, by year.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::claim::Claim;
use super::outcome::Sums;
use super::refunder::{Markets, Refunder, last_day_moved};
use crate::base::calendar::Date;
use crate::base::diagnostic::Diagnostic;
use crate::base::{budget, limits, rationed};
use crate::data::customer::CustomersBills;

/// Of the bills that end in one year.
#[derive(Clone, Copy, Default)]
pub struct YearSums {
    pub bills: usize,
    pub open: usize,
    pub sums: Sums,
}

#[derive(Default)]
pub struct Exposure<'e> {
    pub years: BTreeMap<i32, YearSums>,
    pub customers: Vec<(&'e str, Sums)>,
    /// Customers who are in no sum.
    pub refused: usize,
    pub without_objection: usize,
    pub next_limit: Option<Date>,
    pub is_provisional: bool,
    pub diagnostics: Vec<Diagnostic>,
    on_moved_day: usize,
}

impl<'e> Exposure<'e> {
    pub fn of(claim: &Claim<'_>, customers: &'e [CustomersBills]) -> Result<Exposure<'e>, Diagnostic> {
        const CUSTOMERS_A_BATCH: usize = 20_000;
        let markets = Markets::new();
        let new_worker = || {
            let mut refunder = Refunder::new(claim, &markets);
            move |batch: &&'e [CustomersBills]| {
                let mut exposure = Exposure::default();
                batch.iter().take_while(|_| budget::spend(0)).for_each(|own| exposure.add(own, &mut refunder));
                exposure.diagnostics.extend(refunder.take_warnings());
                exposure
            }
        };
        let mut all = Exposure::default();
        let produce = |submit: &mut dyn FnMut(&'e [CustomersBills]) -> Result<ControlFlow<()>, Diagnostic>| {
            customers.chunks(CUSTOMERS_A_BATCH).try_for_each(|batch| submit(batch).map(drop))
        };
        rationed::stream(&new_worker, produce, |batch| {
            all.absorb(batch);
            Ok(ControlFlow::Continue(()))
        })?;
        all.diagnostics.extend((all.on_moved_day > 0).then(|| last_day_moved(all.on_moved_day)));
        Ok(all)
    }

    fn add(&mut self, customer: &'e CustomersBills, refunder: &mut Refunder<'_>) {
        let refund = match Some(customer).filter(|own| !own.is_unsound).and_then(|own| refunder.refund(own)) {
            Some(Ok(refund)) => refund,
            failed => {
                self.refused += 1;
                return self
                    .diagnostics
                    .extend(failed.and_then(Result::err).filter(|_| self.diagnostics.len() < limits::WARNINGS));
            }
        };
        for bill in &refund.bills {
            self.count(bill.days.last.year(), YearSums { bills: 1, open: bill.is_open.into(), sums: Sums::of(bill) });
        }
        self.customers.push((&customer.id, refund.sums()));
        self.without_objection += usize::from(refund.objection.is_assumed);
        self.on_moved_day += usize::from(refund.rests_on_moved_day(refunder.today()));
        self.is_provisional |= refund.is_provisional;
        self.next_limit = self.next_limit.into_iter().chain(refund.next_limit()).min();
    }

    fn count(&mut self, year: i32, more: YearSums) {
        let own = self.years.entry(year).or_default();
        *own = YearSums { bills: own.bills + more.bills, open: own.open + more.open, sums: own.sums + more.sums };
    }

    fn absorb(&mut self, other: Exposure<'e>) {
        other.years.into_iter().for_each(|(year, sums)| self.count(year, sums));
        self.customers.extend(other.customers);
        self.refused += other.refused;
        self.without_objection += other.without_objection;
        self.on_moved_day += other.on_moved_day;
        self.is_provisional |= other.is_provisional;
        self.next_limit = self.next_limit.into_iter().chain(other.next_limit).min();
        other.diagnostics.into_iter().for_each(|own| own.add_among(limits::FINDINGS, &mut self.diagnostics));
    }

    pub fn sums(&self) -> Sums {
        self.years.values().map(|year| year.sums).sum()
    }
}
