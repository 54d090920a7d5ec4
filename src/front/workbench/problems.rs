//! Findings as the editor marks them. The browser counts in UTF-16 units.

use serde::Serialize;

use crate::base::diagnostic::{Finding, Severity};
use crate::base::keyword::Keyword;
use crate::base::source::Span;
use crate::base::text::{Lang, Localize};

#[derive(Serialize)]
pub struct Stretch {
    from: usize,
    to: usize,
}

impl Stretch {
    pub fn of(text: &str, span: Span) -> Stretch {
        let units = |offset| Span::new(0, offset).slice(text).encode_utf16().count();
        Stretch { from: units(span.start), to: units(span.end) }
    }
}

#[derive(Serialize)]
pub struct Problem {
    severity: &'static str,
    code: &'static str,
    message: String,
    help: Option<String>,
    line: Option<usize>,
    place: Option<Stretch>,
    fix: Option<Fix>,
}

#[derive(Serialize)]
struct Fix {
    place: Stretch,
    text: String,
}

impl Problem {
    pub fn of(finding: &Finding, text: &str, lang: Lang) -> Problem {
        let own = &finding.diagnostic;
        Problem {
            severity: if own.accepted.is_some() { Severity::Note } else { own.severity }.word(),
            code: finding.code(),
            message: own.message_with_table().localize(lang),
            help: finding.help(lang).map(str::to_owned),
            line: own.span().and(finding.line()),
            place: own.span().map(|span| Stretch::of(text, span)),
            fix: own.fix.as_ref().map(|fix| Fix { place: Stretch::of(text, fix.span), text: fix.replacement.clone() }),
        }
    }
}
