//! A price whose clause is void, which may not be charged above what it was on an earlier day.
//!
//! Where the earlier price has the same rows, each row has its own ceiling. Where it has not, no row can stand for
//! another: with 50 up to 10 kW and 20 above, a customer of 20 kW would have paid 700 then, and owes no more than 700
//! now, however the new tiers are cut.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::frame::{Outlook, PriceKey};
use super::market::Ceiling;
use super::rates::{Rates, RowRate, Stage};
use super::value::Origin;
use crate::base::calendar::{Date, Days};
use crate::base::number::Figure;
use crate::engine::failure::Failure;
use crate::engine::program::Value;
use crate::language::model::{Extreme, Operator, PriceId, Version};

impl<'m> Evaluator<'m> {
    fn ceiling_of(&self, key: PriceKey) -> Option<&'m Ceiling> {
        let ceilings = self.market.ceilings.as_ref().filter(|_| key.outlook.is_capped)?;
        ceilings.prices.iter().find(|ceiling| ceiling.price == key.price)
    }

    pub(super) fn owed(&self, key: PriceKey) -> Arc<Rates> {
        let billed = self.never_raised(key, self.rates(Stage::Billed, key));
        let Some(ceiling) = self.ceiling_of(key) else { return billed };
        let bounds = match self.bounds(ceiling, key.outlook) {
            Ok(bounds) => bounds,
            Err(failure) => return Arc::new(Rates::failed(key, billed.rows.len(), failure)),
        };
        let mut owed = Rates::clone(&billed);
        for bound in &bounds {
            owed.trace.absorb(&bound.trace.clone().during(Days::ALWAYS));
        }
        match self.highest_rows(&bounds, self.version_of(key)) {
            Some(ceilings) => {
                owed = self
                    .lowered(key, owed, |row| ceilings.get(row).map_or_else(Value::lacking, |own| own.stated.clone()));
            }
            None => owed.ceilings = self.in_last_rows(&bounds).map_or(bounds, |one| vec![Arc::new(one)]),
        }
        Arc::new(owed)
    }

    /// The initial price, and the one that has come to stand; both as they were billed, in the outlook's season.
    fn bounds(&self, ceiling: &Ceiling, outlook: Outlook) -> Result<Vec<Arc<Rates>>, Failure> {
        let outlook = Outlook { is_as_billed: self.market.is_as_billed, ..outlook };
        let key_on = |day| self.key(ceiling.price, day, outlook).map(PriceKey::uncapped);
        let first = key_on(ceiling.initial_day)?;
        let is_its_season = self.version_of(first).is_in_season(first.day, outlook.season);
        let initial = match ceiling.initial_figures.as_ref().filter(|_| is_its_season) {
            Some(figures) => {
                let rate = |(row, figure)| RowRate::of_figure(figure, self.version_of(first).row_unit(row));
                let rows = figures.iter().enumerate().map(rate).collect();
                Arc::new(Rates::new(first, Origin::Base, rows, self.market.trace()))
            }
            None => self.rates(Stage::Billed, first),
        };
        let settled = ceiling.settled_day.map(key_on).transpose()?.map(|key| self.rates(Stage::Billed, key));
        Ok([initial].into_iter().chain(settled).collect())
    }

    /// For each row of a version, the highest of its counterparts. `None` where the rows have changed.
    fn highest_rows(&self, bounds: &[Arc<Rates>], version: &Version) -> Option<Vec<RowRate>> {
        let in_rows = |row: usize, bound: &Rates| {
            let earlier = self.version_in(bound);
            let own = earlier.counterpart(version, row)?;
            let rate = bound.row(own);
            Some(RowRate::plain(self.on_footing(earlier, own, &rate, &version.statement.footing), rate.last_place))
        };
        let higher = |first: RowRate, second: RowRate| {
            let is_higher = self.program.binary(Operator::Greater, &first.stated, &second.stated);
            first.where_else(&self.program, &is_higher, second)
        };
        let highest = |row| {
            let rates: Option<Vec<RowRate>> = bounds.iter().map(|bound| in_rows(row, bound)).collect();
            rates?.into_iter().reduce(higher)
        };
        let has_rows = bounds.iter().all(|bound| self.version_in(bound).compares_row_by_row_with(version));
        has_rows.then(|| (0..version.row_count()).map(highest).collect())?
    }

    /// Both bounds as one table, where they have the same rows as each other.
    fn in_last_rows(&self, bounds: &[Arc<Rates>]) -> Option<Rates> {
        let last = bounds.last()?;
        Some(Rates { rows: self.highest_rows(bounds, self.version_in(last))?, ..Rates::clone(last) })
    }

    /// No more than the highest of the ceilings, if there are any.
    pub(super) fn at_most(&self, value: &Value, ceilings: impl Iterator<Item = Value>) -> Value {
        let highest = ceilings.reduce(|first, second| self.program.extreme(Extreme::Max, &first, &second));
        highest.map_or_else(|| value.clone(), |ceiling| self.program.extreme(Extreme::Min, value, &ceiling))
    }

    fn follows_a_ceiling(&self, key: PriceKey) -> bool {
        let is_void = |id| self.ceiling_of(PriceKey { price: id, ..key }).is_some();
        key.outlook.is_capped && self.tariff.is_worked_out_from(key.price, self.version_of(key), &is_void)
    }

    /// With no row above its bound. A bound keeps its own decimals if it has more.
    fn lowered(&self, key: PriceKey, mut rates: Rates, bound_of: impl Fn(usize) -> Value) -> Rates {
        for (row, rate) in rates.rows.iter_mut().enumerate() {
            let figure = self.program.extreme(Extreme::Min, &rate.stated, &bound_of(row));
            let is_lower = self.program.binary(Operator::Less, &figure, &rate.stated);
            let mut lower = self.in_full(figure, self.version_of(key).row_unit(row), 0);
            lower.last_place = self.program.extreme(Extreme::Min, &lower.last_place, &rate.last_place);
            *rate = lower.where_else(&self.program, &is_lower, rate.clone());
        }
        rates
    }

    /// A published or charged figure does not follow a ceiling by itself, so its formula bounds it.
    pub(super) fn following_ceilings(&self, key: PriceKey, mut stated: Rates) -> Rates {
        if !self.follows_a_ceiling(key) {
            return stated;
        }
        let clause = self.rates(Stage::Clause, key);
        stated.trace.absorb(&clause.trace);
        self.lowered(key, stated, |row| clause.row(row).stated)
    }

    /// No follower is owed above what was billed: a threshold may hold 7.50 under the ceiling where the billed price
    /// fell from 9.50 to 6.00. A negative price is a credit, and may still rise towards zero.
    fn never_raised(&self, key: PriceKey, capped: Arc<Rates>) -> Arc<Rates> {
        if !self.follows_a_ceiling(key) {
            return capped;
        }
        let issued = self.rates(Stage::Billed, key.uncapped());
        let bound = |row| self.program.extreme(Extreme::Max, &issued.row(row).stated, &Value::ZERO);
        Arc::new(self.lowered(key, Rates::clone(&capped), bound))
    }

    /// The ceiling of each row of the version that holds on a day. `None` where the rows have changed.
    pub fn ceiling_by_row(&self, id: PriceId, day: Date) -> Result<Option<Vec<Option<Figure>>>, Failure> {
        let key = self.key(id, day, self.outlook_on(day))?;
        let bounds = self.bounds(self.ceiling_of(key).ok_or_else(Failure::default)?, key.outlook)?;
        bounds.iter().find_map(|bound| bound.fault()).map_or(Ok(()), Err)?;
        let version = self.version_of(key);
        let figure = |(row, rate): (usize, RowRate)| rate.figure(version.row_unit(row)).ok();
        Ok(self.highest_rows(&bounds, version).map(|rows| rows.into_iter().enumerate().map(figure).collect()))
    }
}
