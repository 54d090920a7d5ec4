//! An index that a customer cannot look up.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Index;

pub static RULE: Rule = Rule {
    code: Code::SourceMissing,
    topic: Topic::Transparency,
    title: || text!("No source for an index", "Quelle eines Index fehlt"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV; § 1a Abs. 1 AVBFernwärmeV; BGH, 6.4.2011, VIII ZR 66/09, eingeschränkt durch BGH, 1.6.2022, VIII ZR 287/20",
    demands: || {
        text!(
            "Each index names where a customer can look it up.",
            "Jeder Index nennt, wo ein Kunde ihn nachschlagen kann."
        )
    },
    why: || {
        text!(
            "The sources of the indices must be published, and a factor that the customer cannot work out has cost a clause its effect. A table in the contract is its own source.",
            "Die Quellen der Indizes sind zu veröffentlichen, und an einem Faktor, den der Kunde nicht ermitteln kann, ist schon eine Klausel gescheitert. Eine Tabelle im Vertrag ist ihre eigene Quelle."
        )
    },
    bad: "# no source",
    good: "source \"Destatis GENESIS-Online\"",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |index: &Index| {
        (index.source.as_deref().is_none_or(|source| source.trim().is_empty()) && index.values.is_empty()).then(|| {
            let help = text!(
                "Add “source \"…\"”. If the contract names none, the supplier should publish one.",
                "Ergänzen Sie „source \"…\"“. Nennt der Vertrag keine, sollte der Versorger eine veröffentlichen."
            );
            Diagnostic::warning(
                Code::SourceMissing,
                text!("{name} names no source", "{name} nennt keine Quelle", name = index.head.label()),
            )
            .help(help)
            .concerning(&index.head)
        })
    };
    subject.tariff.indices.iter().map(judge).collect()
}
