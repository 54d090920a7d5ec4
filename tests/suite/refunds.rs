//! Made-up refunds, worked out by hand.

use serde_json::{Value, json};

use crate::support::Folder;

const PRICES: &str = "input consumption: kWh metered
price AP: ct/kWh { values { 2019: 6.00, 2020: 6.50, 2021: 9.00, 2022: 12.00, 2023: 8.00, 2024: 11.00 } }
charge energy = AP * consumption";

/// Each for 10,000 kWh, received on 10 February of the year after.
fn bills(id: &str, years: std::ops::RangeInclusive<i32>) -> String {
    years.map(|year| format!("{id}{year}-01-01,{year}-12-31,{}-02-10,10000\n", year + 1)).collect()
}

fn refund(folder: &Folder, more: &str) -> Value {
    folder.json(&format!("refund t.tariff --void AP --bills bills.csv --on 2026-03-02 {more}")).json()
}

#[test]
fn the_objection_decides_the_ceiling() {
    let folder = Folder::with_tariff(PRICES);
    folder.write("bills.csv", format!("from,to,received,consumption\n{}", bills("", 2019..=2024)));
    // 2020 is split for VAT: 5,833 and 4,167 kWh at 6.50 are 379.15 + 270.86.
    // The bills for 2022 to 2024 are not time-barred; at 6.00 they give 600 + 200 + 500.
    for (objections, ceiling, net, barred) in [
        ("", "12.00", "0.00", "0.00"),
        ("--objected 2026-02-10", "9.00", "500.00", "0.00"),
        ("--objected 2024-06-03", "6.50", "1150.00", "250.00"),
        ("--objected 2021-01-04 --objected 2023-12-01", "6.00", "1300.00", "350.01"),
        ("--objected 2021-01-04 --objected 2024-06-03", "6.50", "1150.00", "250.00"),
        ("--objected 2021-01-04", "12.00", "0.00", "0.00"),
    ] {
        let answer = refund(&folder, objections);
        let found = ["net", "barred_net", "net_at_initial_price"].map(|key| answer[key].clone());
        assert_eq!(
            (&answer["ceilings"]["AP"], found),
            (&json!(ceiling), [net, barred, "1300.00"].map(Value::from)),
            "{objections}"
        );
    }
    // 10 February 2024 is a Saturday.
    let moved = refund(&folder, "--objected 2024-02-12");
    assert_eq!((&moved["ceilings"]["AP"], &moved["findings"][0]["code"]), (&json!("6.00"), &json!("last-day-moved")));
    assert_eq!(refund(&folder, "--objected 2026-02-10 --initial AP=10")["net"], "300.00");
}

#[test]
fn a_list_is_the_sum_of_its_customers_in_any_order() {
    let folder = Folder::with_tariff(PRICES);
    let rows =
        [bills("a,", 2022..=2024), bills("b,", 2021..=2024).replace('\n', ",2026-02-10\n"), bills("a,", 2019..=2021)];
    folder.write("bills.csv", format!("id,from,to,received,consumption,objected\n{}", rows.concat()));
    let answer = refund(&folder, "");
    // Only b has objected in time, and began at 9.00.
    assert_eq!(
        [&answer["net"], &answer["net_at_initial_price"], &answer["years"][3]["net"]],
        ["500.00", "1800.00", "300.00"]
    );
}

#[test]
fn a_chain_of_the_customers_own_goes_on_from_what_was_billed() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ninput agreed: ct/kWh\nindex G { values { 2022: 100, 2023: 200, 2024: 150 } }
        price AP: ct/kWh {\nbase agreed\nadjusts yearly on 1 Jan from 2023-01-01\nformula previous(AP) * G/previous(G)\nround 2\n}
        charge energy = AP * consumption",
    );
    folder.write(
        "bills.csv",
        format!("from,to,received,consumption,agreed\n{}", bills("", 2022..=2024).replace('\n', ",8\n")),
    );
    // 16.00 and 12.00 against 8.00.
    assert_eq!(refund(&folder, "--objected 2025-03-03")["net"], "1200.00");
}

#[test]
fn what_cannot_be_is_refused() {
    let folder = Folder::with_tariff(PRICES);
    for (rows, more, code) in [
        ("2023-01-01,2023-12-31,2024-02-10,1\n2023-12-31,2024-12-31,2025-02-10,1\n", "", "periods-overlap"),
        ("2023-01-01,2023-12-31,2023-12-01,1\n", "", "invalid-date"),
        ("2023-01-01,2023-12-31,2024-02-10,1\n", "--objected 2027-01-01", "invalid-date"),
        ("2023-01-01,2023-12-31,2024-02-10,1\n", "--void GP", "usage"),
    ] {
        let answer = refund(folder.write("bills.csv", format!("from,to,received,consumption\n{rows}")), more);
        assert_eq!((&answer["findings"][0]["code"], &answer["net"]), (&json!(code), &Value::Null));
    }
}
