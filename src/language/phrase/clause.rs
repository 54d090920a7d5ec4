//! Prices and indices in whole sentences, for a reader who has never seen the language.

use std::collections::BTreeSet;

use super::{averaging, formula, source_of};
use crate::base::calendar::{Date, Days, Period};
use crate::base::number::Number;
use crate::base::statute::VatClass;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::language::model::{
    Frequency, Index, IndexBase, PriceKind, Replacement, Schedule, TableKind, Tariff, Version, Window,
};

/// "in tiers of Anschlusswert"; empty for a price without a table.
pub fn table_kind(tariff: &Tariff, version: &Version) -> Text {
    let Some(selector) = version.selector() else { return Text::default() };
    let by = Text::all_of(selector.criteria.iter().map(|criterion| formula::with_titles(tariff, criterion)));
    match selector.kind {
        TableKind::Tiers => text!("in tiers of {by}", "gestaffelt nach {by}", by),
        TableKind::Bands | TableKind::Options | TableKind::Cases => text!("depending on {by}", "je nach {by}", by),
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
    let (kind, footing) = (table_kind(tariff, version), footing(version));
    match version.formula {
        Some(_) => text!(
            "The {footing} base price is set {kind}.",
            "Der Basispreis ist {kind} festgelegt; er versteht sich {footing}.",
            kind,
            footing
        ),
        None => {
            text!(
                "The {footing} price is set {kind}.",
                "Der Preis ist {kind} festgelegt; er versteht sich {footing}.",
                kind,
                footing
            )
        }
    }
    .then(rule)
}

/// "net" or "gross", as the price is stated.
pub fn footing(version: &Version) -> Text {
    if version.statement.included_vat().is_some() { text!("gross", "brutto") } else { text!("net", "netto") }
}

pub fn threshold(share: &Number) -> Text {
    text!(
        "The price changes only if the unrounded result differs from it by more than {share}.",
        "Der Preis ändert sich nur, wenn das ungerundete Ergebnis um mehr als {share} von ihm abweicht.",
        share = share.as_percent()
    )
}

/// Nothing for the rate that `usual` names.
pub fn vat(class: VatClass, usual: VatClass) -> Option<Text> {
    (class != usual).then(|| match class {
        VatClass::Exempt => text!("No VAT is charged on it.", "Umsatzsteuer fällt darauf nicht an."),
        _ => text!("VAT is at {class}.", "Für die Umsatzsteuer gilt {class}.", class),
    })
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
        let leader = tariff[leader].head.label();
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
    let vat = vat(version.vat, if version.kind == Some(PriceKind::Fee) { VatClass::Standard } else { VatClass::Heat });
    let included = version.statement.included_vat().map(|rate| {
        text!(
            "Its figures include {rate} VAT, and are converted on days with another rate.",
            "Die Werte enthalten {rate} Umsatzsteuer; gilt ein anderer Satz, werden sie umgerechnet.",
            rate = rate.as_percent()
        )
    });
    let gross = version
        .statement
        .gross_rounding
        .as_ref()
        .map(|rounding| text!("The gross price is {rounding}.", "Der Bruttopreis wird {rounding}.", rounding));
    let energy = (version.kind == Some(PriceKind::Energy) && version.formula.is_some())
        .then(|| text!("It is reviewed as an energy price.", "Er wird als Arbeitspreis geprüft."));
    Text::join([rounding, version.threshold.as_ref().map(threshold), stated, included, gross, vat, energy], " ")
}

/// "For 1 January, July to September count."
fn months_by_name(tariff: &Tariff, index: &Index) -> Option<Text> {
    let window =
        index.window.as_ref().map(|window| window.value).filter(|window| matches!(window, Window::Trailing { .. }))?;
    let reads_it =
        |version: &&Version| version.reads.indices().iter().any(|id| tariff[*id].head.span == index.head.span);
    let schedules =
        tariff.versions().map(|(_, version)| version).filter(reads_it).filter_map(|version| version.schedule);
    let dates: BTreeSet<Date> = schedules.flat_map(Schedule::sample_dates).collect();
    let named = |date: &Date| {
        let days = window.days(*date);
        let [first, last, month] =
            [days.first, days.last, *date].map(|day| Text::each(|lang| day.month().of_year().name(lang).to_owned()));
        let year = match date.year() - days.last.year() {
            0 => Text::default(),
            1 => text!(" of the year before", " des Vorjahres"),
            years => text!(", {years} years before", " vor {years} Jahren"),
        };
        text!(
            "for {day} {month}, {first} to {last}{year}",
            "zum {day}. {month} die Monate {first} bis {last}{year}",
            day = date.day().to_string(),
            month,
            first,
            last,
            year
        )
    };
    let shown = Text::join(dates.iter().take(4).map(named), "; ")
        .then((dates.len() > 4).then(|| text!("and so on", "und so fort")));
    (!dates.is_empty()).then(|| text!("These count: {shown}.", "Es zählen {shown}.", shown))
}

pub fn index(tariff: &Tariff, index: &Index) -> Text {
    let (name, role) = (
        &index.head.name,
        index.role.map(|role| text!("It stands for: {role}.", "Der Index steht für: {role}.", role)),
    );
    let value = text!("{name} is {how}.", "{name} ist {how}.", name, how = averaging(index))
        .then(months_by_name(tariff, index));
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
    let base_value = |base: &IndexBase| {
        let about =
            Text::join([base.over.map(Period::span).text(), base.year.map(|year| year.to_string()).text()], "; ")
                .bracketed();
        Quantity::new(base.figure.clone(), &index.unit).text().then(about)
    };
    let base = index.base.as_ref().map(|base| {
        text!("The base value {name}₀ is {value}.", "Der Basiswert {name}₀ beträgt {value}.", value = base_value(base))
    });
    let further = index.further_bases.iter().map(|(price, base)| {
        text!(
            "In {price}, {name}₀ is {value}.",
            "Für {price} beträgt {name}₀ {value}.",
            price = tariff[*price].head.label(),
            value = base_value(base)
        )
    });
    let base = Some(base.text().then(Text::join(further, " ")));
    let replaced = index.replacement.as_ref().map(|Replacement { by, from }| {
        text!(
            "From the adjustment on {from}, {by} takes its place, times the ratio of the two at the adjustment before.",
            "Ab der Anpassung am {from} tritt {by} an seine Stelle, verkettet im Verhältnis beider Werte bei der Anpassung davor.",
            from,
            by = tariff[*by].head.label()
        )
    });
    let carried = index.carry_forward.then(|| {
        text!(
            "Where a value is not yet published, the last one stands in for it for the time being.",
            "Ist ein Wert noch nicht veröffentlicht, tritt vorläufig der letzte an seine Stelle."
        )
    });
    let rebase = Some(Text::join(index.rebases.iter().map(|rebase| rebase.text().capitalized().sentence()), " "));
    Text::join([Some(value), delivery, Some(rounding), base, carried, rebase, replaced, role], " ")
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
