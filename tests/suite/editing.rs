//! `fmt`, `new` and the tutorial.

use crate::documentation::blocks;
use crate::support::{CONTRACTS, Folder, project, read};

#[test]
fn there_is_one_layout() {
    let messy = "\n\n# Kopf  \ntariff   \"T\"{ state BW }\ninput  n:kW/ year=1\nlet  x=-min ( 1 ,2.50 )*( 3+ -4)  # warum\nprice P:ct/kWh{\n\n\n base 1.0\n\tformula P0*2kW/n/1year # a\n\n        +1/2*P0\n round 2 assumed   \"a  b\"\n\n}\n";
    let tidy = "# Kopf\ntariff \"T\" {\n  state BW\n}\n\ninput n: kW/year = 1\nlet x = -min(1, 2.50) * (3 + -4)  # warum\n\nprice P: ct/kWh {\n  base 1.0\n  formula P0 * 2 kW / n / 1 year  # a\n    + 1/2 * P0\n  round 2 assumed \"a  b\"\n}\n";
    let folder = Folder::new();
    folder.write("t.tariff", messy.replace("kW/ year", "kW/year").replace("2kW/n", "2kW /n"));
    assert_eq!(folder.json("fmt t.tariff --check").codes(), ["unformatted"]);
    assert_eq!(folder.run("fmt t.tariff").status, 0);
    assert_eq!(folder.read("t.tariff"), tidy);
    assert_eq!(folder.run("fmt t.tariff --check").status, 0);
}

#[test]
fn encoding_and_line_ends_stay_and_a_broken_file_is_left_alone() {
    let folder = Folder::new();
    folder.write("a.tariff", b"tariff  \"W\xe4rme\" { }\r\n").write("b.tariff", "price  P {\n");
    assert_eq!(folder.run("fmt .").status, 1);
    assert_eq!(std::fs::read(folder.path("a.tariff")).unwrap(), b"tariff \"W\xe4rme\" { }\r\n");
    assert_eq!(folder.read("b.tariff"), "price  P {\n");
}

#[test]
fn layout_keeps_meaning_comments_and_numbers_and_is_stable() {
    let (mut random, folder) = (fastrand::Rng::with_seed(8), Folder::new());
    let reference = blocks(&read(project("docs/language.md")), "tariff").concat();
    for text in
        CONTRACTS.map(|contract| read(project(&format!("contracts/{contract}.tariff")))).into_iter().chain([reference])
    {
        let mut in_string = false;
        let scramble = |c: char| {
            in_string ^= c == '"';
            match c {
                ' ' if !in_string => [" ", "  ", " \t"][random.usize(..3)].to_owned(),
                '\n' => ["\n", " # made up\n", "\n\n\n", "\n  # made up\n", "\n      "][random.usize(..5)].to_owned(),
                other => other.to_string(),
            }
        };
        let scrambled: String = text.chars().map(scramble).collect();
        assert_eq!(folder.write("old.tariff", &text).write("new.tariff", &scrambled).run("fmt new.tariff").status, 0);
        let without_blanks = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(without_blanks(&folder.read("new.tariff")), without_blanks(&scrambled));
        assert_eq!(folder.run("fmt new.tariff --check").status, 0);
        assert_eq!(folder.json("diff old.tariff new.tariff").json()["changes"], serde_json::json!([]));
    }
}

#[test]
fn the_starter_passes_as_it_is_and_replaces_nothing() {
    for lang in ["de", "en"] {
        let folder = Folder::new();
        assert_eq!(folder.run(&format!("new \"sub/Süd 1\" --lang {lang}")).status, 0);
        for command in ["check", "test", "review", "price", "sheet", "fmt --check"] {
            let run = folder.run(&format!("{command} \"sub/Süd 1.tariff\" --deny note"));
            assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{command}");
        }
        folder.write("mine.tariff", "mine").write("data/other/example.csv", "mine");
        assert_eq!([folder.run("new mine").status, folder.run("new other").status], [2, 2]);
        assert!(folder.read("mine.tariff") == "mine" && !folder.path("other.tariff").exists());
    }
}

#[test]
fn the_tutorial_leads_where_it_says() {
    for (lang, page, figures) in
        [("de", "tutorial.de.md", ["10,26", "9,37", "3.735,29"]), ("en", "tutorial.md", ["10.26", "9.37", "3,735.29"])]
    {
        let (folder, page) = (Folder::new(), read(project(&format!("docs/{page}"))));
        let mut steps = blocks(&page, "tariff").into_iter();
        let mut replace = |from: &str, to: &str| {
            let text = folder.read("musterstadt.tariff");
            let start = text.find(from).unwrap();
            let end = start + text[start..].find(to).unwrap() + to.len();
            folder.write("musterstadt.tariff", format!("{}{}{}", &text[..start], steps.next().unwrap(), &text[end..]));
            folder.json("test musterstadt.tariff").codes()
        };
        let shows = |call: &str, figure: &str| {
            assert!(
                page.contains(&format!("**{figure}**"))
                    && folder.run(&format!("{call} musterstadt.tariff --lang {lang}")).stdout.contains(figure),
                "{figure}"
            );
        };
        folder.run(&format!("new musterstadt --lang {lang}"));
        shows("price --on 2026-01-01", figures[0]);
        let [price, formula, index, expect] = match lang {
            "de" => ["Preis AP", "Formel AP", "Index G \"", "erwartet AP"],
            _ => ["price AP", "formula AP0", "index G \"", "expect AP"],
        };
        assert_eq!(replace(price, "}\n"), ["missing-operator", "unknown-name", "unknown-name"]);
        assert!(
            folder
                .run("check musterstadt.tariff")
                .stderr
                .contains(blocks(&page, "tariff")[1].split_once(' ').unwrap().1)
        );
        assert_eq!(replace(formula, "\n"), ["unknown-name", "unknown-name"]);
        replace(index, "}\n");
        folder.write("data/musterstadt/wood.csv", &blocks(&page, "csv")[0]);
        shows("price --on 2026-01-01", figures[1]);
        assert_eq!(replace(expect, "\n"), Vec::<String>::new());
        if let Some(contract) = blocks(&page, "text").first() {
            folder.write("vertrag.txt", contract);
            assert_eq!(folder.json("proofread musterstadt.tariff --text vertrag.txt").codes(), ["not-in-text"]);
            replace("Kündigungsfrist 9", "\n");
            assert_eq!(folder.json("proofread musterstadt.tariff --text vertrag.txt").codes(), Vec::<String>::new());
        }
        assert_eq!(
            folder.json("review musterstadt.tariff").codes(),
            ["market-weight-low", "market-cost-balance", "assumption"]
        );
        let values = match lang {
            "de" => "--set Anschlussleistung=15 --set Wärmemenge=27000",
            _ => "--set capacity=15 --set \"Heat used=27000\"",
        };
        // (27,000 × 0.0937 + 15 × 40.60) × 1.19
        shows(&format!("bill --from 2026-01-01 --to 2026-12-31 {values}"), figures[2]);
    }
}

#[test]
fn completions_know_the_commands() {
    assert!(Folder::new().run("completions bash").stdout.contains("--min-market-weight"));
}
