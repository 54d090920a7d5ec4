//! Compiles files, and reports every error.

use std::path::PathBuf;

use crate::base::text::{Text, text};
use crate::job::support::{Context, Format, Outcome};
use crate::report::ci::Case;
use crate::report::drawing::tally;
use crate::report::json;
use crate::report::page::Page;

pub const FORMATS: &[Format] =
    &[Format::Text, Format::Json, Format::Github, Format::Sarif, Format::Gitlab, Format::Junit];

pub fn run(context: &Context<'_>, paths: &[PathBuf]) -> Outcome {
    let mut findings = Vec::new();
    let names = context.for_each_file(paths, &mut findings, |_, document, _| Ok(document.source.name.clone()))?;
    if context.output.format.is_for_ci() {
        let clean = names.into_iter().filter(|name| findings.iter().all(|finding| finding.file() != Some(name)));
        let cases: Vec<Case> = clean.map(|file| Case { file, name: Text::verbatim("check") }).collect();
        return Ok(context.output.answer_for_ci(findings, &cases));
    }
    let checked = match names.len() {
        1 => text!("1 file checked", "1 Datei geprüft"),
        count => text!("{count} files checked", "{count} Dateien geprüft"),
    };
    let title = checked.labelling(tally(findings.iter()));
    Ok(context.output.answer(findings, || Page::new(title, Text::default()), || json::checks::Checked { files: names }))
}
