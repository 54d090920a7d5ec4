//! A tacit renewal of more than five years.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::{Afterwards, Term};

pub static RULE: Rule = Rule {
    code: Code::RenewalTooLong,
    topic: Topic::Contract,
    title: || text!("Renewal too long", "Verlängerung zu lang"),
    source: "§ 32 Abs. 1 AVBFernwärmeV",
    demands: || text!("A renewal is at most five years.", "Eine Verlängerung beträgt höchstens fünf Jahre."),
    why: || {
        text!(
            "Without notice a contract is renewed by five years. A longer one needs the customer's express agreement under § 1 Abs. 3, so this is a warning.",
            "Ohne Kündigung verlängert sich ein Vertrag um fünf Jahre. Mehr verlangt das ausdrückliche Einverständnis des Kunden nach § 1 Abs. 3; daher ist dies eine Warnung."
        )
    },
    bad: "renews 10 years",
    good: "renews 5 years",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |term: &Term| {
        let Afterwards::Renews { by, .. } = &term.afterwards else { return None };
        let message = text!(
            "A renewal ({length}) is longer than five years",
            "Die Verlängerung ({length}) ist länger als fünf Jahre",
            length = by.value
        );
        Some(by.value.exceeds_months(60).then(|| {
            Diagnostic::warning(Code::RenewalTooLong, message)
                .at(by.span)
                .about("term")
                .help(super::shorten_or_agree())
                .concerning(&term.head)
        }))
    };
    subject.tariff.terms.iter().filter_map(judge).collect()
}
