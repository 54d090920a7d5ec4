//! What a line of free text says about a table's numbers.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::heading::{self, key};
use crate::base::calendar::{Date, Days};
use crate::base::unit::{Dimension, Unit};
use crate::data::series::Measured;

fn pattern(written: &str) -> Option<Regex> {
    Regex::new(written).ok()
}

static BASE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    pattern(
        r"(?i)\b((?:19|20)\d\d)\s*(?:=|≙|≘|entspricht)\s*100\b|\b(?:basis|basisjahr|base year|preisbasis)\s*:?\s*((?:19|20)\d\d)\b",
    )
});

static DATE: LazyLock<Option<Regex>> = LazyLock::new(|| pattern(r"\d\d?\.\d\d?\.\d{4}|\d{4}-\d\d-\d\d"));

/// A multiple or a currency that contracts cannot name.
static FOREIGN: LazyLock<Option<Regex>> = LazyLock::new(|| {
    pattern(
        r"(?i)\b(tsd|mio|mrd|tausend|teur|usd|gbp|chf|mmbtu|therm)\b|\bin\s+(1[. ]?000|thousands?|million(en|s)?)\b|T€|\$|£",
    )
});

fn found<'t>(pattern: &'t Option<Regex>, text: &'t str) -> impl Iterator<Item = &'t str> {
    let all = pattern.iter().flat_map(move |pattern| pattern.captures_iter(text));
    all.filter_map(|groups| Some(groups.iter().flatten().last()?.as_str()))
}

/// A unit counts if it is a quotient, stands in brackets or follows a word such as "in".
fn units(text: &str) -> Vec<Unit> {
    let joined = [" / ", " je ", " pro ", " per "].iter().fold(text.to_owned(), |text, joint| text.replace(joint, "/"));
    let words: Vec<&str> = joined.split_whitespace().collect();
    let unit = |(position, word): (usize, &&str)| {
        let before_word = position.checked_sub(1).and_then(|before| words.get(before));
        let before = before_word.map(|before| key(before));
        let is_announced =
            before.is_some_and(|before| ["in", "einheit", "unit", "einheiten"].contains(&before.as_str()));
        let bare = word.trim_matches(['(', ')', '[', ']', ',', ';', ':', '.', '*']);
        let unit = Unit::parse_loosely(bare).filter(|_| bare.len() > 1 || bare == "%")?;
        let is_time = [Dimension::CALENDAR, Dimension::HOURS].contains(&unit.dimension());
        let is_evident = bare.contains('/') || unit.dimension() == Dimension::ENERGY;
        let is_amount = before_word.is_some_and(|before| heading::is_figure(before));
        let is_alone = word.starts_with(['(', '[']) || words.len() == 1;
        (!is_time && (!is_amount || word.starts_with('(')) && (is_announced || is_evident || is_alone)).then_some(unit)
    };
    words.iter().enumerate().filter_map(unit).collect()
}

/// Each unit and base year that the text states.
pub fn measures(text: &str) -> Vec<Measured> {
    let text = text.replace('\u{a0}', " ");
    if let Some(foreign) = found(&FOREIGN, &text).next() {
        return vec![Measured::Other(foreign.to_owned())];
    }
    let years = found(&BASE, &text).filter_map(heading::base_year).map(|year| Measured::Points(Some(year)));
    let mut all: Vec<Measured> = years.chain(units(&text).into_iter().map(Measured::In)).collect();
    all.dedup();
    all
}

/// "01.01.2026 - 30.06.2026"
pub fn days(text: &str) -> Option<Days> {
    let mut dates = found(&DATE, text).filter_map(|written| Date::read(written, None).ok());
    Days::new(dates.next()?, dates.next()?)
}

pub fn calls_provisional(text: &str) -> bool {
    let key = key(text);
    ["vorlaeufig", "geschaetzt", "schaetzung", "prognose", "provisional", "estimate", "preliminary", "forecast"]
        .iter()
        .any(|word| key.contains(word))
}

const REMARK_WORDS: &[&str] = &[
    "quelle",
    "quellen",
    "source",
    "sources",
    "stand",
    "hinweis",
    "hinweise",
    "anmerkung",
    "anmerkungen",
    "bemerkung",
    "bemerkungen",
    "kommentar",
    "note",
    "notes",
    "comment",
    "remark",
    "remarks",
    "erstellt",
    "gedruckt",
    "exportiert",
    "seite",
    "page",
    "copyright",
    "abgerufen",
    "bearbeiter",
    "legende",
    "notiz",
];

pub fn is_remark_heading(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|first| REMARK_WORDS.contains(&key(first).as_str()))
}

/// Whether a line is plainly a remark, and not the name of something.
pub fn is_remark(text: &str) -> bool {
    let is_footnote = text.split_once(") ").is_some_and(|(mark, _)| mark.len() <= 2);
    let is_rule = !text.contains(char::is_alphanumeric);
    text.starts_with(['#', '*', '©']) || is_footnote || is_rule || is_remark_heading(text)
}

pub fn is_sentence(text: &str) -> bool {
    let words = text.split_whitespace().count();
    words >= 7 || (words >= 3 && text.ends_with(['.', '!']))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Summary {
    Certain,
    /// "Total Nord" may be a name.
    Possible,
}

const SUMMARY_WORDS: &[&str] = &[
    "summe",
    "summen",
    "gesamtsumme",
    "zwischensumme",
    "teilsumme",
    "endsumme",
    "jahressumme",
    "gesamtergebnis",
    "teilergebnis",
    "ergebnis",
    "insgesamt",
    "uebertrag",
    "subtotal",
    "totals",
    "mittelwert",
    "durchschnitt",
    "jahresdurchschnitt",
    "jahresmittel",
    "jahresmittelwert",
    "quartalsmittel",
    "quartalsdurchschnitt",
    "average",
    "ø",
    "σ",
];
const SUMMARY_WORDS_OR_NAMES: &[&str] = &["gesamt", "ges", "total", "sum", "mittel", "mean", "schnitt", "avg"];
const FILLERS: &[&str] = &["grand", "sub", "alle", "aller", "kunden", "jahr", "netto", "brutto"];
const LEGAL_FORMS: &[&str] = &["gmbh", "ag", "kg", "ev", "gbr", "ohg", "ug", "se", "eg", "mbh", "ltd"];

/// Whether a label is that of a row which sums up others.
pub fn summary(label: &str) -> Option<Summary> {
    let words = || label.split([' ', '\u{a0}', '-', '_', ':', '/']).map(key).filter(|word| !word.is_empty());
    let is_filler = |word: &str| FILLERS.contains(&word);
    let is_year = |word: &str| word.len() == 4 && heading::base_year(word).is_some();
    let ends = [words().next(), words().next_back()];
    let has = |known: &[&str]| ends.iter().flatten().any(|word| known.contains(&word.as_str()));
    if has(LEGAL_FORMS) {
        return None;
    }
    let counts = |word: &String| is_filler(word) || word.parse::<u32>().is_ok();
    let counts_customers = ends.iter().flatten().all(counts)
        && words().all(|word| counts(&word))
        && words().any(|word| word == "kunden")
        && words().count() > 1;
    // SAP marks its totals with stars.
    let is_stars = label.contains('*') && label.trim_matches(['*', ' ']).is_empty();
    if has(SUMMARY_WORDS)
        || counts_customers
        || is_stars
        || label.starts_with(['⌀', '∅', '∑', 'Ø']) && label.chars().nth(1).is_none_or(|c| !c.is_alphabetic())
    {
        return Some(Summary::Certain);
    }
    let others = || words().filter(|word| !is_filler(word) && !is_year(word)).count();
    has(SUMMARY_WORDS_OR_NAMES).then(|| if others() == 1 { Summary::Certain } else { Summary::Possible })
}

/// The same where a customer's number may stand: `GES-2025` and `Kunden-17` are such, but `Summe_2025` is not.
pub fn summary_as_id(id: &str) -> Option<Summary> {
    if !id.ends_with(|last: char| last.is_ascii_digit()) || id.contains([' ', '\u{a0}', ':']) {
        return summary(id);
    }
    let prefix = key(id.split(['-', '_', '/']).next()?);
    let is_word =
        prefix.len() >= 5 && [SUMMARY_WORDS, SUMMARY_WORDS_OR_NAMES].iter().any(|own| own.contains(&&*prefix));
    is_word.then(|| summary(id)).flatten().filter(|label| *label == Summary::Certain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_and_base_years_are_found_in_sentences() {
        let stated = |text| measures(text).iter().map(Measured::describe).collect::<Vec<_>>().join("; ");
        assert_eq!(stated("Index (2015=100), Stand 2025"), "2015 = 100");
        assert_eq!(stated("Alle Angaben in Cent je kWh, inkl. 19 % USt"), "ct/kWh");
        assert_eq!(stated("Basisjahr: 2021"), "2021 = 100");
        assert_eq!(stated("Umsatz in Tsd. €"), "Tsd");
        assert_eq!(stated("Werte in Monaten (a) und/oder 01/2025"), "");
    }

    #[test]
    fn a_school_is_no_total() {
        for label in [
            "Summe:",
            "Gesamt 2025",
            "Ø 2025",
            "Nord Ergebnis",
            "Grand Total",
            "Zwischensumme Süd",
            "U\u{308}bertrag",
            "12 Kunden",
        ] {
            assert!(summary(label) == Some(Summary::Certain), "{label}");
        }
        for label in ["Gesamtschule", "Total Tankstellen GmbH", "Summer", "Ørsted", "K1", "Kunden", "12 Kunden Nord 3"]
        {
            assert!(summary(label).is_none(), "{label}");
        }
    }
}
