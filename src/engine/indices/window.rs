//! Collects the values that an index's window asks for.

use std::sync::Arc;

use crate::base::calendar::{Date, Days, Grain, Month, Period};
use crate::base::diagnostic::TablePlace;
use crate::base::number::{Figure, Number};
use crate::data::series::{Value, Values};
use crate::language::model::{Frequency, Index, Sampling, Window};

/// The longest run of days without a quote that weekends and holidays explain.
const LONGEST_PAUSE: i64 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    /// As the data states it.
    Stated,
    /// The mean of so many daily quotes.
    Quotes(usize),
    /// A published mean of the whole window.
    WholeWindow,
    /// Missing; the value of this earlier period stands in.
    Carried(Period),
    /// From the contract's own table.
    Contract,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub period: Period,
    pub figure: Figure,
    pub kind: EntryKind,
    pub weight: Option<Number>,
    pub provisional: bool,
    pub is_relabelled: bool,
    pub place: Option<TablePlace>,
    pub source: Option<Arc<str>>,
    /// Days without a quote, if there are too many in a row.
    pub hole: Option<Days>,
}

impl Entry {
    fn new(period: Period, figure: Figure, kind: EntryKind) -> Entry {
        Entry {
            period,
            figure,
            kind,
            weight: None,
            provisional: false,
            is_relabelled: false,
            place: None,
            source: None,
            hole: None,
        }
    }

    fn of(period: Period, value: &Value, kind: EntryKind) -> Entry {
        Entry {
            provisional: value.provisional,
            is_relabelled: value.is_relabelled,
            place: Some(value.place.clone()),
            source: value.source.clone(),
            ..Entry::new(period, value.figure.clone(), kind)
        }
    }
}

/// Each period that a window asks for: its value, or that it is missing.
pub type Gathered = Vec<Result<Entry, Period>>;

pub fn from_contract(index: &Index, adjustment: Date) -> Gathered {
    let entry = |period: Period, must_cover: Days| {
        let row = index.values.on(period.days.first).filter(|row| row.days.covers(must_cover)).ok_or(period)?;
        Ok(Entry::new(
            if period.grain == Grain::Month { period } else { row.period },
            row.figure.clone(),
            EntryKind::Contract,
        ))
    };
    match index.window.as_ref().map(|window| window.value) {
        None | Some(Window::InForce) => {
            let grain = index.values.0.first().map_or(Grain::Day, |row| row.period.grain);
            vec![
                entry(Period::day(adjustment), Days::single(adjustment)).map_err(|_| Period::around(adjustment, grain)),
            ]
        }
        Some(Window::ValueOf(period)) => vec![entry(period.at(adjustment), period.at(adjustment).days)],
        Some(window) => window
            .days(adjustment)
            .months()
            .map(|month| entry(Period::month(month), Days::single(month.first_day())))
            .collect(),
    }
}

pub fn from_series(index: &Index, values: &Values, adjustment: Date) -> Gathered {
    match (index.window.as_ref().map(|window| window.value), index.frequency) {
        (None | Some(Window::InForce), Frequency::Dated | Frequency::Daily) => {
            vec![in_force(index, values, adjustment)]
        }
        (window, _) => over(index, values, window.unwrap_or(Window::InForce).days(adjustment)),
    }
}

fn in_force(index: &Index, values: &Values, day: Date) -> Result<Entry, Period> {
    let latest = values.iter().rev().find(|(period, _)| period.days.first <= day);
    // A date holds until the next; a quote or a period that has ended does not.
    let holds = |period: &Period| match (period.grain, index.frequency) {
        (Grain::Day, Frequency::Daily) => day <= period.days.last.plus_days(LONGEST_PAUSE),
        (Grain::Day | Grain::Month, Frequency::Dated) => true,
        _ => period.days.contains(day),
    };
    latest
        .filter(|(period, _)| holds(period))
        .map(|(period, value)| Entry::of(*period, value, EntryKind::Stated))
        .ok_or(Period::day(day))
}

/// The values of a run of whole months.
pub fn over(index: &Index, values: &Values, days: Days) -> Gathered {
    let singles: Gathered = if index.frequency == Frequency::Daily {
        days.months().flat_map(|month| daily(&index.sampling, values, month)).collect()
    } else if index.frequency == Frequency::Dated {
        let of_month =
            |month: Month| Ok(Entry { period: Period::month(month), ..in_force(index, values, month.first_day())? });
        days.months().map(of_month).collect()
    } else {
        Period::all_in(days, index.frequency.grain()).map(|period| stated(values, period)).collect()
    };
    let complete = singles.iter().all(|single| single.as_ref().is_ok_and(|entry| entry.hole.is_none()));
    match values.get(&Period::span(days)) {
        Some(mean) if !complete => vec![Ok(Entry::of(Period::span(days), mean, EntryKind::WholeWindow))],
        _ => singles,
    }
}

fn stated(values: &Values, period: Period) -> Result<Entry, Period> {
    values.get(&period).map(|value| Entry::of(period, value, EntryKind::Stated)).ok_or(period)
}

fn daily(sampling: &Sampling, values: &Values, month: Month) -> Gathered {
    let quotes_from = |first: Date| {
        let rest_of_month =
            values.range(Period::day(first)..).take_while(move |(period, _)| period.days.first <= month.last_day());
        rest_of_month.filter(|(period, _)| period.grain == Grain::Day)
    };
    let whole_month = || stated(values, Period::month(month));
    let sample = |day: u32| {
        let wanted = month.day_or_last(day);
        let Some((period, value)) = quotes_from(wanted).next() else {
            return whole_month().map_err(|_| Period::day(wanted));
        };
        let hole = Days::new(wanted, period.days.first.previous()).filter(|pause| pause.count() > LONGEST_PAUSE);
        Ok(Entry { hole, ..Entry::of(*period, value, EntryKind::Stated) })
    };
    match sampling {
        Sampling::DayOfMonth(day) => vec![sample(*day)],
        Sampling::On(days) => {
            days.iter().filter(|day| day.month == month.of_year()).map(|day| sample(day.day)).collect()
        }
        Sampling::MonthlyMeans | Sampling::AllDays => {
            let mean = mean_of_quotes(month, &quotes_from(month.first_day()).collect::<Vec<_>>());
            vec![match mean {
                Some(mean) if mean.hole.is_none() => Ok(mean),
                _ => whole_month().or_else(|missing| mean.ok_or(missing)),
            }]
        }
    }
}

fn mean_of_quotes(month: Month, quotes: &[(&Period, &Value)]) -> Option<Entry> {
    let mean = Number::mean(quotes.iter().map(|(_, value)| &value.figure.value))?;
    let dates = || quotes.iter().map(|(period, _)| period.days.first);
    let starts = std::iter::once(month.first_day()).chain(dates().map(Date::next));
    let ends = dates().map(Date::previous).chain([month.last_day()]);
    let (_, first) = quotes.first()?;
    Some(Entry {
        figure: Figure::natural(mean, first.figure.decimals),
        hole: starts
            .zip(ends)
            .filter_map(|(start, end)| Days::new(start, end))
            .find(|pause| pause.count() > LONGEST_PAUSE),
        provisional: quotes.iter().any(|(_, value)| value.provisional),
        ..Entry::of(Period::month(month), first, EntryKind::Quotes(quotes.len()))
    })
}

/// The last value before a missing one.
pub fn carried(index: &Index, values: &Values, missing: Period) -> Option<Entry> {
    if !index.values.is_empty() {
        let row = index.values.0.iter().rfind(|row| row.days.first < missing.days.first)?;
        return Some(Entry::new(missing, row.figure.clone(), EntryKind::Carried(row.period)));
    }
    let is_own = |period: &Period| {
        period.grain == index.frequency.grain()
            || (index.frequency == Frequency::Daily && period.grain == Grain::Day)
            || index.frequency == Frequency::Dated
    };
    last_before(values, missing, is_own)
}

pub fn last_before(values: &Values, missing: Period, counts: impl Fn(&Period) -> bool) -> Option<Entry> {
    let earlier = values.iter().filter(|(period, _)| counts(period) && period.days.last < missing.days.first);
    let (period, value) = earlier.max_by_key(|(period, _)| period.days.last)?;
    Some(Entry::of(missing, value, EntryKind::Carried(*period)))
}
