//! One tariff with its data and a customer's values, ready to be asked.

use std::sync::Arc;

use super::answer::Outcome;
use super::data::Loaded;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::text::{Text, text};
use crate::engine::failure::Failure;
use crate::engine::prices::{Market, PriceSource};
use crate::language::compile::Document;
use crate::language::model::{Givens, Tariff, Variable};
use crate::language::syntax::vocabulary::VatMethod;
use crate::report::page::Page;
use crate::report::prices::{what_if_alert, what_if_mark};

#[derive(Clone, Debug)]
pub struct Opened<'d> {
    pub document: &'d Document,
    pub tariff: &'d Tariff,
    pub loaded: Arc<Loaded>,
    pub givens: Givens,
    pub source: PriceSource,
    pub vat_method: Option<VatMethod>,
}

impl<'d> Opened<'d> {
    /// Without index data and without values.
    pub fn new(document: &'d Document, tariff: &'d Tariff) -> Opened<'d> {
        Opened {
            document,
            tariff,
            loaded: Arc::default(),
            givens: Givens::default(),
            source: PriceSource::Auto,
            vat_method: None,
        }
    }

    /// Data with errors gives no result: a price from what is left could be wrong.
    pub fn with_sound(mut self, loaded: Arc<Loaded>) -> Outcome<Opened<'d>> {
        self.loaded = loaded;
        if self.loaded.has_errors() { Err(self.findings([])) } else { Ok(self) }
    }

    /// For work that judges a file by its real data.
    pub(in crate::job) fn real_market(&self) -> Market<'_> {
        self.market_from(self.source)
    }

    pub(in crate::job) fn market_from(&self, source: PriceSource) -> Market<'_> {
        Market::new(self.tariff, &self.loaded.data, source).with_vat_method(self.vat_method)
    }

    /// What-ifs hold from `day` on.
    pub(in crate::job) fn market(&self, day: Date) -> Market<'_> {
        self.real_market().with_what_ifs(&self.givens, day)
    }

    /// The file's and the data's own findings, and then these.
    pub fn findings(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        [self.document.findings.clone(), self.after_those_of_data(diagnostics)].concat()
    }

    pub fn after_those_of_data(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        self.document.locate(self.loaded.diagnostics.iter().cloned().chain(diagnostics))
    }

    pub(in crate::job) fn failed(&self, market: &Market<'_>, failure: &Failure) -> Vec<Finding> {
        self.findings(failure.diagnostics(market))
    }

    /// Some index value is given by hand.
    pub fn is_what_if(&self) -> bool {
        self.givens.all().iter().any(|setting| matches!(setting.variable, Variable::Index(_)))
    }

    /// Empty unless its results are a what-if or a forecast.
    pub fn standing(&self) -> Text {
        let forecast = (self.source == PriceSource::Forecast).then(|| text!("FORECAST", "PROGNOSE"));
        Text::join([self.is_what_if().then(what_if_mark), forecast], ", ")
    }

    /// A page must not pass for the real thing if it is a what-if.
    pub(in crate::job) fn marked(&self, mut page: Page) -> Page {
        if self.is_what_if() {
            page.title = Text::join([page.title, what_if_mark()], " – ");
            page.blocks.insert(0, what_if_alert());
        }
        page
    }

    pub fn check_in_force(&self, day: Date) -> Outcome<()> {
        self.tariff.check_in_force(day).map_err(|failure| self.findings(failure.errors().to_vec()))
    }
}
