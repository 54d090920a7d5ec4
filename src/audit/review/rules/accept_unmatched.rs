//! An `accept` for a finding that is not there.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::Code;
use crate::base::text::text;

pub static RULE: Rule = Rule {
    code: Code::AcceptUnmatched,
    topic: Topic::Contract,
    title: || text!("An acceptance without a finding", "Hinnahme ohne Befund"),
    source: "",
    demands: || text!("Each “accept” matches a finding.", "Jedes „accept“ trifft einen Befund."),
    why: || {
        text!(
            "An acceptance that is left behind would silently cover the same finding if it came back.",
            "Eine überflüssig gewordene Zeile „accept“ würde denselben Befund stillschweigend decken, wenn er wiederkehrt."
        )
    },
    bad: "accept market-weight-low for AP because \"It was low once\"",
    good: "# Nothing is accepted.",
    check,
};

/// Its findings are added once all other rules have run.
fn check(subject: &Subject<'_>) -> Verdict {
    Verdict { passed: subject.tariff.acceptances.len(), ..Verdict::default() }
}
