//! An index after another has taken its place.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::frame::Frame;
use crate::base::limits::with_stack;
use crate::base::number::Figure;
use crate::engine::failure::Failure;
use crate::engine::indices::{Link, Reading};
use crate::language::model::{IndexId, Replacement};

impl Evaluator<'_> {
    /// The successor's value times the link, so that the change of index moves no price.
    pub fn linked_reading(
        &self,
        id: IndexId,
        replacement: &Replacement,
        frame: Frame,
    ) -> Result<Arc<Reading>, Failure> {
        let (site, day) = (frame.site.ok_or_else(Failure::default)?, replacement.from.previous());
        let last = Frame { site: frame.site, ..self.frame(self.adjusting_on(site, day), day) };
        let successor = |frame| with_stack(|| self.reading(replacement.by, frame));
        let at_link = Failure::both(self.reading(id, last), successor(Frame { current: frame.current, ..last }));
        let ((own_then, then), now) = Failure::both(at_link, successor(frame))?;
        let factor = own_then
            .value
            .value
            .checked_div(&then.value.value)
            .ok_or_else(|| crate::engine::failure::division_by_zero(self.tariff[replacement.by].head.span))?;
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
