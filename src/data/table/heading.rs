//! What a column's heading says.

use crate::base::calendar::Grain;
use crate::base::limits;
use crate::base::unit::{Dimension, Unit};
use crate::data::series::Measured;
use crate::language::model::BaseYear;

pub use crate::base::keyword::key;

pub fn is_one_of(heading: &str, keys: &[&str]) -> bool {
    keys.contains(&key(heading).as_str())
}

/// `Erdgas (€/MWh)` as its name and what stands in the brackets.
pub fn split_brackets(heading: &str) -> Option<(&str, &str)> {
    let (name, inner) = heading.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let name = name.trim();
    Some((name.strip_suffix(" in").unwrap_or(name), inner.trim()))
}

/// `2021`, `2021=100` or `Basis 2021 = 100`.
pub fn base_year(text: &str) -> Option<BaseYear> {
    let compact = key(text);
    let digits =
        ["basisjahr", "basis", "base", "index"].iter().find_map(|word| compact.strip_prefix(word)).unwrap_or(&compact);
    let year = if text.contains('=') { digits.strip_suffix("100")? } else { digits };
    year.parse().ok().filter(|year| (limits::FIRST_YEAR..=limits::LAST_YEAR).contains(year)).map(BaseYear)
}

/// A unit or an index's base, as tables write them.
pub fn measured(text: &str) -> Option<Measured> {
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let text = text.strip_prefix("in ").unwrap_or(text).trim_matches(['(', ')', '[', ']', ' ']);
    if text.contains('=') || key(text).starts_with("basis") {
        return base_year(text).map(|year| Measured::Points(Some(year)));
    }
    if is_one_of(text, &["punkte", "points", "indexpunkte", "indexpoints"]) {
        return Some(Measured::Points(None));
    }
    Unit::parse_loosely(text).map(Measured::In)
}

/// "40-50", after which a unit is that of an amount.
pub fn is_figure(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_digit()) && !word.contains(char::is_alphabetic) && base_year(word).is_none()
}

/// A name and the unit after it, if that stands in brackets or after "in".
pub fn name_and_marked_unit(heading: &str) -> (&str, Measured) {
    let stated = split_brackets(heading).or_else(|| heading.rsplit_once(" in "));
    stated.and_then(|(name, unit)| Some((name, measured(unit)?))).unwrap_or((heading, Measured::Unstated))
}

/// The same, also where the unit simply follows.
pub fn name_and_unit(heading: &str) -> (&str, Measured) {
    let split = |(at, _): (usize, &str)| {
        let (name, unit) = heading.split_at_checked(at)?;
        let (name, unit) = (name.trim_end_matches([' ', ',', ':', '\n', '\r', '-', '–']), unit.trim());
        let is_time = |unit: &Unit| [Dimension::CALENDAR, Dimension::HOURS].contains(&unit.dimension());
        // "Gas H" and "Heizöl 40-50 hl" end in no unit.
        let is_evident = (unit.len() > 1 || unit == "%") && !name.split_whitespace().next_back().is_none_or(is_figure);
        measured(unit)
            .filter(|own| is_evident && !matches!(own, Measured::In(unit) if is_time(unit)))
            .map(|own| (name, own))
    };
    match name_and_marked_unit(heading) {
        (_, Measured::Unstated) => {
            heading.match_indices([' ', '\n']).take(40).find_map(split).unwrap_or((heading, Measured::Unstated))
        }
        marked => marked,
    }
}

pub const UNIT: &[&str] = &["unit", "einheit", "masseinheit", "mengeneinheit", "me"];

/// The periods that a heading announces, where they are parts of a year.
pub fn grain(heading: &str) -> Option<Grain> {
    match key(heading).as_str() {
        "monat" | "month" | "berichtsmonat" | "monate" | "monatjahr" => Some(Grain::Month),
        "quartal" | "quarter" | "vierteljahr" | "quartale" | "q" | "quartaljahr" => Some(Grain::Quarter),
        _ => None,
    }
}

pub fn names_a_change(label: &str) -> bool {
    let key = key(label);
    ["veraenderung", "changeon", "changefrom", "rateofchange", "annualchange", "inflationsrate"]
        .iter()
        .any(|word| key.contains(word))
}
