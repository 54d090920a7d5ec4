//! A notice period of more than nine months.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Term;

pub static RULE: Rule = Rule {
    code: Code::NoticeTooLong,
    topic: Topic::Contract,
    title: || text!("Notice period too long", "Kündigungsfrist zu lang"),
    source: "§ 32 Abs. 1 AVBFernwärmeV",
    demands: || {
        text!("The notice period is at most nine months.", "Die Kündigungsfrist beträgt höchstens neun Monate.")
    },
    why: || {
        text!(
            "The statutory notice period is nine months. A longer one needs the customer's express agreement under § 1 Abs. 3, so this is a warning.",
            "Die Kündigungsfrist der Verordnung beträgt neun Monate. Mehr verlangt das ausdrückliche Einverständnis des Kunden nach § 1 Abs. 3; daher ist dies eine Warnung."
        )
    },
    bad: "notice 12 months",
    good: "notice 9 months",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |term: &Term| {
        let notice = term.afterwards.notice()?;
        let message = text!(
            "The notice period ({length}) is longer than nine months",
            "Die Kündigungsfrist ({length}) ist länger als neun Monate",
            length = notice.value.length
        );
        Some(notice.value.length.exceeds_months(9).then(|| {
            Diagnostic::warning(Code::NoticeTooLong, message)
                .at(notice.span)
                .about("term")
                .help(super::shorten_or_agree())
                .concerning(&term.head)
        }))
    };
    subject.tariff.terms.iter().filter_map(judge).collect()
}
