//! The whole contract in plain sentences.

use std::path::Path;

use crate::job::support::{Context, Format, Outcome};
use crate::report;
use crate::report::page::Page;

pub const FORMATS: &[Format] = &[Format::Html, Format::Text, Format::Markdown, Format::Docx];

pub fn run(context: &Context<'_>, file: &Path) -> Outcome {
    let document = context.compile(file)?;
    let findings = context.choose(&document)?.findings([]);
    let pages = context.tariffs_of(&document)?.into_iter().map(report::contract::page);
    Ok(context.output.answer(findings, || pages.reduce(Page::followed_by).unwrap_or_default(), || ()))
}
