//! Text without the invisible characters that word processors leave in it.

use crate::base::source::Span;

pub struct Cleaned {
    pub text: String,
    origin: usize,
    /// For each removed character: its offset in `text`, and the bytes removed up to and including it.
    removed: Vec<(usize, usize)>,
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

impl Cleaned {
    pub fn of(whole: &str, span: Span) -> Cleaned {
        let mut cleaned =
            Cleaned { text: String::with_capacity(span.end - span.start), origin: span.start, removed: Vec::new() };
        if !span.slice(whole).contains(is_invisible) {
            cleaned.text.push_str(span.slice(whole));
            return cleaned;
        }
        for (offset, c) in span.slice(whole).char_indices() {
            if is_invisible(c) {
                cleaned.removed.push((cleaned.text.len(), offset + c.len_utf8() - cleaned.text.len()));
            } else {
                cleaned.text.push(c);
            }
        }
        cleaned
    }

    /// Where a range of the cleaned text stands in the whole.
    pub fn original(&self, start: usize, end: usize) -> Span {
        let shift = |count: usize| {
            self.origin + count.checked_sub(1).and_then(|last| self.removed.get(last)).map_or(0, |gap| gap.1)
        };
        let start = start + shift(self.removed.partition_point(|gap| gap.0 <= start));
        Span::new(start, start.max(end + shift(self.removed.partition_point(|gap| gap.0 < end))))
    }
}
