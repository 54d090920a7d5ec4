//! `check` and `test`.

use std::path::Path;

use super::arguments::Files;
use super::console::{Format, Status, Stop};
use super::context::Context;
use crate::audit::verify::{Check, verify};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::parallel;
use crate::base::text::{Text, quoted, text};
use crate::data::customer::assignment;
use crate::engine::eval::what_ifs_play_no_part;
use crate::front::files;
use crate::language::compile::Document;
use crate::report::checks::{self, TestedFile};
use crate::report::ci::Case;
use crate::report::drawing::tally;
use crate::report::json;
use crate::report::page::Page;

pub const FORMATS: &[Format] =
    &[Format::Text, Format::Json, Format::Github, Format::Sarif, Format::Gitlab, Format::Junit];

/// Compiles each file and hands it to `work`. A file that cannot be read is a finding, and the rest go on.
pub fn for_each_file<T: Send>(
    context: &Context,
    files: &Files,
    findings: &mut Vec<Finding>,
    work: impl Fn(&Path, &Document, &mut Vec<Finding>) -> Result<T, Stop> + Sync,
) -> Result<Vec<T>, Stop> {
    let outcomes = parallel::map(&files::contracts_in(&files.paths)?, |path| match files::compile_file(path) {
        Ok(document) => {
            let mut own = document.findings.clone();
            let is_used = |given: &&String| {
                document.tariffs.is_empty() || document.tariffs.iter().any(|tariff| assignment::applies(tariff, given))
            };
            (Some(work(path, &document, &mut own)), own, context.assignments.iter().filter(is_used).collect())
        }
        Err(unreadable) => (None, vec![unreadable.into()], Vec::new()),
    });
    let (mut results, mut unused) = (Vec::new(), context.assignments.clone());
    for (result, own, used) in outcomes {
        findings.extend(own);
        results.extend(result.transpose()?);
        unused.retain(|given| !used.contains(&given));
    }
    findings.extend(unused.iter().map(|given| self::unused(given)));
    Ok(results)
}

/// A mistyped name must not quietly leave an input at its default.
pub fn unused(given: &str) -> Finding {
    let message = text!(
        "No tariff has an input or index for {given}",
        "Kein Tarif hat eine Eingabe oder einen Index für {given}",
        given = quoted(given)
    );
    Diagnostic::error(Code::Usage, message)
        .help(text!("Check the name after --set.", "Prüfen Sie den Namen nach --set."))
        .into()
}

pub fn check(context: &Context, files: &Files) -> Result<Status, Stop> {
    let mut findings = Vec::new();
    let names = for_each_file(context, files, &mut findings, |_, document, _| Ok(document.source.name.clone()))?;
    let has_findings = |name: &&String| findings.iter().any(|finding| finding.file() == Some(name));
    let cases: Vec<Case> = names
        .iter()
        .filter(|name| !has_findings(name))
        .map(|name| Case { file: name.clone(), name: Text::verbatim("check") })
        .collect();
    if let Some(outcome) = context.console.answer_ci(&findings, &cases) {
        return outcome;
    }
    let count = names.len();
    let checked = if count == 1 {
        text!("1 file checked", "1 Datei geprüft")
    } else {
        text!("{count} files checked", "{count} Dateien geprüft")
    };
    context.console.answer(
        &findings,
        || Page::new(checked.labelling(tally(findings.iter())), Text::default()),
        || json::checks::Checked { files: names },
    )
}

pub fn test(context: &Context, files: &Files) -> Result<Status, Stop> {
    let mut findings = Vec::new();
    let cache = files::DataCache::new(context.loader.clone());
    let tested = for_each_file(context, files, &mut findings, |path, document, findings| {
        let mut checks = Vec::new();
        for tariff in context.tariffs_of(document)? {
            let (loaded, givens) = (cache.for_tariff(tariff, path), context.givens_that_apply(tariff)?);
            checks.extend(verify(tariff, &loaded.data, context.source, &givens));
            findings.extend(document.locate(what_ifs_play_no_part(tariff, &givens)));
            findings.extend(document.locate(loaded.diagnostics.clone()));
        }
        let mut differences = Vec::new();
        checks.iter().flat_map(Check::diagnostics).for_each(|difference| difference.add_to(&mut differences));
        differences.sort_by_key(|difference| std::cmp::Reverse(difference.severity));
        findings.extend(document.locate(differences));
        Ok((!document.tariffs.is_empty()).then(|| TestedFile { file: document.source.name.clone(), checks }))
    })?;
    let tested: Vec<TestedFile> = tested.into_iter().flatten().collect();
    if let Some(outcome) = context.console.answer_ci(&findings, &checks::cases(&tested)) {
        return outcome;
    }
    context.console.answer_showing(
        &findings,
        |finding| finding.diagnostic.code == Code::NotCheckable && !context.console.fails(finding),
        || checks::page(&tested),
        || json::checks::Tested::of(&tested, context.console.lang),
    )
}
