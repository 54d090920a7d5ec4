//! A compiled file together with its text.

use std::sync::Arc;

use crate::base::budget;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::keyword::suggestion;
use crate::base::source::Source;
use crate::base::text::{quoted, text};
use crate::language::model::{Acceptance, Tariff};
use crate::language::syntax::words::in_words_of;

#[derive(Debug)]
pub struct Document {
    pub source: Arc<Source>,
    /// Empty if there are errors; the first is the default.
    pub tariffs: Vec<Tariff>,
    pub findings: Vec<Finding>,
}

impl Document {
    pub fn compile(name: &str, text: &str) -> Document {
        let (tariffs, diagnostics) =
            budget::within(|| super::compile(text)).unwrap_or_else(|exceeded| (Vec::new(), vec![exceeded]));
        let source = Arc::new(Source::new(name, text));
        let document = Document { source, tariffs, findings: Vec::new() };
        Document { findings: document.locate(diagnostics), ..document }
    }

    pub fn locate(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        let diagnostics = diagnostics.into_iter().map(|diagnostic| self.with_acceptance(diagnostic));
        Finding::all_in(&self.source, in_words_of(&self.source.text, diagnostics.collect()))
    }

    /// For the findings that are not the review's, which matches its own.
    fn with_acceptance(&self, mut finding: Diagnostic) -> Diagnostic {
        let Some(span) = finding.span().filter(|_| Acceptance::FURTHER_CODES.contains(&finding.code)) else {
            return finding;
        };
        let tariff =
            self.tariffs.iter().rfind(|tariff| tariff.head.extent.start <= span.start).or(self.tariffs.first());
        let acceptance = tariff.and_then(|tariff| tariff.acceptances.iter().find(|own| own.covers(&finding)));
        finding.accepted = acceptance.map(|acceptance| acceptance.because.clone());
        finding
    }

    /// The tariff of that name, or the first.
    pub fn tariff(&self, name: Option<&str>) -> Result<&Tariff, Vec<Finding>> {
        let Some(first) = self.tariffs.first() else { return Err(self.findings.clone()) };
        let Some(name) = name else { return Ok(first) };
        self.tariffs.iter().find(|tariff| tariff.head.name == name).ok_or_else(|| {
            let names = self.tariffs.iter().map(|tariff| tariff.head.name.as_str()).filter(|name| !name.is_empty());
            let message =
                text!("The file has no tariff {name}", "Die Datei enthält keinen Tarif {name}", name = quoted(name));
            self.locate([Diagnostic::error(Code::Usage, message).help(suggestion(name, names))])
        })
    }
}
