//! What moved a price since the adjustment before, element by element (§ 24 Abs. 4 Satz 3 AVBFernwärmeV).

use std::sync::Arc;

use super::mixed::{Mixed, Then};
use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::engine::prices::{Evaluator, Origin, PriceValue, Rate, Site};
use crate::language::model::{Element, RoleKind, Tariff, Version, elements_of};

/// Up to this many elements, every order of changing them is tried.
const ALL_ORDERS_UP_TO: usize = 8;

/// Amounts are unrounded, in the unit of the price's leading row.
#[derive(Clone, Debug)]
pub struct Change {
    /// The adjustment that is compared with; `None` for the base values.
    pub since: Option<Date>,
    pub before: Number,
    pub after: Number,
    pub parts: Vec<(Element, Number)>,
    /// What no element explains: a new formula, a cap that ends, the rounding of a price that is read.
    pub rest: Number,
    pub provisional: bool,
}

impl Change {
    pub fn total(&self) -> Number {
        &self.after - &self.before
    }

    /// `None` if the price did not change.
    pub fn share(&self, part: &Number) -> Option<Number> {
        part.checked_div(&self.total())
    }

    pub fn fuel_share(&self, tariff: &Tariff) -> Option<Number> {
        let is_fuel = |element| tariff.role_of(element).is_some_and(|role| role.kind == RoleKind::Fuel);
        self.share(&self.parts.iter().filter(|(element, _)| is_fuel(*element)).map(|(_, part)| part).sum())
    }
}

#[derive(Clone, Debug)]
pub enum ChangeOutcome {
    /// No adjustment of its own gave this price.
    NotAdjusted,
    /// The values of the adjustment before are not there.
    Unknown,
    Known(Box<Change>),
}

impl Evaluator<'_> {
    pub fn change(&self, value: &PriceValue) -> ChangeOutcome {
        let is_held = value.rate(value.leading_row).is_some_and(Rate::is_held);
        if value.origin != Origin::Formula || value.version(self.tariff).schedule.is_none() || is_held {
            return ChangeOutcome::NotAdjusted;
        }
        self.share_out(value).map_or(ChangeOutcome::Unknown, |change| ChangeOutcome::Known(Box::new(change)))
    }

    /// A figure of an earlier price's row, in the unit of `site` and net or gross as that is stated.
    fn as_in(&self, site: Site, (old, row): &(Arc<PriceValue>, usize), figure: fn(&Rate) -> &Number) -> Option<Number> {
        let (old_version, version) = (old.version(self.tariff), self.version_at(site));
        let worth = old_version.row_unit(*row).to_base(figure(old.rate(*row)?));
        let on_footing = worth * old_version.statement.factor_to(&version.statement.footing);
        Some(version.row_unit(site.row).amount_of(&on_footing))
    }

    /// `None` where the values of the adjustment before are not there.
    fn share_out(&self, value: &PriceValue) -> Option<Change> {
        let version = value.version(self.tariff);
        let site = Site { price: value.id, version: value.version_position, row: value.leading_row };
        let (frame, unit) = (self.frame(site, value.days.first), version.row_unit(site.row));
        // Under a threshold the change is that since the price last moved.
        let old_day = match value.rate(site.row)?.threshold.as_ref().filter(|_| !version.chains(value.id)) {
            Some(threshold) => threshold.moved_before.or(version.first_adjustment().map(Date::previous))?,
            None => frame.adjustment.max(version.valid.first).previous(),
        };
        let (from_base, chains) = (self.starts_from_base(site, old_day), version.chains(value.id));
        let then = if chains {
            Then { frame: self.earlier(frame), at_base: from_base }
        } else {
            self.then(site, old_day, false)
        };
        let elements = elements_of(self.tariff, value.id, version, frame.day, |_, _, _| true);
        let price_with_old = |old: &[Element]| Some(unit.amount_of(&Mixed::price(self, frame, then, old)?));

        let old_price = match chains {
            true => Some(self.link_before(site, frame)?),
            false if from_base && version.table().is_none() => None,
            false => Some(self.clause_before(site, frame, old_day)?),
        };
        let (rate, all_old) = (value.rate(site.row)?, price_with_old(&elements)?);
        let before = match &old_price {
            Some(old) if chains => {
                start_of_link(version, self.as_in(site, old, |rate| &rate.stated.value)?, all_old, rate)
            }
            Some(old) => self.as_in(site, old, |rate| &rate.unrounded)?,
            None => all_old,
        };
        let after = rate.unrounded.clone();
        let parts = if elements.len() <= ALL_ORDERS_UP_TO {
            over_all_orders(&elements, &price_with_old)?
        } else {
            there_and_back(&elements, &price_with_old)?
        };
        Some(Change {
            since: old_price.as_ref().filter(|_| !from_base).map(|(old, _)| old.days.start().unwrap_or(old_day)),
            rest: &after - &before - parts.iter().sum::<Number>(),
            provisional: old_price.is_some_and(|(old, _)| old.trace.provisional),
            parts: elements.into_iter().zip(parts).collect(),
            before,
            after,
        })
    }
}

/// A chain starts from the rounded price, so its change does too. Where that price is only a floor beside a formula
/// that gave it, the formula's unrounded result counts, since the rounding is no part of this change.
fn start_of_link(version: &Version, rounded: Number, all_old: Number, now: &Rate) -> Number {
    let gave_it = version.rounding.as_ref().is_some_and(|rounding| rounding.apply(&all_old).value == rounded);
    if gave_it && now.stated.value != rounded { all_old } else { rounded }
}

type PriceWithOld<'a> = &'a dyn Fn(&[Element]) -> Option<Number>;

/// The Shapley value: each element's effect, averaged over every order in which the elements could change.
fn over_all_orders(elements: &[Element], price_with_old: PriceWithOld<'_>) -> Option<Vec<Number>> {
    let count = elements.len();
    let old_in = |set: usize| {
        elements
            .iter()
            .enumerate()
            .filter(|(bit, _)| set >> bit & 1 == 1)
            .map(|(_, element)| *element)
            .collect::<Vec<_>>()
    };
    let prices: Vec<Number> = (0..1 << count).map(|set| price_with_old(&old_in(set))).collect::<Option<_>>()?;
    let factorial = |n: usize| (1..=n).fold(Number::ONE, |product, factor| product * Number::count(factor));
    let part = |bit: usize| {
        let effect = |set: usize| {
            let others = set.count_ones() as usize;
            Some((prices.get(set)? - prices.get(set | 1 << bit)?) * factorial(others) * factorial(count - others - 1))
        };
        (0..1_usize << count)
            .filter(|set| set >> bit & 1 == 0)
            .map(effect)
            .sum::<Option<Number>>()?
            .checked_div(&factorial(count))
    };
    (0..count).map(part).collect()
}

/// The mean of two orders: as the formula reads, and the reverse.
fn there_and_back(elements: &[Element], price_with_old: PriceWithOld<'_>) -> Option<Vec<Number>> {
    let cuts = || (0..=elements.len()).filter_map(|cut| elements.split_at_checked(cut));
    let forward: Vec<Number> = cuts().map(|(_, later)| price_with_old(later)).collect::<Option<_>>()?;
    let backward: Vec<Number> = cuts().map(|(earlier, _)| price_with_old(earlier)).collect::<Option<_>>()?;
    let steps =
        |prices: &[Number]| prices.iter().zip(prices.iter().skip(1)).map(|(from, to)| to - from).collect::<Vec<_>>();
    Some(
        steps(&forward)
            .into_iter()
            .zip(steps(&backward))
            .map(|(there, back)| (there - back) * Number::ratio(1, 2))
            .collect(),
    )
}
