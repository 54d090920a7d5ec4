//! The one type for everything that is wrong or worth a look.

mod code;
mod denial;
mod finding;
mod meaning;

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use crate::base::keyword::{did_you_mean, keywords, nearest, suggestion};
use crate::base::source::Span;
use crate::base::text::{Lang, Localize, Text, text};

pub use code::Code;
pub use denial::{Denial, Denied};
pub use finding::Finding;

keywords! {
    /// How much a finding weighs.
    Severity {
        /// Worth knowing.
        Note = "note",
        /// Probably not what was meant.
        Warning = "warning",
        /// No result can be given, or a check failed.
        Error = "error",
    }
}

impl Localize for Severity {
    fn localize(&self, lang: Lang) -> String {
        match self {
            Severity::Note => text!("Note", "Hinweis"),
            Severity::Warning => text!("Warning", "Warnung"),
            Severity::Error => text!("Error", "Fehler"),
        }
        .localize(lang)
    }
}

/// A place in a table of data or customers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TablePlace {
    pub file: Arc<str>,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

impl TablePlace {
    pub fn whole(file: &str) -> TablePlace {
        TablePlace { file: file.into(), line: None, column: None }
    }
}

impl Localize for TablePlace {
    fn localize(&self, lang: Lang) -> String {
        let line = self.line.map(|line| text!("line {line}", "Zeile {line}"));
        let column = self.column.map(|column| text!("column {column}", "Spalte {column}"));
        Text::join([Some(Text::verbatim(&self.file)), line, column], ", ").localize(lang)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    Nowhere,
    Contract(Span),
    Table(TablePlace),
}

/// A change to the text that an editor can offer as a quick fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: Text,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub code: Code,
    pub severity: Severity,
    pub message: Text,
    pub place: Place,
    /// A few words for the spot itself.
    pub label: Option<Text>,
    pub related: Vec<Label>,
    pub help: Option<Text>,
    pub fix: Option<Fix>,
    /// The price, index or other declaration that this is about.
    pub subject: Option<String>,
    /// The contract's own reference for the subject.
    pub clause: Option<String>,
    /// In place of its rule's legal source; empty for none.
    pub law: Option<&'static str>,
    /// The reason that an `accept` gives.
    pub accepted: Option<String>,
}

/// Boxed, so that results that may fail stay small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

impl Diagnostic {
    pub fn new(code: Code, severity: Severity, message: Text) -> Diagnostic {
        Diagnostic(Box::new(Details {
            code,
            severity,
            message,
            place: Place::Nowhere,
            label: None,
            related: Vec::new(),
            help: None,
            fix: None,
            subject: None,
            clause: None,
            law: None,
            accepted: None,
        }))
    }

    pub fn error(code: Code, message: Text) -> Diagnostic {
        Diagnostic::new(code, Severity::Error, message)
    }

    pub fn warning(code: Code, message: Text) -> Diagnostic {
        Diagnostic::new(code, Severity::Warning, message)
    }

    pub fn note(code: Code, message: Text) -> Diagnostic {
        Diagnostic::new(code, Severity::Note, message)
    }

    pub fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.severity = severity;
        self
    }

    pub fn at(mut self, span: Span) -> Diagnostic {
        self.place = Place::Contract(span);
        self
    }

    pub fn in_table(mut self, place: TablePlace) -> Diagnostic {
        self.place = Place::Table(place);
        self
    }

    pub fn label(mut self, text: Text) -> Diagnostic {
        self.label = Some(text);
        self
    }

    pub fn also(mut self, span: Span, text: Text) -> Diagnostic {
        self.related.push(Label { span, text });
        self
    }

    pub fn help(mut self, text: Text) -> Diagnostic {
        self.help = Some(text);
        self
    }

    pub fn about(mut self, subject: &str) -> Diagnostic {
        self.subject = Some(subject.to_owned());
        self
    }

    /// Offers to replace the labelled spot.
    pub fn replace_with(mut self, replacement: impl Into<String>) -> Diagnostic {
        self.fix = self.span().map(|span| Fix { span, replacement: replacement.into() });
        self
    }

    /// Mends a mistyped word at the labelled spot, or lists what could stand there.
    pub fn suggest<'a>(self, typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        let candidates: Vec<&str> = candidates.into_iter().collect();
        match nearest(typed, candidates.iter().copied()) {
            Some(word) => self.meant(word),
            None => self.help(suggestion(typed, candidates)),
        }
    }

    pub fn meant(self, word: &str) -> Diagnostic {
        self.help(did_you_mean(word)).replace_with(word)
    }

    pub fn span(&self) -> Option<Span> {
        match self.place {
            Place::Contract(span) => Some(span),
            Place::Nowhere | Place::Table(_) => None,
        }
    }

    /// The message, after its place if that is in a table, where an editor cannot mark it.
    pub fn message_with_table(&self) -> Text {
        let table = if let Place::Table(place) = &self.place { place.text() } else { Text::default() };
        table.labelling(&self.message)
    }

    /// The same with a full stop. A file's name keeps its case.
    pub fn sentence(&self) -> Text {
        let mut own = self.clone();
        own.message = self.message.sentence();
        own.message_with_table()
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Adds this to `list` unless it is already there.
    pub fn add_to(self, list: &mut Vec<Diagnostic>) {
        if !list.contains(&self) {
            list.push(self);
        }
    }

    /// Unless the list has `most` with its code. Many of one kind must not crowd out the first of another.
    pub fn add_among(self, most: usize, list: &mut Vec<Diagnostic>) {
        if list.iter().filter(|other| other.code == self.code).count() < most {
            self.add_to(list);
        }
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}
