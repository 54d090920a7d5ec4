//! A declaration that cannot be traced to the contract.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Head;
use crate::language::phrase::formula::called;

pub static RULE: Rule = Rule {
    code: Code::ClauseMissing,
    topic: Topic::Transparency,
    title: || text!("No reference to the contract", "Fundstelle fehlt"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!(
            "Each price, index and term names its place in the contract.",
            "Jeder Preis, jeder Index und jede Laufzeit nennt die Fundstelle im Vertrag."
        )
    },
    why: || {
        text!(
            "A factor that the contract does not state is not shown to the customer, and without a reference nobody can check that it does.",
            "Ein Faktor, der nicht im Vertrag steht, ist dem Kunden nicht ausgewiesen, und ohne Fundstelle kann das niemand prüfen."
        )
    },
    bad: "# no clause",
    good: "clause \"§ 4 Abs. 1\"",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let tariff = subject.tariff;
    let heads = tariff
        .versions()
        .map(|(_, version)| &version.head)
        .chain(tariff.indices.iter().map(|index| &index.head))
        .chain(tariff.terms.iter().map(|term| &term.head));
    let judge = |head: &Head| {
        head.notes.clause.as_deref().is_none_or(|clause| clause.trim().is_empty()).then(|| {
            let name = if head.name.is_empty() { text!("The term", "Die Laufzeit") } else { called(head) };
            let message = text!(
                "{name} does not say where the contract states it",
                "{name} nennt keine Fundstelle im Vertrag",
                name
            );
            Diagnostic::warning(Code::ClauseMissing, message)
                .help(text!(
                    "Add a line such as: clause \"§ 5 Abs. 1\"",
                    "Ergänzen Sie eine Zeile wie: clause \"§ 5 Abs. 1\""
                ))
                .concerning(head)
        })
    };
    heads.map(judge).collect()
}
