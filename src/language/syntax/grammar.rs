//! The pest parser, and its result as a tree that owns its text.

use pest::Parser;
use pest::iterators::Pair;
use unicode_normalization::UnicodeNormalization;

use super::cleaned::{Cleaned, Rewrite};
use crate::base::limits::with_stack;
use crate::base::source::{Span, Spanned};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/tariff.pest"]
pub struct Grammar;

#[derive(Clone, Debug)]
pub struct Node {
    pub rule: Rule,
    pub span: Span,
    /// Only of leaves; composed, so that `ä` is one character however it was typed.
    pub text: String,
    pub children: Vec<Node>,
}

/// How far a line made sense, and what could have followed.
pub struct Stuck {
    pub offset: usize,
    pub expected: Vec<String>,
}

impl Node {
    pub fn parse(cleaned: &Cleaned, rule: Rule) -> Result<Node, Stuck> {
        if let Ok(Some(pair)) = Grammar::parse(rule, &cleaned.text).map(|mut pairs| pairs.next()) {
            return Ok(Node::of(pair, cleaned));
        }
        // Tracking the furthest attempt is slow, so it is switched on only once a line has failed.
        pest::set_error_detail(true);
        let attempts = Grammar::parse(rule, &cleaned.text).err().and_then(|error| error.parse_attempts());
        let offset = attempts.as_ref().map_or(0, |attempts| attempts.max_position);
        let expected = attempts.iter().flat_map(|attempts| attempts.expected_tokens()).map(|token| token.to_string());
        Err(Stuck { offset: cleaned.original(offset, offset).start, expected: expected.collect() })
    }

    /// Stands in for a line that could not be read.
    pub fn empty(rule: Rule, span: Span) -> Node {
        Node { rule, span, text: String::new(), children: Vec::new() }
    }

    fn of(pair: Pair<'_, Rule>, cleaned: &Cleaned) -> Node {
        let (rule, start, written) = (pair.as_rule(), pair.as_span().start(), pair.as_str().trim_end());
        let inner = pair.into_inner().filter(|inner| inner.as_rule() != Rule::EOI);
        let children: Vec<Node> = with_stack(|| inner.map(|inner| Node::of(inner, cleaned)).collect());
        let mut span = cleaned.original(start, start + written.len());
        // pest counts a comment that follows an optional part as belonging to it.
        if let (Some(last), Rule::expression | Rule::quantity | Rule::amount | Rule::conditional) =
            (children.last(), rule)
        {
            span.end = last.span.end;
        }
        let text = match written {
            _ if !children.is_empty() => String::new(),
            _ if unicode_normalization::is_nfc(written) => written.to_owned(),
            _ => written.nfc().collect(),
        };
        Node { rule, span, text, children }
    }

    pub fn all(&self, rule: Rule) -> impl Iterator<Item = &Node> {
        self.children.iter().filter(move |child| child.rule == rule)
    }

    pub fn find(&self, rule: Rule) -> Option<&Node> {
        self.all(rule).next()
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    /// The child that opens a table.
    pub fn table(&self) -> Option<&Node> {
        self.children.iter().find(|child| matches!(child.rule, Rule::tiers_of | Rule::bands_of | Rule::by_option))
    }

    pub fn last(&self, rule: Rule) -> Option<&Node> {
        self.all(rule).last()
    }

    pub fn spanned<T>(&self, value: T) -> Spanned<T> {
        Spanned { value, span: self.span }
    }

    pub fn word(&self) -> Spanned<String> {
        self.spanned(self.text.clone())
    }

    /// The words of the first string among the children.
    pub fn string(&self) -> Option<String> {
        self.find(Rule::string).map(Node::unquoted)
    }

    pub fn unquoted(&self) -> String {
        let mut inner = self.text.chars();
        inner.next();
        inner.next_back();
        inner.as_str().replace("\\\"", "\"")
    }
}

/// The words, numbers and signs of a text, with its keywords in English; nothing is refused.
pub fn tokens(whole: &str) -> Vec<Node> {
    tokens_with(whole, &super::words::rewrites(whole))
}

pub fn tokens_as_written(whole: &str) -> Vec<Node> {
    tokens_with(whole, &[])
}

fn tokens_with(whole: &str, rewrites: &[Rewrite]) -> Vec<Node> {
    let cleaned = Cleaned::of(whole, Span::new(0, whole.len()), rewrites);
    let pairs = Grammar::parse(Rule::tokens, &cleaned.text).into_iter().flatten().flat_map(Pair::into_inner);
    let token = |pair: Pair<'_, Rule>| Node {
        rule: pair.as_rule(),
        span: cleaned.original(pair.as_span().start(), pair.as_span().end()),
        text: pair.as_str().to_owned(),
        children: Vec::new(),
    };
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(token).collect()
}
