//! Prices and indices in whole sentences, for a reader who has never seen the language.

use super::{averaging, formula, source_of};
use crate::base::calendar::{Days, Period};
use crate::base::statute::VatClass;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::language::model::{Frequency, Index, PriceKind, TableKind, Tariff, Version};

/// "in tiers of Anschlusswert"; empty for a price without a table.
pub fn table_kind(tariff: &Tariff, version: &Version) -> Text {
    let Some(selector) = version.selector() else { return Text::default() };
    let by = formula::with_titles(tariff, &selector.quantity);
    match selector.kind {
        TableKind::Tiers => text!("in tiers of {by}", "gestaffelt nach {by}", by),
        TableKind::Bands | TableKind::Options => text!("depending on {by}", "je nach {by}", by),
    }
}

pub fn table_rule(tariff: &Tariff, version: &Version) -> Text {
    let rule = match version.selector().map(|selector| selector.kind) {
        Some(TableKind::Tiers) => text!(
            "Each rate applies to the part that falls into its tier.",
            "Jeder Satz gilt für den Teil, der in seine Stufe fällt."
        ),
        Some(TableKind::Bands) => text!(
            "The rate of the one row that fits applies to the whole.",
            "Der Satz der zutreffenden Zeile gilt für die gesamte Menge."
        ),
        _ => Text::default(),
    };
    let kind = table_kind(tariff, version);
    match version.formula {
        Some(_) => text!("The net base price is set {kind}.", "Der Basispreis (netto) ist {kind} festgelegt.", kind),
        None => text!("The net price is set {kind}.", "Der Nettopreis ist {kind} festgelegt.", kind),
    }
    .then(rule)
}

/// "from … to …"; `None` for always.
pub fn validity(days: Days) -> Option<Text> {
    match (days.start(), days.end()) {
        (Some(first), Some(last)) => Some(text!("from {first} to {last}", "vom {first} bis zum {last}", first, last)),
        (Some(first), None) => Some(text!("from {first}", "ab dem {first}", first)),
        (None, Some(last)) => Some(text!("until {last}", "bis zum {last}", last)),
        (None, None) => None,
    }
}

/// German titles take an article that only their last word can tell.
fn subject(version: &Version) -> Text {
    match version.head.title.as_deref().filter(|title| !title.contains(' ') && title.to_lowercase().ends_with("preis"))
    {
        Some(title) => text!("The {title}", "Der {title}"),
        None => text!("This price", "Dieser Preis"),
    }
}

pub fn adjustment(tariff: &Tariff, version: &Version) -> Text {
    let price = subject(version);
    if let Some(leader) = version.follows() {
        let leader = tariff[leader].head.caption();
        return text!(
            "{price} changes in the same proportion as {leader}.",
            "{price} ändert sich im selben Verhältnis wie {leader}.",
            price,
            leader
        );
    }
    match (version.schedule, &version.formula) {
        (Some(schedule), _) => {
            let first = schedule.from.map(|day| text!(", first on {day},", ", erstmals zum {day},", day)).text();
            text!(
                "{price} changes {schedule}{first} by this formula:",
                "{price} ändert sich {schedule}{first} nach dieser Formel:",
                price,
                schedule,
                first
            )
        }
        (None, Some(_)) => text!(
            "{price} is at all times the result of this formula:",
            "{price} ergibt sich jederzeit aus dieser Formel:",
            price
        ),
        (None, None) => text!("No formula adjusts it.", "Eine Preisänderungsklausel besteht dafür nicht."),
    }
}

pub fn result(tariff: &Tariff, version: &Version) -> Text {
    let unit = &version.unit;
    let rounding = version.formula.as_ref().map(|_| match &version.rounding {
        Some(rounding) => {
            text!("The result in {unit} is {rounding}.", "Das Ergebnis in {unit} wird {rounding}.", unit, rounding)
        }
        None => text!("The result in {unit} is not rounded.", "Das Ergebnis in {unit} wird nicht gerundet.", unit),
    });
    let weights = Text::all_of(
        version
            .stated_weights
            .iter()
            .map(|(element, weight)| tariff.element_head(element.value).name.text().then(weight.as_percent())),
    );
    let stated = (!weights.is_empty()).then(|| {
        text!(
            "The contract's words give these weights: {weights}.",
            "Der Vertragstext nennt diese Gewichte: {weights}.",
            weights
        )
    });
    let exempt = (version.vat == VatClass::Exempt)
        .then(|| text!("No VAT is charged on it.", "Umsatzsteuer fällt darauf nicht an."));
    let energy = (version.kind == Some(PriceKind::Energy) && version.formula.is_some())
        .then(|| text!("It is reviewed as an energy price.", "Er wird als Arbeitspreis geprüft."));
    Text::join([rounding, stated, exempt, energy], " ")
}

pub fn index(index: &Index) -> Text {
    let (name, role) = (
        &index.head.name,
        index.role.map(|role| text!("It stands for: {role}.", "Der Index steht für: {role}.", role)),
    );
    let value = text!("{name} is {how}.", "{name} ist {how}.", name, how = averaging(index));
    let delivery = index.delivery.map(|unit| {
        text!(
            "The quotes are those for delivery in the {unit} that the adjustment falls in.",
            "Maßgeblich sind die Kurse für den Lieferzeitraum ({unit}), in den die Anpassung fällt.",
            unit
        )
    });
    let rounding = index.rounding.as_ref().map_or_else(
        || text!("It is not rounded.", "Der Wert wird nicht gerundet."),
        |rounding| text!("It is {rounding}.", "Der Wert wird {rounding}.", rounding),
    );
    let base = index.base.as_ref().map(|base| {
        let about =
            Text::join([base.over.map(Period::span).text(), base.year.map(|year| year.to_string()).text()], "; ")
                .bracketed();
        text!(
            "The base value {name}₀ is {value}.",
            "Der Basiswert {name}₀ beträgt {value}.",
            name,
            value = Quantity::new(base.figure.clone(), &index.unit).text().then(about)
        )
    });
    let carried = index.carry_forward.then(|| {
        text!(
            "Where a value is not yet published, the last one stands in for it for the time being.",
            "Ist ein Wert noch nicht veröffentlicht, tritt vorläufig der letzte an seine Stelle."
        )
    });
    let rebase = index.rebase.as_ref().map(|rebase| rebase.text().capitalized().sentence());
    Text::join([Some(value), delivery, Some(rounding), base, carried, rebase, role], " ")
}

pub fn index_source(index: &Index) -> Text {
    let frequency = index.series.as_ref().and_then(|series| match index.frequency {
        _ if !index.values.is_empty() => Some(text!(
            "to be compared with the series {name}",
            "zu vergleichen mit der Reihe {name}",
            name = series.name
        )),
        Frequency::Daily => Some(text!("daily values", "Tageswerte")),
        Frequency::Monthly => Some(text!("monthly values", "Monatswerte")),
        Frequency::Quarterly => Some(text!("quarterly values", "Quartalswerte")),
        Frequency::Yearly => Some(text!("yearly values", "Jahreswerte")),
        Frequency::Dated => None,
    });
    text!("Source", "Quelle").labelling(Text::join([Some(source_of(index)), frequency], ", ")).sentence()
}
