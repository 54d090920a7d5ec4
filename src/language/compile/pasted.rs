//! One error with one mend for a formula that was pasted as it is printed, in place of an error for each sign.

use crate::base::diagnostic::{Code, Diagnostic, Fix, Place};
use crate::base::number::DecimalMark;
use crate::base::source::Span;
use crate::base::text::text;
use crate::language::paste::{self, Mended, Surroundings};
use crate::language::syntax::outline::{Item, TokenKind, statements, tokens};
use crate::language::syntax::words::{Scan, language_of};
use crate::language::syntax::{self, Parsed};

const SYMPTOMS: [Code; 5] =
    [Code::Syntax, Code::MissingOperator, Code::UnknownUnit, Code::UnknownName, Code::UnitMismatch];
/// Each costs a further compilation.
const MOST_FORMULAS: usize = 12;
const MOST_BYTES: usize = 100_000;

struct Mend {
    span: Span,
    mended: Mended,
}

fn is_within(diagnostic: &Diagnostic, span: Span) -> bool {
    diagnostic.is_error() && diagnostic.span().is_some_and(|own| own.start <= span.end && span.start <= own.end)
}

/// `check` gives the findings of a text.
pub fn with_mends(text: &str, found: Vec<Diagnostic>, check: impl Fn(&str) -> Vec<Diagnostic>) -> Vec<Diagnostic> {
    let has_symptom =
        |found: &[Diagnostic], span| found.iter().any(|own| SYMPTOMS.contains(&own.code) && is_within(own, span));
    if text.len() > MOST_BYTES || !has_symptom(&found, Span::new(0, text.len())) {
        return found;
    }
    let (Parsed { outline, mark, .. }, lang) = (syntax::parse(text), language_of(text));
    let names = Scan::of(text, lang).names;
    let mends: Vec<Mend> = formulas(text, &outline.items)
        .into_iter()
        .filter(|span| has_symptom(&found, *span))
        .map(|span| Mend {
            span,
            mended: paste::mend(span.slice(text), &Surroundings { names: Some(&names), mark, lang }),
        })
        .filter(|mend| differs(mend, text, mark))
        .take(MOST_FORMULAS)
        .filter(|mend| reads_well(mend, text, &check))
        .collect();
    if mends.is_empty() {
        return found;
    }
    let remaining = check(&applied(text, &mends)).into_iter().map(|own| in_original(own, text, &mends));
    remaining.chain(mends.iter().map(|mend| error(mend, &found))).collect()
}

fn differs(mend: &Mend, text: &str, mark: DecimalMark) -> bool {
    let signs = |formula: &str| {
        let alike = formula.replace(['−', '–', '‑'], "-").replace(mark.other().symbol(), &mark.symbol().to_string());
        alike.split_whitespace().collect::<String>()
    };
    // `package = comfort` is a comparison.
    mend.mended.formula.contains(['*', '×', '·', '⋅', '∙', '/', '+', '-'])
        && signs(mend.span.slice(text)) != signs(&mend.mended.formula)
}

/// Names that are yet to be declared are no fault of the mend.
fn reads_well(mend: &Mend, text: &str, check: impl Fn(&str) -> Vec<Diagnostic>) -> bool {
    let span = Span::new(mend.span.start, mend.span.start + mend.mended.formula.len());
    let is_fault =
        |own: &Diagnostic| is_within(own, span) && SYMPTOMS.contains(&own.code) && own.code != Code::UnknownName;
    !mend.mended.formula.ends_with(['*', '/', '+', '-'])
        && !check(&applied(text, std::slice::from_ref(mend))).iter().any(is_fault)
}

/// From its keyword to the end of its last line, since LaTeX's braces break a statement apart.
fn formulas(text: &str, items: &[Item]) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for statement in statements(items) {
        let opener = statement.words().next().and_then(|first| match first.text.as_str() {
            "formula" | "amount" => Some(first),
            "let" | "charge" => statement.words().find(|word| word.text == "="),
            _ => None,
        });
        match (opener, &statement.block) {
            _ if spans.last().is_some_and(|last| statement.head().start < last.end) => {}
            (Some(opener), _) => spans.extend(formula_after(text, opener.span.end, statement.head().end)),
            (None, Some(block)) => spans.extend(formulas(text, &block.items)),
            (None, None) => {}
        }
    }
    spans
}

fn formula_after(text: &str, start: usize, least_end: usize) -> Option<Span> {
    let rest = Span::new(start, text.len()).slice(text);
    let window: String = rest.split_inclusive('\n').take(12).collect();
    let (mut open, mut taken): (usize, Option<Span>) = (0, None);
    let all = tokens(&window);
    for (position, token) in all.iter().enumerate() {
        let next = all.get(position + 1);
        let is_unfinished = taken.is_some_and(|so_far| {
            [" x", "∗", "\\times", "\\cdot"].iter().any(|sign| so_far.slice(&window).ends_with(sign))
        });
        let goes_on = is_unfinished
            || open > 0
            || start + token.span.start < least_end
            || next.is_some_and(|next| ["x", "∗", "+", "\\"].contains(&next.text.as_str()));
        match token.rule {
            TokenKind::line_end if goes_on => continue,
            // What follows a comment would be lost with it.
            TokenKind::comment if start + token.span.start < least_end => return None,
            TokenKind::line_end | TokenKind::comment => break,
            TokenKind::close_block if open == 0 => break,
            TokenKind::name if next.is_some_and(|why| why.rule == TokenKind::string) => break,
            TokenKind::open_block | TokenKind::open_bracket => open += 1,
            TokenKind::close_block | TokenKind::close_bracket => open = open.saturating_sub(1),
            _ => {}
        }
        taken = Some(taken.map_or(token.span, |so_far| so_far.to(token.span)));
    }
    taken.map(|span| Span::new(start + span.start, start + span.end))
}

fn applied(text: &str, mends: &[Mend]) -> String {
    let mut mended = text.to_owned();
    mends.iter().rev().for_each(|mend| mended.replace_range(mend.span.start..mend.span.end, &mend.mended.formula));
    mended
}

/// A finding about the mended text, at its place in the text as it is.
fn in_original(mut diagnostic: Diagnostic, text: &str, mends: &[Mend]) -> Diagnostic {
    if let Some(span) = diagnostic.span() {
        diagnostic.place = Place::Contract(original(span, text, mends));
    }
    diagnostic.related.iter_mut().for_each(|label| label.span = original(label.span, text, mends));
    let fix = diagnostic.fix.take().map(|fix| Fix { span: original(fix.span, text, mends), ..fix });
    diagnostic.fix =
        fix.filter(|fix| mends.iter().all(|mend| fix.span.end < mend.span.start || mend.span.end < fix.span.start));
    diagnostic
}

fn original(mut span: Span, text: &str, mends: &[Mend]) -> Span {
    for Mend { span: own, mended } in mends {
        let end = own.start + mended.formula.len();
        let shifted = |offset: usize| if offset >= end { offset - end + own.end } else { offset.min(own.start) };
        if own.start <= span.start && span.end <= end {
            let word = Span::new(span.start - own.start, span.end - own.start).slice(&mended.formula);
            // Findings at one place count as one, so each keeps a place of its own.
            let near = text.floor_char_boundary(span.start.min(own.end));
            let found = own.slice(text).find(word).map(|at| Span::new(own.start + at, own.start + at + word.len()));
            return found.unwrap_or(Span::new(near, own.end));
        }
        span = Span::new(shifted(span.start), shifted(span.end));
    }
    span
}

fn error(Mend { span, mended }: &Mend, found: &[Diagnostic]) -> Diagnostic {
    let formula = &mended.formula;
    let mut own = found.iter().filter(|own| is_within(own, *span));
    let error = match (own.next(), own.next()) {
        (Some(only), None) if only.code == Code::MissingOperator && mended.result.is_none() => only.clone(),
        _ => {
            let code = if mended.adds_multiplication { Code::MissingOperator } else { Code::Syntax };
            let message = text!(
                "This formula is written as it is printed; here it needs * and / and plain names",
                "Diese Formel ist wie im Druck geschrieben; hier braucht sie * und / und einfache Namen"
            );
            Diagnostic::error(code, message).at(*span)
        }
    };
    let mut error = error.help(text!(
        "Compare this with the contract, and write:\n  {formula}",
        "Vergleichen Sie dies mit dem Vertrag, und schreiben Sie:\n  {formula}"
    ));
    error.fix = Some(Fix { span: *span, replacement: formula.clone() });
    error
}
