//! Holds a file against the contract's PDF, Word file or text.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Context, Outcome, beside, display};
use crate::audit::proofread::{Proofreading, proofread};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::{Localize, text};
use crate::data::prose::{self, Prose};
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::report::ci::Case;
use crate::report::{self, json};

pub struct Request {
    pub file: PathBuf,
    /// In place of those that the file names.
    pub texts: Vec<PathBuf>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let document = context.compile(&request.file)?;
    let (first, tariffs) = (context.choose(&document)?.tariff, context.tariffs_of(&document)?);
    let named = || tariffs.iter().flat_map(|tariff| texts_of(tariff, &request.file));
    let paths: Vec<PathBuf> = if request.texts.is_empty() { named().collect() } else { request.texts.clone() };
    if paths.is_empty() {
        return Err(document.locate([no_text()]));
    }
    let result = work_out(context, &document, &tariffs, &paths)?;
    let findings = [document.findings.clone(), document.locate(result.diagnostics.clone())].concat();
    let (output, source) = (&context.output, &document.source);
    if output.format.is_for_ci() {
        return Ok(output
            .answer_for_ci(findings, &[Case { file: source.name.clone(), name: first.head.title_or_name().text() }]));
    }
    let page = || report::proofread::page(first, source, &result);
    let answer = output.answer(findings, page, || json::checks::Proofread::of(source, &result, output.lang));
    let denial = output.denial.clone();
    Ok(answer.showing(move |finding| finding.diagnostic.code == Code::NotInFile && !denial.fails(finding)))
}

/// The files that a tariff's header names.
pub fn texts_of<'t>(tariff: &'t Tariff, file: &'t Path) -> impl Iterator<Item = PathBuf> + 't {
    tariff.texts.iter().map(move |text| beside(file, &text.value))
}

/// The words of all these files, each once.
pub(super) fn read_all(context: &Context<'_>, paths: &[PathBuf]) -> Result<Prose, Diagnostic> {
    let mut all = Prose { parts: Vec::new(), warnings: Vec::new() };
    let mut seen = HashSet::new();
    for path in paths.iter().filter(|path| seen.insert(*path)) {
        let prose = read(context, path)?;
        all.parts.extend(prose.parts);
        all.warnings.extend(prose.warnings);
    }
    Ok(all)
}

pub fn work_out(
    context: &Context<'_>,
    document: &Document,
    tariffs: &[&Tariff],
    paths: &[PathBuf],
) -> Result<Proofreading, Diagnostic> {
    let Prose { parts, warnings } = read_all(context, paths)?;
    let is_wanted = |header: &crate::language::syntax::ast::Header| {
        tariffs.iter().any(|tariff| tariff.head.span == header.head.span)
    };
    let mut result = proofread(&document.source.text, &parts, |section| section.header.as_ref().is_some_and(is_wanted));
    result.diagnostics.splice(..0, warnings);
    Ok(result)
}

fn read(context: &Context<'_>, path: &Path) -> Result<Prose, Diagnostic> {
    let bytes = context.folder.read_up_to(path, limits::UPLOAD_BYTES + 1)?;
    if bytes.len() > limits::UPLOAD_BYTES {
        Err(prose::too_large(&display(path)))
    } else {
        prose::read(&display(path), &bytes)
    }
}

fn no_text() -> Diagnostic {
    Diagnostic::error(Code::Usage, text!("The contract's text is not named", "Der Vertragstext ist nicht genannt"))
        .help(text!(
            "Name its PDF, docx or text after --text, or in the header:\n  text \"contract.pdf\"",
            "Nennen Sie ihn als PDF, docx oder Text hinter --text oder im Kopf der Datei:\n  text \"vertrag.pdf\""
        ))
}
