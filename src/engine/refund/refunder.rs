//! Works each bill out twice: as it was issued, and with no price above its ceiling.

use std::collections::HashMap;

use elsa::sync::FrozenMap;

use super::claim::Claim;
use super::outcome::{BillRefund, Cents, Refund};
use super::periods::Periods;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Localize, text};
use crate::base::{budget, limits};
use crate::data::customer::{BillRow, CustomersBills};
use crate::engine::bill::Biller;
use crate::engine::failure::Failure;
use crate::engine::prices::{Ceilings, Market};

pub type Markets<'m> = FrozenMap<Ceilings, Box<Market<'m>>>;

/// Works out one customer after another, and keeps the plans that they share.
pub struct Refunder<'r> {
    claim: &'r Claim<'r>,
    markets: &'r Markets<'r>,
    periods: Periods<'r>,
    as_issued: Biller<'r>,
    capped: Vec<Biller<'r>>,
    by_ceilings: HashMap<Ceilings, usize>,
    by_days: HashMap<(Date, Option<Date>), usize>,
    gaps: Vec<Diagnostic>,
}

impl<'r> Refunder<'r> {
    pub fn new(claim: &'r Claim<'r>, markets: &'r Markets<'r>) -> Refunder<'r> {
        let (periods, as_issued) =
            (Periods::new(claim.market.tariff), Biller::new(claim.market, claim.columns, claim.givens, None));
        Refunder {
            claim,
            markets,
            periods,
            as_issued,
            capped: Vec::new(),
            by_ceilings: HashMap::new(),
            by_days: HashMap::new(),
            gaps: Vec::new(),
        }
    }

    pub(super) fn today(&self) -> Date {
        self.claim.today
    }

    /// The position of the plan under these ceilings.
    fn plan_under(&mut self, first_day: Date, settled_on: Option<Date>) -> usize {
        let claim = self.claim;
        if let Some(position) = self.by_days.get(&(first_day, settled_on)) {
            return *position;
        }
        let ceilings = claim.ceilings(first_day, settled_on);
        let position = *self.by_ceilings.entry(ceilings.clone()).or_insert(self.capped.len());
        if position == self.capped.len() {
            let market = self.markets.insert(ceilings.clone(), Box::new(claim.market.under(ceilings)));
            self.capped.push(Biller::new(market, claim.columns, claim.givens, None));
        }
        *self.by_days.entry((first_day, settled_on)).or_insert(position)
    }

    /// `None` for a customer without bills.
    pub fn refund(&mut self, customer: &CustomersBills) -> Option<Result<Refund, Diagnostic>> {
        budget::add_customer();
        Some(self.work_out(customer, customer.bills.first()?))
    }

    fn work_out(&mut self, customer: &CustomersBills, first: &BillRow) -> Result<Refund, Diagnostic> {
        let (claim, today) = (self.claim, self.claim.today);
        let mut made: Vec<Date> = customer.objections.iter().chain(claim.objections).copied().collect();
        made.sort();
        made.dedup();
        made.iter().try_for_each(|day| claim.check_objection(first, *day))?;
        let gaps = customer.bills.array_windows().filter_map(|[earlier, later]| claim.gap_between(earlier, later));
        self.gaps.extend(gaps.take(limits::FINDINGS.saturating_sub(self.gaps.len())));
        let objection = self.periods.objection(&made, first.received, today);
        let settled =
            customer.bills.iter().rfind(|bill| self.periods.three_years_from(bill.received).day < objection.day);
        let (first_day, settled_on) = (first.days.first, settled.map(|bill| bill.days.last));
        let plans = [self.plan_under(first_day, settled_on), self.plan_under(first_day, None)];
        let mut refund = Refund {
            objection,
            bills: Vec::with_capacity(customer.bills.len()),
            first_day,
            settled_on,
            is_provisional: false,
        };
        for bill in &customer.bills {
            claim.check_is_past(bill.received).map_err(|error| claim.at(bill, error))?;
            let own = self.of_bill(bill, plans, &mut refund);
            refund.bills.push(own.map_err(|failure| claim.at(bill, failure.first_diagnostic(claim.market)))?);
        }
        Ok(refund)
    }

    fn of_bill(
        &mut self,
        bill: &BillRow,
        [at_ceiling, at_initial]: [usize; 2],
        refund: &mut Refund,
    ) -> Result<BillRefund, Failure> {
        let (object_by, sue_by) =
            (self.periods.three_years_from(bill.received), self.periods.last_day_to_sue(bill.received));
        let (is_open, is_barred) = (refund.objection.day <= object_by.day, sue_by.day < self.claim.today);
        let mut total = |biller: Option<&mut Biller<'r>>| {
            let amounts = biller.ok_or_else(Failure::default)?.bill(&bill.cells, bill.days)?;
            refund.is_provisional |= amounts.provisional;
            Ok::<_, Failure>(Cents { net: amounts.net, gross: amounts.gross() })
        };
        let issued = (is_open || !is_barred).then(|| total(Some(&mut self.as_issued))).transpose()?;
        let mut less = |plan: usize, is_wanted: bool| match issued.filter(|_| is_wanted) {
            Some(issued) => total(self.capped.get_mut(plan)).map(|capped| issued - capped),
            None => Ok(Cents::default()),
        };
        let (own, at_initial_price) = (less(at_ceiling, is_open)?, less(at_initial, !is_barred)?);
        Ok(BillRefund {
            days: bill.days,
            received: bill.received,
            object_by,
            sue_by,
            is_open,
            is_barred,
            issued,
            refund: own,
            at_initial_price,
        })
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let billers = std::iter::once(&mut self.as_issued).chain(&mut self.capped);
        let mut warnings = Vec::new();
        billers.flat_map(Biller::take_warnings).chain(self.gaps.drain(..)).for_each(|own| own.add_to(&mut warnings));
        warnings
    }
}

pub fn last_day_moved(customers: usize) -> Diagnostic {
    let whose = (customers > 1).then(|| text!("for {customers} customers", "bei {customers} Kunden"));
    let message = text!(
        "The result depends on § 193 BGB moving a last day past a weekend or holiday",
        "Das Ergebnis hängt davon ab, dass § 193 BGB ein Fristende über ein Wochenende oder einen Feiertag verschiebt"
    );
    let help = text!(
        "That it applies to these periods is an assumption.",
        "Dass die Vorschrift für diese Fristen gilt, ist eine Annahme."
    );
    Diagnostic::warning(Code::LastDayMoved, message.then(whose.text().bracketed())).help(help)
}
