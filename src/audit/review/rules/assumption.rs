//! A point that the contract leaves open, and that the file has settled.

use std::collections::BTreeSet;

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::{Text, text};
use crate::language::model::{Head, Reference, Tariff};
use crate::language::syntax::ast::Assumption;

pub static RULE: Rule = Rule {
    code: Code::Assumption,
    topic: Topic::Transparency,
    title: || text!("Assumption", "Annahme"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV, soweit eine Preisänderungsklausel betroffen ist",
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

/// The prices that a formula adjusts, and all that their formulas read.
fn heads_of_clauses(tariff: &Tariff) -> Vec<&Head> {
    let clauses = || tariff.versions().map(|(_, version)| version).filter(|version| version.formula.is_some());
    let read = clauses().flat_map(|version| version.reads.all()).filter_map(|read| match read {
        Reference::Index(id) | Reference::IndexBase(id) => Some(&tariff[id].head),
        Reference::Let(id) => Some(&tariff[id].head),
        _ => None,
    });
    clauses().map(|version| &version.head).chain(read).collect()
}

fn check(subject: &Subject<'_>) -> Verdict {
    let of_clauses: BTreeSet<Span> = heads_of_clauses(subject.tariff).iter().map(|head| head.span).collect();
    let finding = |head: &Head, assumption: &Assumption| {
        let message =
            text!("Assumed", "Annahme").then(Text::verbatim(&head.name).bracketed()).labelling(&assumption.why);
        let help = text!(
            "Settle this reading between the parties, and have the contract say it.",
            "Klären Sie diese Lesart zwischen den Parteien, und stellen Sie sie im Vertrag klar."
        );
        let mut warning =
            Diagnostic::warning(Code::Assumption, message).at(assumption.span).help(help).concerning(head);
        warning.law = Some(if of_clauses.contains(&head.span) { "§ 24 Abs. 4 Satz 2 AVBFernwärmeV" } else { "" });
        Some(warning)
    };
    let heads = subject.tariff.heads();
    heads
        .iter()
        .flat_map(|head| head.notes.assumptions.iter().map(|assumption| finding(head, assumption)))
        .chain([None])
        .collect()
}
