//! Whether a typed index value has probably lost its decimal mark, or is in another unit.

use super::support::Opened;
use crate::base::calendar::{Date, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::language::model::{Index, Variable};

/// Gas rose about fivefold in 2022.
const IMPLAUSIBLE_FACTOR: i64 = 6;

/// The last value that the data has for an index, of those that start by a day.
pub fn latest(opened: &Opened<'_>, index: &Index, by: Date) -> Option<(Period, Figure)> {
    let Variable::Index(id) = opened.tariff.find_variable(&index.head.name)? else { return None };
    let series = opened.real_market().indices.series(id).ok()?;
    let known = series.parts.values().flatten().filter(|(period, _)| period.days.first <= by);
    known.max_by_key(|(period, _)| period.days.first).map(|(period, value)| (*period, value.figure.clone()))
}

/// `typed_before` is its neighbour in the same entry.
pub fn doubt(opened: &Opened<'_>, index: &Index, figure: &Figure, typed_before: Option<&Figure>) -> Option<Text> {
    let times = Number::whole(IMPLAUSIBLE_FACTOR);
    let is_far = |other: &Figure| {
        other.value.is_positive() && (figure.value > &other.value * &times || &figure.value * &times < other.value)
    };
    if let Some(base) = index.bases().next().map(|base| &base.figure).filter(|base| is_far(base)) {
        return Some(text!(
            "{figure} is far from the base value {base}",
            "{figure} liegt weit vom Basiswert {base} entfernt",
            figure,
            base
        ));
    }
    let before = typed_before.cloned().or_else(|| Some(latest(opened, index, Date::LATEST)?.1)).filter(is_far)?;
    Some(text!(
        "{figure} is far from the value before, {before}",
        "{figure} liegt weit vom vorigen Wert {before} entfernt",
        figure,
        before
    ))
}

pub fn of_what_ifs(opened: &Opened<'_>) -> Vec<Diagnostic> {
    let warning = |id| {
        let (index, value): (&Index, _) = (&opened.tariff[id], opened.givens.general(Variable::Index(id))?);
        let why = doubt(opened, index, &Figure::natural(index.unit.amount_of(value), 0), None)?;
        let help = text!(
            "Enter the new value itself, not its change.",
            "Tragen Sie den neuen Wert selbst ein, nicht seine Änderung."
        );
        Some(
            Diagnostic::warning(Code::InvalidValue, index.head.title_or_name().text().labelling(why))
                .help(help)
                .about(&index.head.name),
        )
    };
    opened.tariff.index_ids().filter_map(warning).collect()
}
