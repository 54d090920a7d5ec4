//! What a worker makes of a run of rows.

use crate::base::calendar::Days;
use crate::base::diagnostic::Diagnostic;
use crate::data::account::Account;
use crate::data::customer::Ids;
use crate::engine::bill::amounts::{Figures, Totals};
use crate::engine::program::Cents;

/// The result for a run of rows.
#[derive(Default)]
pub struct Batch<Encoded> {
    pub encoded: Encoded,
    pub totals: Totals,
    /// From the earliest to the latest day that was billed.
    pub span: Option<Days>,
    /// One for each row that was refused.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub ids: Ids,
    /// The rows that are no customers.
    pub left_out: Option<Account>,
}

/// Turns bills into what is written. It runs on the workers.
pub trait Encoder: Sync {
    /// For a run of rows.
    type Encoded: Default + Send;

    /// About how many bytes a bill with so many charges takes.
    fn size_of_bill(&self, charges: usize) -> usize;

    fn encode(&self, out: &mut Self::Encoded, id: &str, figures: Figures<'_, impl Cents>);
}
