//! `diff`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::Args;

use super::bill::PricingArguments;
use super::console::{Status, Stop};
use super::context::Context;
use super::customers::CustomerList;
use super::review::Threshold;
use super::usage::say;
use crate::audit::diff::{Revision, Side, day_with_prices, paired};
use crate::audit::review::Options;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{Text, text};
use crate::data::customer::assignment;
use crate::engine::bill::compare::Pricing;
use crate::front::files::{self, Commit, DataLoader};
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::report::diff::{Compared, Outcome};
use crate::report::{self, json};

#[derive(Args)]
pub struct DiffArguments {
    #[arg(value_name = "OLD", help = say(text!("The old file; with --against, the file or folder as it is now", "Die alte Datei; mit --against die Datei oder der Ordner im jetzigen Stand")))]
    first: PathBuf,
    #[arg(value_name = "NEW", required_unless_present = "against", conflicts_with = "against", help = say(text!("The new file", "Die neue Datei")))]
    second: Option<PathBuf>,
    #[arg(long, value_name = "GIT-REV", help = say(text!("Take the old version from this git revision", "Die alte Fassung aus dieser git-Revision nehmen")))]
    against: Option<String>,
    #[command(flatten)]
    pricing: PricingArguments,
    #[command(flatten)]
    list: CustomerList,
    #[command(flatten)]
    threshold: Threshold,
}

/// A version of a file, and the path that its data is looked for from.
struct Stored {
    document: Document,
    path: PathBuf,
    /// For an old version whose data is that of its revision too.
    commit: Option<Rc<Commit>>,
}

impl Stored {
    fn at(path: &Path) -> Result<Stored, Diagnostic> {
        Ok(Stored { document: files::compile_file(path)?, path: path.to_owned(), commit: None })
    }
}

fn from_git(path: &Path, revision: &str) -> Result<Vec<[Option<Stored>; 2]>, Diagnostic> {
    let (folder, within) = match path.file_name().filter(|_| !path.is_dir()) {
        Some(name) => (path.parent().unwrap_or(path), name.to_string_lossy()),
        None => (path, ".".into()),
    };
    let commit = Rc::new(Commit::find(folder, revision)?);
    let before = commit.contracts(&within)?;
    let mut paths: BTreeSet<PathBuf> = before.iter().map(|name| folder.join(name)).collect();
    match files::contracts_in(&[path.to_owned()]) {
        Ok(now) => paths.extend(now),
        Err(error) if before.is_empty() || error.code != Code::Usage => return Err(error),
        Err(_) => {}
    }
    let versions = |path: &PathBuf| {
        let old = before.iter().find(|name| folder.join(name) == *path).map(|name| commit.read(name)).transpose()?;
        let old = old.map(|old| Stored {
            document: Document::compile(&format!("{revision}:{}", files::display(path)), &old.text),
            path: path.clone(),
            commit: Some(commit.clone()),
        });
        let new = (old.is_none() || path.exists()).then(|| Stored::at(path)).transpose()?;
        Ok([old, new])
    };
    paths.iter().map(versions).collect()
}

pub fn diff(context: &Context, arguments: &DiffArguments) -> Result<Status, Stop> {
    let (files, old_name, new_name) = match (&arguments.second, &arguments.against) {
        (Some(second), _) => (
            vec![[Some(Stored::at(&arguments.first)?), Some(Stored::at(second)?)]],
            files::display(&arguments.first),
            files::display(second),
        ),
        (None, revision) => {
            let revision = revision.clone().unwrap_or_default();
            (from_git(&arguments.first, &revision)?, revision, files::display(&arguments.first))
        }
    };
    let documents = || files.iter().flatten().flatten().map(|stored| &stored.document);
    let mut findings: Vec<Finding> = files
        .iter()
        .flat_map(|[old, new]| [old.as_ref().filter(|_| arguments.against.is_none()), new.as_ref()])
        .flatten()
        .filter(|stored| stored.document.tariffs.is_empty())
        .flat_map(|stored| stored.document.findings.clone())
        .collect();
    if !findings.is_empty() {
        return Err(findings.into());
    }
    let tariffs = || documents().flat_map(|document| &document.tariffs);
    findings.extend(
        context
            .assignments
            .iter()
            .filter(|given| !tariffs().any(|tariff| assignment::applies(tariff, given)))
            .map(|given| super::check::unused(given)),
    );
    if let Some(name) = context.tariff.as_deref().filter(|name| tariffs().all(|tariff| tariff.head.name != *name)) {
        documents().try_for_each(|document| document.tariff(Some(name)).map(drop))?;
    }
    let mut all = Vec::new();
    for [old, new] in &files {
        all.extend(compare_file(context, arguments, [old.as_ref(), new.as_ref()], &mut findings)?);
    }
    let revisions = || all.iter().filter_map(Compared::revision);
    findings.extend(revisions().flat_map(|revision| revision.warnings.iter().cloned()));
    let subtitle = Text::join([old_name, new_name], " → ");
    context.console.answer_showing(
        &findings,
        |finding| finding.diagnostic.code == Code::FormulaChanged,
        || report::diff::page(subtitle, &all),
        || json::diff::Diff::of(&all, context.console.lang),
    )
}

fn compare_file(
    context: &Context,
    arguments: &DiffArguments,
    [old, new]: [Option<&Stored>; 2],
    findings: &mut Vec<Finding>,
) -> Result<Vec<Compared>, Stop> {
    let file = new.or(old).map(|stored| files::display(&stored.path)).unwrap_or_default();
    let [before, after] = [old, new].map(|stored| stored.map_or([].as_slice(), |stored| &stored.document.tariffs));
    let mut all = Vec::new();
    for [old_tariff, new_tariff] in paired(before, after) {
        let Some(tariff) = new_tariff
            .or(old_tariff)
            .filter(|tariff| context.tariff.as_ref().is_none_or(|name| *name == tariff.head.name))
        else {
            continue;
        };
        let outcome = match (old.zip(old_tariff), new.zip(new_tariff)) {
            (Some(old), Some(new)) => Outcome::Revised(Box::new(compare(context, arguments, old, new, findings)?)),
            (Some(_), None) => Outcome::Removed,
            _ if old.is_some() && before.is_empty() => Outcome::Incomparable,
            _ => Outcome::Added,
        };
        all.push(Compared { file: file.clone(), tariff: tariff.head.title_or_name().to_owned(), outcome });
    }
    Ok(all)
}

fn compare(
    context: &Context,
    arguments: &DiffArguments,
    old: (&Stored, &Tariff),
    new: (&Stored, &Tariff),
    findings: &mut Vec<Finding>,
) -> Result<Revision, Stop> {
    // A copy that was saved elsewhere has no data beside it, and takes the other version's.
    let has_data = |(stored, tariff): &(&Stored, &Tariff)| {
        context.loader.paths_of(tariff, &stored.path).iter().all(|path| path.exists())
    };
    let loader_for = |own, other: (&Stored, &Tariff)| match !has_data(&own) && has_data(&other) {
        true => DataLoader { paths: context.loader.paths_of(other.1, &other.0.path), ..context.loader.clone() },
        false => context.loader.clone(),
    };
    let (mut before, mut problems) = (context.take(&old.0.document, old.1)?, Vec::new());
    match old.0.commit.as_ref().map(|commit| context.loader.for_tariff_in(commit, old.1, &old.0.path)) {
        Some(loaded) if !loaded.has_errors() => before.loaded = loaded,
        broken => {
            problems.extend(broken.map(|_| old_data_unreadable()));
            before = before.with_data(&loader_for(old, new), &old.0.path)?;
        }
    }
    let after = context.take(&new.0.document, new.1)?.with_data(&loader_for(new, old), &new.0.path)?;
    let mut pricing = arguments.pricing.pricing()?;
    let options =
        Options { day: pricing.first_day(), least_market_weight: arguments.threshold.min_market_weight.clone() };
    if !arguments.pricing.is_given() {
        pricing = Pricing::KeyDate(day_with_prices(
            &Side { market: &after.market(options.day), givens: &after.givens, profiles: &[] },
            options.day,
        ));
    }
    let new_profiles = arguments.list.profiles(context, after.tariff, &after.givens, pricing, &mut problems)?;
    let old_profiles = arguments.list.profiles(context, before.tariff, &before.givens, pricing, &mut Vec::new())?;
    findings.extend(after.document.locate(problems));
    let (old_market, new_market) = (before.market(pricing.first_day()), after.market(pricing.first_day()));
    let sides = [
        &Side { market: &old_market, givens: &before.givens, profiles: &old_profiles },
        &Side { market: &new_market, givens: &after.givens, profiles: &new_profiles },
    ];
    let mut revision = Revision::of([before.document, after.document], sides, pricing, &options);
    revision.effects.iter_mut().for_each(|effects| effects.is_list = arguments.list.customers.is_some());
    if revision.effects.is_some() {
        findings.extend(after.document.locate(new_market.remarks_on_givens(pricing.request(&after.givens).days)));
    }
    Ok(revision)
}

fn old_data_unreadable() -> Diagnostic {
    let message = text!(
        "The index data of the old revision has errors, so both versions use the data as it is now",
        "Die Indexdaten der alten Revision haben Fehler; beide Fassungen verwenden daher die jetzigen Daten"
    );
    let help = text!("Compare the data files themselves.", "Vergleichen Sie die Datendateien selbst.");
    Diagnostic::warning(Code::DataFormat, message).help(help)
}
