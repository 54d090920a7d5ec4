//! Runs a program for one customer after another.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::arithmetic::Arithmetic;
use super::builder::{Program, Value};
use super::operation::{Operation, Register};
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
    pub fn of(program: &mut Program, value: &Value) -> Scaled<N> {
        match value {
            Value::Linear { factor, register, offset } => {
                Scaled { register: *register, scaling: N::scaling(factor, offset) }
            }
            Value::Known(number) => {
                Scaled { register: program.register(&Value::ONE), scaling: N::scaling(number, &Number::ZERO) }
            }
            Value::Lacking => {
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
    pub fn new(program: Program, results: impl IntoIterator<Item = Register>) -> Machine<N> {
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
            let value = self.apply(operation).unwrap_or(N::NONE);
            if N::MAY_OVERFLOW && !value.is_given() && self.should_have_value(operation) {
                return None;
            }
            self.set(*result, value);
        }
        (!self.has_overflown).then_some(())
    }

    #[inline]
    fn should_have_value(&self, operation: &Operation) -> bool {
        match *operation {
            Operation::Binary(operator, [left, right]) => {
                let divides_by_zero = operator == Operator::Divide && self.get(right).is_zero();
                self.get(left).is_given() && self.get(right).is_given() && !divides_by_zero
            }
            Operation::Round(_, value, _) => self.get(value).is_given(),
            _ => false,
        }
    }

    #[inline(always)]
    fn apply(&self, operation: &Operation) -> Option<N> {
        let truth = |holds: bool| N::whole(holds.into());
        Some(match *operation {
            Operation::Binary(operator, [left, right]) => {
                let (left, right) = (self.get(left), self.get(right));
                match operator {
                    Operator::Add => left.plus(right),
                    Operator::Multiply => left.times(right),
                    Operator::Divide => left.over(right),
                    Operator::Subtract => left.minus(right),
                    comparison => truth(comparison.accepts(left.compare(right)?)),
                }
            }
            Operation::Extreme(which, [left, right]) => {
                let is_less = self.get(left).compare(self.get(right))?.is_lt();
                self.get(if is_less == (which == Extreme::Min) { left } else { right }).clone()
            }
            Operation::If([condition, then, otherwise]) => {
                self.get(if self.get(condition).holds()? { then } else { otherwise }).clone()
            }
            Operation::FirstGiven([first, second]) => {
                self.get(if self.get(first).is_given() { first } else { second }).clone()
            }
            Operation::IsGiven(value) => truth(self.get(value).is_given()),
            Operation::Alike([left, right]) => {
                let (left, right) = (self.get(left), self.get(right));
                truth(left.compare(right).map_or(left.is_given() == right.is_given(), Ordering::is_eq))
            }
            Operation::Round(mode, value, scaling) => {
                N::wide(self.get(value).rounded(self.scalings.get(scaling)?, &N::whole(1), mode)?)
            }
            Operation::Row(quantity, ref bounds) => {
                let quantity = Some(self.get(quantity)).filter(|quantity| quantity.is_given())?;
                let keeps = |&(operator, limit): &(Operator, Register)| {
                    quantity.compare(self.get(limit)).is_some_and(|order| operator.accepts(order))
                };
                N::whole(bounds.iter().position(|bound| bound.as_ref().is_none_or(keeps))?.try_into().ok()?)
            }
            Operation::Select(row, ref values) => self.get(*values.get(self.get(row).position()?)?).clone(),
        })
    }
}
