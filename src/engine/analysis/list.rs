//! The prices of a day, each with its derivation.

use std::collections::HashMap;

use super::derivation::{Derivation, Working};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::engine::failure::Failure;
use crate::engine::prices::{Evaluator, Market, Quote};
use crate::language::model::{PriceId, Tariff};

pub struct PriceList<'t> {
    pub tariff: &'t Tariff,
    pub day: Date,
    pub prices: Vec<(PriceId, Result<Derivation, Failure>)>,
}

/// For each price and row that comes from a formula.
pub type Workings = HashMap<(PriceId, usize), Working>;

impl<'t> PriceList<'t> {
    /// Of the prices named, or else of all that are in force.
    pub fn of(evaluator: &Evaluator<'t>, day: Date, only: &[PriceId]) -> PriceList<'t> {
        let tariff = evaluator.tariff;
        let in_force: Vec<PriceId> = tariff.price_ids().filter(|id| tariff[*id].version_on(day).is_some()).collect();
        let ids = match (only, in_force) {
            // Each then says why it has no value.
            ([], in_force) if in_force.is_empty() => tariff.price_ids().collect(),
            ([], in_force) => in_force,
            (only, _) => only.to_vec(),
        };
        PriceList { tariff, day, prices: ids.into_iter().map(|id| (id, evaluator.derive(id, day))).collect() }
    }

    pub fn derivations(&self) -> impl Iterator<Item = &Derivation> + Clone {
        self.prices.iter().filter_map(|(_, derived)| derived.as_ref().ok())
    }

    /// The days on which every net and gross price of the list holds, and no other price or charge starts or ends.
    pub fn validity(&self) -> Days {
        let of_prices = self.tariff.versions().map(|(_, version)| version.valid);
        let own_days = of_prices.chain(self.tariff.charges.iter().map(|charge| charge.valid));
        let steady = own_days.map(|days| days.or_beside(self.day)).fold(self.tariff.valid, Days::within);
        self.derivations()
            .fold(steady, |days, Derivation { quote, .. }| days.within(quote.value.days).within(quote.vat.days))
    }

    pub fn workings(&self, evaluator: &Evaluator<'_>) -> Workings {
        let values = self.derivations().map(|derived| &derived.quote.value);
        let rows = values.flat_map(|value| value.priced_rows().map(move |(row, _)| (value, row)));
        rows.map(|(value, row)| ((value.id, row), evaluator.working(value, row, self.day))).collect()
    }

    pub fn diagnostics(&self, market: &Market<'_>) -> Vec<Diagnostic> {
        let quotes = self.prices.iter().map(|(_, derived)| derived.as_ref().map(|derived| &derived.quote));
        [diagnostics_of(market, quotes), market.remarks_on_givens(Days::single(self.day))].concat()
    }
}

/// A price that lacks only a customer's input is no failure.
pub fn diagnostics_of<'a>(
    market: &Market<'_>,
    quotes: impl Iterator<Item = Result<&'a Quote, &'a Failure>>,
) -> Vec<Diagnostic> {
    let (mut diagnostics, mut failure) = (Vec::new(), Failure::default());
    for quote in quotes {
        match quote {
            Ok(quote) => quote.value.trace.warnings.iter().for_each(|warning| warning.clone().add_to(&mut diagnostics)),
            Err(own) => failure = failure.and(own),
        }
    }
    diagnostics.truncate(crate::base::limits::FINDINGS);
    diagnostics.extend(failure.diagnostics(market).into_iter().map(|mut diagnostic| {
        if diagnostic.code == crate::base::diagnostic::Code::MissingInput {
            diagnostic.severity = Severity::Note;
        }
        diagnostic
    }));
    diagnostics
}
