//! Finds the phrases of a text by where they stand, so that no keyword takes a name away.

use std::collections::HashSet;

use super::table::{self, GAP, Phrase, Spelling, folded};
use crate::base::source::Span;
use crate::base::text::Lang;
use crate::language::syntax::cleaned::Rewrite;
use crate::language::syntax::grammar::{Node as Token, Rule, tokens_as_written};
use crate::language::syntax::name_key;

/// Where a word stands, in the terms of the table's first column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    block: &'static str,
    /// The keyword of the line; empty at its start.
    line: &'static str,
    in_formula: bool,
}

pub struct Found {
    pub span: Span,
    pub phrase: &'static Phrase,
    pub lang: Lang,
    number: Option<String>,
}

#[derive(Default)]
pub struct Scan {
    pub found: Vec<Found>,
    /// The words that are in no phrase, in order.
    pub others: Vec<(Span, Place)>,
    /// The names that the file declares, options included.
    pub names: HashSet<String>,
}

impl Place {
    pub(super) fn start_of(block: &'static str) -> Place {
        Place { block, line: "", in_formula: block == "rows" }
    }

    pub(super) fn within(block: &'static str, line: &'static str, in_formula: bool) -> Place {
        Place { block, line, in_formula }
    }

    pub fn in_formula() -> Place {
        Place::within("price", "formula", true)
    }

    pub fn is_start_of_line(self) -> bool {
        self.line.is_empty()
    }

    fn is(self, name: &str) -> bool {
        match name.strip_prefix('^') {
            Some("any") => self.is_start_of_line() && self.block != "file",
            Some(block) => self.is_start_of_line() && self.block == block,
            None if self.is_start_of_line() => false,
            None if name == "all" => true,
            None if name == "formula" || name == "call" => self.in_formula,
            None => name == self.line || name.split_once('.') == Some((self.block, self.line)),
        }
    }

    fn allows(self, phrase: &Phrase) -> bool {
        phrase.places.iter().any(|name| self.is(name))
    }

    pub fn phrases(self) -> impl Iterator<Item = &'static Phrase> + Clone {
        table::all().iter().filter(move |phrase| self.allows(phrase))
    }
}

impl Scan {
    /// A German file may have English words too.
    pub fn of(text: &str, lang: Lang) -> Scan {
        Scan::from(Place::start_of("file"), text, lang, &HashSet::new())
    }

    /// For a text that begins at `place`, in a file that declares `known`.
    pub(super) fn from(place: Place, text: &str, lang: Lang, known: &HashSet<String>) -> Scan {
        let tokens = tokens_as_written(text);
        // Names may be used before they are declared.
        let mut names = Scanner::new(place, lang, known).run(&tokens).names;
        names.extend(known.iter().cloned());
        Scan { names: names.clone(), ..Scanner::new(place, lang, &names).run(&tokens) }
    }

    pub(in crate::language::syntax) fn rewrites_to(&self, lang: Lang) -> Vec<Rewrite> {
        let foreign = self.found.iter().filter(|found| found.lang != lang);
        foreign
            .map(|found| Rewrite { span: found.span, text: found.phrase.filled(lang, found.number.as_deref()) })
            .collect()
    }

    pub fn phrase_at(&self, offset: usize) -> Option<&Found> {
        self.found.iter().find(|found| found.span.touches(offset))
    }

    pub fn place_of_word_at(&self, offset: usize) -> Option<Place> {
        let position = self.others.binary_search_by_key(&offset, |(span, _)| span.start).ok()?;
        self.others.get(position).map(|(_, place)| *place)
    }
}

/// What the next name is, if it is sure to be no keyword.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaited {
    Nothing,
    Name,
    Option,
    /// Of an `accept`: words and hyphens.
    Code,
}

struct Scanner<'s> {
    lang: Lang,
    names: &'s HashSet<String>,
    place: Place,
    outer_blocks: Vec<&'static str>,
    /// Of a line that has ended, since its block or the rest of its formula may follow on the next.
    line_before: Option<Place>,
    is_unfinished: bool,
    brackets: usize,
    awaited: Awaited,
    lists_options: bool,
    scan: Scan,
}

impl<'s> Scanner<'s> {
    fn new(place: Place, lang: Lang, names: &'s HashSet<String>) -> Scanner<'s> {
        Scanner {
            lang,
            names,
            place,
            outer_blocks: Vec::new(),
            line_before: None,
            is_unfinished: false,
            brackets: 0,
            awaited: Awaited::Nothing,
            lists_options: false,
            scan: Scan::default(),
        }
    }

    fn run(mut self, mut rest: &[Token]) -> Scan {
        while let Some(token) = rest.first() {
            let taken = match token.rule {
                Rule::comment => 1,
                Rule::line_end | Rule::open_block | Rule::close_block => {
                    self.change_line(token.rule);
                    1
                }
                _ => self.phrase(rest).unwrap_or_else(|| {
                    self.other(token, rest.get(1));
                    1
                }),
            };
            rest = rest.get(taken..).unwrap_or_default();
        }
        self.scan
    }

    fn change_line(&mut self, by: Rule) {
        let line = Some(self.place).filter(|place| !place.is_start_of_line()).or(self.line_before);
        let block = match by {
            Rule::open_block => {
                self.outer_blocks.push(self.place.block);
                line.map_or("rows", block_opened_by)
            }
            Rule::close_block => self.outer_blocks.pop().unwrap_or("file"),
            _ => self.place.block,
        };
        self.place = Place::start_of(block);
        self.line_before = line.filter(|_| by == Rule::line_end);
        if by != Rule::line_end {
            (self.brackets, self.is_unfinished) = (0, false);
        }
        if by == Rule::close_block {
            self.place.line = "}";
        }
    }

    /// How many tokens the phrase at the start of `rest` takes.
    fn phrase(&mut self, rest: &[Token]) -> Option<usize> {
        let spelling = match self.awaited {
            Awaited::Nothing => self.line_start(rest).or_else(|| self.longest(self.place, rest))?,
            _ => self.line_start(rest).filter(|_| self.line_before.is_some())?,
        };
        let tokens = rest.get(..spelling.words.len())?;
        let number =
            tokens.iter().zip(&spelling.words).find(|(_, word)| *word == GAP).map(|(token, _)| token.text.clone());
        let span = tokens.first()?.span.to(tokens.last()?.span);
        self.scan.found.push(Found { span, phrase: spelling.phrase, lang: spelling.lang, number });
        self.follow(spelling.phrase);
        Some(tokens.len())
    }

    /// The phrase that starts a new line. Where there is none, the line before goes on.
    fn line_start(&mut self, rest: &[Token]) -> Option<&'static Spelling> {
        if !self.place.is_start_of_line() {
            return None;
        }
        let is_operand = rest.first().is_some_and(|first| self.is_name(first)) || is_call(rest);
        let may_start = !(self.is_unfinished && is_operand && self.line_before.is_some());
        let start =
            self.longest(self.place, rest).filter(|_| may_start).or_else(|| self.declaration_in_open_block(rest));
        if start.is_some() {
            (self.brackets, self.awaited, self.lists_options) = (0, Awaited::Nothing, false);
        } else if let Some(before) = self.line_before.filter(|before| self.goes_on(*before, rest)) {
            self.place = before;
        } else {
            (self.brackets, self.awaited) = (0, Awaited::Nothing);
        }
        start
    }

    fn goes_on(&self, before: Place, rest: &[Token]) -> bool {
        let starts_with_sign = rest.first().is_some_and(|first| first.is_operator());
        self.is_unfinished || starts_with_sign || (before.in_formula && self.longest(before, rest).is_some())
    }

    /// A `}` was forgotten. The outline says so, if it can see the next declaration.
    fn declaration_in_open_block(&mut self, rest: &[Token]) -> Option<&'static Spelling> {
        let start = self
            .longest(Place::start_of("file"), rest)
            .filter(|_| !rest.first().is_some_and(|first| self.is_name(first)))?;
        let next = rest.get(start.words.len())?;
        let declares = matches!(next.rule, Rule::string | Rule::date | Rule::open_block)
            || (next.rule == Rule::name && !self.is_unfinished && self.place.block != "published");
        declares.then(|| {
            self.outer_blocks.clear();
            self.place = Place::start_of("file");
            start
        })
    }

    fn is_name(&self, token: &Token) -> bool {
        token.rule == Rule::name && self.names.contains(&name_key(&token.text))
    }

    fn longest(&self, place: Place, rest: &[Token]) -> Option<&'static Spelling> {
        let first = rest.first()?;
        let candidates = table::starting_with(if first.rule == Rule::number { GAP } else { &first.text });
        let fits = |spelling: &&Spelling| {
            (self.lang == Lang::De || spelling.lang == Lang::En)
                && place.allows(spelling.phrase)
                && is_spelled(spelling, rest)
                && !self.yields_to_name(spelling, place, rest)
        };
        candidates.iter().filter(fits).min_by_key(|spelling| std::cmp::Reverse(spelling.words.len()))
    }

    fn yields_to_name(&self, spelling: &Spelling, place: Place, rest: &[Token]) -> bool {
        let Some(first) = rest.first() else { return false };
        if spelling.phrase.is_function() {
            return !is_call(rest);
        }
        let holds_names = place.in_formula || (place.is_start_of_line() && place.block == "published");
        let is_note = rest.get(1).is_some_and(|next| next.rule == Rule::string);
        // `bis 50 kW` starts a row even beside an option of that name.
        let is_limit = place.is_start_of_line()
            && place.in_formula
            && rest.get(1).is_some_and(|next| matches!(next.rule, Rule::number | Rule::date));
        self.is_name(first)
            && spelling.words.len() == 1
            && !is_note
            && !is_limit
            && (holds_names || (spelling.written != first.text && !place.is_start_of_line()))
    }

    /// Moves on past a phrase.
    fn follow(&mut self, phrase: &Phrase) {
        let (keyword, starts_line) = (phrase.keyword(), self.place.is_start_of_line());
        if starts_line {
            self.place.line = if self.place.block == "rows" { "rows" } else { keyword };
        }
        let starts_formula = matches!(
            (starts_line, self.place.block, keyword),
            (true, _, "formula" | "amount" | "when" | "begins" | "given" | "expect")
                | (true, "price", "base")
                | (false, "term", "until")
        );
        self.place.in_formula |= starts_formula;
        self.lists_options = keyword == "one";
        self.awaited = match (starts_line && self.place.block == "file", keyword) {
            (true, "tariff" | "input" | "index" | "price" | "let" | "charge" | "deadline") => Awaited::Name,
            (true, "accept") => Awaited::Code,
            (_, "one") => Awaited::Option,
            _ => Awaited::Nothing,
        };
        self.is_unfinished = self.brackets > 0
            || starts_formula
            || ["if", "then", "else", "and", "not"].contains(&keyword)
            || (keyword == "or" && !starts_line);
        self.line_before = None;
    }

    /// Moves on past a token that is in no phrase.
    fn other(&mut self, token: &Token, next: Option<&Token>) {
        match (token.rule, self.awaited) {
            (Rule::name, Awaited::Name | Awaited::Option) => _ = self.scan.names.insert(name_key(&token.text)),
            (Rule::name, Awaited::Nothing) => self.scan.others.push((token.span, self.place)),
            (Rule::open_bracket, _) => self.brackets += 1,
            (Rule::close_bracket, _) => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        let code_goes_on = token.rule == Rule::minus || next.is_some_and(|next| next.rule == Rule::minus);
        self.awaited = match self.awaited {
            Awaited::Code if code_goes_on => Awaited::Code,
            _ if self.lists_options && token.text == "," => Awaited::Option,
            _ => Awaited::Nothing,
        };
        if self.place.is_start_of_line() {
            self.place.line = match self.place.block {
                "published" => "figures",
                "rows" | "fuel" => "rows",
                _ => "?",
            };
        }
        self.place.in_formula |= token.text == "=" && self.place.block == "file";
        self.is_unfinished = self.brackets > 0 || token.is_operator() || token.text == ",";
        self.line_before = None;
        if token.text == "," && self.brackets == 0 && self.place.line == "rows" {
            (self.place, self.is_unfinished) = (Place::start_of(self.place.block), false);
        }
    }
}

fn is_spelled(spelling: &Spelling, rest: &[Token]) -> bool {
    let is_alike = |(word, token): (&String, &Token)| match word.as_str() {
        GAP => token.rule == Rule::number,
        "-" => token.rule == Rule::minus,
        _ if spelling.lang == Lang::En => *word == token.text,
        _ => folded(word) == folded(&token.text),
    };
    rest.len() >= spelling.words.len() && spelling.words.iter().zip(rest).all(is_alike)
}

fn is_call(rest: &[Token]) -> bool {
    rest.get(1).is_some_and(|next| next.text == "(")
}

/// The block that a `{` opens after a line.
fn block_opened_by(line: Place) -> &'static str {
    if line.block == "file" && !(line.line == "let" && line.in_formula) { line.line } else { "rows" }
}
