//! A role that does not fit a well-known series.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::catalogue;
use crate::language::model::Index;

pub static RULE: Rule = Rule {
    code: Code::RoleUnusual,
    topic: Topic::CostAndMarket,
    title: || text!("Unusual role of an index", "Ungewöhnliche Rolle eines Index"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || {
        text!(
            "The role of each well-known series fits what it measures.",
            "Die Rolle jeder bekannten Reihe passt zu dem, was sie misst."
        )
    },
    why: || {
        text!(
            "The review and fuel's share go by the roles. A wrong one can hide a missing cost or market element.",
            "Prüfung und Brennstoffanteil richten sich nach den Rollen. Eine falsche kann ein fehlendes Kosten- oder Marktelement verdecken."
        )
    },
    bad: "series \"WZ08-D\" monthly",
    good: "series \"gas\" monthly",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |index: &Index| {
        let (entry, role) = (catalogue::find(&index.series.as_ref()?.name)?, index.role?);
        let message = text!(
            "{name} stands for {role}, but {code} measures: {title}",
            "{name} steht für {role}; die Reihe {code} misst aber: {title}",
            name = index.head.name,
            role,
            code = entry.code,
            title = entry.title
        );
        let help = text!(
            "Check the role and the code. Its usual role is {usual}.",
            "Prüfen Sie Rolle und Code. Üblich ist die Rolle {usual}.",
            usual = entry.measures.usual_role()
        );
        Some(
            (!entry.measures.fits(role))
                .then(|| Diagnostic::note(Code::RoleUnusual, message).help(help).concerning(&index.head)),
        )
    };
    subject.tariff.indices.iter().filter_map(judge).collect()
}
