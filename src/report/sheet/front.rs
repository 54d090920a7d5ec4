//! The sheet's first page.

use super::causes;
use super::{Sheet, SheetChange};
use crate::base::text::{Localize, Text, text};
use crate::engine::analysis::Minimum;
use crate::language::model::{Branch, Charge, PriceId, Tariff, Version};
use crate::language::phrase::formula;
use crate::language::syntax::vocabulary::Proration;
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
    page.say(limited_charges(sheet));
    page.say(charges_with_other_vat(sheet));
    list_unavailable(page, sheet, |_| true);
    page.table(sheet.table(
        text!("Services and fees", "Dienstleistungen und Entgelte"),
        sheet.quotes().filter(|quote| sheet.is_fee(quote)),
    ));
    page.remark(sheet.list.vat_note().then(about_the_others(sheet)));
    show_what_changes(page, sheet);
}

/// A rebate shows in no price, but in the cost.
fn limited_charges(sheet: &Sheet<'_>) -> Text {
    let tariff = sheet.list.tariff;
    let limited = tariff
        .charges
        .iter()
        .filter(|charge| charge.valid.contains(sheet.list.day) && charge.valid.last < tariff.valid.last);
    let sentence = |charge: &Charge| {
        let (name, amount) = (charge.head.title_or_name(), formula::with_titles(tariff, &charge.amount));
        text!(
            "Until {last}, the bill has {name}: {amount}.",
            "Bis zum {last} enthält die Abrechnung {name}: {amount}.",
            last = charge.valid.last,
            amount
        )
    };
    Text::join(limited.map(sentence), " ")
}

/// A gross price has its price's VAT, which a charge may overrule.
fn charges_with_other_vat(sheet: &Sheet<'_>) -> Text {
    let (tariff, day) = (sheet.list.tariff, sheet.list.day);
    let sentence = |charge: &Charge| {
        let rate = tariff.vat_on(charge.vat, day).filter(|_| charge.valid.contains(day))?.rate;
        let mut quotes = charge.amount_reads.prices().into_iter().filter_map(|id| sheet.list.quote_of(id));
        quotes.any(|quote| quote.vat.rate != rate).then(|| {
            text!(
                "{name} is billed with {rate} VAT, unlike the gross price shown here.",
                "{name} wird mit {rate} Umsatzsteuer berechnet, anders als der hier gezeigte Bruttopreis.",
                name = charge.head.title_or_name(),
                rate = rate.as_percent()
            )
        })
    };
    Text::join(tariff.charges.iter().filter_map(sentence), " ")
}

pub fn warn_of_contradictions(page: &mut Page, sheet: &Sheet<'_>) {
    page.push(Block::Alert(Text::join(sheet.contradictions.iter().map(|own| own.what.sentence()), " ")));
}

fn minimum_in_words(tariff: &Tariff, Minimum { charge, of, floors, branches, amount }: &Minimum<'_>) -> Text {
    let footing = if charge.is_gross { text!("gross", "brutto") } else { text!("net", "netto") };
    let floors = Text::all_of(floors.iter().map(|floor| formula::with_titles(tariff, floor)))
        .then(of.is_none().then(|| footing.bracketed()))
        .then((charge.proration == Some(Proration::EachMonth)).then(|| text!("in each month", "in jedem Monat")));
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
    let in_words = |Branch { condition, holds }| match (formula::with_titles(tariff, condition), holds) {
        (condition, true) => text!("if {condition}", "wenn {condition}", condition),
        (condition, false) => text!("unless {condition}", "außer wenn {condition}", condition),
    };
    let when = charge.when.iter().map(|condition| Branch { condition, holds: true });
    let conditions = Text::join(when.chain(branches.iter().copied()).map(in_words), "; ");
    charge.head.title_or_name().text().then(conditions.bracketed()).labelling(sentence)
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
    let change = sheet.notable_change();
    if let Some(change) = change {
        let (causes, mut costs) = (causes::of_change(sheet, change), cost_table(&change.costs));
        if !causes.is_empty() || !costs.rows.is_empty() {
            page.section(text!("What changes on {start}", "Was sich zum {start} ändert", start = change.start));
        }
        causes.into_iter().for_each(|sentence| page.say(sentence));
        let heading = text!("A year's cost, gross, in EUR", "Jahreskosten brutto in EUR");
        costs.columns.iter_mut().take(1).for_each(|(own, _)| own.clone_from(&heading));
        page.table(costs);
    }
    let earlier = causes::fuel_sentences(sheet, |derived| {
        change.is_none_or(|change| !causes::adjusts_on(sheet, derived, change.start))
    });
    if !earlier.is_empty() {
        page.section(text!("Fuel's share", "Brennstoffanteil"));
        earlier.into_iter().for_each(|sentence| page.say(sentence));
    }
}
