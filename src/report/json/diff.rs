//! JSON of `diff`.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Day, Decimal, FindingJson};
use crate::audit::diff::{Effects, PriceEffect, Weight};
use crate::base::calendar::Date;
use crate::base::number::Figure;
use crate::base::text::{Lang, Localize, Text};
use crate::report::diff::{Compared, Outcome};

#[derive(Default, Serialize, JsonSchema)]
pub struct Diff {
    changes: Vec<Of<Change>>,
    findings_appeared: Vec<FindingJson>,
    findings_vanished: Vec<FindingJson>,
    /// The net rates that differ.
    prices: Vec<Of<Price>>,
    /// The same by the clauses alone, on the day on which a clause changes.
    jumps: Vec<Of<Price>>,
    /// Prices of which nothing can be said.
    unknown: Vec<Of<Unknown>>,
    customers: Vec<Of<Customer>>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(inline)]
struct Of<T> {
    file: String,
    tariff: String,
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
struct Customer {
    id: String,
    old: Option<Decimal>,
    new: Option<Decimal>,
    difference: Option<Decimal>,
    reason: Option<String>,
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
    fn tag<T>(&self, item: T) -> Of<T> {
        Of { file: self.file.clone(), tariff: self.tariff.clone(), item }
    }
}

impl Diff {
    pub fn of(all: &[Compared], lang: Lang) -> Diff {
        let mut diff = Diff::default();
        all.iter().for_each(|compared| diff.add(compared, lang));
        diff
    }

    fn add(&mut self, compared: &Compared, lang: Lang) {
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

    fn add_effects(&mut self, compared: &Compared, effects: &Effects, lang: Lang) {
        let words = |text: &Text| text.localize(lang);
        self.prices.extend(
            effects.prices.iter().map(|price| compared.tag(Price::of(price, effects.pricing.first_day(), lang))),
        );
        self.unknown.extend(effects.unknown.iter().map(|why| compared.tag(Unknown { reason: words(why) })));
        self.customers.extend(effects.costs.iter().map(|effect| {
            let [old, new] = effect
                .costs
                .as_ref()
                .map_or([None, None], |costs| costs.each_ref().map(|cost| Some(Figure::cents(&cost.gross).into())));
            compared.tag(Customer {
                id: effect.id.clone(),
                old,
                new,
                difference: effect.difference().map(|difference| Figure::cents(&difference).into()),
                reason: effect.costs.as_ref().err().map(words),
            })
        }));
    }
}
