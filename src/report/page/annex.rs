//! A table with a row for each customer of a long list. It follows its page, and is written row by row.

use std::io;

use super::{Align, Page, Table};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::number::{DecimalMark, Hundredths, Number};
use crate::base::text::{Lang, Localize, Text, one_line, text};

/// The cells of one row, in one language. It is filled anew for each.
pub struct Cells {
    pub lang: Lang,
    words: String,
    ends: Vec<usize>,
}

pub type Visit<'v> = &'v mut dyn FnMut(&Cells) -> io::Result<()>;

impl Cells {
    pub fn new(lang: Lang) -> Cells {
        Cells { lang, words: String::new(), ends: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.ends.clear();
    }

    /// As it is.
    pub fn push(&mut self, words: &str) {
        self.words.push_str(words);
        self.ends.push(self.words.len());
    }

    /// On one line, and without what a terminal would obey.
    pub fn push_printable(&mut self, words: &str) {
        if words.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            self.push(words)
        } else {
            self.push(&one_line(words))
        }
    }

    pub fn push_figure(&mut self, figure: Hundredths) {
        self.push_figure_as(figure, true);
    }

    /// With the typographic minus, which no spreadsheet takes for a formula.
    pub fn push_figure_as(&mut self, figure: Hundredths, grouped: bool) {
        self.words.extend((figure.0 < 0).then_some('−'));
        figure.push_digits(&mut self.words, DecimalMark::of(self.lang), grouped);
        self.push("");
    }

    /// With a plus sign where it is positive.
    pub fn push_change(&mut self, figure: Hundredths) {
        self.words.extend((figure.0 > 0).then_some('+'));
        self.push_figure(figure);
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(start, end)| self.words.get(*start..*end).unwrap_or_default())
    }
}

type Rows = Box<dyn Fn(&mut Cells, Visit<'_>) -> io::Result<()>>;

pub struct Annex {
    pub heading: Text,
    pub columns: Vec<(Text, Align)>,
    pub customers: usize,
    /// Hands each row to the visitor, until that fails.
    pub rows: Rows,
}

impl Annex {
    /// More customers are no longer read one by one, and their page begins with the sums.
    pub const MOST_ON_A_PAGE: usize = 100;

    pub fn is_needed_for(customers: usize) -> bool {
        customers > Annex::MOST_ON_A_PAGE
    }

    pub fn for_each_row(&self, lang: Lang, visit: Visit<'_>) -> io::Result<()> {
        (self.rows)(&mut Cells::new(lang), visit)
    }

    /// For a format that must hold the whole page in memory.
    pub fn add_to(&self, page: &mut Page, lang: Lang) -> Result<(), Diagnostic> {
        if self.customers > limits::LISTED_CUSTOMERS {
            let most = Number::count(limits::LISTED_CUSTOMERS);
            let message = text!(
                "A Word file takes at most {most} customers",
                "Eine Word-Datei fasst höchstens {most} Kunden",
                most
            );
            let help = text!(
                "Choose another format, such as html or json.",
                "Wählen Sie ein anderes Format, etwa html oder json."
            );
            return Err(Diagnostic::error(Code::LimitExceeded, message).help(help));
        }
        let mut table = Table::new(self.columns.iter().cloned());
        // The visitor never fails.
        _ = self.for_each_row(lang, &mut |cells| {
            table.row(cells.iter().map(|cell| cell.text()));
            Ok(())
        });
        page.section(self.heading.clone());
        page.table(table);
        Ok(())
    }
}
