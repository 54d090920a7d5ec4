//! Values that people type for inputs: `consumption@2026-Q1=9MWh`.

use crate::base::calendar::{Date, Days, read_period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::{key, suggestion};
use crate::base::number::{DecimalMark, Figure, Number, could_be_grouped, evident_mark, read_decimal};
use crate::base::text::{Text, quoted, text};
use crate::base::unit::{Quantity, Unit};
use crate::data::table::cell::split_amount;
use crate::data::table::heading;
use crate::language::model::{Givens, InputId, InputKind, Setting, Tariff, Variable};

pub fn read_givens<'a>(tariff: &Tariff, assignments: impl IntoIterator<Item = &'a str>) -> Result<Givens, Diagnostic> {
    let mut givens = Givens::default();
    assignments.into_iter().try_for_each(|assignment| assign(&mut givens, tariff, assignment))?;
    Ok(givens)
}

pub fn assign(givens: &mut Givens, tariff: &Tariff, assignment: &str) -> Result<(), Diagnostic> {
    let usage = |message, help| Diagnostic::error(Code::Usage, message).help(help);
    let form = || {
        text!(
            "Write NAME=VALUE, or NAME@PERIOD=VALUE: consumption@2026-Q1=9000",
            "Schreiben Sie NAME=WERT oder NAME@ZEITRAUM=WERT: consumption@2026-Q1=9000"
        )
    };
    let Some((target, written)) = assignment.split_once('=') else {
        return Err(usage(
            text!("{assignment} gives no value", "{assignment} nennt keinen Wert", assignment = quoted(assignment)),
            form(),
        ));
    };
    let (name, period) =
        target.split_once('@').map_or((target.trim(), None), |(name, period)| (name.trim(), Some(period)));
    let days: Option<Days> = period
        .map(|period| {
            read_period(period, None).map(|period| period.days).map_err(|error| usage(error.explain(period), form()))
        })
        .transpose()?;
    let variable = variable_called(tariff, name).ok_or_else(|| {
        let namesakes = tariff
            .inputs
            .iter()
            .map(|input| &input.head)
            .filter(|head| head.title.as_deref().is_some_and(|title| key(title) == key(name)));
        if let Some(names) = Some(Text::one_of(namesakes.map(|head| &head.name))).filter(|names| !names.is_empty()) {
            let message = text!(
                "Several inputs have the title {name}",
                "Mehrere Angaben tragen den Titel {name}",
                name = quoted(name)
            );
            return usage(message, text!("Write {names}.", "Schreiben Sie {names}.", names));
        }
        let names: Vec<&str> =
            tariff.variables().map(|variable| tariff.variable_head(variable).name.as_str()).collect();
        usage(
            text!(
                "The tariff has no input or index {name}",
                "Der Tarif hat keine Angabe und keinen Index {name}",
                name = quoted(name)
            ),
            suggestion(name, names),
        )
    })?;
    let value = match variable {
        Variable::Input(id) => typed_value(&tariff[id].kind, written.trim())
            .and_then(|value| tariff[id].kind.objection(&value).map_or(Ok(value), Err)),
        Variable::Index(id) => typed_value(&InputKind::Quantity(tariff[id].unit.clone()), written.trim()),
    };
    let value = value.map_err(|help| unfit(name, written, help))?;
    givens.add(Setting { variable, days, value }).map_err(|_| {
        usage(
            text!("{name} is given twice for the same days", "{name} ist für dieselben Tage doppelt angegeben"),
            text!("Keep one of the two.", "Behalten Sie eine der beiden Angaben."),
        )
    })
}

pub fn unfit(name: &str, written: &str, help: Text) -> Diagnostic {
    let message = text!(
        "{written} is not a possible value for {name}",
        "{written} ist kein möglicher Wert für {name}",
        written = quoted(written)
    );
    Diagnostic::error(Code::InvalidValue, message).help(help).about(name)
}

/// In base units. The error says how to write it.
pub fn typed_value(kind: &InputKind, written: &str) -> Result<Number, Text> {
    match kind {
        InputKind::YesNo => match heading::key(written).as_str() {
            "yes" | "ja" | "y" | "j" | "true" | "wahr" | "x" | "1" => Ok(true.into()),
            "no" | "nein" | "n" | "false" | "falsch" | "0" => Ok(false.into()),
            _ => Err(text!("Write yes or no.", "Schreiben Sie ja oder nein.")),
        },
        InputKind::Choice(options) => {
            let position = options
                .iter()
                .position(|option| option == written)
                .or_else(|| options.iter().position(|option| option.to_lowercase() == written.to_lowercase()));
            position.map(Number::count).ok_or_else(|| suggestion(written, options.iter().map(String::as_str)))
        }
        InputKind::Date => Date::read(written, None).map(Date::to_number).map_err(|error| {
            text!(
                "{cause}. Write it as 2026-01-31 or 31.01.2026.",
                "{cause}. Schreiben Sie 31.01.2026 oder 2026-01-31.",
                cause = error.explain(written)
            )
        }),
        InputKind::Count | InputKind::Quantity(_) => {
            let (digits, unit) = split_amount(written);
            if could_be_grouped(digits) {
                let whole = digits.replace(['.', ','], "");
                let decimal = digits.trim_end_matches('0').trim_end_matches(['.', ',']);
                return Err(match decimal.len() < digits.len() {
                    true => text!(
                        "It could be either of two numbers. Write {whole} or {decimal}.",
                        "Das kann zweierlei heißen. Schreiben Sie {whole} oder {decimal}."
                    ),
                    false => text!(
                        "It could be either of two numbers. For thousands, write {whole}; for decimals, add a zero or use a smaller unit.",
                        "Das kann zweierlei heißen. Schreiben Sie {whole}, wenn Tausender gemeint sind; sonst hängen Sie eine Null an oder wählen eine kleinere Einheit."
                    ),
                });
            }
            let value = read_decimal(digits, evident_mark(digits).unwrap_or(DecimalMark::Point));
            in_base_units(
                value
                    .map_err(|_| {
                        text!("Write a number such as 20.5 or 27MWh.", "Schreiben Sie eine Zahl wie 20,5 oder 27MWh.")
                    })?
                    .into(),
                unit,
                &kind.unit(),
            )
        }
    }
}

/// A figure in the unit written after it, or else in the declared one.
pub fn in_base_units(figure: Figure, written_unit: &str, declared: &Unit) -> Result<Number, Text> {
    let unit = if written_unit.is_empty() { Some(declared.clone()) } else { Unit::parse_loosely(written_unit) };
    let fitting =
        unit.filter(|unit| unit.dimension() == declared.dimension()).map(|unit| Quantity { figure, unit }.base_value());
    fitting.ok_or_else(|| match declared.is_none() {
        true => text!("Write the number without a unit.", "Schreiben Sie die Zahl ohne Einheit."),
        false => text!(
            "Give it in {declared}, or in another unit of that kind.",
            "Geben Sie den Wert in {declared} oder einer gleichartigen Einheit an."
        ),
    })
}

/// Whether the tariff has the input or index that an assignment names.
pub fn applies(tariff: &Tariff, assignment: &str) -> bool {
    variable_called(tariff, assignment.split(['@', '=']).next().unwrap_or_default().trim()).is_some()
}

/// By its name, or an input by a title that no other has.
fn variable_called(tariff: &Tariff, written: &str) -> Option<Variable> {
    let titled = |id: &InputId| tariff[*id].head.title.as_deref().is_some_and(|title| key(title) == key(written));
    let by_title = || match tariff.input_ids().filter(titled).collect::<Vec<_>>()[..] {
        [only] => Some(Variable::Input(only)),
        _ => None,
    };
    tariff.find_variable(written).or_else(by_title)
}

pub fn days_between(from: Date, to: Date) -> Result<Days, Diagnostic> {
    Days::new(from, to).ok_or_else(|| {
        let message = text!(
            "The period ends on {to}, before it starts on {from}",
            "Der Zeitraum endet am {to}, vor seinem Beginn am {from}",
            from,
            to
        );
        Diagnostic::error(Code::Usage, message).help(text!("Correct the dates.", "Berichtigen Sie die Daten."))
    })
}
