//! What must hold for every contract, tried on generated ones.
//!
//! `SEEDS=500 cargo test generated` tries more, and `SEEDS=17..18` just one.

mod bills;
mod charges;
mod clauses;
mod contract;
mod costs;
mod customer;
mod diffs;
mod formulas;
mod naive;
mod prices;
mod refunds;
mod tables;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use chrono::NaiveDate;
use fastrand::Rng;
use num_rational::BigRational as Ratio;
use tariffc::{Decimal, IndexData};

use crate::support::Folder;
use contract::{Contract, Spelling};
use customer::Customer;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    let Ok(wanted) = std::env::var("SEEDS") else { return 0..usual };
    let (first, end) = wanted.split_once("..").unwrap_or(("0", &wanted));
    first.parse().unwrap()..end.parse().unwrap()
}

/// Goes on after a failure, so that one long run names every seed that fails.
fn for_each_seed(usual: u64, mut check: impl FnMut(u64)) {
    let fails = |seed: &u64| catch_unwind(AssertUnwindSafe(|| check(*seed))).is_err();
    let failed: Vec<u64> = seeds(usual).filter(fails).collect();
    assert!(failed.is_empty(), "failed seeds: {failed:?}");
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn ratio(numerator: i64, denominator: i64) -> Ratio {
    Ratio::new(numerator.into(), denominator.into())
}

fn whole(value: i64) -> Ratio {
    ratio(value, 1)
}

fn date(iso: &str) -> NaiveDate {
    iso.parse().unwrap()
}

fn customers(seed: u64, count: usize) -> Vec<Customer> {
    let rng = &mut Rng::with_seed(seed);
    (0..count).map(|_| Customer::of(rng)).collect()
}

/// With the contract as `t.tariff`, and its data.
fn folder_with(contract: &Contract) -> Folder {
    let folder = Folder::new();
    folder.write("t.tariff", contract.text(Spelling::default())).write("made-up.csv", contract.index_data());
    folder
}

/// Each charge's sum and the totals, by their usual names.
type Amounts = BTreeMap<String, Decimal>;

/// `None` for a customer who gets no bill.
fn bills_under(contract: &Contract, text: &str, spelling: Spelling, customers: &[Customer]) -> Vec<Option<Amounts>> {
    let compiled = tariffc::Contract::compile("t.tariff", text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut indices = IndexData::default();
    indices.add("made-up.csv", contract.index_data().as_bytes()).unwrap();
    let bill = |customer: &Customer| {
        let mut tariff = compiled.tariff(None, &indices).unwrap();
        for value in &customer.values {
            tariff.set(&spelling.name(value.input), &value.written).ok()?;
        }
        let bill = tariff.bill(customer.from, customer.to).ok()?;
        let sum =
            |name: &str| bill.lines.iter().filter(|line| line.charge == spelling.name(name)).map(|line| line.net).sum();
        let charges = contract.charges.iter().map(|charge| (charge.name(), sum(charge.name())));
        let totals = [("net", bill.net), ("vat", bill.vat), ("gross", bill.gross)];
        Some(charges.chain(totals).map(|(name, amount)| (name.to_owned(), amount)).collect())
    };
    customers.iter().map(bill).collect()
}

fn single_bills(contract: &Contract, customers: &[Customer]) -> Vec<Option<Amounts>> {
    bills_under(contract, &contract.text(Spelling::default()), Spelling::default(), customers)
}
