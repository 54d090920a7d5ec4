//! Joins what several files hold of one series.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::observed::{Measured, Observation, Series};
use crate::base::calendar::{Grain, Period};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::number::Figure;
use crate::base::text::{quoted, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{BaseYear, Frequency};

#[derive(Clone, Debug)]
pub struct Value {
    pub figure: Figure,
    pub provisional: bool,
    pub place: TablePlace,
    pub source: Option<Arc<str>>,
    /// The data has it under a code of the earlier classification.
    pub is_relabelled: bool,
}

pub type Values = BTreeMap<Period, Value>;

/// Values that differ in either of these are never mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub base_year: Option<BaseYear>,
    pub delivery: Option<Period>,
}

#[derive(Debug, Default)]
pub struct Merged {
    pub unit: Unit,
    pub parts: BTreeMap<Reference, Values>,
}

/// Spreadsheets store a month as its first day. The grain that a series of such days stands for.
fn grain_behind_days(series: &Series, frequency: Option<Frequency>) -> Option<Grain> {
    let days: BTreeSet<_> = series
        .observations
        .iter()
        .map(|value| value.period)
        .filter(|period| period.grain == Grain::Day)
        .map(|period| period.days.first)
        .collect();
    let grain = match frequency {
        Some(Frequency::Dated) => return None,
        Some(Frequency::Daily) | None if !days.iter().any(|day| days.contains(&day.plus_months(1))) => return None,
        Some(frequency) => frequency.grain(),
        None => Grain::Month,
    };
    let all_on = |edge: fn(Period) -> _| days.iter().all(|day| edge(Period::around(*day, grain)) == *day);
    (all_on(|period| period.days.first) || all_on(|period| period.days.last)).then_some(grain)
}

fn place_of(series: &Series, observation: &Observation) -> TablePlace {
    TablePlace { file: series.file.clone(), line: Some(observation.line as usize), column: None }
}

impl Merged {
    /// What a row leaves unsaid is `unit` and `base_year`; without them, what the other rows say.
    pub fn of(
        found: &[&Series],
        unit: Option<&Unit>,
        base_year: Option<BaseYear>,
        frequency: Option<Frequency>,
    ) -> Result<Merged, Vec<Diagnostic>> {
        let stated_unit =
            found.iter().find_map(|series| if let Measured::In(unit) = &series.measured { Some(unit) } else { None });
        let stated_years: BTreeSet<BaseYear> = found.iter().filter_map(|series| series.measured.base_year()).collect();
        let default_year = base_year.or(stated_years.first().copied().filter(|_| stated_years.len() == 1));
        let mut merged = Merged { unit: unit.or(stated_unit).cloned().unwrap_or_default(), parts: BTreeMap::new() };
        let mut all = Vec::new();
        for series in found {
            let own_unit = merged.unit_of(series, unit.is_some()).map_err(|error| vec![error])?;
            let grain = grain_behind_days(series, frequency);
            for observation in &series.observations {
                let period = grain
                    .filter(|_| observation.period.grain == Grain::Day)
                    .map_or(observation.period, |grain| Period::around(observation.period.days.first, grain));
                let quantity = Quantity::new(observation.value.into(), &own_unit);
                let value = Value {
                    figure: quantity.figure_in(&merged.unit).unwrap_or(quantity.figure),
                    provisional: observation.provisional,
                    place: place_of(series, observation),
                    source: series.source.clone(),
                    is_relabelled: false,
                };
                all.push((
                    Reference {
                        base_year: series.measured.base_year().or(default_year),
                        delivery: observation.delivery,
                    },
                    period,
                    value,
                ));
            }
        }
        // Final values first: two provisional ones that differ are no conflict once a final one is there.
        all.sort_by_key(|(_, _, value)| value.provisional);
        let name = found.first().map(|series| series.identity.name()).unwrap_or_default();
        let conflicts: Vec<Diagnostic> = all
            .into_iter()
            .filter_map(|(reference, period, value)| merged.insert(&name, reference, period, value).err())
            .take(10)
            .collect();
        if conflicts.is_empty() { Ok(merged) } else { Err(conflicts) }
    }

    fn unit_of(&self, series: &Series, for_contract: bool) -> Result<Unit, Diagnostic> {
        match &series.measured {
            Measured::Unstated => return Ok(self.unit.clone()),
            Measured::Points(_) if self.unit.is_none() => return Ok(Unit::NONE),
            // A currency format says no more than that.
            Measured::In(own) if *own == Unit::known("EUR") && (self.unit.is_in_euros() || self.unit.is_none()) => {
                return Ok(self.unit.clone());
            }
            Measured::Other(_) if !for_contract && self.unit.is_none() => return Ok(Unit::NONE),
            Measured::In(own)
                if own.dimension() == self.unit.dimension() && own.is_percent() == self.unit.is_percent() =>
            {
                return Ok(own.clone());
            }
            _ => {}
        }
        let points = || text!("index points", "Indexpunkten");
        let found = if matches!(series.measured, Measured::Points(_)) {
            points()
        } else {
            crate::base::text::Text::verbatim(series.measured.describe())
        };
        let wanted = if self.unit.is_none() { points() } else { crate::base::text::Text::verbatim(&self.unit) };
        let message = text!(
            "{name} is given in {found}, but is needed in {wanted}",
            "{name} ist in {found} angegeben, wird aber in {wanted} gebraucht",
            name = quoted(&series.identity.name()),
            found,
            wanted
        );
        let help = text!(
            "Check that this is the right series, and the unit in the index's first line.",
            "Prüfen Sie, ob es die richtige Reihe ist, und die Einheit in der ersten Zeile des Index."
        );
        let place = series
            .observations
            .first()
            .map_or_else(|| TablePlace::whole(&series.file), |first| place_of(series, first));
        Err(Diagnostic::error(Code::UnitMismatch, message).in_table(place).help(help))
    }

    fn insert(&mut self, name: &str, reference: Reference, period: Period, value: Value) -> Result<(), Diagnostic> {
        let kept = match self.parts.entry(reference).or_default().entry(period) {
            Entry::Vacant(empty) => {
                empty.insert(value);
                return Ok(());
            }
            Entry::Occupied(kept) => kept.into_mut(),
        };
        if kept.figure.value == value.figure.value || (value.provisional && !kept.provisional) {
            return Ok(());
        }
        let message = text!(
            "{name} has two values for {period}: {first} ({first_place}) and {second} ({second_place})",
            "{name} hat für {period} zwei Werte: {first} ({first_place}) und {second} ({second_place})",
            name = quoted(name),
            period,
            first = kept.figure,
            first_place = kept.place,
            second = value.figure,
            second_place = value.place
        );
        let help =
            text!("Remove the one that is wrong or out of date.", "Entfernen Sie den falschen oder überholten Wert.");
        Err(Diagnostic::error(Code::DataConflict, message).in_table(value.place).help(help))
    }

    /// The newest first.
    pub fn base_years(&self) -> Vec<Option<BaseYear>> {
        let mut years: Vec<_> = self.parts.keys().rev().map(|reference| reference.base_year).collect();
        years.dedup();
        years
    }

    pub fn values(&self, base_year: Option<BaseYear>, delivery: Option<Period>) -> &Values {
        static NONE: Values = Values::new();
        self.parts.get(&Reference { base_year, delivery }).unwrap_or(&NONE)
    }
}
