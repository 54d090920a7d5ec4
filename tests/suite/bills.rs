//! One bill. Amounts are worked out by hand, from published prices or made-up ones.

use crate::support::{Folder, Run, json, run};

const INPUTS: &str = "input capacity: kW\ninput consumption: kWh metered\ninput water: m³ metered by days = 0\n";
const RISING: &str = "price AP: ct/kWh { values { 2020-01-01: 10, 2026-04-01: 20 } }\n";

fn bill(declarations: &str, call: &str) -> Run {
    Folder::with_tariff(&format!("{INPUTS}{declarations}")).json(&format!("bill t.tariff {call}"))
}

fn lines(run: &Run) -> String {
    let all = run.json()["lines"].as_array().cloned().unwrap_or_else(|| panic!("{}", run.stdout));
    all.iter().map(|line| format!("{}={}", line["to"], line["net"]).replace('"', "")).collect::<Vec<_>>().join(" ")
}

const YEAR: &str = "--from 2026-01-01 --to 2026-12-31";

#[test]
fn consumption_is_split_by_degree_days_and_the_parts_add_up() {
    let energy = format!("{RISING}charge energy = AP * consumption");
    // The first quarter weighs 450 of 1000: 450.45 kWh become 450, and 551 are left.
    assert_eq!(lines(&bill(&energy, &format!("{YEAR} --set consumption=1001"))), "2026-03-31=45.00 2026-12-31=110.20");
    assert_eq!(
        lines(&bill(&energy, &format!("{YEAR} --set consumption=1000 --set consumption@2026-Q1=100"))),
        "2026-03-31=10.00 2026-12-31=180.00"
    );
    for (parts, code) in [
        ("--set consumption@2026-Q1=100", "missing-input"),
        ("--set consumption=1 --set consumption@2026-Q1=2", "invalid-value"),
        ("--set consumption@2025=5", "invalid-value"),
    ] {
        assert_eq!(bill(&energy, &format!("{YEAR} {parts}")).codes(), [code]);
    }
}

#[test]
fn each_metered_input_keeps_its_own_season_within_one_charge() {
    let both = format!("{RISING}charge heat = AP * (consumption + water * 100 kWh/m³)");
    // 450 kWh and 90 of 365 m³, then 550 kWh and 275 m³.
    assert_eq!(
        lines(&bill(&both, &format!("{YEAR} --set consumption=1000 --set water=365"))),
        "2026-03-31=945.00 2026-12-31=5610.00"
    );
}

#[test]
fn a_minimum_and_tiers_look_at_the_whole_bill() {
    let minimum = format!("{RISING}charge energy = AP * max(consumption, 2000 kWh)");
    assert_eq!(lines(&bill(&minimum, &format!("{YEAR} --set consumption=0"))), "2026-03-31=90.00 2026-12-31=220.00");
    let tiers = "price AP: ct/kWh {\nbase tiers of consumption {\nup to 36500 kWh: 10\nabove: 5\n}\n}\ncharge energy = total(AP)";
    // Ten days allow 1000 kWh at the first rate.
    assert_eq!(lines(&bill(tiers, "--from 2026-01-01 --to 2026-01-10 --set consumption=3000")), "2026-01-10=200.00");
}

#[test]
fn part_years_are_prorated_as_stated() {
    let prorated = |how: &str| {
        lines(&bill(
            &format!("charge standing {{\namount 366 EUR/year\n{how}\n}}"),
            "--from 2028-02-15 --to 2028-03-31",
        ))
    };
    assert_eq!(prorated("prorate by day"), "2028-03-31=46.00");
    assert_eq!(prorated("prorate by day of 365"), "2028-03-31=46.13");
    // 30.50 × (15/29 + 1)
    assert_eq!(prorated("prorate by month"), "2028-03-31=46.28");
    assert_eq!(prorated("prorate by started month"), "2028-03-31=61.00");
    assert_eq!(prorated("each month"), "2028-02-29=15.78 2028-03-31=30.50");
}

#[test]
fn lines_end_with_the_year_the_vat_and_a_change_of_capacity() {
    let standing = "charge standing {\namount 12 EUR/kW/year * capacity\nprorate by started month\n}";
    let run =
        bill(standing, "--from 2023-12-01 --to 2024-06-30 --set capacity=10 --set capacity@2024-05-16..2024-12-31=20");
    assert_eq!(lines(&run), "2023-12-31=10.00 2024-03-31=30.00 2024-05-15=20.00 2024-06-30=20.00");
    // 7 % of 40 and 19 % of 40.
    assert_eq!(run.json()["vat"], "10.40");
}

#[test]
fn a_price_that_adjusts_to_the_same_value_ends_no_line() {
    let same = "price AP: ct/kWh { values { 2026-01-01: 10, 2026-04-01: 10 } }\ncharge energy = AP * consumption";
    assert_eq!(lines(&bill(same, &format!("{YEAR} --set consumption=1000"))), "2026-12-31=100.00");
}

#[test]
fn a_fee_is_charged_once_at_the_price_of_its_day() {
    let fee = "input visits: count = 0\nprice F: EUR { values { 2026-01-01: 50, 2026-07-01: 60 } }\ncharge visits = F * visits";
    assert_eq!(lines(&bill(fee, &format!("{YEAR} --set visits=2"))), "2026-12-31=120.00");
    assert_eq!(lines(&bill(fee, &format!("{YEAR} --set visits@2026-03=2"))), "2026-03-31=100.00");
    assert_eq!(bill(fee, &format!("{YEAR} --set visits@2026-03=2 --set visits@2026-09=1")).codes(), ["unused-value"]);
}

#[test]
fn an_overrun_is_judged_month_by_month() {
    let run = json(
        "bill contracts/enbw-stuttgart.tariff --from 2026-01-01 --to 2026-03-31 --set capacity=120 --set consumption=0 --set supply_temp=105 --set days_over@2026-02=12 --set spread@2026-02=40",
    );
    // 120 kW × (1 − 40/50) × 0,84 EUR
    assert!(lines(&run).ends_with("2026-02-28=20.16"), "{}", lines(&run));
}

#[test]
fn the_page_reads_like_an_invoice() {
    let call = "bill contracts/enbw-stuttgart.tariff --from 2026-01-01 --to 2026-06-30 --set capacity=60 --set consumption=70MWh --set hot_water=181 --set day_visit=45 --paid 12000 --lang de";
    insta::assert_snapshot!(run(call).stdout);
}

#[test]
fn compare_gives_yearly_cost_and_mixed_price() {
    let costs = json("compare contracts/reutlingen-hagenweg.tariff contracts/enbw-stuttgart.tariff --on 2026-04-01")
        .json()["costs"]
        .clone();
    // 15 kW × 111,41 + 27 000 kWh × 6,68 ct
    assert_eq!([&costs[2]["customer"], &costs[2]["net"], &costs[2]["mixed_net"]], ["house", "3474.75", "12.87"]);
    // 288 MWh × (121,05 + 10,18) + 160 kW × 32,43 + 1 152,96
    assert_eq!([&costs[1]["customer"], &costs[1]["net"]], ["flats", "44136.00"]);
    assert_eq!(json("compare contracts --set capacty=20").status, 2);
}

#[test]
fn a_follower_of_a_monthly_charge_tests_the_whole_bills_heat() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ncharge upkeep {\namount 40 EUR/month\neach month\n}
        charge discount {\nwhen consumption > 9 MWh\namount -10 % * upkeep\n}",
    );
    let net = |heat| folder.json(&format!("bill t.tariff --from 2026-01-01 --to 2026-12-31 --set consumption={heat}"));
    // No single month reaches 9 MWh.
    assert_eq!([9_000, 9_001].map(|heat| net(heat).json()["net"].clone()), ["480.00", "432.00"]);
}
