//! Prices and their tables as steps, where a customer's own values go into them or pick their rows.

use super::frame::{Frame, Site};
use super::lowered_rates::written_decimals;
use super::lowering::{Lowering, Rates};
use super::value::{Lookup, PriceKey};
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
                let (same_row, same_rates) = (
                    program.alike(row, other_row),
                    program.select(row, up_to_each.len(), |row| {
                        up_to_each.get(row).cloned().unwrap_or_else(Value::lacking)
                    }),
                );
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
        RowKey::Option { position, .. } | RowKey::Case { position, .. } => Some((Operator::Equal, position.clone())),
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
    pub fn version_of(&self, key: PriceKey) -> Option<&'l Version> {
        self.tariff()[key.price].versions.get(key.version)
    }

    /// `None` for a price that is not in force.
    pub fn read_price(&mut self, reference: Reference, id: PriceId, frame: Frame) -> Option<Value> {
        if let Reference::PriceBase(_) = reference {
            return self.read_base(id, frame);
        }
        let (lookup, own) = (self.evaluator.lookup_in(frame, id).ok()?, frame.site.filter(|site| site.price == id));
        let (version, rates, day) = (self.version_of(lookup.key())?, self.rates(lookup), frame.day);
        if let Reference::Factor(_) = reference {
            return Some(self.factor(lookup, version));
        }
        let worth = self.all_on_footing(version, &rates, &self.evaluator.footing_of(reference, frame).ok()?);
        let own_row = own.map(|site| site.row).filter(|row| *row < worth.len()).map(position);
        Some(match reference {
            Reference::Total(_) => self.total(version, &worth)?,
            Reference::Top(_) => {
                let rate = |(row, worth): (&Row, &Value)| if row.flat { Value::lacking() } else { worth.clone() };
                self.pick(version, None, day, &version.rows().iter().zip(&worth).map(rate).collect::<Vec<_>>())
            }
            _ => self.pick(version, own_row, day, &worth),
        })
    }

    fn read_base(&mut self, id: PriceId, frame: Frame) -> Option<Value> {
        if let Some(site) = frame.site.filter(|site| site.price == id) {
            return Some(self.base(site, frame.day));
        }
        let key = self.evaluator.key(id, frame.day).ok()?;
        let version = self.version_of(key)?;
        let worth = (0..version.row_count()).map(|row| self.base(key.site(row), key.day)).collect();
        let decimals = (0..version.row_count()).map(|row| written_decimals(version, row, key.day)).collect();
        let bases =
            self.all_on_footing(version, &Rates { worth, decimals, ..Rates::default() }, self.evaluator.footing(frame));
        Some(self.pick(version, None, key.day, &bases))
    }

    pub fn own_previous(&mut self, site: Site, frame: Frame) -> Value {
        self.previous_rate(site, frame).map_or(Value::lacking(), |[worth, _]| worth)
    }

    /// A row before its adjustment: rounded, and unrounded.
    pub fn previous_rate(&mut self, site: Site, frame: Frame) -> Option<[Value; 2]> {
        let lookup = self.evaluator.lookup_before(site, frame.adjustment).ok()?;
        let (earlier, own, rates) =
            (self.version_of(lookup.key())?, self.evaluator.version_at(site)?, self.rates(lookup));
        let (row, footing) = (earlier.counterpart(own, site.row).map(position), &own.statement.footing);
        let worth = self.all_on_footing(earlier, &rates, footing);
        let unrounded =
            self.pick(earlier, row.clone(), frame.day, &rates.unrounded).scaled(&earlier.statement.factor_to(footing));
        Some([self.pick(earlier, row, frame.day, &worth), unrounded])
    }

    /// The value for a row, or else for the customer's own.
    pub fn pick(&mut self, version: &Version, row: Option<Value>, day: Date, values: &[Value]) -> Value {
        let row = row.unwrap_or_else(|| self.own_row(version, day));
        self.program.select(&row, values.len(), |row| values.get(row).cloned().unwrap_or_else(Value::lacking))
    }

    /// What a table's limits are multiplied by.
    fn limit_scale(&mut self, selector: &Selector) -> Value {
        let growth = selector.quantity.growth;
        let operator = if growth < 0 { Operator::Divide } else { Operator::Multiply };
        (0..growth.abs()).fold(Value::ONE, |scale, _| self.program.binary(operator, &scale, &self.unknowns.years))
    }

    fn own_row(&mut self, version: &Version, day: Date) -> Value {
        let Some(selector) = version.selector() else { return Value::ZERO };
        let (quantity, scale) = (self.value(&selector.quantity, day), self.limit_scale(selector));
        let unscaled = self.program.binary(Operator::Divide, &quantity, &scale);
        self.program.row(&unscaled, &version.rows().iter().map(|row| bound(&row.key)).collect::<Vec<_>>())
    }

    /// Within a tier the sum is a straight line: an offset that scales with the limits, and the tier's rate.
    fn total(&mut self, version: &Version, worth: &[Value]) -> Option<Value> {
        let (selector, row) = (version.selector()?, self.own_row(version, Date::EARLIEST));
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
        let lump_scale = if self.unknowns.line.is_prorated { &Value::ONE } else { &scale };
        let (offset, rate) = (
            self.program.select(&row, offsets.len(), |row| offsets.get(row).cloned().unwrap_or_else(Value::lacking)),
            self.program.select(&row, rates.len(), |row| rates.get(row).cloned().unwrap_or_else(Value::lacking)),
        );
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
    fn factor(&mut self, lookup: Lookup, version: &Version) -> Value {
        let key = lookup.key();
        if lookup == Lookup::Sourced(key) && version.charged_on(key.day).is_some() {
            let (rates, bases) = (
                self.rates(lookup),
                (0..version.row_count()).map(|row| self.base(key.site(row), key.day)).collect::<Vec<_>>(),
            );
            let [charged, base] = [&rates.worth, &bases].map(|values| self.pick(version, None, key.day, values));
            return self.program.binary(Operator::Divide, &charged, &base);
        }
        let (rates, _) = self.apart(|lowering| lowering.rates(Lookup::ByClause(key)));
        let is_one_for_all = version.has_one_factor() || key.formula_of(version).is_none();
        let leading = rates.factors.iter().skip(version.leading_row()).find(|factor| **factor != Value::lacking());
        match leading.filter(|factor| is_one_for_all && !factor.varies()) {
            Some(factor) => factor.clone(),
            None => self.pick(version, None, key.day, &rates.factors),
        }
    }

    pub fn base(&mut self, site: Site, day: Date) -> Value {
        match self.evaluator.version_at(site).and_then(|version| version.rows().get(site.row)) {
            Some(row) => self.value(&row.rate, Date::EARLIEST),
            None => self.evaluator.base_rate(site, day).ok().into(),
        }
    }

    /// What a line watches of something that its charge reads on a day. Reading it here raises no doubt.
    pub fn watch(&mut self, reference: Reference, day: Date) -> Vec<Watch> {
        let frame = Frame::outside_prices(day);
        let (watches, _) = self.apart(|lowering| match reference {
            // It changes only with what it reads, which is watched too.
            Reference::Let(_) | Reference::Charge(_) => Vec::new(),
            Reference::Total(id) => lowering.watch_tiers(id, frame).unwrap_or(vec![Watch::Value(Value::lacking())]),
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
        Some(vec![Watch::Value(quantity), Watch::Tiers { row: self.own_row(version, Date::EARLIEST), rows }])
    }
}
