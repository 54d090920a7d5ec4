//! Made-up refunds where a ceiling meets tables, other prices and published figures, worked out by hand.

use crate::support::Folder;

/// The bills of 2024 and 2025 have come to stand, so the ceiling is the price of 2025, when `G` was 110.
const COMMON: &str = "input capacity: kW\ninput consumption: kWh metered
index G {\nbase 100\nvalues { 2023: 100, 2024: 100, 2025: 110, 2026: 120, 2027: 150, 2028: 130 }\n}";
const YEARLY: &str = "adjusts yearly on 1 Jan from 2025-01-01\nround 2";
const ENERGY: &str = "charge energy = AP * consumption";

/// The net refunds for 2026 to 2028, for 20 kW and 10,000 kWh.
fn refunds(declarations: &str, flags: &str) -> Vec<String> {
    let folder = Folder::with_tariff(&format!("{COMMON}\n{declarations}"));
    let bills = (2024..=2028).map(|year| format!("{year}-01-01,{year}-12-31,{}-02-01,20,10000\n", year + 1));
    folder.write("bills.csv", format!("from,to,received,capacity,consumption\n{}", bills.collect::<String>()));
    let answer = folder.json(&format!("refund t.tariff --bills bills.csv --on 2029-06-01 {flags}")).json();
    let refunds = answer["refunds"].as_array().unwrap_or_else(|| panic!("{answer}"));
    refunds.iter().map(|refund| refund["net"].as_str().unwrap().to_owned()).collect()
}

fn indexed(name: &str, unit: &str, lines: &str) -> String {
    format!("price {name}: {unit} {{\n{lines}\n{YEARLY}\nformula {name}0 * G/G0\n}}\n")
}

fn recut(later_rows: &str) -> String {
    let version =
        |valid, rows| indexed("GP", "EUR/kW/year", &format!("valid {valid}\nbase tiers of capacity {{\n{rows}\n}}"));
    let versions = [
        version("from 2024-01-01 to 2026-12-31", "up to 10 kW: 50\nabove: 20"),
        version("from 2027-01-01", later_rows),
    ];
    format!("{}charge standing {{\namount total(GP)\nprorate by day\n}}", versions.concat())
}

#[test]
fn other_tiers_cost_no_more_than_the_earlier_ones_would_have() {
    // Both tables give 700 at their base: 840, 1,050 and 910 against 770.
    let tiers = recut("up to 5 kW: 80\nabove: 20");
    assert_eq!(refunds(&tiers, "--void GP"), ["70.00", "280.00", "140.00"]);
    // The higher of each row is 60 and 22, which is 820.
    assert_eq!(refunds(&tiers, "--void GP --initial GP=60;10"), ["20.00", "230.00", "90.00"]);
    // 500 + 10 × 20 again, with a lump sum that no earlier row stands for.
    let lump_sum = recut("up to 10 kW: 500 EUR/year flat\nabove: 20");
    assert_eq!(refunds(&lump_sum, "--void GP"), ["70.00", "280.00", "140.00"]);
}

#[test]
fn a_price_that_takes_only_the_factor_stays_as_billed() {
    let follower = "price MP: EUR/year {\nbase 100\nformula MP0 * factor(AP)\nround 2\n}
        charge meter {\namount MP\nprorate by day\n}";
    let tariff = format!("{}{ENERGY}\n{follower}", indexed("AP", "ct/kWh", "base 10"));
    assert_eq!(refunds(&tariff, "--void AP"), ["100.00", "400.00", "200.00"]);
}

#[test]
fn a_chain_on_a_void_price_loses_the_rises_above_the_ceiling() {
    // AP is 22 in 2025 and stays there, against 24, 30 and 26.
    let chain = format!("price AP: ct/kWh {{\nbase 20\n{YEARLY}\nformula previous(AP) * S/previous(S)\n}}\n{ENERGY}");
    assert_eq!(refunds(&(indexed("S", "ct/kWh", "base 10") + &chain), "--void S"), ["200.00", "800.00", "400.00"]);
}

#[test]
fn a_published_figure_was_billed_on_its_own_days_only() {
    let chain = format!("price AP: ct/kWh {{\nbase 10\n{YEARLY}\nformula previous(AP) * G/previous(G)\n}}\n{ENERGY}");
    let published = "published 2025-01-01 to 2025-12-31 { AP 11.50 }\npublished 2027-01-01 to 2027-12-31 { AP 16.00 }";
    // 12.00 by the clause, 16.00 as published and 13.00 by the clause, against 11.50.
    assert_eq!(refunds(&format!("{chain}\n{published}"), "--void AP"), ["50.00", "450.00", "150.00"]);
}

#[test]
fn a_published_winter_price_is_no_ceiling_for_the_summer() {
    let seasonal = indexed("S", "ct/kWh", "base by month {\nOct to Mar: 12\nApr to Sep: 6\n}");
    let tariff = format!("{seasonal}price AP: ct/kWh {{\nformula 2 * S\nround 2\n}}\n{ENERGY}");
    let published = "published 2025-10-01 to 2025-12-31 { AP 26.40 }";
    // By degree days 8,100 kWh fall on the winter: 8,100 × 2.40 + 1,900 × 1.20 for each tenth of the index.
    assert_eq!(refunds(&format!("{tariff}\n{published}"), "--void AP"), ["217.20", "868.80", "434.40"]);
}

#[test]
fn a_stated_initial_price_and_a_waiver_hold_in_their_own_season() {
    let seasonal = indexed("S", "ct/kWh", "base by month {\nOct to Mar: 12\nApr to Sep: 6\n}");
    let tariff = |lines| format!("{seasonal}price AP: ct/kWh {{\nformula 2 * S\nround 2\n{lines}\n}}\n{ENERGY}");
    assert_eq!(refunds(&tariff(""), "--void AP --initial AP=24"), ["217.20", "868.80", "434.40"]);
    // The summer's ceiling is 12.20 for 13.20, which is 19.00 on 1,900 kWh.
    let waived = tariff("charged { 2025-04-01 to 2025-09-30: 12.20 }");
    assert_eq!(refunds(&waived, "--void AP"), ["236.20", "887.80", "453.40"]);
}

#[test]
fn a_published_figure_counts_where_only_another_version_reads_the_customer() {
    let versions = [
        indexed("AP", "ct/kWh", "valid from 2024-01-01 to 2028-12-31\nbase 10"),
        "price AP: ct/kWh {\nvalid from 2029-01-01\nformula capacity / 2 kW * 1 ct/kWh\nround 2\n}".to_owned(),
    ];
    let tariff = format!("{}\n{ENERGY}\npublished 2025-01-01 to 2025-12-31 {{ AP 10.50 }}", versions.concat());
    assert_eq!(refunds(&tariff, "--void AP"), ["150.00", "450.00", "250.00"]);
}

#[test]
fn a_published_figure_does_not_say_what_a_customer_with_an_own_price_paid() {
    let price = indexed("AP", "ct/kWh", "base own");
    let published = "published 2029-01-01 to 2029-12-31 { AP 18.00 }";
    let folder = Folder::with_tariff(&format!("{COMMON}\ninput own: ct/kWh = 10\n{price}{ENERGY}\n{published}"));
    let codes = |call: &str, own: u8| {
        folder.write(
            "bills.csv",
            format!("from,to,received,consumption,own\n2029-01-01,2029-12-31,2030-02-01,1,{own}\n"),
        );
        folder.write("list.csv", format!("id,from,to,consumption,own\na,2029-01-01,2029-12-31,1,{own}\n"));
        let codes = folder.json(call).codes();
        ["missing-data", "unused-value"].map(|code| codes.contains(&code.to_owned()))
    };
    let refund = "refund t.tariff --void AP --bills bills.csv --on 2030-06-01";
    assert_eq!([codes(refund, 10), codes(refund, 8)], [[false, false], [true, false]]);
    let bill = "bill t.tariff --customers list.csv";
    assert_eq!([codes(bill, 10), codes(bill, 8)], [[false, false], [false, true]]);
}

#[test]
fn a_chain_does_not_go_on_from_the_published_figure_of_a_price_that_it_reads() {
    let chain = format!("price DP: ct/kWh {{\nbase 2\n{YEARLY}\nformula previous(DP) * AP/previous(AP)\n}}");
    let prices =
        format!("{}{chain}\npublished 2024-01-01 to 2024-12-31 {{ AP 8.00 }}", indexed("AP", "ct/kWh", "base 10"));
    // 2.40, 3.00 and 2.60 against 2.20, as if nothing were published.
    assert_eq!(refunds(&format!("{prices}\ncharge d = DP * consumption"), "--void DP"), ["20.00", "80.00", "40.00"]);
}

#[test]
fn a_follower_is_owed_by_its_formula_and_never_above_what_was_billed() {
    let dipping = "price AP: ct/kWh { values { 2024: 10, 2025: 15, 2026: 19, 2027: 12, 2028: 20 } }";
    let with = |follower: &str| refunds(&format!("{dipping}\n{follower}\ncharge d = DP * consumption"), "--void AP");
    // Billed 9.50, 9.00 and 10.00; half of 15, 12 and 15 is owed.
    let published = "price DP: ct/kWh {\nformula AP * 0.5\nround 2\n}\npublished 2027-01-01 to 2027-12-31 { DP 9.00 }";
    assert_eq!(with(published), ["200.00", "300.00", "250.00"]);
    // Billed 9.50, 6.00 and 10.00. Under the ceiling the threshold holds 7.50 throughout, but 6.00 was less.
    let held = format!("price DP: ct/kWh {{\nbase 5\n{YEARLY}\nformula AP * 0.5\nchanges only beyond 25 %\n}}");
    assert_eq!(with(&held), ["200.00", "0.00", "250.00"]);
    // A credit of a tenth shrinks with the price.
    assert_eq!(with("price DP: ct/kWh {\nformula AP * -0.1\nround 2\n}"), ["-40.00", "0.00", "-50.00"]);
}

#[test]
fn a_link_before_the_ceilings_day_stays_though_the_void_price_has_fallen_since() {
    let falling = "price AP: ct/kWh { values { 2023-01-01: 10, 2025-01-01: 20, 2025-07-01: 12, 2027-01-01: 15 } }";
    let chain = "price C: ct/kWh {\nbase 5\nadjusts yearly on 1 Apr from 2025-04-01
        formula previous(C) * AP/previous(AP)\nround 2\n}\ncharge c = C * consumption";
    // 10.00 holds until March 2026, then 6.00. From April 2027, 7.50 is billed for 6.00: on 5,500 kWh, then on all.
    assert_eq!(refunds(&format!("{falling}\n{chain}"), "--void AP"), ["0.00", "82.50", "150.00"]);
}

#[test]
fn a_chain_starts_from_a_stated_initial_price_where_all_bills_are_open() {
    let chain = format!("price C: ct/kWh {{\nbase 5\n{YEARLY}\nformula previous(C) * AP/previous(AP)\n}}");
    let declarations = format!("{}{chain}\ncharge c = C * consumption", indexed("AP", "ct/kWh", "base 10"));
    // AP is owed at 8 throughout, so C stays at 5.00.
    let refunds = refunds(&declarations, "--void AP --initial AP=8 --objected 2028-01-15 --objected 2029-01-15");
    assert_eq!(refunds, ["0.00", "50.00", "100.00", "250.00", "150.00"]);
}
