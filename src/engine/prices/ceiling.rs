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
use crate::language::model::{Extreme, Operator, PriceId, TableKind};

impl<'m> Evaluator<'m> {
    fn ceiling_of(&self, key: PriceKey) -> Option<&'m Ceiling> {
        let ceilings = self.market.ceilings.as_ref().filter(|_| key.outlook.is_capped)?;
        ceilings.prices.iter().find(|ceiling| ceiling.price == key.price)
    }

    pub(super) fn owed(&self, key: PriceKey) -> Arc<Rates> {
        let billed = self.rates(Stage::Billed, key);
        let Some(ceiling) = self.ceiling_of(key) else { return billed };
        let bounds = match self.bounds(ceiling, key.outlook) {
            Ok(bounds) => bounds,
            Err(failure) => return Arc::new(Rates::failed(key, billed.rows.len(), failure)),
        };
        let mut owed = Rates::clone(&billed);
        for bound in &bounds {
            owed.trace.absorb(&bound.trace.clone().during(Days::ALWAYS));
        }
        if bounds.iter().all(|bound| self.caps_row_by_row(bound, key)) {
            let capped = |(row, rate): (usize, &RowRate)| {
                let ceilings = bounds.iter().map(|bound| self.ceiling_for(key, row, bound));
                self.lowered_to(key, row, rate, self.at_most(&rate.stated, ceilings))
            };
            owed.rows = billed.rows.iter().enumerate().map(capped).collect();
        } else {
            owed.ceilings = bounds;
        }
        Arc::new(owed)
    }

    /// The initial price, and the one that has come to stand; both as they were billed, in the outlook's season.
    fn bounds(&self, ceiling: &Ceiling, outlook: Outlook) -> Result<Vec<Arc<Rates>>, Failure> {
        let key_on = |day| self.key(ceiling.price, day, outlook).map(PriceKey::uncapped);
        let first = key_on(ceiling.initial_day)?;
        let initial = match &ceiling.initial_figures {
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

    /// Tiers add up, so one that lies within an earlier one still does not say what the customer would have paid.
    fn caps_row_by_row(&self, bound: &Rates, key: PriceKey) -> bool {
        let (earlier, version) = (self.version_in(bound), self.version_of(key));
        match version.selector() {
            Some(selector) if selector.kind == TableKind::Tiers => earlier.has_rows_of(version),
            _ => earlier.has_counterparts_for(version),
        }
    }

    fn ceiling_for(&self, key: PriceKey, row: usize, bound: &Rates) -> Value {
        let version = self.version_of(key);
        let counterpart = self.version_in(bound).counterpart(version, row);
        let figure = |own| self.on_footing(self.version_in(bound), own, &bound.row(own), &version.statement.footing);
        counterpart.map_or_else(Value::lacking, figure)
    }

    /// No more than the highest of the ceilings, if there are any.
    pub(super) fn at_most(&self, value: &Value, ceilings: impl Iterator<Item = Value>) -> Value {
        let highest = ceilings.reduce(|first, second| self.program.extreme(Extreme::Max, &first, &second));
        highest.map_or_else(|| value.clone(), |ceiling| self.program.extreme(Extreme::Min, value, &ceiling))
    }

    /// A row with a figure that is the same or lower, and that keeps its own decimals if it has more.
    fn lowered_to(&self, key: PriceKey, row: usize, rate: &RowRate, figure: Value) -> RowRate {
        let is_lower = self.program.binary(Operator::Less, &figure, &rate.stated);
        let mut lower = self.in_full(figure, self.version_of(key).row_unit(row), 0);
        lower.last_place = self.program.extreme(Extreme::Min, &lower.last_place, &rate.last_place);
        lower.where_else(&self.program, &is_lower, rate.clone())
    }

    /// A published or charged figure does not follow a ceiling by itself. Where its formula does, that bounds it.
    pub(super) fn following_ceilings(&self, key: PriceKey, mut stated: Rates) -> Rates {
        let is_void = |id| self.ceiling_of(PriceKey { price: id, ..key }).is_some();
        if !key.outlook.is_capped || !self.tariff.is_worked_out_from(key.price, self.version_of(key), &is_void) {
            return stated;
        }
        let [capped, free] = [key, key.uncapped()].map(|key| self.rates(Stage::Clause, key));
        stated.trace.absorb(&capped.trace);
        for (row, rate) in stated.rows.iter_mut().enumerate() {
            let by_clause = capped.row(row).stated;
            let follows = self.program.binary(Operator::Less, &by_clause, &free.row(row).stated);
            let bounded = self.program.extreme(Extreme::Min, &rate.stated, &by_clause);
            *rate = self.lowered_to(key, row, rate, self.program.choose(&follows, &bounded, &rate.stated));
        }
        stated
    }

    /// The ceiling of each row of the version that holds on a day. `None` where the rows have changed.
    pub fn ceiling_by_row(&self, id: PriceId, day: Date) -> Result<Option<Vec<Option<Figure>>>, Failure> {
        let key = self.key(id, day, self.outlook_on(day))?;
        let bounds = self.bounds(self.ceiling_of(key).ok_or_else(Failure::default)?, key.outlook)?;
        bounds.iter().find_map(|bound| bound.fault()).map_or(Ok(()), Err)?;
        let version = self.version_of(key);
        let of_row = |row: usize| {
            let figure = |bound: &Arc<Rates>| {
                let own = bound.row(self.version_in(bound).counterpart(version, row)?);
                RowRate { stated: self.ceiling_for(key, row, bound), ..own }.figure(version.row_unit(row)).ok()
            };
            bounds.iter().map(figure).collect::<Option<Vec<_>>>()?.into_iter().max_by_key(|figure| figure.value.clone())
        };
        let has_rows = bounds.iter().all(|bound| self.caps_row_by_row(bound, key));
        Ok(has_rows.then(|| (0..version.row_count()).map(of_row).collect()))
    }
}
