//! Findings as the editor marks them. The browser counts in UTF-16 units.

use serde::Serialize;

use super::advice;
use super::call::Call;
use crate::audit::review::source_of;
use crate::base::diagnostic::{Finding, Severity};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::source::Span;
use crate::base::text::{Lang, Localize};
use crate::job;
use crate::job::analyse::Analysis;
use crate::language::editing::Symbols;
use crate::language::syntax::words::language_of;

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
    /// The reason that the file gives.
    accepted: Option<String>,
    acceptable: bool,
    law: Option<&'static str>,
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
            help: advice::help_of(own).map(|help| help.localize(lang)),
            accepted: own.accepted.clone(),
            acceptable: job::edit::accept::is_possible(own),
            law: source_of(own),
            line: own.span().and(finding.line()),
            place: own.span().map(|span| Stretch::of(text, span)),
            fix: own.fix.as_ref().map(|fix| Fix { place: Stretch::of(text, fix.span), text: fix.replacement.clone() }),
        }
    }
}

#[derive(Serialize)]
struct Heading {
    label: String,
    place: Stretch,
}

/// All that the editor shows about a text.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Examined {
    pub problems: Vec<Problem>,
    outline: Vec<Heading>,
    keyword_language: &'static str,
}

pub fn all(call: &Call<'_>, analysis: &Analysis) -> Examined {
    let (text, findings) = (&call.question.text, analysis.findings(call.context.today));
    let problems = findings.iter().take(5 * limits::FINDINGS).map(|finding| Problem::of(finding, text, call.lang()));
    let outline = Symbols::of(text).declarations.into_iter().take(limits::DECLARATIONS / 4).map(|own| Heading {
        label: own.head.slice(text).chars().take_while(|c| *c != '\n').take(60).collect(),
        place: Stretch::of(text, own.span),
    });
    Examined { problems: problems.collect(), outline: outline.collect(), keyword_language: language_of(text).code() }
}
