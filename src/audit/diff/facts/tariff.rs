//! The header of a tariff, and the list of all else.

use std::collections::HashMap;

use super::lister::Lister;
use super::statements;
use super::thing::{Thing, Weight};
use crate::base::keyword::Keyword;
use crate::base::source::Spanned;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Dimension;
use crate::language::model::{IndexId, InputId, Letterhead, Price, PriceId, Tariff, Timeline, TimelineRow};

fn paths(paths: &[Spanned<String>]) -> Text {
    Text::join(paths.iter().map(|path| &path.value), ", ")
}

/// `renamed` has the names to use in place of the tariff's own, for what was only renamed.
pub fn things<'t>(tariff: &'t Tariff, renamed: &'t HashMap<String, String>) -> Vec<Thing<'t>> {
    let Tariff {
        head,
        supplier,
        letterhead,
        texts,
        valid,
        state,
        data_paths,
        vat,
        vat_method,
        inputs,
        indices,
        lets,
        prices,
        charges,
        terms,
        deadlines,
        reservations,
        exclusions,
        fuel_mix,
        acceptances,
        published,
        examples,
    } = tariff;
    let mut header = Thing::new("tariff", "", text!("Tariff", "Tarif"), head);
    header.say(Weight::Meaning, text!("name", "Name"), &head.name);
    header.say(Weight::Wording, text!("supplier", "Versorger"), supplier);
    describe_letterhead(&mut header, letterhead);
    header.say(Weight::Wording, text!("text", "Vertragstext"), paths(texts));
    header.say(Weight::Meaning, text!("validity", "Gültigkeit"), valid);
    header.say(Weight::Meaning, text!("state", "Bundesland"), state.map(Keyword::word));
    header.say(Weight::Meaning, text!("data", "Daten"), paths(data_paths));
    header.say(Weight::Meaning, text!("VAT method", "Umsatzsteuer bei Satzwechsel"), vat_method);
    describe_vat(&mut header, vat);
    describe_what_order_decides(&mut header, tariff);

    let mut lister = Lister::new(tariff, renamed);
    let mut things = vec![header];
    for (id, price) in prices.iter().enumerate() {
        let Price { head: _, versions, rate_inputs: _ } = price;
        things.extend(versions.iter().enumerate().map(|(position, own)| lister.price(PriceId(id), position, own)));
    }
    things.extend(indices.iter().enumerate().map(|(id, index)| lister.index(IndexId(id), index)));
    things.extend(inputs.iter().enumerate().map(|(id, input)| lister.input(InputId(id), input)));
    things.extend(lets.iter().filter_map(|definition| lister.definition(definition)));
    things.extend(charges.iter().map(|charge| lister.charge(charge)));
    things.extend(terms.iter().enumerate().map(|(position, term)| lister.term(position, term)));
    things.extend(deadlines.iter().map(super::terms::deadline));
    things.extend(reservations.iter().map(statements::reservation));
    things.extend(exclusions.iter().flat_map(statements::exclusions));
    things.extend(fuel_mix.iter().map(statements::fuel_mix));
    things.extend(acceptances.iter().map(statements::acceptance));
    things.extend(published.iter().map(|block| statements::published(tariff, block)));
    things.extend(examples.iter().map(|example| statements::example(tariff, example)));
    things
}

fn describe_letterhead(header: &mut Thing<'_>, letterhead: &Letterhead) {
    let Letterhead { address, website, logo } = letterhead;
    header.say(Weight::Wording, text!("address", "Anschrift"), address);
    header.say(Weight::Wording, text!("website", "Internetseite"), website);
    header.say(Weight::Wording, text!("logo", "Logo"), logo.as_ref().map(|logo| &logo.value));
}

fn describe_vat(header: &mut Thing<'_>, Timeline(rows): &Timeline) {
    for row in rows {
        let TimelineRow { period, days: _, figure, span: _ } = row;
        let aspect = text!("VAT for {period}", "Umsatzsteuer für {period}", period);
        header.keyed(Weight::Meaning, aspect, figure.text().then("%"), (&figure.value, period));
    }
}

/// The order of declarations is no change, except where it breaks a tie.
fn describe_what_order_decides(header: &mut Thing<'_>, tariff: &Tariff) {
    let main_inputs = [
        (text!("input for the heat", "Angabe für die Wärmemenge"), Dimension::ENERGY, tariff.heat_input()),
        (text!("input for the capacity", "Angabe für die Leistung"), Dimension::POWER, tariff.capacity_input()),
    ];
    for (aspect, dimension, main) in main_inputs {
        let candidates = tariff.inputs.iter().filter(|input| input.kind.unit().dimension() == dimension).count();
        header.consequence(aspect, main.filter(|_| candidates > 1).map(|id| &tariff[id].head.name));
    }
    // Of equally large gross lines, the first bears the odd cents of their VAT.
    let gross: Vec<&String> = tariff.charges.iter().filter(|own| own.is_gross).map(|own| &own.head.name).collect();
    let aspect = text!("order of the charges that include VAT", "Reihenfolge der Entgelte einschließlich Umsatzsteuer");
    header.consequence(aspect, (gross.len() > 1).then(|| Text::join(gross, ", ")));
}
