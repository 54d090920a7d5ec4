//! The typical customers that tariffs are compared for.

use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::engine::bill::Pricing;
use crate::language::model::{Givens, Tariff, Variable};

/// A customer to compare for, with their values for one tariff.
#[derive(Clone)]
pub struct Profile {
    /// For programs: `house`, `flats` or `given`.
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
