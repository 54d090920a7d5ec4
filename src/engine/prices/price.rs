//! A price on a day: from its base, its formula or a published figure.

use std::sync::Arc;

use super::arithmetic::calculate;
use super::evaluator::Evaluator;
use super::frame::{Frame, Site};
use super::market::PriceSource;
use super::trace::Trace;
use super::validity::{not_in_force, own_period};
use super::value::{Lookup, Origin, PriceKey, PriceValue, Quote, Rate};
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::source::Span;
use crate::base::text::{Text, text};
use crate::engine::failure::Failure;
use crate::language::model::{Base, Expr, Footing, PriceId, Version};

fn not_the_customers(version: &Version, row: usize) -> Failure {
    let (name, row) = (&version.head.name, version.row_label(row));
    let message = text!(
        "{name} ({row}) depends on the customer's own value, which lies in another row",
        "{name} ({row}) hängt vom Wert des Kunden ab, und der liegt in einer anderen Zeile",
        row
    );
    let help = text!("Give a value that lies in this row.", "Geben Sie einen Wert an, der in dieser Zeile liegt.");
    Diagnostic::error(Code::OutsideTable, message).at(version.head.span).about(name).help(help).into()
}

/// Rates in the price's own unit are all shown with the same decimals.
fn align_decimals(version: &Version, rates: &mut [Result<Rate, Failure>]) {
    let decimals = rates.iter().flatten().map(|rate| rate.stated.decimals).max().unwrap_or(0);
    for (row, rate) in rates.iter_mut().enumerate() {
        if let Ok(rate) = rate
            && *version.row_unit(row) == version.unit
        {
            rate.stated.decimals = decimals;
            rate.net = version.statement.convert(&rate.stated, &Footing::Net);
        }
    }
}

fn leading_row(version: &Version, rates: &[Result<Rate, Failure>]) -> usize {
    let usual = version.leading_row();
    if rates.get(usual).is_some_and(Result::is_ok) {
        return usual;
    }
    let is_not_free = |rate: &Result<Rate, Failure>| rate.as_ref().is_ok_and(|rate| !rate.worth.is_zero());
    rates.iter().position(is_not_free).or_else(|| rates.iter().position(Result::is_ok)).unwrap_or(usual)
}

impl Evaluator<'_> {
    pub fn quote(&self, id: PriceId, day: Date) -> Result<Quote, Failure> {
        self.tariff.check_in_force(day)?;
        let value = self.price(id, day)?;
        let version = value.version(self.tariff);
        Ok(Quote { vat: self.tariff.vat(version.vat, day)?, statement: version.statement.clone(), value })
    }

    /// With the version that is in force on the day.
    pub fn key(&self, id: PriceId, day: Date) -> Result<PriceKey, Failure> {
        let price = &self.tariff[id];
        let valid = || Text::join(price.versions.iter().map(|version| version.valid), "; ");
        let version =
            price.position_on(day).ok_or_else(|| not_in_force(&price.head.name, price.head.span, day, valid()))?;
        Ok(PriceKey { price: id, version, day, at_base: false })
    }

    pub fn find(&self, lookup: Lookup) -> Result<Arc<PriceValue>, Failure> {
        match lookup {
            Lookup::Sourced(key) => self.under_ceiling(key),
            Lookup::Billed(key) => self.sourced(key),
            Lookup::ByClause(key) => self.by_clause(key),
        }
    }

    /// The price from the source that was asked for.
    pub fn price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        self.under_ceiling(self.key(id, day)?)
    }

    /// The price from its own clause, whatever is published for it.
    pub fn clause_price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        self.by_clause(self.key(id, day)?)
    }

    /// A price as a formula reads it. Looking back to before it existed finds its base.
    pub fn lookup_in(&self, frame: Frame, id: PriceId) -> Result<Lookup, Failure> {
        let (first, day) = (self.tariff[id].versions.first(), frame.day);
        if frame.adjustment != frame.current
            && first.is_some_and(|first| day < first.valid.first && first.table().is_some())
        {
            return Ok(Lookup::ByClause(PriceKey { price: id, version: 0, day, at_base: true }));
        }
        self.key(id, day).map(Lookup::Sourced)
    }

    /// A price just before its adjustment on `adjustment`.
    pub fn lookup_before(&self, site: Site, adjustment: Date) -> Result<Lookup, Failure> {
        let own = PriceKey { price: site.price, version: site.version, day: adjustment.previous(), at_base: false };
        let version = self.version_at(site).ok_or_else(Failure::default)?;
        let earlier = version.schedule.map_or(own.day, |schedule| schedule.latest(own.day));
        Ok(match self.tariff[site.price].position_on(own.day) {
            _ if version.table().is_some() && version.waits_on(earlier) => {
                Lookup::ByClause(PriceKey { at_base: true, ..own })
            }
            // What is published for those days belongs to the version that held then.
            Some(other) if other != site.version && version.starts_own_chain(site.price) => Lookup::ByClause(own),
            // A chain goes on from the clause's price, and what is published for those days is the charged one.
            Some(other)
                if self
                    .version_at(Site { version: other, ..site })
                    .is_some_and(|then| then.charged_on(own.day).is_some()) =>
            {
                Lookup::ByClause(PriceKey { version: other, ..own })
            }
            position => Lookup::Billed(PriceKey { version: position.unwrap_or(site.version), ..own }),
        })
    }

    pub fn price_before(&self, site: Site, adjustment: Date) -> Result<Arc<PriceValue>, Failure> {
        self.find(self.lookup_before(site, adjustment)?)
    }

    /// The price by its clause on a day, which may lie before any of its versions.
    pub fn unpublished(&self, site: Site, day: Date) -> Result<Arc<PriceValue>, Failure> {
        let version = self.tariff[site.price].position_on(day).unwrap_or(site.version);
        self.by_clause(PriceKey { price: site.price, version, day, at_base: false })
    }

    fn sourced(&self, key: PriceKey) -> Result<Arc<PriceValue>, Failure> {
        let (PriceKey { price: id, version: position, day, .. }, computed) = (key, || self.by_clause(key));
        let Some(version) = self.tariff[id].versions.get(position) else { return computed() };
        if let Some(charged) = version.charged_on(day) {
            self.name_dropped_values(id, day);
            return Ok(Arc::new(self.charged_value(key, version, charged)));
        }
        let stands_in = match self.market.source {
            PriceSource::Computed => false,
            PriceSource::Published => true,
            PriceSource::Auto | PriceSource::Forecast => {
                computed().map_or_else(|failure| failure.lacks_data(), |value| value.trace.yields_to_published(version))
            }
        };
        if !stands_in {
            return computed();
        }
        let days = self.tariff.published_days(id, day);
        if let Some(published) = self.published_value(id, position, version, day) {
            self.name_dropped_values(id, day);
            return Ok(Arc::new(published));
        }
        if self.must_be_published(version, day) {
            let name = &version.head.name;
            let message = text!(
                "No figure is published for {name} on {day}",
                "Für {name} ist am {day} kein Wert veröffentlicht",
                day
            );
            let help = text!(
                "Add a “published” block, or use --prices auto.",
                "Ergänzen Sie einen Block „published“, oder verwenden Sie --prices auto."
            );
            return Err(Diagnostic::error(Code::NotPublished, message)
                .at(version.head.span)
                .about(name)
                .help(help)
                .into());
        }
        let mut value = Arc::unwrap_or_clone(computed()?);
        value.days = value.days.within(days);
        value.trace.days = value.days;
        Ok(Arc::new(value))
    }

    /// Where published prices are asked for, only one that no index moves may be worked out.
    pub fn must_be_published(&self, version: &Version, day: Date) -> bool {
        self.market.source == PriceSource::Published
            && !self.market.falls_back
            && version.schedule.is_some()
            && !version.waits_on(day)
    }

    pub fn published_value(&self, id: PriceId, position: usize, version: &Version, day: Date) -> Option<PriceValue> {
        let mut blocks = self.tariff.published.iter().enumerate().filter(|(_, block)| block.days.contains(day));
        let (block_position, block, published) = blocks.find_map(|(at, block)| Some((at, block, block.of(id)?)))?;
        let fewest = version.rounding.as_ref().map_or(2, |rounding| rounding.decimals);
        let rate = |(row, rate): (usize, &crate::language::model::PublishedRate)| {
            Ok(Rate::new(version, row, Figure::new(rate.stated.value.clone(), rate.stated.decimals.max(fewest))))
        };
        let days = self.tariff.steady_days(id, day).within(block.days);
        let (rates, trace) = (
            published.rates.iter().enumerate().map(rate).collect(),
            Trace { published: true, days, ..self.market.trace() },
        );
        Some(PriceValue {
            id,
            version_position: position,
            days,
            origin: Origin::Published(block_position),
            leading_row: version.leading_row(),
            rates,
            trace,
            clause: None,
        })
    }

    pub fn by_clause(&self, key: PriceKey) -> Result<Arc<PriceValue>, Failure> {
        let price = &self.tariff[key.price];
        // All days of one period share a result, unless the price follows one that a published figure may replace.
        let adjusts = price
            .versions
            .get(key.version)
            .is_some_and(|version| version.schedule.is_some() && version.valid.contains(key.day));
        let day = if adjusts { self.tariff.steady_days(key.price, key.day).first } else { key.day };
        let work_out = || crate::base::limits::with_stack(|| self.work_out(key)).map(Arc::new);
        if price.rate_inputs.is_empty() && self.customer.line.season.is_none() {
            self.market.prices.get(PriceKey { day, ..key }, || budget::keeping(work_out).0)
        } else {
            self.prices.get(PriceKey { day, ..key }, work_out)
        }
    }

    fn work_out(&self, key: PriceKey) -> Result<PriceValue, Failure> {
        let site = |row| key.site(row);
        let version = self.version_at(site(0)).ok_or_else(Failure::default)?;
        budget::check(budget::ROW + 3 * budget::STEP * version.row_count())?;
        let formula = key.formula_of(version);
        let (paid, mut trace) = (self.paid_rows(version), self.market.trace());
        let mut rates = Failure::all((0..version.row_count()).map(|row| {
            let is_spared = paid.as_ref().is_some_and(|paid| !paid.contains(&row));
            if is_spared && self.row_reads_selector(key.price, version, row) {
                return Ok(Err(not_the_customers(version, row)));
            }
            match self.rate(site(row), version, formula, key.day, &mut trace) {
                Err(failure) if is_spared && failure.lacks_only_inputs() => Ok(Err(failure)),
                rate => rate.map(Ok),
            }
        }))?;
        align_decimals(version, &mut rates);
        let leading_row = leading_row(version, &rates);
        for index in std::mem::take(&mut trace.rescaled) {
            trace.warn(self.warn_if_points_count(version, self.frame(site(leading_row), key.day), index).as_slice());
        }

        let steady = self.tariff.steady_days(key.price, key.day).within(own_period(version, key.day));
        trace.days = if version.schedule.is_some() { steady } else { steady.within(trace.days) };
        let origin = if formula.is_some() { Origin::Formula } else { Origin::Base };
        Ok(PriceValue {
            id: key.price,
            version_position: key.version,
            days: trace.days,
            origin,
            rates,
            leading_row,
            trace,
            clause: None,
        })
    }

    /// One row, by `formula` or else at its base.
    fn rate(
        &self,
        site: Site,
        version: &Version,
        formula: Option<&Expr>,
        day: Date,
        trace: &mut Trace,
    ) -> Result<Rate, Failure> {
        let (unit, base) = (version.row_unit(site.row), self.base_figure(site, day));
        let unrounded = match formula {
            Some(formula) => unit.amount_of(&calculate(formula, &mut self.scope(self.frame(site, day), trace))?),
            None => base.clone()?.value,
        };
        let stated = match (&version.rounding, formula) {
            // The base holds as it is written; rounding is for what a formula gives.
            (Some(rounding), None) if version.formula.is_some() => {
                Figure::in_full(unrounded.clone(), rounding.decimals)
            }
            (Some(rounding), _) => rounding.apply(&unrounded),
            (None, _) if version.formula.is_some() => Figure::new(unrounded.clone(), Figure::UNROUNDED),
            (None, _) => base.clone()?,
        };
        let rate = Rate { unrounded, base: base.ok(), ..Rate::new(version, site.row, stated) };
        match version.threshold.as_ref().filter(|_| formula.is_some()) {
            Some(share) => self.past_threshold(rate, share, site, self.frame(site, day), trace),
            None => Ok(rate),
        }
    }

    /// In the row's unit, with the decimals that it is written with, at least 2.
    fn base_figure(&self, site: Site, day: Date) -> Result<Figure, Failure> {
        let version = self.version_at(site).ok_or_else(Failure::default)?;
        let (value, decimals) = match (&version.base, version.rows().get(site.row)) {
            (_, Some(row)) => (row.unit.amount_of(&self.customer_value(&row.rate)?), row.decimals),
            (Base::Values(values), _) if let Some(row) = values.on(day) => {
                (row.figure.value.clone(), row.figure.decimals)
            }
            (base, _) => {
                let name = &version.head.name;
                let (code, help) = match base {
                    Base::Values(_) => {
                        (Code::MissingData, text!("Add a row to its “values”.", "Ergänzen Sie eine Zeile in „values“."))
                    }
                    _ => (
                        Code::BaseMissing,
                        text!(
                            "Before its first adjustment a price is its base; add a “base” line.",
                            "Vor der ersten Anpassung gilt der Basispreis; ergänzen Sie eine Zeile „base“."
                        ),
                    ),
                };
                let message = text!("{name} has no value for {day}", "{name} hat für den {day} keinen Wert", day);
                return Err(Diagnostic::error(code, message).at(version.head.span).about(name).help(help).into());
            }
        };
        Ok(Figure::in_full(value, decimals.max(2)))
    }

    /// In base units.
    pub fn base_rate(&self, site: Site, day: Date) -> Result<Number, Failure> {
        let figure = self.base_figure(site, day)?;
        Ok(self.version_at(site).map(|version| version.row_unit(site.row).to_base(&figure.value)).unwrap_or_default())
    }

    pub fn customers_base(&self, id: PriceId, day: Date, footing: &Footing, span: Span) -> Result<Number, Failure> {
        let site = Site { price: id, version: self.key(id, day)?.version, row: 0 };
        let version = self.version_at(site).ok_or_else(Failure::default)?;
        let row = self.own_row(version, day, span)?;
        Ok(version
            .row_unit(row)
            .to_base(&version.statement.convert(&self.base_figure(Site { row, ..site }, day)?, footing).value))
    }
}
