//! A published figure that the clause does not give.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::audit::verify::{Check, Outcome, check_published};
use crate::base::diagnostic::Code;
use crate::base::text::text;

pub static RULE: Rule = Rule {
    code: Code::PublishedDiffers,
    topic: Topic::Transparency,
    title: || text!("Published price differs from the clause", "Veröffentlichter Preis weicht von der Klausel ab"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!("The published prices follow from the clauses.", "Die veröffentlichten Preise folgen aus den Klauseln.")
    },
    why: || {
        text!(
            "If the clause does not lead to the published price, either the price is wrong or the clause does not show all its factors. It is an error, or a warning once the row is marked “differs”.",
            "Führt die Klausel nicht zum veröffentlichten Preis, ist entweder der Preis falsch, oder die Klausel weist nicht alle Faktoren aus. Das ist ein Fehler, mit dem Vermerk „differs“ eine Warnung."
        )
    },
    bad: "AP 10.51",
    good: "AP 10.50",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |check: Check| match check.outcome {
        Outcome::Passed => Judgement::Passed,
        Outcome::Failed(finding) | Outcome::KnownDifference(finding) => Judgement::Found(finding),
        Outcome::NotCheckable(why) => Judgement::Open(check.group.labelling(why)),
    };
    check_published(subject.market, subject.givens).into_iter().map(judge).collect()
}
