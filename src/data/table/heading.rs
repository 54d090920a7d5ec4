//! What a column's heading says.

use unicode_normalization::UnicodeNormalization;

use crate::base::limits;
use crate::base::unit::Unit;
use crate::data::series::Measured;
use crate::language::model::BaseYear;

/// Letters and digits only, in lower case and with umlauts spelled out, so that headings compare as people mean them.
pub fn key(heading: &str) -> String {
    let letters: String = heading.nfkc().flat_map(char::to_lowercase).filter(|c| c.is_alphanumeric()).collect();
    letters.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue").replace('ß', "ss")
}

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
    let text = text.strip_prefix("in ").unwrap_or(text).trim_matches(['(', ')', '[', ']', ' ']);
    if text.contains('=') {
        return base_year(text).map(|year| Measured::Points(Some(year)));
    }
    if is_one_of(text, &["punkte", "points", "indexpunkte", "indexpoints"]) {
        return Some(Measured::Points(None));
    }
    Unit::parse_loosely(text).map(Measured::In)
}

/// A series' name, and the unit after it if there is one.
pub fn name_and_unit(heading: &str) -> (&str, Measured) {
    let stated = split_brackets(heading).or_else(|| heading.rsplit_once(" in "));
    stated.and_then(|(name, unit)| Some((name, measured(unit)?))).unwrap_or((heading, Measured::Unstated))
}

pub fn names_a_change(label: &str) -> bool {
    let key = key(label);
    ["veraenderung", "changeon", "changefrom", "rateofchange", "annualchange", "inflationsrate"]
        .iter()
        .any(|word| key.contains(word))
}

/// A row that sums up the others.
pub fn names_a_summary(label: &str) -> bool {
    is_one_of(
        label,
        &["summe", "gesamt", "gesamtsumme", "total", "sum", "mittelwert", "mittel", "durchschnitt", "mean", "average"],
    )
}
