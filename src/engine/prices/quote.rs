//! One customer's price as figures, for whoever shows or checks it.

use std::sync::Arc;

use super::clause::leading_row;
use super::evaluator::Evaluator;
use super::frame::{Frame, Outlook, PriceKey, Site};
use super::rates::{Rates, Stage};
use super::value::{Origin, PriceValue, Quote, Rate, Threshold};
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::number::{Figure, Number};
use crate::base::source::Span;
use crate::engine::failure::{Failure, overflow};
use crate::engine::program::Value;
use crate::language::model::{Footing, PriceId};

/// An earlier price, and the row in it that a later one goes on from.
type EarlierRow = (Arc<PriceValue>, usize);

impl Evaluator<'_> {
    pub fn quote(&self, id: PriceId, day: Date) -> Result<Quote, Failure> {
        self.tariff.check_in_force(day)?;
        let value = self.price(id, day)?;
        let version = value.version(self.tariff);
        Ok(Quote { vat: self.tariff.vat(version.vat, day)?, statement: version.statement.clone(), value })
    }

    /// The price from the source that was asked for.
    pub fn price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        self.price_at(Stage::Owed, self.key(id, day, self.outlook_on(day))?)
    }

    /// The price from its own clause, whatever is published for it.
    pub fn clause_price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        self.price_at(Stage::Clause, self.key(id, day, self.outlook_on(day))?)
    }

    /// What the supplier charges, else the clause's price, whatever is published for it.
    pub fn charged_or_clause_price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        if self.tariff[id].is_charged_on(day) { self.price(id, day) } else { self.clause_price(id, day) }
    }

    /// The price that the frame's adjustment goes on from.
    pub(in crate::engine) fn link_before(&self, site: Site, frame: Frame) -> Option<EarlierRow> {
        let (stage, key) = self.key_before(site, frame);
        self.earlier_row(site, frame, stage, key)
    }

    /// The clause's price on an earlier day, which may lie before any version.
    pub(in crate::engine) fn clause_before(&self, site: Site, frame: Frame, day: Date) -> Option<EarlierRow> {
        let version = self.tariff[site.price].position_on(day).unwrap_or(site.version);
        let outlook = Outlook { season: frame.own_season, ..frame.outlook };
        let key = PriceKey { price: site.price, version, day, outlook, at_base: false };
        self.earlier_row(site, frame, Stage::Clause, key)
    }

    fn earlier_row(&self, site: Site, frame: Frame, stage: Stage, key: PriceKey) -> Option<EarlierRow> {
        let row = self.row_then(site, self.version_of(key), frame, Span::default()).known_position();
        self.price_at(stage, key).ok().zip(row)
    }

    /// In base units.
    pub(in crate::engine) fn base_rate(&self, site: Site, day: Date) -> Result<Number, Failure> {
        self.base(site, day).stated.number()
    }

    fn price_at(&self, stage: Stage, key: PriceKey) -> Result<Arc<PriceValue>, Failure> {
        self.figures_of(key, &self.rates(stage, key)).map(Arc::new)
    }

    /// A row that the customer does not pay may go without a figure; any other fails the whole price.
    fn figures_of(&self, key: PriceKey, rates: &Rates) -> Result<PriceValue, Failure> {
        let version = self.version_of(key);
        budget::check(budget::STEP * rates.rows.len())?;
        let clause = rates.clause.as_ref().and_then(|clause| self.figures_of(key, clause).ok());
        let may_lack = |row: usize, failure: &Failure| {
            failure.is_for_others() || (failure.lacks_only_inputs() && self.is_spared(key, row) == Value::YES)
        };
        let figures =
            Failure::all((0..rates.rows.len()).map(|row| match self.rate_of(key, rates, row, clause.as_ref()) {
                Err(failure) if failure.is_empty() => Err(overflow(version.head.span).into()),
                Err(failure) if !may_lack(row, &failure) => Err(failure),
                rate => Ok(rate),
            }))?;
        Ok(PriceValue {
            id: key.price,
            version_position: key.version,
            days: rates.trace.days,
            origin: rates.origin,
            rates: figures,
            leading_row: leading_row(version, &rates.rows),
            trace: rates.trace.clone(),
            clause: clause.map(Arc::new),
        })
    }

    fn rate_of(&self, key: PriceKey, rates: &Rates, row: usize, clause: Option<&PriceValue>) -> Result<Rate, Failure> {
        let rate = rates.row(row);
        let version = self.version_of(key);
        let unit = version.row_unit(row);
        let amount = |value: &Value| value.number().map(|value| unit.amount_of(&value));
        let stated = rate.figure(unit)?;
        let base = match rates.origin {
            Origin::Base | Origin::Formula => self.base(key.site(row), key.day).figure(unit).ok(),
            Origin::Charged => clause.and_then(|clause| clause.rate(row)?.base.clone()),
            Origin::Published(_) => None,
        };
        let threshold = match &rate.threshold {
            Some(test) => Some(Threshold {
                before: Figure::in_full(amount(&test.before)?, stated.decimals),
                result: amount(&test.result)?,
                is_passed: !rate.is_held(),
                moved_before: test.moved_before,
            }),
            None => None,
        };
        let factor = self.factor_of_row(key, rates, row, Span::default()).number().ok();
        let net = version.statement.convert(&stated, &Footing::Net);
        Ok(Rate { net, unrounded: amount(&rate.unrounded)?, stated, base, factor, threshold })
    }
}
