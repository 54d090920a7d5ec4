//! Reads the lines of a block, each by the form that its first word names.

use std::collections::{HashMap, HashSet};

use super::ast::{Assumption, Notes};
use super::cleaned::{Cleaned, Rewrite};
use super::forms::{self, Form};
use super::grammar::{Node, Rule};
use super::mistake;
use super::outline::{Statement, Token, statements};
use super::words;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::number::DecimalMark;
use crate::base::source::Span;
use crate::base::text::{quoted, text};

/// A method that returns `None` has reported why.
pub struct Reader<'t> {
    pub text: &'t str,
    pub mark: DecimalMark,
    pub diagnostics: Vec<Diagnostic>,
    /// Counts what could not be read, so that a block knows whether it is whole.
    pub failures: usize,
    /// The file's own names, which a word that became a unit later must not take away.
    pub declared: HashSet<String>,
    rewrites: Vec<Rewrite>,
}

/// A line that fits its form.
pub struct Line<'s> {
    pub keyword: &'static str,
    pub node: Node,
    pub statement: &'s Statement,
}

type ReadRow<'r, 't, T> = &'r dyn Fn(&mut Reader<'t>, &Node, &Statement, &mut Notes) -> Option<T>;

/// Where each slot of a block was first filled.
pub type Filled = HashMap<&'static str, Span>;

impl<'t> Reader<'t> {
    pub fn new(text: &'t str, diagnostics: Vec<Diagnostic>) -> Reader<'t> {
        let mark = words::language_of(text).pick(DecimalMark::Point, DecimalMark::Comma);
        Reader { text, mark, diagnostics, failures: 0, declared: HashSet::new(), rewrites: words::rewrites(text) }
    }

    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.failures += 1;
        self.diagnostics.push(error);
        None
    }

    /// The form among `forms` that the statement's first word names.
    pub fn form_of<'f>(
        &mut self,
        statement: &Statement,
        forms: impl Iterator<Item = &'f Form> + Clone,
    ) -> Option<&'f Form> {
        let (word, span) =
            statement.words().next().map_or(("{", statement.head()), |first| (first.text.as_str(), first.span));
        let found = forms.clone().find(|form| form.keyword == word);
        if found.is_some() || statement.broken {
            return found;
        }
        let message =
            text!("{word} cannot start a line here", "Mit {word} kann hier keine Zeile beginnen", word = quoted(word));
        self.fail(Diagnostic::error(Code::Syntax, message).at(span).suggest(word, forms.map(|form| form.keyword)))
    }

    /// Parses a statement's own line, and notes its `assumed`.
    pub fn line(&mut self, statement: &Statement, form: &Form, notes: &mut Notes) -> Option<Node> {
        // Past this many the rest would not be shown, and explaining is slow.
        if statement.broken || self.diagnostics.len() > 2 * limits::FINDINGS {
            self.failures += 1;
            return None;
        }
        let mut words: Vec<&Token> = statement.words().collect();
        let mut why = statement.block.as_ref().and_then(|block| block.tail.last());
        if let [_, .., word, reason] = words.as_slice()
            && word.text == "assumed"
            && reason.rule == Rule::string
        {
            why = Some(*reason);
            words.truncate(words.len() - 2);
        }
        let span = words.iter().map(|word| word.span).reduce(Span::to).unwrap_or(statement.head());
        notes.assumptions.extend(why.map(|why| Assumption { span, why: why.unquoted() }));
        match Node::parse(&Cleaned::of(self.text, span, &self.rewrites), form.rule) {
            Ok(node) => Some(node),
            Err(_) if words.is_empty() => self.form_of(statement, forms::NOTES.iter()).and(None),
            Err(stuck) => self.fail(mistake::explain(&words, &stuck, form)),
        }
    }

    pub fn fill_slot(&mut self, form: &Form, span: Span, filled: &mut Filled) -> Option<()> {
        form.slot
            .and_then(|slot| filled.insert(slot, span))
            .map_or(Some(()), |earlier| self.settled_twice(span, earlier))
    }

    pub fn settled_twice(&mut self, span: Span, earlier: Span) -> Option<()> {
        let message =
            text!("This is already settled by an earlier line", "Das ist schon in einer früheren Zeile geregelt");
        let help = text!("Keep one of the two.", "Behalten Sie eine der beiden Angaben.");
        self.fail(
            Diagnostic::error(Code::PropertyConflict, message)
                .at(span)
                .also(earlier, text!("first here", "zuerst hier"))
                .help(help),
        )
    }

    /// Calls `read` for each property in the block of `parent`.
    pub fn properties(
        &mut self,
        parent: &Statement,
        forms: &[Form],
        notes: &mut Notes,
        mut read: impl FnMut(&mut Self, &Line<'_>, &mut Notes) -> Option<()>,
    ) {
        let mut filled = Filled::new();
        for statement in self.content(parent, notes) {
            let Some(form) = self.form_of(statement, forms.iter().chain(forms::NOTES)) else { continue };
            let Some(node) = self.line(statement, form, notes) else { continue };
            let lists_rows = matches!((form.keyword, node.children.len()), ("values" | "charged", _) | ("vat", 0));
            let is_further_line = [Rule::for_price, Rule::vat_method].into_iter().any(|part| node.has(part))
                || (form.rule == Rule::rebase_line && node.has(Rule::base_year));
            if (is_further_line || self.fill_slot(form, node.span, &mut filled).is_some())
                && self.block_as_expected(statement, form, lists_rows || node.table().is_some())
            {
                read(self, &Line { keyword: form.keyword, node, statement }, notes);
            }
        }
    }

    /// Reads each row in the block of `parent`.
    pub fn rows<T>(
        &mut self,
        parent: &Statement,
        form: &Form,
        notes: &mut Notes,
        read: impl Fn(&mut Self, &Node) -> Option<T>,
    ) -> Vec<T> {
        self.rows_with_tables(parent, form, notes, &|reader, row, _, _| read(reader, row))
    }

    /// For rows that may open a table of their own, in their statement's block.
    pub fn rows_with_tables<T>(
        &mut self,
        parent: &Statement,
        form: &Form,
        notes: &mut Notes,
        read: ReadRow<'_, 't, T>,
    ) -> Vec<T> {
        let (mut rows, failures) = (Vec::new(), self.failures);
        for statement in self.content(parent, notes) {
            let Some(node) = self.line(statement, form, notes) else { continue };
            if !self.block_as_expected(statement, form, node.children.last().and_then(Node::table).is_some()) {
                continue;
            }
            if node.rule == Rule::published_line {
                rows.extend(read(self, &node, statement, notes));
            } else {
                rows.extend(node.children.iter().filter_map(|row| read(self, row, statement, notes)));
            }
        }
        if rows.is_empty() && failures == self.failures {
            let message = text!("This table has no rows", "Diese Tabelle hat keine Zeilen");
            self.fail::<()>(
                Diagnostic::error(Code::PropertyMissing, message).at(parent.head()).help(mistake::write_like(form)),
            );
        }
        rows
    }

    /// The statements of a block, after its `clause`, `note` and `assumed` lines have gone into `notes`.
    fn content<'s>(&mut self, parent: &'s Statement, notes: &mut Notes) -> Vec<&'s Statement> {
        let (mut content, mut filled) = (Vec::new(), Filled::new());
        for statement in parent.block.iter().flat_map(|block| statements(&block.items)) {
            let words: Vec<&Token> = statement.words().take(3).collect();
            let first = words.first().map_or("", |first| first.text.as_str());
            if let ("assumed", [_, why], None) = (first, words.as_slice(), &statement.block)
                && why.rule == Rule::string
            {
                notes.assumptions.push(Assumption { span: parent.head(), why: why.unquoted() });
            } else if let Some(form) = forms::NOTES.iter().find(|form| form.keyword == first) {
                let Some(words) = self.line(statement, form, notes).and_then(|node| node.string()) else { continue };
                if self.fill_slot(form, statement.head(), &mut filled).is_some()
                    && self.block_as_expected(statement, form, false)
                {
                    match (form.keyword, &mut notes.clause) {
                        ("clause", Some(clause)) => *clause = format!("{clause}; {words}"),
                        ("clause", clause) => *clause = Some(words),
                        _ => notes.remarks.push(words),
                    }
                }
            } else {
                content.push(statement);
            }
        }
        content
    }

    pub fn block_as_expected(&mut self, statement: &Statement, form: &Form, expected: bool) -> bool {
        let message = match (expected, statement.block.is_some()) {
            (true, false) => text!("A block in {{ }} must follow here", "Hier muss ein Block in {{ }} folgen"),
            (false, true) => text!("No block in {{ }} can follow here", "Hier kann kein Block in {{ }} folgen"),
            _ => return true,
        };
        self.fail::<()>(Diagnostic::error(Code::Syntax, message).at(statement.head()).help(mistake::write_like(form)));
        false
    }
}
