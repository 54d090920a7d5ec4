//! What the names in a formula mean for one customer on one day.

use std::sync::Arc;

use super::arithmetic::{Scope, calculate};
use super::customer::Customer;
use super::frame::{Frame, Site};
use super::market::Market;
use super::trace::Trace;
use super::value::{PriceKey, PriceValue};
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::statute::VatClass;
use crate::engine::failure::Failure;
use crate::engine::indices::{Reading, ReadingKey};
use crate::engine::memo::Memo;
use crate::language::model::{
    Expr, Footing, Givens, IndexId, LetId, PriceId, Rebase, Reference, Setting, Tariff, Version,
};
use crate::language::syntax::vocabulary::BaseYear;

type Traced = Result<(Number, Trace), Failure>;

pub struct Evaluator<'m> {
    pub market: &'m Market<'m>,
    pub tariff: &'m Tariff,
    pub customer: Customer,
    pub prices: Memo<PriceKey, Result<Arc<PriceValue>, Failure>>,
    lets: Memo<(LetId, Frame), Traced>,
}

impl<'m> Evaluator<'m> {
    pub fn new(market: &'m Market<'m>, customer: Customer) -> Evaluator<'m> {
        Evaluator { market, tariff: market.tariff, customer, prices: Memo::default(), lets: Memo::default() }
    }

    /// For the customer as they are on `day`.
    pub fn for_customer(market: &'m Market<'m>, givens: &Givens, day: Date) -> Evaluator<'m> {
        Evaluator::new(market, Customer::on(market.tariff, givens, day))
    }

    /// A formula outside any price, such as a charge's, with the prices of `day`.
    pub fn value(&self, expr: &Expr, day: Date, trace: &mut Trace) -> Result<Number, Failure> {
        calculate(expr, &mut self.scope(Frame::outside_prices(day), trace))
    }

    /// A formula that reads only inputs.
    pub fn customer_value(&self, expr: &Expr) -> Result<Number, Failure> {
        self.value(expr, Date::EARLIEST, &mut Trace::default())
    }

    pub fn scope<'s>(&'s self, frame: Frame, trace: &'s mut Trace) -> ClauseScope<'s> {
        ClauseScope { evaluator: self, frame, trace }
    }

    pub fn version_at(&self, site: Site) -> Option<&'m Version> {
        self.tariff[site.price].versions.get(site.version)
    }

    /// On which a formula reads prices: its own price's, or else that of the bill's line.
    pub fn footing(&self, frame: Frame) -> &Footing {
        frame
            .site
            .and_then(|site| self.version_at(site))
            .map_or(&self.customer.line.footing, |version| &version.statement.footing)
    }

    /// For `gross(…)`, the day's rate counts unless the formula has one of its own.
    pub fn footing_of(&self, reference: Reference, frame: Frame) -> Result<Footing, Failure> {
        match (reference, self.footing(frame)) {
            (Reference::Gross(id), Footing::Net) => {
                let class = self.tariff[id].version_on(frame.day).map_or(VatClass::Heat, |version| version.vat);
                Ok(Footing::Gross(self.tariff.vat(class, frame.day)?.rate))
            }
            (_, footing) => Ok(footing.clone()),
        }
    }

    /// The frame in which a row's formula gives its value for `day`.
    pub fn frame(&self, site: Site, day: Date) -> Frame {
        let Some((version, schedule)) = self.version_at(site).and_then(|version| Some((version, version.schedule?)))
        else {
            return Frame { site: Some(site), ..Frame::outside_prices(day) };
        };
        let adjustment = schedule.latest(day);
        // Other prices may not exist yet on an adjustment date before this one came into force.
        let in_force = version.valid.first.max(self.tariff.valid.first).min(day);
        let until = if version.waits_on(day) {
            Date::EARLIEST
        } else {
            schedule.after(adjustment).min(version.valid.last.next())
        };
        Frame { site: Some(site), day: adjustment.max(in_force), adjustment, current: adjustment, until }
    }

    /// The version whose rhythm gave the price on `day`: the one in force then if it adjusts, else `site`'s own.
    pub fn adjusting_on(&self, site: Site, day: Date) -> Site {
        let other = || {
            let (own, position) = (self.version_at(site)?, self.tariff[site.price].position_on(day)?);
            let version = self.version_at(Site { version: position, ..site })?;
            let row = version.counterpart(own, site.row).unwrap_or(0);
            (version.schedule.is_some() && !own.starts_own_chain(site.price)).then_some(Site {
                version: position,
                row,
                ..site
            })
        };
        other().unwrap_or(site)
    }

    /// The frame of `previous`. In a chain it is that of the price before, so that no movement of an index is lost.
    pub fn earlier(&self, frame: Frame) -> Frame {
        let adjusting =
            frame.site.and_then(|site| Some((site, self.version_at(site).filter(|own| own.schedule.is_some())?)));
        let Some((site, version)) = adjusting else { return frame };
        let day = frame.adjustment.previous();
        let Frame { adjustment, until, .. } =
            self.frame(if version.chains(site.price) { self.adjusting_on(site, day) } else { site }, day);
        Frame { day: adjustment, adjustment, until, ..frame }
    }

    pub fn reading(&self, id: IndexId, frame: Frame) -> Result<Arc<Reading>, Failure> {
        let index = &self.tariff[id];
        // Two values of a chain are comparable only on one base year, unless a factor brings both to the contract's.
        let is_compared = frame.adjustment != frame.current
            && (index.rebases.is_empty() || index.rebases.iter().any(Rebase::moves_base))
            && index.successor_on(frame.current).is_none();
        let base_year = is_compared.then(|| self.current_base_year(id, frame)).flatten();
        let price = frame.site.map(|site| site.price).filter(|price| index.further_base(Some(*price)).is_some());
        let key = ReadingKey { index: id, adjustment: frame.adjustment, base_year, price };
        match self.what_if(id, frame).inspect(|setting| self.market.indices.what_ifs.settle(setting)) {
            None if let Some(replacement) = index.successor_on(frame.adjustment) => {
                self.linked_reading(id, replacement, frame)
            }
            Some(setting) => {
                let first =
                    self.first_adjustment(frame, setting).map_or(frame.adjustment, |first| first.min(frame.adjustment));
                self.market.indices.what_if(key, &setting.value, first).map(Arc::new)
            }
            None => self.market.indices.reading(key),
        }
    }

    pub fn what_if(&self, id: IndexId, frame: Frame) -> Option<&'m Setting> {
        self.market.indices.what_ifs.find(id, frame.adjustment, frame.until)
    }

    fn first_adjustment(&self, frame: Frame, setting: &Setting) -> Option<Date> {
        self.market.indices.what_ifs.first_adjustment(&self.tariff[frame.site?.price], setting)
    }

    /// The base year of the value that an earlier one is compared with.
    fn current_base_year(&self, id: IndexId, frame: Frame) -> Option<BaseYear> {
        let what_if = frame.site.and_then(|site| self.what_if(id, self.frame(site, frame.current)));
        let first = what_if.and_then(|setting| self.first_adjustment(frame, setting));
        self.market
            .indices
            .base_year_for(id, first.map_or(frame.current, |first| first.min(frame.current)))
            .ok()
            .flatten()
    }
}

pub struct ClauseScope<'s> {
    evaluator: &'s Evaluator<'s>,
    frame: Frame,
    trace: &'s mut Trace,
}

impl ClauseScope<'_> {
    fn index(&mut self, id: IndexId) -> Result<Number, Failure> {
        let reading = self.evaluator.reading(id, self.frame)?;
        budget::spend(reading.entries.len() / 8);
        self.trace.provisional |= reading.is_provisional();
        self.trace.carried |= reading.is_carried();
        self.trace.rescaled.extend(reading.on_other_scale.then_some(id));
        self.trace.warn(&reading.warnings);
        Ok(self.evaluator.tariff[id].unit.to_base(&reading.value.value))
    }

    fn index_base(&self, id: IndexId) -> Result<Number, Failure> {
        let index = &self.evaluator.tariff[id];
        let adjusts = self.frame.site.and_then(|site| self.evaluator.version_at(site)?.schedule).is_some();
        let base = if adjusts && index.rebases.iter().any(Rebase::moves_base) {
            self.evaluator.reading(id, self.frame)?.base.clone()
        } else {
            index.base_in(self.frame.site.map(|site| site.price)).map(|base| base.figure.clone())
        };
        Ok(base.map(|base| index.unit.to_base(&base.value)).unwrap_or_default())
    }

    fn definition(&mut self, id: LetId) -> Result<Number, Failure> {
        let (evaluator, frame) = (self.evaluator, self.frame);
        let (value, trace) = evaluator.lets.get((id, frame), || {
            budget::check(3 * budget::STEP)?;
            let mut trace = Trace::default();
            Ok((calculate(&evaluator.tariff[id].formula, &mut evaluator.scope(frame, &mut trace))?, trace))
        })?;
        self.trace.absorb(&trace);
        Ok(value)
    }

    fn price(&mut self, id: PriceId) -> Result<Arc<PriceValue>, Failure> {
        let value = self.evaluator.find(self.evaluator.lookup_in(self.frame, id)?)?;
        self.trace.absorb(&value.trace);
        Ok(value)
    }

    /// A price that reads itself does so row by row.
    fn own_previous(&mut self, site: Site, span: Span) -> Result<Number, Failure> {
        let value = self.evaluator.price_before(site, self.frame.adjustment)?;
        self.trace.absorb(&value.trace);
        let (evaluator, tariff) = (self.evaluator, self.evaluator.tariff);
        value.worth_on(
            tariff,
            evaluator.row_before(site, value.version(tariff), self.frame.day, span)?,
            evaluator.footing(self.frame),
        )
    }
}

impl Scope for ClauseScope<'_> {
    fn tariff(&self) -> &Tariff {
        self.evaluator.tariff
    }

    fn read(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        let (evaluator, tariff) = (self.evaluator, self.evaluator.tariff);
        let (frame, day) = (self.frame, self.frame.day);
        let (own, footing) =
            (|id| frame.site.filter(|site| site.price == id), || evaluator.footing_of(reference, frame));
        match reference {
            Reference::Input(id) => evaluator.customer.get(id).cloned().ok_or_else(|| Failure::missing_input(id)),
            Reference::Given(id) => Ok(evaluator.customer.get(id).is_some().into()),
            Reference::Index(id) => self.index(id),
            Reference::IndexBase(id) => self.index_base(id),
            Reference::Let(id) => self.definition(id),
            Reference::AdjustmentDate => Ok(self.frame.adjustment.to_number()),
            Reference::Years => Ok(evaluator.customer.years.clone()),
            Reference::Months => Ok(&evaluator.customer.months * &Number::ratio(1, 12)),
            Reference::Month => {
                Ok(Number::whole(evaluator.customer.line.season.unwrap_or(day.month().of_year()).number().into()))
            }
            // A follower's amount is its factor, since it is a multiple of the line.
            Reference::Charge(_) => Ok(Number::ONE),
            Reference::PriceBase(id) => match own(id) {
                Some(site) => evaluator.base_rate(site, day),
                None => evaluator.customers_base(id, day, &footing()?, span),
            },
            Reference::Price(id) | Reference::Gross(id) => {
                let value = self.price(id)?;
                let row = own(id).map(|site| site.row).filter(|row| *row < value.rates.len());
                value.worth_on(
                    tariff,
                    row.map_or_else(|| evaluator.own_row(value.version(tariff), day, span), Ok)?,
                    &footing()?,
                )
            }
            Reference::Total(id) => {
                Ok(evaluator.slices(&*self.price(id)?, &footing()?, span)?.iter().map(|slice| &slice.amount).sum())
            }
            Reference::Top(id) => {
                let value = self.price(id)?;
                value.worth_on(tariff, evaluator.top_row(value.version(tariff), span)?, &footing()?)
            }
            Reference::Factor(id) => evaluator.factor_of(&*evaluator.without_ceiling(self.price(id)?)?, day, span),
        }
    }

    fn read_previous(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        match (reference, self.frame.site) {
            (Reference::Price(id), Some(site)) if site.price == id => self.own_previous(site, span),
            _ => self.evaluator.scope(self.evaluator.earlier(self.frame), self.trace).read(reference, span),
        }
    }
}
