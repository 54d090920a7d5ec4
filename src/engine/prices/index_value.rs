//! Which reading of an index a formula gets: the data's, a what-if, or that of the index that has taken its place.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::frame::Frame;
use super::trace::Trace;
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::number::{Figure, Number};
use crate::engine::failure::{Failure, division_by_zero};
use crate::engine::indices::{Link, Reading, ReadingKey};
use crate::language::model::{BaseYear, IndexId, Rebase, Replacement, Setting};

impl<'m> Evaluator<'m> {
    pub(super) fn index_value(&self, id: IndexId, frame: Frame, trace: &mut Trace) -> Result<Number, Failure> {
        let reading = self.reading(id, frame).inspect_err(|failure| trace.lacks_data |= failure.lacks_data())?;
        budget::spend(reading.entries.len() / 8);
        trace.provisional |= reading.is_provisional();
        trace.carried |= reading.is_carried();
        trace.rescaled.extend(reading.on_other_scale.then_some(id));
        trace.warn(&reading.warnings);
        Ok(self.tariff[id].unit.to_base(&reading.value.value))
    }

    pub(super) fn index_base(&self, id: IndexId, frame: Frame, trace: &mut Trace) -> Result<Number, Failure> {
        let index = &self.tariff[id];
        let adjusts = frame.site.is_some_and(|site| self.version_at(site).schedule.is_some());
        let base = if adjusts && index.rebases.iter().any(Rebase::moves_base) {
            self.reading(id, frame).inspect_err(|failure| trace.lacks_data |= failure.lacks_data())?.base.clone()
        } else {
            index.base_in(frame.price()).map(|base| base.figure.clone())
        };
        Ok(base.map(|base| index.unit.to_base(&base.value)).unwrap_or_default())
    }

    pub(in crate::engine) fn reading(&self, id: IndexId, frame: Frame) -> Result<Arc<Reading>, Failure> {
        let index = &self.tariff[id];
        let reader = &self.market.indices;
        // Two values of a chain are comparable only on one base year, unless a factor brings both to the contract's.
        let is_compared = frame.adjustment != frame.current
            && (index.rebases.is_empty() || index.rebases.iter().any(Rebase::moves_base))
            && index.successor_on(frame.current).is_none();
        let base_year = is_compared.then(|| self.current_base_year(id, frame)).flatten();
        let price = frame.price().filter(|price| index.further_base(Some(*price)).is_some());
        let key = ReadingKey { index: id, adjustment: frame.adjustment, base_year, price };
        match (self.what_if(id, frame), index.successor_on(frame.adjustment)) {
            (Some(setting), _) => {
                reader.what_ifs.settle(setting);
                let first = self.first_adjustment(frame, setting).unwrap_or(frame.adjustment);
                reader.what_if(key, &setting.value, first.min(frame.adjustment)).map(Arc::new)
            }
            (None, Some(replacement)) => self.linked_reading(id, replacement, frame),
            (None, None) => reader.reading(key),
        }
    }

    pub(super) fn what_if(&self, id: IndexId, frame: Frame) -> Option<&'m Setting> {
        self.market.indices.what_ifs.find(id, frame.adjustment, frame.until)
    }

    fn first_adjustment(&self, frame: Frame, setting: &Setting) -> Option<Date> {
        self.market.indices.what_ifs.first_adjustment(&self.tariff[frame.price()?], setting)
    }

    /// The base year of the value that an earlier one is compared with.
    fn current_base_year(&self, id: IndexId, frame: Frame) -> Option<BaseYear> {
        let what_if = frame.site.and_then(|site| self.what_if(id, self.frame(site, frame.current)));
        let first = what_if.and_then(|setting| self.first_adjustment(frame, setting)).unwrap_or(frame.current);
        self.market.indices.base_year_for(id, first.min(frame.current)).ok().flatten()
    }

    /// The successor's value times the link, so that the change of index moves no price.
    fn linked_reading(&self, id: IndexId, replacement: &Replacement, frame: Frame) -> Result<Arc<Reading>, Failure> {
        let (site, day) = (frame.site.ok_or_else(Failure::default)?, replacement.from.previous());
        let last = Frame { site: frame.site, ..self.frame_that_gave(site, day) };
        let successor = |frame| with_stack(|| self.reading(replacement.by, frame));
        let at_link = Failure::both(self.reading(id, last), successor(Frame { current: frame.current, ..last }));
        let ((own_then, then), now) = Failure::both(at_link, successor(frame))?;
        let factor = own_then
            .value
            .value
            .checked_div(&then.value.value)
            .ok_or_else(|| division_by_zero(self.tariff[replacement.by].head.span))?;
        let value = Figure::natural(&now.value.value * &factor, own_then.value.decimals);
        Ok(Arc::new(Reading {
            adjustment: frame.adjustment,
            delivery: None,
            entries: Vec::new(),
            mean: value.clone(),
            value,
            warnings: [&own_then, &then, &now].into_iter().flat_map(|part| part.warnings.clone()).collect(),
            link: Some(Link { own_then: own_then.clone(), then, now, factor }),
            ..Reading::clone(&own_then)
        }))
    }
}
