//! One declaration with its properties, ready to be compared.

use std::fmt::Debug;

use crate::base::number::Rounding;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{Head, Timeline, TimelineRow};
use crate::language::syntax::ast::{Assumption, Notes};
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
    /// More of its meaning, which counts only under some other property, and so only where both versions have it.
    pub detail: Option<String>,
    pub weight: Weight,
    /// It is compared only where both versions have it.
    pub is_consequence: bool,
}

impl Fact {
    pub fn means_the_same_as(&self, other: &Fact) -> bool {
        self.key == other.key && self.detail.as_ref().zip(other.detail.as_ref()).is_none_or(|(own, other)| own == other)
    }
}

pub fn flag(holds: bool) -> Option<Text> {
    holds.then(|| text!("yes", "ja"))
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
        // Each kind of declaration says itself whether its name is its identity. A broken one is never compared.
        let Head { name: _, span: _, extent: _, title, notes, broken: _ } = head;
        let Notes { clause, remarks, assumptions } = notes;
        let mut thing = Thing { kind, key: key.to_string(), name, head, facts: Vec::new() };
        thing.say(Weight::Wording, text!("title", "Titel"), title);
        thing.say(Weight::Wording, text!("clause reference", "Fundstelle"), clause);
        thing.say(Weight::Wording, text!("note", "Anmerkung"), Text::join(remarks, "; "));
        let mut assumptions: Vec<&String> = assumptions.iter().map(|Assumption { span: _, why }| why).collect();
        assumptions.sort();
        thing.say(Weight::Wording, text!("assumption", "Annahme"), Text::join(assumptions, "; "));
        thing
    }

    pub fn named(kind: &'static str, head: &'t Head) -> Thing<'t> {
        Thing::new(kind, name_key(&head.name), head.name.text(), head)
    }

    /// For a property that has only one way to be written.
    pub fn say(&mut self, weight: Weight, aspect: Text, value: impl Localize + Debug) {
        self.keyed(weight, aspect, value.text(), value);
    }

    /// A property that shows nothing is not there.
    pub fn keyed(&mut self, weight: Weight, aspect: Text, shown: impl Localize, key: impl Debug) {
        let shown = shown.text();
        if !shown.is_empty() {
            let key = format!("{key:?}");
            self.facts.push(Fact { aspect, key, detail: None, shown, weight, is_consequence: false });
        }
    }

    /// Of the property that was named last.
    pub fn detail(&mut self, detail: Option<impl Debug>) {
        if let Some(fact) = self.facts.last_mut() {
            fact.detail = detail.map(|detail| format!("{detail:?}"));
        }
    }

    /// For what follows from the declarations and their order. It comes and goes only with one of them.
    pub fn consequence(&mut self, aspect: Text, value: Option<impl Localize>) {
        let fact = |shown: Text| Fact {
            aspect,
            key: format!("{shown:?}"),
            detail: None,
            shown,
            weight: Weight::Meaning,
            is_consequence: true,
        };
        self.facts.extend(value.map(|value| fact(value.text())));
    }

    pub fn timeline(&mut self, weight: Weight, Timeline(rows): &Timeline, unit: &Unit, fewest_decimals: Option<u32>) {
        for row in rows {
            let TimelineRow { period, days: _, figure, span: _ } = row;
            let value = Quantity::new(figure.clone(), unit);
            let key = (period, value.base_value(), fewest_decimals.map(|fewest| figure.decimals.max(fewest)));
            self.keyed(weight, text!("value for {period}", "Wert für {period}", period), value, key);
        }
    }

    pub fn rounding(&mut self, weight: Weight, rounding: Option<&Rounding>, unit: &Unit) {
        let key = rounding.map(|Rounding { step, decimals, mode }| (unit.to_base(step), decimals, mode));
        self.keyed(
            weight,
            text!("rounding", "Rundung"),
            rounding.map_or_else(|| text!("none", "keine"), Localize::text),
            key,
        );
    }
}
