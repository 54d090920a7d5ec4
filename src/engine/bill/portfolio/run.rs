//! Hands a list's rows to the workers, run by run.

use std::ops::ControlFlow;

use super::batch::{Batch, Encoder};
use super::billers::Markets;
use super::list::Portfolio;
use super::worker::{Rows, Worker};
use crate::base::diagnostic::Diagnostic;
use crate::base::parallel;
use crate::data::table::Sheet;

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
            move |rows: Rows| worker.batch(rows)
        };
        parallel::stream(&new_worker, |submit| for_each_run(sheet, submit), |batch| emit(batch?))
    }
}

fn for_each_run(
    sheet: &mut Sheet<'_>,
    visit: &mut dyn FnMut(Rows) -> Result<ControlFlow<()>, Diagnostic>,
) -> Result<(), Diagnostic> {
    const CELLS_A_RUN: usize = 16_384;
    if sheet.separator.is_some() {
        return sheet.scan_chunks(&mut |chunk| visit(Rows::Text(chunk)));
    }
    let mut rows = Vec::new();
    sheet.scan(&mut |row| {
        rows.push(row.clone());
        if rows.len() * row.width() < CELLS_A_RUN {
            Ok(ControlFlow::Continue(()))
        } else {
            visit(Rows::Cells(std::mem::take(&mut rows)))
        }
    })?;
    if rows.is_empty() { Ok(()) } else { visit(Rows::Cells(rows)).map(drop) }
}
