//! The routes that help with the text. None writes a file.

use serde_json::{Value, json};

use super::call::{Call, mend_first, unreadable_request};
use super::problems::Stretch;
use super::views::date;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::source::offset_of_utf16;
use crate::base::text::{Lang, Localize, text};
use crate::job::{self, edit};
use crate::language::editing::Symbols;
use crate::language::syntax::words::language_of;

fn caret(call: &Call<'_>) -> usize {
    offset_of_utf16(&call.question.text, call.question.caret)
}

pub fn completions(call: &Call<'_>) -> Value {
    let (typed, suggestions) = job::complete::run(&call.question.text, caret(call));
    let suggestions: Vec<Value> =
        suggestions.iter().map(|own| json!({ "word": own.word, "detail": own.detail })).collect();
    json!({ "typed": Stretch::of(&call.question.text, typed), "suggestions": suggestions })
}

pub fn hover(call: &Call<'_>) -> Result<Value, Diagnostic> {
    let (text, day) = (&call.question.text, date(&call.question.choice.day).unwrap_or(call.context.today));
    let symbols = Symbols::of(text);
    let found = call.analysis()?.hover(&symbols, caret(call), day);
    Ok(found.map_or(Value::Null, |(span, words)| {
        json!({ "place": Stretch::of(text, span), "words": words.localize(call.lang()), "isName": symbols.at(caret(call)).is_some() })
    }))
}

/// The whole new text.
pub fn rewritten(route: &str, call: &Call<'_>) -> Result<String, Diagnostic> {
    let (question, text) = (&call.question, call.question.text.as_str());
    let own_cause = |errors: Vec<Diagnostic>| {
        errors.into_iter().find(|own| own.code == Code::Unformatted).unwrap_or_else(mend_first)
    };
    match route {
        "format" => job::format::tidy(text).map_err(own_cause),
        "keywords" => job::format::with_keywords(text, language_of(text).pick(Lang::De, Lang::En)).map_err(own_cause),
        "rename" => rename(call),
        "fill" => edit::placeholders::fill(text, caret(call), &question.value),
        "accept" => accept(call),
        "publish" => edit::publish::run(&call.chosen(&call.analysis()?)?, date(&question.choice.day)?),
        "series" => edit::series::run(text, call.chosen(&call.analysis()?)?.tariff, &question.name, &question.value),
        _ => Err(unreadable_request()),
    }
}

fn rename(call: &Call<'_>) -> Result<String, Diagnostic> {
    let (mut text, name) = (call.question.text.clone(), call.question.value.trim());
    let spans =
        Symbols::of(&text).rename(&text, caret(call), name).map_err(|why| Diagnostic::error(Code::Usage, why))?;
    spans.iter().rev().for_each(|span| text.replace_range(span.start..span.end, name));
    Ok(text)
}

/// The finding is known by its place and its message.
fn accept(call: &Call<'_>) -> Result<String, Diagnostic> {
    let (analysis, question, offset) = (call.analysis()?, &call.question, caret(call));
    let is_meant = |finding: &Finding| {
        let own = &finding.diagnostic;
        edit::accept::is_possible(own)
            && own.span().map_or(0, |span| span.start) == offset
            && own.message.get(call.lang()) == question.name
    };
    let gone =
        || Diagnostic::error(Code::Usage, text!("This finding is no longer there", "Diesen Befund gibt es nicht mehr"));
    let finding = analysis.findings(call.context.today).into_iter().find(is_meant).ok_or_else(gone)?;
    let tariffs = &analysis.document.tariffs;
    let tariff =
        tariffs.iter().rfind(|tariff| tariff.head.extent.start <= offset).or(tariffs.first()).ok_or_else(mend_first)?;
    edit::accept::run(&question.text, tariff, &finding.diagnostic, &question.value)
}
