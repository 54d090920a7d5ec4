//! Holds a file's published figures and examples against its clauses.

mod contradiction;
mod example;
mod printed;
mod published;

pub use contradiction::against_publication;
pub use published::check_published;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::{Text, text};
use crate::data::series::DataSet;
use crate::engine::prices::{Market, PriceSource, Trace};
use crate::language::model::{Givens, Tariff};

pub struct Check {
    /// The block that it comes from.
    pub group: Text,
    pub name: Text,

    pub outcome: Outcome,
    pub span: Span,
    /// What is worth knowing beside the outcome.
    pub remarks: Vec<Diagnostic>,
}

#[derive(Clone)]
pub enum Outcome {
    Passed,
    Failed(Diagnostic),
    /// It differs, and the file says so.
    KnownDifference(Diagnostic),
    /// Which is no failure, unless it is denied.
    NotCheckable(Text),
}

impl Outcome {
    /// Why a result that rests on this proves nothing about the clause.
    fn for_carried(trace: &Trace) -> Option<Outcome> {
        let why = || text!("some index values are only carried forward", "einige Indexwerte sind nur fortgeschrieben");
        trace.carried.then(|| Outcome::NotCheckable(why()))
    }
}

/// The warnings that put a result in doubt.
fn doubts(trace: &Trace) -> Vec<Diagnostic> {
    let codes =
        [Code::MeanDiffers, Code::RebasingMovesPrice, Code::UnusedValue, Code::ChargedAboveClause, Code::LimitPerBill];
    trace.warnings.iter().filter(|warning| codes.contains(&warning.code)).cloned().collect()
}

impl Check {
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        let own = match &self.outcome {
            Outcome::Passed => None,
            Outcome::Failed(diagnostic) | Outcome::KnownDifference(diagnostic) => Some(diagnostic.clone()),
            Outcome::NotCheckable(why) => Some(self.not_checkable(why)),
        };
        own.into_iter().chain(self.remarks.iter().cloned())
    }

    fn not_checkable(&self, why: &Text) -> Diagnostic {
        let message = text!("Not checkable: {name} ({why})", "Nicht prüfbar: {name} ({why})", name = self.name, why);
        let help = text!(
            "Add what is missing, and check the names of the series; “tariff data needs” lists what the data lacks.",
            "Ergänzen Sie das Fehlende, und prüfen Sie die Namen der Reihen; „tariff data needs“ nennt, was den Daten fehlt."
        );
        Diagnostic::note(Code::NotCheckable, message).at(self.span).help(help)
    }
}

pub fn verify(tariff: &Tariff, data: &DataSet, source: PriceSource, givens: &Givens) -> Vec<Check> {
    let mut checks = check_published(&Market::new(tariff, data, PriceSource::Auto), givens);
    checks.extend(tariff.examples.iter().flat_map(|example| example::check(tariff, data, source, example)));
    checks
}

/// Ends the message about a difference.
pub fn favours(raises_the_price: bool) -> Text {
    match raises_the_price {
        true => text!("that favours the supplier", "das begünstigt den Versorger"),
        false => text!("that favours the customer", "das begünstigt den Kunden"),
    }
}
