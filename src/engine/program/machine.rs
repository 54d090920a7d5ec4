//! Runs a program for one customer, or one bundle of them, after another.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::arithmetic::Arithmetic;
use super::builder::Program;
use super::lanes::Lane;
use super::operation::{Bound, Operation, Register};
use super::value::Value;
use crate::base::number::Number;
use crate::language::model::Extreme;
use crate::language::syntax::vocabulary::Operator;

/// A value that is read out of a machine, scaled and rounded in one go.
#[derive(Clone)]
pub struct Scaled<N: Arithmetic> {
    pub register: Register,
    pub scaling: N::Scaling,
}

impl<N: Arithmetic> Scaled<N> {
    pub fn of(program: &Program, value: &Value) -> Scaled<N> {
        match value {
            Value::Linear { factor, register, offset } => {
                Scaled { register: *register, scaling: N::scaling(factor, offset) }
            }
            Value::Known(number) => {
                Scaled { register: program.register(&Value::ONE), scaling: N::scaling(number, &Number::ZERO) }
            }
            Value::Lacking(_) => {
                Scaled { register: program.register(value), scaling: N::scaling(&Number::ONE, &Number::ZERO) }
            }
        }
    }
}

pub struct Machine<N: Arithmetic> {
    registers: Vec<N>,
    scalings: Vec<N::Scaling>,
    steps: Vec<(Register, Operation)>,
    /// The registers that a result depends on.
    needed: Vec<bool>,
    /// A constant is too long for this kind of number.
    has_overflown: bool,
}

impl<N: Arithmetic> Machine<N> {
    /// With only the steps that lead to `results`.
    pub fn new(program: &Program, results: impl IntoIterator<Item = Register>) -> Machine<N> {
        let program = program.take();
        let mut needed: HashSet<Register> = results.into_iter().collect();
        let mut steps = Vec::new();
        for (result, operation) in program.steps.into_iter().rev() {
            if needed.contains(&result) {
                needed.extend(operation.operands());
                steps.push((result, operation));
            }
        }
        steps.reverse();
        let mut machine = Machine {
            registers: vec![N::NONE; program.registers],
            scalings: program.scalings.iter().map(|[factor, offset]| N::scaling(factor, offset)).collect(),
            steps,
            needed: (0..program.registers).map(|position| needed.contains(&Register(position))).collect(),
            has_overflown: false,
        };
        for (constant, register) in
            program.constants.iter().filter_map(|(number, register)| Some((N::of(number.as_ref()?), *register)))
        {
            machine.has_overflown |= needed.contains(&register) && !constant.is_given();
            machine.set(register, constant);
        }
        machine
    }

    pub fn size(&self) -> usize {
        self.registers.len()
    }

    #[inline]
    pub fn needs(&self, register: Register) -> bool {
        self.needed.get(register.0) == Some(&true)
    }

    #[inline]
    #[expect(clippy::indexing_slicing, reason = "a machine has all the registers that its program handed out")]
    pub fn get(&self, register: Register) -> &N {
        &self.registers[register.0]
    }

    #[inline]
    pub fn set(&mut self, register: Register, value: N) {
        if let Some(slot) = self.registers.get_mut(register.0) {
            *slot = value;
        }
    }

    /// `None` if a value did not fit. Otherwise a register has no value only where an exact run gives none.
    #[inline]
    pub fn run(&mut self) -> Option<()> {
        for position in 0..self.steps.len() {
            let (result, operation) = self.steps.get(position)?;
            let value = self.apply(operation);
            if N::MAY_OVERFLOW && self.has_lost(&value, operation) {
                return None;
            }
            self.set(*result, value);
        }
        (!self.has_overflown).then_some(())
    }

    /// Whether the operation's result has no value, although it should.
    #[inline(always)]
    fn has_lost(&self, result: &N, operation: &Operation) -> bool {
        let lacks = |value: &N, lane| !value.one(lane).is_given();
        match *operation {
            Operation::Binary(operator, [left, right]) => N::agreed(|lane| {
                let divides_by_zero = || operator == Operator::Divide && self.get(right).one(lane).is_zero();
                lacks(result, lane)
                    && !lacks(self.get(left), lane)
                    && !lacks(self.get(right), lane)
                    && !divides_by_zero()
            }),
            Operation::Round(_, value, _) | Operation::LastPlace(value) => {
                N::agreed(|lane| lacks(result, lane) && !lacks(self.get(value), lane))
            }
            _ => false,
        }
    }

    /// Each customer gets their own result, so that no step parts a bundle.
    #[inline(always)]
    fn apply(&self, operation: &Operation) -> N {
        let truth = |holds: bool| N::One::whole(holds.into());
        match *operation {
            Operation::Binary(Operator::Add, [left, right]) => self.get(left).plus(self.get(right)),
            Operation::Binary(Operator::Subtract, [left, right]) => self.get(left).minus(self.get(right)),
            Operation::Binary(Operator::Multiply, [left, right]) => self.get(left).times(self.get(right)),
            Operation::Binary(Operator::Divide, [left, right]) => self.get(left).over(self.get(right)),
            Operation::Binary(comparison, pair) => {
                self.each(pair, |[left, right]| Some(truth(comparison.accepts(left.compare(right)?))))
            }
            Operation::Extreme(which, pair) => self.each(pair, |[left, right]| {
                Some(if left.compare(right)?.is_lt() == (which == Extreme::Min) { left } else { right }.clone())
            }),
            Operation::If(parts) => self.each(parts, |[condition, then, otherwise]| {
                Some(if condition.holds()? { then } else { otherwise }.clone())
            }),
            Operation::FirstGiven(pair) => {
                self.each(pair, |[first, second]| Some(if first.is_given() { first } else { second }.clone()))
            }
            Operation::IsGiven(value) => self.each([value], |[value]| Some(truth(value.is_given()))),
            Operation::Alike(pair) => self.each(pair, |[left, right]| {
                Some(truth(left.compare(right).map_or(left.is_given() == right.is_given(), Ordering::is_eq)))
            }),
            Operation::Round(mode, value, scaling) => self.each([value], |[value]| {
                Some(N::One::wide(value.rounded(self.scalings.get(scaling)?, &N::One::whole(1), mode)?))
            }),
            Operation::LastPlace(value) => self.get(value).last_place(),
            Operation::Row(quantity, ref bounds) => {
                N::each(|lane| self.row(self.get(quantity).one(lane), bounds, lane).unwrap_or(N::One::NONE))
            }
            Operation::Select(row, ref values) => N::each(|lane| {
                let chosen = self.get(row).one(lane).position().and_then(|row| values.get(row));
                chosen.map_or(N::One::NONE, |value| self.get(*value).one(lane).clone())
            }),
        }
    }

    #[inline(always)]
    fn each<const COUNT: usize>(
        &self,
        operands: [Register; COUNT],
        result_of: impl Fn([&N::One; COUNT]) -> Option<N::One>,
    ) -> N {
        let operands = operands.map(|register| self.get(register));
        N::each(|lane| result_of(operands.map(|operand| operand.one(lane))).unwrap_or(N::One::NONE))
    }

    #[inline(always)]
    fn row(&self, quantity: &N::One, bounds: &[Bound], lane: Lane) -> Option<N::One> {
        let keeps = |&(operator, limit): &(Operator, Register)| {
            quantity.compare(self.get(limit).one(lane)).is_some_and(|order| operator.accepts(order))
        };
        let row = bounds.iter().position(|bound| bound.as_ref().is_none_or(keeps)).filter(|_| quantity.is_given())?;
        Some(N::One::whole(row.try_into().ok()?))
    }
}
