//! An index's values: from the user's data first, then from the report on energy prices, then from the statute.

use std::io::Cursor;
use std::sync::LazyLock;

use super::index::read_data;
use super::series::{DataSet, Merged, Series, Wanted, genesis};
use super::table::Dialect;
use crate::base::calendar::Period;
use crate::base::diagnostic::Diagnostic;
use crate::base::statute;
use crate::base::text::{Text, text};
use crate::data::series::Values;
use crate::language::model::{BaseYear, Frequency, Index, SeriesRequest};

static STATUTORY: LazyLock<DataSet> = LazyLock::new(|| {
    let table = &mut Cursor::new(statute::series::TABLE);
    read_data("built-in", table, &Wanted::All, Dialect::default(), &mut Vec::new()).unwrap_or_default()
});

/// GP 2009 ended on an earlier base year, so a code of it over this one is only a label.
const FIRST_OF_GP_2019: BaseYear = BaseYear(2021);

fn merged(found: &[&Series], index: &Index) -> Result<Merged, Vec<Diagnostic>> {
    Merged::of(found, Some(&index.unit), index.base_year(), Some(index.frequency))
}

fn statutory(request: &SeriesRequest, index: &Index) -> Option<Result<Merged, Vec<Diagnostic>>> {
    let request =
        SeriesRequest { name: statute::series::name_for(&request.name).to_owned(), ..SeriesRequest::default() };
    Some(merged(&STATUTORY.select(&request, None).ok().filter(|found| !found.is_empty())?, index))
}

fn relabelled(data: &DataSet, request: &SeriesRequest, index: &Index) -> Option<Merged> {
    let (name, table) = (genesis::label_in_report(&request.name)?, Some(genesis::PRODUCER_PRICES.to_owned()));
    let mut found =
        data.select(&SeriesRequest { name: name.clone(), table, ..request.clone() }, Some(index.frequency)).ok()?;
    found.retain(|series| series.measured.base_year() >= Some(FIRST_OF_GP_2019));
    let mut merged = merged(&found, index).ok()?;
    merged.parts.values_mut().flat_map(|values| values.values_mut()).for_each(|value| value.is_relabelled = true);
    Some(merged)
}

pub fn values_of(data: &DataSet, index: &Index, request: &SeriesRequest) -> Result<Merged, Vec<Diagnostic>> {
    let mut found = Vec::new();
    for name in statute::series::names_of(&request.name) {
        let own = data.select(&SeriesRequest { name: name.to_owned(), ..request.clone() }, Some(index.frequency));
        found.extend(own.map_err(|error| vec![error.at(request.span).about(&index.head.name)])?);
    }
    let mut own = merged(&found, index)?;
    let further = [relabelled(data, request, index), statutory(request, index).and_then(Result::ok)];
    for (reference, values) in further.into_iter().flatten().flat_map(|further| further.parts) {
        fill_gaps(own.parts.entry(reference).or_default(), &values, index.frequency);
    }
    Ok(own)
}

fn fill_gaps(own: &mut Values, further: &Values, frequency: Frequency) {
    let is_free = |period: &Period| match frequency {
        // A dated value holds until its owner's next one, unless it merely repeats the statute's.
        Frequency::Dated => {
            own.iter().rfind(|(start, _)| start.days.first <= period.days.first).is_none_or(|(start, own)| {
                let in_force = further.iter().rfind(|(other, _)| other.days.first <= start.days.first);
                start != period && in_force.is_some_and(|(_, value)| value.figure.value == own.figure.value)
            })
        }
        _ => own.keys().all(|own| own.days.last < period.days.first || period.days.last < own.days.first),
    };
    let free = further.iter().filter(|(period, _)| is_free(period));
    let free: Values = free.map(|(period, value)| (*period, value.clone())).collect();
    own.extend(free);
}

/// Why a series that is built in does not serve an index.
pub fn unfit_for_statute(index: &Index) -> Option<Text> {
    let why = match statutory(index.series.as_ref()?, index)? {
        Err(errors) => errors.first()?.message.clone(),
        Ok(built_in) => text!(
            "it ends with {last}, and gives way to your own rows, which must be for periods like that one",
            "Sie endet mit {last} und weicht Ihren eigenen Zeilen, die für ebensolche Zeiträume gelten müssen",
            last = built_in.parts.values().next()?.keys().next_back()?
        ),
    };
    Some(text!("It is built in, but: {why}.", "Die Reihe ist eingebaut, aber: {why}.", why))
}
