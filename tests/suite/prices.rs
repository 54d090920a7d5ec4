//! Prices, their change and `tariff test`. Expected figures are published, or worked out by hand from made-up values.

use serde_json::{Value, json as value};

use crate::support::{Folder, json};

const INDICES: &str = "index G {\nrole fuel gas\nbase 100\nvalues { 2025: 110, 2026: 132, 2027: 132 }\n}
index W {\nrole market\nbase 100\nvalues { 2025: 100, 2026: 110, 2027: 110 }\n}\n";

fn with_price(properties: &str) -> Folder {
    Folder::with_tariff(&format!("{INDICES}price AP: ct/kWh {{\n{properties}\nround 2\n}}"))
}

fn parts(price: &Value) -> Vec<&str> {
    price["derivation"]["change"]["parts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|part| part["amount"].as_str().unwrap())
        .collect()
}

#[test]
fn the_published_price_comes_out_to_the_cent() {
    let price = json("price contracts/enbw-stuttgart.tariff --on 2026-04-01 --prices computed").price("AP");
    assert_eq!(price["rates"], value!([{"net": "6.68", "gross": "7.95"}]));
    assert_eq!(
        [&price["factor"], &price["fuel_weight"], &price["fuel_share_of_change"]],
        ["1.0069", "40.00", "-912.93"]
    );
}

#[test]
fn the_contracts_pass_their_own_tests() {
    let tested = json("test contracts");
    assert_eq!((tested.status, &tested.json()["known_differences"]), (0, &value!(3)));
}

#[test]
fn a_product_is_shared_out_evenly_between_orders() {
    // 11 → 14.52. Gas first gives 2.2 and 1.32, the market first 2.42 and 1.1.
    let price =
        with_price("base 10\nadjusts yearly on 1 Jan\nformula AP0 * G/G0 * W/W0").price_on("2026-01-01").price("AP");
    assert_eq!(parts(&price), ["2.310000", "1.210000"]);
    assert_eq!(price["fuel_share_of_change"], "65.63");
}

#[test]
fn no_change_has_no_share_and_missing_earlier_values_fail_nothing() {
    let folder = with_price("base 10\nadjusts yearly on 1 Jan\nformula AP0 * G/G0");
    for day in ["2025-01-01", "2027-01-01"] {
        let run = folder.price_on(day);
        assert_eq!((run.status, &run.price("AP")["fuel_share_of_change"]), (0, &Value::Null));
    }
}

#[test]
fn a_cap_that_ends_is_a_part_of_its_own() {
    let folder = with_price(
        "base 10\nadjusts yearly on 1 Jan\nformula if date < 2027-01-01 then min(AP0 * G/G0, 12 ct/kWh) else AP0 * G/G0",
    );
    assert_eq!(parts(&folder.price_on("2027-01-01").price("AP")), ["0.000000", "1.200000"]);
}

#[test]
fn a_chain_builds_on_the_rounded_price() {
    let folder = with_price(
        "base 10.03\nadjusts yearly on 1 Jan from 2026-01-01\nformula previous(AP) * (0.5 * G/previous(G) + 0.5 * W/previous(W))",
    );
    assert_eq!(
        ["2025-06-01", "2026-06-01", "2027-06-01"].map(|day| folder.price_on(day).net("AP")),
        ["10.03", "11.53", "11.53"]
    );
    let price = folder.price_on("2026-06-01").price("AP");
    assert_eq!([&price["fuel_weight"], &price["fuel_share_of_change"]], ["50.00", "66.67"]);
    assert_eq!(folder.json("price t.tariff --on 2026-06-01 --set G=110").net("AP"), "10.53");
}

#[test]
fn a_published_figure_stands_in_before_anything_is_carried() {
    let folder = Folder::with_tariff(
        "index G {\nbase 100\nvalues { 2025: 110 }\nmissing carry forward\n}
        price AP: ct/kWh {\nbase 10\nadjusts yearly on 1 Jan\nformula AP0 * G/G0\nround 2\n}
        published 2026-01-01 to 2026-06-30 { AP 12.5 }",
    );
    let published = folder.price_on("2026-06-30").price("AP");
    assert_eq!(
        [&published["source"], &published["rates"][0]["net"], &published["to"]],
        ["published", "12.50", "2026-06-30"]
    );
    let carried = folder.price_on("2026-07-01").price("AP");
    assert_eq!(
        [&carried["source"], &carried["rates"][0]["net"], &carried["from"]],
        ["computed", "11.00", "2026-07-01"]
    );
    assert_eq!(folder.json("price t.tariff --on 2026-01-01 --prices computed").net("AP"), "11.00");
    assert_eq!(folder.json("price t.tariff --on 2026-07-01 --prices published").codes(), ["not-published"]);
}

#[test]
fn vat_follows_the_day_the_kind_and_the_header() {
    let prices =
        "price A: EUR { base 100 }\nprice F: EUR {\nkind fee\nbase 100\n}\nprice X: EUR {\nvat exempt\nbase 100\n}";
    let gross = |folder: &Folder, day| {
        ["A", "F", "X"].map(|name| folder.price_on(day).price(name)["rates"][0]["gross"].clone())
    };
    let folder = Folder::with_tariff(prices);
    assert_eq!(gross(&folder, "2023-01-01"), ["107.00", "119.00", "100.00"]);
    folder.write("t.tariff", format!("tariff \"Made up\" {{ vat {{ 2020-01-01: 20 % }} }}\n{prices}"));
    assert_eq!(gross(&folder, "2023-01-01"), ["120.00", "120.00", "100.00"]);
}

#[test]
fn a_missing_input_is_named_and_is_no_failure() {
    let run = json("price contracts/enbw-stuttgart.tariff --on 2026-01-01");
    assert_eq!((run.status, &run.json()["unavailable"][0]["missing_inputs"]), (0, &value!(["capacity"])));
}

#[test]
fn history_lists_each_adjustment_and_each_change_of_vat() {
    let history =
        json("history contracts/reutlingen-hagenweg.tariff --from 2021-06-01 --to 2023-02-01 --only EP").json();
    let entries: Vec<String> = history["prices"]
        .as_array()
        .unwrap()
        .iter()
        .map(|price| format!("{} {}", price["from"], price["rates"][0]["gross"]).replace('"', ""))
        .collect();
    assert_eq!(entries, ["2021-01-01 5.05", "2022-01-01 6.06", "2022-10-01 5.45", "2023-01-01 5.45"]);
}

#[test]
fn test_finds_what_cannot_be_right_even_without_data() {
    let tested = |rows: &str| {
        let price = "input capacity: kW\nindex I {\nseries \"i\" yearly\nbase 100\n}\nprice MP: EUR/year {\nbase bands of capacity {\nup to 50 kW: 100\nabove: 200\n}\nadjusts yearly\nformula MP0 * I/I0\nround 2\n}";
        let run = Folder::with_tariff(&format!("{price}\npublished 2026-01-01 to 2026-12-31 {{\n{rows}\n}}"))
            .json("test t.tariff");
        (run.status, run.message())
    };
    assert_eq!(
        tested("MP 110.00 gross 130.90\nMP 220.01"),
        (0, "Not checkable: MP up to 50 kW net 110.00 (lacks index values for I)".into())
    );
    assert_eq!(
        tested("MP 110.00\nMP 220.02"),
        (1, "No single factor turns the base prices of MP into the published figures".into())
    );
    assert_eq!(
        tested("MP 110.00 gross 130.91\nMP 220.00"),
        (1, "MP is published as 130.91 gross, but 110.00 plus 19 % VAT is 130.90; that favours the supplier".into())
    );
}

#[test]
fn test_fails_on_a_wrong_example_and_on_a_difference_that_has_gone() {
    let codes = |blocks: &str| {
        Folder::with_tariff(&format!("price AP: ct/kWh {{ base 7 }}\n{blocks}")).json("test t.tariff").codes()
    };
    assert_eq!(codes("published 2026-01-01 to 2026-12-31 { AP 7 differs \"no longer\" }"), ["difference-gone"]);
    assert_eq!(codes("example \"e\" {\non 2026-01-01\nexpect AP = 70.1 EUR/MWh\n}"), ["example-failed"]);
    assert!(codes("example \"e\" {\non 2026-01-01\nexpect AP = 70 EUR/MWh\n}").is_empty());
}

#[test]
fn a_forecast_of_a_long_chain_names_the_value_that_it_lacks() {
    let values: Vec<String> = (1995..=2025).map(|year| format!("{year}: 100")).collect();
    let folder = Folder::with_tariff(&format!(
        "index W {{ values {{ {} }} }}\nprice AP: ct/kWh {{\nbase 10\nadjusts yearly on 1 Jan from 1996-01-01
        formula previous(AP) * W/previous(W)\nround 2\n}}",
        values.join(", ")
    ));
    let run = folder.run("price t.tariff --on 2026-01-01 --prices forecast --lang en");
    assert!(run.stderr.contains("2026-01-01: 0 of 1 values are known"), "{}", run.stderr);
}
