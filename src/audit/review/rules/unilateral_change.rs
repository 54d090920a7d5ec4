//! A supplier that reserves the right to change the clause.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::base::text::{Text, text};
use crate::language::model::{Reservation, Reserved};

pub static RULE: Rule = Rule {
    code: Code::UnilateralChange,
    topic: Topic::NoUnilateralChange,
    title: || text!("Reservation to change the clause", "Vorbehalt einseitiger Klauseländerung"),
    source: "§ 24 Abs. 4 Satz 4 AVBFernwärmeV; BGH, 26.1.2022, VIII ZR 175/19",
    demands: || {
        text!("The supplier reserves no one-sided change.", "Der Versorger behält sich keine einseitige Änderung vor.")
    },
    why: || {
        text!(
            "A price clause may not be changed one-sidedly by public notice. An invalid clause may be replaced for the future, but prices may not be changed at discretion. A reservation for the formula is a warning; one for prices or terms is a note.",
            "Eine Preisänderungsklausel darf nicht einseitig durch öffentliche Bekanntgabe geändert werden. Eine unwirksame Klausel darf für die Zukunft ersetzt werden, Preise aber nicht nach Ermessen. Ein Vorbehalt für die Formel ist eine Warnung, einer für Preise oder Bedingungen ein Hinweis."
        )
    },
    bad: "reserves formula change { clause \"§ 8\" }",
    good: "# The contract reserves no change.",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let finding = |reservation: &Reservation| {
        let reach = text!(
            "Check that it cannot reach the price clause, or set prices at discretion.",
            "Prüfen Sie, dass der Vorbehalt nicht die Preisklausel erfasst und keine Preise nach Ermessen erlaubt."
        );
        let mut finding = match reservation.what {
        Reserved::Formula => Diagnostic::warning(Code::UnilateralChange, text!("The supplier reserves the right to change the formula", "Der Versorger behält sich vor, die Formel zu ändern"))
            .help(text!("Check whether it may be used without the customer's consent, and beyond replacing an invalid clause.", "Prüfen Sie, ob er ohne Zustimmung des Kunden gilt und über den Ersatz einer unwirksamen Klausel hinausgeht.")),
        Reserved::Price => Diagnostic::note(Code::UnilateralChange, text!("The supplier reserves the right to change prices outside the formula", "Der Versorger behält sich vor, Preise außerhalb der Formel zu ändern")).help(reach),
        Reserved::Terms => Diagnostic::note(Code::UnilateralChange, text!("The supplier reserves the right to change the terms", "Der Versorger behält sich vor, die Bedingungen zu ändern")).help(reach),
    };
        finding.message = finding.message.then(Text::join(&reservation.reasons, "; ").bracketed());
        Some(finding.about(reservation.what.word()).concerning(&reservation.head))
    };
    subject.tariff.reservations.iter().map(finding).chain([None]).collect()
}
