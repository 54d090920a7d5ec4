//! The series that files and folders hold.

use std::path::PathBuf;

use crate::base::diagnostic::Finding;
use crate::data::series::Wanted;
use crate::job::support::{Context, Loaded, Outcome};
use crate::report::{self, json};

pub fn run(context: &Context<'_>, paths: &[PathBuf]) -> Outcome {
    let Loaded { data, diagnostics, .. } = context.data.load(context.folder, paths, &Wanted::All);
    let findings = diagnostics.into_iter().map(Finding::from).collect();
    Ok(context.output.answer(
        findings,
        || report::data::list(&data),
        || json::data::SeriesList::of(&data, context.output.lang),
    ))
}
