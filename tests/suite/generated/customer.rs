//! Made-up customers with odd billing years.

use fastrand::Rng;
use tariffc::Date;

use super::pick;

#[derive(Debug)]
pub struct Customer {
    pub from: Date,
    pub to: Date,
    pub values: Vec<Value>,
}

#[derive(Debug)]
pub struct Value {
    pub input: &'static str,
    /// With its unit.
    pub written: String,
}

pub const OTHER_CAPACITY: &str = "capacity@2024-03-17..2025-08-20";
pub const HEAT_OF_QUARTER: &str = "heat@2025-01-01..2025-03-31";
pub const INPUTS: [&str; 9] =
    ["capacity", "heat", "extra", "water", "flow", "agreed", "plan", OTHER_CAPACITY, HEAT_OF_QUARTER];

pub fn day(rng: &mut Rng) -> Date {
    loop {
        let day = if rng.bool() { pick(rng, &[1, 1, 29, 30, 31]) } else { rng.u32(1..=31) };
        if let Some(date) = Date::new(rng.i32(2023..=2026), rng.u32(1..=12), day) {
            return date;
        }
    }
}

fn days(rng: &mut Rng) -> [Date; 2] {
    let (year, date) = (rng.i32(2023..=2026), |year, month, day| Date::new(year, month, day).unwrap());
    match rng.u8(..6) {
        0 => [date(year, 1, 1), date(year, 12, 31)],
        1 => [date(year, 10, 1), date(year + 1, 9, 30)],
        2 => [date(2024, 2, 29), date(2025, 2, 28)],
        3 => [day(rng); 2],
        _ => {
            let [first, second] = [day(rng), day(rng)];
            [first.min(second), first.max(second)]
        }
    }
}

impl Customer {
    pub fn of(rng: &mut Rng) -> Customer {
        let days = days(rng);
        Customer::on(days, rng)
    }

    /// Most have the first one's days, and values for the same inputs; some differ in either.
    pub fn neighbours(rng: &mut Rng, count: usize) -> Vec<Customer> {
        let first = Customer::of(rng);
        let neighbour = |_| {
            if rng.u8(..10) == 0 {
                return Customer::of(rng);
            }
            let mut tries = std::iter::repeat_with(|| Customer::on([first.from, first.to], rng));
            tries.find(|own| own.inputs().eq(first.inputs()) || own.value("heat").ends_with("77 kWh")).unwrap()
        };
        (0..count).map(neighbour).collect()
    }

    pub fn on([from, to]: [Date; 2], rng: &mut Rng) -> Customer {
        let any_heat = rng.u32(..120_000);
        let heat = pick(rng, &[0, 8_000, 50_000, any_heat, any_heat, any_heat / 10]);
        let (extra, water, flow) = (rng.u32(..4_000), rng.u32(..400_000), pick(rng, &[600, 1_500, 2_500]));
        let has_quarter = from.iso().as_str() <= "2025-01-01" && to.iso().as_str() > "2025-03-31";
        let written = [
            Some(format!("{} kW", pick(rng, &["8", "15", "20", "20.5", "160"]))),
            Some(format!("{heat} kWh")),
            rng.bool().then(|| format!("{extra} kWh")),
            rng.bool().then(|| format!("{water} l")),
            rng.bool().then(|| format!("{flow} l/h")),
            Some(format!("{}.5 ct/kWh", rng.u8(4..8))),
            rng.bool().then(|| "komfort".to_owned()),
            rng.bool().then(|| format!("{} kW", pick(rng, &["8", "15", "40"]))),
            (has_quarter && rng.bool()).then(|| format!("{} kWh", heat / 3)),
        ];
        let values =
            INPUTS.into_iter().zip(written).filter_map(|(input, written)| Some(Value { input, written: written? }));
        Customer { from, to, values: values.collect() }
    }

    /// With one value for each input, whatever the day.
    pub fn steady(mut self) -> Customer {
        self.values.retain(|value| !value.input.contains('@'));
        self
    }

    /// In the order of [`INPUTS`].
    pub fn cells(&self) -> String {
        INPUTS.map(|input| self.value(input)).join(",")
    }

    fn inputs(&self) -> impl Iterator<Item = &str> {
        self.values.iter().map(|value| value.input)
    }

    pub fn value(&self, input: &str) -> &str {
        self.values.iter().find(|value| value.input == input).map_or("", |value| &value.written)
    }
}
