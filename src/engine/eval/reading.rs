//! An index's value for one adjustment date, with all that it was made from.

use super::window::{Entry, EntryKind};
use crate::base::calendar::{Date, Period};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Figure;
use crate::language::model::IndexId;
use crate::language::syntax::vocabulary::BaseYear;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ReadingKey {
    pub index: IndexId,
    pub adjustment: Date,
    /// Set where the value is compared with another, which must be on the same base.
    pub base_year: Option<BaseYear>,
}

#[derive(Clone, Debug)]
pub enum Rebased {
    /// The base value is now the data's own mean.
    LongSeries,
    Factor(Figure),
}

/// Figures are in the index's unit.
#[derive(Clone, Debug)]
pub struct Reading {
    pub index: IndexId,
    pub adjustment: Date,
    pub delivery: Option<Period>,
    /// Empty for a what-if.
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
}

impl Reading {
    pub fn is_carried(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry.kind, EntryKind::Carried(_)))
    }

    pub fn is_provisional(&self) -> bool {
        self.is_carried() || self.entries.iter().any(|entry| entry.provisional)
    }

    pub fn is_what_if(&self) -> bool {
        self.entries.is_empty()
    }
}
