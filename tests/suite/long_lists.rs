//! `compare`, `diff` and the mail merge for made-up lists that are too long for a page.

use crate::support::Folder;

const TARIFF: &str = "input consumption: kWh metered\ncharge energy = AP * consumption
price AP: ct/kWh { values { 2025: 10.00, 2026: 12.00 } }";

/// Customer `n` uses 100 × `n` kWh.
fn folder(customers: usize, more: &str) -> Folder {
    let folder = Folder::with_tariff(TARIFF);
    folder.write("new.tariff", folder.read("t.tariff").replace("12.00", "13.00"));
    let rows: String = (1..=customers).map(|number| format!("c{number},{}\n", 100 * number)).collect();
    folder.write("list.csv", format!("id,consumption\n{rows}{more}"));
    folder
}

const COMPARE: &str = "compare t.tariff new.tariff --on 2026-01-01 --customers list.csv";
const DIFF: &str = "diff t.tariff new.tariff --on 2026-01-01 --customers list.csv";
const MERGE: &str = "sheet t.tariff --on 2026-01-01 --letter --customers list.csv --format csv";

#[test]
fn a_long_page_has_the_sums_and_every_customer() {
    let folder = folder(200, "<b>x</b>,0\n");
    for format in ["text", "markdown", "html"] {
        // 2,010,000 kWh at 12 and at 13 ct, with 19 % VAT.
        let page = folder.run(&format!("{COMPARE} --format {format}")).stdout;
        for part in ["Made up (new.tariff)", "287,028.00", "310,947.00", "c200", "2,856.00", "3,094.00"] {
            assert!(page.contains(part), "no {part} in {page}");
        }
        assert_eq!(page.contains("<b>x"), format == "text", "{format}");
        let page = folder.run(&format!("{DIFF} --format {format}")).stdout;
        assert!(page.contains("23,919.00") && page.contains("238.00"), "{page}");
    }
}

#[test]
fn a_bad_row_is_named_and_fails_the_run() {
    let folder = folder(200, "bad,many\n");
    for call in [COMPARE, DIFF, MERGE] {
        let run = folder.run(call);
        assert_eq!(run.status, 1, "{call}");
        assert!(format!("{}{}", run.stdout, run.stderr).contains("many"), "{call}");
    }
}

#[test]
fn more_than_a_hundred_thousand_customers_get_their_letters() {
    let merged = folder(100_001, "").run(MERGE).stdout;
    assert_eq!(merged.lines().count(), 100_002);
    // 10,000,100 kWh at 10 and at 12 ct, with 19 % VAT.
    assert!(merged.lines().last().unwrap().starts_with("c100001,2026-01-01,1190011.90,1428014.28,238002.38,20.00,"));
}

#[test]
fn a_value_for_a_period_counts_in_both_costs_or_is_named() {
    let folder = Folder::with_tariff(
        "input capacity: kW\ncharge standing {\namount GP * capacity\nprorate by day\n}
        price GP: EUR/kW/year { values { 2025: 365, 2026: 730 } }",
    );
    let merge = |period: &str| folder.write("list.csv", format!("id,capacity,capacity@{period}\na,1,2\n")).run(MERGE);
    // 365 + 31 days of a kW, at 1 and at 2 EUR, with 19 % VAT.
    assert!(merge("2026-07").stdout.contains("a,2026-01-01,471.24,942.48,"));
    let outside = merge("2025-07");
    assert!(outside.stdout.contains("a,2026-01-01,434.35,868.70,") && outside.stderr.contains("unused-value"));
    let bills =
        |year: &str| folder.run(&format!("bill t.tariff --customers list.csv --from {year}-01-01 --to {year}-12-31"));
    assert_eq!(["2025", "2026"].map(|year| bills(year).stderr.contains("unused-value")), [false, true]);
}

#[test]
fn a_long_chain_with_a_condition_on_the_customer_is_billed_in_a_list() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ninput own: ct/kWh\ncharge energy = AP * consumption
        price AP: ct/kWh {\nbase own\nadjusts monthly from 2020-02-01
        formula if previous(AP) < 10 ct/kWh then previous(AP) + 0.1 ct/kWh else previous(AP)\nround 2\n}",
    );
    folder.write("list.csv", "id,own,consumption\na,1,1000\nb,9,1000\n");
    // In a forecast every link is provisional. By January 2025 there have been 60 of them.
    let run = folder.run("bill t.tariff --customers list.csv --from 2025-01-01 --to 2025-01-31 --prices forecast");
    assert!(run.stdout.contains("a,70.00,") && run.stdout.contains("b,100.00,"), "{}{}", run.stdout, run.stderr);
}

#[test]
fn a_mail_merge_starts_with_a_price_that_only_the_list_has_the_values_for() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ninput own: ct/kWh\ncharge energy = AP * consumption
        index G {\nbase 100\nvalues { 2025: 150, 2026: 120 }\n}\nprice MP: EUR/year { base 100 }
        price AP: ct/kWh {\nbase own\nadjusts yearly on 1 Jan from 2025-01-01\nformula AP0 * G/G0\nround 2\n}",
    );
    // 10,000 kWh at 15 and at 12 ct, with 19 % VAT.
    let merged = folder.write("list.csv", "id,consumption,own\na,10000,10\n").run(MERGE).stdout;
    assert!(merged.contains("a,2026-01-01,1785.00,1428.00,"), "{merged}");
}

#[test]
fn a_list_does_not_hold_a_charged_figure_against_a_carried_value() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ninput is_indexed: yes/no\ncharge energy = AP * consumption
        index W {\nbase 100\nmissing carry forward\nvalues { 2024: 100 }\n}
        price AP: ct/kWh {\nbase 8\nadjusts yearly on 1 Jan\nformula if is_indexed then AP0 * W/W0 else AP0
        round 2\ncharged { 2025: 9.15 }\n}",
    );
    let warns = |is_indexed: &str| {
        folder.write("list.csv", format!("id,consumption,is_indexed\na,1000,{is_indexed}\n"));
        let run = folder.run("bill t.tariff --customers list.csv --from 2025-01-01 --to 2025-12-31");
        assert!(run.stdout.contains("a,91.50,"), "{}", run.stderr);
        run.stderr.contains("charged-above-clause")
    };
    assert_eq!(["yes", "no"].map(warns), [false, true]);
}

#[test]
fn a_published_figure_that_is_not_taken_as_billed_is_named() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ninput rebate: ct/kWh = 0\ncharge energy = AP * consumption
        price AP: ct/kWh {\nbase 20\nadjusts yearly on 1 Jan from 2025-01-01\nformula AP0 - rebate - 1 ct/kWh\nround 2\n}
        published 2025-01-01 to 2025-12-31 { AP 18.00 }",
    );
    // 1,000 kWh at the published 18 ct, and at the clause's 17, with 19 % VAT.
    for (rebate, old_cost, warns) in [("0", "214.20", false), ("2", "202.30", true)] {
        let merge = folder.write("list.csv", format!("id,consumption,rebate\na,1000,{rebate}\n")).run(MERGE);
        assert!(merge.stdout.contains(&format!("a,2026-01-01,{old_cost},")), "{}{}", merge.stdout, merge.stderr);
        assert_eq!(merge.stderr.contains("published-differs"), warns);
        let sheet = folder.run(&format!("sheet t.tariff --on 2026-01-01 --set rebate={rebate}"));
        assert_eq!(sheet.stderr.contains("published-differs"), warns);
    }
}
