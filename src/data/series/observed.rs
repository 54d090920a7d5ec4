//! Index values as they were read.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::identity::Identity;
use crate::base::calendar::Period;
use crate::base::unit::Unit;
use crate::data::account::Account;
use crate::language::syntax::vocabulary::BaseYear;

#[derive(Clone, Debug)]
pub struct Observation {
    pub period: Period,
    /// For a future: the period in which it is delivered.
    pub delivery: Option<Period>,
    pub value: Decimal,
    pub provisional: bool,
    pub line: u32,
}

/// What the values of a series count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Measured {
    /// The contract's unit applies.
    #[default]
    Unstated,
    Points(Option<BaseYear>),
    In(Unit),
    /// A unit that contracts cannot name, such as "Anzahl".
    Other(String),
}

impl Measured {
    pub fn base_year(&self) -> Option<BaseYear> {
        if let Measured::Points(year) = self { *year } else { None }
    }

    /// Both are points, or both are units of one dimension.
    pub fn is_of_a_kind_with(&self, other: &Measured) -> bool {
        match (self, other) {
            (Measured::In(own), Measured::In(other)) => own.dimension() == other.dimension(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Excel's currency format shows € for a price in €/MWh too.
    pub fn takes_bare_euros(&self) -> bool {
        matches!(self, Measured::In(unit) if unit.is_in_euros())
    }

    pub fn describe(&self) -> String {
        match self {
            Measured::Unstated | Measured::Points(None) => String::new(),
            Measured::Points(Some(year)) => year.to_string(),
            Measured::In(unit) => unit.to_string(),
            Measured::Other(unit) => unit.clone(),
        }
    }
}

/// The values that one file holds for one thing, in one unit.
#[derive(Clone, Debug)]
pub struct Series {
    pub identity: Identity,
    pub measured: Measured,
    /// Who published the values.
    pub source: Option<Arc<str>>,
    pub file: Arc<str>,
    /// It is the only index in its table, so the table's number names it too.
    pub alone: bool,
    pub observations: Vec<Observation>,
}

#[derive(Clone, Debug, Default)]
pub struct DataSet {
    pub series: Vec<Series>,
    /// Names of series that were read past, to suggest for a mistyped one.
    pub passed_over: Vec<String>,
    /// One for each table.
    pub accounts: Vec<Account>,
}

impl DataSet {
    pub fn append(&mut self, mut other: DataSet) {
        self.accounts.append(&mut other.accounts);
        self.series.append(&mut other.series);
        self.passed_over.append(&mut other.passed_over);
    }

    pub fn value_count(&self) -> usize {
        self.series.iter().map(|series| series.observations.len()).sum()
    }
}
