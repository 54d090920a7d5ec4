//! A formula with some elements as they were in the calculation before, and the others as they are.

use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::engine::memo::Memo;
use crate::engine::prices::{Assumptions, Evaluator, Frame, Name, Site, Trace};
use crate::engine::program::Value;
use crate::language::model::{Element, PriceId, Reference};

/// Where the same place of a formula stood in the calculation before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Then {
    pub frame: Frame,
    /// The price had not been adjusted yet.
    pub at_base: bool,
}

impl Evaluator<'_> {
    /// Whether the price was its base on `old_day`, with no other version before it.
    pub(super) fn starts_from_base(&self, site: Site, old_day: Date) -> bool {
        let version = self.version_at(site);
        let no_other_version = version.valid.contains(old_day) || self.tariff[site.price].version_on(old_day).is_none();
        no_other_version && version.waits_on(old_day)
    }

    /// The calculation that gave a price its value on `day`.
    pub(super) fn then(&self, site: Site, day: Date, at_base: bool) -> Then {
        let at_base = at_base || self.starts_from_base(site, day);
        let version = self.version_at(site);
        let chain_start = version.first_adjustment().filter(|_| at_base && version.chains(site.price));
        Then { frame: self.frame_that_gave(site, chain_start.map_or(day, Date::previous)), at_base }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Mixed<'a> {
    old: &'a [Element],
    /// It keeps step with the formula, into other prices and back through `previous`.
    then: Then,
    /// What has been read with another `then`, by reference and whether it stands within `previous`.
    further: &'a Memo<(Reference, bool, Frame, Then), Value>,
}

impl Mixed<'_> {
    /// Unrounded, in base units.
    pub fn price(evaluator: &Evaluator<'_>, frame: Frame, then: Then, old: &[Element]) -> Option<Number> {
        evaluator.probe(&Mixed { old, then, further: &Memo::default() }).result(frame).number().ok()
    }

    fn look_up_with(&self, then: Then, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Value {
        let look_up = || probe.probe(&Mixed { then, ..*self }).look_up(name, frame, &mut Trace::default());
        self.further.get((name.reference, name.is_previous, frame, then), look_up)
    }

    fn previous(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        if name.as_own_previous(frame).is_some() {
            // A chain of a quicker rhythm has had further links since the calculation before.
            let is_newer = probe.earlier(frame).adjustment > self.then.frame.adjustment;
            return (!is_newer).then(|| probe.actual_value(name, frame));
        }
        // In a chain, the earlier calculation is the link before, whichever link is read.
        let chains = frame.site.is_some_and(|site| probe.version_at(site).chains(site.price));
        (!chains)
            .then(|| self.look_up_with(Then { frame: probe.earlier(self.then.frame), ..self.then }, probe, name, frame))
    }

    fn other_price(&self, id: PriceId, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        let site = Site { price: id, version: probe.tariff[id].position_on(frame.day)?, row: 0 };
        let then = probe.then(site, self.then.frame.day.min(frame.day), self.then.at_base);
        // Every row of this price reads the same of another.
        let any_row = Frame { site: frame.site.map(|own| Site { row: 0, ..own }), ..frame };
        Some(self.look_up_with(then, probe, name, any_row))
    }

    /// What this place of the formula read in the calculation before.
    fn old_value(&self, evaluator: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        let site = frame.site?;
        let version = evaluator.version_at(site);
        let is_link = version.chains(site.price) && version.reads.previous.contains_key(&name.reference);
        if self.then.at_base && !is_link {
            return Some(evaluator.probe(&BaseValues).read(name, frame, &mut Trace::default()));
        }
        // A chain that reads only earlier values stands still when the later of them is like the one before.
        let lags = is_link && !version.reads.now.contains_key(&name.reference);
        let mut then = self.then.frame;
        if let (Reference::Let(_), Some(old_site)) = (name.reference, &mut then.site) {
            // It may read the row's own base.
            old_site.row =
                evaluator.row_then(site, evaluator.version_at(*old_site), frame, name.span).known_position()?;
        }
        let old = if lags { evaluator.earlier(then) } else { then };
        // Where a version has slowed the rhythm, `previous` once read a later value than it does now.
        let is_other =
            old.adjustment < frame.adjustment || (old.adjustment > frame.adjustment && !version.chains(site.price));
        let read_in = if is_other { Frame { current: frame.current, ..old } } else { frame };
        let read = |frame, reference| evaluator.actual_value(Name { reference, ..name }, frame).number().ok();
        let on_old_base_year = || {
            // The new base year's data may not reach back so far. The old value then keeps its ratio to the base value.
            let Reference::Index(id) = name.reference else { return None };
            let [base_now, base_then] = [frame, old].map(|frame| read(frame, Reference::IndexBase(id)));
            (read(old, name.reference)? * base_now?).checked_div(&base_then?)
        };
        Some(read(read_in, name.reference).or_else(on_old_base_year).into())
    }
}

impl Assumptions for Mixed<'_> {
    fn value(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        if name.is_previous {
            return self.previous(probe, name, frame);
        }
        if self.old.iter().any(|element| element.reference() == name.reference) {
            return Some(self.old_value(probe.actual(), name, frame).unwrap_or_else(Value::lacking));
        }
        match name.reference {
            Reference::Let(id) if probe.tariff[id].role.is_some() => Some(probe.actual_value(name, frame)),
            read => {
                self.other_price(read.adjusted_price().filter(|id| frame.price() != Some(*id))?, probe, name, frame)
            }
        }
    }
}

/// Every index at its base.
struct BaseValues;

impl Assumptions for BaseValues {
    fn value(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        let stand_in = match name.reference {
            _ if name.is_previous => name.as_own_previous(frame).map(|_| name)?,
            Reference::Index(id) if probe.tariff[id].base_in(frame.price()).is_some() => {
                Name { reference: Reference::IndexBase(id), ..name }
            }
            Reference::Index(_) => Name { is_previous: true, ..name },
            _ => return None,
        };
        Some(probe.actual_value(stand_in, frame))
    }
}
