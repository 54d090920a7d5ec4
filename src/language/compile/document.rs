//! A compiled file together with its text.

use std::sync::Arc;

use crate::base::budget;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::keyword::suggestion;
use crate::base::source::Source;
use crate::base::text::{quoted, text};
use crate::language::model::Tariff;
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
        Document { findings: Finding::all_in(&source, in_words_of(text, diagnostics)), source, tariffs }
    }

    pub fn locate(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        Finding::all_in(&self.source, in_words_of(&self.source.text, diagnostics.into_iter().collect()))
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
