//! `diff` reports every change of meaning, and nothing else.

use std::process::Command;

use crate::reviews::clause;
use crate::support::{CONTRACTS, Folder, Run, command, project, read};

const FORMULA: &str = "AP0 * (0.55 * G/G0 + 0.45 * W/W0)";

fn messages(run: &Run) -> Vec<String> {
    run.json()["changes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|change| change["message"].as_str().unwrap().to_owned())
        .collect()
}

fn diff(old: &str, new: &str, flags: &str) -> Run {
    let (folder, header) = (Folder::new(), "tariff \"Made up\" { }\n");
    folder.write("old.tariff", format!("{header}{old}")).write("new.tariff", format!("{header}{new}"));
    folder.write("data.csv", "series,period,value\ngas,2024-10..2025-09,160\nheat,2024-10..2025-09,125\n");
    folder.write("list.csv", "id,consumption\na,1000\nb,3000\n");
    folder.json(&format!("diff old.tariff new.tariff --data data.csv --on 2026-01-01 {flags}"))
}

#[test]
fn a_changed_weight_is_told_in_words_and_in_euros() {
    let charge = "input consumption: kWh metered\ncharge energy = AP * consumption";
    let run =
        diff(&clause(FORMULA, charge), &clause("AP0 * (0.6 * G/G0 + 0.4 * W/W0)", charge), "--customers list.csv");
    assert_eq!(messages(&run)[..2], ["AP: weight of G 55 % → 60 %", "AP: weight of W 45 % → 40 %"]);
    assert_eq!((run.status, run.codes()), (0, vec!["formula-changed".to_owned()]));
    // Gas has doubled: 10 × (1.1 + 0.45) against 10 × (1.2 + 0.4); 3,000 kWh × 0.5 ct × 1.19.
    let result = run.json();
    assert_eq!(
        [&result["prices"][0]["old"], &result["prices"][0]["new"], &result["customers"][1]["difference"]],
        ["15.50", "16.00", "17.85"]
    );
}

#[test]
fn equivalent_spellings_are_no_change() {
    let old = clause(FORMULA, "");
    let respelled = [
        clause("(45 % * W / W₀ + G/G₀ × 55 %) * AP₀ # a comment", ""),
        clause("AP0 * 0.55 * gas + AP0 * 9/20 * W/W0", "let gas = G/G0"),
        old.replace("base 10\n", "base 100 EUR/MWh\n").replace("base 80", "base 80.0"),
        old.replace("mean of 12 months lag 3 months", "mean from Oct Y-2 to Sep Y-1"),
    ];
    for new in respelled {
        assert_eq!(messages(&diff(&old, &new, "")), Vec::<String>::new(), "{new}");
    }
}

#[test]
fn findings_appear_and_vanish() {
    let (sound, flawed) = (clause(FORMULA, ""), clause("AP0 * G/G0", ""));
    assert_eq!(diff(&sound, &flawed, "").json()["findings_appeared"][0]["code"], "market-element-missing");
    assert_eq!(diff(&flawed, &sound, "").json()["findings_vanished"][0]["code"], "market-element-missing");
}

/// The places of digits and operators outside comments, quotation marks and names.
fn mutable_places(text: &str) -> Vec<usize> {
    let (mut places, mut in_string, mut in_comment, mut in_name) = (Vec::new(), false, false, false);
    for (place, c) in text.char_indices() {
        in_string ^= c == '"' && !in_comment;
        in_comment = c != '\n' && (in_comment || (c == '#' && !in_string));
        in_name = c.is_alphabetic() || c == '_' || (in_name && c.is_numeric());
        let is_operator = "+*".contains(c) && text[..place].ends_with(' ');
        places.extend((!in_string && !in_comment && !in_name && (c.is_ascii_digit() || is_operator)).then_some(place));
    }
    places
}

#[test]
fn no_mutation_of_a_contract_goes_unreported() {
    let (mut random, folder, mut compared) = (fastrand::Rng::with_seed(24), Folder::new(), 0);
    for contract in CONTRACTS {
        let text = read(project(&format!("contracts/{contract}.tariff")));
        let places: Vec<usize> =
            mutable_places(&text).into_iter().filter(|place| *place > text.find("tariff \"").unwrap_or(20)).collect();
        folder.write("old.tariff", &text);
        for _ in 0..20 {
            let place = places[random.usize(..places.len())];
            let other = match text.as_bytes()[place] {
                b'+' => '-',
                b'*' => '/',
                digit => char::from(b'0' + (digit - b'0' + 1) % 10),
            };
            let run = folder
                .write("new.tariff", format!("{}{other}{}", &text[..place], &text[place + 1..]))
                .json("diff old.tariff new.tariff --on 2026-04-01");
            if run.status == 0 {
                compared += 1;
                assert!(!messages(&run).is_empty(), "{contract}, line {}: {other}", text[..place].lines().count());
            }
        }
    }
    assert!(compared > 50, "only {compared} mutations compiled");
}

#[test]
fn a_folder_is_compared_with_a_git_revision() {
    let folder = Folder::new();
    let git = |words: &str| {
        Command::new("git")
            .args(["-c", "user.name=Test", "-c", "user.email=test@example.invalid"])
            .args(words.split(' '))
            .current_dir(folder.path(""))
            .output()
    };
    let contract = |name: &str, base: u32| format!("tariff \"{name}\" {{ }}\nprice P: EUR {{ base {base} }}\n");
    folder.write("ä b/kept.tariff", contract("Kept", 1)).write("ä b/gone.tariff", contract("Gone", 1));

    let without_git = command(&folder.path(""), "diff . --against HEAD").env("PATH", "").output().unwrap();
    assert!(without_git.status.code() == Some(2) && String::from_utf8_lossy(&without_git.stderr).contains("needs git"));
    if git("init").is_err() {
        return;
    }
    assert!(git("add .").unwrap().status.success() && git("commit -m first").unwrap().status.success());
    std::fs::remove_file(folder.path("ä b/gone.tariff")).unwrap();
    folder.write("ä b/kept.tariff", contract("Kept", 2)).write("ä b/new.tariff", contract("New", 1));
    let expected = ["This tariff has been removed.", "P: base price 1 EUR → 2 EUR", "This tariff is new."];
    assert_eq!(messages(&folder.json("diff . --against HEAD")), expected);
    assert_eq!(messages(&folder.json("diff \"ä b/kept.tariff\" --against HEAD")), [expected[1]]);
    assert_eq!(folder.run("diff . --against=--output=x").status, 2);
    assert_eq!(folder.run("diff typo.tariff --against HEAD").status, 2);
}

#[test]
fn edits_that_look_like_layout_but_move_money_are_changes() {
    let options = "input plan: one of basic, plus\nprice GP: EUR/year {\nbase by plan {\nbasic: 100\nplus: 200\n}
        charged { 2026-01-01 to 2026-12-31: 90, 180 }\n}";
    let fixed = |lines: &str| {
        format!("price X: ct/kWh {{\nbase 10.03\n{lines}\n}}\nprice AP: ct/kWh {{\nformula gross(X)\nround 3\n}}")
    };
    for (old, new, changes_the_clause) in [
        (options.to_owned(), options.replace("basic: 100\nplus: 200", "plus: 200\nbasic: 100"), false),
        (fixed(""), fixed("").replace("10.03", "10.030"), true),
        (fixed(""), fixed("").replace("X: ct/kWh {\nbase 10.03", "X: EUR/MWh {\nbase 100.3"), true),
        (fixed(""), fixed("gross round 1"), true),
        (fixed(""), fixed("vat exempt"), true),
        (fixed(""), fixed("charged { 2026-01-01 to 2026-12-31: 9 }"), true),
    ] {
        let run = diff(&old, &new, "--deny formula-changed");
        assert_eq!((messages(&run).is_empty(), run.status), (false, changes_the_clause.into()), "{new}");
    }
}

#[test]
fn another_default_tariff_is_a_change() {
    let section =
        |name: &str, price: u8| format!("tariff {name} \"Made up\" {{ }}\nprice AP: ct/kWh {{ base {price} }}\n");
    let (folder, [small, large]) = (Folder::new(), [section("small", 10), section("large", 9)]);
    folder.write("old.tariff", format!("{small}{large}")).write("new.tariff", format!("{large}{small}"));
    let changes = messages(&folder.json("diff old.tariff new.tariff --on 2026-01-01"));
    assert!(changes.len() == 2 && changes.iter().all(|change| change.contains("default")), "{changes:?}");
}

#[test]
fn another_way_to_prorate_is_no_change_of_the_amount() {
    let charge = |how: &str| format!("price S: EUR/month {{ base 10 }}\ncharge standing {{\namount S\n{how}\n}}");
    let changes = messages(&diff(&charge("each month"), &charge("prorate by day"), ""));
    assert!(changes.len() == 1 && changes[0].starts_with("standing: part of a year"), "{changes:?}");
}

#[test]
fn seasons_are_compared_by_their_months() {
    let against = |rows: &str| {
        let price = |rows: &str| format!("price AP: ct/kWh {{ base by month {{ {rows} }} }}");
        diff(&price("Oct to Apr: 10, May to Sep: 5"), &price(rows), "")
    };
    let reordered = against("May to Sep: 5, Oct to Apr: 10");
    assert_eq!((messages(&reordered), &reordered.json()["prices"]), (vec![], &serde_json::json!([])));
    let swapped = against("May to Sep: 10, Oct to Apr: 5").json();
    assert_eq!([&swapped["prices"][0]["old"], &swapped["prices"][0]["new"]], ["5.00", "10.00"]);
    let moved = against("Oct to Mar: 10, Apr to Sep: 5");
    assert!(messages(&moved)[0].contains("October to March"), "{:?}", messages(&moved));
    assert!(moved.stdout.contains("now fall into another row"), "{}", moved.stdout);
}
