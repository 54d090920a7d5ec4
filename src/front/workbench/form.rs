//! The form in which a customer's values are typed.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::base::text::{Lang, Localize, text};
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
}

pub fn fields(tariff: &Tariff, needed: &[InputId], lang: Lang) -> Vec<Field> {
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
        }
    };
    tariff.input_ids().map(field).collect()
}

/// What is typed, as `--set` writes it.
pub fn assignments(tariff: &Tariff, typed: &BTreeMap<String, String>) -> Vec<String> {
    let assignment =
        |name: &String| Some(format!("{name}={}", typed.get(name).filter(|value| !value.trim().is_empty())?));
    tariff.inputs.iter().filter_map(|input| assignment(&input.head.name)).collect()
}
