//! Works out formulas and prices for a customer, each of them once.

use std::rc::Rc;
use std::sync::Arc;

use super::customer::Customer;
use super::frame::{Frame, Name, Outlook, PriceKey, Site};
use super::market::Market;
use super::rates::{Rates, Stage};
use super::trace::Trace;
use super::validity::not_in_force;
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::base::text::Text;
use crate::engine::failure::Failure;
use crate::engine::memo::Memo;
use crate::engine::program::{Program, Value};
use crate::language::model::{Expr, Givens, LetId, PriceId, Tariff, Version};

pub struct Evaluator<'m> {
    pub market: &'m Market<'m>,
    pub tariff: &'m Tariff,
    pub customer: Customer,
    /// Takes the steps that are left where the customer's values are registers.
    pub(in crate::engine) program: Rc<Program>,
    pub(super) probing: Option<Probing<'m>>,
    pub(super) prices: Memo<(Stage, PriceKey), Arc<Rates>>,
    pub(super) lets: Memo<(LetId, Frame), (Value, Trace)>,
}

/// Says what names are worth in a probe.
pub trait Assumptions {
    /// `None` leaves the name to the tariff.
    fn value(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value>;

    /// Whether rounding takes effect, within formulas and of the prices that they read.
    fn rounds(&self) -> bool {
        true
    }

    /// Whether a part of a formula counts as zero.
    fn leaves_out(&self, _term: &Expr) -> bool {
        false
    }

    /// Whether each formula applies even before its first adjustment, under a waiver, or below its threshold.
    fn tries_bare_formulas(&self) -> bool {
        false
    }
}

pub(super) struct Probing<'p> {
    pub actual: &'p Evaluator<'p>,
    pub assumptions: &'p dyn Assumptions,
}

impl<'m> Evaluator<'m> {
    pub fn new(market: &'m Market<'m>, customer: Customer) -> Evaluator<'m> {
        Evaluator::writing_to(Rc::default(), market, customer)
    }

    /// For the customer as they are on `day`.
    pub fn for_customer(market: &'m Market<'m>, givens: &Givens, day: Date) -> Evaluator<'m> {
        Evaluator::new(market, Customer::on(market.tariff, givens, day))
    }

    /// For a customer whose values are registers of that program.
    pub(in crate::engine) fn writing_to(
        program: Rc<Program>,
        market: &'m Market<'m>,
        customer: Customer,
    ) -> Evaluator<'m> {
        let (prices, lets) = Default::default();
        Evaluator { market, tariff: market.tariff, customer, program, probing: None, prices, lets }
    }

    /// A formula outside any price, such as a charge's, with the prices of `day`.
    pub fn value(&self, expr: &Expr, day: Date, trace: &mut Trace) -> Result<Number, Failure> {
        self.calculate(expr, self.frame_on(day), trace).number()
    }

    /// A formula that reads only inputs.
    pub fn customer_value(&self, expr: &Expr) -> Result<Number, Failure> {
        self.value(expr, Date::EARLIEST, &mut Trace::default())
    }

    pub(super) fn outlook_on(&self, day: Date) -> Outlook {
        let season = self.customer.line.season.unwrap_or(day.month().of_year());
        Outlook { season, is_capped: self.market.ceilings.is_some(), is_as_billed: self.market.is_as_billed }
    }

    pub(in crate::engine) fn frame_on(&self, day: Date) -> Frame {
        Frame::outside_prices(day, self.outlook_on(day))
    }

    /// The frame in which a row's formula gives its value for `day`.
    pub(in crate::engine) fn frame(&self, site: Site, day: Date) -> Frame {
        self.frame_with(site, day, self.outlook_on(day))
    }

    pub(super) fn frame_with(&self, site: Site, day: Date, outlook: Outlook) -> Frame {
        let version = self.version_at(site);
        let mut frame = Frame { site: Some(site), ..Frame::outside_prices(day, outlook) };
        let Some(schedule) = version.schedule else { return frame };
        let adjustment = schedule.latest(day);
        // A refund leaves alone the links of a chain or a threshold that were settled before its ceiling begins.
        let is_settled = self.market.ceilings.as_ref().is_some_and(|ceilings| adjustment <= ceilings.chains_from);
        frame.outlook.is_capped &= !(is_settled && version.looks_back(site.price));
        let until = match version.waits_on(day) {
            true => Date::EARLIEST,
            false => schedule.after(adjustment).min(version.valid.last.next()),
        };
        // Other prices may not exist yet on an adjustment date before this one came into force.
        let in_force = version.valid.first.max(self.tariff.valid.first).min(day);
        Frame { adjustment, current: adjustment, until, ..frame }.reading_on(adjustment.max(in_force))
    }

    #[expect(clippy::indexing_slicing, reason = "a site is made only for a version that is there")]
    pub(in crate::engine) fn version_at(&self, site: Site) -> &'m Version {
        &self.tariff[site.price].versions[site.version]
    }

    pub(super) fn version_of(&self, key: PriceKey) -> &'m Version {
        self.version_at(key.site(0))
    }

    pub(super) fn version_in(&self, rates: &Rates) -> &'m Version {
        self.version_at(Site { price: rates.price, version: rates.version, row: 0 })
    }

    /// With the version that is in force on the day.
    pub(super) fn key(&self, id: PriceId, day: Date, outlook: Outlook) -> Result<PriceKey, Failure> {
        let price = &self.tariff[id];
        let valid = || Text::join(price.versions.iter().map(|version| version.valid), "; ");
        let version =
            price.position_on(day).ok_or_else(|| not_in_force(&price.head.name, price.head.span, day, valid()))?;
        Ok(PriceKey { price: id, version, day, outlook, at_base: false })
    }

    /// A price at a stage.
    pub(super) fn rates(&self, stage: Stage, key: PriceKey) -> Arc<Rates> {
        if let Some(probing) = &self.probing {
            return self.probed_rates(probing, stage, key);
        }
        match stage {
            Stage::Owed if !key.at_base => self.prices.get((stage, key), || self.owed(key)),
            Stage::Billed if !key.at_base => self.prices.get((stage, key), || self.billed(key)),
            _ => self.remembered_clause(key),
        }
    }

    /// A price that reads nothing of the customer's is worked out once for all of them.
    fn remembered_clause(&self, key: PriceKey) -> Arc<Rates> {
        let work_out = || Arc::new(with_stack(|| self.by_clause(key)));
        let shared = self.for_whole_period(key);
        if self.tariff[key.price].rate_inputs.is_empty() {
            self.market.prices.get(shared, || budget::keeping(work_out).0)
        } else {
            self.prices.get((Stage::Clause, shared), work_out)
        }
    }

    /// One key for all days and seasons that an adjustment gives the same result.
    fn for_whole_period(&self, key: PriceKey) -> PriceKey {
        let version = self.version_of(key);
        if version.schedule.is_none() {
            return key;
        }
        let day = match version.valid.contains(key.day) {
            true => self.tariff.steady_days(key.price, key.day).first,
            false => key.day,
        };
        let season = version.start_of_season(key.outlook.season);
        PriceKey { day, outlook: Outlook { season, ..key.outlook }, ..key }
    }
}
