//! A price on a day: from its base, its formula or a published figure.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::evaluator::Site;
use super::{Evaluator, Failure, PriceSource, Trace, calculate};
use crate::calendar::{Date, Days};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Base, Expr, PriceId, Tariff, Version};
use crate::number::{Figure, Number};
use crate::source::Span;
use crate::statute::{VatClass, VatRate};
use crate::text::{Text, text};
use crate::unit::Quantity;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PriceKey {
    price: PriceId,
    version: usize,
    day: Date,
    /// The base holds, whatever the schedule says.
    at_base: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The base price, or a row of `values`.
    Base,
    Formula,
    /// The `published` block at this position.
    Published(usize),
}

/// Figures are in the row's unit.
#[derive(Clone, Debug)]
pub struct Rate {
    pub net: Figure,
    pub unrounded: Number,
    pub base: Option<Figure>,
    worth: Number,
}

#[derive(Clone, Debug)]
pub struct PriceValue {
    pub id: PriceId,
    pub(super) version_position: usize,
    /// The days on which it holds.
    pub days: Days,
    pub origin: Origin,
    /// One for each row. A row that the customer does not pay may have no figure.
    pub rates: Vec<Result<Rate, Failure>>,
    /// The row that stands for the whole table.
    pub leading_row: usize,
    pub trace: Trace,
}

impl PriceValue {
    #[expect(clippy::indexing_slicing, reason = "a value is made from one of its price's versions")]
    pub fn version<'t>(&self, tariff: &'t Tariff) -> &'t Version {
        &tariff[self.id].versions[self.version_position]
    }

    /// A row's rounded net price in base units, as other formulas see it.
    pub fn worth(&self, row: usize) -> Result<Number, Failure> {
        let rate = self.rates.get(row).ok_or_else(Failure::default)?;
        rate.as_ref().map(|rate| rate.worth.clone()).map_err(Failure::clone)
    }

    pub fn rate(&self, row: usize) -> Option<&Rate> {
        self.rates.get(row)?.as_ref().ok()
    }

    pub fn net(&self, tariff: &Tariff, row: usize) -> Option<Quantity> {
        Some(Quantity::new(self.rate(row)?.net.clone(), self.version(tariff).row_unit(row)))
    }

    pub fn leading_net(&self, tariff: &Tariff) -> Option<Quantity> {
        self.net(tariff, self.leading_row)
    }

    /// Every row, with its rate if it has one.
    pub fn rows(&self) -> impl Iterator<Item = (usize, Option<&Rate>)> {
        self.rates.iter().map(|rate| rate.as_ref().ok()).enumerate()
    }

    /// The rows that have a rate.
    pub fn priced_rows(&self) -> impl Iterator<Item = (usize, &Rate)> {
        self.rows().filter_map(|(row, rate)| Some((row, rate?)))
    }

    pub fn factor(&self, row: usize) -> Option<Number> {
        let rate = self.rate(row)?;
        if self.origin == Origin::Base {
            Some(Number::ONE)
        } else {
            rate.unrounded.checked_div(&rate.base.as_ref()?.value)
        }
    }

    pub fn is_published(&self) -> bool {
        matches!(self.origin, Origin::Published(_))
    }
}

/// The rounded net price plus VAT, rounded to the same decimals.
pub fn gross_of(net: &Figure, vat: &Number) -> Figure {
    Figure::new((&net.value * &(vat + &Number::ONE)).round(net.decimals), net.decimals)
}

/// `net` plus VAT, in the unit and with the decimals of a printed figure. The value itself is exact.
pub fn gross_like(printed: &Quantity, net: &Quantity, vat: &Number) -> Quantity {
    let exact = printed.unit.amount_of(&(net.base_value() * (vat + &Number::ONE)));
    Quantity::new(Figure::new(exact, printed.figure.decimals), &printed.unit)
}

/// Whether a printed figure is `net` plus VAT, at its own decimals or at the price's.
pub fn is_gross_of(printed: &Quantity, net: &Quantity, vat: &Number) -> bool {
    gross_like(printed, net, vat).figure.shown() == printed.figure.value
        || net.unit.to_base(&gross_of(&net.figure, vat).value) == printed.base_value()
}

/// A price with the VAT of its day.
#[derive(Clone, Debug)]
pub struct Quote {
    pub value: Arc<PriceValue>,
    pub vat: VatRate,
}

impl Quote {
    pub fn gross(&self, net: &Figure) -> Figure {
        gross_of(net, &self.vat.rate)
    }
}

fn not_in_force(name: &str, span: Span, day: Date, valid: Text) -> Failure {
    let message = text!("{name} is not in force on {day}", "{name} gilt am {day} nicht", day);
    Diagnostic::error(Code::NotInForce, message)
        .at(span)
        .help(text!("It is valid {valid}.", "Gültigkeit: {valid}.", valid))
        .into()
}

impl Tariff {
    pub fn check_in_force(&self, day: Date) -> Result<(), Failure> {
        if self.valid.contains(day) {
            Ok(())
        } else {
            Err(not_in_force(self.head.title_or_name(), self.head.span, day, Text::join([self.valid], "")))
        }
    }

    pub fn vat(&self, class: VatClass, day: Date) -> Result<VatRate, Failure> {
        self.vat_on(class, day).ok_or_else(|| {
            let message =
                text!("No VAT rate is on record for {day}", "Für den {day} ist kein Umsatzsteuersatz hinterlegt", day);
            let help = text!(
                "State it in the header: vat {{ 2000-01-01: … % }}",
                "Geben Sie ihn im Kopf an: vat {{ 2000-01-01: … % }}"
            );
            Diagnostic::error(Code::MissingData, message).at(self.head.span).help(help).into()
        })
    }

    /// The days around `day` on which neither the price's clause nor one that it follows gives a new value.
    pub fn steady_days(&self, id: PriceId, day: Date) -> Days {
        let (mut days, mut pending, mut seen) = (Days::ALWAYS, vec![id], BTreeSet::from([id]));
        while let Some(id) = pending.pop() {
            days = self[id].versions.iter().fold(days, |days, version| days.within(version.valid.or_beside(day)));
            let Some(version) = self[id].version_on(day) else { continue };
            days = days.within(own_period(version, day));
            if version.schedule.is_none() {
                pending.extend(version.reads.prices().into_iter().filter(|read| seen.insert(*read)));
            }
        }
        days.within(self.valid.or_beside(day))
    }

    /// The days around `day` that the same published figure covers, or none.
    pub fn published_days(&self, id: PriceId, day: Date) -> Days {
        self.published
            .iter()
            .filter(|block| block.of(id).is_some())
            .fold(Days::ALWAYS, |days, block| days.within(block.days.or_beside(day)))
    }
}

fn own_period(version: &Version, day: Date) -> Days {
    match (&version.base, version.schedule) {
        (Base::Values(values), _) => values.on(day).map_or_else(|| values.gap_around(day), |row| row.days),
        (_, Some(schedule)) => match schedule.from {
            Some(from) if day < from => Days::starting(from).or_beside(day),
            _ => Days { first: schedule.latest(day), last: schedule.after(schedule.latest(day)).previous() },
        },
        (_, None) => Days::ALWAYS,
    }
}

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
    let decimals = rates.iter().flatten().map(|rate| rate.net.decimals).max().unwrap_or(0);
    for (row, rate) in rates.iter_mut().enumerate() {
        if let Ok(rate) = rate
            && *version.row_unit(row) == version.unit
        {
            rate.net.decimals = decimals;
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
        Ok(Quote { vat: self.tariff.vat(value.version(self.tariff).vat, day)?, value })
    }

    fn version_position(&self, id: PriceId, day: Date) -> Result<usize, Failure> {
        let price = &self.tariff[id];
        let valid = || Text::join(price.versions.iter().map(|version| version.valid), "; ");
        price.position_on(day).ok_or_else(|| not_in_force(&price.head.name, price.head.span, day, valid()))
    }

    /// The price from the source that was asked for.
    pub fn price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        self.sourced(id, self.version_position(id, day)?, day)
    }

    /// The price from its own clause, whatever is published for it.
    pub fn clause_price(&self, id: PriceId, day: Date) -> Result<Arc<PriceValue>, Failure> {
        self.by_clause(PriceKey { price: id, version: self.version_position(id, day)?, day, at_base: false })
    }

    /// Looking back to before a price existed finds its base.
    pub(super) fn price_for_formula(
        &self,
        id: PriceId,
        day: Date,
        looking_back: bool,
    ) -> Result<Arc<PriceValue>, Failure> {
        let first = self.tariff[id].versions.first();
        if looking_back && first.is_some_and(|first| day < first.valid.first && first.table().is_some()) {
            return self.by_clause(PriceKey { price: id, version: 0, day, at_base: true });
        }
        self.price(id, day)
    }

    /// The value of a price just before its adjustment on `adjustment`.
    pub(super) fn price_before(&self, site: Site, adjustment: Date) -> Result<Arc<PriceValue>, Failure> {
        let (id, day) = (site.price, adjustment.previous());
        let version = self.version_at(site).ok_or_else(Failure::default)?;
        let earlier = version.schedule.map_or(day, |schedule| schedule.latest(day));
        if version.table().is_some() && version.waits_on(earlier) {
            return self.by_clause(PriceKey { price: id, version: site.version, day, at_base: true });
        }
        match self.tariff[id].position_on(day) {
            // What is published for those days belongs to the version that held then.
            Some(other) if other != site.version && version.starts_own_chain(id) => {
                self.by_clause(PriceKey { price: id, version: site.version, day, at_base: false })
            }
            position => self.sourced(id, position.unwrap_or(site.version), day),
        }
    }

    /// The price by its clause on a day, which may lie before any of its versions.
    pub(super) fn unpublished(&self, site: Site, day: Date) -> Result<Arc<PriceValue>, Failure> {
        let version = self.version_position(site.price, day).unwrap_or(site.version);
        self.by_clause(PriceKey { price: site.price, version, day, at_base: false })
    }

    fn sourced(&self, id: PriceId, position: usize, day: Date) -> Result<Arc<PriceValue>, Failure> {
        let computed = || self.by_clause(PriceKey { price: id, version: position, day, at_base: false });
        let Some(version) = self.tariff[id].versions.get(position) else { return computed() };
        let stands_in = match self.market.source {
            PriceSource::Computed => false,
            PriceSource::Published => true,
            PriceSource::Auto => match computed() {
                Ok(value) => value.trace.carried || (value.trace.published && version.schedule.is_none()),
                Err(failure) => failure.lacks_data(),
            },
        };
        if !stands_in {
            return computed();
        }
        let days = self.tariff.published_days(id, day);
        if let Some(published) = self.published_value(id, position, version, day) {
            self.name_dropped_values(id, day);
            return Ok(Arc::new(published));
        }
        if self.market.source == PriceSource::Published && version.schedule.is_some() && !version.waits_on(day) {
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

    fn published_value(&self, id: PriceId, position: usize, version: &Version, day: Date) -> Option<PriceValue> {
        let mut blocks = self.tariff.published.iter().enumerate().filter(|(_, block)| block.days.contains(day));
        let (block_position, block, published) = blocks.find_map(|(at, block)| Some((at, block, block.of(id)?)))?;
        let fewest = version.rounding.as_ref().map_or(2, |rounding| rounding.decimals);
        let rate = |(row, rate): (usize, &crate::model::PublishedRate)| {
            let net = Figure::new(rate.net.value.clone(), rate.net.decimals.max(fewest));
            Ok(Rate { unrounded: net.value.clone(), base: None, worth: version.row_unit(row).to_base(&net.value), net })
        };
        let days = self.tariff.steady_days(id, day).within(block.days);
        let (rates, trace) = (
            published.rates.iter().enumerate().map(rate).collect(),
            Trace { published: true, days, ..Trace::default() },
        );
        Some(PriceValue {
            id,
            version_position: position,
            days,
            origin: Origin::Published(block_position),
            leading_row: version.leading_row(),
            rates,
            trace,
        })
    }

    fn by_clause(&self, key: PriceKey) -> Result<Arc<PriceValue>, Failure> {
        let price = &self.tariff[key.price];
        let memo = if price.rate_inputs.is_empty() { &self.market.prices } else { &self.prices };
        // All days of one period share a result, unless the price follows one that a published figure may replace.
        let adjusts = price
            .versions
            .get(key.version)
            .is_some_and(|version| version.schedule.is_some() && version.valid.contains(key.day));
        let day = if adjusts { self.tariff.steady_days(key.price, key.day).first } else { key.day };
        memo.get(PriceKey { day, ..key }, || crate::limits::with_stack(|| self.work_out(key)).map(Arc::new))
    }

    fn work_out(&self, key: PriceKey) -> Result<PriceValue, Failure> {
        let site = |row| Site { price: key.price, version: key.version, row };
        let version = self.version_at(site(0)).ok_or_else(Failure::default)?;
        let formula = version.formula.as_ref().filter(|_| !key.at_base && !version.waits_on(key.day));
        let (paid, mut trace) = (self.paid_rows(version), Trace::default());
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
        let net = match (&version.rounding, formula) {
            // The base holds as it is written; rounding is for what a formula gives.
            (Some(rounding), None) if version.formula.is_some() => {
                Figure::in_full(unrounded.clone(), rounding.decimals)
            }
            (Some(rounding), _) => rounding.apply(&unrounded),
            (None, _) if version.formula.is_some() => Figure::new(unrounded.clone(), Figure::UNROUNDED),
            (None, _) => base.clone()?,
        };
        Ok(Rate { worth: unit.to_base(&net.value), net, unrounded, base: base.ok() })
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
    pub(super) fn base_rate(&self, site: Site, day: Date) -> Result<Number, Failure> {
        let figure = self.base_figure(site, day)?;
        Ok(self.version_at(site).map(|version| version.row_unit(site.row).to_base(&figure.value)).unwrap_or_default())
    }

    pub(super) fn customers_base(&self, id: PriceId, day: Date, span: Span) -> Result<Number, Failure> {
        let site = Site { price: id, version: self.version_position(id, day)?, row: 0 };
        let row = self.version_at(site).map_or(Ok(0), |version| self.own_row(version, span))?;
        self.base_rate(Site { row, ..site }, day)
    }
}
