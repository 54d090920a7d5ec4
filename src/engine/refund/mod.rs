//! What is owed back if a price clause is void. `docs/refund.md` has the rules and their sources.

mod exposure;
mod periods;

pub use exposure::{Exposure, Sums, YearSums};
pub use periods::{LastDay, Objection};

use std::collections::HashMap;
use std::ops::{Add, Sub};

use elsa::sync::FrozenMap;
use periods::Periods;

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::number::Figure;
use crate::base::text::{Localize, text};
use crate::base::{budget, limits};
use crate::data::customer::{BillRow, Columns, CustomersBills};
use crate::engine::bill::Biller;
use crate::engine::failure::Failure;
use crate::engine::prices::{Ceiling, InitialPrice, Market, PriceSource};
use crate::language::model::{Givens, PriceId, PublishedPrice};

pub struct VoidClause {
    pub price: PriceId,
    /// One for each row, where they are not those of the first bill's first day.
    pub initial: Option<Vec<Figure>>,
}

/// What holds for all customers.
pub struct Claim<'c> {
    pub market: &'c Market<'c>,
    pub columns: &'c Columns<'c>,
    pub givens: &'c Givens,
    pub void: &'c [VoidClause],
    /// Besides each customer's own.
    pub objections: &'c [Date],
    pub today: Date,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cents {
    pub net: i128,
    pub gross: i128,
}

impl Add for Cents {
    type Output = Cents;

    fn add(self, other: Cents) -> Cents {
        Cents { net: self.net + other.net, gross: self.gross + other.gross }
    }
}

impl Sub for Cents {
    type Output = Cents;

    fn sub(self, other: Cents) -> Cents {
        Cents { net: self.net - other.net, gross: self.gross - other.gross }
    }
}

pub struct BillRefund {
    pub days: Days,
    pub received: Date,
    pub object_by: LastDay,
    pub sue_by: LastDay,
    pub is_open: bool,
    pub is_barred: bool,
    /// `None` for a bill that is neither open nor recent enough to matter.
    pub issued: Option<Cents>,
    pub refund: Cents,
    pub at_initial_price: Cents,
}

pub struct Refund {
    pub objection: Objection,
    pub bills: Vec<BillRefund>,
    pub first_day: Date,
    /// The last day of the last bill that is not open.
    pub settled_on: Option<Date>,
    pub is_provisional: bool,
}

impl Refund {
    pub fn sums(&self) -> Sums {
        self.bills.iter().map(Sums::of).fold(Sums::default(), Sums::add)
    }

    /// The last day on which no more is time-barred than today.
    pub fn next_limit(&self) -> Option<Date> {
        self.bills.iter().filter(|bill| !bill.is_barred && bill.refund.net > 0).map(|bill| bill.sue_by.day).min()
    }

    pub fn rests_on_moved_day(&self, today: Date) -> bool {
        let decides = |bill: &BillRefund| {
            bill.object_by.decides(self.objection.day) || (bill.is_open && bill.sue_by.decides(today))
        };
        self.objection.rests_on_moved_day || self.bills.iter().any(decides)
    }
}

/// The first days of the price periods that hold the initial price and the one that has come to stand.
type Limits = Vec<(Date, Option<Date>)>;
pub type Markets<'m> = FrozenMap<Limits, Box<Market<'m>>>;

/// Works out one customer after another, and keeps the plans that they share.
pub struct Refunder<'r> {
    claim: &'r Claim<'r>,
    markets: &'r Markets<'r>,
    periods: Periods<'r>,
    as_issued: Biller<'r>,
    capped: Vec<Biller<'r>>,
    by_limits: HashMap<Limits, usize>,
    by_days: HashMap<(Date, Option<Date>), usize>,
    gaps: Vec<Diagnostic>,
}

impl Claim<'_> {
    pub fn ceilings(&self, first_day: Date, settled_on: Option<Date>) -> Vec<Ceiling> {
        let ceiling = |void: &VoidClause| Ceiling {
            price: void.price,
            initial: InitialPrice { day: first_day, figures: void.initial.clone() },
            settled_on,
        };
        self.void.iter().map(ceiling).collect()
    }

    fn at(&self, bill: &BillRow, error: Diagnostic) -> Diagnostic {
        error.in_table(TablePlace { line: Some(bill.line), ..TablePlace::whole(&self.columns.account.file) })
    }

    fn unbillable(&self, bill: &BillRow, failure: &Failure) -> Diagnostic {
        let fallback = || Diagnostic::error(Code::InvalidValue, failure.summary(self.market.tariff));
        self.at(bill, failure.diagnostics(self.market).into_iter().next().unwrap_or_else(fallback))
    }

    /// Nothing can have happened after the day of the calculation.
    fn check_is_past(&self, day: Date) -> Result<(), Diagnostic> {
        if day <= self.today {
            return Ok(());
        }
        let message = text!(
            "{day} lies after the day of the calculation, {today}",
            "Der {day} liegt nach dem Tag der Berechnung, dem {today}",
            day,
            today = self.today
        );
        let help = text!(
            "Correct the date, or choose a later day with --on.",
            "Berichtigen Sie das Datum, oder wählen Sie mit --on einen späteren Tag."
        );
        Err(Diagnostic::error(Code::InvalidDate, message).help(help))
    }

    /// One may object when signing, but hardly a year before the supply begins.
    fn check_objection(&self, first: &BillRow, day: Date) -> Result<(), Diagnostic> {
        if day < first.days.first.plus_months(-12) {
            let message = text!(
                "The objection of {day} lies more than a year before the first bill, which begins on {start}",
                "Der Widerspruch vom {day} liegt mehr als ein Jahr vor der ersten Rechnung, die am {start} beginnt",
                day,
                start = first.days.first
            );
            let help = text!(
                "Correct the date, or add the earlier bills.",
                "Berichtigen Sie das Datum, oder ergänzen Sie die früheren Rechnungen."
            );
            return Err(self.at(first, Diagnostic::error(Code::InvalidDate, message).help(help)));
        }
        self.check_is_past(day)
            .map_err(|error| if self.objections.contains(&day) { error } else { self.at(first, error) })
    }

    fn gap_between(&self, earlier: &BillRow, later: &BillRow) -> Option<Diagnostic> {
        let gap = Days::new(earlier.days.last.next(), later.days.first.previous())?;
        let message = text!("No bill is listed for {gap}", "Für {gap} ist keine Rechnung aufgeführt", gap);
        let help = text!(
            "If there was one, add it: it can change the ceiling and the sum.",
            "Wenn es eine gab, ergänzen Sie sie: Sie kann Obergrenze und Summe ändern."
        );
        Some(self.at(later, Diagnostic::warning(Code::MissingData, message).help(help)))
    }

    /// Where the file knows that the supplier published another figure, the bills may have been issued at that.
    pub fn differing_publications(&self) -> Vec<Diagnostic> {
        let tariff = self.market.tariff;
        let prices = tariff.published.iter().flat_map(|block| self.void.iter().filter_map(|void| block.of(void.price)));
        let warning = |price: &PublishedPrice| {
            let (rate, name) =
                (price.rates.iter().find(|rate| rate.differs.is_some())?, &tariff[price.price].head.name);
            let message = text!(
                "A published figure of {name} differs from the clause's, which this calculation takes as billed",
                "Ein veröffentlichter Wert von {name} weicht von dem der Klausel ab, der hier als abgerechnet gilt"
            );
            let help = text!(
                "If the published one was billed, record it under “charged”.",
                "Wurde der veröffentlichte abgerechnet, tragen Sie ihn unter „charged“ ein."
            );
            Some(Diagnostic::warning(Code::PublishedDiffers, message).at(rate.span).about(name).help(help))
        };
        prices.filter(|_| self.market.source != PriceSource::Published).filter_map(warning).collect()
    }
}

impl<'r> Refunder<'r> {
    pub fn new(claim: &'r Claim<'r>, markets: &'r Markets<'r>) -> Refunder<'r> {
        let (periods, as_issued) =
            (Periods::new(claim.market.tariff), Biller::new(claim.market, claim.columns, claim.givens));
        Refunder {
            claim,
            markets,
            periods,
            as_issued,
            capped: Vec::new(),
            by_limits: HashMap::new(),
            by_days: HashMap::new(),
            gaps: Vec::new(),
        }
    }

    /// The position of the plan under these ceilings.
    fn plan_under(&mut self, first_day: Date, settled_on: Option<Date>) -> usize {
        let (claim, tariff) = (self.claim, self.claim.market.tariff);
        if let Some(position) = self.by_days.get(&(first_day, settled_on)) {
            return *position;
        }
        let start = |id: PriceId, day: Date| {
            let blocks = tariff.published.iter().map(|block| block.days.or_beside(day));
            blocks.fold(tariff.steady_days(id, day), Days::within).first
        };
        let limits: Limits = claim
            .void
            .iter()
            .map(|void| (start(void.price, first_day), settled_on.map(|day| start(void.price, day))))
            .collect();
        let position = *self.by_limits.entry(limits.clone()).or_insert(self.capped.len());
        if position == self.capped.len() {
            let market =
                self.markets.insert(limits, Box::new(claim.market.under(claim.ceilings(first_day, settled_on))));
            self.capped.push(Biller::new(market, claim.columns, claim.givens));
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
            let own = self.of_bill(bill, plans, &mut refund).map_err(|failure| claim.unbillable(bill, &failure))?;
            refund.bills.push(own);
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
        [self.as_issued.take_warnings(), std::mem::take(&mut self.gaps)].concat()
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
