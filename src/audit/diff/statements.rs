//! The things in a tariff that calculate nothing: what the review reads, and the evidence.

use super::thing::{Thing, Weight};
use crate::base::keyword::Keyword;
use crate::base::number::{Figure, Number};
use crate::base::statute::Provision;
use crate::base::text::{Localize, Text, text};
use crate::language::model::{RowKey, Tariff};
use crate::language::phrase;

pub fn for_review(tariff: &Tariff) -> Vec<Thing<'_>> {
    let mut things = Vec::new();
    let mut add = |kind, key: String, name: Text, head, facts: Vec<(Text, Text, String)>| {
        let mut thing = Thing::new(kind, key, name, head);
        facts.into_iter().for_each(|(aspect, shown, key)| thing.keyed(Weight::Meaning, aspect, shown, key));
        things.push(thing);
    };
    let present = || vec![(text!("stated", "vorhanden"), text!("yes", "ja"), String::new())];
    for reservation in &tariff.reservations {
        add("reservation", reservation.what.word().to_owned(), reservation.what.text(), &reservation.head, present());
    }
    for (exclusion, provision) in tariff
        .exclusions
        .iter()
        .flat_map(|exclusion| exclusion.provisions.iter().map(move |provision| (exclusion, &provision.value)))
    {
        let key = Some(Provision::all_in(provision))
            .filter(|all| !all.is_empty())
            .map_or(provision.clone(), |all| format!("{all:?}"));
        add(
            "exclusion",
            key,
            text!("Exclusion of {provision}", "Ausschluss von {provision}"),
            &exclusion.head,
            present(),
        );
    }
    if let Some(mix) = &tariff.fuel_mix {
        add(
            "fuel-mix",
            String::new(),
            text!("Fuel mix", "Brennstoffmix"),
            &mix.head,
            mix.shares
                .iter()
                .map(|(fuel, share)| (fuel.value.name(), share.as_percent(), format!("{share:?}")))
                .collect(),
        );
    }
    for acceptance in &tariff.acceptances {
        let what = Text::join([Some(&acceptance.code.value), acceptance.subject.as_ref()], " ");
        add(
            "acceptance",
            format!("{what:?}"),
            text!("Acceptance of {what}", "Hinnahme von {what}", what),
            &acceptance.head,
            vec![(text!("reason", "Grund"), acceptance.because.text(), acceptance.because.clone())],
        );
    }
    things
}

pub fn evidence(tariff: &Tariff) -> Vec<Thing<'_>> {
    let mut things = Vec::new();
    for block in &tariff.published {
        let mut thing = Thing::new(
            "published",
            format!("{:?}", block.days),
            text!("Published for {days}", "Veröffentlicht für {days}", days = block.days),
            &block.head,
        );
        for (price, (row, rate)) in
            block.prices.iter().flat_map(|price| price.rates.iter().enumerate().map(move |rate| (price, rate)))
        {
            let version =
                tariff[price.price].versions.iter().find(|version| version.valid.overlap(block.days).is_some());
            let gross = rate.gross.as_ref().map(|gross| {
                let is_in_own_unit = version.is_some_and(|version| *version.row_unit(row) == gross.unit);
                (if is_in_own_unit { gross.figure.text() } else { gross.text() }, gross.base_value())
            });
            let plain = |figure: &Figure| (figure.text(), figure.value.clone());
            let more = [
                ("gross", gross),
                ("factor", rate.factor.as_ref().map(plain)),
                ("fuel share", rate.fuel_share.as_ref().map(|share| plain(&share.value))),
            ];
            let figures = more.iter().filter_map(|(word, figure)| Some(word.text().then(&figure.as_ref()?.0)));
            let differs = rate.differs.as_ref().map(|why| "differs".text().labelling(why));
            let shown = Text::join([rate.net.text()].into_iter().chain(figures).chain(differs), " ");
            let values: Vec<Option<&Number>> =
                more.iter().map(|(_, figure)| figure.as_ref().map(|(_, value)| value)).collect();
            // Figures are listed in the order of the rows, so an option that moves gets another's figure.
            let which = match version.and_then(|version| version.rows().get(row)).map(|row| &row.key) {
                Some(RowKey::Option { name, .. }) => name.text(),
                _ => (price.rates.len() > 1).then(|| Text::verbatim(row + 1)).text(),
            };
            let aspect = tariff[price.price].head.name.text().then(which.bracketed());
            thing.keyed(
                Weight::Meaning,
                aspect,
                shown,
                (&rate.net.value, rate.net.decimals.max(2), values, &rate.differs),
            );
        }
        things.push(thing);
    }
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
