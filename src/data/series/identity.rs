//! What a series is called, and when two names mean the same.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use crate::base::statute::series::names_of;
use crate::language::model::Tariff;

/// Joins the parts of a name that narrows a series down: `GP09-062 / Einfuhrpreise`.
pub const PART_SEPARATOR: &str = " / ";

/// Blanks, letter case and the kind of hyphen don't count.
pub fn key(name: &str) -> String {
    let plain = |c: char| if matches!(c, '‑' | '–' | '−') { '-' } else { c };
    name.nfkc()
        .filter(|c| !c.is_whitespace() && !matches!(c, '_' | '\u{ad}' | '\u{200b}'))
        .map(plain)
        .flat_map(char::to_lowercase)
        .collect()
}

/// Flat files name only the statistic, which fits each of its tables.
pub fn tables_agree(first: &str, second: &str) -> bool {
    let (first, second) = (key(first), key(second));
    let statistic = |table: &str| table.split('-').next().unwrap_or_default().to_owned();
    first == second || first == statistic(&second) || statistic(&first) == second
}

/// A code, a label or both; the one that is absent is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facet {
    pub code: String,
    pub label: String,
}

impl Facet {
    pub fn new(code: &str, label: &str) -> Facet {
        let tidy = |words: &str| words.split_whitespace().collect::<Vec<_>>().join(" ");
        Facet { code: tidy(code), label: tidy(label) }
    }

    pub fn name(&self) -> &str {
        if self.code.is_empty() { &self.label } else { &self.code }
    }

    pub fn is_empty(&self) -> bool {
        self.name().is_empty()
    }

    pub fn is_called(&self, name: &str) -> bool {
        let name = key(name);
        !name.is_empty() && (key(&self.code) == name || key(&self.label) == name)
    }

    /// Whether the label has each of these words, as it is or cut short as Destatis does: "Sonderzahl.".
    pub fn has_words(&self, wanted: &str) -> bool {
        let words = |text: &str| {
            text.nfc()
                .collect::<String>()
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .map(str::to_lowercase)
                .collect::<Vec<_>>()
        };
        let abbreviates = |short: &str, long: &str| short.chars().count() >= 5 && long.starts_with(short);
        let own = words(&self.label);
        let mut wanted =
            words(wanted).into_iter().filter(|word| !["d", "der", "of"].contains(&word.as_str())).peekable();
        wanted.peek().is_some()
            && wanted
                .all(|word| own.iter().any(|own| *own == word || abbreviates(own, &word) || abbreviates(&word, own)))
    }

    fn agrees(&self, other: &Facet) -> bool {
        if !self.code.is_empty() && !other.code.is_empty() {
            return key(&self.code) == key(&other.code);
        }
        self.is_called(other.name()) || other.is_called(self.name())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Identity {
    /// The product, sector or region; in a plain table, the series' name.
    pub facets: Vec<Facet>,
    pub measure: Facet,
    /// Its code is the table's number, or only the statistic's.
    pub table: Facet,
}

impl Identity {
    /// Germany as a whole, which most tables name and nobody asks by.
    const WHOLE_COUNTRY: &str = "DG";

    pub fn telling_facets(&self) -> impl Iterator<Item = &Facet> {
        self.facets.iter().filter(|facet| facet.code != Identity::WHOLE_COUNTRY)
    }

    /// The shortest name that usually finds the series.
    pub fn name(&self) -> String {
        let names: Vec<&str> = self.telling_facets().map(Facet::name).collect();
        match names.as_slice() {
            [] if self.measure.is_empty() => self.table.name().to_owned(),
            [] => self.measure.name().to_owned(),
            _ => names.join(PART_SEPARATOR),
        }
    }

    /// A name with all that tells it from others.
    pub fn full_name(&self) -> String {
        let measure = if self.measure.label.is_empty() { &self.measure.code } else { &self.measure.label };
        let parts = self.telling_facets().map(Facet::name).chain([measure.as_str(), self.table.name()]);
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(PART_SEPARATOR)
    }

    /// Whether both can be the same series: what one leaves unsaid does not tell them apart.
    pub fn agrees(&self, other: &Identity) -> bool {
        let within = |few: &Identity, many: &Identity| {
            few.telling_facets().all(|facet| {
                many.facets.iter().any(|other| facet.agrees(other)) || many.measure.is_called(facet.name())
            })
        };
        let (own, others) = (&self.measure, &other.measure);
        let same_measure = own.is_empty()
            || others.is_empty()
            || own.agrees(others)
            || ((own.code.is_empty() || others.code.is_empty())
                && (own.has_words(&others.label) || others.has_words(&own.label)));
        let same_table =
            self.table.is_empty() || other.table.is_empty() || tables_agree(self.table.name(), other.table.name());
        (within(self, other) || within(other, self)) && same_measure && same_table
    }
}

/// Which series to keep while reading a file.
#[derive(Clone, Debug, PartialEq)]
pub enum Wanted {
    All,
    Named(HashSet<String>),
}

impl Wanted {
    pub fn named<'a>(names: impl Iterator<Item = &'a str>) -> Wanted {
        let first_part = |name: &'a str| name.split(PART_SEPARATOR).next().unwrap_or_default();
        Wanted::Named(names.flat_map(|name| [key(name), key(first_part(name))]).filter(|key| !key.is_empty()).collect())
    }

    pub fn by(tariff: &Tariff) -> Wanted {
        let names = || tariff.indices.iter().flat_map(|index| index.series_names()).flat_map(names_of);
        let labels: Vec<String> = names().filter_map(super::genesis::label_in_report).collect();
        Wanted::named(names().chain(labels.iter().map(String::as_str)))
    }

    /// Whether one of the names is the series' own.
    pub fn names(&self, identity: &Identity) -> bool {
        let Wanted::Named(keys) = self else { return true };
        let facets = identity.facets.iter().chain([&identity.measure]);
        facets.flat_map(|facet| [&facet.code, &facet.label]).any(|name| keys.contains(&key(name)))
    }
}
