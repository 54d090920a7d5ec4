//! Builds a program. What is known is worked out at once, and no step is made twice.

use std::collections::HashMap;

use super::operation::{Bound, Operation, Register};
use crate::base::number::{Number, RoundingMode};
use crate::language::model::Extreme;
use crate::language::syntax::vocabulary::Operator;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// No customer has one.
    Lacking,
    Known(Number),
    /// Constants gather around a register, so that they need no steps and may be of any length.
    Linear {
        factor: Number,
        register: Register,
        offset: Number,
    },
}

impl Value {
    pub const ZERO: Value = Value::Known(Number::ZERO);
    pub const ONE: Value = Value::Known(Number::ONE);
    pub const NO: Value = Value::ZERO;
    pub const YES: Value = Value::ONE;

    pub fn known(&self) -> Option<&Number> {
        if let Value::Known(number) = self { Some(number) } else { None }
    }

    pub fn varies(&self) -> bool {
        matches!(self, Value::Linear { .. })
    }

    pub fn scaled(&self, by: &Number) -> Value {
        self.mapped(|factor| factor * by, |offset| offset * by)
    }

    fn shifted(&self, by: &Number) -> Value {
        self.mapped(Number::clone, |offset| offset + by)
    }

    fn mapped(&self, of_factor: impl Fn(&Number) -> Number, of_offset: impl Fn(&Number) -> Number) -> Value {
        let mapped = match self {
            Value::Lacking => Value::Lacking,
            Value::Known(number) => Value::Known(of_offset(number)),
            Value::Linear { factor, register, offset } => {
                Value::Linear { factor: of_factor(factor), register: *register, offset: of_offset(offset) }
            }
        };
        if mapped.constants().any(Number::overflows) { Value::Lacking } else { mapped }
    }

    fn constants(&self) -> impl Iterator<Item = &Number> {
        let constants = match self {
            Value::Lacking => [None, None],
            Value::Known(number) => [Some(number), None],
            Value::Linear { factor, offset, .. } => [Some(factor), Some(offset)],
        };
        constants.into_iter().flatten()
    }

    /// The constant to take out of it, so that what is left fits machine integers.
    fn long_factor(&self) -> Option<&Number> {
        const LONG: i64 = 1 << 32;
        self.constants().next().filter(|first| first.machine_parts().is_none_or(|(_, denominator)| denominator > LONG))
    }
}

impl From<Register> for Value {
    fn from(register: Register) -> Value {
        Value::Linear { factor: Number::ONE, register, offset: Number::ZERO }
    }
}

impl From<Option<Number>> for Value {
    fn from(number: Option<Number>) -> Value {
        number.map_or(Value::Lacking, Value::Known)
    }
}

pub struct Program {
    pub(super) registers: usize,
    pub(super) constants: HashMap<Option<Number>, Register>,
    pub(super) scalings: Vec<[Number; 2]>,
    pub(super) steps: Vec<(Register, Operation)>,
    results: HashMap<Operation, Register>,
}

impl Program {
    /// So many registers are loaded before each run.
    pub fn new(loaded: usize) -> Program {
        let (constants, scalings, steps, results) = Default::default();
        Program { registers: loaded, constants, scalings, steps, results }
    }

    fn constant(&mut self, number: Option<Number>) -> Register {
        *self.constants.entry(number).or_insert_with(|| {
            self.registers += 1;
            Register(self.registers - 1)
        })
    }

    fn step(&mut self, operation: Operation) -> Register {
        *self.results.entry(operation).or_insert_with_key(|operation| {
            self.steps.push((Register(self.registers), operation.clone()));
            self.registers += 1;
            Register(self.registers - 1)
        })
    }

    /// The register that holds a value in full.
    pub fn register(&mut self, value: &Value) -> Register {
        let Value::Linear { factor, register, offset } = value else { return self.constant(value.known().cloned()) };
        let mut result = *register;
        for (operator, constant, neutral) in
            [(Operator::Multiply, factor, Number::ONE), (Operator::Add, offset, Number::ZERO)]
        {
            if *constant != neutral {
                let constant = self.constant(Some(constant.clone()));
                result = self.step(Operation::Binary(operator, [result, constant]));
            }
        }
        result
    }

    /// For a result that grows in proportion with all of `values`: a long factor is taken out of them first.
    fn in_proportion(&mut self, values: &[&Value], operation: impl FnOnce(&[Register]) -> Option<Operation>) -> Value {
        let common = values.iter().find_map(|value| value.long_factor()).map_or(Number::ONE, Number::abs);
        let inverse = Number::ONE.share_of(&common);
        let registers: Vec<Register> = values.iter().map(|value| self.register(&value.scaled(&inverse))).collect();
        operation(&registers).map_or(Value::Lacking, |operation| Value::from(self.step(operation)).scaled(&common))
    }

    /// Not for `and` and `or`, which may leave their right side unread.
    pub fn binary(&mut self, operator: Operator, left: &Value, right: &Value) -> Value {
        use Operator::{Add, Divide, Multiply, Subtract};
        match (operator, left, right) {
            (_, Value::Lacking, _) | (_, _, Value::Lacking) => Value::Lacking,
            (_, Value::Known(left), Value::Known(right)) => {
                operator.apply(left, right).filter(|result| !result.overflows()).into()
            }
            (Add, Value::Known(known), other) | (Add, other, Value::Known(known)) => other.shifted(known),
            (Multiply, Value::Known(known), other) | (Multiply, other, Value::Known(known)) => other.scaled(known),
            (Divide, _, Value::Known(known)) => {
                Number::ONE.checked_div(known).map_or(Value::Lacking, |inverse| left.scaled(&inverse))
            }
            (Subtract, ..) => self.binary(Add, left, &right.scaled(&Number::whole(-1))),
            (Add, ..) => self.sum(left, right),
            (Multiply | Divide, ..) => self.product(operator, left, right),
            _ => {
                let sides = [left, right].map(|side| self.register(side));
                self.step(Operation::Binary(operator, sides)).into()
            }
        }
    }

    fn sum(&mut self, left: &Value, right: &Value) -> Value {
        if let (Value::Linear { register: own, .. }, Value::Linear { factor, register, offset }) = (left, right)
            && own == register
        {
            return left.mapped(|own| own + factor, |own| own + offset);
        }
        self.in_proportion(&[left, right], |sides| Some(Operation::Binary(Operator::Add, sides.try_into().ok()?)))
    }

    /// The sides' own factors are multiplied here, and not for each customer.
    fn product(&mut self, operator: Operator, left: &Value, right: &Value) -> Value {
        let factor_of =
            |side: &Value| side.constants().next().filter(|own| !own.is_zero()).cloned().unwrap_or(Number::ONE);
        let [left_factor, right_factor] = [left, right].map(factor_of);
        let sides = [(left, &left_factor), (right, &right_factor)]
            .map(|(side, factor)| self.register(&side.scaled(&Number::ONE.share_of(factor))));
        Value::from(self.step(Operation::Binary(operator, sides)))
            .scaled(&operator.apply(&left_factor, &right_factor).unwrap_or_default())
    }

    pub fn extreme(&mut self, which: Extreme, left: &Value, right: &Value) -> Value {
        match (left, right) {
            (Value::Lacking, _) | (_, Value::Lacking) => Value::Lacking,
            (Value::Known(left), Value::Known(right)) => {
                Value::Known(if which == Extreme::Min { left.min(right) } else { left.max(right) }.clone())
            }
            _ => self.in_proportion(&[left, right], |sides| Some(Operation::Extreme(which, sides.try_into().ok()?))),
        }
    }

    pub fn abs(&mut self, value: &Value) -> Value {
        self.extreme(Extreme::Max, value, &value.scaled(&Number::whole(-1)))
    }

    /// Both sides are worked out; one that has no value does no harm unless it is chosen.
    pub fn choose(&mut self, condition: &Value, then: &Value, otherwise: &Value) -> Value {
        match condition {
            Value::Lacking => Value::Lacking,
            Value::Known(holds) => if holds.is_zero() { otherwise } else { then }.clone(),
            _ if (then, otherwise) == (&Value::YES, &Value::NO) => condition.clone(),
            _ => {
                let condition = self.register(condition);
                self.in_proportion(&[then, otherwise], |sides| {
                    Some(Operation::If([condition, *sides.first()?, *sides.last()?]))
                })
            }
        }
    }

    pub fn and(&mut self, left: &Value, right: &Value) -> Value {
        if [left, right].contains(&&Value::NO) { Value::NO } else { self.choose(left, right, &Value::NO) }
    }

    pub fn not(&mut self, condition: &Value) -> Value {
        self.binary(Operator::Subtract, &Value::YES, condition)
    }

    /// Whether a condition holds; one without a value does not.
    pub fn surely(&mut self, condition: &Value) -> Value {
        self.first_given(condition, &Value::NO)
    }

    pub fn first_given(&mut self, first: &Value, second: &Value) -> Value {
        match (first, second) {
            (Value::Lacking, only) | (only @ Value::Known(_), _) | (only, Value::Lacking) => only.clone(),
            _ => {
                let both = [first, second].map(|value| self.register(value));
                self.step(Operation::FirstGiven(both)).into()
            }
        }
    }

    pub fn is_given(&mut self, value: &Value) -> Value {
        match value {
            Value::Linear { register, .. } => self.step(Operation::IsGiven(*register)).into(),
            _ => Value::Known(value.known().is_some().into()),
        }
    }

    /// Whether both are equal, or both have no value.
    pub fn alike(&mut self, left: &Value, right: &Value) -> Value {
        match (left, right) {
            _ if left == right => Value::YES,
            _ if !left.varies() && !right.varies() => Value::NO,
            // Different multiples of one thing meet only where that is zero, however long they are.
            (Value::Linear { register, offset, .. }, Value::Linear { register: other, offset: other_offset, .. })
                if (register, offset) == (other, other_offset) =>
            {
                let zero = self.register(&Value::from(*register).scaled(&Number::ZERO));
                self.step(Operation::Alike([*register, zero])).into()
            }
            _ => {
                let sides = [left, right].map(|side| self.register(side));
                self.step(Operation::Alike(sides)).into()
            }
        }
    }

    /// To a multiple of `step`.
    pub fn round(&mut self, mode: RoundingMode, value: &Value, step: &Value) -> Value {
        let step = self.abs(step);
        let whole = match self.binary(Operator::Divide, value, &step) {
            Value::Linear { factor, register, offset } => {
                let scaling = self.scaling([factor, offset]);
                self.step(Operation::Round(mode, register, scaling)).into()
            }
            steps => steps.known().map(|steps| steps.round_to(&Number::ONE, mode)).into(),
        };
        self.binary(Operator::Multiply, &whole, &step)
    }

    fn scaling(&mut self, scaling: [Number; 2]) -> usize {
        const LOOKED_AT: usize = 64;
        let recent = self.scalings.iter().enumerate().rev().take(LOOKED_AT).find(|(_, known)| **known == scaling);
        recent.map(|(position, _)| position).unwrap_or_else(|| {
            self.scalings.push(scaling);
            self.scalings.len() - 1
        })
    }

    /// The position of the first row whose bound the quantity keeps; a row without one takes any.
    pub fn row(&mut self, quantity: &Value, bounds: &[Option<(Operator, Number)>]) -> Value {
        if !quantity.varies() {
            let stops = |quantity: &Number| {
                bounds.iter().position(|bound| {
                    bound.as_ref().is_none_or(|(operator, limit)| operator.accepts(quantity.cmp(limit)))
                })
            };
            return quantity.known().and_then(stops).map(Number::count).into();
        }
        let in_registers = |bound: &Option<(Operator, Number)>| {
            bound.clone().map(|(operator, limit)| (operator, self.constant(Some(limit))))
        };
        let bounds: Box<[Bound]> = bounds.iter().map(in_registers).collect();
        let quantity = self.register(quantity);
        self.step(Operation::Row(quantity, bounds)).into()
    }

    pub fn select(&mut self, row: &Value, values: &[Value]) -> Value {
        let Value::Linear { register: row, .. } = row else {
            let position = row.known().and_then(Number::to_whole).and_then(|row| usize::try_from(row).ok());
            return position.and_then(|position| values.get(position)).cloned().unwrap_or(Value::Lacking);
        };
        self.in_proportion(&values.iter().collect::<Vec<_>>(), |values| Some(Operation::Select(*row, values.into())))
    }
}
