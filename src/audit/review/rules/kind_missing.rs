//! A price of which the file does not say what it pays for.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Version;
use crate::language::phrase::formula::called;

pub static RULE: Rule = Rule {
    code: Code::KindMissing,
    topic: Topic::CostAndMarket,
    title: || text!("Kind of price not stated", "Art des Preises fehlt"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 1.6.2022, VIII ZR 287/20; BGH, 6.7.2022, VIII ZR 28/21",
    demands: || text!("Each price that adjusts says what kind it is.", "Jeder angepasste Preis nennt seine Art."),
    why: || {
        text!(
            "Each price's clause is judged by itself, and an energy price more strictly. Without a kind, the review guesses from the unit.",
            "Die Klausel jedes Preises wird für sich beurteilt, die des Arbeitspreises strenger. Ohne Angabe schließt die Prüfung von der Einheit auf die Art."
        )
    },
    bad: "# no kind",
    good: "kind energy",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |version: &Version| {
        let help = || {
            text!(
                "Add a line such as “kind energy” or “kind capacity”.",
                "Ergänzen Sie eine Zeile wie „kind energy“ oder „kind capacity“."
            )
        };
        version.kind.is_none().then(|| {
            Diagnostic::warning(
                Code::KindMissing,
                text!("{name} has no kind", "{name} nennt seine Art nicht", name = called(&version.head)),
            )
            .help(help())
            .concerning(&version.head)
        })
    };
    subject
        .tariff
        .versions()
        .map(|(_, version)| version)
        .filter(|version| version.schedule.is_some())
        .map(judge)
        .collect()
}
