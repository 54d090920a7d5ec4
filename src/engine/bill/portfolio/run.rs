//! Hands a list's rows to the workers, run by run.

use std::ops::ControlFlow;

use super::batch::{Batch, Encoder};
use super::billers::Markets;
use super::list::Portfolio;
use super::worker::{Rows, Worker};
use crate::base::diagnostic::Diagnostic;
use crate::base::rationed;
use crate::data::table::Sheet;

/// In bytes. Where bills are longer, runs are shorter, so that no batch outgrows some megabytes.
const USUAL_BILL: usize = 384;

impl Portfolio<'_> {
    /// `emit` gets the batches in order, and may end the run.
    pub fn run<E: Encoder>(
        &self,
        sheet: &mut Sheet<'_>,
        encoder: &E,
        mut emit: impl FnMut(Batch<E::Encoded>) -> Result<ControlFlow<()>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let markets = Markets::new();
        let new_worker = || {
            let mut worker = Worker::new(self, &markets, encoder);
            move |rows: &Rows| worker.batch(rows)
        };
        let parts = encoder.size_of_bill(self.market.tariff.charges.len()).div_ceil(USUAL_BILL);
        rationed::stream(&new_worker, |submit| for_each_run(sheet, parts, submit), |batch| emit(batch?))
    }
}

/// A usual run is cut into so many `parts`.
fn for_each_run(
    sheet: &mut Sheet<'_>,
    parts: usize,
    visit: &mut dyn FnMut(Rows) -> Result<ControlFlow<()>, Diagnostic>,
) -> Result<(), Diagnostic> {
    const CELLS_A_RUN: usize = 16_384;
    if sheet.separator.is_some() {
        return sheet.scan_chunks(&mut |chunk| {
            for piece in chunk.cut(parts) {
                if visit(Rows::Text(piece))?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        });
    }
    let mut rows = Vec::new();
    sheet.scan(&mut |row| {
        rows.push(row.clone());
        if rows.len() * row.width() < CELLS_A_RUN / parts {
            Ok(ControlFlow::Continue(()))
        } else {
            visit(Rows::Cells(std::mem::take(&mut rows)))
        }
    })?;
    if rows.is_empty() { Ok(()) } else { visit(Rows::Cells(rows)).map(drop) }
}
