//! Finds the series that a name stands for.

use std::collections::HashSet;

use super::identity::{Identity, PART_SEPARATOR, key, tables_agree};
use super::observed::{DataSet, Series};
use crate::base::calendar::Grain;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::nearest;
use crate::base::text::{quoted, text};
use crate::language::model::{Frequency, SeriesRequest};

/// Lower is closer: a code, a measure, a label, a table's number, several of these together.
fn closeness(series: &Series, name: &str) -> Option<u8> {
    let Identity { facets, measure, table } = &series.identity;
    let is_table = |name: &str| !table.is_empty() && (tables_agree(table.name(), name) || table.is_called(name));
    let names_a_part = |part: &str| facets.iter().chain([measure]).any(|facet| facet.is_called(part)) || is_table(part);
    if facets.iter().any(|facet| !facet.code.is_empty() && key(&facet.code) == key(name)) {
        Some(0)
    } else if measure.is_called(name) {
        // A plain table's name for a series ranks the same as a download's, so that the two merge.
        Some(if series.identity.telling_facets().next().is_none() { 0 } else { 1 })
    } else if facets.iter().any(|facet| facet.is_called(name)) {
        Some(2)
    } else if series.alone && is_table(name) {
        Some(0)
    } else {
        (name.contains(PART_SEPARATOR) && name.split(PART_SEPARATOR).all(names_a_part)).then_some(3)
    }
}

fn narrow_to_measure(candidates: &mut Vec<&Series>, wanted: &str) {
    let named = |series: &Series| {
        series
            .identity
            .facets
            .iter()
            .chain([&series.identity.measure, &series.identity.table])
            .any(|facet| facet.is_called(wanted))
    };
    let is_plain = |series: &Series| {
        series.identity.measure.is_empty() && series.identity.facets.iter().all(|facet| facet.label.is_empty())
    };
    let described = |series: &Series| series.identity.measure.has_words(wanted);
    let exact: Vec<&Series> = candidates.iter().copied().filter(|series| named(series)).collect();
    let same_as_exact = |series: &Series| exact.first().is_none_or(|exact| exact.identity.agrees(&series.identity));
    candidates.retain(|series| named(series) || is_plain(series) || (described(series) && same_as_exact(series)));
}

impl DataSet {
    /// All that the data holds of the requested series, from whichever files; empty if it has none.
    pub fn select(&self, request: &SeriesRequest, frequency: Option<Frequency>) -> Result<Vec<&Series>, Diagnostic> {
        let in_table = |series: &&Series| {
            let table = &series.identity.table;
            table.is_empty() || request.table.as_ref().is_none_or(|wanted| tables_agree(table.name(), wanted))
        };
        let ranked: Vec<(u8, &Series)> = self
            .series
            .iter()
            .filter(in_table)
            .filter_map(|series| Some((closeness(series, &request.name)?, series)))
            .collect();
        let closest = ranked.iter().map(|(rank, _)| *rank).min();
        let mut found: Vec<&Series> =
            ranked.into_iter().filter(|(rank, _)| Some(*rank) == closest).map(|(_, series)| series).collect();
        if let Some(measure) = &request.measure {
            narrow_to_measure(&mut found, measure);
        }
        if let Some(grain) = frequency.map(Frequency::grain) {
            // The monthly and the yearly table of one code are no rivals.
            let serves = |series: &Series| {
                series.observations.iter().any(|value| [grain, Grain::Day, Grain::Span].contains(&value.period.grain))
            };
            if found.iter().any(|series| serves(series)) {
                found.retain(|series| serves(series));
            }
        }
        let mut seen = HashSet::new();
        let distinct: Vec<&Identity> =
            found.iter().map(|series| &series.identity).filter(|identity| seen.insert(*identity)).collect();
        if distinct.iter().all(|first| distinct.iter().all(|second| first.agrees(second))) {
            Ok(found)
        } else {
            Err(ambiguous(&request.name, &distinct))
        }
    }

    /// The names that the data knows a series by, where `name` finds nothing as requested.
    pub fn near_misses(&self, name: &str) -> Vec<String> {
        let same_name = self
            .series
            .iter()
            .filter(|series| closeness(series, name).is_some() || tables_agree(series.identity.table.name(), name));
        let mut names: Vec<String> = same_name.map(|series| series.identity.full_name()).take(10).collect();
        if names.is_empty() {
            let all: Vec<String> = self.series.iter().map(|series| series.identity.name()).collect();
            names.extend(nearest(name, all.iter().chain(&self.passed_over).map(String::as_str)).map(str::to_owned));
        }
        names.dedup();
        names
    }
}

fn ambiguous(name: &str, candidates: &[&Identity]) -> Diagnostic {
    const SHOWN: usize = 12;
    let count = candidates.len();
    let mut list: Vec<String> = candidates.iter().take(SHOWN).map(|identity| identity.full_name()).collect();
    list.extend((count > SHOWN).then(|| "…".to_owned()));
    let list = list.join("\n  ");
    let message = text!("{name} fits {count} series", "{name} passt auf {count} Reihen", name = quoted(name));
    let help = text!(
        "Narrow it with “table” or “measure”, or use one of these names:\n  {list}",
        "Grenzen Sie mit „table“ oder „measure“ ein, oder verwenden Sie einen dieser Namen:\n  {list}"
    );
    Diagnostic::error(Code::SeriesAmbiguous, message).help(help)
}
