//! The form in which a customer's values are typed.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::choice::{Choice, Purpose, View};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, Number, could_be_grouped};
use crate::base::text::{Lang, Localize, Text, text};
use crate::data::customer::assignment::typed_value;
use crate::data::table::cell::split_amount;
use crate::language::model::{Index, InputId, Tariff};
use crate::language::syntax::ast::InputKind;
use crate::report::prices::what_if_mark;

#[derive(Serialize)]
pub struct Field {
    name: String,
    label: String,
    /// text, date or choice.
    kind: &'static str,
    options: Vec<String>,
    default: String,
    /// The view has no result without it.
    needed: bool,
    /// Nearly every bill needs it.
    main: bool,
    /// What is typed in it, as it is understood.
    read_as: String,
}

/// The inputs that a view reads. What is typed for others does not count.
fn asked_for(tariff: &Tariff, choice: &Choice) -> BTreeSet<InputId> {
    match (choice.view, choice.list.purpose) {
        (View::Sheet | View::Data, _) => tariff.inputs_of_prices(),
        (View::Term, _) | (View::List, Purpose::Notices) => tariff.inputs_of_terms(),
        (View::Letter | View::WhatIf | View::Changes, _) => &tariff.inputs_of_prices() | &tariff.inputs_of_charges(),
        (View::Bill | View::List | View::Refund, _) => tariff.inputs_of_charges(),
        (View::Findings | View::Review | View::Proofread | View::Doc | View::Setup, _) => BTreeSet::new(),
    }
}

pub fn fields(tariff: &Tariff, needed: &[InputId], choice: &Choice, lang: Lang) -> Vec<Field> {
    let (typed, main) = (&choice.inputs, [tariff.capacity_input(), tariff.heat_input()]);
    let field = |id: InputId| {
        let input = &tariff[id];
        let (kind, options) = match &input.kind {
            InputKind::Date => ("date", Vec::new()),
            InputKind::YesNo => ("choice", vec![text!("yes", "ja").localize(lang), text!("no", "nein").localize(lang)]),
            InputKind::Choice(options) => ("choice", options.clone()),
            InputKind::Quantity(_) | InputKind::Count => ("text", Vec::new()),
        };
        Field {
            name: input.head.name.clone(),
            label: input.head.title_or_name().text().then(input.kind.unit().text().bracketed()).localize(lang),
            kind,
            options,
            default: input.default.as_ref().map(|value| input.kind.type_of(id).show(value, tariff)).localize(lang),
            needed: needed.contains(&id),
            main: main.contains(&Some(id)),
            read_as: typed
                .get(&input.head.name)
                .filter(|_| kind == "text")
                .and_then(|typed| typed_value(&input.kind, &unambiguous(typed, lang)).ok())
                .map(|value| input.kind.type_of(id).show(&value, tariff))
                .localize(lang),
        }
    };
    asked_for(tariff, choice).into_iter().map(field).collect()
}

/// A form shows how it has read `27.000`, so it may read it as the user's language does.
pub fn unambiguous(typed: &str, lang: Lang) -> String {
    let (digits, unit) = split_amount(typed.trim());
    match DecimalMark::of(lang) {
        _ if !could_be_grouped(digits) => typed.trim().to_owned(),
        mark if digits.contains(mark.symbol()) => format!("{digits}0 {unit}"),
        mark => format!("{} {unit}", digits.replace(mark.other().symbol(), "")),
    }
}

/// What is typed, as `--set` writes it.
pub fn assignments(tariff: &Tariff, choice: &Choice, lang: Lang) -> Vec<String> {
    let inputs = asked_for(tariff, choice).into_iter().map(|id| (&tariff[id].head.name, &choice.inputs));
    let indices =
        tariff.indices.iter().filter(|_| choice.takes_what_ifs()).map(|index| (&index.head.name, &choice.what_ifs));
    let assignment = |(name, typed): (&String, &BTreeMap<String, String>)| {
        let value = typed.get(name).filter(|value| !value.trim().is_empty())?;
        Some(format!("{name}={}", unambiguous(value, lang)))
    };
    inputs.chain(indices).filter_map(assignment).collect()
}

/// `10 %` would be read as an index of 0.1, and `+10` as one of 10. A share may be given in per cent.
pub fn refuse_changes(tariff: &Tariff, choice: &Choice) -> Result<(), Diagnostic> {
    let is_a_change = |index: &&Index| {
        let is_share = !index.unit.is_none() || index.bases().all(|base| base.figure.value <= Number::ONE);
        let typed = choice.what_ifs.get(&index.head.name).map_or("", |typed| typed.trim());
        typed.starts_with('+') || (typed.ends_with('%') && (!is_share || typed.starts_with(['-', '−'])))
    };
    let Some(index) = tariff.indices.iter().find(is_a_change).filter(|_| choice.takes_what_ifs()) else {
        return Ok(());
    };
    let message = text!(
        "Enter the new value itself, not its change",
        "Tragen Sie den neuen Wert selbst ein, nicht seine Änderung"
    );
    Err(Diagnostic::error(Code::InvalidValue, index.head.title_or_name().text().labelling(message)))
}

/// The what-ifs as they are understood, and the forecast; empty for the real prices.
pub fn scenario(tariff: &Tariff, choice: &Choice, lang: Lang) -> Text {
    let describe = |index: &Index| {
        let typed = choice.what_ifs.get(&index.head.name).filter(|typed| !typed.trim().is_empty())?;
        let value = typed_value(&InputKind::Quantity(index.unit.clone()), &unambiguous(typed, lang));
        Some(
            index
                .head
                .title_or_name()
                .text()
                .then("=")
                .then(value.map_or(typed.text(), |value| index.unit.show(&value).text())),
        )
    };
    let values = Text::join(tariff.indices.iter().filter_map(describe), "; ");
    let what_if = (!values.is_empty()).then(|| what_if_mark().labelling(&values).sentence());
    let forecast = text!(
        "FORECAST: missing index values stay at the last known ones.",
        "PROGNOSE: Fehlende Indexwerte bleiben beim letzten bekannten Wert."
    );
    what_if.text().then(choice.forecast.then_some(forecast))
}
