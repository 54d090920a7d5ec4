//! A bill that falls due too soon.

use crate::audit::review::Subject;
use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::base::calendar::Duration;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Head;

pub static RULE: Rule = Rule {
    code: Code::PaymentTooShort,
    topic: Topic::Contract,
    title: || text!("Payment period too short", "Zahlungsfrist zu kurz"),
    source: "§ 27 Abs. 1 AVBFernwärmeV",
    demands: || {
        text!(
            "A bill falls due two weeks after receipt at the earliest.",
            "Eine Rechnung wird frühestens zwei Wochen nach Zugang fällig."
        )
    },
    why: || {
        text!(
            "The statute gives the customer two weeks. The rule looks at the deadline named payment, Zahlung, Zahlungsziel or Fälligkeit.",
            "Die Verordnung lässt dem Kunden zwei Wochen. Geprüft wird die Frist mit dem Namen payment, Zahlung, Zahlungsziel oder Fälligkeit."
        )
    },
    bad: "deadline payment { after 7 days }",
    good: "deadline payment { after 2 weeks }",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let finding = |(head, length): (&Head, Duration)| {
        (length.in_months().map_or(length.normalized().count < 14, |months| months == 0)).then(|| {
            let message = text!("The time to pay ({length}) is shorter than two weeks", "Die Zahlungsfrist ({length}) ist kürzer als zwei Wochen", length);
            let help = text!(
                "Lengthen it, or check that the customer expressly agreed (§ 1 Abs. 3 AVBFernwärmeV).",
                "Verlängern Sie sie, oder prüfen Sie, ob der Kunde ausdrücklich zugestimmt hat (§ 1 Abs. 3 AVBFernwärmeV)."
            );
            Diagnostic::warning(Code::PaymentTooShort, message).help(help).concerning(head)
        })
    };
    super::periods_called(subject, &["payment", "zahlung", "zahlungsfrist", "zahlungsziel", "faelligkeit"])
        .map(finding)
        .collect()
}
