//! What an editor needs to know about a text. The language server and the workbench both ask here.

use std::path::Path;
use std::sync::Arc;

use crate::audit::review::rule_of;
use crate::audit::verify::{Check, verify};
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::source::Span;
use crate::job::support::{Context, Loaded, Opened, display};
use crate::language::compile::Document;

pub struct Analysis {
    pub document: Document,
    /// One for each of its tariffs.
    data: Vec<Arc<Loaded>>,
}

impl Analysis {
    /// `text` need not be what is saved at `path`.
    pub fn of(context: &Context<'_>, path: &Path, text: &str) -> Analysis {
        let document = Document::compile(&display(path), text);
        Analysis { data: document.tariffs.iter().map(|tariff| context.data_for(tariff, path)).collect(), document }
    }

    pub fn tariffs(&self) -> impl Iterator<Item = Opened<'_>> {
        let opened = |(tariff, loaded): (_, &Arc<Loaded>)| Opened {
            loaded: loaded.clone(),
            ..Opened::new(&self.document, tariff)
        };
        self.document.tariffs.iter().zip(&self.data).map(opened)
    }

    /// What `check`, `test` and `review` would say, the weightiest first.
    pub fn findings(&self, day: Date) -> Vec<Finding> {
        let of_tariff = |opened: Opened<'_>| {
            [opened.loaded.diagnostics.clone(), super::review::work_out(&opened, day), failed_examples(&opened)]
                .concat()
        };
        let all =
            budget::within(|| self.tariffs().flat_map(of_tariff).collect()).unwrap_or_else(|exceeded| vec![exceeded]);
        let mut diagnostics = Vec::new();
        all.into_iter().for_each(|diagnostic| diagnostic.add_to(&mut diagnostics));
        let mut findings = [self.document.findings.clone(), self.document.locate(diagnostics)].concat();
        findings.sort_by_key(|finding| (std::cmp::Reverse(finding.severity()), finding.line()));
        self.keep_only_fixes_that_help(&mut findings);
        findings
    }

    /// The mend for an error must leave fewer errors, and any other no more.
    fn keep_only_fixes_that_help(&self, findings: &mut [Finding]) {
        let errors = |document: &Document| document.findings.iter().filter(|own| own.diagnostic.is_error()).count();
        let (text, before) = (&self.document.source.text, errors(&self.document));
        // Each costs a compilation, within the time between two keys.
        let mut affordable = (200_000 / text.len().max(1)).clamp(1, 20);
        for diagnostic in findings.iter_mut().map(|finding| &mut finding.diagnostic) {
            let Some(fix) = diagnostic.fix.take().filter(|_| affordable > 0) else { continue };
            affordable -= 1;
            let (head, tail) = (Span::new(0, fix.span.start), Span::new(fix.span.end, text.len()));
            let after =
                errors(&Document::compile("", &[head.slice(text), &fix.replacement, tail.slice(text)].concat()));
            let helps = after < before || (after == before && (before == 0 || !diagnostic.is_error()));
            diagnostic.fix = helps.then_some(fix);
        }
    }
}

/// The review has the published figures, and knows which of them are accepted.
fn failed_examples(opened: &Opened<'_>) -> Vec<Diagnostic> {
    let checks = verify(opened.tariff, &opened.loaded.data, opened.source, &opened.givens);
    let is_own = |found: &Diagnostic| found.code != Code::NotCheckable && rule_of(found.code).is_none();
    checks.iter().flat_map(Check::diagnostics).filter(is_own).collect()
}
