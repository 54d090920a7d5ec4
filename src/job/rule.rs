//! What a rule or an error means.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::{Keyword, suggestion};
use crate::base::text::{quoted, text};
use crate::job::support::{Context, Format, Outcome};
use crate::report::json::review::Rules;
use crate::report::rules;

/// Without a name, all are listed.
pub fn run(context: &Context<'_>, name: Option<&str>) -> Outcome {
    let output = &context.output;
    let Some(name) = name else {
        return Ok(output.answer(
            Vec::new(),
            || rules::all(output.format != Format::Text),
            || Rules::of(Code::ALL, output.lang),
        ));
    };
    let code = Code::from_word(name).ok_or_else(|| {
        let message = text!(
            "There is no rule or error {name}",
            "Es gibt keine Regel und keinen Fehler {name}",
            name = quoted(name)
        );
        Diagnostic::error(Code::Usage, message).help(suggestion(name, Code::words()))
    })?;
    Ok(output.answer(Vec::new(), || rules::page(code), || Rules::of(&[code], output.lang)))
}
