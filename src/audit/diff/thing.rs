//! One declaration with its properties, ready to be compared.

use std::fmt::Debug;

use crate::base::number::Rounding;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{Head, Timeline};
use crate::language::syntax::name_key;

/// How much a property matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// It is part of a price clause, which Satz 4 protects.
    Clause,
    /// It can change a price, a bill, a date or the review.
    Meaning,
    /// A title, a reference or a note.
    Wording,
}

pub struct Fact {
    pub aspect: Text,
    pub shown: Text,
    /// Equal for equal meaning.
    pub key: String,
    pub weight: Weight,
}

/// A declaration, and its identity from one version of the file to the next.
pub struct Thing<'t> {
    pub kind: &'static str,
    pub key: String,
    pub name: Text,
    pub head: &'t Head,
    pub facts: Vec<Fact>,
}

impl<'t> Thing<'t> {
    pub fn new(kind: &'static str, key: impl ToString, name: Text, head: &'t Head) -> Thing<'t> {
        let mut thing = Thing { kind, key: key.to_string(), name, head, facts: Vec::new() };
        thing.say(Weight::Wording, text!("title", "Titel"), &head.title);
        thing.say(Weight::Wording, text!("clause reference", "Fundstelle"), &head.notes.clause);
        thing.say(Weight::Wording, text!("note", "Anmerkung"), Text::join(&head.notes.remarks, "; "));
        let mut assumptions: Vec<&String> = head.notes.assumptions.iter().map(|assumption| &assumption.why).collect();
        assumptions.sort();
        thing.say(Weight::Wording, text!("assumption", "Annahme"), Text::join(assumptions, "; "));
        thing
    }

    pub fn named(kind: &'static str, head: &'t Head) -> Thing<'t> {
        Thing::new(kind, name_key(&head.name), head.name.text(), head)
    }

    /// For a property that has only one way to be shown.
    pub fn say(&mut self, weight: Weight, aspect: Text, shown: impl Localize) {
        self.keyed(weight, aspect, shown.text(), shown.text());
    }

    pub fn keyed(&mut self, weight: Weight, aspect: Text, shown: impl Localize, key: impl Debug) {
        let shown = shown.text();
        self.facts.extend((!shown.is_empty()).then(|| Fact { aspect, shown, key: format!("{key:?}"), weight }));
    }

    pub fn timeline(&mut self, weight: Weight, timeline: &Timeline, unit: &Unit, fewest_decimals: Option<u32>) {
        for row in &timeline.0 {
            let key = (unit.to_base(&row.figure.value), fewest_decimals.map(|fewest| row.figure.decimals.max(fewest)));
            self.keyed(
                weight,
                text!("value for {period}", "Wert für {period}", period = row.period),
                Quantity::new(row.figure.clone(), unit),
                key,
            );
        }
    }

    pub fn rounding(&mut self, weight: Weight, rounding: Option<&Rounding>, unit: &Unit) {
        let key = rounding.map(|rounding| (unit.to_base(&rounding.step), rounding.decimals, rounding.mode));
        self.keyed(
            weight,
            text!("rounding", "Rundung"),
            rounding.map_or_else(|| text!("none", "keine"), Localize::text),
            key,
        );
    }
}
