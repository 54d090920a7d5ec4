//! The things in a tariff that are no rule: what the review reads, and the evidence.

use super::prices::row_name;
use super::thing::{Thing, Weight};
use crate::base::keyword::Keyword;
use crate::base::statute::Provision;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::language::model::{
    Acceptance, Example, Exclusion, Expectation, FuelMix, Head, Published, PublishedPrice, PublishedRate, Reason,
    Reservation, Tariff, Version,
};
use crate::language::phrase;

fn stated<'t>(kind: &'static str, key: &str, name: Text, head: &'t Head) -> Thing<'t> {
    let mut thing = Thing::new(kind, key, name, head);
    thing.say(Weight::Meaning, text!("stated", "vorhanden"), text!("yes", "ja"));
    thing
}

pub fn reservation(reservation: &Reservation) -> Thing<'_> {
    let Reservation { head, what, reasons } = reservation;
    let mut thing = stated("reservation", what.word(), what.text(), head);
    let in_order = Reason::ALL.iter().filter(|reason| reasons.contains(reason));
    thing.say(Weight::Meaning, text!("reason", "Grund"), Text::join(in_order, "; "));
    thing
}

/// One for each provision.
pub fn exclusions(exclusion: &Exclusion) -> impl Iterator<Item = Thing<'_>> {
    let Exclusion { head, provisions } = exclusion;
    provisions.iter().map(|provision| &provision.value).map(move |provision| {
        let known = Some(Provision::all_in(provision)).filter(|all| !all.is_empty());
        let key = known.map_or(provision.clone(), |all| format!("{all:?}"));
        stated("exclusion", &key, text!("Exclusion of {provision}", "Ausschluss von {provision}"), head)
    })
}

pub fn fuel_mix(mix: &FuelMix) -> Thing<'_> {
    let FuelMix { head, shares } = mix;
    let mut thing = Thing::new("fuel-mix", "", text!("Fuel mix", "Brennstoffmix"), head);
    shares.iter().for_each(|(fuel, share)| thing.keyed(Weight::Meaning, fuel.value.name(), share.as_percent(), share));
    thing
}

pub fn acceptance(acceptance: &Acceptance) -> Thing<'_> {
    let Acceptance { head, code, subject, because } = acceptance;
    let what = Text::join([Some(&code.value), subject.as_ref()], " ");
    let name = text!("Acceptance of {what}", "Hingenommener Befund {what}", what);
    let mut thing = Thing::new("acceptance", format!("{what:?}"), name, head);
    thing.say(Weight::Meaning, text!("reason", "Grund"), because);
    thing
}

pub fn published<'t>(tariff: &Tariff, block: &'t Published) -> Thing<'t> {
    let Published { head, days, prices } = block;
    let name = text!("Published for {days}", "Veröffentlicht für {days}", days);
    let mut thing = Thing::new("published", format!("{days:?}"), name, head);
    for published in prices {
        let PublishedPrice { price, rates } = published;
        let mut versions = tariff[*price].versions.iter();
        let Some(version) = versions.find(|version| version.valid.overlap(*days).is_some()) else { continue };
        rates.iter().enumerate().for_each(|(row, rate)| describe_rate(&mut thing, version, row, rate));
    }
    thing
}

fn describe_rate(thing: &mut Thing<'_>, version: &Version, row: usize, rate: &PublishedRate) {
    let PublishedRate { net, net_as_printed: _, stated, gross_at, gross, factor, fuel_share, differs, span: _ } = rate;
    let share = fuel_share.as_ref().map(|share| &share.value);
    let printed =
        |gross: &Quantity| if gross.unit == *version.row_unit(row) { gross.figure.text() } else { gross.text() };
    let parts = [
        Some(net.text()),
        gross.as_ref().map(|gross| "gross".text().then(printed(gross))),
        gross_at.as_ref().map(|rate| "at".text().then(rate.as_percent())),
        factor.as_ref().map(|factor| "factor".text().then(factor)),
        share.map(|share| "fuel share".text().then(share)),
        differs.as_ref().map(|why| "differs".text().labelling(why)),
    ];
    // Where it stands in for the price, a conversion between net and gross is rounded to its decimals.
    let decimals = stated.decimals.max(version.fewest_decimals());
    let others = [factor.as_ref(), share].map(|figure| figure.map(|figure| &figure.value));
    let key =
        (&net.value, &stated.value, decimals, gross.as_ref().map(Quantity::base_value), gross_at, others, differs);
    let aspect = version.head.name.text().then(row_name(version, row).bracketed());
    thing.keyed(Weight::Meaning, aspect, Text::join(parts, " "), key);
}

pub fn example<'t>(tariff: &Tariff, example: &'t Example) -> Thing<'t> {
    let Example { head, occasion, givens, expectations } = example;
    let mut thing =
        Thing::new("example", head.title_or_name(), text!("Example", "Beispiel").labelling(&head.title), head);
    let expected = |expectation: &Expectation| {
        let Expectation { target, name, span: _ } = expectation;
        name.text().then("=").then(phrase::expected(target))
    };
    let parts = [
        phrase::occasion(*occasion),
        phrase::givens(tariff, givens),
        Text::join(expectations.iter().map(expected), ", "),
    ];
    thing.say(Weight::Wording, text!("content", "Inhalt"), Text::join(parts, "; "));
    thing
}
