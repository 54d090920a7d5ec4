//! Made-up prices that take their seasons from another price or version, worked out by hand.

use crate::support::Folder;

const COMMON: &str = "input consumption: kWh metered\ncharge energy = AP * consumption
index G {\nbase 100\nvalues { 2024: 100, 2025: 100, 2026: 110, 2027: 120 }\n}";
const SEASONS: &str = "base by month {\nOct to Mar: 10\nApr to Sep: 5\n}";
const CHAIN: &str = "formula previous(AP) * G/previous(G)\nround 2";

/// By degree days, 8,100 of the 10,000 kWh fall on the winter.
fn net_cost(folder: &Folder, flags: &str) -> String {
    let answer = folder.json(&format!("compare t.tariff --set consumption=10000 {flags}")).json();
    answer["costs"][0]["net"].as_str().unwrap_or_else(|| panic!("{answer}")).to_owned()
}

fn doubled(lines: &str, published: &str) -> Folder {
    Folder::with_tariff(&format!(
        "{COMMON}\nprice S: ct/kWh {{\n{SEASONS}\n}}\nprice AP: ct/kWh {{\nformula 2 * S\nround 2\n{lines}\n}}\n{published}"
    ))
}

/// A chain with seasons, and from 2026 a version without.
fn chained(lines: &str) -> Folder {
    Folder::with_tariff(&format!(
        "{COMMON}
        price AP: ct/kWh {{\nvalid from 2024-01-01 to 2025-12-31\n{SEASONS}\nadjusts yearly on 1 Jan from 2025-01-01\n{CHAIN}\n}}
        price AP: ct/kWh {{\nvalid from 2026-01-01\nadjusts yearly on 1 Jan from 2026-01-01\n{CHAIN}\n{lines}\n}}"
    ))
}

#[test]
fn a_chain_goes_on_from_the_clause_after_a_waiver_in_another_season() {
    let folder = chained("charged { 2026-04-01 to 2026-09-30: 4 }");
    assert_eq!(["2026-07-01", "2027-07-01"].map(|day| folder.price_on(day).net("AP")), ["4.00", "6.00"]);
}

#[test]
fn a_plain_version_keeps_the_seasons_that_it_goes_on_from() {
    let folder = chained("");
    assert_eq!(["2026-02-01", "2026-07-01"].map(|day| folder.price_on(day).net("AP")), ["11.00", "5.50"]);
    // 8,100 × 11.00 + 1,900 × 5.50.
    assert_eq!(["--on 2026-02-01", "--on 2026-07-01"].map(|on| net_cost(&folder, on)), ["995.50", "995.50"]);
}

#[test]
fn a_stated_figure_holds_only_in_its_own_season() {
    // 8,100 × 18 + 1,900 × 10, and no warning that 18 is more than the summer's 10.
    let waived = doubled("charged { 2026-01-01 to 2026-03-31: 18 }", "");
    assert_eq!(net_cost(&waived, "--on 2026-01-01"), "1648.00");
    assert_eq!(waived.json("compare t.tariff --on 2026-01-01").codes(), Vec::<String>::new());
    assert_eq!(net_cost(&doubled("charged { 2026-01-01 to 2026-12-31: 9 }", ""), "--on 2026-01-01"), "900.00");

    // 8,100 × 21 + 1,900 × 11.
    let blocks = "published 2026-04-01 to 2026-09-30 { AP 11 }\npublished 2026-10-01 to 2026-12-31 { AP 21 }";
    assert_eq!(net_cost(&doubled("", blocks), "--on 2026-12-01 --prices published"), "1910.00");
}

#[test]
fn the_history_holds_no_price_against_a_row_of_another_table() {
    let history = chained("").run("history t.tariff --from 2025-01-01 --to 2026-06-30").stdout;
    let line = |start: &str| history.lines().find(|line| line.trim().starts_with(start)).unwrap().to_owned();
    assert!(!line("2026-01-01").contains('+'), "{history}");
    // From 11.00 to 5.50.
    assert!(line("2026-04-01").contains("−50.00 %"), "{history}");
}

#[test]
fn diff_and_the_letter_do_not_take_one_inherited_season_for_the_year() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ncharge energy = DP * consumption\nprice DP: ct/kWh {\nformula AP * 2\nround 2\n}
        price AP: ct/kWh { base by month { Oct to Apr: 10, May to Sep: 5 } }",
    );
    folder.write("new.tariff", folder.read("t.tariff").replace("Sep: 5", "Sep: 7"));
    let changes = folder.run("diff t.tariff new.tariff --on 2026-01-01 --lang en").stdout;
    assert!(changes.contains("DP: the other seasons are not compared"), "{changes}");
    let letter = folder.run("sheet t.tariff --on 2026-05-01 --letter --format markdown --lang en").stdout;
    assert!(letter.contains("stays the same") && !letter.contains("instalments"), "{letter}");
}
