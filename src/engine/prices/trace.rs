//! What a result rests on.

use std::collections::BTreeSet;

use crate::base::calendar::Days;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::language::model::{IndexId, Version};

/// What a result rests on.
#[derive(Clone, Debug)]
pub struct Trace {
    pub provisional: bool,
    pub forecast: bool,
    pub carried: bool,
    pub published: bool,
    pub warnings: Vec<Diagnostic>,
    /// Indices that were read on another base year than the contract's.
    pub rescaled: BTreeSet<IndexId>,
    /// The days on which all prices that were read stay as they are.
    pub days: Days,
}

impl Default for Trace {
    fn default() -> Trace {
        Trace {
            provisional: false,
            forecast: false,
            carried: false,
            published: false,
            warnings: Vec::new(),
            rescaled: BTreeSet::new(),
            days: Days::ALWAYS,
        }
    }
}

impl Trace {
    pub fn is_clean(&self) -> bool {
        !(self.provisional || self.carried || self.published) && self.warnings.is_empty()
    }

    /// Whether a published figure is better than a price that rests on this.
    pub fn yields_to_published(&self, version: &Version) -> bool {
        self.carried || (self.published && version.schedule.is_none())
    }

    pub fn absorb(&mut self, other: &Trace) {
        self.provisional |= other.provisional;
        self.forecast |= other.forecast;
        self.carried |= other.carried;
        self.published |= other.published;
        self.days = self.days.within(other.days);
        self.rescaled.extend(&other.rescaled);
        self.warn(&other.warnings);
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        for warning in warnings.iter().take(limits::WARNINGS.saturating_sub(self.warnings.len())) {
            warning.clone().add_to(&mut self.warnings);
        }
    }
}
