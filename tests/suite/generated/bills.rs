//! Bills, one by one and in lists.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::contract::{Contract, Spelling};
use super::customer::{Customer, INPUTS};
use super::naive::Naive;
use super::prices::Source;
use super::{Amounts, bills_under, customers, folder_with, for_each_seed, single_bills};

#[test]
fn order_names_units_and_layout_change_no_bill() {
    for_each_seed(16, |seed| {
        let (contract, customers) = (Contract::of(seed), customers(seed, 4));
        let expected = single_bills(&contract, &customers);
        assert!(expected.iter().all(Option::is_some), "seed {seed}");

        let other = Spelling { order: Some(seed), renamed: true, other_units: true };
        let folder = folder_with(&contract);
        assert_eq!(folder.write("t.tariff", contract.text(other)).run("fmt t.tariff").status, 0, "seed {seed}");
        assert_eq!(bills_under(&contract, &folder.read("t.tariff"), other, &customers), expected, "seed {seed}");
    });
}

#[test]
fn a_bill_is_what_a_naive_calculation_gives_day_by_day() {
    for_each_seed(24, |seed| {
        let (contract, customers) = (Contract::of(seed), customers(seed, 3));
        for (customer, bill) in customers.iter().zip(single_bills(&contract, &customers)) {
            let expected = Naive::new(&contract, &Source::default(), customer).bill();
            assert_eq!(bill, Some(expected), "seed {seed}: {customer:?}\n{}", contract.text(Spelling::default()));
        }
    });
}

#[test]
fn a_list_gives_the_cents_of_the_single_bills() {
    for_each_seed(16, |seed| check_list(seed, &customers(seed, 12)));
}

#[test]
fn customers_who_are_billed_together_get_the_cents_of_their_single_bills() {
    for_each_seed(16, |seed| check_list(seed, &Customer::neighbours(&mut Rng::with_seed(seed), 50)));
}

/// So no customer's bill depends on the other rows.
fn check_list(seed: u64, customers: &[Customer]) {
    let contract = Contract::of(seed);
    let row = |(id, own): (usize, &Customer)| format!("{id},{},{},{}\n", own.from.iso(), own.to.iso(), own.cells());
    let list =
        format!("id,from,to,{}\n{}", INPUTS.join(","), customers.iter().enumerate().map(row).collect::<String>());
    let folder = folder_with(&contract);
    let run = folder.write("list.csv", list).run("bill t.tariff --customers list.csv --format jsonl");
    let amounts = |row: &str| {
        let cells: BTreeMap<String, String> = serde_json::from_str(row).unwrap();
        let amounts = cells.into_iter().filter(|(key, _)| key != "id" && !key.ends_with("_rebate"));
        Some(amounts.map(|(key, cell)| (key, cell.parse().unwrap())).collect())
    };
    let listed: Vec<Option<Amounts>> = run.stdout.lines().map(amounts).collect();
    assert_eq!(listed, single_bills(&contract, customers), "seed {seed}: {}", run.stderr);
}
