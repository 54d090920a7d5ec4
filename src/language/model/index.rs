//! An index: where its values come from, and how they are averaged.

use super::{
    BaseYear, CalendarUnit, Frequency, Head, IndexId, PriceId, Rebase, Role, Sampling, Timeline, Weighting, Window,
};
use crate::base::calendar::{Date, Days};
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
    pub link: Option<String>,
    pub base: Option<IndexBase>,
    /// They take the place of `base` in these prices.
    pub further_bases: Vec<(PriceId, IndexBase)>,
    /// Without one, the value that covers the adjustment date is read.
    pub window: Option<Spanned<Window>>,
    pub sampling: Sampling,
    pub delivery: Option<CalendarUnit>,
    pub weighting: Option<Weighting>,
    pub rounding: Option<Rounding>,
    pub carry_forward: bool,
    pub rebases: Vec<Rebase>,
    pub replacement: Option<Replacement>,
    /// Where there are rows, they rule over the series.
    pub values: Timeline,
}

impl Index {
    pub fn base_year(&self) -> Option<BaseYear> {
        self.bases().find_map(|base| base.year)
    }

    pub fn bases(&self) -> impl Iterator<Item = &IndexBase> {
        self.base.iter().chain(self.further_bases.iter().map(|(_, base)| base))
    }

    pub fn further_base(&self, price: Option<PriceId>) -> Option<&IndexBase> {
        self.further_bases.iter().find(|(own, _)| Some(*own) == price).map(|(_, base)| base)
    }

    /// What `X₀` is in a price, or outside any.
    pub fn base_in(&self, price: Option<PriceId>) -> Option<&IndexBase> {
        self.further_base(price).or(self.base.as_ref())
    }

    /// How the contract deals with data on that base year; `None` also for its own.
    pub fn rebase_to(&self, year: Option<BaseYear>) -> Option<&Rebase> {
        let named = |year| self.rebases.iter().find(|rebase| rebase.year() == year);
        named(year).or_else(|| named(None)).filter(|_| self.base_year().is_some_and(|own| Some(own) != year))
    }

    /// The index that takes its place at an adjustment.
    pub fn successor_on(&self, adjustment: Date) -> Option<&Replacement> {
        self.replacement.as_ref().filter(|replacement| replacement.from <= adjustment)
    }

    /// Whether both take the same values from the data, whatever their windows.
    pub fn reads_like(&self, other: &Index) -> bool {
        let [own, others] = [self, other].map(|index| {
            let series = index.series.as_ref().map(|series| (&series.name, &series.table, &series.measure));
            (series, index.frequency, &index.unit, index.base_year())
        });
        own == others
    }

    /// The names of the series that this index reads.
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
pub struct Replacement {
    pub by: IndexId,
    pub from: Date,
}

#[derive(Debug)]
pub struct IndexBase {
    /// In the index's unit.
    pub figure: Figure,
    pub year: Option<BaseYear>,
    pub over: Option<Days>,
    pub span: Span,
}
