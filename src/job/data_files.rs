//! A tariff's data files one by one: how each was read, or why it was not.

use std::path::{Path, PathBuf};

use super::analyse::Analysis;
use super::support::{Context, Entry, Opened, display, is_contract, plain, read_contract};
use crate::base::diagnostic::{Diagnostic, Place};
use crate::base::text::text;
use crate::data::series::Wanted;
use crate::report;
use crate::report::page::{Block, Page};

/// A file that serves no index is read again to show what it holds instead, if that is quick.
const SMALL_BYTES: u64 = 200_000;

pub struct DataFile {
    pub path: PathBuf,
    pub has_errors: bool,
    /// It has a series that the tariff reads.
    pub is_used: bool,
    pub page: Page,
}

/// Where new files go.
pub fn directory(context: &Context<'_>, opened: &Opened<'_>, contract: &Path) -> Option<PathBuf> {
    let is_file = |path: &PathBuf| matches!(context.folder.entry(path), Some(Entry::File(_)));
    context.data.paths_of(opened.tariff, contract).into_iter().find(|path| !is_file(path))
}

pub fn paths(context: &Context<'_>, opened: &Opened<'_>, contract: &Path) -> Vec<PathBuf> {
    let folder = context.folder;
    let named = context.data.paths_of(opened.tariff, contract).into_iter();
    let reachable = named.filter(|path| folder.exists(path) && folder.admit(path).is_ok());
    let all =
        reachable.flat_map(|path| if folder.is_directory(&path) { folder.files_in(&path) } else { vec![Ok(path)] });
    all.flatten().filter(|path| !is_contract(path)).collect()
}

pub fn run(context: &Context<'_>, opened: &Opened<'_>, contract: &Path) -> Vec<DataFile> {
    let (all, loaded) = (paths(context, opened, contract), &opened.loaded);
    let names: Vec<String> = all.iter().map(|path| display(path)).collect();
    // A sheet's or an archive member's label starts with its file's name.
    let owner = |label: &str| names.iter().filter(|name| label.starts_with(*name)).max_by_key(|name| name.len());
    let describe = |(path, name): (PathBuf, &String)| {
        let is_own = |label: &str| owner(label) == Some(name);
        let is_about_it = |problem: &&Diagnostic| matches!(&problem.place, Place::Table(place) if is_own(&place.file));
        let problems: Vec<&Diagnostic> = loaded.diagnostics.iter().filter(is_about_it).collect();
        let has_errors = problems.iter().any(|problem| problem.is_error());
        let is_used = loaded.data.series.iter().any(|series| is_own(&series.file));
        let mut page = match is_used || has_errors {
            true => report::data::of_file(&loaded.data, is_own),
            false => unused(context, &path),
        };
        let said = problems.iter().map(|problem| {
            let words = problem.sentence().then(&problem.help);
            if problem.is_error() { Block::Alert(words) } else { Block::Remark(words) }
        });
        page.blocks.splice(..0, said);
        DataFile { path, has_errors, is_used, page }
    };
    all.into_iter().zip(&names).map(describe).collect()
}

/// The contracts in which another tariff than the open one reads a series of this file.
pub fn other_readers(context: &Context<'_>, opened: &Opened<'_>, contracts: &[String], file: &Path) -> Vec<String> {
    let reads_it = |name: &&String| {
        let Ok(saved) = read_contract(context.folder, Path::new(name)) else { return false };
        let analysis = Analysis::of(context, Path::new(name), &saved.text);
        let is_open = |other: &Opened<'_>| {
            **name == opened.document.source.name && other.tariff.head.name == opened.tariff.head.name
        };
        analysis.tariffs().filter(|other| !is_open(other)).any(|other| {
            let own = other.loaded.files.iter().find(|own| plain(own) == plain(file)).map(|own| display(own));
            own.is_some_and(|own| other.loaded.data.series.iter().any(|series| series.file.starts_with(&own)))
        })
    };
    contracts.iter().filter(reads_it).cloned().collect()
}

fn unused(context: &Context<'_>, path: &Path) -> Page {
    let mut page = Page::default();
    page.say(text!(
        "It has no series that this tariff names. A series must be called as the index's “series” line says.",
        "Sie enthält keine Reihe, die dieser Tarif nennt. Eine Reihe muss so heißen wie in der Zeile „Reihe“ des Index."
    ));
    if matches!(context.folder.entry(path), Some(Entry::File(Some(stamp))) if stamp.bytes < SMALL_BYTES) {
        let whole = context.data.load(context.folder, &[path.to_owned()], &Wanted::All);
        page.blocks.extend(report::data::of_file(&whole.data, |_| true).blocks);
    }
    page
}
