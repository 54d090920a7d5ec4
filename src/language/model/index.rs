//! An index: where its values come from, and how they are averaged.

use super::{BaseYear, CalendarUnit, Frequency, Head, Rebase, Role, Sampling, Timeline, Weighting, Window};
use crate::base::calendar::Days;
use crate::base::number::{Figure, Rounding};
use crate::base::source::{Span, Spanned};
use crate::base::unit::Unit;

#[derive(Debug)]
pub struct Index {
    pub head: Head,
    pub unit: Unit,
    pub role: Option<Role>,
    pub series: Option<SeriesRequest>,
    pub frequency: Frequency,
    pub source: Option<String>,
    pub base: Option<IndexBase>,
    /// Without one, the value that covers the adjustment date is read.
    pub window: Option<Spanned<Window>>,
    pub sampling: Sampling,
    pub delivery: Option<CalendarUnit>,
    pub weighting: Option<Weighting>,
    pub rounding: Option<Rounding>,
    pub carry_forward: bool,
    pub rebase: Option<Rebase>,
    /// Where there are rows, they rule over the series.
    pub values: Timeline,
}

impl Index {
    pub fn base_year(&self) -> Option<BaseYear> {
        self.base.as_ref()?.year
    }

    /// The names of the series that this index reads.
    /// Whether both take the same values from the data, whatever their windows.
    pub fn reads_like(&self, other: &Index) -> bool {
        let [own, others] = [self, other].map(|index| {
            let series = index.series.as_ref().map(|series| (&series.name, &series.table, &series.measure));
            (series, index.frequency, &index.unit, index.base_year())
        });
        own == others
    }

    pub fn series_names(&self) -> impl Iterator<Item = &str> {
        let weights = if let Some(Weighting::Series(name)) = &self.weighting { Some(name.as_str()) } else { None };
        self.series.iter().map(|series| series.name.as_str()).chain(weights)
    }
}

/// How a contract names a series in the data.
#[derive(Clone, Debug, Default)]
pub struct SeriesRequest {
    pub name: String,
    pub table: Option<String>,
    pub measure: Option<String>,
    pub span: Span,
}

#[derive(Debug)]
pub struct IndexBase {
    /// In the index's unit.
    pub figure: Figure,
    pub year: Option<BaseYear>,
    pub over: Option<Days>,
    pub span: Span,
}
