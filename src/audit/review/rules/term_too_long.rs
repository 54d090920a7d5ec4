//! An initial term of more than ten years.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::calendar::{Duration, TimeUnit};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Localize, text};
use crate::engine::prices::{Customer, Evaluator};
use crate::engine::term::{end_of_term, initial_days};
use crate::language::model::{Initial, Term};

pub static RULE: Rule = Rule {
    code: Code::TermTooLong,
    topic: Topic::Contract,
    title: || text!("Term too long", "Laufzeit zu lang"),
    source: "§ 32 Abs. 1 AVBFernwärmeV",
    demands: || text!("The initial term is at most ten years.", "Die Erstlaufzeit beträgt höchstens zehn Jahre."),
    why: || {
        text!(
            "A contract runs for ten years at most. A longer one needs the customer's express agreement under § 1 Abs. 3, so this is a warning.",
            "Ein Vertrag läuft höchstens zehn Jahre. Mehr verlangt das ausdrückliche Einverständnis des Kunden nach § 1 Abs. 3; daher ist dies eine Warnung."
        )
    },
    bad: "initial 15 years",
    good: "initial 10 years",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let evaluator = Evaluator::new(subject.market, Customer::on(subject.tariff, subject.givens, subject.options.day));
    let judge = |term: &Term| {
        let initial = term.initial.as_ref()?;
        let (length, is_too_long) = match &initial.value {
            Initial::Lasting(length) => (length.text(), length.exceeds_months(120)),
            Initial::Until(_) => match initial_days(&evaluator, term).ok().filter(|days| days.start().is_some()) {
                Some(days) => (days.text(), days.last > end_of_term(days.first, Duration::new(10, TimeUnit::Years))),
                None => {
                    return Some(Judgement::Open(text!(
                        "the initial term is agreed with each customer",
                        "die Erstlaufzeit wird je Kunde vereinbart"
                    )));
                }
            },
        };
        let message = text!(
            "The initial term ({length}) is longer than ten years",
            "Die Erstlaufzeit ({length}) ist länger als zehn Jahre",
            length
        );
        Some(
            is_too_long
                .then(|| {
                    Diagnostic::warning(Code::TermTooLong, message)
                        .at(initial.span)
                        .about("term")
                        .help(super::shorten_or_agree())
                        .concerning(&term.head)
                })
                .into(),
        )
    };
    subject.tariff.terms.iter().filter_map(judge).collect()
}
