//! Takes a sheet apart into the tables that stand beside and below each other.

use std::ops::Range;

use super::aside::Aside;
use super::periods::{is_part, is_period, is_period_heading};
use crate::base::calendar::{Grain, read_period};
use crate::data::table::Row;
use crate::data::table::cell::{is_missing, is_value};

/// A table that starts further down has no heading in reach, and is refused.
const LOOKED_AT: usize = 200;

pub fn is_number(text: &str) -> bool {
    is_value(text) && !is_missing(text)
}

/// The columns of each table. Another starts where periods follow values, and have values of their own.
pub fn side_by_side(rows: &[Row]) -> Vec<Range<usize>> {
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    let cells =
        |column: usize| rows.iter().take(LOOKED_AT).map(move |row| row.text(column)).filter(|text| !text.is_empty());
    let is_headed = |column| cells(column).any(is_period_heading);
    let holds_periods = |column| {
        let periods = cells(column).filter(|text| (is_period(text) && !is_value(text)) || is_part(text)).count();
        let is_aside = cells(column).any(|text| Aside::headed(text).is_some());
        is_headed(column) || (periods * 2 >= cells(column).count().max(1) && !is_aside && !cells(column).any(is_number))
    };
    let holds_values = |column| !holds_periods(column) && cells(column).any(is_number);
    let is_set_off = |column: usize| {
        let are_days = cells(column).any(|text| read_period(text, None).is_ok_and(|own| own.grain == Grain::Day));
        is_headed(column) || cells(column - 1).next().is_none() || !are_days
    };
    let first = rows.iter().filter_map(|row| Some(row.filled().next()?.column)).min().unwrap_or(0);
    let last_values = (first..width).rfind(|column| holds_values(*column)).unwrap_or(0);
    let (mut starts, mut has_periods, mut has_values) = (vec![first], false, false);
    for column in first..last_values {
        if holds_periods(column) && has_periods && has_values && is_set_off(column) {
            starts.push(column);
            has_values = false;
        }
        has_periods |= holds_periods(column);
        has_values = has_values || holds_values(column);
    }
    starts.iter().zip(starts.iter().skip(1).chain([&width])).map(|(start, end)| *start..*end).collect()
}

/// Rows of values with the lines above and below them.
#[derive(Default)]
pub struct Section<'r> {
    pub above: Vec<&'r Row>,
    pub data: Vec<&'r Row>,
    pub below: Vec<&'r Row>,
}

/// Lines that follow values directly, with an empty row after them, belong to those values.
pub fn stacked<'r>(rows: impl Iterator<Item = &'r Row>, is_data: impl Fn(&Row) -> bool) -> Vec<Section<'r>> {
    let (mut sections, mut lines) = (Vec::<Section<'r>>::new(), Vec::<&Row>::new());
    for row in rows {
        match (is_data(row), sections.last_mut()) {
            (false, _) => lines.push(row),
            (true, Some(last)) if lines.is_empty() => last.data.push(row),
            (true, last) => {
                if let Some(last) = last {
                    let end = last.data.last().map_or(0, |row| row.line);
                    let attached = lines
                        .iter()
                        .zip(end + 1..)
                        .take_while(|(own, line)| own.line == *line && own.filled().count() == 1)
                        .count();
                    let is_footer = lines.get(attached).is_some_and(|next| next.line > end + attached + 1);
                    last.below.extend(lines.drain(..if is_footer { attached } else { 0 }));
                }
                sections.push(Section { above: std::mem::take(&mut lines), data: vec![row], below: Vec::new() });
            }
        }
    }
    if let Some(last) = sections.last_mut() {
        last.below = lines;
    }
    sections
}
