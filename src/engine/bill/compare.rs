//! What tariffs cost typical customers.

use super::request::Request;
use super::single::Bill;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::base::{budget, limits};
use crate::engine::failure::Failure;
use crate::engine::prices::Market;
use crate::language::model::{Givens, Tariff, Variable};

/// Which prices a cost is worked out with.
#[derive(Clone, Copy)]
pub enum Pricing {
    /// A year at the prices of one day.
    KeyDate(Date),
    /// The bill for these days.
    Actual(Days),
}

impl Pricing {
    pub fn first_day(self) -> Date {
        match self {
            Pricing::KeyDate(day) => day,
            Pricing::Actual(days) => days.first,
        }
    }

    pub fn request(self, givens: &Givens) -> Request<'_> {
        match self {
            Pricing::KeyDate(day) => Request { givens, days: Days::of_year(day.year()), prices_of: Some(day) },
            Pricing::Actual(days) => Request { givens, days, prices_of: None },
        }
    }
}

/// A customer to compare for, with their values for one tariff.
#[derive(Clone)]
pub struct Profile {
    /// For programs: `house`, `flats`, or the id in a list.
    pub id: String,
    pub name: Text,
    pub givens: Givens,
}

/// A house and a block of flats; or one customer, where `givens` say how much they need.
pub fn profiles(tariff: &Tariff, givens: &Givens, pricing: Pricing) -> Vec<Profile> {
    let (capacity, heat) = (tariff.capacity_input(), tariff.heat_input());
    if [capacity, heat].into_iter().flatten().any(|id| givens.of(Variable::Input(id)).next().is_some()) {
        return vec![Profile {
            id: "given".to_owned(),
            name: text!("The given customer", "Der angegebene Kunde"),
            givens: givens.clone(),
        }];
    }
    let years = pricing.request(givens).days.in_years();
    let typical = |id: &str, name: Text, kilowatts: i64, megawatt_hours: i64| {
        let mut givens = givens.clone();
        capacity.into_iter().for_each(|input| givens.set(input, Number::whole(kilowatts)));
        heat.into_iter().for_each(|input| givens.set(input, (Number::whole(megawatt_hours * 1000) * &years).round(0)));
        Profile {
            id: id.to_owned(),
            name: text!(
                "{name} ({kilowatts} kW, {megawatt_hours} MWh a year)",
                "{name} ({kilowatts} kW, {megawatt_hours} MWh im Jahr)",
                name
            ),
            givens,
        }
    };
    vec![
        typical("house", text!("House", "Einfamilienhaus"), 15, 27),
        typical("flats", text!("Block of flats", "Mehrfamilienhaus"), 160, 288),
    ]
}

/// In euros.
#[derive(Clone)]
pub struct Cost {
    pub net: Number,
    pub gross: Number,
    /// In kWh.
    heat: Option<Number>,
    pub provisional: bool,
    pub forecast: bool,
    warnings: Vec<Diagnostic>,
}

impl Cost {
    pub fn of(market: &Market<'_>, givens: &Givens, pricing: Pricing) -> Result<Cost, Failure> {
        budget::add_customer();
        budget::check(0)?;
        let bill = Bill::of(market, pricing.request(givens))?;
        let heat = market.tariff.heat_input().and_then(|id| {
            Some(bill.usages.get(&id)?.during(bill.days)).or(givens.general(Variable::Input(id)).cloned())
        });
        Ok(Cost {
            net: bill.net(),
            gross: bill.gross(),
            heat,
            provisional: bill.trace.provisional,
            forecast: bill.trace.forecast,
            warnings: bill.trace.warnings,
        })
    }

    pub fn warnings<'c>(costs: impl Iterator<Item = &'c Cost>) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for warning in costs.flat_map(|cost| &cost.warnings) {
            warning.clone().add_among(limits::FINDINGS, &mut all);
        }
        all
    }

    /// An amount over the heat used, in ct/kWh.
    pub fn mixed(&self, amount: &Number) -> Option<Number> {
        (amount * &Number::whole(100)).checked_div(self.heat.as_ref()?)
    }
}
