//! A table of values by period, written in the contract itself.

use crate::base::calendar::{Date, Days, Period};
use crate::base::number::Figure;
use crate::base::source::Span;

/// Rows are in order and do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Timeline(pub Vec<TimelineRow>);

#[derive(Clone, Debug)]
pub struct TimelineRow {
    pub period: Period,
    /// A date holds until the next row; any other period for itself alone.
    pub days: Days,
    pub figure: Figure,
    pub span: Span,
}

impl Timeline {
    pub fn on(&self, day: Date) -> Option<&TimelineRow> {
        self.0.get(self.0.partition_point(|row| row.days.last < day)).filter(|row| row.days.contains(day))
    }

    /// The days between the rows before and after a day that no row covers.
    pub fn gap_around(&self, day: Date) -> Days {
        let first = self.0.iter().rfind(|row| row.days.last < day).map_or(Date::EARLIEST, |row| row.days.last.next());
        let last = self.0.iter().find(|row| row.days.first > day).map_or(Date::LATEST, |row| row.days.first.previous());
        Days { first, last }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
