//! Why prices change: fuel, VAT, a waiver, or a charge with days of its own.

use super::{Sheet, SheetChange};
use crate::base::calendar::Date;
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Dimension, Quantity, Unit};
use crate::engine::analysis::{Change, ChangeOutcome, Derivation};
use crate::engine::prices::{Origin, Quote};
use crate::language::model::{Charge, Element, RoleKind, Tariff};
use crate::report::prices::charged_note;

/// Of what happens on the sheet's first day.
pub fn of_change(sheet: &Sheet<'_>, change: &SheetChange) -> Vec<Text> {
    let fuel = fuel_sentences(sheet, |derived| adjusts_on(sheet, derived, change.start));
    let others =
        Text::join([vat(sheet, change), waivers(sheet, change), charges(sheet.list.tariff, change.start)], " ");
    fuel.into_iter().chain(Some(others).filter(|others| !others.is_empty())).collect()
}

pub fn adjusts_on(sheet: &Sheet<'_>, derived: &Derivation, day: Date) -> bool {
    let version = derived.quote.value.version(sheet.list.tariff);
    version.schedule.is_some_and(|schedule| schedule.latest(day) == day) && !version.waits_on(day)
}

fn vat(sheet: &Sheet<'_>, change: &SheetChange) -> Text {
    let rates = |quote: &Quote| Some((change.before.get(&quote.value.id)?.vat.rate.clone(), quote.vat.rate.clone()));
    let sentence = sheet.quotes().filter_map(rates).find(|(old, new)| old != new).map(|(old, new)| {
        text!(
            "VAT goes from {old} to {new}.",
            "Die Umsatzsteuer ändert sich von {old} auf {new}.",
            old = old.as_percent(),
            new = new.as_percent()
        )
    });
    sentence.text()
}

fn waivers(sheet: &Sheet<'_>, change: &SheetChange) -> Text {
    let is_charged = |quote: &Quote| quote.value.origin == Origin::Charged;
    let sentence = |quote: &Quote| {
        let name = sheet.list.tariff[quote.value.id].head.title_or_name();
        let before = change.before.get(&quote.value.id).filter(|_| sheet.has_changed(quote))?;
        match (is_charged(before), is_charged(quote)) {
            (_, true) => Some(name.text().labelling(charged_note(quote)).sentence()),
            (true, false) => Some(text!(
                "{name}: until {eve} another price than the clause's was charged; from now on the clause's holds.",
                "{name}: Bis zum {eve} wurde ein anderer Preis als nach der Klausel berechnet; nun gilt der Preis nach der Klausel.",
                eve = change.start.previous()
            )),
            (false, false) => None,
        }
    };
    Text::join(sheet.quotes().filter_map(sentence), " ")
}

fn charges(tariff: &Tariff, start: Date) -> Text {
    let sentence = |charge: &Charge| {
        let name = charge.head.title_or_name();
        match (charge.valid.contains(start.previous()), charge.valid.contains(start)) {
            (true, false) => Some(text!("No longer on the bill: {name}.", "In der Abrechnung entfällt: {name}.")),
            (false, true) => Some(text!("New on the bill: {name}.", "Neu in der Abrechnung: {name}.")),
            _ => None,
        }
    };
    Text::join(tariff.charges.iter().filter_map(sentence), " ")
}

/// For each price that fuel moves (§ 24 Abs. 4 Satz 3 AVBFernwärmeV).
pub fn fuel_sentences(sheet: &Sheet<'_>, is_wanted: impl Fn(&Derivation) -> bool) -> Vec<Text> {
    let tariff = sheet.list.tariff;
    let sentence = |derived: &Derivation| {
        let version = Some(derived.quote.value.version(tariff)).filter(|version| version.schedule.is_some())?;
        let weight = derived.fuel_weight(tariff).filter(|weight| !weight.is_zero()).map(|weight| {
            text!(
                "Fuel weighs {weight} in the formula.",
                "Brennstoff hat in der Formel ein Gewicht von {weight}.",
                weight = weight.as_aligned_percent()
            )
        });
        let effect = match &derived.change {
            ChangeOutcome::Known(change) => fuel_effect(tariff, derived, change),
            _ => None,
        };
        let words = Text::join([effect, weight], " ");
        let by_clause =
            (derived.quote.value.origin == Origin::Charged).then(|| text!("by the clause", "nach der Klausel"));
        (!words.is_empty()).then(|| version.head.title_or_name().text().then(by_clause).labelling(words))
    };
    sheet.list.derivations().filter(|derived| is_wanted(derived)).filter_map(sentence).collect()
}

fn fuel_effect(tariff: &Tariff, derived: &Derivation, change: &Change) -> Option<Text> {
    let is_fuel = |element: &Element| tariff.role_of(*element).is_some_and(|role| role.kind == RoleKind::Fuel);
    let fuels: Vec<&(Element, Number)> = change.parts.iter().filter(|(element, _)| is_fuel(element)).collect();
    let by_fuel: Number = fuels.iter().map(|(_, part)| part).sum();
    let kinds = || fuels.iter().map(|(element, _)| tariff.role_of(*element).and_then(|role| role.fuel));
    let fuel = kinds().next()?.filter(|first| kinds().all(|own| own == Some(*first)));
    let fuel = fuel.map_or_else(|| text!("Fuel", "Brennstoff"), |fuel| fuel.name().capitalized());
    let value = &derived.quote.value;
    let amount = |part: &Number| in_customers_terms(&part.abs(), value.version(tariff).row_unit(value.leading_row));
    let (day, by_others) = (derived.adjustment?, change.total() - &by_fuel);
    let first = match by_fuel.cmp(&Number::ZERO) {
        std::cmp::Ordering::Less => text!(
            "{fuel} lowered the price on {day} by {by}",
            "{fuel} senkte den Preis zum {day} um {by}",
            fuel,
            day,
            by = amount(&by_fuel)
        ),
        std::cmp::Ordering::Greater => text!(
            "{fuel} raised the price on {day} by {by}",
            "{fuel} erhöhte den Preis zum {day} um {by}",
            fuel,
            day,
            by = amount(&by_fuel)
        ),
        std::cmp::Ordering::Equal => {
            text!("{fuel} did not move the price on {day}", "{fuel} bewegte den Preis zum {day} nicht", fuel, day)
        }
    };
    let second = (!by_others.is_zero()).then(|| match by_others.is_negative() {
        true => text!("all else lowered it by {by}", "alles Übrige senkte ihn um {by}", by = amount(&by_others)),
        false => text!("all else raised it by {by}", "alles Übrige erhöhte ihn um {by}", by = amount(&by_others)),
    });
    let included = value.version(tariff).statement.included_vat();
    let footing = included
        .map(|rate| text!("(with VAT at {rate})", "(mit {rate} Umsatzsteuer)", rate = rate.as_percent()))
        .unwrap_or_else(|| text!("(net)", "(netto)"));
    let share = change.fuel_share(tariff).map(|share| {
        let why = (share.is_negative() || share > Number::ONE)
            .then(|| text!(", as the two went opposite ways", ", weil beides gegenläufig wirkte"));
        text!(
            "Fuel's share of this change is thus {share}{why}.",
            "Der Anteil des Brennstoffs an dieser Änderung beträgt damit {share}{why}.",
            share = share.as_aligned_percent(),
            why
        )
    });
    Some(Text::join([Some(first), second], ", ").then(footing).sentence().then(share))
}

/// Energy in ct/kWh; two decimals, unless that would show nothing.
fn in_customers_terms(amount: &Number, unit: &Unit) -> Quantity {
    let shown_in = if unit.dimension() == Dimension::ENERGY_PRICE { Unit::known("ct/kWh") } else { unit.clone() };
    let amount = shown_in.amount_of(&unit.to_base(amount));
    let decimals = if amount.round(2).is_zero() { 4 } else { 2 };
    Quantity::new(Figure::new(amount, decimals), &shown_in)
}
