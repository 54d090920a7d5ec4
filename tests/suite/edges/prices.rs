use crate::support::Folder;

const GAS: &str = "index G {\nrole fuel gas\nbase 100\nvalues { 2023-01-01: 100, 2025-04-01: 110, 2025-07-01: 130, 2025-10-01: 170, 2026-01-01: 180 }\n}\n";

fn chain(valid: &str, more: &str) -> String {
    format!("price AP: ct/kWh {{\nvalid from {valid}\n{more}\nformula previous(AP) * G/previous(G)\nround 2\n}}\n")
}

#[test]
fn a_chain_that_changes_its_rhythm_loses_no_movement() {
    for (first, second) in
        [("yearly on 1 Jan", "quarterly"), ("quarterly", "yearly on 1 Jan"), ("half-yearly on 1 Jan", "monthly")]
    {
        let earlier = chain("2024-01-01 to 2025-12-31", &format!("base 10\nadjusts {first} from 2025-01-01"));
        let later = chain("2026-01-01", &format!("adjusts {second} from 2026-01-01"));
        let run = Folder::with_tariff(&format!("{GAS}{earlier}{later}")).price_on("2026-01-01");
        assert_eq!(
            (run.net("AP").as_str(), &run.price("AP")["fuel_share_of_change"]),
            ("18.00", &"100.00".into()),
            "{first}"
        );
    }
}

#[test]
fn a_second_versions_base_starts_its_own_chain() {
    let earlier = chain("2023-01-01 to 2025-12-31", "base 10\nadjusts yearly on 1 Jan from 2024-01-01");
    let later = chain("2026-01-01", "base 20\nadjusts yearly on 1 Jan from 2024-01-01");
    let run = Folder::with_tariff(&format!("{GAS}{earlier}{later}")).price_on("2026-01-01");
    assert_eq!((run.net("AP").as_str(), run.codes()), ("36.00", vec!["chain-start".to_owned()]));
}

#[test]
fn a_chain_goes_on_from_each_listed_customers_own_row() {
    let table = "base bands of size {\nup to 10 kW: 10\nabove: 20\n}\nadjusts yearly on 1 Jan from 2025-01-01";
    let versions =
        chain("2024-01-01 to 2025-12-31", table) + &chain("2026-01-01", "adjusts yearly on 1 Jan from 2026-01-01");
    let folder = Folder::with_tariff(&format!("input size: kW\n{GAS}{versions}charge a = AP * 100 kWh"));
    let run = folder
        .write("list.csv", "id,size\na,5\nb,50\n")
        .run("bill t.tariff --from 2026-01-01 --to 2026-12-31 --customers list.csv");
    assert!(run.stdout.contains("\na,18.00,") && run.stdout.contains("\nb,36.00,"), "{}", run.stdout);
}

#[test]
fn fuels_share_and_weight_see_through_previous_and_other_rhythms() {
    let price = |name: &str, rhythm: &str, formula: &str| {
        format!("price {name}: ct/kWh {{\nbase 7.77\nadjusts {rhythm}\nformula {formula}\nround 2\n}}\n")
    };
    let all = [
        GAS.to_owned(),
        "index W {\nrole market\nbase 100\nvalues { 2023-01-01: 100, 2025-07-01: 120 }\n}\n".to_owned(),
        price("AP", "quarterly", "AP0 * G/G0"),
        price("FIX", "yearly on 1 Jan", "AP * 1.1"),
        price("MEAN", "quarterly", "MEAN0 * (G + previous(G)) / 2 / G0"),
        price("BOTH", "yearly on 1 Jan", "BOTH0 * (0.5 * G/G0 + 0.5 * W/W0)"),
        price("LAG", "yearly on 1 Jan", "previous(BOTH)"),
    ];
    let folder = Folder::with_tariff(&all.concat());
    let run = folder.price_on("2026-01-01");
    for name in ["FIX", "MEAN"] {
        assert_eq!(run.price(name)["fuel_share_of_change"], "100.00", "{name}");
    }
    assert_eq!(run.price("MEAN")["fuel_weight"], "100.00");
    // Gas rose by 80 points and the market by 20; rounding BOTH to 7.77, 8.55, 10.88 and 11.66 leaves 3.11 of 3.89.
    assert_eq!(folder.price_on("2027-01-01").price("LAG")["fuel_share_of_change"], "79.95");
}

const REBASED: &str = "index G {\nseries \"g\" yearly\nbase 100 (2015 = 100) over 2020-01 to 2020-12\nvalue of Y-1\nrebase by long series\n}\n";

fn rebased(formula: &str) -> Folder {
    let folder = Folder::with_tariff(&format!(
        "{REBASED}price P: ct/kWh {{\nbase 10\nadjusts yearly on 1 Jan\nformula {formula}\nround 2\n}}"
    ));
    folder.write("data/g.csv", "series,period,value,base\ng,2020,100,2015\ng,2020,80,2021\ng,2025,96,2021\n");
    folder
}

#[test]
fn a_what_if_counts_on_the_base_year_of_the_data_and_says_so() {
    for day in ["2026-01-01", "2030-01-01"] {
        let run = rebased("P0 * G/G0").json(&format!("price t.tariff --on {day} --set G=96"));
        assert_eq!((run.net("P").as_str(), run.codes()), ("12.00", vec!["what-if-base".to_owned()]));
    }
}

#[test]
fn rebasing_a_formula_that_counts_points_warns() {
    assert_eq!(rebased("P0 + 0.1 ct/kWh * (G - G0)").price_on("2026-01-01").codes(), ["rebasing-moves-price"]);
    assert!(rebased("P0 + 10 ct/kWh * (G - G0) / G0").price_on("2026-01-01").codes().is_empty());
}

#[test]
fn a_what_if_that_nothing_uses_is_named() {
    let folder = Folder::with_tariff(
        "index G { values { 2026: 1 } }\nindex W { values { 2020: 1 } }\nprice A: EUR {\nadjusts yearly on 1 Jan\nformula 1 EUR * G\nround 2\n}\nprice B: EUR {\nadjusts yearly on 1 Jan\nformula 1 EUR * G * W\nround 2\n}\npublished 2026-01-01 to 2026-12-31 { B 5.00 }\ncharge b = B",
    );
    let codes = |call: &str| folder.json(call).codes();
    assert!(codes("price t.tariff --on 2026-01-01 --only A --set G=2").is_empty());
    for call in [
        "price t.tariff --on 2026-01-01 --set G=2",
        "price t.tariff --on 2026-01-01 --only A --set G@2026-Q2=2",
        "history t.tariff --from 2026-01-01 --to 2026-12-31 --set G=2",
        "bill t.tariff --from 2026-01-01 --to 2026-12-31 --set G=2",
        "compare t.tariff --on 2026-01-01 --set G=2",
        "review t.tariff --set G=2",
    ] {
        assert!(codes(call).contains(&"unused-value".to_owned()), "{call}");
    }
}

#[test]
fn a_what_if_before_a_chains_first_adjustment_still_moves_it() {
    let folder = Folder::with_tariff(&format!(
        "{GAS}{}",
        chain("2024-01-01", "base 10\nadjusts yearly on 1 Jan from 2025-01-01")
    ));
    assert_eq!(
        folder.json("history t.tariff --from 2024-06-01 --to 2025-06-01 --set G=150").json()["prices"][1]["rates"][0]["net"],
        "15.00"
    );
}

#[test]
fn a_history_follows_an_input_that_changes() {
    let folder = Folder::with_tariff("input agreed: EUR = 1\nprice P: EUR { base agreed }");
    let history = folder.json("history t.tariff --from 2026-01-01 --to 2027-12-31 --set agreed@2027=2").json();
    assert_eq!([&history["prices"][1]["from"], &history["prices"][1]["rates"][0]["net"]], ["2027-01-01", "2.00"]);
}

#[test]
fn single_values_that_contradict_a_published_mean_warn() {
    let folder = Folder::with_tariff(
        "index G {\nseries \"g\" monthly\nmean of 2 months lag 0 months\n}\nprice P: EUR {\nadjusts yearly on 1 Jan\nformula 1 EUR * G\nround 2\n}",
    );
    let codes = |mean: &str| {
        let table = format!("series,period,value\ng,2025-11,100.1\ng,2025-12,100.2\ng,2025-11..2025-12,{mean}\n");
        folder.write("data/g.csv", table).price_on("2026-01-01").codes()
    };
    assert!(codes("100.2").is_empty() && codes("100.15").is_empty());
    assert_eq!(codes("100.3"), ["mean-differs"]);
}

#[test]
fn a_threshold_does_not_change_the_weights() {
    let folder = Folder::with_tariff(&format!(
        "{GAS}let target = P0 * (0.96 + 0.04 * G/G0)\nprice P: EUR {{\nbase 50\nadjusts yearly on 1 Jan from 2024-01-01\nformula if target > previous(P) * 1.02 then target else previous(P)\nround 2\n}}"
    ));
    assert_eq!(folder.json("review t.tariff").json()["tariffs"][0]["prices"][0]["fixed_share"], "96.00");
}

#[test]
fn a_row_that_reads_the_customers_value_has_a_figure_only_for_those_in_it() {
    let folder = Folder::with_tariff(
        "input size: kW\nprice P: EUR {\nbase bands of size {\nup to 15 kW: 400\nabove: 400 EUR + 25 EUR/kW * (size - 15 kW)\n}\n}",
    );
    let small = folder.json("price t.tariff --set size=10").price("P");
    assert_eq!(
        [&small["rates"][0]["net"], &small["rates"][1]],
        [&"400.00".into(), &serde_json::json!({ "row": "above" })]
    );
    assert_eq!(folder.json("price t.tariff --set size=20").net("P"), "400.00 525.00");
    for command in ["price t.tariff --explain", "sheet t.tariff", "history t.tariff --from 2026-01-01 --to 2026-12-31"]
    {
        let page = folder.run(&format!("{command} --set size=10 --format text")).stdout;
        assert!(page.contains("individual") && !page.contains("275"), "{page}");
    }
}
