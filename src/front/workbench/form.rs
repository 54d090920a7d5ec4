//! The form in which a customer's values are typed.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::base::number::{DecimalMark, could_be_grouped};
use crate::base::text::{Lang, Localize, text};
use crate::data::customer::assignment::typed_value;
use crate::data::table::cell::split_amount;
use crate::language::model::{InputId, Tariff};
use crate::language::syntax::ast::InputKind;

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
    /// What is typed in it, as it is understood.
    read_as: String,
}

pub fn fields(tariff: &Tariff, needed: &[InputId], typed: &BTreeMap<String, String>, lang: Lang) -> Vec<Field> {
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
            read_as: typed
                .get(&input.head.name)
                .filter(|_| kind == "text")
                .and_then(|typed| typed_value(&input.kind, &unambiguous(typed, lang)).ok())
                .map(|value| input.kind.type_of(id).show(&value, tariff))
                .localize(lang),
        }
    };
    tariff.input_ids().map(field).collect()
}

/// A form shows how it has read `27.000`, so it may read it as the user's language does.
fn unambiguous(typed: &str, lang: Lang) -> String {
    let (digits, unit) = split_amount(typed.trim());
    match DecimalMark::of(lang) {
        _ if !could_be_grouped(digits) => typed.trim().to_owned(),
        mark if digits.contains(mark.symbol()) => format!("{digits}0 {unit}"),
        mark => format!("{} {unit}", digits.replace(mark.other().symbol(), "")),
    }
}

/// What is typed, as `--set` writes it.
pub fn assignments(tariff: &Tariff, typed: &BTreeMap<String, String>, lang: Lang) -> Vec<String> {
    let value = |name: &String| typed.get(name).filter(|value| !value.trim().is_empty());
    let assignment = |name: &String| Some(format!("{name}={}", unambiguous(value(name)?, lang)));
    tariff.inputs.iter().filter_map(|input| assignment(&input.head.name)).collect()
}
