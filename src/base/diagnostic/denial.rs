//! Which findings fail a run.

use super::{Code, Finding, Severity};
use crate::base::keyword::Keyword;

#[derive(Clone, Copy)]
pub enum Denied {
    /// And all that weighs more.
    From(Severity),
    Code(Code),
}

impl Denied {
    pub fn from_word(word: &str) -> Option<Denied> {
        Severity::from_word(word.strip_suffix('s').unwrap_or(word))
            .map(Denied::From)
            .or(Code::from_word(word).map(Denied::Code))
    }
}

/// What fails besides errors. An accepted finding never does.
#[derive(Clone, Default)]
pub struct Denial(pub Vec<Denied>);

impl Denial {
    pub fn fails(&self, finding: &Finding) -> bool {
        let is_denied = |denied: &Denied| match *denied {
            Denied::From(severity) => finding.severity() >= severity,
            Denied::Code(code) => finding.diagnostic.code == code,
        };
        finding.diagnostic.accepted.is_none() && (finding.diagnostic.is_error() || self.0.iter().any(is_denied))
    }
}
