//! A diagnostic together with the file that it is about.

use std::sync::Arc;

use super::{Diagnostic, Place, Severity};
use crate::base::keyword::Keyword;
use crate::base::source::{Position, Source};
use crate::base::text::Lang;

/// An error, a warning or a note, with its place.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) source: Option<Arc<Source>>,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Finding {
        Finding { diagnostic, source: None }
    }
}

impl From<Diagnostic> for Vec<Finding> {
    fn from(diagnostic: Diagnostic) -> Vec<Finding> {
        vec![diagnostic.into()]
    }
}

impl Finding {
    pub(crate) fn all_in(source: &Arc<Source>, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        diagnostics.into_iter().map(|diagnostic| Finding { diagnostic, source: Some(source.clone()) }).collect()
    }

    /// A stable name for the kind of finding, such as `unit-mismatch`.
    pub fn code(&self) -> &'static str {
        self.diagnostic.code.word()
    }

    /// How much it weighs.
    pub fn severity(&self) -> Severity {
        self.diagnostic.severity
    }

    /// The cause, in a sentence.
    pub fn message(&self, lang: Lang) -> &str {
        self.diagnostic.message.get(lang)
    }

    /// What to do about it.
    pub fn help(&self, lang: Lang) -> Option<&str> {
        self.diagnostic.help.as_ref().map(|help| help.get(lang))
    }

    /// The reason that the file gives for accepting it.
    pub fn accepted(&self) -> Option<&str> {
        self.diagnostic.accepted.as_deref()
    }

    /// The name of the contract or data file.
    pub fn file(&self) -> Option<&str> {
        match &self.diagnostic.place {
            Place::Table(place) => Some(&place.file),
            Place::Contract(_) | Place::Nowhere => self.source.as_ref().map(|source| source.name.as_str()),
        }
    }

    /// Counts from 1.
    pub fn line(&self) -> Option<usize> {
        if let Place::Table(place) = &self.diagnostic.place { place.line } else { self.start().map(|start| start.line) }
    }

    /// Counts from 1: characters in a contract, cells in a table.
    pub fn column(&self) -> Option<usize> {
        if let Place::Table(place) = &self.diagnostic.place {
            place.column
        } else {
            self.start().map(|start| start.column)
        }
    }

    fn start(&self) -> Option<Position> {
        Some(self.source.as_ref()?.position(self.diagnostic.span()?.start))
    }

    pub(crate) fn end(&self) -> Option<Position> {
        Some(self.source.as_ref()?.position(self.diagnostic.span()?.end))
    }

    /// `file:line:column`, as far as it is known.
    pub(crate) fn location(&self) -> String {
        let numbers = [self.line(), self.column()].into_iter().flatten().map(|number| number.to_string());
        self.file().map(str::to_owned).into_iter().chain(numbers).collect::<Vec<_>>().join(":")
    }
}
