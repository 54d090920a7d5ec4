//! Syntax errors in a reader's words.

use super::forms::Form;
use super::grammar::{Rule, Stuck};
use super::outline::Token;
use crate::base::diagnostic::{Code, Diagnostic, Fix};
use crate::base::keyword::nearest;
use crate::base::source::Span;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::Unit;

pub fn write_like(form: &Form) -> Text {
    let examples = form.examples.join("\n  ");
    text!("Write it like this:\n  {examples}", "So wird es geschrieben:\n  {examples}")
}

pub fn misplaced(word: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::Syntax,
        text!("{word} cannot stand here", "{word} kann hier nicht stehen", word = quoted(word)),
    )
    .at(span)
}

/// Explains why the line made of `words` does not fit `form`.
pub fn explain(words: &[&Token], stuck: &Stuck, form: &Form) -> Diagnostic {
    if let Some(unpaired) = unpaired_quote(words).or_else(|| unpaired_bracket(words)) {
        return unpaired;
    }
    let position = words.iter().position(|word| word.span.end > stuck.offset);
    let Some((position, found)) = position.and_then(|position| Some((position, *words.get(position)?))) else {
        let last = words.last().map(|word| word.span).unwrap_or_default();
        let message = text!("This line is not complete", "Diese Zeile ist nicht vollständig");
        let label = text!("something must follow", "danach fehlt etwas");
        return Diagnostic::error(Code::Syntax, message).at(last).label(label).help(write_like(form));
    };
    let before = position.checked_sub(1).and_then(|before| words.get(before));
    let is_value = |token: &Token| matches!(token.rule, Rule::name | Rule::number) && !token.is_operator();
    let keywords = stuck
        .expected
        .iter()
        .map(String::as_str)
        .filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic));
    let error = misplaced(&found.text, found.span);
    if let Some(meant) = nearest(&found.text, keywords) {
        return error.meant(meant);
    }
    if super::forms::is_property(&found.text) && found.rule == Rule::name {
        return error
            .help(text!("Each property needs a line of its own.", "Jede Eigenschaft braucht eine eigene Zeile."));
    }
    if let Some(before) = before
        && stuck.expected.iter().any(|token| token == "+")
        && matches!(form.rule, Rule::expression_line | Rule::let_head | Rule::charge_head)
        && (is_value(before) || before.rule == Rule::close_bracket || before.text == "%")
        && (is_value(found) || found.rule == Rule::open_bracket)
    {
        return Diagnostic::missing_star(
            &before.text,
            if found.rule == Rule::open_bracket { "(…)" } else { &found.text },
            found.span,
        );
    }
    if found.rule == Rule::divide && before.is_some_and(|before| Unit::is_symbol(&before.text)) {
        return error.help(text!(
            "A unit is written without blanks: EUR/kW/year.",
            "Eine Einheit wird ohne Leerzeichen geschrieben: EUR/kW/year."
        ));
    }
    error.help(write_like(form))
}

fn unpaired_quote(words: &[&Token]) -> Option<Diagnostic> {
    let quote =
        words.iter().find(|word| word.rule == Rule::other && ["\"", "„", "“", "”"].contains(&word.text.as_str()))?;
    let message = text!("This quotation mark has no partner", "Diesem Anführungszeichen fehlt das Gegenstück");
    let help = text!("Close the text on the same line.", "Schließen Sie den Text in derselben Zeile.");
    Some(Diagnostic::error(Code::Syntax, message).at(quote.span).help(help))
}

fn unpaired_bracket(words: &[&Token]) -> Option<Diagnostic> {
    let mut open: Vec<&Token> = Vec::new();
    let mut stray = None;
    for word in words {
        if word.rule == Rule::open_bracket {
            open.push(word);
        } else if word.rule == Rule::close_bracket
            && open.pop().is_none_or(|opener| (opener.text == "(") != (word.text == ")"))
        {
            stray = stray.or(Some(*word));
        }
    }
    let message = text!("This bracket has no partner", "Dieser Klammer fehlt das Gegenstück");
    let help =
        text!("Each “(” needs a “)”, and each “[” a “]”.", "Zu jeder „(“ gehört eine „)“, zu jeder „[“ eine „]“.");
    Some(Diagnostic::error(Code::Syntax, message).at(stray.or(open.pop())?.span).help(help))
}

impl Diagnostic {
    /// Two factors stand side by side, as on paper; `span` is the second.
    pub fn missing_star(first: &str, second: &str, span: Span) -> Diagnostic {
        let message = text!(
            "A * is missing between {first} and {second}",
            "Zwischen {first} und {second} fehlt ein *",
            first = quoted(first),
            second = quoted(second)
        );
        let help = text!(
            "Every multiplication is written out: {first} * {second}",
            "Jede Multiplikation wird ausgeschrieben: {first} * {second}"
        );
        let mut error = Diagnostic::error(Code::MissingOperator, message).at(span).help(help);
        error.fix = Some(Fix { span: Span::new(span.start, span.start), replacement: "* ".to_owned() });
        error
    }
}

/// `part` of the unit `written` at `span` is not on the list.
pub fn unknown_unit(written: &str, part: &str, span: Span) -> Diagnostic {
    let message = text!("{part} is not a known unit", "{part} ist keine bekannte Einheit", part = quoted(part));
    let error = Diagnostic::error(Code::UnknownUnit, message).at(span);
    match Unit::synonym(part).or_else(|| nearest(part, Unit::symbols())) {
        Some(meant) => {
            let mended = written.split_inclusive(Unit::is_operator).map(|piece| {
                if piece.trim_end_matches(Unit::is_operator) == part {
                    piece.replacen(part, meant, 1)
                } else {
                    piece.to_owned()
                }
            });
            error.meant(&mended.collect::<String>())
        }
        None => error.suggest(part, Unit::symbols()),
    }
}
