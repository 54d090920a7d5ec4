//! What a worker makes of a run of rows.

use crate::base::calendar::Days;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::data::account::Account;
use crate::data::customer::{Columns, Ids};
use crate::data::table::Row;
use crate::engine::bill::amounts::{Figures, Totals};
use crate::engine::failure::Failure;
use crate::engine::program::Cents;
use crate::language::model::InputId;

/// The result for a run of rows.
#[derive(Default)]
pub struct Batch<Encoded> {
    pub encoded: Encoded,
    pub totals: Totals,
    /// Rows without a bill that the encoder has taken.
    pub unavailable: usize,
    /// From the earliest to the latest day that was billed.
    pub span: Option<Days>,
    /// One for each row that was refused.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub ids: Ids,
    /// The rows that are no customers.
    pub left_out: Option<Account>,
}

/// A customer of a list.
#[derive(Clone, Copy)]
pub struct Listed<'c> {
    pub id: &'c str,
    pub line: usize,
    /// How much they have of an input.
    pub quantity: &'c dyn Fn(InputId) -> Option<Number>,
}

impl Listed<'_> {
    pub fn without_bill(id: &str, line: usize) -> Listed<'_> {
        Listed { id, line, quantity: &|_| None }
    }
}

/// Turns bills into what is written. It runs on the workers.
pub trait Encoder: Sync {
    /// For a run of rows.
    type Encoded: Default + Send;

    /// About how many bytes a bill with so many charges takes.
    fn size_of_bill(&self, charges: usize) -> usize;

    /// Sees each customer's row before it is billed, and may refuse it.
    #[inline(always)]
    fn admit(&self, _out: &mut Self::Encoded, _columns: &Columns<'_>, _row: &Row) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn encode(&self, out: &mut Self::Encoded, customer: Listed<'_>, figures: Figures<'_, impl Cents>);

    /// Tells whether it has taken a row that has no bill as an answer too. Otherwise the row is refused.
    fn encode_failure(&self, _out: &mut Self::Encoded, _customer: Listed<'_>, _failure: &Failure) -> bool {
        false
    }
}
