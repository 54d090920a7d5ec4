//! Formulas: from the grammar's flat run of operands and operators to a tree.

use std::iter::Peekable;

use super::ast::{Expr, ExprKind};
use super::grammar::{Node, Rule};
use super::reader::Reader;
use super::vocabulary::Operator;
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::limits::with_stack;
use crate::base::source::{Span, Spanned};
use crate::base::text::{quoted, text};
use crate::base::unit::{Dimension, Unit};

enum Piece {
    Operand(Expr),
    Operator(Operator, Span),
    Not(Span),
}

fn operator(node: &Node) -> Option<Operator> {
    Some(match (node.rule, node.text.as_str()) {
        (Rule::plus, _) => Operator::Add,
        (Rule::minus, _) => Operator::Subtract,
        (Rule::times, _) => Operator::Multiply,
        (Rule::divide, _) => Operator::Divide,
        (Rule::and, _) => Operator::And,
        (Rule::or, _) => Operator::Or,
        (Rule::compare, "<") => Operator::Less,
        (Rule::compare, "<=" | "≤") => Operator::LessOrEqual,
        (Rule::compare, ">") => Operator::Greater,
        (Rule::compare, ">=" | "≥") => Operator::GreaterOrEqual,
        (Rule::compare, "=" | "==") => Operator::Equal,
        (Rule::compare, _) => Operator::NotEqual,
        _ => return None,
    })
}

impl Reader<'_> {
    /// The expression among the children of `parent`.
    pub fn expression_in(&mut self, parent: &Node) -> Option<Expr> {
        parent.find(Rule::expression).map(|node| self.expression(node))
    }

    fn expression(&mut self, node: &Node) -> Expr {
        let mut pieces = Vec::new();
        for child in &node.children {
            match operator(child) {
                Some(operator) => pieces.push(Piece::Operator(operator, child.span)),
                None if child.rule == Rule::not => pieces.push(Piece::Not(child.span)),
                None if child.rule == Rule::quantity => self.quantity(child, &mut pieces),
                None => pieces.push(Piece::Operand(with_stack(|| self.operand(child)))),
            }
        }
        climb(&mut pieces.into_iter().peekable(), 0)
    }

    pub fn operand(&mut self, node: &Node) -> Expr {
        let kind = match node.rule {
            Rule::expression => return self.expression(node),
            Rule::date => self.date(node).map(ExprKind::Date),
            Rule::group => self.expression_in(node).map(|inner| ExprKind::Group(Box::new(inner))),
            Rule::conditional => {
                let parts: Vec<Expr> = node.all(Rule::expression).map(|part| self.expression(part)).collect();
                parts.try_into().ok().map(ExprKind::If)
            }
            Rule::unit_argument => node.find(Rule::unit).map(|unit| ExprKind::Name(unit.text.clone())),
            _ => node.find(Rule::name).map(|name| match node.find(Rule::arguments) {
                Some(arguments) => ExprKind::Call(
                    name.word(),
                    arguments.children.iter().map(|argument| self.operand(argument)).collect(),
                ),
                None => ExprKind::Name(name.text.clone()),
            }),
        };
        Expr { kind: kind.unwrap_or(ExprKind::Unreadable), span: node.span }
    }

    /// In `15 kW*GP` the grammar takes `kW*GP` for a unit; it ends before the first word that is none.
    fn quantity(&mut self, node: &Node, pieces: &mut Vec<Piece>) {
        let Some((number, figure)) = node.find(Rule::number).and_then(|number| Some((number, self.number(number)?)))
        else {
            return pieces.push(Piece::Operand(Expr { kind: ExprKind::Unreadable, span: node.span }));
        };
        let Some(unit) = node.find(Rule::unit) else {
            return pieces.push(Piece::Operand(Expr { kind: ExprKind::Number(figure, None), span: node.span }));
        };
        let words: Vec<&str> = unit.text.split(Unit::is_operator).collect();
        let unit_words = self.unit_words(&words);
        words
            .get(unit_words)
            .filter(|word| Unit::yields_to_names(word))
            .into_iter()
            .for_each(|word| self.doubt_unit(word, unit.span));
        let cut =
            |text: &str| text.match_indices(Unit::is_operator).nth(unit_words - 1).map_or(text.len(), |(at, _)| at);
        let original = unit.span.slice(self.text);
        let written = Spanned {
            value: unit.text.get(..cut(&unit.text)).unwrap_or_default().to_owned(),
            span: Span::new(unit.span.start, unit.span.start + cut(original)),
        };
        if let Some(unit) = Unit::parse(&written.value).ok().filter(|unit| unit.dimension() != Dimension::NONE) {
            self.doubt_thousands(number, &unit);
        }
        let span = number.span.to(written.span);
        pieces.push(Piece::Operand(Expr { kind: ExprKind::Number(figure, Some(written)), span }));
        let signs = original.match_indices(Unit::is_operator).zip(original.split(Unit::is_operator).zip(words).skip(1));
        let mut is_in_divisor = false;
        for ((at, sign), (as_typed, word)) in signs.skip(unit_words - 1) {
            let start = unit.span.start + at + sign.len();
            let span = Span::new(start, start + as_typed.len());
            // x/(l/h) is x/l*h.
            let divides = (sign == "/") != is_in_divisor;
            is_in_divisor = divides && word.starts_with('(');
            pieces.push(Piece::Operator(if divides { Operator::Divide } else { Operator::Multiply }, span));
            pieces.push(Piece::Operand(Expr {
                kind: ExprKind::NameAfterUnit(word.trim_matches(['(', ')']).to_owned()),
                span,
            }));
        }
    }

    /// A released file may mean the name, so there it is only a warning.
    fn doubt_unit(&mut self, word: &str, span: Span) {
        let message = text!(
            "{word} is both a unit and a name of this file",
            "{word} ist zugleich eine Einheit und ein Name dieser Datei",
            word = quoted(word)
        );
        let help = text!(
            "For the name, put blanks around the sign before it. For the unit, rename the name.",
            "Ist der Name gemeint, setzen Sie Leerzeichen um das Rechenzeichen davor. Ist die Einheit gemeint, benennen Sie den Namen um."
        );
        let severity = super::words::language_of(self.text).pick(Severity::Warning, Severity::Error);
        self.diagnostics.push(Diagnostic::new(Code::UnknownUnit, severity, message).at(span).help(help));
    }

    /// How many of the words belong to the unit. Brackets and newer spellings yield to the file's own names.
    fn unit_words(&self, words: &[&str]) -> usize {
        let is_declared = |word: &str| self.declared.contains(word.trim_matches(['(', ')']));
        let is_unit = |(position, word): &(usize, &&str)| match words.get(position + 1) {
            Some(next) if word.starts_with('(') => !(is_declared(word) && is_declared(next)),
            _ => word.ends_with(')') || (Unit::is_symbol(word) && !(Unit::yields_to_names(word) && is_declared(word))),
        };
        words.iter().enumerate().take_while(is_unit).count().max(1)
    }
}

/// Joins pieces whose operators bind tighter than `floor`.
fn climb(pieces: &mut Peekable<impl Iterator<Item = Piece>>, floor: u8) -> Expr {
    let mut left = with_stack(|| {
        let (sign, binds_above, wrap): (Span, Operator, fn(Box<Expr>) -> ExprKind) = match pieces.next() {
            Some(Piece::Operand(operand)) => return operand,
            Some(Piece::Not(sign)) => (sign, Operator::And, ExprKind::Not),
            Some(Piece::Operator(_, sign)) => (sign, Operator::Multiply, ExprKind::Negate),
            None => return Expr { kind: ExprKind::Unreadable, span: Span::default() },
        };
        let inner = climb(pieces, binds_above.precedence());
        Expr { span: sign.to(inner.span), kind: wrap(Box::new(inner)) }
    });
    let binds = |piece: &Piece| matches!(piece, Piece::Operator(operator, _) if operator.precedence() > floor);
    while let Some(Piece::Operator(operator, _)) = pieces.next_if(binds) {
        let right = climb(pieces, operator.precedence());
        left = Expr { span: left.span.to(right.span), kind: ExprKind::Binary(operator, Box::new([left, right])) };
    }
    left
}
