//! JSON of `diff`.

use schemars::JsonSchema;
use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use super::{Day, Decimal, FindingJson};
use crate::audit::diff::{Effects, PriceEffect, Weight};
use crate::base::calendar::Date;
use crate::base::text::{Lang, Localize, Text};
use crate::report::diff::{Compared, Outcome};

#[derive(Serialize, JsonSchema)]
pub struct Diff<'d> {
    changes: Vec<Of<'d, Change>>,
    findings_appeared: Vec<FindingJson>,
    findings_vanished: Vec<FindingJson>,
    /// The net rates that differ.
    prices: Vec<Of<'d, Price>>,
    /// The same by the clauses alone, on the day on which a clause changes.
    jumps: Vec<Of<'d, Price>>,
    /// Prices of which nothing can be said.
    unknown: Vec<Of<'d, Unknown>>,
    #[schemars(with = "Vec<Of<'d, Customer<'d>>>")]
    customers: Customers<'d>,
}

/// Each is made only when it is written.
struct Customers<'d> {
    all: &'d [Compared],
    lang: Lang,
}

#[derive(Serialize, JsonSchema)]
#[schemars(inline)]
struct Of<'d, T> {
    file: &'d str,
    tariff: &'d str,
    #[serde(flatten)]
    item: T,
}

#[derive(Serialize, JsonSchema)]
struct Change {
    /// The kind of declaration: tariff, price, index and so on.
    kind: &'static str,
    /// clause, meaning or wording.
    affects: &'static str,
    subject: String,
    old: Option<String>,
    new: Option<String>,
    message: String,
}

#[derive(Serialize, JsonSchema)]
struct Price {
    name: String,
    row: String,
    on: Day,
    unit: Option<String>,
    /// In `unit`.
    old: Option<Decimal>,
    new: Option<Decimal>,
    provisional: bool,
}

#[derive(Serialize, JsonSchema)]
struct Unknown {
    reason: String,
}

/// Gross amounts in euros, or the reason that there are none.
#[derive(Serialize, JsonSchema)]
struct Customer<'d> {
    id: &'d str,
    old: Option<Decimal>,
    new: Option<Decimal>,
    difference: Option<Decimal>,
    reason: Option<&'d str>,
}

impl Price {
    fn of(price: &PriceEffect, day: Date, lang: Lang) -> Price {
        let unit = price.new.as_ref().or(price.old.as_ref()).map(|rate| &rate.unit);
        let [old, new] = [&price.old, &price.new].map(|rate| rate.as_ref()?.figure_in(unit?).map(Decimal::from));
        Price {
            name: price.name.clone(),
            row: price.row.localize(lang),
            on: day.into(),
            unit: unit.map(ToString::to_string),
            old,
            new,
            provisional: price.provisional,
        }
    }
}

impl Compared {
    fn tag<T>(&self, item: T) -> Of<'_, T> {
        Of { file: &self.file, tariff: &self.tariff, item }
    }
}

impl<'d> Diff<'d> {
    pub fn of(all: &'d [Compared], lang: Lang) -> Diff<'d> {
        let mut diff = Diff {
            changes: Vec::new(),
            findings_appeared: Vec::new(),
            findings_vanished: Vec::new(),
            prices: Vec::new(),
            jumps: Vec::new(),
            unknown: Vec::new(),
            customers: Customers { all, lang },
        };
        all.iter().for_each(|compared| diff.add(compared, lang));
        diff
    }

    fn add(&mut self, compared: &'d Compared, lang: Lang) {
        let words = |text: &Text| text.localize(lang);
        let Some(revision) = compared.revision() else {
            let name = |absent: bool| (!absent).then(|| compared.tariff.clone());
            let (old, new) =
                (name(matches!(compared.outcome, Outcome::Added)), name(matches!(compared.outcome, Outcome::Removed)));
            return self.changes.push(compared.tag(Change {
                kind: "tariff",
                affects: "meaning",
                subject: compared.tariff.clone(),
                old,
                new,
                message: words(&compared.outcome.summary()),
            }));
        };
        self.changes.extend(revision.changes.iter().map(|change| {
            let affects = match change.weight {
                Weight::Clause => "clause",
                Weight::Meaning => "meaning",
                Weight::Wording => "wording",
            };
            compared.tag(Change {
                kind: change.kind,
                affects,
                subject: words(&change.subject),
                old: change.old.as_ref().map(words),
                new: change.new.as_ref().map(words),
                message: words(&change.sentence()),
            })
        }));
        self.findings_appeared.extend(revision.appeared.iter().map(|finding| FindingJson::of(finding, lang)));
        self.findings_vanished.extend(revision.vanished.iter().map(|finding| FindingJson::of(finding, lang)));
        for jump in &revision.jumps {
            self.jumps.extend(jump.prices.iter().map(|price| compared.tag(Price::of(price, jump.day, lang))));
        }
        revision.effects.iter().for_each(|effects| self.add_effects(compared, effects, lang));
    }

    fn add_effects(&mut self, compared: &'d Compared, effects: &Effects, lang: Lang) {
        let words = |text: &Text| text.localize(lang);
        self.prices.extend(
            effects.prices.iter().map(|price| compared.tag(Price::of(price, effects.pricing.first_day(), lang))),
        );
        self.unknown.extend(effects.unknown.iter().map(|why| compared.tag(Unknown { reason: words(why) })));
    }
}

impl Serialize for Customers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut customers = serializer.serialize_seq(None)?;
        for (compared, effects) in self.all.iter().filter_map(|compared| Some((compared, compared.effects()?))) {
            effects.costs.try_for_each(|change| {
                let [old, new] = change.costs.map_or([None, None], |costs| costs.map(|cost| Some(cost.gross.into())));
                let difference = change.difference().map(Decimal::from);
                let reason = change.costs.err().map(|why| why.get(self.lang));
                customers.serialize_element(&compared.tag(Customer { id: change.id, old, new, difference, reason }))
            })?;
        }
        customers.end()
    }
}
