//! Any edit that changes a bill is a change in `diff`.

use fastrand::Rng;

use super::contract::{Contract, Spelling};
use super::{bills_under, customers, folder_with, for_each_seed, pick, single_bills};

const SWAPS: [(&str, &str); 14] = [
    ("up to", "below"),
    ("max", "min"),
    ("heat", "extra"),
    ("by day\n", "by month\n"),
    ("quarterly", "monthly"),
    (" metered\n", "\n"),
    ("tiers", "bands"),
    ("kind fee", "kind meter"),
    (" flat", ""),
    ("round 2", "round 2 up"),
    ("includes vat 19 %", "includes vat 19 %\ngross round 1"),
    ("base 100.0", "base 100"),
    ("factor(AP)", "factor(AP) + 0 * AP"),
    ("= basis", "= komfort"),
];

/// Two lines change places, a line goes, a figure gains a decimal, or a digit or word becomes another.
fn slip(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<String> = text.lines().map(|line| format!("{line}\n")).collect();
    let holding = |lines: &[String], rng: &mut Rng, part: &str| {
        let holders: Vec<usize> = (1..lines.len() - 1).filter(|line| lines[*line].contains(part)).collect();
        rng.choice(holders).unwrap_or(1)
    };
    let at = holding(&lines, rng, "");
    match rng.u8(..7) {
        0 => lines.swap(at, at + 1),
        1 => {
            let option = holding(&lines, rng, "basis:");
            lines.swap(option, option + 1);
        }
        2 => drop(lines.remove(at)),
        3 => lines[at] = lines[at].replacen(|c: char| c.is_ascii_digit(), &rng.u8(1..10).to_string(), 1),
        4 => {
            let figure = holding(&lines, rng, ".");
            let end = lines[figure].rfind(|c: char| c.is_ascii_digit()).unwrap_or(0);
            lines[figure].insert(end + 1, '0');
        }
        _ => {
            let (old, new) = pick(rng, &SWAPS);
            let at = holding(&lines, rng, old);
            lines[at] = lines[at].replacen(old, new, 1);
        }
    }
    lines.concat()
}

#[test]
fn any_edit_that_changes_a_bill_is_a_change_in_diff() {
    let (mut silent, mut reported) = (0, 0);
    for_each_seed(10, |seed| {
        let (contract, customers, rng) = (Contract::of(seed), customers(seed, 4), &mut Rng::with_seed(seed));
        let (usual, folder) = (Spelling::default(), folder_with(&contract));
        let (text, reordered) = (contract.text(usual), contract.text(Spelling { order: Some(seed), ..usual }));
        let expected = single_bills(&contract, &customers);
        let slips = (0..8).map(|_| slip(&text, rng));
        let compiles = |new: &String| *new != text && tariffc::Contract::compile("", new).is_ok();
        for new in slips.filter(compiles).chain([reordered.clone()]) {
            let answer = folder.write("new.tariff", &new).json("diff t.tariff new.tariff --on 2023-01-01").json();
            if answer["changes"].as_array().unwrap().iter().all(|change| change["affects"] == "wording") {
                assert_eq!(bills_under(&contract, &new, usual, &customers), expected, "seed {seed}:\n{new}");
                silent += 1;
            } else {
                assert_ne!(new, reordered, "seed {seed}: {}", answer["changes"]);
                reported += 1;
            }
        }
    });
    assert!(silent >= 10 && reported >= 10, "{silent} silent, {reported} reported");
}
