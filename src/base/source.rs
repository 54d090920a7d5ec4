//! A contract's text, and places in it.

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn slice(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }

    pub fn touches(self, offset: usize) -> bool {
        self.start <= offset && offset <= self.end
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// Both count from 1; columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Source {
        let bytes = text.as_bytes();
        let ends_line = |at: &usize| bytes.get(*at) == Some(&b'\n') || bytes.get(at + 1) != Some(&b'\n');
        let later_starts = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(ends_line).map(|at| at + 1);
        Source {
            name: name.to_owned(),
            text: text.to_owned(),
            line_starts: std::iter::once(0).chain(later_starts).collect(),
        }
    }

    pub fn slice(&self, span: Span) -> &str {
        span.slice(&self.text)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|start| *start <= offset);
        let before = self.slice(Span::new(self.line(line).start, offset));
        Position { line, column: before.chars().count() + 1 }
    }

    /// A line without its line end; empty at the end of the text if there is no such line.
    pub fn line(&self, number: usize) -> Span {
        let start_of = |line: usize| self.line_starts.get(line.saturating_sub(1)).copied().unwrap_or(self.text.len());
        let (start, next) = (start_of(number), start_of(number.saturating_add(1)));
        Span::new(start, start + self.slice(Span::new(start, next)).trim_end_matches(['\n', '\r']).len())
    }
}

/// Editors count in UTF-16 units. An offset past the end is the end.
pub fn offset_of_utf16(text: &str, units: usize) -> usize {
    let mut seen = 0;
    let is_past = |(_, c): &(usize, char)| {
        seen += c.len_utf16();
        seen > units
    };
    text.char_indices().find(is_past).map_or(text.len(), |(offset, _)| offset)
}
