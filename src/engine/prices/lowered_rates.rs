//! The rates of a price as steps: by its clause, as published, or as charged.

use std::rc::Rc;
use std::sync::Arc;

use super::ceiling::Bound;
use super::charged::above_clause;
use super::lowering::{Doubt, Lowering, Rates};
use super::market::PriceSource;
use super::trace::Trace;
use super::value::{Lookup, PriceKey, PriceValue};
use crate::base::calendar::Date;
use crate::base::number::{Figure, Number, Rounding, RoundingMode};
use crate::base::text::Text;
use crate::base::unit::Unit;
use crate::engine::failure::Failure;
use crate::engine::program::Value;
use crate::language::model::{Base, Charged, Footing, Operator, Version};

/// Of a base price, at least 2.
pub fn written_decimals(version: &Version, row: usize, day: Date) -> u32 {
    let own = match &version.base {
        Base::Values(values) => values.on(day).map(|row| row.figure.decimals),
        _ => version.rows().get(row).map(|row| row.decimals),
    };
    own.unwrap_or(0).max(2)
}

fn decimals_by_clause(version: &Version, row: usize, day: Date) -> u32 {
    let alike = (0..version.row_count()).filter(|other| version.row_unit(*other) == version.row_unit(row));
    match (&version.rounding, &version.formula) {
        (Some(rounding), _) => rounding.decimals,
        (None, Some(_)) => Figure::UNROUNDED,
        (None, None) => alike.map(|row| written_decimals(version, row, day)).max().unwrap_or(2),
    }
}

impl Lowering<'_> {
    pub fn rates(&mut self, lookup: Lookup) -> Rc<Rates> {
        let known = self.prices.get(&lookup).cloned();
        let (rates, doubts) = known.unwrap_or_else(|| self.apart(|lowering| lowering.work_out(lookup)));
        self.doubt_if(&Value::YES, &doubts);
        self.prices.insert(lookup, (rates.clone(), doubts));
        rates
    }

    fn work_out(&mut self, lookup: Lookup) -> Rc<Rates> {
        let (key, tariff) = (lookup.key(), self.tariff());
        let Some(version) = self.version_of(key) else { return Rc::default() };
        let varies =
            |input: &_| self.input(*input).varies() || (tariff.counts_years && tariff[*input].metering.is_some());
        let is_for_all = !tariff[key.price].rate_inputs.iter().any(varies);
        // A row that lacks an input does no harm to those who are not in it, which the evaluator cannot know here.
        if lookup == Lookup::Sourced(key) {
            return self.under_ceiling(key, version);
        }
        let answer = is_for_all.then(|| self.evaluator.find(lookup));
        match (answer.filter(|answer| !answer.as_ref().is_err_and(Failure::lacks_only_inputs)), lookup) {
            (Some(answer), _) => self.constant_rates(answer),
            (None, Lookup::Billed(_)) if let Some(charged) = version.charged_on(key.day) => {
                self.charged(key, version, charged)
            }
            (None, Lookup::Sourced(_) | Lookup::Billed(_)) => self.sourced(key, version),
            (None, Lookup::ByClause(_)) => self.by_clause(key, version),
        }
    }

    fn under_ceiling(&mut self, key: PriceKey, version: &Version) -> Rc<Rates> {
        let (billed, Ok(bounds)) = (self.rates(Lookup::Billed(key)), self.evaluator.bounds(key)) else {
            return Rc::default();
        };
        if bounds.is_empty() {
            return billed;
        }
        let mut ceilings: Vec<Value> = Vec::new();
        for bound in bounds {
            let (earlier, rates) = match bound {
                Bound::Found(lookup) => (self.version_of(lookup.key()), self.rates(lookup)),
                Bound::Stated(value) => (Some(value.version(self.tariff())), self.constant_rates(Ok(value))),
            };
            let Some(earlier) = earlier else { return Rc::default() };
            let worth = self.all_on_footing(earlier, &rates, &version.statement.footing);
            let of_row = |row: usize| {
                let counterpart = earlier.counterpart(version, row).map(|row| Value::Known(Number::count(row)));
                let own = self.pick(earlier, counterpart, key.day, &worth);
                ceilings.get(row).map_or(own.clone(), |other| self.either(Operator::Greater, &own, other))
            };
            ceilings = (0..version.row_count()).map(of_row).collect();
        }
        let worth = billed
            .worth
            .iter()
            .zip(&ceilings)
            .map(|(own, ceiling)| self.either(Operator::Less, own, ceiling))
            .collect();
        Rc::new(Rates {
            worth,
            unrounded: billed.unrounded.clone(),
            decimals: billed.decimals.clone(),
            factors: billed.factors.clone(),
        })
    }

    /// The first where it compares so with the second, else the second.
    fn either(&mut self, comparison: Operator, first: &Value, second: &Value) -> Value {
        let holds = self.program.binary(comparison, first, second);
        self.program.choose(&holds, first, second)
    }

    fn constant_rates(&mut self, answer: Result<Arc<PriceValue>, Failure>) -> Rc<Rates> {
        let trace = answer.as_ref().map(|value| value.trace.clone()).unwrap_or_default();
        let Some(value) = self.settled(answer, &trace) else { return Rc::default() };
        let (version, mut rates) = (value.version(self.tariff()), Rates::default());
        for (row, rate) in value.rows() {
            rates.worth.push(value.worth(row).ok().into());
            rates.unrounded.push(rate.map(|rate| version.row_unit(row).to_base(&rate.unrounded)).into());
            rates.decimals.push(rate.map_or(0, |rate| rate.stated.decimals));
            rates.factors.push(value.factor(row).into());
        }
        Rc::new(rates)
    }

    fn charged(&mut self, key: PriceKey, version: &Version, charged: &Charged) -> Rc<Rates> {
        let rates = self.constant_rates(self.evaluator.find(Lookup::Billed(key)));
        let (clause, _) = self.apart(|lowering| lowering.rates(Lookup::ByClause(key)));
        let trace = Trace { warnings: vec![above_clause(version, charged, Text::default())], ..Trace::default() };
        for (figure, own) in rates.worth.iter().zip(&clause.worth).filter(|(_, own)| own.varies()) {
            let is_above = self.program.binary(Operator::Greater, figure, own);
            let when = self.program.surely(&is_above);
            self.doubt_if(&Value::YES, &[Doubt { when, trace: trace.clone(), lacks_data: false }]);
        }
        rates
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
        let either = |published: &[Value], computed: &[Value]| {
            let choose =
                |(row, figure)| self.program.choose(&stands_in, figure, computed.get(row).unwrap_or(&Value::lacking()));
            published.iter().enumerate().map(choose).collect()
        };
        Rc::new(Rates {
            worth: either(&published.worth, &computed.worth),
            unrounded: either(&published.unrounded, &computed.unrounded),
            decimals: if stands_in == Value::NO { &computed } else { &published }.decimals.clone(),
            factors: Vec::new(),
        })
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
            let (base, frame) = (self.base(key.site(row), key.day), self.evaluator.frame(key.site(row), key.day));
            let mut unrounded = formula.map_or(base.clone(), |formula| self.lower(formula, frame));
            let mut worth = rounding
                .map_or(unrounded.clone(), |rounding| self.rounded(&unrounded, rounding, version.row_unit(row)));
            if let Some(share) = version.threshold.as_ref().filter(|_| formula.is_some()) {
                let [before, exact] =
                    self.previous_rate(key.site(row), frame).unwrap_or([Value::lacking(), Value::lacking()]);
                let is_passed = self.differs_by_more(&unrounded, &before, share);
                (worth, unrounded) = (
                    self.program.choose(&is_passed, &worth, &before),
                    self.program.choose(&is_passed, &unrounded, &exact),
                );
            }
            rates.factors.push(if formula.is_some() {
                self.program.binary(Operator::Divide, &unrounded, &base)
            } else {
                Value::ONE
            });
            rates.decimals.push(decimals_by_clause(version, row, key.day));
            rates.worth.push(worth);
            rates.unrounded.push(unrounded);
        }
        Rc::new(rates)
    }

    fn differs_by_more(&mut self, value: &Value, from: &Value, share: &Number) -> Value {
        let difference = self.program.binary(Operator::Subtract, value, from);
        let (difference, limit) = (self.program.abs(&difference), self.program.abs(from).scaled(share));
        self.program.binary(Operator::Greater, &difference, &limit)
    }

    fn rounded(&mut self, value: &Value, rounding: &Rounding, unit: &Unit) -> Value {
        self.program.round(rounding.mode, value, &Value::Known(unit.to_base(&rounding.step)))
    }

    /// The rows as a formula on that footing sees them.
    pub fn all_on_footing(&mut self, version: &Version, rates: &Rates, footing: &Footing) -> Vec<Value> {
        if version.statement.holds_on(footing) {
            return rates.worth.clone();
        }
        let rows = rates.worth.iter().zip(&rates.decimals).enumerate();
        rows.map(|(row, (stated, fewest))| self.on_footing(version, row, stated, *fewest, footing)).collect()
    }

    /// A price that a customer has agreed keeps its own decimals, so each number of them is tried.
    fn on_footing(&mut self, version: &Version, row: usize, stated: &Value, fewest: u32, footing: &Footing) -> Value {
        let (unit, statement) = (version.row_unit(row), &version.statement);
        let (exact, most) = (stated.scaled(&statement.factor_to(footing)), fewest.max(Figure::UNROUNDED));
        let longest = self.rounded(&exact, &statement.rounding_to(footing, most), unit);
        (fewest..most).rev().fold(longest, |longer, decimals| {
            let cut = self.rounded(stated, &Rounding::to_decimals(decimals, RoundingMode::TowardZero), unit);
            let (has_no_more, own) = (
                self.program.alike(&cut, stated),
                self.rounded(&exact, &statement.rounding_to(footing, decimals), unit),
            );
            self.program.choose(&has_no_more, &own, &longer)
        })
    }
}
