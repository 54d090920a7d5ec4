//! Text as the grammar reads it: with English keywords, and without the invisible characters of word processors.

use crate::base::source::Span;

/// Other words for a part of the text.
pub struct Rewrite {
    pub span: Span,
    pub text: String,
}

/// Where the cleaned text differs from the whole.
struct Change {
    own: Span,
    original: Span,
}

pub struct Cleaned {
    pub text: String,
    origin: usize,
    changes: Vec<Change>,
}

pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

impl Cleaned {
    /// `rewrites` are those of the whole text, in order.
    pub fn of(whole: &str, span: Span, rewrites: &[Rewrite]) -> Cleaned {
        let text = String::with_capacity(span.end - span.start);
        let (mut cleaned, mut done) = (Cleaned { text, origin: span.start, changes: Vec::new() }, span.start);
        let first = rewrites.partition_point(|rewrite| rewrite.span.start < span.start);
        for rewrite in rewrites.iter().skip(first).take_while(|rewrite| rewrite.span.end <= span.end) {
            cleaned.copy(whole, Span::new(done, rewrite.span.start));
            cleaned.change(rewrite.span, &rewrite.text);
            done = rewrite.span.end;
        }
        cleaned.copy(whole, Span::new(done, span.end));
        cleaned
    }

    fn copy(&mut self, whole: &str, span: Span) {
        let mut done = span.start;
        for (offset, invisible) in span.slice(whole).match_indices(is_invisible) {
            let gap = Span::new(span.start + offset, span.start + offset + invisible.len());
            self.text += Span::new(done, gap.start).slice(whole);
            self.change(gap, "");
            done = gap.end;
        }
        self.text += Span::new(done, span.end).slice(whole);
    }

    fn change(&mut self, original: Span, words: &str) {
        self.changes.push(Change { own: Span::new(self.text.len(), self.text.len() + words.len()), original });
        self.text += words;
    }

    /// Where a range of the cleaned text stands in the whole. The first word of a rewrite stands for all of its phrase.
    pub fn original(&self, start: usize, end: usize) -> Span {
        let after = |offset: usize, changes_before: usize| match changes_before
            .checked_sub(1)
            .and_then(|last| self.changes.get(last))
        {
            Some(change) => change.original.end + offset.saturating_sub(change.own.end),
            None => self.origin + offset,
        };
        let start =
            after(start, self.changes.partition_point(|change| change.own.start < start || change.own.end <= start));
        Span::new(start, start.max(after(end, self.changes.partition_point(|change| change.own.start < end))))
    }
}
