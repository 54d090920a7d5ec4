//! Builds a program. What is known is worked out at once, and no step is made twice.

use std::cell::RefCell;
use std::collections::HashMap;

use super::operation::{Bound, Operation, Register};
use super::value::Value;
use crate::base::budget;
use crate::base::number::{Number, RoundingMode};
use crate::language::model::Extreme;
use crate::language::syntax::vocabulary::Operator;

/// It stays empty as long as all values are known, so one customer's price needs no other arithmetic than a list's.
#[derive(Default)]
pub struct Program(RefCell<Listing>);

#[derive(Default)]
pub(super) struct Listing {
    pub registers: usize,
    pub constants: HashMap<Option<Number>, Register>,
    pub scalings: Vec<[Number; 2]>,
    pub steps: Vec<(Register, Operation)>,
    results: HashMap<Operation, Register>,
}

impl Program {
    /// So many registers are loaded before each run.
    pub fn new(loaded: usize) -> Program {
        Program(RefCell::new(Listing { registers: loaded, ..Listing::default() }))
    }

    /// Leaves the program empty.
    pub(super) fn take(&self) -> Listing {
        self.0.take()
    }

    fn constant(&self, number: Option<Number>) -> Register {
        let Listing { registers, constants, .. } = &mut *self.0.borrow_mut();
        *constants.entry(number).or_insert_with(|| {
            *registers += 1;
            Register(*registers - 1)
        })
    }

    fn step(&self, operation: Operation) -> Register {
        budget::spend(budget::STEP);
        let Listing { registers, steps, results, .. } = &mut *self.0.borrow_mut();
        *results.entry(operation).or_insert_with_key(|operation| {
            steps.push((Register(*registers), operation.clone()));
            *registers += 1;
            Register(*registers - 1)
        })
    }

    /// The register that holds a value in full.
    pub fn register(&self, value: &Value) -> Register {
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
    fn in_proportion(&self, values: &[&Value], operation: impl FnOnce(&[Register]) -> Option<Operation>) -> Value {
        let common = values.iter().find_map(|value| value.long_factor()).map_or(Number::ONE, Number::abs);
        let inverse = Number::ONE.share_of(&common);
        let registers: Vec<Register> = values.iter().map(|value| self.register(&value.scaled(&inverse))).collect();
        operation(&registers).map_or_else(Value::lacking, |operation| Value::from(self.step(operation)).scaled(&common))
    }

    /// Not for `and` and `or`, which may leave their right side unread.
    pub fn binary(&self, operator: Operator, left: &Value, right: &Value) -> Value {
        use Operator::{Add, Divide, Multiply, Subtract};
        match (operator, left, right) {
            _ if let Some(lacking) = Value::any_lacking([left, right]) => lacking,
            (_, Value::Known(left), Value::Known(right)) => {
                operator.apply(left, right).filter(|result| !result.overflows()).into()
            }
            (Add, Value::Known(known), other) | (Add, other, Value::Known(known)) => other.shifted(known),
            (Multiply, Value::Known(known), other) | (Multiply, other, Value::Known(known)) => other.scaled(known),
            (Divide, _, Value::Known(known)) => {
                Number::ONE.checked_div(known).map_or_else(Value::lacking, |inverse| left.scaled(&inverse))
            }
            (Subtract, ..) => self.binary(Add, left, &right.negated()),
            (Add, ..) => self.sum(left, right),
            (Multiply | Divide, ..) => self.product(operator, left, right),
            _ => {
                let sides = [left, right].map(|side| self.register(side));
                self.step(Operation::Binary(operator, sides)).into()
            }
        }
    }

    fn sum(&self, left: &Value, right: &Value) -> Value {
        if let (Value::Linear { register: own, .. }, Value::Linear { factor, register, offset }) = (left, right)
            && own == register
        {
            return left.mapped(|own| own + factor, |own| own + offset);
        }
        self.in_proportion(&[left, right], |sides| Some(Operation::Binary(Operator::Add, sides.try_into().ok()?)))
    }

    /// The sides' own factors are multiplied here, and not for each customer.
    fn product(&self, operator: Operator, left: &Value, right: &Value) -> Value {
        let factor_of =
            |side: &Value| side.constants().next().filter(|own| !own.is_zero()).cloned().unwrap_or(Number::ONE);
        let [left_factor, right_factor] = [left, right].map(factor_of);
        let sides = [(left, &left_factor), (right, &right_factor)]
            .map(|(side, factor)| self.register(&side.scaled(&Number::ONE.share_of(factor))));
        Value::from(self.step(Operation::Binary(operator, sides)))
            .scaled(&operator.apply(&left_factor, &right_factor).unwrap_or_default())
    }

    pub fn extreme(&self, which: Extreme, left: &Value, right: &Value) -> Value {
        match (left, right) {
            _ if let Some(lacking) = Value::any_lacking([left, right]) => lacking,
            (Value::Known(left), Value::Known(right)) => {
                Value::Known(if which == Extreme::Min { left.min(right) } else { left.max(right) }.clone())
            }
            _ => self.in_proportion(&[left, right], |sides| Some(Operation::Extreme(which, sides.try_into().ok()?))),
        }
    }

    pub fn abs(&self, value: &Value) -> Value {
        self.extreme(Extreme::Max, value, &value.negated())
    }

    /// Both sides are worked out; one that has no value does no harm unless it is chosen.
    pub fn choose(&self, condition: &Value, then: &Value, otherwise: &Value) -> Value {
        match condition {
            Value::Lacking(_) => condition.clone(),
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

    pub fn and(&self, left: &Value, right: &Value) -> Value {
        if [left, right].contains(&&Value::NO) { Value::NO } else { self.choose(left, right, &Value::NO) }
    }

    pub fn or(&self, left: &Value, right: &Value) -> Value {
        if [left, right].contains(&&Value::YES) { Value::YES } else { self.choose(left, &Value::YES, right) }
    }

    pub fn not(&self, condition: &Value) -> Value {
        self.binary(Operator::Subtract, &Value::YES, condition)
    }

    /// Whether a condition holds; one without a value does not.
    pub fn surely(&self, condition: &Value) -> Value {
        self.first_given(condition, &Value::NO)
    }

    pub fn first_given(&self, first: &Value, second: &Value) -> Value {
        match (first, second) {
            (only @ Value::Known(_), _) | (only, Value::Lacking(_)) | (Value::Lacking(_), only) => only.clone(),
            _ => self.in_proportion(&[first, second], |both| Some(Operation::FirstGiven(both.try_into().ok()?))),
        }
    }

    pub fn is_given(&self, value: &Value) -> Value {
        match value {
            Value::Linear { register, .. } => self.step(Operation::IsGiven(*register)).into(),
            _ => Value::Known(value.known().is_some().into()),
        }
    }

    /// Whether both are equal, or both have no value.
    pub fn alike(&self, left: &Value, right: &Value) -> Value {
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
    pub fn round(&self, mode: RoundingMode, value: &Value, step: &Value) -> Value {
        if let (Value::Known(value), Value::Known(step)) = (value, step) {
            return (!step.is_zero()).then(|| value.round_to(step, mode)).into();
        }
        let step = self.abs(step);
        let whole = match self.binary(Operator::Divide, value, &step) {
            Value::Linear { factor, register, offset } => {
                let scaling = self.scaling([factor, offset]);
                self.step(Operation::Round(mode, register, scaling)).into()
            }
            lacking => return lacking,
        };
        self.binary(Operator::Multiply, &whole, &step)
    }

    /// See [`Number::last_place`].
    pub fn last_place(&self, value: &Value) -> Value {
        match value {
            Value::Lacking(_) => value.clone(),
            Value::Known(number) => Value::Known(number.last_place()),
            Value::Linear { .. } => self.step(Operation::LastPlace(self.register(value))).into(),
        }
    }

    fn scaling(&self, scaling: [Number; 2]) -> usize {
        const LOOKED_AT: usize = 64;
        let scalings = &mut self.0.borrow_mut().scalings;
        let recent = scalings.iter().enumerate().rev().take(LOOKED_AT).find(|(_, known)| **known == scaling);
        recent.map(|(position, _)| position).unwrap_or_else(|| {
            scalings.push(scaling);
            scalings.len() - 1
        })
    }

    /// The position of the first row whose bound the quantity keeps; a row without one takes any.
    pub fn row(&self, quantity: &Value, bounds: &[Option<(Operator, Number)>]) -> Value {
        match quantity {
            Value::Lacking(_) => return quantity.clone(),
            Value::Known(quantity) => {
                let keeps = |(operator, limit): &(Operator, Number)| operator.accepts(quantity.cmp(limit));
                return bounds.iter().position(|bound| bound.as_ref().is_none_or(keeps)).map(Number::count).into();
            }
            Value::Linear { .. } => {}
        }
        let in_registers = |bound: &Option<(Operator, Number)>| {
            bound.clone().map(|(operator, limit)| (operator, self.constant(Some(limit))))
        };
        let bounds: Box<[Bound]> = bounds.iter().map(in_registers).collect();
        let quantity = self.register(quantity);
        self.step(Operation::Row(quantity, bounds)).into()
    }

    /// The value at a position among `count`. Where the position is known, no other is worked out.
    pub fn select(&self, row: &Value, count: usize, mut value_at: impl FnMut(usize) -> Value) -> Value {
        match row {
            Value::Lacking(_) => row.clone(),
            Value::Known(_) => row.known_position().filter(|row| *row < count).map_or_else(Value::lacking, value_at),
            Value::Linear { .. } => {
                let row = self.register(row);
                let values: Vec<Value> = (0..count).map(&mut value_at).collect();
                budget::spend(budget::STEP * count);
                self.in_proportion(&values.iter().collect::<Vec<_>>(), |values| {
                    Some(Operation::Select(row, values.into()))
                })
            }
        }
    }
}
