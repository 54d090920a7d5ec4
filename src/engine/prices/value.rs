//! A price's figures for a run of days, net and gross.

use std::sync::Arc;

use super::trace::Trace;
use crate::base::calendar::{Date, Days};
use crate::base::number::{Figure, Number};
use crate::base::statute::VatRate;
use crate::base::unit::Quantity;
use crate::engine::failure::Failure;
use crate::language::model::{Footing, PriceId, Statement, Tariff, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The base price, or a row of `values`.
    Base,
    Formula,
    /// The `published` block at this position.
    Published(usize),
    /// The supplier's figure in place of the clause's.
    Charged,
}

/// Figures are in the row's unit.
#[derive(Clone, Debug)]
pub struct Rate {
    pub net: Figure,
    /// Gross where the price includes VAT, as are the other figures.
    pub stated: Figure,
    pub unrounded: Number,
    pub base: Option<Figure>,
    pub(super) factor: Option<Number>,
    /// For a price with a threshold, once it adjusts.
    pub threshold: Option<Threshold>,
}

/// How a formula's result stood against the price before.
#[derive(Clone, Debug)]
pub struct Threshold {
    pub before: Figure,
    pub result: Number,
    pub is_passed: bool,
    /// The adjustment that last changed the price before; `None` for its base.
    pub moved_before: Option<Date>,
}

impl Rate {
    pub fn is_held(&self) -> bool {
        self.threshold.as_ref().is_some_and(|threshold| !threshold.is_passed)
    }
}

#[derive(Clone, Debug)]
pub struct PriceValue {
    pub id: PriceId,
    pub(in crate::engine) version_position: usize,
    /// The days on which it holds.
    pub days: Days,
    pub origin: Origin,
    /// One for each row. A row that the customer does not pay may have no figure.
    pub rates: Vec<Result<Rate, Failure>>,
    /// The row that stands for the whole table.
    pub leading_row: usize,
    pub trace: Trace,
    /// What the clause gives, where another figure is charged and its data is there.
    pub clause: Option<Arc<PriceValue>>,
}

impl PriceValue {
    #[expect(clippy::indexing_slicing, reason = "a value is made from one of its price's versions")]
    pub fn version<'t>(&self, tariff: &'t Tariff) -> &'t Version {
        &tariff[self.id].versions[self.version_position]
    }

    pub fn quantity_on(&self, tariff: &Tariff, row: usize, footing: &Footing) -> Option<Quantity> {
        let version = self.version(tariff);
        Some(Quantity::new(version.statement.convert(&self.rate(row)?.stated, footing), version.row_unit(row)))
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
        self.rate(row)?.factor.clone()
    }

    pub fn is_published(&self) -> bool {
        matches!(self.origin, Origin::Published(_))
    }
}

/// A price with the VAT of its day.
#[derive(Clone, Debug)]
pub struct Quote {
    pub value: Arc<PriceValue>,
    pub vat: VatRate,
    pub statement: Statement,
}

impl Quote {
    pub fn gross(&self, rate: &Rate) -> Figure {
        self.statement.convert(&rate.stated, &Footing::Gross(self.vat.rate.clone()))
    }

    /// The clause's price where another is charged, else itself.
    pub fn by_clause(&self) -> Quote {
        Quote { value: self.value.clause.as_ref().unwrap_or(&self.value).clone(), ..self.clone() }
    }
}
