//! One customer's values.

use crate::base::calendar::{Date, MonthOfYear};
use crate::base::number::Number;
use crate::language::model::{Footing, Givens, InputId, Tariff, Variable};

/// One value for each input that has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Customer {
    values: Vec<Option<Number>>,
    /// The years that the metered quantities are for; limits per year are scaled by it.
    pub years: Number,
    /// The same, with each day counted against its own month.
    pub months: Number,
    pub line: LineTerms,
}

/// What a bill's line settles for the formulas that it reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineTerms {
    /// The charge takes its own part of a year, so a lump sum is left whole.
    pub is_prorated: bool,
    pub footing: Footing,
    /// Seasons come round even in a year at one day's prices.
    pub season: Option<MonthOfYear>,
}

impl Customer {
    pub fn on(tariff: &Tariff, givens: &Givens, day: Date) -> Customer {
        let value = |id| givens.on(Variable::Input(id), day).or(tariff[id].default.as_ref()).cloned();
        Customer {
            values: tariff.input_ids().map(value).collect(),
            years: Number::ONE,
            months: Number::whole(12),
            line: LineTerms::default(),
        }
    }

    /// One value for each input.
    pub fn with(values: Vec<Option<Number>>, line: LineTerms) -> Customer {
        Customer { values, years: Number::ONE, months: Number::whole(12), line }
    }

    pub fn get(&self, input: InputId) -> Option<&Number> {
        self.values.get(input.0)?.as_ref()
    }

    pub fn set(&mut self, input: InputId, value: Option<Number>) {
        if let Some(slot) = self.values.get_mut(input.0) {
            *slot = value;
        }
    }
}
