//! What a revision changes, in words and in euros.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::audit::costs::CostChanges;
use crate::audit::diff::{Revision, Side, day_with_prices, paired};
use crate::audit::review::Options;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::data::customer::assignment;
use crate::engine::bill::Pricing;
use crate::job::support::{
    Context, Costing, CustomerList, Folder, Format, Opened, Outcome, contracts_in, display, read_contract,
};
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::report::diff::{Compared, Outcome as Fate};
use crate::report::{self, json};

pub enum Old<'o> {
    /// Another file of the same folder.
    File(PathBuf),
    /// The same paths in another folder, such as a git revision.
    Folder { folder: &'o dyn Folder, name: String },
}

pub struct Request<'r> {
    pub old: Old<'r>,
    /// Against another folder, it may be a directory.
    pub new: PathBuf,
    /// By default a year at the prices of today, or of the latest day that has any.
    pub pricing: Option<Pricing>,
    pub list: Option<CustomerList>,
    pub least_market_weight: Number,
    /// In place of the two versions' names.
    pub subtitle: Option<Text>,
}

/// A version of a file, and where its data is looked for.
struct Stored<'s> {
    document: Document,
    path: PathBuf,
    folder: &'s dyn Folder,
}

/// Old and new; one of them may not exist.
type Versions<'s> = [Option<Stored<'s>>; 2];

pub fn run(context: &Context<'_>, request: &Request<'_>) -> Outcome {
    let files = versions(context, request)?;
    refuse_errors(request, &files)?;
    let documents = || files.iter().flatten().flatten().map(|stored| &stored.document);
    let tariffs = || documents().flat_map(|document| &document.tariffs);
    if let Some(name) = context.tariff.as_deref().filter(|name| tariffs().all(|tariff| tariff.head.name != *name)) {
        documents().try_for_each(|document| document.tariff(Some(name)).map(drop))?;
    }
    let findings = context.unused_assignments(|given| tariffs().any(|tariff| assignment::applies(tariff, given)));
    let (mut comparer, mut all) = (Comparer { context, request, findings }, Vec::new());
    for [old, new] in &files {
        all.extend(comparer.files(old.as_ref(), new.as_ref())?);
    }
    let mut findings = comparer.findings;
    findings.extend(all.iter().filter_map(Compared::revision).flat_map(|revision| revision.warnings.iter().cloned()));
    let (output, lang) = (&context.output, context.output.lang);
    let answer = if output.format == Format::Json {
        let rows = all.iter().filter_map(Compared::effects).map(|effects| effects.costs.count()).max().unwrap_or(0);
        output.long_json(findings, rows, move |out| out.write(json::diff::Diff::of(&all, lang)))
    } else {
        output.page_with_annexes(findings, report::diff::page(subtitle(request), &all), report::diff::annexes(&all))?
    };
    Ok(answer.showing(|finding| finding.diagnostic.code == Code::FormulaChanged))
}

fn subtitle(request: &Request<'_>) -> Text {
    let old = match &request.old {
        Old::File(path) => display(path),
        Old::Folder { name, .. } => name.clone(),
    };
    request.subtitle.clone().unwrap_or_else(|| Text::join([old, display(&request.new)], " → "))
}

fn versions<'s>(context: &Context<'s>, request: &Request<'s>) -> Result<Vec<Versions<'s>>, Diagnostic> {
    let current = |path: &Path| {
        Ok::<_, Diagnostic>(Stored { document: context.compile(path)?, path: path.to_owned(), folder: context.folder })
    };
    let (folder, name) = match &request.old {
        Old::File(old) => return Ok(vec![[Some(current(old)?), Some(current(&request.new)?)]]),
        Old::Folder { folder, name } => (*folder, name),
    };
    let earlier = |path: &Path| {
        let document = Document::compile(
            format!("{name}:{}", display(path)).trim_start_matches(':'),
            &read_contract(folder, path)?.text,
        );
        Ok::<_, Diagnostic>(Stored { document, path: path.to_owned(), folder })
    };
    let both = |path: PathBuf| {
        let old = folder.exists(&path).then(|| earlier(&path)).transpose()?;
        let new = (old.is_none() || context.folder.exists(&path)).then(|| current(&path)).transpose()?;
        Ok([old, new])
    };
    contracts_in_either([folder, context.folder], &request.new)?.into_iter().map(both).collect()
}

/// It is no error if only one of the two has any.
fn contracts_in_either(folders: [&dyn Folder; 2], path: &Path) -> Result<BTreeSet<PathBuf>, Diagnostic> {
    let mut all = BTreeSet::new();
    let found =
        folders.into_iter().filter(|folder| folder.exists(path)).map(|folder| contracts_in(folder, &[path.to_owned()]));
    let mut none_found = None;
    for contracts in found {
        match contracts {
            Ok(contracts) => all.extend(contracts.iter().map(|path| PathBuf::from(display(path)))),
            Err(error) if error.code == Code::Usage => none_found = Some(error),
            Err(error) => return Err(error),
        }
    }
    if all.is_empty() { none_found.map_or(Ok([path.to_owned()].into()), Err) } else { Ok(all) }
}

/// The errors of an earlier revision can no longer be mended.
fn refuse_errors(request: &Request<'_>, files: &[Versions<'_>]) -> Outcome<()> {
    let can_mend_old = matches!(request.old, Old::File(_));
    let mendable = files.iter().flat_map(|[old, new]| [old.as_ref().filter(|_| can_mend_old), new.as_ref()]).flatten();
    let broken = mendable.filter(|stored| stored.document.tariffs.is_empty());
    let errors: Vec<Finding> = broken.flat_map(|stored| stored.document.findings.clone()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

type Version<'v> = (&'v Stored<'v>, &'v Tariff);

struct Comparer<'c> {
    context: &'c Context<'c>,
    request: &'c Request<'c>,
    findings: Vec<Finding>,
}

impl Comparer<'_> {
    fn files(&mut self, old: Option<&Stored<'_>>, new: Option<&Stored<'_>>) -> Outcome<Vec<Compared>> {
        let file = new.or(old).map(|stored| display(&stored.path)).unwrap_or_default();
        let [before, after] = [old, new].map(|stored| stored.map_or([].as_slice(), |stored| &stored.document.tariffs));
        let mut all = Vec::new();
        for [old_tariff, new_tariff] in paired(before, after) {
            let is_chosen =
                |tariff: &&Tariff| self.context.tariff.as_ref().is_none_or(|name| *name == tariff.head.name);
            let Some(tariff) = new_tariff.or(old_tariff).filter(is_chosen) else { continue };
            let outcome = match (old.zip(old_tariff), new.zip(new_tariff)) {
                (Some(old), Some(new)) => Fate::Revised(Box::new(self.tariffs(old, new)?)),
                (Some(_), None) => Fate::Removed,
                _ if old.is_some() && before.is_empty() => Fate::Incomparable,
                _ => Fate::Added,
            };
            all.push(Compared { file: file.clone(), tariff: tariff.head.title_or_name().to_owned(), outcome });
        }
        Ok(all)
    }

    /// A copy that was saved elsewhere has no data beside it, and takes the other version's.
    fn open<'v>(&self, (stored, tariff): Version<'v>, other: Version<'_>, folder: &dyn Folder) -> Outcome<Opened<'v>> {
        let paths_of = |(stored, tariff): Version<'_>| self.context.data.paths_of(tariff, &stored.path);
        let has_data = |version: Version<'_>| paths_of(version).iter().all(|path| folder.exists(path));
        let mut context = Context { folder, ..self.context.clone() };
        if !has_data((stored, tariff)) && has_data(other) {
            context.data.paths = paths_of(other);
        }
        let opened = context.take(&stored.document, tariff, &stored.path)?;
        let loaded = opened.loaded.clone();
        opened.with_sound(loaded)
    }

    fn tariffs(&mut self, old: Version<'_>, new: Version<'_>) -> Outcome<Revision> {
        let (context, list, mut problems) = (self.context, self.request.list.as_ref(), Vec::new());
        let before = self.open(old, new, old.0.folder).or_else(|_| {
            problems.push(old_data_unreadable());
            self.open(old, new, context.folder)
        })?;
        let after = self.open(new, old, context.folder)?;
        let day = self.request.pricing.map_or(context.today, Pricing::first_day);
        let latest = || Pricing::KeyDate(day_with_prices(&after.market(day), &after.givens, day));
        let pricing = self.request.pricing.unwrap_or_else(latest);
        let (old_market, new_market) = (before.market(pricing.first_day()), after.market(pricing.first_day()));
        let costs = match list {
            Some(_) => {
                let costing = |opened, market| Costing { context, opened, market, pricing };
                let new = costing(&after, &new_market).costs(list, &mut problems)?;
                CostChanges::of_list(costing(&before, &old_market).costs(list, &mut Vec::new())?, new)
            }
            None => CostChanges::typical([&old_market, &new_market], [&before.givens, &after.givens], [pricing; 2]),
        };
        let sides = [
            &Side { market: &old_market, givens: &before.givens },
            &Side { market: &new_market, givens: &after.givens },
        ];
        let options = Options { day, least_market_weight: self.request.least_market_weight.clone() };
        let revision = Revision::of([before.document, after.document], sides, pricing, costs, &options);
        if revision.effects.is_some() {
            problems.extend(new_market.remarks_on_givens(pricing.request(&after.givens).days));
        }
        self.findings.extend(after.document.locate(problems));
        Ok(revision)
    }
}

fn old_data_unreadable() -> Diagnostic {
    let message = text!(
        "The index data of the old revision has errors, so both versions use the data as it is now",
        "Die Indexdaten der alten Revision haben Fehler; beide Fassungen verwenden daher die jetzigen Daten"
    );
    let help = text!("Compare the data files themselves.", "Vergleichen Sie die Datendateien selbst.");
    Diagnostic::warning(Code::DataFormat, message).help(help)
}
