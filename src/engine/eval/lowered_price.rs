//! Prices and their tables as steps, where a customer's own values go into them or pick their rows.

use std::rc::Rc;
use std::sync::Arc;

use super::failure::Failure;
use super::frame::{Frame, Site};
use super::lowering::{Doubt, Lowering, Rates};
use super::market::PriceSource;
use super::value::{Lookup, PriceKey, PriceValue};
use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::engine::program::{Program, Value};
use crate::language::model::{PriceId, Reference, Row, RowKey, Selector, Version};
use crate::language::syntax::vocabulary::Operator;

/// What must stay the same for a bill's line to go on.
pub enum Watch {
    Value(Value),
    /// The customer's row, and all that the sum up to each row depends on.
    Tiers {
        row: Value,
        rows: Vec<[Value; 2]>,
    },
}

impl Watch {
    pub fn is_like(&self, other: &Watch, program: &mut Program) -> Value {
        match (self, other) {
            (Watch::Value(own), Watch::Value(other)) => program.alike(own, other),
            (Watch::Tiers { row, rows }, Watch::Tiers { row: other_row, rows: other_rows }) => {
                let (mut so_far, mut up_to_each) = (Value::YES, Vec::new());
                for (own, other) in rows.iter().zip(other_rows) {
                    for (own, other) in own.iter().zip(other) {
                        let is_like = program.alike(own, other);
                        so_far = program.and(&so_far, &is_like);
                    }
                    up_to_each.push(so_far.clone());
                }
                // A customer who has no row does not read the table.
                let (same_row, same_rates) = (program.alike(row, other_row), program.select(row, &up_to_each));
                let same_rates = program.first_given(&same_rates, &Value::YES);
                program.and(&same_row, &same_rates)
            }
            _ => Value::NO,
        }
    }
}

fn bound(key: &RowKey) -> Option<(Operator, Number)> {
    match key {
        RowKey::UpTo(limit) => Some((Operator::LessOrEqual, limit.base_value())),
        RowKey::Below(limit) => Some((Operator::Less, limit.base_value())),
        RowKey::Option { position, .. } => Some((Operator::Equal, position.clone())),
        RowKey::Only | RowKey::Above => None,
    }
}

/// Where each tier starts.
fn lower_limits(version: &Version) -> impl Iterator<Item = Number> {
    let upper = version.rows().iter().filter_map(|row| Some(row.key.limit()?.base_value()));
    std::iter::once(Number::ZERO).chain(upper)
}

fn position(row: usize) -> Value {
    Value::Known(Number::count(row))
}

impl<'l> Lowering<'l> {
    fn version_of(&self, key: PriceKey) -> Option<&'l Version> {
        self.tariff()[key.price].versions.get(key.version)
    }

    /// `None` for a price that is not in force.
    pub(super) fn read_price(&mut self, reference: Reference, id: PriceId, frame: Frame) -> Option<Value> {
        if let Reference::PriceBase(_) = reference {
            return self.read_base(id, frame);
        }
        let (lookup, own) = (self.evaluator.lookup_in(frame, id).ok()?, frame.site.filter(|site| site.price == id));
        let (version, rates) = (self.version_of(lookup.key())?, self.rates(lookup));
        let own_row = own.map(|site| site.row).filter(|row| *row < rates.worth.len()).map(position);
        Some(match reference {
            Reference::Total(_) => self.total(version, &rates.worth)?,
            Reference::Factor(_) => self.factor(lookup.key(), version),
            Reference::Top(_) => {
                let rate = |(row, worth): (&Row, &Value)| if row.flat { Value::Lacking } else { worth.clone() };
                self.pick(version, None, &version.rows().iter().zip(&rates.worth).map(rate).collect::<Vec<_>>())
            }
            _ => self.pick(version, own_row, &rates.worth),
        })
    }

    fn read_base(&mut self, id: PriceId, frame: Frame) -> Option<Value> {
        if let Some(site) = frame.site.filter(|site| site.price == id) {
            return Some(self.base(site, frame.day));
        }
        let key = self.evaluator.key(id, frame.day).ok()?;
        let version = self.version_of(key)?;
        let bases: Vec<Value> = (0..version.row_count()).map(|row| self.base(key.site(row), key.day)).collect();
        Some(self.pick(version, None, &bases))
    }

    pub(super) fn own_previous(&mut self, site: Site, frame: Frame) -> Value {
        let Ok(lookup) = self.evaluator.lookup_before(site, frame.adjustment) else { return Value::Lacking };
        let Some((earlier, own)) = self.version_of(lookup.key()).zip(self.evaluator.version_at(site)) else {
            return Value::Lacking;
        };
        let rates = self.rates(lookup);
        self.pick(earlier, earlier.counterpart(own, site.row).map(position), &rates.worth)
    }

    /// The value for a row, or else for the customer's own.
    fn pick(&mut self, version: &Version, row: Option<Value>, values: &[Value]) -> Value {
        let row = row.unwrap_or_else(|| self.own_row(version));
        self.program.select(&row, values)
    }

    /// What a table's limits are multiplied by.
    fn limit_scale(&mut self, selector: &Selector) -> Value {
        let growth = selector.quantity.growth;
        let operator = if growth < 0 { Operator::Divide } else { Operator::Multiply };
        (0..growth.abs()).fold(Value::ONE, |scale, _| self.program.binary(operator, &scale, &self.unknowns.years))
    }

    fn own_row(&mut self, version: &Version) -> Value {
        let Some(selector) = version.selector() else { return Value::ZERO };
        let (quantity, scale) = (self.value(&selector.quantity, Date::EARLIEST), self.limit_scale(selector));
        let unscaled = self.program.binary(Operator::Divide, &quantity, &scale);
        self.program.row(&unscaled, &version.rows().iter().map(|row| bound(&row.key)).collect::<Vec<_>>())
    }

    /// Within a tier the sum is a straight line: an offset that scales with the limits, and the tier's rate.
    fn total(&mut self, version: &Version, worth: &[Value]) -> Option<Value> {
        let (selector, row) = (version.selector()?, self.own_row(version));
        let (mut lump_sum, mut offsets, mut rates) = (Value::ZERO, Vec::<Value>::new(), Vec::<Value>::new());
        for ((own, worth), start) in version.rows().iter().zip(worth).zip(lower_limits(version)) {
            let rate = if own.flat { std::mem::replace(&mut lump_sum, worth.clone()) } else { worth.clone() };
            let cheaper = self.program.binary(Operator::Subtract, rates.last().unwrap_or(&rate), &rate);
            offsets.push(self.program.binary(
                Operator::Add,
                offsets.last().unwrap_or(&Value::ZERO),
                &cheaper.scaled(&start),
            ));
            rates.push(rate);
        }
        let (quantity, scale) = (self.value(&selector.quantity, Date::EARLIEST), self.limit_scale(selector));
        let lump_scale = if self.unknowns.is_prorated { &Value::ONE } else { &scale };
        let (offset, rate) = (self.program.select(&row, &offsets), self.program.select(&row, &rates));
        let parts = [(&rate, &quantity), (&offset, &scale), (&lump_sum, lump_scale)];
        Some(parts.into_iter().fold(Value::ZERO, |sum, (amount, times)| {
            let part = if *amount == Value::ZERO {
                Value::ZERO
            } else {
                self.program.binary(Operator::Multiply, amount, times)
            };
            self.program.binary(Operator::Add, &sum, &part)
        }))
    }

    /// A published figure is rounded, so only the clause has the factor.
    fn factor(&mut self, key: PriceKey, version: &Version) -> Value {
        let (rates, _) = self.apart(|lowering| lowering.rates(Lookup::ByClause(key)));
        let is_one_for_all = version.proportional || key.formula_of(version).is_none();
        let leading = rates.factors.iter().skip(version.leading_row()).find(|factor| **factor != Value::Lacking);
        match leading.filter(|factor| is_one_for_all && !factor.varies()) {
            Some(factor) => factor.clone(),
            None => self.pick(version, None, &rates.factors),
        }
    }

    fn base(&mut self, site: Site, day: Date) -> Value {
        match self.evaluator.version_at(site).and_then(|version| version.rows().get(site.row)) {
            Some(row) => self.value(&row.rate, Date::EARLIEST),
            None => self.evaluator.base_rate(site, day).ok().into(),
        }
    }

    fn rates(&mut self, lookup: Lookup) -> Rc<Rates> {
        let known = self.prices.get(&lookup).cloned();
        let (rates, doubts) = known.unwrap_or_else(|| self.apart(|lowering| lowering.work_out(lookup)));
        self.doubt_if(&Value::YES, &doubts);
        self.prices.insert(lookup, (rates.clone(), doubts));
        rates
    }

    fn work_out(&mut self, lookup: Lookup) -> Rc<Rates> {
        let key = lookup.key();
        let Some(version) = self.version_of(key) else { return Rc::default() };
        let is_for_all = self.tariff()[key.price].rate_inputs.iter().all(|input| !self.input(*input).varies());
        // A row that lacks an input does no harm to those who are not in it, which the evaluator cannot know here.
        let answer = is_for_all.then(|| self.evaluator.find(lookup));
        match (answer.filter(|answer| !answer.as_ref().is_err_and(Failure::lacks_only_inputs)), lookup) {
            (Some(answer), _) => self.constant_rates(answer),
            (None, Lookup::Sourced(_)) => self.sourced(key, version),
            (None, Lookup::ByClause(_)) => self.by_clause(key, version),
        }
    }

    fn constant_rates(&mut self, answer: Result<Arc<PriceValue>, Failure>) -> Rc<Rates> {
        let trace = answer.as_ref().map(|value| value.trace.clone()).unwrap_or_default();
        let Some(value) = self.settled(answer, &trace) else { return Rc::default() };
        let rows = 0..value.rates.len();
        Rc::new(Rates {
            worth: rows.clone().map(|row| value.worth(row).ok().into()).collect(),
            factors: rows.map(|row| value.factor(row).into()).collect(),
        })
    }

    fn sourced(&mut self, key: PriceKey, version: &Version) -> Rc<Rates> {
        let (evaluator, source) = (self.evaluator, self.evaluator.market.source);
        let Some(published) = evaluator
            .published_value(key.price, key.version, version, key.day)
            .filter(|_| source != PriceSource::Computed)
        else {
            return if evaluator.must_be_published(version, key.day) {
                Rc::default()
            } else {
                self.rates(Lookup::ByClause(key))
            };
        };
        let (computed, doubts) = self.apart(|lowering| match source {
            PriceSource::Published => Rc::default(),
            _ => lowering.rates(Lookup::ByClause(key)),
        });
        let stands_in = if source == PriceSource::Published { Value::YES } else { self.any_yields(&doubts, version) };
        if stands_in != Value::NO {
            evaluator.name_dropped_values(key.price, key.day);
        }
        let (published, its_doubts) = self.apart(|lowering| lowering.constant_rates(Ok(Arc::new(published))));
        let is_computed = self.program.not(&stands_in);
        self.doubt_if(&stands_in, &its_doubts);
        self.doubt_if(&is_computed, &doubts);
        let choose =
            |(row, figure)| self.program.choose(&stands_in, figure, computed.worth.get(row).unwrap_or(&Value::Lacking));
        Rc::new(Rates { worth: published.worth.iter().enumerate().map(choose).collect(), factors: Vec::new() })
    }

    fn any_yields(&mut self, doubts: &[Doubt], version: &Version) -> Value {
        let yielding = doubts.iter().filter(|doubt| doubt.lacks_data || doubt.trace.yields_to_published(version));
        yielding.fold(Value::NO, |any, doubt| {
            let applies = self.program.surely(&doubt.when);
            if applies == Value::YES { applies } else { self.program.choose(&any, &Value::YES, &applies) }
        })
    }

    fn by_clause(&mut self, key: PriceKey, version: &Version) -> Rc<Rates> {
        let (formula, mut rates) = (key.formula_of(version), Rates::default());
        // The base holds as it is written; rounding is for what a formula gives.
        let rounding = version.rounding.as_ref().filter(|_| formula.is_some() || version.formula.is_none());
        for row in 0..version.row_count() {
            let base = self.base(key.site(row), key.day);
            let unrounded = formula
                .map_or(base.clone(), |formula| self.lower(formula, self.evaluator.frame(key.site(row), key.day)));
            rates.factors.push(if formula.is_some() {
                self.program.binary(Operator::Divide, &unrounded, &base)
            } else {
                Value::ONE
            });
            rates.worth.push(match rounding {
                Some(rounding) => self.program.round(
                    rounding.mode,
                    &unrounded,
                    &Value::Known(version.row_unit(row).to_base(&rounding.step)),
                ),
                None => unrounded,
            });
        }
        Rc::new(rates)
    }

    /// What a line watches of something that its charge reads on a day. Reading it here raises no doubt.
    pub fn watch(&mut self, reference: Reference, day: Date) -> Vec<Watch> {
        let frame = Frame::outside_prices(day);
        let (watches, _) = self.apart(|lowering| match reference {
            // It changes only with what it reads, which is watched too.
            Reference::Let(_) => Vec::new(),
            Reference::Total(id) => lowering.watch_tiers(id, frame).unwrap_or(vec![Watch::Value(Value::Lacking)]),
            _ => vec![Watch::Value(lowering.read(reference, frame))],
        });
        watches
    }

    fn watch_tiers(&mut self, id: PriceId, frame: Frame) -> Option<Vec<Watch>> {
        let lookup = self.evaluator.lookup_in(frame, id).ok()?;
        let (version, rates) = (self.version_of(lookup.key())?, self.rates(lookup));
        let rows = rates
            .worth
            .iter()
            .zip(lower_limits(version))
            .map(|(worth, start)| [worth.clone(), Value::Known(start)])
            .collect();
        let quantity = self.value(&version.selector()?.quantity, Date::EARLIEST);
        Some(vec![Watch::Value(quantity), Watch::Tiers { row: self.own_row(version), rows }])
    }
}
