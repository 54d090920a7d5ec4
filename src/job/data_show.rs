//! The values of one series.

use std::path::PathBuf;

use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{Localize, Text, quoted, text};
use crate::data::series::{DataSet, Merged, Wanted};
use crate::job::support::{Context, Outcome};
use crate::language::model::SeriesRequest;
use crate::report::{self, json};

pub struct Request {
    pub path: PathBuf,
    pub series: SeriesRequest,
}

pub fn run(context: &Context<'_>, Request { path, series }: &Request) -> Outcome {
    let loaded = context.data.load(
        context.folder,
        std::slice::from_ref(path),
        &Wanted::named([series.name.as_str()].into_iter()),
    );
    let findings =
        |more: Vec<Diagnostic>| loaded.diagnostics.iter().cloned().chain(more).map(Finding::from).collect::<Vec<_>>();
    if loaded.has_errors() {
        return Err(findings(Vec::new()));
    }
    let found = loaded.data.select(series, None).map_err(|error| findings(vec![error]))?;
    if found.is_empty() {
        return Err(findings(vec![unknown_series(&loaded.data, &series.name)]));
    }
    let merged = Merged::of(&found, None, None, None).map_err(findings)?;
    Ok(context.output.answer(
        findings(Vec::new()),
        || report::data::show(&found, &merged),
        || json::data::SeriesValues::of(&merged),
    ))
}

fn unknown_series(data: &DataSet, name: &str) -> Diagnostic {
    let near = Text::one_of(data.near_misses(name));
    let near = (!near.is_empty()).then(|| text!("The data has {near}.", "Die Daten enthalten {near}.", near));
    let help = near.text().then(text!("“tariff data list” shows all series.", "„tariff data list“ zeigt alle Reihen."));
    let message = text!("The data has no series {name}", "Die Daten enthalten keine Reihe {name}", name = quoted(name));
    Diagnostic::error(Code::UnknownSeries, message).help(help)
}
