//! A contract's text without its markup, and places in it.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::base::source::Span;
use crate::base::text::{Localize, Text, text};
use crate::data::prose::Part;
use crate::language::paste;

static MARKUP: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"</?[a-z]+( [^<>\n]*)?>|\*\*|https?://\S+").ok());

pub struct Passages<'p> {
    pub text: String,
    /// Each with its offset in `text`.
    parts: Vec<(usize, &'p Part)>,
}

#[derive(Clone)]
pub struct Passage {
    pub words: String,
    /// "Vertrag.pdf, page 3".
    pub place: Text,
}

fn without_markup(line: &str) -> String {
    let line = MARKUP.as_ref().map_or(line.into(), |markup| markup.replace_all(line, ""));
    let is_plain = !line.contains(['\\', '$']) && line.chars().all(|c| c < '\u{2000}');
    if is_plain { line.replace('\u{ad}', "") } else { paste::plain(&line) }
}

impl<'p> Passages<'p> {
    pub fn of(parts: &'p [Part]) -> Passages<'p> {
        let mut passages = Passages { text: String::new(), parts: Vec::new() };
        for part in parts {
            passages.parts.push((passages.text.len(), part));
            passages.text.extend(part.text.lines().map(|line| without_markup(line) + "\n"));
        }
        passages
    }

    /// A span and so many bytes on either side.
    pub fn around(&self, span: Span, before: usize, after: usize) -> &str {
        let start = self.text.floor_char_boundary(span.start.saturating_sub(before));
        Span::new(start, self.text.ceil_char_boundary(span.end + after)).slice(&self.text)
    }

    /// The sentence that a span stands in, or the item of a list.
    pub fn sentence(&self, span: Span) -> String {
        let ends = |text: &str| {
            let after_word = |at: &usize| {
                text.get(..*at).is_some_and(|before| {
                    before.rsplit([' ', '\n']).next().is_some_and(|word| word.len() > 4 || word.ends_with(['€', ')']))
                })
            };
            let stops = text.match_indices(". ").chain(text.match_indices(".\n")).map(|(at, _)| at).filter(after_word);
            stops
                .chain(
                    ["\n\n", "\n- ", "\n - ", "\n("]
                        .into_iter()
                        .flat_map(|gap| text.match_indices(gap).map(|(at, _)| at)),
                )
                .collect::<Vec<usize>>()
        };
        let (before, after) = (self.around(Span::new(span.start, span.start), 350, 0), self.around(span, 0, 250));
        let (start, end) =
            (ends(before).into_iter().max().unwrap_or(0), ends(after).into_iter().min().unwrap_or(after.len()));
        [before.get(start..), after.get(..end)].into_iter().flatten().collect()
    }

    pub fn passage(&self, span: Span) -> Passage {
        const CONTEXT: usize = 70;
        let (before, after) = (
            self.around(Span::new(span.start, span.start), CONTEXT, 0),
            self.around(Span::new(span.end, span.end), 0, CONTEXT),
        );
        let before = match before.rsplit_once('\n') {
            Some((_, own_line)) => own_line.to_owned(),
            None if span.start <= CONTEXT => before.to_owned(),
            None => format!("… {}", before.split_once(' ').map_or("", |(_, whole_words)| whole_words)),
        };
        let after = match after.split_once('\n') {
            Some((own_line, _)) => own_line.to_owned(),
            None => format!("{} …", after.rsplit_once(' ').map_or("", |(whole_words, _)| whole_words)),
        };
        let words = [&before, span.slice(&self.text), &after].concat();
        Passage { words: words.split_whitespace().collect::<Vec<_>>().join(" "), place: self.place(span.start) }
    }

    /// A paragraph, cut off at a word where it is longer than `most` bytes.
    pub fn quotation(&self, span: Span, most: usize) -> Passage {
        let all: Vec<&str> =
            span.slice(&self.text).split_whitespace().filter(|word| !word.chars().all(|c| "#-".contains(c))).collect();
        let mut length = 0;
        let fits = |word: &&&str| {
            length += word.len() + 1;
            length <= most
        };
        let kept: Vec<&str> = all.iter().take_while(fits).copied().collect();
        let more = if kept.len() < all.len() { " …" } else { "" };
        Passage { words: kept.join(" ") + more, place: self.place(span.start) }
    }

    fn place(&self, offset: usize) -> Text {
        let Some((start, part)) = self.parts.iter().rfind(|(start, _)| *start <= offset) else {
            return Text::default();
        };
        let line = Span::new(*start, offset).slice(&self.text).matches('\n').count() + 1;
        let within = part
            .page
            .map(|page| text!("page {page}", "Seite {page}"))
            .or(part.has_lines.then(|| text!("line {line}", "Zeile {line}")));
        let has_several_files = self.parts.iter().any(|(_, other)| other.file != part.file);
        Text::join([has_several_files.then(|| part.file.text()), within], ", ")
    }
}
