//! The sheet's first page.

use super::{Sheet, SheetChange};
use crate::base::calendar::Date;
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Dimension, Quantity, Unit};
use crate::engine::eval::{Change, ChangeOutcome, Derivation, Minimum};
use crate::language::model::{Element, PriceId, RoleKind, Tariff, Version};
use crate::language::phrase::formula;
use crate::report::diff::cost_table;
use crate::report::page::{Block, Page, RowStyle};

pub fn show(page: &mut Page, sheet: &Sheet<'_>) {
    let mut prices = sheet.table(text!("Price", "Preis"), sheet.quotes().filter(|quote| !sheet.is_fee(quote)));
    if let Some(sum) = sheet.heat_price.as_ref().filter(|sum| sum.parts.len() > 1) {
        let cells = [sum.net.figure.text(), sum.gross.figure.text(), sum.net.unit.text()];
        prices
            .add(RowStyle::Total, [text!("A kWh of heat in all", "Eine kWh Wärme insgesamt")].into_iter().chain(cells));
    }
    page.table(prices);
    page.say(Text::join(sheet.minimums.iter().map(|minimum| minimum_in_words(sheet.list.tariff, minimum)), " "));
    list_unavailable(page, sheet, |_| true);
    page.table(sheet.table(
        text!("Services and fees", "Dienstleistungen und Entgelte"),
        sheet.quotes().filter(|quote| sheet.is_fee(quote)),
    ));
    page.remark(sheet.list.vat_note().then(about_the_others(sheet)));
    show_what_changes(page, sheet);
}

pub fn warn_of_contradictions(page: &mut Page, sheet: &Sheet<'_>) {
    page.push(Block::Alert(Text::join(sheet.contradictions.iter().map(|own| own.what.sentence()), " ")));
}

fn minimum_in_words(tariff: &Tariff, Minimum { charge, of, floors, amount }: &Minimum<'_>) -> Text {
    let floors = Text::all_of(floors.iter().map(|floor| formula::with_titles(tariff, floor)));
    let footing = if charge.is_gross { text!("gross", "brutto") } else { text!("net", "netto") };
    let amount = amount
        .as_ref()
        .map(|amount| text!(", which is {amount} {footing}", ", das sind {amount} {footing}", amount, footing));
    let sentence = match of.map(|of| formula::with_titles(tariff, of)) {
        Some(of) => text!(
            "{of} counts as at least {floors}{amount}.",
            "Für {of} wird mindestens {floors} angesetzt{amount}.",
            of,
            floors,
            amount
        ),
        None => text!("At least {floors} is billed.", "Berechnet wird mindestens {floors}.", floors),
    };
    charge.head.title_or_name().text().labelling(sentence)
}

pub fn list_unavailable(page: &mut Page, sheet: &Sheet<'_>, matters: impl Fn(&Version) -> bool) {
    let (tariff, mut individual, mut missing) = (sheet.list.tariff, Vec::new(), Vec::new());
    for (id, failure) in sheet.list.prices.iter().filter_map(|(id, derived)| Some((id, derived.as_ref().err()?))) {
        let name = tariff[*id].head.title_or_name().text();
        if !tariff[*id].version_on(sheet.list.day).is_none_or(&matters) {
            continue;
        }
        if failure.lacks_only_inputs() {
            let inputs = failure.inputs().iter().map(|input| tariff[*input].head.title_or_name().text());
            individual.push(name.then(Text::join(inputs.filter(|input| *input != name), ", ").bracketed()));
        } else {
            missing.push(name.then(failure.summary_in_titles(tariff).bracketed()));
        }
    }
    let listed = |label: Text, names: Vec<Text>| {
        (!names.is_empty()).then(|| label.labelling(Text::join(names, "; ")).sentence()).text()
    };
    page.say(listed(text!("Worked out for each customer", "Je Kunde individuell berechnet"), individual));
    page.push(Block::Alert(listed(text!("Without a value", "Ohne Wert"), missing)));
}

pub fn unknown_and_ended(sheet: &Sheet<'_>, change: &SheetChange) -> Text {
    let named = |ids: &[PriceId]| {
        (!ids.is_empty()).then(|| Text::all_of(ids.iter().map(|id| sheet.list.tariff[*id].head.title_or_name())))
    };
    let unknown = named(&change.unknown).map(|names| {
        text!("No earlier value is at hand for {names}.", "Für {names} liegt kein früherer Wert vor.", names)
    });
    let ended = named(&change.ended).map(|names| text!("No longer billed: {names}.", "Es entfällt: {names}.", names));
    unknown.text().then(ended)
}

/// What an empty cell under "Before" means.
fn about_the_others(sheet: &Sheet<'_>) -> Text {
    let Some(change) = &sheet.change else { return Text::default() };
    let has_unchanged =
        sheet.quotes().any(|quote| change.before.contains_key(&quote.value.id) && !sheet.has_changed(quote));
    let rest = has_unchanged.then(|| {
        text!(
            "The other prices listed stay as they were on {day}.",
            "Die übrigen aufgeführten Preise bleiben wie am {day}.",
            day = change.start.previous()
        )
    });
    unknown_and_ended(sheet, change).then(rest)
}

fn show_what_changes(page: &mut Page, sheet: &Sheet<'_>) {
    let sentences = fuel_sentences(sheet, None);
    match sheet.change.as_ref().filter(|_| sheet.quotes().any(|quote| sheet.has_changed(quote))) {
        Some(change) => {
            page.section(text!("What changes on {start}", "Was sich zum {start} ändert", start = change.start))
        }
        None if sentences.is_empty() => {}
        None => page.section(text!("Fuel's share", "Brennstoffanteil")),
    }
    sentences.into_iter().for_each(|sentence| page.say(sentence));
    if let Some(change) = &sheet.change {
        let mut costs = cost_table(&change.costs, false);
        costs
            .columns
            .iter_mut()
            .take(1)
            .for_each(|(heading, _)| *heading = text!("A year's cost, gross, in EUR", "Jahreskosten brutto in EUR"));
        page.table(costs);
    }
}

/// For each price that fuel moves (§ 24 Abs. 4 Satz 3 AVBFernwärmeV); with a day, only for those whose period starts on it.
pub fn fuel_sentences(sheet: &Sheet<'_>, only_from: Option<Date>) -> Vec<Text> {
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
        (!words.is_empty()).then(|| version.head.title_or_name().text().labelling(words))
    };
    let is_wanted = |derived: &&Derivation| only_from.is_none_or(|day| derived.quote.value.days.first == day);
    sheet.list.derivations().filter(is_wanted).filter_map(sentence).collect()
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
    let footing = crate::language::phrase::clause::footing(value.version(tariff)).bracketed();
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
