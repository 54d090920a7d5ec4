//! What must stay the same for a bill's line to go on.

use crate::base::calendar::Date;
use crate::base::source::Span;
use crate::engine::prices::{Evaluator, Name};
use crate::engine::program::{Program, Value};
use crate::language::model::Reference;

pub enum Watch {
    Value(Value),
    /// The customer's row, and all that the sum up to each row depends on.
    Tiers {
        row: Value,
        rows: Vec<[Value; 2]>,
    },
}

impl Watch {
    /// For something that a charge reads on a day.
    pub fn all(evaluator: &Evaluator<'_>, reference: Reference, day: Date) -> Vec<Watch> {
        match reference {
            // It changes only with what it reads, which is watched too.
            Reference::Let(_) | Reference::Charge(_) => Vec::new(),
            Reference::Total(id) if let Some(tiers) = evaluator.tiers(id, day) => {
                vec![Watch::Value(tiers.quantity), Watch::Tiers { row: tiers.row, rows: tiers.rows }]
            }
            _ => {
                let name = Name::plain(reference, Span::default());
                vec![Watch::Value(evaluator.actual_value(name, evaluator.frame_on(day)))]
            }
        }
    }

    pub fn is_like(&self, other: &Watch, program: &Program) -> Value {
        match (self, other) {
            (Watch::Value(own), Watch::Value(other)) => program.alike(own, other),
            (Watch::Tiers { row, rows }, Watch::Tiers { row: other_row, rows: other_rows }) => {
                let (mut so_far, mut up_to_each) = (Value::YES, Vec::new());
                for (own, other) in rows.iter().zip(other_rows) {
                    for (own, other) in own.iter().zip(other) {
                        so_far = program.and(&so_far, &program.alike(own, other));
                    }
                    up_to_each.push(so_far.clone());
                }
                let same_rates =
                    program.select(row, up_to_each.len(), |row| up_to_each.get(row).cloned().unwrap_or(Value::NO));
                // A customer who has no row does not read the table.
                program.and(&program.alike(row, other_row), &program.first_given(&same_rates, &Value::YES))
            }
            _ => Value::NO,
        }
    }
}
