//! A value while a program is being built: known already, different for each customer, or not to be had.

use super::operation::Register;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::engine::failure::Failure;

#[derive(Clone, Debug)]
pub enum Value {
    /// No customer has one.
    Lacking(Failure),
    Known(Number),
    /// Constants gather around a register, so that they need no steps and may be of any length.
    Linear {
        factor: Number,
        register: Register,
        offset: Number,
    },
}

/// Two values that are lacking are alike, whatever the cause.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.register() == other.register() && self.constants().eq(other.constants())
    }
}

impl Eq for Value {}

impl Value {
    pub const ZERO: Value = Value::Known(Number::ZERO);
    pub const ONE: Value = Value::Known(Number::ONE);
    pub const NO: Value = Value::ZERO;
    pub const YES: Value = Value::ONE;

    /// Without a cause; see [`Value::or_because`].
    pub fn lacking() -> Value {
        Value::Lacking(Failure::default())
    }

    /// The position of a row.
    pub fn position(row: usize) -> Value {
        Value::Known(Number::count(row))
    }

    /// Lacking for all their causes, if any of them is.
    pub fn any_lacking<'v>(values: impl IntoIterator<Item = &'v Value>) -> Option<Value> {
        let mut failures = values.into_iter().filter_map(Value::failure);
        let first = failures.next()?.clone();
        Some(Value::Lacking(failures.fold(first, Failure::and)))
    }

    /// Arithmetic knows that there is no result, but only its caller knows the place to name.
    pub fn or_because(self, cause: impl FnOnce() -> Diagnostic) -> Value {
        if self.failure().is_some_and(Failure::is_empty) { cause().into() } else { self }
    }

    pub fn known(&self) -> Option<&Number> {
        if let Value::Known(number) = self { Some(number) } else { None }
    }

    pub fn known_position(&self) -> Option<usize> {
        usize::try_from(self.known()?.to_whole()?).ok()
    }

    pub fn failure(&self) -> Option<&Failure> {
        if let Value::Lacking(failure) = self { Some(failure) } else { None }
    }

    /// For one customer, whose values are all known or lacking.
    pub fn number(&self) -> Result<Number, Failure> {
        self.known().cloned().ok_or_else(|| self.failure().cloned().unwrap_or_default())
    }

    pub fn varies(&self) -> bool {
        self.register().is_some()
    }

    pub fn scaled(&self, by: &Number) -> Value {
        self.mapped(|factor| factor * by, |offset| offset * by)
    }

    pub fn negated(&self) -> Value {
        self.mapped(|factor| -factor, |offset| -offset)
    }

    pub(super) fn shifted(&self, by: &Number) -> Value {
        self.mapped(Number::clone, |offset| offset + by)
    }

    pub(super) fn mapped(&self, of_factor: impl Fn(&Number) -> Number, of_offset: impl Fn(&Number) -> Number) -> Value {
        match self {
            Value::Lacking(_) => self.clone(),
            Value::Known(number) => Value::Known(of_offset(number)),
            Value::Linear { factor, register, offset } => {
                let mapped =
                    Value::Linear { factor: of_factor(factor), register: *register, offset: of_offset(offset) };
                if mapped.constants().any(Number::overflows) { Value::lacking() } else { mapped }
            }
        }
    }

    fn register(&self) -> Option<Register> {
        if let Value::Linear { register, .. } = self { Some(*register) } else { None }
    }

    pub(super) fn constants(&self) -> impl Iterator<Item = &Number> {
        let constants = match self {
            Value::Lacking(_) => [None, None],
            Value::Known(number) => [Some(number), None],
            Value::Linear { factor, offset, .. } => [Some(factor), Some(offset)],
        };
        constants.into_iter().flatten()
    }

    /// The constant to take out of it, so that what is left fits machine integers.
    pub(super) fn long_factor(&self) -> Option<&Number> {
        const LONG: i64 = 1 << 32;
        self.constants().next().filter(|first| first.machine_parts().is_none_or(|(_, denominator)| denominator > LONG))
    }
}

impl From<Register> for Value {
    fn from(register: Register) -> Value {
        Value::Linear { factor: Number::ONE, register, offset: Number::ZERO }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        Value::Known(number)
    }
}

impl From<Option<Number>> for Value {
    fn from(number: Option<Number>) -> Value {
        number.map_or_else(Value::lacking, Value::Known)
    }
}

impl From<Diagnostic> for Value {
    fn from(error: Diagnostic) -> Value {
        Value::Lacking(error.into())
    }
}

impl From<Result<Number, Failure>> for Value {
    fn from(result: Result<Number, Failure>) -> Value {
        result.map_or_else(Value::Lacking, Value::Known)
    }
}
