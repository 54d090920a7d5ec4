use crate::support::{Folder, Run};

const METERS: &str = "input water: m³ metered by days = 0\ninput heat: kWh metered\n";

fn bill(declarations: &str, call: &str) -> Run {
    Folder::with_tariff(&format!("{METERS}{declarations}")).json(&format!("bill t.tariff {call}"))
}

fn net(declarations: &str, call: &str) -> String {
    let run = bill(declarations, call);
    run.json()["net"].as_str().unwrap_or(&run.stdout).to_owned()
}

const RISING: &str = "price AP: ct/kWh { values { 2020-01-01: 20, 2026-04-01: 30 } }\n";
const YEAR: &str = "--from 2026-01-01 --to 2026-12-31";

#[test]
fn what_is_no_sum_of_meters_is_split_like_the_heat() {
    // 9,000 kWh are left, of which the first quarter has 45 %: 810 + 1,485.
    let charge = format!("{RISING}charge a = AP * max(heat - 100 kWh/m³ * water, 0)");
    assert_eq!(net(&charge, &format!("{YEAR} --set heat=10000 --set water=10")), "2295.00");
    // Two heat meters count together: 450 + 900 of 4,650 kWh fall into the first quarter.
    let two = format!("input more: kWh metered by days\n{RISING}charge a = AP * max(more + heat, 1 kWh)");
    assert_eq!(net(&two, &format!("{YEAR} --set heat=1000 --set more=3650")), "1260.00");
}

#[test]
fn twelve_months_are_one_year_near_a_leap_day() {
    let bands = "price B: EUR/MWh {\nbase bands of heat {\nup to 100 MWh: 90\nabove: 70\n}\n}\ncharge a = B * heat";
    for days in ["2023-10-01 --to 2024-09-30", "2024-10-01 --to 2025-09-30", "2024-02-29 --to 2025-02-28"] {
        assert_eq!(net(bands, &format!("--from {days} --set heat=100000")), "9000.00", "{days}");
        assert_eq!(net(bands, &format!("--from {days} --set heat=100001")), "7000.07", "{days}");
    }
}

#[test]
fn only_a_limit_that_grows_with_time_is_scaled() {
    let by = |quantity: &str, limit: &str| {
        let table = format!(
            "input size: kW = 10\nprice B: ct/kWh {{\nbase bands of {quantity} {{\nbelow {limit}: 12\nabove: 10\n}}\n}}\ncharge a = B * heat"
        );
        net(&table, "--from 2026-01-01 --to 2026-03-14 --set heat=4000 --set water=200")
    };
    // 73 days are a fifth of a year.
    assert_eq!(by("heat / water", "21 kWh/m³"), "480.00");
    assert_eq!(by("heat / size", "1999 h"), "400.00");
    assert_eq!(by("heat / size", "2001 h"), "480.00");
    assert_eq!(by("if heat > 0 then size else 0", "11 kW"), "480.00");
}

#[test]
fn a_lump_sum_is_scaled_once() {
    let lump = |unit: &str, sum: &str, charge: &str| {
        let table = format!(
            "price P: {unit} {{\nbase tiers of heat {{\nup to 20 MWh: {sum} flat\nabove: 10\n}}\n}}\ncharge a {{\n{charge}\n}}"
        );
        net(&table, "--from 2026-01-01 --to 2026-03-14 --set heat=1000")
    };
    assert_eq!(lump("EUR/MWh/year", "500 EUR/year", "amount total(P)\nprorate by day"), "100.00");
    assert_eq!(lump("EUR/MWh", "500 EUR", "amount total(P)"), "100.00");
    assert_eq!(lump("EUR/MWh", "500 EUR", "amount total(P) / 1 year\nprorate by day"), "100.00");
}

#[test]
fn a_year_at_one_days_prices_is_one_year_in_a_leap_year_too() {
    let folder = Folder::with_tariff("charge a {\namount 730 EUR/year\nprorate by day of 365\n}");
    assert_eq!(folder.json("compare t.tariff --on 2028-05-01").json()["costs"][0]["net"], "730.00");
}

#[test]
fn one_day_never_costs_a_whole_month() {
    let monthly = |lines: &str| {
        net(&format!("charge a {{\n{lines}\neach month\n}}"), "--from 2026-06-30 --to 2026-06-30 --set heat=10")
    };
    assert_eq!(monthly("when heat > 0\namount 60 EUR"), "2.00");
    assert_eq!(monthly("amount if heat > 0 then 60 EUR else 0"), "2.00");
    assert_eq!(monthly("amount 60 EUR + 10 ct/kWh * heat"), "3.00");
    assert_eq!(monthly("amount max(60 EUR, 10 ct/kWh * heat)"), "2.00");
}

#[test]
fn a_condition_on_a_meter_does_not_spread_a_fee() {
    let fee = "price F: EUR { values { 2026-01-01: 50, 2026-07-01: 60 } }\ncharge a {\nwhen heat > 0\namount F\n}";
    assert_eq!(net(fee, &format!("{YEAR} --set heat=10")), "60.00");
}

#[test]
fn a_row_that_is_not_reached_needs_no_input() {
    let zones = "input agreed: ct/kWh\nprice P: ct/kWh {\nbase tiers of heat {\nup to 1000 kWh: 8\nabove: agreed\n}\n}\ncharge a = total(P)";
    assert_eq!(net(zones, &format!("{YEAR} --set heat=1000")), "80.00");
    assert_eq!(bill(zones, &format!("{YEAR} --set heat=1001")).codes(), ["missing-input"]);
}

#[test]
fn a_value_for_days_outside_the_bill_is_named() {
    let call = format!("{YEAR} --set size@2025=80");
    let charge = "input size: kW = 1\ncharge a = size * 1 EUR/kW";
    assert_eq!(bill(charge, &call).codes(), ["unused-value"]);
    let folder = Folder::with_tariff(charge);
    let listed =
        folder.write("list.csv", "id\na\n").json(&format!("bill t.tariff --customers list.csv {call} --deny warning"));
    assert_eq!((listed.status, listed.codes()), (1, vec!["unused-value".to_owned()]));
}

#[test]
fn a_what_if_starts_with_each_listed_customers_own_first_day() {
    let chain = "index G { values { 2024: 100, 2025: 100, 2026: 100 } }\nprice P: EUR {\nbase 10\nadjusts yearly on 1 Jan from 2025-01-01\nformula previous(P) * (0.5 + 0.5 * G/previous(G))\nround 2\n}\ncharge a = P";
    let folder = Folder::with_tariff(chain);
    let listed = folder
        .write("list.csv", "id,from,to\na,2026-01-01,2026-12-31\n")
        .json("bill t.tariff --customers list.csv --set G=200");
    assert_eq!(listed.json()["net"], "15.00");
}
