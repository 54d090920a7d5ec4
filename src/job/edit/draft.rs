//! Writes lines into a contract, in its own keywords and number style.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, Figure};
use crate::base::source::Span;
use crate::base::text::{Lang, one_line, text};
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::language::syntax::words::{self, Scan};
use crate::language::syntax::{self};

pub struct Draft<'d> {
    original: &'d str,
    pub lang: Lang,
    mark: DecimalMark,
    /// At places of the original, which do not overlap.
    changes: Vec<(Span, String)>,
}

/// Any words as a string of the language.
pub fn string(words: &str) -> String {
    format!("\"{}\"", one_line(words).trim().trim_end_matches('\\').replace('"', "\\\""))
}

impl<'d> Draft<'d> {
    pub fn of(original: &'d str) -> Draft<'d> {
        Draft { original, lang: words::language_of(original), mark: syntax::parse(original).mark, changes: Vec::new() }
    }

    pub fn figure(&self, figure: &Figure) -> String {
        figure.write(self.mark, false)
    }

    pub fn in_own_words(&self, english: &str) -> String {
        match self.lang {
            Lang::En => english.to_owned(),
            Lang::De => words::fragment_in_german(english, &Scan::of(self.original, Lang::De).names),
        }
    }

    pub fn replace(&mut self, span: Span, words: String) {
        self.changes.push((span, words));
    }

    /// With its line, if nothing else stands there.
    pub fn remove(&mut self, span: Span) {
        let before = Span::new(0, span.start).slice(self.original).trim_end_matches([' ', '\t']);
        let is_alone = before.ends_with('\n') && self.rest_of_line(span.end).trim().is_empty();
        self.replace(if is_alone { Span::new(before.len() - 1, span.end) } else { span }, String::new());
    }

    fn rest_of_line(&self, offset: usize) -> &'d str {
        Span::new(offset, self.original.len()).slice(self.original).split('\n').next().unwrap_or_default()
    }

    /// Lines at the start of the block that opens at `brace`.
    pub fn insert_into(&mut self, brace: usize, english: &[String]) {
        let rest = self.rest_of_line(brace + 1);
        let goes_on = !rest.trim().is_empty() && !rest.trim_start().starts_with('#');
        let lines: String = english.iter().map(|line| format!("\n  {}", self.in_own_words(line))).collect();
        let at = brace + 1 + if goes_on { 0 } else { rest.len() };
        self.replace(Span::new(at, at), lines + if goes_on { "\n " } else { "" });
    }

    /// A declaration after the last of its kind, or else at the tariff's end.
    pub fn append(&mut self, tariff: &Tariff, last_of_its_kind: Option<Span>, english: &str) {
        let end = last_of_its_kind.or(tariff.heads().last().map(|head| head.extent)).map_or(0, |extent| extent.end);
        let at = end + self.rest_of_line(end).len();
        self.replace(Span::new(at, at), format!("\n\n{}", self.in_own_words(english)));
    }

    /// Refuses a text that no longer compiles.
    pub fn finish(mut self) -> Result<String, Diagnostic> {
        let mut text = self.original.to_owned();
        self.changes.sort_by_key(|(span, _)| *span);
        self.changes.iter().rev().for_each(|(span, words)| text.replace_range(span.start..span.end, words));
        let error = Document::compile("", &text).findings.into_iter().find(|finding| finding.diagnostic.is_error());
        error.map_or(Ok(text), |error| Err(would_be_wrong(&error.diagnostic)))
    }
}

pub fn would_be_wrong(cause: &Diagnostic) -> Diagnostic {
    let message = text!(
        "The text is left as it is, since it would get an error: {cause}",
        "Der Text bleibt, wie er ist, weil sonst ein Fehler entstünde: {cause}",
        cause = cause.message
    );
    Diagnostic::error(Code::Usage, message)
        .help(text!("Make the change in the text itself.", "Nehmen Sie die Änderung im Text selbst vor."))
}
