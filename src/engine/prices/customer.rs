//! A customer's values: those of one, or the registers that hold each one's of a list.

use std::rc::Rc;

use crate::base::calendar::{Date, MonthOfYear};
use crate::base::number::Number;
use crate::engine::program::Value;
use crate::language::model::{Charge, Footing, Givens, InputId, Tariff, Variable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Customer {
    /// One for each input.
    values: Rc<Vec<Value>>,
    /// The years that the metered quantities are for; limits per year are scaled by it.
    pub years: Value,
    /// The same, with each day counted against its own month.
    pub months: Value,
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

impl LineTerms {
    /// `season` is the line's own day, where the prices are another day's.
    pub fn of(tariff: &Tariff, charge: &Charge, vat_day: Date, season: Option<Date>) -> LineTerms {
        let vat = tariff.vat_on(charge.vat, vat_day).filter(|_| charge.is_gross);
        LineTerms {
            is_prorated: charge.recurs,
            footing: vat.map_or(Footing::Net, |vat| Footing::Gross(vat.rate)),
            season: season.filter(|_| tariff.has_seasons()).map(|day| day.month().of_year()),
        }
    }
}

impl Customer {
    pub fn on(tariff: &Tariff, givens: &Givens, day: Date) -> Customer {
        let value = |id| givens.on(Variable::Input(id), day).or(tariff[id].default.as_ref()).cloned().into();
        Customer::with(tariff.input_ids().map(value).collect())
    }

    /// One value for each input; the metered ones are for a year.
    pub fn with(values: Vec<Value>) -> Customer {
        let months = Number::whole(12).into();
        Customer { values: Rc::new(values), years: Value::ONE, months, line: LineTerms::default() }
    }

    pub fn value(&self, input: InputId) -> Value {
        self.values.get(input.0).cloned().unwrap_or_else(Value::lacking)
    }

    pub fn get(&self, input: InputId) -> Option<&Number> {
        self.values.get(input.0)?.known()
    }

    pub fn set(&mut self, input: InputId, value: Option<Number>) {
        if let Some(slot) = Rc::make_mut(&mut self.values).get_mut(input.0) {
            *slot = value.into();
        }
    }
}
