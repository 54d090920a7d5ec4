use crate::support::Folder;

const WITHOUT_DATA: &str = "index G {\nseries \"mistyped\" yearly\nbase 100\n}\nprice P: EUR {\nbase 10\nadjusts yearly on 1 Jan\nformula P0 * 0.9 * G/G0\nround 2\n}\ncharge a = P\ncharge b = 1 EUR\npublished 2026-01-01 to 2026-12-31 { P 11.00 }\nexample \"E\" {\nbill 2026-01-01 to 2026-12-31\nexpect a = 11 EUR\nexpect b = 1 EUR\n}";

#[test]
fn an_example_on_a_published_figure_is_not_checkable_in_every_format() {
    let folder = Folder::with_tariff(WITHOUT_DATA);
    let run = folder.json("test t.tariff");
    assert_eq!((run.status, &run.json()["passed"], &run.json()["not_checkable"]), (0, &1.into(), &2.into()));
    for format in ["text", "json", "github", "sarif", "gitlab", "junit"] {
        let call = format!("test t.tariff --format {format}");
        assert!(folder.run(&call).stdout.contains("Not checkable: a 11 EUR"), "{format}");
        assert_eq!(folder.run(&format!("{call} --deny not-checkable")).status, 1, "{format}");
    }
    assert!(folder.run("test t.tariff --format junit").stdout.contains("skipped=\"2\""));
}

#[test]
fn an_expectation_that_holds_only_when_rounded_says_so() {
    let codes = |expected: &str| {
        Folder::with_tariff(&format!(
            "let x = 545.40 EUR\nexample \"E\" {{\non 2026-01-01\nexpect x = {expected} EUR\n}}"
        ))
        .json("test t.tariff")
        .codes()
    };
    assert_eq!(
        [codes("545"), codes("545.4"), codes("545.41")],
        [vec!["fewer-decimals"], vec![], vec!["example-failed"]]
    );
}

#[test]
fn a_given_value_that_nothing_uses_is_named() {
    let folder = Folder::with_tariff(
        "input n: count = 1\ncharge a = n * 1 EUR\nexample \"E\" {\nbill 2026-01-01 to 2026-12-31\ngiven n@2025 = 3\nexpect net = 1 EUR\n}",
    );
    assert_eq!(folder.json("test t.tariff").codes(), ["unused-value"]);
}

#[test]
fn a_gross_figure_is_checked_as_it_is_printed() {
    let failed = |row: &str| {
        let text =
            format!("price P: ct/kWh {{ base 8.123 }}\npublished 2026-01-01 to 2026-12-31 {{ P 8.123 gross {row} }}");
        Folder::with_tariff(&text).json("test t.tariff").json()["failed"].clone()
    };
    // 8.123 × 1.19 = 9.66637
    for right in ["9.666", "9.67", "9.6664", "96.66 EUR/MWh", "0.0967 EUR/kWh", "26.85 EUR/GJ"] {
        assert_eq!(failed(right), 0, "{right}");
    }
    for wrong in ["9.66", "9.670", "96.67 EUR/MWh"] {
        assert_eq!(failed(wrong), 1, "{wrong}");
    }
}

const CLAUSE: &str = "input part: % = 50\ninput other: count = 1\ninput plan: one of a, b = a\nindex G { values { 2020-01-01: 100 } }
price LEVY: EUR { base 1 }\nprice FEE: EUR { base 7 }\nprice S: EUR { base by plan { a: 5, b: 10 } }
price P: EUR {\nvalid from 2025-01-01 to 2026-12-31\nadjusts yearly on 1 Jan\nformula part * G * 1 EUR + LEVY\nround 2\n}
price P: EUR {\nvalid from 2027-01-01\nbase 60\n}";

fn diff(edits: &[(&str, &str)]) -> crate::support::Run {
    let folder = Folder::with_tariff(CLAUSE);
    let new = edits.iter().fold(folder.read("t.tariff"), |text, (old, new)| text.replace(old, new));
    folder.write("new.tariff", new).json("diff t.tariff new.tariff --on 2025-06-01 --deny formula-changed")
}

#[test]
fn whatever_a_formula_reads_and_when_it_holds_is_part_of_the_clause() {
    assert_eq!(diff(&[("2026-12-31", "2025-12-31"), ("2027-01-01", "2026-01-01")]).status, 1);
    for edit in [("base 1 ", "base 2 "), ("= 50", "= 60"), ("base 60", "base 61")] {
        assert_eq!(diff(&[edit]).status, 1, "{edit:?}");
    }
    for edit in [("base 7", "base 8"), ("count = 1", "count = 2")] {
        assert_eq!(diff(&[edit]).status, 0, "{edit:?}");
    }
}

#[test]
fn options_in_another_order_are_no_change() {
    let answer = diff(&[("a: 5, b: 10", "b: 10, a: 5"), ("one of a, b", "one of b, a")]).json();
    assert_eq!([&answer["changes"], &answer["prices"]], [&serde_json::json!([]); 2]);
}

#[test]
fn a_change_of_the_data_alone_is_shown_against_a_revision() {
    let folder = Folder::new();
    let contract = "tariff \"T\" { data \"../data\" }\nindex G { series \"g\" yearly }\nprice P: EUR {\nadjusts yearly on 1 Jan\nformula G * 1 EUR\nround 2\n}";
    folder.write("contracts/t.tariff", contract).write("data/g.csv", "series,period,value\ng,2026,100\n");
    if !folder.commit() {
        return;
    }
    let call = "diff contracts --against HEAD --on 2026-01-01 --deny formula-changed";
    assert_eq!(folder.json(call).json()["changes"], serde_json::json!([]));
    let run = folder.write("data/g.csv", "series,period,value\ng,2026,110\ng,2027,120\n").json(call);
    let (changes, price) = (&run.json()["changes"], &run.json()["prices"][0]);
    assert_eq!([&changes[0]["message"], &changes[1]["new"]], ["Data for G: 2026 100 → 110", "2027"]);
    assert_eq!((run.status, [&price["old"], &price["new"]]), (0, [&"100.00".into(), &"110.00".into()]));
}
