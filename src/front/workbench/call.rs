//! A request of the page and its reply. The body is JSON, and right after it the bytes of a file, if there is one.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::choice::Choice;
use super::host::Host;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Lang, Text, text};
use crate::job::analyse::Analysis;
use crate::job::{Context, Opened};

/// Each route reads the fields that it needs.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Question {
    /// The open contract, and its text as it stands in the editor.
    pub file: String,
    pub text: String,
    pub version: String,
    /// In UTF-16 units.
    pub caret: usize,
    pub choice: Choice,
    /// Of whatever else the route is about: a file, an index, a page of the manual.
    pub name: String,
    /// What was typed or chosen for it.
    pub value: String,
    pub values: BTreeMap<String, String>,
    pub renewed: Vec<crate::job::enter_values::Renewal>,
    /// The user has seen the conflict, and wants to go on.
    pub confirmed: bool,
}

pub struct Call<'c> {
    pub host: &'c dyn Host,
    pub context: &'c Context<'c>,
    pub question: Question,
    pub attached: &'c [u8],
}

#[derive(Clone, Copy)]
pub enum Status {
    Fine = 200,
    Refused = 400,
    NotFound = 404,
    Conflict = 409,
}

pub struct Reply {
    pub status: Status,
    pub content_type: &'static str,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn plain(status: Status, words: String) -> Reply {
        Reply { status, content_type: "text/plain; charset=utf-8", body: words.into_bytes() }
    }

    pub fn json(value: &impl Serialize) -> Reply {
        Reply {
            status: Status::Fine,
            content_type: "application/json",
            body: serde_json::to_vec(value).unwrap_or_default(),
        }
    }

    pub fn file(body: Vec<u8>) -> Reply {
        Reply { status: Status::Fine, content_type: "application/octet-stream", body }
    }
}

pub fn unreadable_request() -> Diagnostic {
    Diagnostic::error(Code::Usage, text!("The request cannot be read", "Die Anfrage ist nicht lesbar"))
        .help(text!("Reload the page.", "Laden Sie die Seite neu."))
}

pub fn mend_first() -> Diagnostic {
    Diagnostic::error(
        Code::Syntax,
        text!("Please mend the errors first", "Bitte beheben Sie zuerst die Fehler im Text"),
    )
}

pub fn split(body: &[u8]) -> Result<(Question, &[u8]), Diagnostic> {
    let mut values = serde_json::Deserializer::from_slice(body).into_iter();
    let question = values.next().and_then(Result::ok).ok_or_else(unreadable_request)?;
    Ok((question, body.get(values.byte_offset()..).unwrap_or_default()))
}

impl Call<'_> {
    pub fn lang(&self) -> Lang {
        self.context.output.lang
    }

    pub fn path(&self) -> Result<PathBuf, Diagnostic> {
        self.host.contract(&self.question.file)
    }

    pub fn analysis(&self) -> Result<Analysis, Diagnostic> {
        Ok(Analysis::of(self.context, &self.path()?, &self.question.text))
    }

    /// Fails while the text has errors.
    pub fn chosen<'a>(&self, analysis: &'a Analysis) -> Result<Opened<'a>, Diagnostic> {
        analysis.tariffs().nth(self.question.choice.tariff).or(analysis.tariffs().next()).ok_or_else(mend_first)
    }

    pub fn report_progress(&self, words: &Text) {
        self.host.progress(words.get(self.lang()));
    }
}
