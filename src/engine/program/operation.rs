//! One step of a program.

use crate::base::number::RoundingMode;
use crate::language::model::Extreme;
use crate::language::syntax::vocabulary::Operator;

/// The first ones are loaded before a run; the others hold constants and results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub usize);

/// How a quantity must compare with a limit to stop at a row. `None` stops any.
pub type Bound = Option<(Operator, Register)>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Arithmetic or a comparison.
    Binary(Operator, [Register; 2]),
    Extreme(Extreme, [Register; 2]),
    If([Register; 3]),
    FirstGiven([Register; 2]),
    IsGiven(Register),
    /// Equal, or both without a value.
    Alike([Register; 2]),
    /// To a whole number, after the program's scaling at this position.
    Round(RoundingMode, Register, usize),
    /// What the last decimal of a value is worth.
    LastPlace(Register),
    /// The position of the first row that a quantity stops at.
    Row(Register, Box<[Bound]>),
    Select(Register, Box<[Register]>),
}

impl Operation {
    pub fn operands(&self) -> Vec<Register> {
        match self {
            Operation::Binary(_, pair)
            | Operation::Extreme(_, pair)
            | Operation::FirstGiven(pair)
            | Operation::Alike(pair) => pair.to_vec(),
            Operation::If(parts) => parts.to_vec(),
            Operation::IsGiven(only) | Operation::LastPlace(only) | Operation::Round(_, only, _) => vec![*only],
            Operation::Row(quantity, bounds) => {
                bounds.iter().flatten().map(|(_, limit)| *limit).chain([*quantity]).collect()
            }
            Operation::Select(row, values) => values.iter().copied().chain([*row]).collect(),
        }
    }
}
