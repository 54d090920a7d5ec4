//! Holds a file's published figures and examples against its clauses.

mod example;
mod published;

pub use published::check_published;

use crate::diagnostic::Diagnostic;
use crate::eval::{Market, PriceSource};
use crate::model::{Givens, Tariff};
use crate::series::DataSet;
use crate::text::Text;

pub struct Check {
    /// The block that it comes from.
    pub group: Text,
    pub name: Text,

    pub outcome: Outcome,
}

#[derive(Clone)]
pub enum Outcome {
    Passed,
    Failed(Diagnostic),
    /// It differs, and the file says so.
    KnownDifference(Diagnostic),
    /// Which is no failure.
    NotCheckable(Text),
}

impl Check {
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        match &self.outcome {
            Outcome::Failed(diagnostic) | Outcome::KnownDifference(diagnostic) => Some(diagnostic.clone()),
            Outcome::Passed | Outcome::NotCheckable(_) => None,
        }
    }
}

pub fn verify(tariff: &Tariff, data: &DataSet, source: PriceSource, givens: &Givens) -> Vec<Check> {
    let mut checks = check_published(&Market::new(tariff, data, PriceSource::Auto), givens);
    checks.extend(tariff.examples.iter().flat_map(|example| example::check(tariff, data, source, example)));
    checks
}
