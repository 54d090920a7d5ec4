//! What every request says besides its own: where the files are, which tariff, with which data and values.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::answer::{Outcome, Output};
use super::cache::DataCache;
use super::contracts::{contracts_in, read_contract};
use super::data::{DataOptions, Loaded};
use super::folder::Folder;
use super::opened::Opened;
use super::paths::display;
use crate::base::calendar::{Date, Moment};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{quoted, text};
use crate::base::{budget, rationed};
use crate::data::customer::assignment;
use crate::engine::prices::PriceSource;
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::language::syntax::vocabulary::VatMethod;

#[derive(Clone)]
pub struct Context<'c> {
    pub folder: &'c dyn Folder,
    pub cache: &'c DataCache,
    pub now: Moment,
    pub today: Date,
    pub output: Output,
    pub data: DataOptions,
    pub source: PriceSource,
    /// In place of the file's.
    pub vat_method: Option<VatMethod>,
    /// By name. Without one, a job takes the file's first tariff, or all of them.
    pub tariff: Option<String>,
    /// As `--set` writes them.
    pub assignments: Vec<String>,
}

impl<'c> Context<'c> {
    pub fn new(folder: &'c dyn Folder, cache: &'c DataCache, now: Moment, output: Output) -> Context<'c> {
        let (data, source) = (DataOptions::default(), PriceSource::Auto);
        Context {
            folder,
            cache,
            now,
            today: now.day(),
            output,
            data,
            source,
            vat_method: None,
            tariff: None,
            assignments: Vec::new(),
        }
    }

    pub fn compile(&self, path: &Path) -> Result<Document, Diagnostic> {
        Ok(Document::compile(&display(path), &read_contract(self.folder, path)?.text))
    }

    pub fn data_for(&self, tariff: &Tariff, contract: &Path) -> Arc<Loaded> {
        self.cache.load(self.folder, &self.data, tariff, contract)
    }

    /// The chosen tariff with its values, but without index data.
    pub fn choose<'d>(&self, document: &'d Document) -> Outcome<Opened<'d>> {
        let tariff = document.tariff(self.tariff.as_deref())?;
        let givens = assignment::read_givens(tariff, self.assignments.iter().map(String::as_str))?;
        Ok(Opened { givens, source: self.source, vat_method: self.vat_method, ..Opened::new(document, tariff) })
    }

    pub fn open<'d>(&self, document: &'d Document, path: &Path) -> Outcome<Opened<'d>> {
        let opened = self.choose(document)?;
        let loaded = self.data_for(opened.tariff, path);
        opened.with_sound(loaded)
    }

    /// One of several tariffs, with the values that it has an input for, and its data whether that is sound or not.
    pub fn take<'d>(&self, document: &'d Document, tariff: &'d Tariff, path: &Path) -> Outcome<Opened<'d>> {
        let own = self.assignments.iter().map(String::as_str).filter(|given| assignment::applies(tariff, given));
        let givens = assignment::read_givens(tariff, own)?;
        Ok(Opened {
            document,
            tariff,
            loaded: self.data_for(tariff, path),
            givens,
            source: self.source,
            vat_method: self.vat_method,
        })
    }

    /// The tariffs of a file that a job for whole files looks at.
    pub fn tariffs_of<'d>(&self, document: &'d Document) -> Outcome<Vec<&'d Tariff>> {
        match &self.tariff {
            Some(name) if !document.tariffs.is_empty() => Ok(vec![document.tariff(Some(name))?]),
            _ => Ok(document.tariffs.iter().collect()),
        }
    }

    /// Compiles each file and hands it to `work`. A file that cannot be read is a finding, and the rest go on.
    pub fn for_each_file<T: Send>(
        &self,
        paths: &[PathBuf],
        findings: &mut Vec<Finding>,
        work: impl Fn(&Path, &Document, &mut Vec<Finding>) -> Outcome<T> + Sync,
    ) -> Outcome<Vec<T>> {
        let outcomes = rationed::map(&contracts_in(self.folder, paths)?, |path| match self.compile(path) {
            Ok(document) => {
                let mut own = document.findings.clone();
                match budget::within(|| work(path, &document, &mut own)) {
                    Ok(result) => (Some(result), own, self.assignments_for(&document)),
                    Err(exceeded) => (None, document.locate([exceeded]), self.assignments_for(&document)),
                }
            }
            Err(unreadable) => (None, unreadable.into(), Vec::new()),
        });
        let (mut results, mut used) = (Vec::new(), HashSet::new());
        for (result, own, assignments) in outcomes {
            findings.extend(own);
            results.extend(result.transpose()?);
            used.extend(assignments);
        }
        findings.extend(self.unused_assignments(|given| used.contains(given)));
        Ok(results)
    }

    /// A file with errors may have an input for any of them.
    fn assignments_for(&self, document: &Document) -> Vec<&str> {
        let applies = |given: &&str| document.tariffs.iter().any(|tariff| assignment::applies(tariff, given));
        self.assignments
            .iter()
            .map(String::as_str)
            .filter(|given| document.tariffs.is_empty() || applies(given))
            .collect()
    }

    /// A mistyped name must not quietly leave an input at its default.
    pub fn unused_assignments(&self, is_used: impl Fn(&str) -> bool) -> Vec<Finding> {
        let unused = |given: &String| {
            let message = text!(
                "No tariff has an input or index for {given}",
                "Kein Tarif hat eine Angabe oder einen Index für {given}",
                given = quoted(given)
            );
            Diagnostic::error(Code::Usage, message)
                .help(text!("Check the name after --set.", "Prüfen Sie den Namen nach --set."))
                .into()
        };
        self.assignments.iter().filter(|given| !is_used(given)).map(unused).collect()
    }
}
