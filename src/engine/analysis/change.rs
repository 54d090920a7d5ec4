//! What moved a price since the adjustment before, element by element (§ 24 Abs. 4 Satz 3 AVBFernwärmeV).

use super::probe::{Assumptions, Probe, Then, elements_of};
use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::base::source::Span;
use crate::engine::failure::Failure;
use crate::engine::prices::arithmetic::Scope;
use crate::engine::prices::evaluator::Evaluator;
use crate::engine::prices::frame::{Frame, Site};
use crate::engine::prices::trace::Trace;
use crate::engine::prices::value::{Origin, PriceValue, Rate};
use crate::language::model::{Element, Reference, RoleKind, Tariff, Version};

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

/// Some elements as they were in the calculation before, the others as they are.
struct Mixed<'a> {
    old: &'a [Element],
}

/// Every index at its base.
struct BaseValues;

impl Assumptions for BaseValues {
    fn value(
        &self,
        probe: &mut Probe<'_>,
        reference: Reference,
        previous: bool,
        span: Span,
    ) -> Option<Result<Number, Failure>> {
        let (Reference::Index(id), false) = (reference, previous) else { return None };
        let has_base = probe.evaluator.tariff[id].base_in(probe.frame.site.map(|site| site.price)).is_some();
        Some(if has_base {
            probe.actual(Reference::IndexBase(id), false, span)
        } else {
            probe.actual(reference, true, span)
        })
    }
}

/// What this place of the formula read in the calculation before.
fn old_value(probe: &Probe<'_>, reference: Reference, span: Span) -> Result<Number, Failure> {
    let (evaluator, frame) = (probe.evaluator, probe.frame);
    let (site, then) = frame.site.zip(probe.then).ok_or_else(Failure::default)?;
    let version = evaluator.version_at(site).ok_or_else(Failure::default)?;
    let is_link = version.chains(site.price) && version.reads.previous.contains_key(&reference);
    if then.at_base && !is_link {
        return Probe::new(evaluator, &BaseValues, frame).read(reference, span);
    }
    // A chain that reads only earlier values stands still when the later of them is like the one before.
    let lags = is_link && !version.reads.now.contains_key(&reference);
    let old = if lags { evaluator.earlier(then.frame) } else { then.frame };
    let read_in = if old.adjustment < frame.adjustment { Frame { current: frame.current, ..old } } else { frame };
    let read = |frame, reference| evaluator.scope(frame, &mut Trace::default()).read(reference, span);
    read(read_in, reference).or_else(|failure| {
        // The new base year's data may not reach back so far. The old value then keeps its ratio to the base value.
        let Reference::Index(id) = reference else { return Err(failure) };
        let [base_now, base_then] = [frame, old].map(|frame| read(frame, Reference::IndexBase(id)));
        (read(old, reference)? * base_now?).checked_div(&base_then?).ok_or(failure)
    })
}

impl Assumptions for Mixed<'_> {
    fn value(
        &self,
        probe: &mut Probe<'_>,
        reference: Reference,
        previous: bool,
        span: Span,
    ) -> Option<Result<Number, Failure>> {
        if previous {
            // A chain of a quicker rhythm has had further links since the calculation before.
            let site = probe.frame.site.filter(|site| reference == Reference::Price(site.price))?;
            let is_newer = probe.evaluator.earlier(probe.frame).adjustment > probe.then?.frame.adjustment;
            return is_newer.then(|| probe.look_through_own_previous(site, span));
        }
        if self.old.iter().any(|element| element.reference() == reference) {
            return Some(old_value(probe, reference, span));
        }
        let is_element = matches!(reference, Reference::Let(id) if probe.evaluator.tariff[id].role.is_some());
        is_element.then(|| probe.actual(reference, false, span))
    }
}

impl Evaluator<'_> {
    /// Whether the price was its base on `old_day`, with no other version before it.
    fn starts_from_base(&self, site: Site, old_day: Date) -> bool {
        let Some(version) = self.version_at(site) else { return false };
        let no_other_version = version.valid.contains(old_day) || self.tariff[site.price].version_on(old_day).is_none();
        no_other_version && version.waits_on(old_day)
    }

    /// The calculation that gave a row its price on `day`.
    pub fn then(&self, site: Site, day: Date, at_base: bool) -> Then {
        let at_base = at_base || self.starts_from_base(site, day);
        let chain_start = self
            .version_at(site)
            .filter(|version| at_base && version.chains(site.price))
            .and_then(Version::first_adjustment);
        let day = chain_start.map_or(day, Date::previous);
        Then { frame: self.frame(self.adjusting_on(site, day), day), at_base }
    }

    pub fn change(&self, value: &PriceValue) -> ChangeOutcome {
        let is_held = value.rate(value.leading_row).is_some_and(Rate::is_held);
        if value.origin != Origin::Formula || value.version(self.tariff).schedule.is_none() || is_held {
            return ChangeOutcome::NotAdjusted;
        }
        self.share_out(value).map_or(ChangeOutcome::Unknown, |change| ChangeOutcome::Known(Box::new(change)))
    }

    /// A figure of the row that `site` goes on from in an earlier price, in the unit of `site`.
    fn same_row(&self, old: &PriceValue, site: Site, figure: fn(&Rate) -> &Number) -> Option<Number> {
        let old_version = old.version(self.tariff);
        let row = self.row_before(site, old_version, old.days.first, Span::default()).unwrap_or(old.leading_row);
        let worth = old_version.row_unit(row).to_base(figure(old.rate(row)?));
        let version = self.version_at(site)?;
        Some(
            version
                .row_unit(site.row)
                .amount_of(&(worth * old_version.statement.factor_to(&version.statement.footing))),
        )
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
        let price_with_old = |old: &[Element]| {
            let mixed = Mixed { old };
            let mut probe = Probe::new(self, &mixed, frame);
            probe.then = Some(then);
            probe.result().ok().map(|price| unit.amount_of(&price))
        };

        let old_price = match chains {
            true => Some(self.price_before(site, frame.adjustment).ok()?),
            false if from_base && version.table().is_none() => None,
            false => Some(self.unpublished(site, old_day).ok()?),
        };
        let (rate, all_old) = (value.rate(site.row)?, price_with_old(&elements)?);
        let before = match &old_price {
            Some(old) if chains => {
                start_of_link(version, self.same_row(old, site, |rate| &rate.stated.value)?, all_old, rate)
            }
            Some(old) => self.same_row(old, site, |rate| &rate.unrounded)?,
            None => all_old,
        };
        let after = rate.unrounded.clone();
        let parts = if elements.len() <= ALL_ORDERS_UP_TO {
            over_all_orders(&elements, &price_with_old)?
        } else {
            there_and_back(&elements, &price_with_old)?
        };
        Some(Change {
            since: old_price.as_ref().filter(|_| !from_base).map(|old| old.days.start().unwrap_or(old_day)),
            rest: &after - &before - parts.iter().sum::<Number>(),
            provisional: old_price.is_some_and(|old| old.trace.provisional),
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
