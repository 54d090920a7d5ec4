//! An index's value for one adjustment date, with all that it was made from.

use std::sync::Arc;

use super::window::{Entry, EntryKind};
use crate::base::calendar::{Date, Period};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Figure, Number};
use crate::language::model::{IndexId, PriceId};
use crate::language::syntax::vocabulary::BaseYear;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ReadingKey {
    pub index: IndexId,
    pub adjustment: Date,
    /// Set where the value is compared with another, which must be on the same base.
    pub base_year: Option<BaseYear>,
    /// Set for a price that has its own base value.
    pub price: Option<PriceId>,
}

/// How an index goes on by its successor.
#[derive(Clone, Debug)]
pub struct Link {
    /// The index itself and its successor, at the last adjustment before the change.
    pub own_then: Arc<Reading>,
    pub then: Arc<Reading>,
    pub now: Arc<Reading>,
    pub factor: Number,
}

impl Link {
    pub fn parts(&self) -> [&Arc<Reading>; 3] {
        [&self.own_then, &self.then, &self.now]
    }
}

#[derive(Clone, Debug)]
pub enum Rebased {
    /// The base value is now the data's own mean.
    LongSeries,
    Factor(Figure),
    /// The base value is the one that the contract states for the data's base year.
    Stated,
}

/// Figures are in the index's unit.
#[derive(Clone, Debug)]
pub struct Reading {
    pub index: IndexId,
    pub adjustment: Date,
    pub delivery: Option<Period>,
    /// Empty for a what-if, and where there is a link.
    pub entries: Vec<Entry>,
    pub mean: Figure,
    pub value: Figure,
    pub base: Option<Figure>,
    /// Of the data.
    pub base_year: Option<BaseYear>,
    pub rebased: Option<Rebased>,
    /// Its points are not those of the base year that the contract was written for.
    pub on_other_scale: bool,
    pub warnings: Vec<Diagnostic>,
    pub link: Option<Link>,
    /// The price whose own base value `base` is.
    pub price: Option<PriceId>,
}

impl Reading {
    fn any_entry(&self, is_such: fn(&Entry) -> bool) -> bool {
        self.entries.iter().any(is_such) || self.link.iter().flat_map(Link::parts).any(|part| part.any_entry(is_such))
    }

    pub fn is_carried(&self) -> bool {
        self.any_entry(|entry| matches!(entry.kind, EntryKind::Carried(_)))
    }

    pub fn is_provisional(&self) -> bool {
        self.is_carried() || self.any_entry(|entry| entry.provisional)
    }

    pub fn is_what_if(&self) -> bool {
        self.entries.is_empty() && self.link.is_none()
    }
}
