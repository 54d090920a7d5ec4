//! Files with German keywords, pasted formulas, and the German manual.

use std::collections::HashMap;

use crate::documentation::blocks;
use crate::support::{CONTRACTS, Folder, project, read};

#[test]
fn the_contracts_come_back_byte_for_byte_and_give_the_same_prices_in_between() {
    let folder = Folder::with_contracts();
    let answers = || {
        CONTRACTS
            .map(|name| folder.json(&format!("price contracts/{name}.tariff --on 2026-04-01")).json()["prices"].clone())
    };
    let english = answers();
    assert_eq!(folder.run("fmt contracts --keywords de").status, 0);
    assert!(folder.read("contracts/erfurt.tariff").contains("Mittel über 3 Monate mit 1 Monat Vorlauf"));
    assert_eq!([folder.run("fmt contracts --check").status, folder.run("test contracts").status], [0, 0]);
    assert_eq!(answers(), english);
    assert_eq!(folder.run("fmt contracts --keywords en --check").status, 1);
    assert_eq!(folder.run("fmt contracts --keywords en").status, 0);
    for path in CONTRACTS.map(|name| format!("contracts/{name}.tariff")) {
        assert_eq!(folder.read(&path), read(project(&path)));
    }
}

#[test]
fn decimal_points_stay_decimal_points() {
    let (folder, english) = (Folder::new(), "tariff \"T\" { }\nprice P: ct/kWh { base 1.500 }\n");
    folder.write("t.tariff", english).run("fmt t.tariff --keywords de");
    assert_eq!(folder.price_on("2026-01-01").net("P"), "1.500");
    folder.run("fmt t.tariff --keywords en");
    assert_eq!(folder.read("t.tariff"), english);
}

fn words_outside_comments(text: &str) -> Vec<String> {
    let code = text.lines().map(|line| line.split(" #").next().unwrap()).collect::<Vec<_>>().join("\n");
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

#[test]
fn the_german_pages_have_the_examples_of_the_english_ones() {
    for name in ["language", "recipes", "prices", "data", "review"] {
        let [english, german] = ["md", "de.md"].map(|ending| read(project(&format!("docs/{name}.{ending}"))));
        for kind in ["sh", "csv"] {
            assert_eq!(blocks(&english, kind), blocks(&german, kind), "{name}");
        }
        assert_eq!(
            english.matches("\n## ").count() - usize::from(name == "language"),
            german.matches("\n## ").count(),
            "{name}"
        );
        let examples = blocks(&german, "tariff").concat();
        if examples.is_empty() {
            continue;
        }
        let folder = Folder::new();
        folder.write("t.tariff", &examples).write("data/empty.csv", "series,period,value\n");
        assert_eq!(folder.json("test t.tariff").codes(), [""; 0], "{name}");
        assert_eq!(folder.run("fmt t.tariff --keywords de --check").status, 0, "{name} has English keywords");
        folder.run("fmt t.tariff --keywords en");
        let [converted, original] =
            [folder.read("t.tariff"), blocks(&english, "tariff").concat()].map(|text| words_outside_comments(&text));
        assert_eq!(converted.len(), original.len(), "{name}");
        // Names may be German, each for one English name.
        let mut names = HashMap::new();
        for (own, other) in converted.iter().zip(&original).filter(|(own, other)| own != other) {
            assert!(
                own.starts_with(char::is_alphabetic) && *names.entry(own).or_insert(other) == other,
                "{name}: {own}, {other}"
            );
        }
    }
}

#[test]
fn a_contract_is_built_around_a_pasted_formula() {
    for (lang, formula, expected) in [
        ("de", "AP = AP 0 x (0,4 x EG/EG 0 + 0,6 W/W0)", "Formel AP0 * (0,4 * EG/EG0 + 0,6 * W/W0)\n"),
        ("en", r"$$GP = GP_0 \left(0,3 + 0,7 \frac{L}{L_0}\right)$$", "formula GP_0 * (0.3 + 0.7 * L/L_0)\n"),
        ("de", "AP_t = AP_{t-1} ∗ G_t / G_{t-1} + CO2", "Formel bisher(AP) * G/bisher(G) + CO2\n"),
    ] {
        let folder = Folder::new();
        assert_eq!(folder.run(&format!("new t --lang {lang} --formula \"{formula}\"")).status, 0, "{formula}");
        assert!(folder.read("t.tariff").contains(expected), "{}", folder.read("t.tariff"));
        assert_eq!(
            [folder.run("check t.tariff").status, folder.run("fmt t.tariff --check").status],
            [0, 0],
            "{formula}"
        );
    }
    let folder = Folder::new();
    assert_eq!(folder.run("new t --formula \"AP = AP0 x (0,4 +\"").status, 2);
    assert!(!folder.path("t.tariff").exists());
}
