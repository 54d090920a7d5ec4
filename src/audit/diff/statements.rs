//! The things in a tariff that calculate nothing: what the review reads, and the evidence.

use super::thing::{Thing, Weight};
use crate::base::keyword::Keyword;
use crate::base::statute::Provision;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{Published, PublishedPrice, PublishedRate, Reason, RowKey, Tariff};
use crate::language::phrase;
use crate::language::syntax::ast::{Acceptance, Exclusion, FuelMix, Reservation};

pub fn for_review(tariff: &Tariff) -> Vec<Thing<'_>> {
    let stated = |kind, key: String, name, head| {
        let mut thing = Thing::new(kind, key, name, head);
        thing.say(Weight::Meaning, text!("stated", "vorhanden"), text!("yes", "ja"));
        thing
    };
    let mut things = Vec::new();
    for Reservation { head, what, reasons } in &tariff.reservations {
        let mut thing = stated("reservation", what.word().to_owned(), what.text(), head);
        thing.say(
            Weight::Meaning,
            text!("reason", "Grund"),
            Text::join(Reason::ALL.iter().filter(|reason| reasons.contains(reason)), "; "),
        );
        things.push(thing);
    }
    for Exclusion { head, provisions } in &tariff.exclusions {
        for provision in provisions.iter().map(|provision| &provision.value) {
            let known = Some(Provision::all_in(provision)).filter(|all| !all.is_empty());
            let key = known.map_or(provision.clone(), |all| format!("{all:?}"));
            things.push(stated(
                "exclusion",
                key,
                text!("Exclusion of {provision}", "Ausschluss von {provision}"),
                head,
            ));
        }
    }
    things.extend(tariff.fuel_mix.iter().map(fuel_mix));
    things.extend(tariff.acceptances.iter().map(acceptance));
    things
}

fn fuel_mix(mix: &FuelMix) -> Thing<'_> {
    let mut thing = Thing::new("fuel-mix", "", text!("Fuel mix", "Brennstoffmix"), &mix.head);
    mix.shares
        .iter()
        .for_each(|(fuel, share)| thing.keyed(Weight::Meaning, fuel.value.name(), share.as_percent(), share));
    thing
}

fn acceptance(acceptance: &Acceptance) -> Thing<'_> {
    let what = Text::join([Some(&acceptance.code.value), acceptance.subject.as_ref()], " ");
    let name = text!("Acceptance of {what}", "Hingenommener Befund {what}", what);
    let mut thing = Thing::new("acceptance", format!("{what:?}"), name, &acceptance.head);
    thing.say(Weight::Meaning, text!("reason", "Grund"), &acceptance.because);
    thing
}

fn published<'t>(tariff: &Tariff, block: &'t Published) -> Thing<'t> {
    let name = text!("Published for {days}", "Veröffentlicht für {days}", days = block.days);
    let mut thing = Thing::new("published", format!("{:?}", block.days), name, &block.head);
    for PublishedPrice { price, rates } in &block.prices {
        let mut versions = tariff[*price].versions.iter();
        let Some(version) = versions.find(|version| version.valid.overlap(block.days).is_some()) else { continue };
        for (row, rate) in rates.iter().enumerate() {
            // Figures are listed in the order of the rows, so an option that moves gets another's figure.
            let which = match version.rows().get(row).map(|row| &row.key) {
                Some(RowKey::Option { .. } | RowKey::Case { .. }) => version.row_label(row),
                _ => (rates.len() > 1).then(|| Text::verbatim(row + 1)).text(),
            };
            published_rate(&mut thing, version.head.name.text().then(which.bracketed()), rate, version.row_unit(row));
        }
    }
    thing
}

fn published_rate(thing: &mut Thing<'_>, aspect: Text, rate: &PublishedRate, unit: &Unit) {
    let (gross, share) = (rate.gross.as_ref(), rate.fuel_share.as_ref().map(|share| &share.value));
    let parts = [
        Some(rate.net.text()),
        gross.map(|gross| "gross".text().then(if gross.unit == *unit { gross.figure.text() } else { gross.text() })),
        rate.gross_at.as_ref().map(|rate| "at".text().then(rate.as_percent())),
        rate.factor.as_ref().map(|factor| "factor".text().then(factor)),
        share.map(|share| "fuel share".text().then(share)),
        rate.differs.as_ref().map(|why| "differs".text().labelling(why)),
    ];
    let others = [rate.factor.as_ref(), share].map(|figure| figure.map(|figure| &figure.value));
    let key = (
        &rate.net.value,
        rate.net.decimals.max(2),
        gross.map(Quantity::base_value),
        others,
        &rate.differs,
        &rate.gross_at,
        &rate.stated.value,
    );
    thing.keyed(Weight::Meaning, aspect, Text::join(parts, " "), key);
}

pub fn evidence(tariff: &Tariff) -> Vec<Thing<'_>> {
    let mut things: Vec<Thing<'_>> = tariff.published.iter().map(|block| published(tariff, block)).collect();
    for example in &tariff.examples {
        let mut thing = Thing::new(
            "example",
            example.head.title_or_name(),
            text!("Example", "Beispiel").labelling(&example.head.title),
            &example.head,
        );
        thing.say(Weight::Wording, text!("content", "Inhalt"), phrase::example(tariff, example));
        things.push(thing);
    }
    things
}
