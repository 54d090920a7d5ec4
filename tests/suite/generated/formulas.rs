//! What-ifs, fuel's share and the review, which all probe a formula.

use fastrand::Rng;

use super::clauses::Price;
use super::contract::{Contract, Kind, Spelling};
use super::{customer, folder_with, for_each_seed, pick};

#[test]
fn a_what_if_that_equals_the_data_changes_nothing() {
    for_each_seed(16, |seed| {
        let folder = folder_with(&Contract::of(seed));
        let day = customer::day(&mut Rng::with_seed(seed)).iso();
        let price = |more: &str| folder.json(&format!("price t.tariff --on {day} --only AP --explain {more}"));
        let plain = price("");
        let readings = plain.price("AP")["derivation"]["indices"].as_array().unwrap().clone();
        let Some(gas) =
            readings.iter().find(|own| own["name"] == "G" && own["adjustment"] == plain.price("AP")["from"])
        else {
            return;
        };
        let (adjustment, value) = (gas["adjustment"].as_str().unwrap(), gas["value"].as_str().unwrap());
        let value = if value.contains('.') { format!("{value}000") } else { value.to_owned() };
        assert_eq!(price(&format!("--set G={value}")).net("AP"), plain.net("AP"), "seed {seed}");

        let history = |more: &str| {
            folder.json(&format!("history t.tariff --from 2023-01-01 --to 2027-12-31 --only AP {more}")).json()["prices"].clone()
        };
        assert_eq!(history(&format!("--set G@{adjustment}={value}")), history(""), "seed {seed}");
    });
}

#[test]
fn fuels_share_is_all_of_a_change_when_only_fuel_moves() {
    let mut changes = 0;
    for_each_seed(24, |seed| {
        let (contract, rng) = (Contract::of_kind(seed, Kind::OnlyFuelMoves), &mut Rng::with_seed(seed));
        let folder = folder_with(&contract);
        for day in [customer::day(rng).iso(), pick(rng, &["2022-10-01", "2025-01-01", "2025-10-01"]).to_owned()] {
            let run = folder.json(&format!("price t.tariff --on {day} --explain --set flow=2000 --set agreed=6"));
            // A new table or a waiver moves a price too.
            let is_plain =
                |price: &&Price| price.charged.is_none() && (price.versions.len() == 1 || price.name == "AP");
            let plain: Vec<&str> = contract.prices.iter().filter(is_plain).map(|price| price.name).collect();
            let has_all = |name: &&str| plain.contains(name) && (*name != "FIX" || plain.contains(&"AP"));
            for name in ["AP", "ZP", "GP", "MP", "SP", "FIX"].into_iter().filter(has_all) {
                let price = run.price(name);
                let (change, share) = (&price["derivation"]["change"], &price["fuel_share_of_change"]);
                let is_adjusted = !price["derivation"]["indices"].as_array().unwrap().is_empty() || name == "FIX";
                assert!(!is_adjusted || change.is_object(), "seed {seed}, {name} on {day} has no change");
                // Where fuel happens to stand still, a ratchet is left with the rounding of the price before.
                let is_rounding = change["parts"][0]["amount"] == "0.000000"
                    && change["amount"].as_str().is_some_and(|amount| amount.starts_with("0.00"));
                assert!(
                    share.is_null() || share == "100.00" || is_rounding,
                    "seed {seed}, {name} on {day}: {share} of {change}"
                );
                changes += usize::from(!share.is_null());
            }
        }
    });
    assert!(changes > 100, "only {changes} changes");
}

#[test]
fn a_sound_clause_gets_no_warning_about_its_behaviour() {
    let mut sound = 0;
    for_each_seed(24, |seed| {
        let contract = Contract::of(seed);
        let text = contract.text(Spelling::default());
        let findings =
            folder_with(&contract).json("review t.tariff --data made-up.csv --on 2026-01-01").json()["findings"]
                .clone();
        let is_sound = contract.prices[0].versions[0].formula.is_sound();
        sound += usize::from(is_sound);
        for finding in findings.as_array().unwrap() {
            let code = finding["code"].as_str().unwrap();
            assert!(!["index-inverted", "compounding", "weights-sum"].contains(&code), "{finding}\n{text}");
            let is_about_balance =
                code.starts_with("market-") || code.ends_with("element-missing") || code == "one-sided";
            assert!(!(is_sound && is_about_balance && finding["subject"] == "AP"), "{finding}\n{text}");
        }
    });
    assert!(sound > 5);
}
