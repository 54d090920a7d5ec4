//! A price that may not be charged above what it was on an earlier day, for a refund.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::evaluator::Evaluator;
use super::market::Ceiling;
use super::value::{Lookup, PriceKey, PriceValue, Rate};
use crate::base::calendar::Date;
use crate::base::number::Figure;
use crate::base::source::Span;
use crate::engine::failure::Failure;
use crate::language::model::{PriceId, Reference};

/// One of the prices whose highest is the ceiling.
pub enum Bound {
    Found(Lookup),
    Stated(Arc<PriceValue>),
}

impl Evaluator<'_> {
    /// The nearest day on which the price exists.
    fn key_near(&self, id: PriceId, day: Date) -> Result<PriceKey, Failure> {
        let nearest = self.tariff[id].versions.iter().map(|version| day.clamp(version.valid.first, version.valid.last));
        self.key(id, nearest.min_by_key(|own| (own.to_number() - day.to_number()).abs()).unwrap_or(day))
    }

    /// The last day up to this one on which the price exists; `None` if it begins later.
    fn key_until(&self, id: PriceId, day: Date) -> Option<Result<PriceKey, Failure>> {
        let begun = self.tariff[id].versions.iter().rfind(|version| version.valid.first <= day)?;
        Some(self.key(id, day.min(begun.valid.last)))
    }

    /// Whether a price is worked out from one that has a ceiling.
    fn rests_on_ceiling(&self, id: PriceId, day: Date) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![id]);
        while let Some(id) = pending.pop() {
            let reads = self.tariff[id].version_on(day).into_iter().flat_map(|version| version.reads.all());
            let values = reads.filter(|read| !matches!(read, Reference::Factor(_)));
            pending.extend(values.filter_map(Reference::adjusted_price).filter(|read| seen.insert(*read)));
        }
        self.market.ceilings.iter().any(|ceiling| seen.contains(&ceiling.price))
    }

    /// A published or charged figure does not follow the ceiling by itself, so its formula bounds it.
    fn bound_of_derived(&self, key: PriceKey) -> Option<Bound> {
        let is_charged = self.version_at(key.site(0))?.charged_on(key.day).is_some();
        let mut blocks = self.tariff.published.iter().filter(|block| block.days.contains(key.day));
        let is_stated = is_charged || blocks.any(|block| block.of(key.price).is_some());
        (is_stated && self.rests_on_ceiling(key.price, key.day)).then_some(Bound::Found(Lookup::ByClause(key)))
    }

    /// Empty for a price without a ceiling.
    pub fn bounds(&self, own: PriceKey) -> Result<Vec<Bound>, Failure> {
        let (id, ceilings) = (own.price, &self.market.ceilings);
        if ceilings.is_empty() {
            return Ok(Vec::new());
        }
        let Some(Ceiling { initial, settled_on, .. }) = ceilings.iter().find(|ceiling| ceiling.price == id) else {
            return Ok(self.bound_of_derived(own).into_iter().collect());
        };
        let key = self.key_near(id, initial.day)?;
        let first = match (&initial.figures, self.version_at(key.site(0))) {
            (Some(figures), Some(version)) => Bound::Stated(Arc::new(PriceValue {
                id,
                version_position: key.version,
                days: version.valid,
                origin: super::Origin::Base,
                rates: figures
                    .iter()
                    .enumerate()
                    .map(|(row, figure)| Ok(Rate::new(version, row, figure.clone())))
                    .collect(),
                leading_row: version.leading_row(),
                trace: self.market.trace(),
                clause: None,
            })),
            _ => Bound::Found(Lookup::Billed(key)),
        };
        let settled = settled_on.and_then(|day| self.key_until(id, day)).transpose()?;
        Ok([Some(first), settled.map(Lookup::Billed).map(Bound::Found)].into_iter().flatten().collect())
    }

    /// The ceiling for each row of the version that holds on a day, in the row's unit.
    pub fn ceiling(&self, id: PriceId, day: Date) -> Result<Vec<Option<Figure>>, Failure> {
        let key = self.key_near(id, day)?;
        let version = self.version_at(key.site(0)).ok_or_else(Failure::default)?;
        let value = |bound| match bound {
            Bound::Found(lookup) => self.find(lookup),
            Bound::Stated(value) => Ok(value),
        };
        let bounds = Failure::all(self.bounds(key)?.into_iter().map(value))?;
        let of_row = |row: usize| {
            let figure = |bound: &Arc<PriceValue>| {
                let own = self.row_before(key.site(row), bound.version(self.tariff), key.day, Span::default()).ok()?;
                bound.quantity_on(self.tariff, own, &version.statement.footing)?.figure_in(version.row_unit(row))
            };
            bounds.iter().map(figure).collect::<Option<Vec<_>>>()?.into_iter().max_by_key(|figure| figure.value.clone())
        };
        Ok((0..version.row_count()).map(of_row).collect())
    }

    pub fn under_ceiling(&self, key: PriceKey) -> Result<Arc<PriceValue>, Failure> {
        let billed = self.find(Lookup::Billed(key))?;
        if self.bounds(key)?.is_empty() {
            return Ok(billed);
        }
        let (version, mut value) = (billed.version(self.tariff), PriceValue::clone(&billed));
        for (row, (rate, ceiling)) in value.rates.iter_mut().zip(self.ceiling(key.price, key.day)?).enumerate() {
            match (rate.as_ref(), ceiling) {
                (Ok(own), Some(ceiling)) if ceiling.value < own.stated.value => {
                    *rate = Ok(Rate { base: own.base.clone(), ..Rate::new(version, row, ceiling) })
                }
                (Ok(_), None) => *rate = Err(self.no_ceiling(key)),
                _ => {}
            }
        }
        Ok(Arc::new(value))
    }

    /// Each component stands alone, so a price that only shares another's factor does not share its ceiling.
    pub fn without_ceiling(&self, value: Arc<PriceValue>) -> Result<Arc<PriceValue>, Failure> {
        if self.market.ceilings.iter().all(|ceiling| ceiling.price != value.id) {
            return Ok(value);
        }
        let (price, version) = (value.id, value.version_position);
        let day = value.days.start().unwrap_or(value.days.last);
        self.find(Lookup::Billed(PriceKey { price, version, day, at_base: false }))
    }

    /// The rows of the two versions differ, and the customer's own is not known here.
    fn no_ceiling(&self, key: PriceKey) -> Failure {
        let selectors = self.tariff[key.price].versions.iter().filter_map(|version| version.selector());
        selectors.filter_map(|selector| self.customer_value(&selector.quantity).err()).next().unwrap_or_default()
    }
}
