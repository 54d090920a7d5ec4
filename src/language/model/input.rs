//! Inputs, and the values that someone gives for them.

use super::{Head, IndexId, InputId, InputKind, Metering, Type};
use crate::base::calendar::{Date, Days};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::base::unit::{Dimension, Unit};

#[derive(Clone, Debug)]
pub struct Input {
    pub head: Head,
    pub kind: InputKind,
    pub metering: Option<Metering>,
    pub optional: bool,
    pub default: Option<Number>,
}

impl InputKind {
    pub fn type_of(&self, id: InputId) -> Type {
        match self {
            InputKind::Quantity(unit) => Type::Quantity(unit.clone()),
            InputKind::Count => Type::Quantity(Unit::NONE),
            InputKind::YesNo => Type::YesNo,
            InputKind::Date => Type::Date,
            InputKind::Choice(_) => Type::Choice(id),
        }
    }

    pub fn options(&self) -> &[String] {
        if let InputKind::Choice(options) = self { options } else { &[] }
    }

    pub fn unit(&self) -> Unit {
        if let InputKind::Quantity(unit) = self { unit.clone() } else { Unit::NONE }
    }

    /// Why no input of this kind can have the value.
    pub fn objection(&self, value: &Number) -> Option<Text> {
        let is_temperature = [Dimension::CELSIUS, Dimension::KELVIN].contains(&self.unit().dimension());
        if value.is_negative() && !is_temperature {
            return Some(text!("It cannot be negative.", "Der Wert kann nicht negativ sein."));
        }
        if value.overflows() {
            return Some(text!("It is too large.", "Der Wert ist zu groß."));
        }
        (*self == InputKind::Count && value.to_whole().is_none())
            .then(|| text!("A count is a whole number.", "Eine Anzahl ist eine ganze Zahl."))
    }
}

impl Input {
    pub fn option_name(&self, value: &Number) -> &str {
        let position = value.to_whole().and_then(|position| usize::try_from(position).ok());
        position.and_then(|position| self.kind.options().get(position)).map_or("", String::as_str)
    }
}

/// What a value can be given for: an input or, as a what-if, an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    Input(InputId),
    Index(IndexId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub variable: Variable,
    /// `None` for the general value.
    pub days: Option<Days>,
    /// In base units.
    pub value: Number,
}

/// One customer's values. No two for one variable overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Givens(Vec<Setting>);

impl Givens {
    /// Whether one of the customer's values holds only for a period.
    pub fn has_dated_inputs(&self) -> bool {
        self.0.iter().any(|own| own.days.is_some() && matches!(own.variable, Variable::Input(_)))
    }

    /// Gives the setting back if its variable already has a value for some of its days.
    pub fn add(&mut self, setting: Setting) -> Result<(), Setting> {
        let clashes = |other: &Setting| match (other.days, setting.days) {
            (Some(first), Some(second)) => first.overlap(second).is_some(),
            (first, second) => first == second,
        };
        if self.of(setting.variable).any(clashes) {
            return Err(setting);
        }
        self.0.push(setting);
        Ok(())
    }

    /// Replaces whatever was given for the input.
    pub fn set(&mut self, input: InputId, value: Number) {
        self.clear(Variable::Input(input));
        self.0.push(Setting { variable: Variable::Input(input), days: None, value });
    }

    pub fn clear(&mut self, variable: Variable) {
        self.0.retain(|setting| setting.variable != variable);
    }

    pub fn all(&self) -> &[Setting] {
        &self.0
    }

    pub fn of(&self, variable: Variable) -> impl Iterator<Item = &Setting> {
        self.0.iter().filter(move |setting| setting.variable == variable)
    }

    pub fn general(&self, variable: Variable) -> Option<&Number> {
        self.of(variable).find(|setting| setting.days.is_none()).map(|setting| &setting.value)
    }

    /// The values for sub-periods.
    pub fn dated(&self, variable: Variable) -> impl Iterator<Item = (Days, &Number)> {
        self.of(variable).filter_map(|setting| Some((setting.days?, &setting.value)))
    }

    /// That of the day's own sub-period, else the general one.
    pub fn setting_on(&self, variable: Variable, day: Date) -> Option<&Setting> {
        let dated = self.of(variable).find(|setting| setting.days.is_some_and(|days| days.contains(day)));
        dated.or_else(|| self.of(variable).find(|setting| setting.days.is_none()))
    }

    pub fn on(&self, variable: Variable, day: Date) -> Option<&Number> {
        self.setting_on(variable, day).map(|setting| &setting.value)
    }

    /// The days around `day` on which nothing given for the variable starts or ends.
    pub fn steady_around(&self, variable: Variable, day: Date) -> Days {
        self.dated(variable).map(|(days, _)| days.or_beside(day)).fold(Days::ALWAYS, Days::within)
    }
}
