//! A price that may not be charged above what it was on an earlier day, for a refund.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::failure::Failure;
use super::market::Ceiling;
use super::value::{Lookup, PriceKey, PriceValue, Rate};
use crate::base::calendar::Date;
use crate::base::number::Figure;
use crate::base::source::Span;
use crate::language::model::PriceId;

/// One of the prices whose highest is the ceiling.
pub(super) enum Bound {
    Billed(PriceKey),
    Stated(Arc<PriceValue>),
}

impl Evaluator<'_> {
    /// The nearest day on which the price exists.
    fn key_near(&self, id: PriceId, day: Date) -> Result<PriceKey, Failure> {
        let nearest = self.tariff[id].versions.iter().map(|version| day.clamp(version.valid.first, version.valid.last));
        self.key(id, nearest.min_by_key(|own| (own.to_number() - day.to_number()).abs()).unwrap_or(day))
    }

    /// Empty for a price without a ceiling.
    pub(super) fn bounds(&self, id: PriceId) -> Result<Vec<Bound>, Failure> {
        let Some(Ceiling { initial, settled_on, .. }) = self.market.ceilings.iter().find(|ceiling| ceiling.price == id)
        else {
            return Ok(Vec::new());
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
            _ => Bound::Billed(key),
        };
        let settled = settled_on.map(|day| self.key_near(id, day)).transpose()?;
        Ok([Some(first), settled.map(Bound::Billed)].into_iter().flatten().collect())
    }

    /// The ceiling for each row of the version that holds on a day, in the row's unit.
    pub fn ceiling(&self, id: PriceId, day: Date) -> Result<Vec<Option<Figure>>, Failure> {
        let key = self.key_near(id, day)?;
        let version = self.version_at(key.site(0)).ok_or_else(Failure::default)?;
        let value = |bound| match bound {
            Bound::Billed(key) => self.find(Lookup::Billed(key)),
            Bound::Stated(value) => Ok(value),
        };
        let bounds = Failure::all(self.bounds(id)?.into_iter().map(value))?;
        let of_row = |row: usize| {
            let figure = |bound: &Arc<PriceValue>| {
                let own = self.row_before(key.site(row), bound.version(self.tariff), key.day, Span::default()).ok()?;
                bound.quantity_on(self.tariff, own, &version.statement.footing)?.figure_in(version.row_unit(row))
            };
            bounds.iter().map(figure).collect::<Option<Vec<_>>>()?.into_iter().max_by_key(|figure| figure.value.clone())
        };
        Ok((0..version.row_count()).map(of_row).collect())
    }

    pub(super) fn under_ceiling(&self, key: PriceKey) -> Result<Arc<PriceValue>, Failure> {
        let billed = self.find(Lookup::Billed(key))?;
        if self.market.ceilings.iter().all(|ceiling| ceiling.price != key.price) {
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

    /// The rows of the two versions differ, and the customer's own is not known here.
    fn no_ceiling(&self, key: PriceKey) -> Failure {
        let selectors = self.tariff[key.price].versions.iter().filter_map(|version| version.selector());
        selectors.filter_map(|selector| self.customer_value(&selector.quantity).err()).next().unwrap_or_default()
    }
}
