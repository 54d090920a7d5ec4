//! The lines of a new contract that only stand in for what the contract says.

use super::draft::Draft;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::{Lang, Text, one_line, text};
use crate::language::editing::keyword_help;
use crate::language::syntax::outline::{Outline, Statement, statements};

pub struct Placeholder {
    /// Of the declaration that it stands in.
    pub owner: Span,
    /// The line without its mark.
    pub line: Span,
    pub mark: Span,
    pub help: Text,
}

/// What stands after `assumed`.
pub fn reason() -> Text {
    text!("Placeholder", "Platzhalter")
}

/// In English keywords.
pub fn window(lang: Lang) -> String {
    format!("mean of 12 months lag 3 months assumed \"{}\"", reason().get(lang))
}

/// The comment in an index without a role.
pub fn advice() -> Text {
    text!(
        "Add what it stands for, such as: role fuel gas",
        "Ergänzen Sie, wofür er steht, etwa: Rolle Brennstoff Erdgas"
    )
}

pub(super) fn is_advice(comment: &str) -> bool {
    [Lang::En, Lang::De].iter().any(|lang| comment.ends_with(advice().get(*lang)))
}

pub(super) fn mark_in(line: &Statement) -> Option<Span> {
    let mut words = line.words().rev();
    let (why, assumed) = (words.next()?, words.next()?);
    let is_mark = [Lang::En, Lang::De].iter().any(|lang| why.text.trim_matches('"') == reason().get(*lang));
    (is_mark && assumed.text == "assumed").then(|| assumed.span.to(why.span))
}

pub fn all(text: &str) -> Vec<Placeholder> {
    // Nearly every contract has none, and this is asked at each key.
    if ![Lang::En, Lang::De].iter().any(|lang| text.contains(reason().get(*lang))) {
        return Vec::new();
    }
    let (outline, mut found) = (Outline::of(text).0, Vec::new());
    for declaration in statements(&outline.items) {
        let placeholder = |line: &Statement| {
            let (mark, start) = (mark_in(line)?, line.head().start);
            let length = Span::new(start, mark.start).slice(text).trim_end().len();
            let help = keyword_help(text, start).map(|(_, help)| help).unwrap_or_default();
            Some(Placeholder { owner: declaration.extent(), line: Span::new(start, start + length), mark, help })
        };
        found.extend(declaration.block.iter().flat_map(|block| statements(&block.items)).filter_map(placeholder));
    }
    found
}

/// Puts `typed` in place of the placeholder at an offset, and takes its mark away.
pub fn fill(text: &str, offset: usize, typed: &str) -> Result<String, Diagnostic> {
    let gone = || Diagnostic::error(Code::Usage, text!("No placeholder stands there", "Dort steht kein Platzhalter"));
    let own = all(text).into_iter().find(|own| own.line.start == offset).ok_or_else(gone)?;
    let mut draft = Draft::of(text);
    match one_line(typed).trim() {
        "" => draft.remove(own.line.to(own.mark)),
        line => draft.replace(own.line.to(own.mark), line.to_owned()),
    }
    draft.finish()
}
