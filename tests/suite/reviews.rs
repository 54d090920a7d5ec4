//! The review judges what a formula does, and CI systems get its findings.

use serde_json::Value;

use crate::support::{Folder, Run, json, project, read, run};

const INDICES: &str = r#"
index G { clause "1"
  role fuel gas
  series "gas" monthly
  source "made up"
  base 80
  mean of 12 months lag 3 months }
index W { clause "1"
  role market
  series "heat" monthly
  source "made up"
  base 125
  mean of 12 months lag 3 months }
"#;

pub fn clause(formula: &str, more: &str) -> String {
    format!(
        "{INDICES}\nprice AP: ct/kWh {{\nclause \"2\"\nkind energy\nbase 10\nadjusts yearly on 1 Jan from 2026-01-01\nformula {formula}\nround 2\n}}\n{more}\n"
    )
}

fn review(formula: &str, more: &str, flags: &str) -> Run {
    Folder::with_tariff(&clause(formula, more)).json(&format!("review t.tariff --on 2026-06-01 {flags}"))
}

#[test]
fn every_spelling_of_a_sound_clause_has_the_same_weights_and_no_finding() {
    let spellings = [
        ("AP0 * (0.1 + 0.54 * G/G0 + 0.36 * W/W0)", ""),
        ("AP0 * (0.1 + 0.9 * (0.6 * G/G0 + 0.4 * W/W0))", ""),
        ("AP0 * (0.1 + 0.9 * inner)", "let inner = (3 * G/G0 + 2 * W/W0) / 5"),
        ("AP0 + 0.0675 ct/kWh * (G - G0) + 0.288 EUR/MWh * (W - W0)", ""),
        ("AP0 * (0.1 + 0.74 * G/G0 + 0.36 * W/W0 - G/G0/5)", ""),
        ("previous(AP) * (0.1 + 0.54 * G/previous(G) + 0.36 * W/previous(W))", ""),
        ("min(AP0 * (0.1 + 0.54 * G/G0 + 0.36 * W/W0), 15 ct/kWh)", ""),
    ];
    for (formula, more) in spellings {
        let run = review(formula, more, "--deny note");
        let price = &run.json()["tariffs"][0]["prices"][0];
        assert_eq!(
            [&price["fixed_share"], &price["fuel_weight"], &price["market_weight"]],
            ["10.00", "54.00", "36.00"],
            "{formula}"
        );
        assert_eq!((run.status, run.codes()), (0, Vec::new()), "{formula}");
    }
}

#[test]
fn a_flaw_is_found_however_it_is_hidden() {
    let flawed = [
        ("AP0 * (G/G0 + 0 * W/W0)", "market-element-missing"),
        ("AP0 * (G/G0 + 0.5 * W/W0 - W/W0/2)", "market-element-missing"),
        ("AP0 * (0.5 + 0.5 * W/W0 * G/G)", "cost-element-missing"),
        ("AP0 * (0.5 + 0.5 * (0.7 * G/G0 + 0.3 * W/W0))", "market-weight-low"),
        ("AP0 * (0.6 * G/G0 + 0.5 * W/W0)", "weights-sum"),
        ("AP0 * (0.5 * max(G, G0)/G0 + 0.5 * W/W0)", "one-sided"),
        ("max(previous(AP), AP0 * (0.5 * G/G0 + 0.5 * W/W0))", "one-sided"),
        ("AP0 * (0.5 * (if G > G0 then G/G0 else 1) + 0.5 * W/W0)", "one-sided"),
    ];
    for (formula, code) in flawed {
        assert!(review(formula, "", "").codes().contains(&code.to_owned()), "{formula}");
    }
}

#[test]
fn deny_and_accept_decide_what_fails() {
    let (low, accepted) = ("AP0 * (0.9 * G/G0 + 0.1 * W/W0)", "accept market-weight-low for AP because \"made up\"");
    assert_eq!(review(low, "", "").status, 0);
    assert_eq!(review(low, "", "--deny warning").status, 1);
    assert_eq!(review(low, "", "--deny one-sided,market-weight-low").status, 1);
    assert_eq!(review(low, "", "--deny one-sided").status, 0);
    assert_eq!(review(low, "", "--deny one-sidedd").status, 2);
    assert_eq!(review(low, "", "--deny market-weight-low --min-market-weight 10").status, 0);
    let kept = review(low, accepted, "--deny warning");
    assert_eq!((kept.status, &kept.json()["findings"][0]["accepted"]), (0, &"made up".into()));
    assert_eq!(review("AP0 * (G/G0 + W/W0) / 2", accepted, "").codes(), ["accept-unmatched"]);
}

/// Model-read from the contracts' texts.
#[test]
fn the_five_contracts_show_their_known_weak_spots() {
    let known = [
        ("enbw-stuttgart", "assumption billing-fee fuel-share-differs unilateral-change"),
        (
            "tuebingen",
            "assumption discretionary-price market-cost-balance source-missing statute-excluded unilateral-change",
        ),
        ("erfurt", "assumption unilateral-change"),
        (
            "reutlingen-hagenweg",
            "assumption classification-retired fuel-share-missing market-cost-balance objection-too-short published-differs table-outdated unilateral-change",
        ),
        (
            "bad-toelz",
            "assumption market-index-narrow settled-afterwards source-missing stated-weight-differs unilateral-change",
        ),
    ];
    for (contract, codes) in known {
        let found: std::collections::BTreeSet<String> =
            json(&format!("review contracts/{contract}.tariff --on 2026-06-01")).codes().into_iter().collect();
        assert_eq!(Vec::from_iter(found).join(" "), codes, "{contract}");
    }
}

#[test]
fn the_rules_page_is_what_the_program_prints() {
    assert_eq!(
        read(project("docs/rules.md")),
        run("rule --format markdown").stdout,
        "run: tariff rule --lang en --out docs/rules.md"
    );
}

#[test]
fn users_text_stays_text_in_ci_formats() {
    let folder = Folder::new();
    let sly = "100% <b>&</b> ##[error]x ::error::y";
    folder.write(
        "a b,c.tariff",
        format!("tariff \"::error::title\" {{ }}\nprice P: EUR {{\nclause \"1\"\nbase 1 assumed \"{sly}\"\n}}\n"),
    );
    let output = |format: &str| folder.run(&format!("review . --deny warning --format {format}")).stdout;

    let github = output("github");
    assert_eq!(github.lines().count(), 1);
    assert!(
        github.starts_with("::error file=a b%2Cc.tariff,line=4,col=1,title=assumption::")
            && github.contains("100%25 <b>"),
        "{github}"
    );
    assert!(output("text").lines().all(|line| !line.trim_start().starts_with("::") && !line.contains("##[")));
    assert!(
        output("junit").contains("failures=\"1\"")
            && output("junit").contains("&lt;b&gt;&amp;")
            && !output("junit").contains("<b>")
    );
    assert!(!output("markdown").contains("<b>"));

    let sarif: Value = serde_json::from_str(&output("sarif")).unwrap();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(
        (&place["artifactLocation"]["uri"], &place["region"]["startLine"]),
        (&"a%20b%2Cc.tariff".into(), &4.into())
    );

    let fingerprint =
        || serde_json::from_str::<Value>(&output("gitlab")).unwrap()[0]["fingerprint"].as_str().unwrap().to_owned();
    let before = fingerprint();
    folder.write("a b,c.tariff", format!("# A new line\n{}", folder.read("a b,c.tariff")));
    assert_eq!(fingerprint(), before);
}
