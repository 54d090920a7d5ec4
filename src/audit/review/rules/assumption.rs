//! A point that the contract leaves open, and that the file has settled.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, text};
use crate::language::model::Head;
use crate::language::syntax::ast::Assumption;

pub static RULE: Rule = Rule {
    code: Code::Assumption,
    topic: Topic::Transparency,
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || text!("The file has had to assume nothing.", "Die Datei musste nichts annehmen."),
    why: || {
        text!(
            "Where the file has to choose, a customer has to guess. Each “assumed” is listed, so that a person decides on it.",
            "Wo die Datei wählen muss, muss der Kunde raten. Jedes „assumed“ wird aufgeführt, damit ein Mensch darüber entscheidet."
        )
    },
    bad: "round 2 assumed \"The contract states no rounding\"",
    good: "round 2",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let finding = |head: &Head, assumption: &Assumption| {
        let message =
            text!("Assumed", "Annahme").then(Text::verbatim(&head.name).bracketed()).labelling(&assumption.why);
        let help = text!(
            "Confirm this reading with the supplier, and have the contract say it.",
            "Lassen Sie sich diese Lesart vom Versorger bestätigen und im Vertrag klarstellen."
        );
        Some(Diagnostic::warning(Code::Assumption, message).at(assumption.span).help(help).concerning(head))
    };
    let heads = subject.tariff.heads();
    heads
        .iter()
        .flat_map(|head| head.notes.assumptions.iter().map(|assumption| finding(head, assumption)))
        .chain([None])
        .collect()
}
