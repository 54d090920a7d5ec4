//! What the common flags mean for a command: which tariff, with which data and values.

use std::path::Path;

use super::arguments::{Common, DecimalFlag, OrderFlag};
use super::console::{Console, Stop};
use crate::base::calendar::{Date, DateOrder};
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::number::DecimalMark;
use crate::base::text::Lang;
use crate::data::customer::assignment;
use crate::data::table::Dialect;
use crate::engine::eval::{Market, PriceSource};
use crate::front::files::{self, DataLoader, Loaded};
use crate::language::compile::Document;
use crate::language::model::{Givens, Tariff};

pub struct Context {
    pub console: Console,
    pub loader: DataLoader,
    pub source: PriceSource,
    pub tariff: Option<String>,
    pub assignments: Vec<String>,
    /// By `--lang`.
    pub chosen_lang: Option<Lang>,
}

/// One tariff, ready to be asked.
pub struct Opened<'d> {
    pub document: &'d Document,
    pub tariff: &'d Tariff,
    pub loaded: Loaded,
    pub givens: Givens,
    source: PriceSource,
}

impl Context {
    pub fn new(common: Common, console: Console) -> Context {
        let dialect = Dialect {
            decimal: common
                .decimal
                .map(|mark| if mark == DecimalFlag::Comma { DecimalMark::Comma } else { DecimalMark::Point }),
            dates: common
                .date_order
                .map(|order| if order == OrderFlag::DayFirst { DateOrder::DayFirst } else { DateOrder::MonthFirst }),
        };
        let loader = DataLoader { paths: common.data, dialect, confined_to: None };
        Context {
            console,
            loader,
            source: common.prices.unwrap_or(PriceSource::Auto),
            tariff: common.tariff,
            assignments: common.set,
            chosen_lang: common.lang.as_deref().map(Lang::of_locale),
        }
    }

    /// The chosen tariff with its values, but without index data.
    pub fn choose<'d>(&self, document: &'d Document) -> Result<Opened<'d>, Stop> {
        let tariff = document.tariff(self.tariff.as_deref())?;
        let givens = assignment::read_givens(tariff, self.assignments.iter().map(String::as_str))?;
        Ok(Opened { document, tariff, loaded: Loaded::default(), givens, source: self.source })
    }

    /// One of several tariffs, without index data.
    pub fn take<'d>(&self, document: &'d Document, tariff: &'d Tariff) -> Result<Opened<'d>, Stop> {
        Ok(Opened {
            document,
            tariff,
            loaded: Loaded::default(),
            givens: self.givens_that_apply(tariff)?,
            source: self.source,
        })
    }

    pub fn open<'d>(&self, document: &'d Document, path: &Path) -> Result<Opened<'d>, Stop> {
        self.choose(document)?.with_data(&self.loader, path)
    }

    /// Those of several tariffs that `--set` names an input of take its value; the others are left alone.
    pub fn givens_that_apply(&self, tariff: &Tariff) -> Result<Givens, Diagnostic> {
        assignment::read_givens(
            tariff,
            self.assignments.iter().map(String::as_str).filter(|assignment| assignment::applies(tariff, assignment)),
        )
    }

    /// The tariffs of a file that a command for many files looks at.
    pub fn tariffs_of<'d>(&self, document: &'d Document) -> Result<Vec<&'d Tariff>, Vec<Finding>> {
        match &self.tariff {
            Some(name) if !document.tariffs.is_empty() => Ok(vec![document.tariff(Some(name))?]),
            _ => Ok(document.tariffs.iter().collect()),
        }
    }

    pub fn compile(&self, path: &Path) -> Result<Document, Stop> {
        Ok(files::compile_file(path)?)
    }
}

impl<'d> Opened<'d> {
    /// Data with errors gives no result: a price from what is left could be wrong.
    pub fn with_data(mut self, loader: &DataLoader, path: &Path) -> Result<Opened<'d>, Stop> {
        self.loaded = loader.for_tariff(self.tariff, path);
        if self.loaded.has_errors() { Err(self.findings([]).into()) } else { Ok(self) }
    }

    /// What-ifs hold from `day` on.
    pub fn market(&self, day: Date) -> Market<'_> {
        Market::new(self.tariff, &self.loaded.data, self.source).with_what_ifs(&self.givens, day)
    }

    /// The file's and the data's own findings, and then these.
    pub fn findings(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        [
            self.document.findings.clone(),
            self.document.locate(self.loaded.diagnostics.iter().cloned().chain(diagnostics)),
        ]
        .concat()
    }
}
