//! What must hold for every contract, tried on generated ones. `SEEDS=500 cargo test generated` tries more.

mod charges;
mod contract;
mod customer;
mod naive;

use std::collections::BTreeMap;

use fastrand::Rng;
use tariffc::{Decimal, IndexData};

use crate::support::Folder;
use contract::{Contract, Spelling, index_data, pick};
use customer::Customer;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn customers(seed: u64, count: usize) -> Vec<Customer> {
    let rng = &mut Rng::with_seed(seed);
    (0..count).map(|_| Customer::of(rng)).collect()
}

fn folder_with(text: &str, data: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.tariff", text).write("made-up.csv", data);
    folder
}

/// Each charge's sum and the totals, by their usual names.
type Amounts = BTreeMap<String, Decimal>;

/// `None` for a customer who gets no bill.
fn bills(
    contract: &Contract,
    text: &str,
    spelling: Spelling,
    data: &str,
    customers: &[Customer],
) -> Vec<Option<Amounts>> {
    let compiled = tariffc::Contract::compile("t.tariff", text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut indices = IndexData::default();
    indices.add("made-up.csv", data.as_bytes()).unwrap();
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

#[test]
fn order_names_units_and_layout_change_no_bill() {
    for seed in seeds(16) {
        let (contract, data, customers) = (Contract::of(seed), index_data(seed, false), customers(seed, 4));
        let usual = Spelling::default();
        let expected = bills(&contract, &contract.text(usual), usual, &data, &customers);
        assert!(expected.iter().all(Option::is_some), "seed {seed}");

        let other = Spelling { order: Some(seed), renamed: true, other_units: true };
        let folder = folder_with(&contract.text(other), &data);
        assert_eq!(folder.run("fmt t.tariff").status, 0, "seed {seed}");
        assert_eq!(bills(&contract, &folder.read("t.tariff"), other, &data, &customers), expected, "seed {seed}");
    }
}

#[test]
fn a_bill_is_what_a_naive_calculation_gives_day_by_day() {
    for seed in seeds(24) {
        let (contract, data, customers) = (Contract::of(seed), index_data(seed, false), customers(seed, 3));
        let (text, mut indices) = (contract.text(Spelling::default()), IndexData::default());
        indices.add("made-up.csv", data.as_bytes()).unwrap();
        let compiled = tariffc::Contract::compile("t.tariff", &text).unwrap();
        for (customer, bill) in customers.iter().zip(bills(&contract, &text, Spelling::default(), &data, &customers)) {
            let mut tariff = compiled.tariff(None, &indices).unwrap();
            let general = customer.values.iter().filter(|value| !value.input.contains('@'));
            general.for_each(|value| tariff.set(value.input, &value.written).unwrap());
            let expected = naive::Naive::new(&text, &tariff, customer).bill(&contract);
            assert_eq!(bill, Some(expected), "seed {seed}: {customer:?} {:?}", contract.charges);
        }
    }
}

#[test]
fn a_list_gives_the_cents_of_the_single_bills() {
    seeds(16).for_each(|seed| check_list(seed, &customers(seed, 12)));
}

#[test]
fn customers_who_are_billed_together_get_the_cents_of_their_single_bills() {
    seeds(16).for_each(|seed| check_list(seed, &Customer::neighbours(&mut Rng::with_seed(seed), 50)));
}

fn check_list(seed: u64, customers: &[Customer]) {
    let (contract, data) = (Contract::of(seed), index_data(seed, false));
    let text = contract.text(Spelling::default());
    let row = |(id, own): (usize, &Customer)| {
        format!(
            "{id},{},{},{}\n",
            own.from.iso(),
            own.to.iso(),
            customer::INPUTS.map(|input| own.value(input)).join(",")
        )
    };
    let list = format!(
        "id,from,to,{}\n{}",
        customer::INPUTS.join(","),
        customers.iter().enumerate().map(row).collect::<String>()
    );
    let run =
        folder_with(&text, &data).write("list.csv", list).run("bill t.tariff --customers list.csv --format jsonl");
    let amounts = |row: &str| {
        let cells: BTreeMap<String, String> = serde_json::from_str(row).unwrap();
        Some(
            cells
                .into_iter()
                .filter(|(key, _)| key != "id" && !key.ends_with("_rebate"))
                .map(|(key, cell)| (key, cell.parse().unwrap()))
                .collect(),
        )
    };
    let listed: Vec<Option<Amounts>> = run.stdout.lines().map(amounts).collect();
    assert_eq!(listed, bills(&contract, &text, Spelling::default(), &data, customers), "seed {seed}: {}", run.stderr);
}

#[test]
fn a_what_if_that_equals_the_data_changes_nothing() {
    for seed in seeds(16) {
        let folder = folder_with(&Contract::of(seed).text(Spelling::default()), &index_data(seed, false));
        let day = customer::day(&mut Rng::with_seed(seed)).iso();
        let price = |more: &str| folder.json(&format!("price t.tariff --on {day} --only AP --explain {more}"));
        let plain = price("");
        let readings = plain.price("AP")["derivation"]["indices"].as_array().unwrap().clone();
        let Some(gas) =
            readings.iter().find(|own| own["name"] == "G" && own["adjustment"] == plain.price("AP")["from"])
        else {
            continue;
        };
        let (adjustment, value) = (gas["adjustment"].as_str().unwrap(), gas["value"].as_str().unwrap());
        let value = if value.contains('.') { format!("{value}000") } else { value.to_owned() };
        assert_eq!(price(&format!("--set G={value}")).net("AP"), plain.net("AP"), "seed {seed}");

        let history = |more: &str| {
            folder.json(&format!("history t.tariff --from 2023-01-01 --to 2027-12-31 --only AP {more}")).json()["prices"].clone()
        };
        assert_eq!(history(&format!("--set G@{adjustment}={value}")), history(""), "seed {seed}");
    }
}

#[test]
fn fuels_share_is_all_of_a_change_when_only_fuel_moves() {
    let mut changes = 0;
    for seed in seeds(24) {
        let (contract, rng) = (Contract::of(seed), &mut Rng::with_seed(seed));
        let folder = folder_with(&contract.text(Spelling::default()), &index_data(seed, true));
        for day in [customer::day(rng).iso(), pick(rng, &["2022-10-01", "2025-01-01", "2025-10-01"]).to_owned()] {
            let run = folder.json(&format!("price t.tariff --on {day} --explain --set flow=2000 --set agreed=6"));
            for name in ["AP", "ZP", "GP", "MP", "SP"].into_iter().chain(contract.has_reader.then_some("FIX")) {
                let price = run.price(name);
                let (change, share) = (&price["derivation"]["change"], &price["fuel_share_of_change"]);
                let is_adjusted = !price["derivation"]["indices"].as_array().unwrap().is_empty() || name == "FIX";
                assert!(!is_adjusted || change.is_object(), "seed {seed}, {name} on {day} has no change");
                assert!(share.is_null() || share == "100.00", "seed {seed}, {name} on {day}: {share} of {change}");
                changes += usize::from(!share.is_null());
            }
        }
    }
    assert!(changes > 100, "only {changes} changes");
}

/// Two lines change places, a line goes, or a digit or word becomes another.
fn slip(text: &str, rng: &mut Rng) -> String {
    const SWAPS: [(&str, &str); 8] = [
        ("up to", "below"),
        ("max", "min"),
        ("$heat", "$extra"),
        ("by day\n", "by month\n"),
        ("quarterly", "monthly"),
        (" metered\n", "\n"),
        ("tiers", "bands"),
        ("kind fee", "kind meter"),
    ];
    let mut lines: Vec<String> = text.lines().map(|line| format!("{line}\n")).collect();
    let at = rng.usize(1..lines.len() - 1);
    match rng.u8(..4) {
        0 => lines.swap(at, at + 1),
        1 => drop(lines.remove(at)),
        2 => lines[at] = lines[at].replacen(|c: char| c.is_ascii_digit(), &rng.u8(1..10).to_string(), 1),
        _ => {
            let (old, new) = pick(rng, &SWAPS);
            let [old, new] = [old, new].map(|word| word.replace('$', ""));
            let holders: Vec<usize> = (0..lines.len()).filter(|line| lines[*line].contains(&old)).collect();
            let at = rng.choice(holders).unwrap_or(at);
            lines[at] = lines[at].replacen(&old, &new, 1);
        }
    }
    lines.concat()
}

#[test]
fn where_diff_sees_no_change_no_bill_differs() {
    let (mut silent, mut reported) = (0, 0);
    for seed in seeds(10) {
        let (contract, data, customers) = (Contract::of(seed), index_data(seed, false), customers(seed, 4));
        let (usual, rng) = (Spelling::default(), &mut Rng::with_seed(seed));
        let (text, reordered) = (contract.text(usual), contract.text(Spelling { order: Some(seed), ..usual }));
        let (folder, expected) = (folder_with(&text, &data), bills(&contract, &text, usual, &data, &customers));
        let slips =
            (0..8).map(|_| slip(&text, rng)).filter(|new| *new != text && tariffc::Contract::compile("", new).is_ok());
        for new in slips.chain([reordered.clone()]) {
            let changes =
                folder.write("new.tariff", &new).json("diff t.tariff new.tariff --on 2023-01-01").json()["changes"]
                    .clone();
            if changes.as_array().unwrap().is_empty() {
                assert_eq!(bills(&contract, &new, usual, &data, &customers), expected, "seed {seed}:\n{new}");
                silent += 1;
            } else {
                assert_ne!(new, reordered, "{changes}");
                reported += 1;
            }
        }
    }
    assert!(silent >= 10 && reported >= 10, "{silent} silent, {reported} reported");
}

#[test]
fn a_sound_clause_gets_no_warning_about_its_behaviour() {
    let mut sound = 0;
    for seed in seeds(24) {
        let text = Contract::of(seed).text(Spelling::default());
        let findings = folder_with(&text, &index_data(seed, false))
            .json("review t.tariff --data made-up.csv --on 2026-01-01")
            .json()["findings"]
            .clone();
        // The generator's ratchet, its clauses without a market index and those with `level` are not sound.
        let formulas = text
            .lines()
            .filter(|line| line.starts_with("formula") && (line.contains("AP₀") || line.contains("previous(AP)")));
        let is_sound = formulas.clone().all(|line| line.contains("W"));
        sound += usize::from(is_sound);
        for finding in findings.as_array().unwrap() {
            let code = finding["code"].as_str().unwrap();
            assert!(!["index-inverted", "compounding", "weights-sum"].contains(&code), "{finding}\n{text}");
            let is_about_balance =
                code.starts_with("market-") || code.ends_with("element-missing") || code == "one-sided";
            assert!(!(is_sound && is_about_balance && finding["subject"] == "AP"), "{finding}\n{text}");
        }
    }
    assert!(sound > 5);
}
