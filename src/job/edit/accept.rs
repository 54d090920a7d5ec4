//! Accepts a finding, with a reason.

use super::draft::{Draft, string};
use crate::audit::review::acceptable_codes;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::base::text::text;
use crate::language::model::Tariff;
use crate::language::syntax::outline::{TokenKind, tokens_as_written};

pub fn is_possible(finding: &Diagnostic) -> bool {
    acceptable_codes().any(|code| code == finding.code)
        && finding.code != Code::AcceptUnmatched
        && finding.accepted.is_none()
}

pub fn run(text: &str, tariff: &Tariff, finding: &Diagnostic, reason: &str) -> Result<String, Diagnostic> {
    if reason.trim().is_empty() {
        return Err(Diagnostic::error(Code::Usage, text!("Please give a reason", "Bitte geben Sie einen Grund an")));
    }
    let subject = finding.subject.as_deref().map(|subject| match tokens_as_written(subject).as_slice() {
        [only] if only.rule == TokenKind::name && tariff.heads().iter().any(|head| head.name == subject) => {
            format!(" for {subject}")
        }
        _ => format!(" for {}", string(subject)),
    });
    let line = format!("accept {}{} because {}", finding.code.word(), subject.unwrap_or_default(), string(reason));
    let mut draft = Draft::of(text);
    draft.append(tariff, tariff.acceptances.last().map(|last| last.head.extent), &line);
    draft.finish()
}
