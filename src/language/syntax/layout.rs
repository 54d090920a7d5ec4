//! The one layout of a file. Only blanks and line ends change.

use super::outline::{Block, Item, Statement, Token, TokenKind};
use super::{base_owner, name_key, parse};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::unit::Unit;

/// A file with syntax errors has no layout.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let parsed = parse(text);
    let errors: Vec<Diagnostic> = parsed.diagnostics.into_iter().filter(Diagnostic::is_error).collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut writer = Writer { text, out: String::new() };
    writer.items(&parsed.outline.items, 0);
    Ok(writer.out)
}

struct Writer<'t> {
    text: &'t str,
    out: String,
}

fn has_block(item: &Item) -> bool {
    matches!(item, Item::Statement(statement) if statement.block.is_some())
}

impl Writer<'_> {
    fn indent(&mut self, depth: usize) {
        self.out += &"  ".repeat(depth);
    }

    fn comment(&mut self, comment: Option<Span>) {
        self.out.extend(comment.map(|span| format!("  {}", span.slice(self.text).trim_end())));
    }

    fn items(&mut self, items: &[Item], depth: usize) {
        let mut before: Option<&Item> = None;
        for (position, item) in items.iter().enumerate() {
            // A declaration with a block stands apart, together with the comments right above it.
            let opens_block =
                || items.iter().skip(position).find(|next| !matches!(next, Item::Comment(_))).is_some_and(has_block);
            if depth == 0
                && !matches!(item, Item::Blank)
                && before
                    .is_some_and(|before| has_block(before) || (matches!(before, Item::Statement(_)) && opens_block()))
            {
                self.out.push('\n');
            }
            match item {
                Item::Blank => {}
                Item::Comment(span) => {
                    self.indent(depth);
                    self.out += span.slice(self.text).trim_end();
                }
                Item::Statement(statement) => self.statement(statement, depth),
            }
            self.out.push('\n');
            before = Some(item);
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        let words: Vec<&Token> = statement.words().collect();
        let mut blanks = blanks_before(&words).into_iter();
        let (mut line_is_empty, mut comments) = (true, Vec::new());
        let last_word = words.last().map_or(0, |word| word.span.start);
        self.indent(depth);
        for token in &statement.tokens {
            match token.rule {
                // Before a `{` on a line of its own, which moves up.
                TokenKind::comment if token.span.start > last_word => comments.push(token.span),
                TokenKind::line_end if line_is_empty || token.span.start > last_word => {}
                TokenKind::line_end => {
                    self.out.push('\n');
                    self.indent(depth + 1);
                    line_is_empty = true;
                }
                TokenKind::comment if !line_is_empty => self.comment(Some(token.span)),
                _ => {
                    let is_apart = token.rule != TokenKind::comment && blanks.next() == Some(true);
                    let written = token.span.slice(self.text).trim_end();
                    // Of a German phrase, the first token has all the words.
                    self.out += if is_apart && !line_is_empty && !written.is_empty() { " " } else { "" };
                    match token.rule {
                        TokenKind::name => self.out += &written.split_whitespace().collect::<Vec<_>>().join(" "),
                        _ => self.out += written,
                    }
                    line_is_empty = false;
                }
            }
        }
        comments.extend(statement.comment);
        match &statement.block {
            Some(block) => self.block(block, &comments, depth),
            None => comments.into_iter().for_each(|comment| self.comment(Some(comment))),
        }
    }

    fn block(&mut self, block: &Block, comments: &[Span], depth: usize) {
        self.out += " {";
        if block.items.is_empty() && comments.is_empty() {
            self.out += " ";
        } else {
            self.comment(comments.first().copied());
            self.out.push('\n');
            self.items(&comments.iter().skip(1).map(|comment| Item::Comment(*comment)).collect::<Vec<_>>(), depth + 1);
            self.items(&block.items, depth + 1);
            self.indent(depth);
        }
        self.out += "}";
        self.out.extend(block.tail.iter().map(|token| format!(" {}", token.span.slice(self.text))));
        self.comment(block.comment);
    }
}

/// For each word of a statement, whether it is part of a unit such as `ct/kWh`, where blanks would change the meaning.
pub fn unit_parts(words: &[&Token]) -> Vec<bool> {
    const AFTER_NUMBERS: [&str; 15] = [
        "for", "at", "and", "or", "then", "else", "flat", "gross", "factor", "fuel", "differs", "over", "optional",
        "metered", "assumed",
    ];
    let declares = words.first().is_some_and(|first| ["input", "index", "price", "let"].contains(&first.text.as_str()));
    let is_sign = |word: &Token| ["%", "€", "°", "℃"].contains(&word.text.as_str());
    let is_call = |position: usize| {
        words.get(position + 1).is_some_and(|next| {
            next.text == "(" && words.get(position).is_some_and(|own| own.span.end == next.span.start)
        })
    };
    let can_start = |position: usize| {
        words.get(position).is_some_and(|word| is_sign(word) || (word.rule == TokenKind::name && !is_call(position)))
    };
    // `/(l/h)`, written without blanks.
    let opens_pair = |position: usize| match words.get(position..position + 5) {
        Some(pair @ [open, first, _, second, close]) => {
            (open.text.as_str(), close.text.as_str()) == ("(", ")")
                && [first, second].iter().all(|word| Unit::is_symbol(&word.text))
                && pair.iter().zip(pair.iter().skip(1)).all(|(own, next)| own.span.end == next.span.start)
        }
        _ => false,
    };
    let mut parts: Vec<bool> = Vec::new();
    for (position, word) in words.iter().enumerate() {
        let before = position.checked_sub(1).and_then(|before| words.get(before));
        let goes_on = parts.last() == Some(&true) && before.is_some_and(|before| before.span.end == word.span.start);
        parts.push(match word.rule {
            TokenKind::times | TokenKind::divide => {
                goes_on
                    && (can_start(position + 1) || opens_pair(position + 1))
                    && words.get(position + 1).is_some_and(|next| next.span.start == word.span.end)
            }
            TokenKind::open_bracket => {
                goes_on && opens_pair(position) && before.is_some_and(|before| before.is_operator())
            }
            TokenKind::close_bracket => {
                position.checked_sub(4).is_some_and(|open| opens_pair(open) && parts.get(open) == Some(&true))
            }
            _ if !can_start(position) => false,
            _ => {
                goes_on
                    || is_sign(word)
                    || (!AFTER_NUMBERS.contains(&word.text.as_str())
                        && before
                            .is_some_and(|before| before.rule == TokenKind::number || (declares && before.text == ":")))
            }
        });
    }
    parts
}

fn blanks_before(words: &[&Token]) -> Vec<bool> {
    let spacing =
        Spacing { words, units: unit_parts(words), keyword: words.first().map_or("", |first| first.text.as_str()) };
    (0..words.len()).map(|position| spacing.has_blank_before(position)).collect()
}

/// The words of one statement.
struct Spacing<'s> {
    words: &'s [&'s Token],
    units: Vec<bool>,
    keyword: &'s str,
}

impl Spacing<'_> {
    /// The word before a position, and the word there.
    fn pair(&self, position: usize) -> Option<(&Token, &Token)> {
        Some((self.words.get(position.checked_sub(1)?)?, self.words.get(position)?))
    }

    fn is_in_unit(&self, position: usize) -> bool {
        self.units.get(position) == Some(&true)
    }

    /// A minus that negates, and does not subtract.
    fn is_sign(&self, position: usize) -> bool {
        let Some((before, own)) = self.pair(position) else { return false };
        let starts_value = before.is_operator()
            || before.rule == TokenKind::open_bracket
            || [",", ":", "if", "not", "gross", "factor", "share"].contains(&before.text.as_str());
        own.rule == TokenKind::minus && (position == 1 || starts_value || self.keyword == "stated")
    }

    /// `G/G₀`, `2/3` and `ct/kWh` read as one thing.
    fn is_bar_of_ratio(&self, position: usize) -> bool {
        let Some(((above, bar), below)) = self.pair(position).zip(self.words.get(position + 1)) else { return false };
        let is_own_base = base_owner(&below.text).is_some_and(|owner| name_key(owner) == name_key(&above.text));
        let is_unit = Unit::is_symbol(&above.text) && Unit::is_symbol(&below.text) && above.span.end == bar.span.start;
        let belong_together = match above.rule {
            TokenKind::number => below.rule == TokenKind::number,
            TokenKind::name => below.text == "previous" || is_own_base || is_unit,
            _ => false,
        };
        bar.rule == TokenKind::divide && !self.is_in_unit(position - 1) && belong_together
    }

    fn has_blank_before(&self, position: usize) -> bool {
        use TokenKind::{close_bracket, compare, divide, minus, name, open_bracket, other, plus, times};
        let Some((before, own)) = self.pair(position) else { return false };
        let (as_written, is_after_unit) = (before.span.end != own.span.start, self.is_in_unit(position - 1));
        let is_in_ratio = self.is_bar_of_ratio(position) || self.is_bar_of_ratio(position - 1);
        match (before.rule, own.rule) {
            _ if self.is_in_unit(position) => !is_after_unit && before.rule != open_bracket,
            _ if [",", ":"].contains(&own.text.as_str()) || self.is_sign(position - 1) || is_in_ratio => false,
            (open_bracket, _) | (_, close_bracket) => false,
            _ if [",", ":"].contains(&before.text.as_str()) => true,
            // The hyphens of `market-weight-low`, `half-yearly` and `Y-1`.
            (minus | plus, _) | (_, minus | plus) if ["accept", "adjusts", "mean", "value"].contains(&self.keyword) => {
                as_written
            }
            (plus | minus | times | divide | compare, _) | (_, plus | minus | times | divide | compare) => true,
            (name, open_bracket) => {
                let is_keyword = position == 1 || ["if", "not", "of", "until", "by"].contains(&before.text.as_str());
                is_keyword || is_after_unit || before.is_operator()
            }
            (other, _) | (_, other) if !is_after_unit => as_written,
            _ => true,
        }
    }
}
