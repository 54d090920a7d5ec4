//! The rows of a price while they are calculated with. All values are in base units.

use std::sync::Arc;

use super::frame::PriceKey;
use super::trace::Trace;
use super::value::Origin;
use crate::base::calendar::Date;
use crate::base::number::{Figure, Number};
use crate::base::unit::Unit;
use crate::engine::failure::Failure;
use crate::engine::program::{Program, Value};
use crate::language::model::PriceId;

/// How far a price has been worked out. Each stage builds on the one before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    /// By its own clause.
    Clause,
    /// With a charged or published figure in the clause's place.
    Billed,
    /// Not above the ceiling of a refund.
    Owed,
}

/// They may serve many days and seasons, so they don't say which one they were asked for.
#[derive(Clone)]
pub struct Rates {
    pub price: PriceId,
    pub version: usize,
    pub origin: Origin,
    pub rows: Vec<RowRate>,
    pub trace: Trace,
    /// What the clause gives, where another figure is charged.
    pub clause: Option<Arc<Rates>>,
    /// Earlier prices with other rows. The customer owes no more than the highest of them would have cost.
    pub ceilings: Vec<Arc<Rates>>,
}

#[derive(Clone)]
pub struct RowRate {
    /// Rounded; net or gross as the price is stated.
    pub stated: Value,
    pub unrounded: Value,
    /// What its last decimal is worth, in the row's unit. A conversion between net and gross is rounded to that.
    pub last_place: Value,
    /// For a price with a threshold, once it adjusts.
    pub threshold: Option<ThresholdTest>,
}

/// How a formula's result stood against the price before.
#[derive(Clone)]
pub struct ThresholdTest {
    pub before: Value,
    pub result: Value,
    pub is_passed: Value,
    /// The adjustment that last changed the price before; `None` for its base.
    pub moved_before: Option<Date>,
    pub adjustment: Date,
}

impl RowRate {
    /// A figure that holds as it is.
    pub fn plain(value: Value, last_place: Value) -> RowRate {
        RowRate { unrounded: value.clone(), stated: value, last_place, threshold: None }
    }

    pub fn of_figure(figure: &Figure, unit: &Unit) -> RowRate {
        RowRate::plain(unit.to_base(&figure.value).into(), Number::place(figure.decimals).into())
    }

    pub fn lacking(failure: Failure) -> RowRate {
        RowRate::plain(Value::Lacking(failure), Value::ONE)
    }

    /// This rate where the condition holds, else the other.
    pub fn where_else(self, program: &Program, condition: &Value, other: RowRate) -> RowRate {
        match condition.known() {
            Some(holds) if holds.is_zero() => other,
            Some(_) => self,
            None => RowRate {
                stated: program.choose(condition, &self.stated, &other.stated),
                unrounded: program.choose(condition, &self.unrounded, &other.unrounded),
                last_place: program.choose(condition, &self.last_place, &other.last_place),
                threshold: None,
            },
        }
    }

    /// For one customer, in the row's unit.
    pub fn figure(&self, unit: &Unit) -> Result<Figure, Failure> {
        let amount = unit.amount_of(&self.stated.number()?);
        Ok(Figure::new(amount, Figure::in_full(self.last_place.number()?, 0).decimals))
    }

    pub fn is_held(&self) -> bool {
        self.threshold.as_ref().is_some_and(|test| test.is_passed == Value::NO)
    }
}

impl Rates {
    pub fn new(key: PriceKey, origin: Origin, rows: Vec<RowRate>, trace: Trace) -> Rates {
        Rates { price: key.price, version: key.version, origin, rows, trace, clause: None, ceilings: Vec::new() }
    }

    /// Without a single figure.
    pub fn failed(key: PriceKey, row_count: usize, failure: Failure) -> Rates {
        Rates::new(key, Origin::Formula, vec![RowRate::lacking(failure); row_count], Trace::default())
    }

    pub fn row(&self, row: usize) -> RowRate {
        self.rows.get(row).cloned().unwrap_or_else(|| RowRate::lacking(Failure::default()))
    }

    /// What is wrong with the price as a whole. That a row lacks a customer's value concerns only those who pay it.
    pub fn fault(&self) -> Option<Failure> {
        let failures = self.rows.iter().filter_map(|row| row.stated.failure());
        let faults = failures.filter(|failure| !failure.lacks_only_inputs() && !failure.is_for_others());
        faults.cloned().reduce(|all, more| all.and(&more))
    }
}
