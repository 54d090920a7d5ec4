//! Holds published figures and examples against the clauses.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use crate::audit::verify::{Check, verify};
use crate::base::diagnostic::{Code, Finding};
use crate::engine::prices::what_ifs_play_no_part;
use crate::job::support::{Context, Outcome};
use crate::language::compile::Document;
use crate::report::checks::{self, TestedFile};
use crate::report::json;

pub fn run(context: &Context<'_>, paths: &[PathBuf]) -> Outcome {
    let mut findings = Vec::new();
    let tested =
        context.for_each_file(paths, &mut findings, |path, document, own| test_file(context, path, document, own))?;
    let (tested, output): (Vec<TestedFile>, _) = (tested.into_iter().flatten().collect(), &context.output);
    if output.format.is_for_ci() {
        return Ok(output.answer_for_ci(findings, &checks::cases(&tested)));
    }
    let denial = output.denial.clone();
    let answer = output.answer(findings, || checks::page(&tested), || json::checks::Tested::of(&tested, output.lang));
    Ok(answer.showing(move |finding| finding.diagnostic.code == Code::NotCheckable && !denial.fails(finding)))
}

/// `None` for a file with errors.
fn test_file(
    context: &Context<'_>,
    path: &Path,
    document: &Document,
    findings: &mut Vec<Finding>,
) -> Outcome<Option<TestedFile>> {
    let mut checks = Vec::new();
    for tariff in context.tariffs_of(document)? {
        let opened = context.take(document, tariff, path)?;
        checks.extend(verify(tariff, &opened.loaded.data, context.source, &opened.givens));
        findings.extend(document.locate(what_ifs_play_no_part(tariff, &opened.givens)));
        findings.extend(opened.after_those_of_data([]));
    }
    let mut differences = Vec::new();
    checks.iter().flat_map(Check::diagnostics).for_each(|difference| difference.add_to(&mut differences));
    differences.sort_by_key(|difference| Reverse(difference.severity));
    findings.extend(document.locate(differences));
    Ok((!document.tariffs.is_empty()).then(|| TestedFile { file: document.source.name.clone(), checks }))
}
