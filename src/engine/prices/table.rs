//! A customer's place in a price's tiers, bands or options.

use std::ops::RangeInclusive;

use super::evaluator::Evaluator;
use super::frame::Site;
use super::trace::Trace;
use super::value::{Origin, PriceValue};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{Localize, text};
use crate::engine::failure::Failure;
use crate::engine::failure::{division_by_zero, no_row};
use crate::language::model::{Footing, PriceId, Row, Selector, TableKind, Version};

/// The part of a quantity that falls into one tier; in base units.
#[derive(Clone, Debug)]
pub struct Slice {
    pub row: usize,
    pub quantity: Number,
    pub amount: Number,
}

pub struct SliceSize {
    quantity: Number,
    /// What the tier's price is multiplied by.
    pub charged: Number,
}

impl Evaluator<'_> {
    fn limit_scale(&self, selector: &Selector) -> Number {
        self.customer.years.power(selector.quantity.growth)
    }

    /// The band, option or season that the customer falls in, or the highest tier reached.
    pub fn own_row(&self, version: &Version, day: Date, span: Span) -> Result<usize, Failure> {
        let Some(selector) = version.selector() else { return Ok(0) };
        let (quantity, scale) =
            (self.value(&selector.quantity, day, &mut Trace::default())?, self.limit_scale(selector));
        version.rows().iter().position(|row| row.key.holds(&quantity, &scale)).ok_or_else(|| {
            let (name, quantity) = (&version.head.name, selector.quantity.ty.show(&quantity, self.tariff));
            no_row(name.text(), quantity).at(span).about(name).into()
        })
    }

    /// The row of an earlier version that a row goes on from: the same one, or else the customer's own.
    pub fn row_before(&self, site: Site, earlier: &Version, day: Date, span: Span) -> Result<usize, Failure> {
        let same = self.version_at(site).and_then(|own| earlier.counterpart(own, site.row));
        same.map_or_else(|| self.own_row(earlier, day, span), Ok)
    }

    /// The rows that the customer pays; `None` where their place in the table is not known.
    pub fn paid_rows(&self, version: &Version) -> Option<RangeInclusive<usize>> {
        let kind = version.selector().filter(|_| !version.has_seasons())?.kind;
        let own = self.own_row(version, Date::EARLIEST, Span::default()).ok()?;
        Some(if kind == TableKind::Tiers { 0..=own } else { own..=own })
    }

    /// Whether a row's figure depends on the very value that picks the row, so that it is only for those in it.
    pub fn row_reads_selector(&self, id: PriceId, version: &Version, row: usize) -> bool {
        let (Some(selector), Some(row)) = (version.selector(), version.rows().get(row)) else { return false };
        !selector.inputs.is_disjoint(&row.inputs)
            || !selector.inputs.is_disjoint(&self.tariff.inputs_behind(&version.reads, Some(id)))
    }

    /// One for each tier that the customer reaches.
    pub fn slice_sizes(&self, version: &Version, span: Span) -> Result<Vec<SliceSize>, Failure> {
        let Some(selector) = version.selector() else { return Ok(Vec::new()) };
        let (highest, whole, scale) = (
            self.own_row(version, Date::EARLIEST, span)?,
            self.customer_value(&selector.quantity)?,
            self.limit_scale(selector),
        );
        // A lump sum pays for a tier and shrinks with it, unless the charge does that by prorating.
        let lump_sums = if self.customer.line.is_prorated { Number::ONE } else { scale.clone() };
        let mut below = Number::ZERO;
        let size = |row: &Row| {
            let reach = row.key.limit().map_or(whole.clone(), |limit| (limit.base_value() * &scale).min(whole.clone()));
            let quantity = &reach - &std::mem::replace(&mut below, reach.clone());
            SliceSize { charged: if row.flat { lump_sums.clone() } else { quantity.clone() }, quantity }
        };
        Ok(version.rows().iter().take(highest + 1).map(size).collect())
    }

    pub fn slices(&self, value: &PriceValue, footing: &Footing, span: Span) -> Result<Vec<Slice>, Failure> {
        let sizes = self.slice_sizes(value.version(self.tariff), span)?.into_iter().enumerate();
        sizes
            .map(|(row, size)| {
                Ok(Slice {
                    row,
                    amount: value.worth_on(self.tariff, row, footing)? * size.charged,
                    quantity: size.quantity,
                })
            })
            .collect()
    }

    pub fn top_row(&self, version: &Version, span: Span) -> Result<usize, Failure> {
        let row = self.own_row(version, Date::EARLIEST, span)?;
        if version.rows().get(row).is_some_and(|row| row.flat) {
            let name = &version.head.name;
            let message = text!(
                "The customer reaches only the lump sum of {name}, which has no rate",
                "Der Kunde erreicht nur die Pauschale von {name}, und die hat keinen Satz"
            );
            let help =
                text!("Say with “if” what applies in that tier.", "Legen Sie mit „if“ fest, was in dieser Stufe gilt.");
            return Err(Diagnostic::error(Code::OutsideTable, message).at(span).help(help).into());
        }
        Ok(row)
    }

    pub fn factor_of(&self, value: &PriceValue, day: Date, span: Span) -> Result<Number, Failure> {
        if let Origin::Published(_) = value.origin {
            // A published figure is rounded, so only the clause has the factor.
            return self.factor_of(&*self.clause_price(value.id, value.days.first)?, day, span);
        }
        let version = value.version(self.tariff);
        let is_one_for_all =
            value.origin == Origin::Base || (value.origin == Origin::Formula && version.has_one_factor());
        let row = if is_one_for_all { value.leading_row } else { self.own_row(version, day, span)? };
        if value.origin == Origin::Charged {
            let base = self.base_rate(Site { price: value.id, version: value.version_position, row }, day)?;
            return value.worth(row)?.checked_div(&base).ok_or_else(|| division_by_zero(span).into());
        }
        value.factor(row).ok_or_else(|| division_by_zero(span).into())
    }
}
