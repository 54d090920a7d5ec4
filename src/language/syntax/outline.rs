//! The blocks, lines and comments of a file, before anyone asks what they say.

pub use super::grammar::{Node as Token, Rule as TokenKind, tokens, tokens_as_written};

use super::forms;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::base::text::text;

pub struct Outline {
    pub items: Vec<Item>,
}

pub enum Item {
    Blank,
    Comment(Span),
    Statement(Statement),
}

/// A declaration, property or table row. It may run over several lines.
#[derive(Default)]
pub struct Statement {
    /// With the line ends and comments between its lines.
    pub tokens: Vec<Token>,
    /// The comment that ends its last line, or follows its `{`.
    pub comment: Option<Span>,
    pub block: Option<Block>,
    /// Already reported; not worth reading.
    pub broken: bool,
}

#[derive(Default)]
pub struct Block {
    pub items: Vec<Item>,
    pub span: Span,
    /// `assumed "…"` after the `}`.
    pub tail: Vec<Token>,
    pub comment: Option<Span>,
}

pub fn statements(items: &[Item]) -> impl Iterator<Item = &Statement> {
    items.iter().filter_map(|item| match item {
        Item::Statement(statement) => Some(statement),
        Item::Blank | Item::Comment(_) => None,
    })
}

impl Token {
    pub fn is_layout(&self) -> bool {
        matches!(self.rule, TokenKind::line_end | TokenKind::comment)
    }

    pub fn is_operator(&self) -> bool {
        use TokenKind::{compare, divide, minus, plus, times};
        matches!(self.rule, compare | divide | minus | plus | times)
            || ["and", "or", "then", "else"].contains(&self.text.as_str())
    }
}

impl Statement {
    pub fn words(&self) -> impl DoubleEndedIterator<Item = &Token> {
        self.tokens.iter().filter(|token| !token.is_layout())
    }

    pub fn head(&self) -> Span {
        let block = self.block.as_ref().map(|block| Span::new(block.span.start, block.span.start + 1));
        self.words().map(|token| token.span).reduce(Span::to).or(block).unwrap_or_default()
    }

    pub fn extent(&self) -> Span {
        self.block.as_ref().map_or(self.head(), |block| self.head().to(block.span))
    }
}

impl Outline {
    pub fn of(text: &str) -> (Outline, Vec<Diagnostic>) {
        let tokens = tokens(text);
        let mut splitter = Splitter { rest: &tokens, diagnostics: Vec::new() };
        (Outline { items: splitter.items(0) }, splitter.diagnostics)
    }
}

struct Splitter<'t> {
    rest: &'t [Token],
    diagnostics: Vec<Diagnostic>,
}

/// Whether a line starts with one of `keywords` and goes on as no formula would.
fn starts_statement(line: &[Token], is_keyword: impl Fn(&str) -> bool) -> bool {
    use TokenKind::{name, number, open_block, string};
    let [first, second, ..] = line else { return false };
    let may_follow_a_name = second.is_operator() || ["assumed", "flat"].contains(&second.text.as_str());
    let opens_table = second.rule == open_block && !forms::LATER_KEYWORDS.contains(&first.text.as_str());
    is_keyword(&first.text) && (matches!(second.rule, name | number | string) || opens_table) && !may_follow_a_name
}

fn starts_declaration(line: &[Token]) -> bool {
    let row_of_a_table = line.get(1).is_some_and(|second| second.rule == TokenKind::number);
    let dated = matches!(line, [first, second, ..] if first.text == "published" && second.rule == TokenKind::date);
    dated || (!row_of_a_table && starts_statement(line, |word| forms::FILE.iter().any(|form| form.keyword == word)))
}

fn after_layout(tokens: &[Token]) -> &[Token] {
    tokens.get(tokens.iter().take_while(|token| token.is_layout()).count()..).unwrap_or_default()
}

impl<'t> Splitter<'t> {
    fn take(&mut self) -> Option<&'t Token> {
        self.rest.split_off_first()
    }

    fn take_if(&mut self, kind: TokenKind) -> Option<&'t Token> {
        if self.rest.first()?.rule == kind { self.take() } else { None }
    }

    fn items(&mut self, depth: usize) -> Vec<Item> {
        let mut items = Vec::new();
        let mut line_ends = 0;
        // Past this many errors the rest would not be shown, and each costs memory.
        while let Some(token) = self.rest.first().filter(|_| self.diagnostics.len() <= 2 * limits::FINDINGS) {
            if token.rule == TokenKind::line_end {
                line_ends += 1;
                self.take();
                continue;
            }
            if depth > 0 && (token.rule == TokenKind::close_block || starts_declaration(self.rest)) {
                break;
            }
            if std::mem::take(&mut line_ends) > 1 && !items.is_empty() {
                items.push(Item::Blank);
            }
            if let Some(comment) = self.take_if(TokenKind::comment) {
                items.push(Item::Comment(comment.span));
            } else if let Some(stray) = self.take_if(TokenKind::close_block) {
                let message = text!("This “}}” closes no block", "Diese „}}“ schließt keinen Block");
                let help = text!(
                    "Remove it, or add the missing “{{”.",
                    "Entfernen Sie sie, oder ergänzen Sie die fehlende „{{“."
                );
                self.diagnostics.push(Diagnostic::error(Code::Syntax, message).at(stray.span).help(help));
            } else {
                items.push(Item::Statement(self.statement(depth)));
            }
        }
        items
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let mut statement = Statement::default();
        let (mut brackets, mut deepest) = (0_usize, 0);
        while let Some(token) = self.rest.first() {
            match token.rule {
                TokenKind::open_block | TokenKind::close_block => break,
                TokenKind::open_bracket => brackets += 1,
                TokenKind::close_bracket => brackets = brackets.saturating_sub(1),
                _ if token.is_layout() => {
                    if !self.goes_on(statement.tokens.last(), brackets) {
                        break;
                    }
                    while let Some(layout) =
                        self.take_if(TokenKind::line_end).or_else(|| self.take_if(TokenKind::comment))
                    {
                        statement.tokens.push(layout.clone());
                    }
                    continue;
                }
                _ => {}
            }
            deepest = deepest.max(brackets);
            statement.tokens.extend(self.take().cloned());
        }
        if let Some(open) = self.take_if(TokenKind::open_block) {
            statement.comment = self.take_if(TokenKind::comment).map(|comment| comment.span);
            statement.block = Some(self.block(open.span, depth + 1));
        } else {
            statement.comment = self.take_if(TokenKind::comment).map(|comment| comment.span);
        }
        if deepest > limits::NESTING || statement.words().count() > limits::LINE_TOKENS {
            statement.broken = true;
            self.diagnostics.push(too_complex(statement.tokens.first().map_or(statement.head(), |first| first.span)));
        }
        statement
    }

    /// Whether the statement continues after the line that ends here.
    fn goes_on(&self, last: Option<&Token>, open_brackets: usize) -> bool {
        let next_line = after_layout(self.rest);
        let Some(next) = next_line.first() else { return false };
        let unfinished =
            |last: &Token| last.is_operator() || [",", "if", "not", "formula", "amount"].contains(&last.text.as_str());
        let assumption =
            matches!(next_line, [word, why, ..] if word.text == "assumed" && why.rule == TokenKind::string);
        let or_in_formula = next.text == "or" && next_line.get(1).is_none_or(|second| second.text != "next");
        let invited = open_brackets > 0
            || last.is_some_and(unfinished)
            || (next.is_operator() && next.text != "or")
            || or_in_formula
            || assumption
            || next.rule == TokenKind::open_block;
        invited
            && next.rule != TokenKind::close_block
            && !starts_declaration(next_line)
            && !starts_statement(next_line, forms::is_property)
    }

    fn block(&mut self, open: Span, depth: usize) -> Block {
        if depth > limits::NESTING {
            self.diagnostics.push(too_complex(open));
            self.rest = &[];
            return Block { span: open, ..Block::default() };
        }
        let mut block = Block { items: self.items(depth), span: open, ..Block::default() };
        let Some(close) = self.take_if(TokenKind::close_block) else {
            block.span = statements(&block.items).last().map_or(open, |last| open.to(last.extent()));
            // Where blocks within each other are left open, one mistake is likelier than several.
            if self.diagnostics.last().and_then(|last| last.span()).is_none_or(|last| last.start < open.start) {
                let message = text!("This block is never closed", "Dieser Block wird nicht geschlossen");
                let help =
                    text!("Add a “}}” after its last line.", "Ergänzen Sie nach seiner letzten Zeile eine „}}“.");
                self.diagnostics.push(Diagnostic::error(Code::Syntax, message).at(open).help(help));
            }
            return block;
        };
        block.span = open.to(close.span);
        if let [word, why, ..] = self.rest
            && word.text == "assumed"
            && why.rule == TokenKind::string
        {
            block.tail.extend([self.take(), self.take()].into_iter().flatten().cloned());
        }
        block.comment = self.take_if(TokenKind::comment).map(|comment| comment.span);
        block
    }
}

fn too_complex(span: Span) -> Diagnostic {
    let (levels, tokens) = (limits::NESTING, limits::LINE_TOKENS);
    let message = text!(
        "This has more than {levels} levels of brackets or {tokens} words, numbers and signs",
        "Hier stehen mehr als {levels} Klammerebenen oder {tokens} Wörter, Zahlen und Zeichen"
    );
    let help = text!("Name its parts with “let”.", "Benennen Sie Teile davon mit „let“.");
    Diagnostic::error(Code::LimitExceeded, message).at(span).help(help)
}
