//! Windows, sampling, weighting, carrying forward and rebasing. All values are made up and worked out by hand.

use crate::support::{Folder, Run};

/// The price that is just the index, on 1 January 2026.
fn reading(index: &str, rows: &str) -> Run {
    let folder = Folder::with_tariff(&format!(
        "index X {{\n{index}\n}}\nprice P: EUR {{\nadjusts yearly on 1 Jan\nformula X * 1 EUR\nround 3\n}}"
    ));
    folder.write(
        "data/x.csv",
        format!(
            "series,period,value,base,delivery\n{}\n",
            rows.split_whitespace().map(|row| format!("x,{row}")).collect::<Vec<_>>().join("\n")
        ),
    );
    folder.price_on("2026-01-01")
}

const MONTHS: &str = "2025-08,1 2025-09,10 2025-10,20 2025-11,40 2025-12,80";

#[test]
fn windows_take_the_months_that_they_name() {
    assert_eq!(reading("series \"x\" monthly\nmean of 3 months lag 1 month", MONTHS).net("P"), "23.333");
    assert_eq!(reading("series \"x\" monthly\nmean from Q4 Y-1 to Dez Y-1", MONTHS).net("P"), "46.667");
    assert_eq!(reading("series \"x\" monthly\nvalue of Oktober Y-1", MONTHS).net("P"), "20.000");
    assert_eq!(
        reading("series \"x\" dated\nvalue in force", "2025-03-01,1 2026-01-01,2 2026-01-02,3").net("P"),
        "2.000"
    );
}

#[test]
fn means_are_weighted_and_rounded_as_stated() {
    let fourth_quarter =
        |more: &str| reading(&format!("series \"x\" monthly\nmean of 3 months\n{more}"), MONTHS).net("P");
    // (80 × 20 + 120 × 40 + 160 × 80) / 360
    assert_eq!(fourth_quarter("weighted by degree days"), "53.333");
    assert_eq!(fourth_quarter("weighted by 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2"), "55.000");
    // (20² + 40² + 80²) / 140
    assert_eq!(fourth_quarter("weighted by series \"x\""), "60.000");
    assert_eq!(fourth_quarter("truncate 1"), "46.600");
    assert_eq!(fourth_quarter("round to 0.25"), "46.750");
    assert_eq!(fourth_quarter("round 2 up"), "46.670");
}

#[test]
fn a_sample_day_without_trading_takes_the_next_of_the_right_delivery() {
    let quotes = "2025-11-14,1,,2026 2025-11-17,10,,2026 2025-11-17,99,,2027 2025-12-15,20,,2026 2025-12-16,2,,2026";
    assert_eq!(
        reading("series \"x\" daily\ndelivery year\nmean of 2 months\nsample day 15", quotes).net("P"),
        "15.000"
    );
    assert_eq!(
        reading("series \"x\" daily\ndelivery year\nmean of 12 months\nsample on 16 Dec, 15 Nov", quotes).net("P"),
        "6.000"
    );
}

#[test]
fn a_hole_in_daily_quotes_warns() {
    let run = reading("series \"x\" daily\nmean of 1 month", "2025-12-01,1 2025-12-09,2 2025-12-18,3 2025-12-24,6");
    assert_eq!((run.net("P").as_str(), run.codes()), ("3.000", vec!["data-gap".to_owned()]));
    assert!(run.message().contains("2025-12-10 to 2025-12-17"));
}

#[test]
fn missing_values_are_all_listed_or_carried_with_a_warning() {
    let index = "series \"x\" monthly\nmean of 4 months";
    let missing = reading(index, "2025-08,1 2025-10,3");
    assert_eq!((missing.status, missing.message().as_str()), (1, "X has no value for Sep 2025, Nov 2025 to Dec 2025"));
    let carried = reading(&format!("{index}\nmissing carry forward"), "2025-08,1 2025-10,3");
    assert_eq!((carried.net("P").as_str(), carried.codes()), ("2.500", vec!["carried-forward".to_owned()]));
    assert_eq!(carried.price("P")["provisional"], true);
    let other_delivery =
        reading("series \"x\" daily\ndelivery year\nmean of 1 month\nmissing carry forward", "2025-11-28,5,,2025");
    assert_eq!(other_delivery.codes(), ["missing-data"]);
}

#[test]
fn a_published_mean_serves_only_where_single_values_are_missing() {
    let index = "series \"x\" monthly\nmean of 2 months";
    assert_eq!(reading(index, "2025-11,1 2025-11..2025-12,7").net("P"), "7.000");
    assert_eq!(reading(index, "2025-11,1 2025-12,2 2025-11..2025-12,7").net("P"), "1.500");
    assert_eq!(reading(index, "2025-10..2025-12,7").codes(), ["missing-data"]);
}

#[test]
fn base_years_are_bridged_only_as_the_file_says_and_never_mixed() {
    let index = "series \"x\" monthly\nbase 100.0 (2015 = 100) over 2019-01 to 2019-02\nmean of 2 months";
    let newer = "2019-01,80.01,2021 2019-02,80.1,2021 2025-11,120,2021 2025-12,122,2021 2025-11,500,2015";
    assert_eq!(reading(index, newer).codes(), ["base-year-differs"]);
    assert_eq!(reading(&format!("{index}\nrebase to 2021 = 100 by factor 1.25"), newer).net("P"), "151.250");
    let long = reading(&format!("{index}\nrebase by long series"), newer);
    assert_eq!(
        (long.net("P").as_str(), &long.price("P")["derivation"]["indices"][0]["base"]),
        ("121.000", &"80.1".into())
    );
}

#[test]
fn a_table_in_the_contract_rules_over_the_series() {
    assert_eq!(reading("series \"x\" yearly\nvalues { 2026: 4 }", "2026,9").net("P"), "4.000");
    assert_eq!(reading("values { 2025: 4 }", "").codes(), ["missing-data"]);
    assert_eq!(reading("values { 2025-01-01: 4 }", "").net("P"), "4.000");
}
