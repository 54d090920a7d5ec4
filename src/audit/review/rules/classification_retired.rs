//! A series code from a classification that has been replaced.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::{Index, SeriesRequest};

use crate::language::catalogue;

pub static RULE: Rule = Rule {
    code: Code::ClassificationRetired,
    topic: Topic::Transparency,
    title: || text!("Retired index code", "Eingestellter Indexcode"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV; § 1a Abs. 1 AVBFernwärmeV",
    demands: || {
        text!(
            "No series has a code from a classification that has been replaced.",
            "Keine Reihe trägt den Code einer abgelösten Klassifikation."
        )
    },
    why: || {
        text!(
            "Destatis has replaced the product classification GP 2009 with GP 2019. A customer who looks for the old code will not find current values under it.",
            "Destatis hat das Güterverzeichnis GP 2009 durch das GP 2019 ersetzt. Wer den alten Code sucht, findet darunter keine aktuellen Werte."
        )
    },
    bad: "series \"GP09-352228100\" monthly",
    good: "series \"gas\" monthly",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |(index, series): (&Index, &SeriesRequest)| {
        let successor = catalogue::successor(&series.name);
        let is_retired = series.name.replace(' ', "").to_uppercase().starts_with("GP09") || successor.is_some();
        (is_retired && index.replacement.is_none()).then(|| {
            let message = text!(
                "{name} reads {code}, from the classification GP 2009 that GP 2019 has replaced",
                "{name} verwendet {code} aus dem Güterverzeichnis GP 2009, das vom GP 2019 abgelöst ist",
                name = index.head.name,
                code = series.name
            );
            let help = text!(
                "Agree the GP19 code that succeeds it, and its base value.",
                "Vereinbaren Sie den Nachfolgecode im GP19 und dessen Basiswert."
            )
            .then(successor.map(|entry| text!("That is {code}.", "Das ist {code}.", code = entry.code)));
            Diagnostic::warning(Code::ClassificationRetired, message).at(series.span).help(help).concerning(&index.head)
        })
    };
    subject.tariff.indices.iter().filter_map(|index| Some((index, index.series.as_ref()?))).map(judge).collect()
}
