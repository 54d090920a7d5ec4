//! Less time to contest a rise than the courts give.

use crate::audit::review::Subject;
use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::base::calendar::Duration;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Head;

pub static RULE: Rule = Rule {
    code: Code::ObjectionTooShort,
    topic: Topic::Contract,
    title: || text!("Objection period too short", "Widerspruchsfrist zu kurz"),
    source: "BGH, 16.11.2022, VIII ZR 75/21",
    demands: || {
        text!(
            "The customer has three years to contest a rise.",
            "Der Kunde hat drei Jahre Zeit, einer Erhöhung zu widersprechen."
        )
    },
    why: || {
        text!(
            "Where a clause is void, a rise can be contested for three years from the yearly bill that first shows it. Whether a contract may shorten that is not decided there. The rule looks at the deadline named objection, Widerspruch or Einwendungen.",
            "Bei einer unwirksamen Klausel kann einer Erhöhung drei Jahre lang widersprochen werden, ab der Jahresabrechnung, die sie erstmals ausweist. Ob ein Vertrag das verkürzen darf, ist dort nicht entschieden. Geprüft wird die Frist mit dem Namen objection, Widerspruch oder Einwendungen."
        )
    },
    bad: "deadline objection { after 2 years }",
    good: "deadline objection { after 3 years }",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let finding = |(head, length): (&Head, Duration)| {
        (length.in_months().map_or(length.normalized().count < 3 * 365, |months| months < 36)).then(|| {
            let message = text!(
                "The time to object ({length}) is shorter than three years",
                "Die Einwendungsfrist ({length}) ist kürzer als drei Jahre",
                length
            );
            let help = text!(
                "Neither side should rely on it: a later objection may still count.",
                "Keine Seite sollte sich darauf verlassen: Ein späterer Widerspruch kann noch wirksam sein."
            );
            Diagnostic::warning(Code::ObjectionTooShort, message).help(help).concerning(head)
        })
    };
    super::periods_called(subject, &["objection", "widerspruch", "widerspruchsfrist", "einwendung", "einwendungen"])
        .map(finding)
        .collect()
}
