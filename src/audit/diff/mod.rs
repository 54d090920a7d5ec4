//! What a revision changes: in meaning, in findings and in euros.

mod data;
mod effect;
mod facts;
mod jump;
mod revision;

use std::collections::HashMap;

use facts::{Fact, Thing, formula_aspect, things, window_aspect};

use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{Localize, Text, text};
use crate::data::series::DataSet;
use crate::engine::analysis::Structure;
use crate::engine::prices::{Customer, Market, PriceSource};
use crate::language::model::{Givens, Tariff};

pub use effect::{Effects, PriceEffect, Side};
pub use facts::Weight;
pub use jump::Jump;
pub use revision::{Revision, day_with_prices};

pub struct Change {
    /// The kind of declaration: `price`, `index`, `term` and so on.
    pub kind: &'static str,
    pub subject: Text,
    /// Empty where the whole declaration came or went.
    pub aspect: Text,
    pub old: Option<Text>,
    pub new: Option<Text>,
    pub weight: Weight,
    /// In the new file.
    span: Span,
}

impl Change {
    /// "AP: weight of gas 55 % → 60 %".
    pub fn sentence(&self) -> Text {
        let what = match (&self.old, &self.new) {
            (None, Some(new)) if self.aspect.is_empty() => text!("added", "neu").then(new.bracketed()),
            (Some(_), None) if self.aspect.is_empty() => text!("removed", "entfällt"),
            (old, new) => Text::join(
                [self.aspect.clone(), old.clone().unwrap_or("–".text()), "→".text(), new.clone().unwrap_or("–".text())],
                " ",
            ),
        };
        self.subject.labelling(what)
    }
}

/// Indices that have only got another name: the new name, and the old.
fn renamed_indices(old: &[Thing<'_>], new: &[Thing<'_>]) -> HashMap<String, String> {
    let only_in = |own: &'_ [Thing<'_>], other: &[Thing<'_>]| -> Vec<(String, Vec<String>)> {
        let alone = own.iter().filter(|thing| {
            thing.kind == "index" && !other.iter().any(|other| (other.kind, &other.key) == (thing.kind, &thing.key))
        });
        alone
            .map(|thing| {
                (
                    thing.head.name.clone(),
                    thing
                        .facts
                        .iter()
                        .filter(|fact| fact.weight != Weight::Wording)
                        .map(|fact| format!("{:?}{}", fact.aspect, fact.key))
                        .collect(),
                )
            })
            .collect()
    };
    let mut gone = only_in(old, new);
    let mut take_match =
        |facts: &[String]| gone.iter().position(|(_, old)| old == facts).map(|position| gone.remove(position).0);
    only_in(new, old).into_iter().filter_map(|(name, facts)| Some((name, take_match(&facts)?))).collect()
}

fn whole_thing(thing: &Thing<'_>, is_new: bool, span: Span) -> Change {
    let summary = Text::join(
        thing.facts.iter().filter(|fact| fact.weight != Weight::Wording).map(|fact| fact.aspect.then(&fact.shown)),
        "; ",
    );
    let weight = thing.facts.iter().map(|fact| fact.weight).min().unwrap_or(Weight::Wording);
    // An index or input that comes or goes shows in the formulas that read it.
    let weight = if ["index", "input"].contains(&thing.kind) { weight.max(Weight::Meaning) } else { weight };
    Change {
        kind: thing.kind,
        subject: thing.name.clone(),
        aspect: Text::default(),
        old: (!is_new).then(|| summary.clone()),
        new: is_new.then_some(summary),
        weight,
        span,
    }
}

fn compare(old: &Thing<'_>, new: &Thing<'_>) -> Vec<Change> {
    let by_aspect = |thing: &'_ Thing<'_>| {
        thing
            .facts
            .iter()
            .enumerate()
            .map(|(position, fact)| (fact.aspect.clone(), position))
            .collect::<HashMap<Text, usize>>()
    };
    let (in_old, in_new) = (by_aspect(old), by_aspect(new));
    let change = |before: Option<&Fact>, after: Option<&Fact>| {
        let is_same = before.zip(after).is_some_and(|(before, after)| before.means_the_same_as(after));
        let fact = after.or(before).filter(|_| !is_same)?;
        if fact.is_consequence && before.and(after).is_none() {
            return None;
        }
        // A window that is written as before holds other months only because the price's dates have changed.
        let is_echo = fact.aspect == window_aspect() && before.map(|fact| &fact.shown) == after.map(|fact| &fact.shown);
        let (old_text, new_text) = (before.map(|fact| fact.shown.clone()), after.map(|fact| fact.shown.clone()));
        let weight = before.map_or(fact.weight, |before| before.weight.min(fact.weight));
        (!is_echo).then(|| Change {
            kind: new.kind,
            subject: new.name.clone(),
            aspect: fact.aspect.clone(),
            old: old_text,
            new: new_text,
            weight,
            span: new.head.span,
        })
    };
    let kept_or_new = new
        .facts
        .iter()
        .filter_map(|fact| change(in_old.get(&fact.aspect).and_then(|position| old.facts.get(*position)), Some(fact)));
    kept_or_new
        .chain(
            old.facts
                .iter()
                .filter(|fact| !in_new.contains_key(&fact.aspect))
                .filter_map(|fact| change(Some(fact), None)),
        )
        .collect()
}

/// By element's name, with a caption; the fixed share has the empty name.
fn weights(tariff: &Tariff, thing: &Thing<'_>) -> Vec<(String, Text, Number)> {
    let Some((id, version)) = tariff.versions().find(|(_, version)| version.head.span == thing.head.span) else {
        return Vec::new();
    };
    let (data, day) = (DataSet::default(), version.valid.start().unwrap_or(Date::SAMPLE.min(version.valid.last)));
    let Some(structure) = Structure::of(
        &Market::new(tariff, &data, PriceSource::Computed),
        &Customer::on(tariff, &Givens::default(), day),
        id,
        day,
    ) else {
        return Vec::new();
    };
    let of_element = |(element, weight): &(_, Number)| {
        let head = tariff.element_head(*element);
        (head.name.clone(), text!("weight of {name}", "Gewicht von {name}", name = head.caption()), weight.clone())
    };
    structure
        .weights
        .iter()
        .map(of_element)
        .chain([(String::new(), text!("fixed share", "Fixanteil"), structure.fixed_share())])
        .collect()
}

fn weight_changes(old: (&Tariff, &Thing<'_>), new: (&Tariff, &Thing<'_>)) -> Vec<Change> {
    let (before, after) = (weights(old.0, old.1), weights(new.0, new.1));
    let weight_in = |all: &[(String, Text, Number)], name: &str| {
        all.iter().find(|(own, ..)| own == name).map(|(.., weight)| weight.clone()).unwrap_or_default()
    };
    let all = after
        .iter()
        .chain(before.iter().filter(|(name, ..)| after.iter().all(|(other, ..)| other != name)))
        .filter(|_| !before.is_empty() && !after.is_empty());
    let percent = |weight: Number| Some((weight * Number::whole(100)).text().then("%"));
    let change = |(name, aspect, _): &(String, Text, Number)| {
        let (from, to) = (weight_in(&before, name), weight_in(&after, name));
        (from != to).then(|| Change {
            kind: "price",
            subject: new.1.name.clone(),
            aspect: aspect.clone(),
            old: percent(from),
            new: percent(to),
            weight: Weight::Clause,
            span: new.1.head.span,
        })
    };
    all.filter_map(change).collect()
}

/// Several declarations may share an identity, such as two reservations; they pair up in order.
fn numbered<'a, 't>(
    things: &'a [Thing<'t>],
    renamed: &HashMap<String, String>,
) -> Vec<((&'static str, String, usize), &'a Thing<'t>)> {
    let mut seen = HashMap::new();
    let identify = |thing: &'a Thing<'t>| {
        let key = renamed
            .get(&thing.head.name)
            .filter(|_| thing.kind == "index")
            .map_or(thing.key.clone(), |old| crate::language::syntax::name_key(old));
        let count = *seen.entry((thing.kind, key.clone())).and_modify(|count| *count += 1).or_insert(0);
        ((thing.kind, key, count), thing)
    };
    things.iter().map(identify).collect()
}

pub fn changes(old: &Tariff, new: &Tariff) -> Vec<Change> {
    let none = HashMap::new();
    let old_things = things(old, &none);
    let renamed = renamed_indices(&old_things, &things(new, &none));
    let new_things = things(new, &renamed);
    let (old_list, mut changes) = (numbered(&old_things, &none), Vec::new());
    let mut unpaired: HashMap<_, _> = old_list.iter().cloned().collect();
    for (identity, thing) in numbered(&new_things, &renamed) {
        let Some(before) = unpaired.remove(&identity) else {
            changes.push(whole_thing(thing, true, thing.head.span));
            continue;
        };
        if thing.kind == "index" && renamed.contains_key(&thing.head.name) {
            changes.push(Change {
                kind: "index",
                subject: thing.name.clone(),
                aspect: text!("name", "Name"),
                old: Some(before.name.clone()),
                new: Some(thing.name.clone()),
                weight: Weight::Wording,
                span: thing.head.span,
            });
        }
        let own = compare(before, thing);
        if own.iter().any(|change| change.aspect == formula_aspect()) {
            changes.extend(weight_changes((old, before), (new, thing)));
        }
        changes.extend(own);
    }
    changes.extend(
        old_list
            .iter()
            .filter(|(identity, _)| unpaired.contains_key(identity))
            .map(|(_, thing)| whole_thing(thing, false, new.head.span)),
    );
    changes
}

/// Whoever names no tariff gets a file's first, so moving another to the top changes their results.
pub fn change_of_default([was_default, is_default]: [bool; 2], tariff: &Tariff) -> Option<Change> {
    let [old, new] =
        [was_default, is_default].map(|holds| Some(if holds { text!("yes", "ja") } else { text!("no", "nein") }));
    (was_default != is_default).then(|| Change {
        kind: "tariff",
        subject: text!("Tariff", "Tarif"),
        aspect: text!("default, as the first in the file", "Standard, weil an erster Stelle der Datei"),
        old,
        new,
        weight: Weight::Meaning,
        span: tariff.head.span,
    })
}

/// One warning for each price or index whose part in a clause has changed.
pub fn under_sentence_four(changes: &[Change]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for change in changes.iter().filter(|change| change.weight == Weight::Clause) {
        let message = text!(
            "The price clause changes at {name}",
            "Die Preisänderungsklausel ändert sich bei {name}",
            name = change.subject
        );
        let help = text!(
            "Under § 24 Abs. 4 Satz 4 AVBFernwärmeV it may not be changed one-sidedly by public notice. Check what running contracts have agreed to.",
            "Nach § 24 Abs. 4 Satz 4 AVBFernwärmeV darf sie nicht einseitig durch öffentliche Bekanntgabe geändert werden. Prüfen Sie, was in laufenden Verträgen vereinbart ist."
        );
        Diagnostic::warning(Code::FormulaChanged, message)
            .at(change.span)
            .about(change.subject.get(crate::base::text::Lang::En))
            .help(help)
            .add_to(&mut warnings);
    }
    warnings
}

/// The findings of `own` that `other` lacks. One whose figures have only moved is in both.
pub fn findings_only_in(own: &[Diagnostic], other: &[Diagnostic]) -> Vec<Diagnostic> {
    let (mut own, mut other) = (own.to_vec(), other.to_vec());
    for same_words in [true, false] {
        let matches = |first: &Diagnostic, second: &Diagnostic| {
            (first.code, &first.subject, first.severity) == (second.code, &second.subject, second.severity)
                && (!same_words || first.message == second.message)
        };
        own.retain(|finding| {
            other.iter().position(|twin| matches(finding, twin)).map(|position| other.remove(position)).is_none()
        });
    }
    own
}

/// A file's tariffs go by their names; the first ones belong together even if that has changed.
pub fn paired<'t>(old: &'t [Tariff], new: &'t [Tariff]) -> Vec<[Option<&'t Tariff>; 2]> {
    let namesake =
        |tariff: &Tariff, others: &'t [Tariff]| others.iter().find(|other| other.head.name == tariff.head.name);
    let renamed = old
        .first()
        .zip(new.first())
        .filter(|(before, after)| namesake(before, new).is_none() && namesake(after, old).is_none());
    let skipped = usize::from(renamed.is_some());
    let kept_or_added = new.iter().skip(skipped).map(|tariff| [namesake(tariff, old), Some(tariff)]);
    let removed =
        old.iter().skip(skipped).filter(|tariff| namesake(tariff, new).is_none()).map(|tariff| [Some(tariff), None]);
    renamed.map(|(before, after)| [Some(before), Some(after)]).into_iter().chain(kept_or_added).chain(removed).collect()
}
