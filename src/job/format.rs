//! Gives files the common layout, but only where that provably leaves the meaning as it is.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::audit::diff::changes;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::source::Source;
use crate::base::text::{Lang, Text, text};
use crate::job::support::{Context, Folder, Outcome, contracts_in, display, read_contract};
use crate::language::compile::Document;
use crate::language::syntax::{layout, words};
use crate::report::json;
use crate::report::page::Page;

pub struct Request {
    pub paths: Vec<PathBuf>,
    /// Change nothing, but fail if a file would change.
    pub only_check: bool,
    /// Rewrite the keywords in this language, and leave the layout as it is.
    pub keywords: Option<Lang>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let (mut written, mut findings, paths) = (Vec::new(), Vec::new(), contracts_in(context.folder, &request.paths)?);
    for path in &paths {
        match format_file(context.folder, path, request) {
            Ok(was_rewritten) => written.extend(was_rewritten.then(|| display(path))),
            Err(own) => findings.extend(own),
        }
    }
    let (read, count) = (paths.len(), written.len());
    let title = text!("Files read: {read}; rewritten: {count}", "Dateien gelesen: {read}; neu geschrieben: {count}");
    Ok(context.output.answer(
        findings,
        || Page::listing(title, &written),
        || json::checks::Written { written: written.clone() },
    ))
}

/// Whether it was rewritten.
fn format_file(folder: &dyn Folder, path: &Path, request: &Request) -> Outcome<bool> {
    let saved = read_contract(folder, path)?;
    let source = Arc::new(Source::new(&display(path), &saved.text));
    let rewritten = request.keywords.map_or_else(|| tidy(&saved.text), |lang| with_keywords(&saved.text, lang));
    let laid_out = rewritten.map_err(|errors| Finding::all_in(&source, errors))?;
    let bytes = saved.format.encode(&laid_out)?;
    if bytes == saved.bytes {
        return Ok(false);
    }
    if request.only_check {
        return Err(Finding::all_in(&source, [not_laid_out(&source, &laid_out, request.keywords)]));
    }
    folder.replace(path, &bytes)?;
    Ok(true)
}

fn not_laid_out(source: &Source, laid_out: &str, keywords: Option<Lang>) -> Diagnostic {
    let line = source.text.lines().zip(laid_out.lines()).take_while(|(old, new)| old == new).count() + 1;
    if let Some(code) = keywords.map(Lang::code) {
        let message = text!(
            "The file has keywords in the other language",
            "Die Datei hat Schlüsselwörter in der anderen Sprache"
        );
        let help =
            text!("Run “tariff fmt --keywords {code}” on it.", "Wenden Sie „tariff fmt --keywords {code}“ darauf an.");
        return Diagnostic::error(Code::Unformatted, message).at(source.line(line)).help(help);
    }
    let message = text!(
        "From here on, the file is not in the common layout",
        "Ab hier hat die Datei nicht das einheitliche Layout"
    );
    let help = text!("Run “tariff fmt” on it.", "Wenden Sie „tariff fmt“ darauf an.");
    Diagnostic::error(Code::Unformatted, message).at(source.line(line)).help(help)
}

pub fn tidy(text: &str) -> Result<String, Vec<Diagnostic>> {
    let laid_out = layout::format(text).map_err(|errors| words::in_words_of(text, errors))?;
    if laid_out == text || means_the_same(text, &laid_out) {
        return Ok(laid_out);
    }
    let message = text!(
        "The common layout would change what this file means, so it is left as it is",
        "Das einheitliche Layout würde die Bedeutung dieser Datei ändern; sie bleibt deshalb, wie sie ist"
    );
    let help = text!(
        "Mend any errors first. If there are none, this is a fault of the program: please report it with the file.",
        "Beheben Sie zuerst etwaige Fehler. Gibt es keine, liegt der Fehler im Programm: Bitte melden Sie ihn mit der Datei."
    );
    Err(vec![Diagnostic::error(Code::Unformatted, message).help(help)])
}

pub fn with_keywords(text: &str, lang: Lang) -> Result<String, Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = Document::compile("", text)
        .findings
        .into_iter()
        .map(|finding| finding.diagnostic)
        .filter(Diagnostic::is_error)
        .collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let converted = words::convert(text, lang);
    if means_the_same(text, &converted) {
        return Ok(converted);
    }
    let is_keyword = |name: &&String| words::phrases().iter().any(|phrase| phrase.written(lang) == name.as_str());
    let scan = words::Scan::of(text, words::language_of(text));
    let clashes: BTreeSet<&String> = scan.names.iter().filter(is_keyword).collect();
    let message = text!(
        "With the other keywords this file would mean something else, so it is left as it is",
        "Mit den anderen Schlüsselwörtern hätte diese Datei eine andere Bedeutung; sie bleibt deshalb, wie sie ist"
    );
    let help = match clashes.is_empty() {
        true => text!(
            "This is a fault of the program: please report it with the file.",
            "Das ist ein Fehler des Programms: Bitte melden Sie ihn mit der Datei."
        ),
        false => text!(
            "Rename what is a keyword there: {names}",
            "Benennen Sie um, was dort ein Schlüsselwort ist: {names}",
            names = Text::join(clashes, ", ")
        ),
    };
    Err(vec![Diagnostic::error(Code::Unformatted, message).help(help)])
}

/// A file with errors must keep just those.
fn means_the_same(before: &str, after: &str) -> bool {
    let [before, after] = [before, after].map(|text| Document::compile("", text));
    let codes =
        |document: &Document| document.findings.iter().map(|finding| finding.diagnostic.code).collect::<Vec<_>>();
    codes(&before) == codes(&after)
        && before.tariffs.len() == after.tariffs.len()
        && before.tariffs.iter().zip(&after.tariffs).all(|(old, new)| changes(old, new).is_empty())
}

#[cfg(test)]
mod tests {
    use super::means_the_same;

    #[test]
    fn a_blank_that_changes_a_formula_or_breaks_a_word_is_found() {
        let file =
            |line: &str| format!("tariff \"T\" {{ }}\ninput h: count\nprice P: EUR {{\nbase 1\n{line}\nround 2\n}}\n");
        let half_yearly = file("adjusts half-yearly\nformula P0");
        assert!(means_the_same(&half_yearly, &half_yearly.replace("base 1", "base   1")));
        assert!(!means_the_same(&half_yearly, &half_yearly.replace('-', " - ")));
        assert!(!means_the_same(&file("formula 6 EUR*h/h * 2"), &file("formula 6 EUR * h * 2")));
    }
}
