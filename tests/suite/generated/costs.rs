//! `compare`, `diff` and the letter agree with the bill of the same year.

use fastrand::Rng;
use serde_json::Value;
use tariffc::Date;

use super::contract::{Contract, Kind, Spelling};
use super::customer::{Customer, INPUTS};
use super::{folder_with, for_each_seed, single_bills};
use crate::support::Folder;

/// Enough for a bundle.
const CUSTOMERS: usize = 20;

/// The same ones for every year.
fn customers_of(year: i32, seed: u64) -> Vec<Customer> {
    let days = [Date::new(year, 1, 1).unwrap(), Date::new(year, 12, 31).unwrap()];
    (0..CUSTOMERS as u64).map(|id| Customer::on(days, &mut Rng::with_seed(100 * seed + id)).steady()).collect()
}

fn folder_with_list(contract: &Contract, customers: &[Customer]) -> Folder {
    let rows: String = customers.iter().enumerate().map(|(id, own)| format!("{id},{}\n", own.cells())).collect();
    let folder = folder_with(contract);
    folder.write("list.csv", format!("id,{}\n{rows}", INPUTS.join(",")));
    folder
}

fn gross_of_bills(contract: &Contract, year: i32, seed: u64) -> Vec<String> {
    let bills = single_bills(contract, &customers_of(year, seed));
    bills.into_iter().map(|bill| format!("{:.2}", bill.unwrap()["gross"])).collect()
}

fn column(rows: &Value, key: &str) -> Vec<String> {
    rows.as_array().into_iter().flatten().map(|row| row[key].as_str().unwrap_or_default().to_owned()).collect()
}

#[test]
fn compare_and_diff_over_a_period_give_its_bills() {
    for_each_seed(4, |seed| {
        let contract = Contract::of(seed);
        let (folder, expected) =
            (folder_with_list(&contract, &customers_of(2024, seed)), gross_of_bills(&contract, 2024, seed));
        let days = "--from 2024-01-01 --to 2024-12-31 --customers list.csv";
        assert_eq!(
            column(&folder.json(&format!("compare t.tariff {days}")).json()["costs"], "gross"),
            expected,
            "seed {seed}"
        );

        folder.write("new.tariff", contract.text(Spelling::default()) + "charge more = 1 EUR\n");
        let answer = folder.json(&format!("diff t.tariff new.tariff {days}")).json();
        assert_eq!(column(&answer["customers"], "old"), expected, "seed {seed}");
    });
}

#[test]
fn a_year_at_one_days_prices_is_the_bill_where_only_seasons_change() {
    for_each_seed(8, |seed| {
        let (contract, rng) = (Contract::of_kind(seed, Kind::Yearly), &mut Rng::with_seed(seed));
        let customers = customers_of(2027, seed);
        let folder = folder_with_list(&contract, &customers);
        let [before, after] = [2026, 2027].map(|year| gross_of_bills(&contract, year, seed));

        let day = format!("2027-{:02}-15", rng.u8(1..=12));
        let listed = folder.json(&format!("compare t.tariff --on {day} --customers list.csv")).json();
        assert_eq!(column(&listed["costs"], "gross"), after, "seed {seed}, {day}");
        let set: String = customers[0]
            .values
            .iter()
            .map(|own| format!(" --set {}={}", own.input, own.written.replace(' ', "")))
            .collect();
        let alone = folder.json(&format!("compare t.tariff --on {day}{set}")).json();
        assert_eq!(column(&alone["costs"], "gross"), after[..1], "seed {seed}, {day}");

        let merge = folder.run("sheet t.tariff --on 2027-01-01 --letter --customers list.csv --lang en");
        let cells = |column| {
            merge
                .stdout
                .lines()
                .skip(1)
                .map(|row| row.split(',').nth(column).unwrap().replace('−', "-"))
                .collect::<Vec<_>>()
        };
        assert_eq!([cells(2), cells(3)], [before, after], "seed {seed}: {}", merge.stderr);
    });
}
