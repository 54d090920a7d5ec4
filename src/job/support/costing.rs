//! What a tariff costs the customers of a list, on the engine that bills it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::context::Context;
use super::customers::{CustomerList, what_is_left_out};
use super::opened::Opened;
use crate::audit::costs::{CostEncoder, Costs};
use crate::base::diagnostic::{Code, Diagnostic, Place, TablePlace};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::text::text;
use crate::data::account::Account;
use crate::data::customer::{Columns, Ids};
use crate::engine::bill::Pricing;
use crate::engine::bill::portfolio::{Encoder, Portfolio};
use crate::engine::prices::Market;

/// What there is to say about a list after a pass through it.
#[derive(Default)]
pub struct Pass {
    file: Arc<str>,
    /// Those that were billed or refused.
    pub rows: usize,
    /// About the list as a whole.
    remarks: Vec<Diagnostic>,
    /// The first ones, by their lines.
    bad_rows: BTreeMap<Option<usize>, Diagnostic>,
    /// Of the bills.
    warnings: Vec<Diagnostic>,
}

impl Pass {
    fn refuse(&mut self, error: Diagnostic) {
        let line = if let Place::Table(place) = &error.place { place.line } else { None };
        self.bad_rows.entry(line).or_insert(error);
        if self.bad_rows.len() > limits::BAD_ROWS {
            self.bad_rows.pop_last();
        }
    }

    /// With what a further pass through the same list has found besides.
    pub fn and(mut self, other: Pass) -> Pass {
        other.bad_rows.into_values().for_each(|error| self.refuse(error));
        other.warnings.into_iter().for_each(|warning| warning.add_among(limits::FINDINGS, &mut self.warnings));
        self
    }

    /// So many rows are `refused` in all.
    pub fn findings(self, refused: usize) -> Vec<Diagnostic> {
        let unnamed = Some(refused.saturating_sub(self.bad_rows.len())).filter(|count| *count > 0).map(|count| {
            let count = Number::count(count);
            let message =
                text!("{count} more rows were refused", "{count} weitere Zeilen wurden zurückgewiesen", count);
            let help = text!(
                "Correct the rows that are named, and run this again.",
                "Berichtigen Sie die genannten Zeilen, und wiederholen Sie den Aufruf."
            );
            Diagnostic::error(Code::InvalidValue, message).in_table(TablePlace::whole(&self.file)).help(help)
        });
        self.remarks.into_iter().chain(self.bad_rows.into_values()).chain(unnamed).chain(self.warnings).collect()
    }
}

/// The customers of a list, as one tariff prices them.
#[derive(Clone, Copy)]
pub struct Costing<'c> {
    pub context: &'c Context<'c>,
    pub opened: &'c Opened<'c>,
    pub market: &'c Market<'c>,
    pub pricing: Pricing,
}

impl Costing<'_> {
    /// For the list's customers, or else for the typical ones.
    pub fn costs(self, list: Option<&CustomerList>, problems: &mut Vec<Diagnostic>) -> Result<Costs, Diagnostic> {
        let Some(list) = list else { return Ok(Costs::typical(self.market, &self.opened.givens, self.pricing)) };
        let mut costs = Costs::default();
        let mut pass = self.run(list, |_| CostEncoder::new(self.opened.tariff), |run| costs.add(run))?;
        costs.warnings = std::mem::take(&mut pass.warnings);
        let refused = pass.rows - costs.count();
        problems.extend(pass.findings(refused));
        Ok(costs)
    }

    /// `take` gets what is encoded, in the list's order.
    pub fn run<E: Encoder>(
        self,
        list: &CustomerList,
        mut encoder_for: impl FnMut(&Columns<'_>) -> E,
        mut take: impl FnMut(E::Encoded),
    ) -> Result<Pass, Diagnostic> {
        list.read(self.context, self.opened.tariff, |sheet, columns| {
            list.wants_titles(self.context.output.format)?;
            let mut pass = Pass { file: columns.account.file.clone(), ..Pass::default() };
            let (mut account, mut ids) = (Account::new(&pass.file), Ids::default());
            let portfolio = Portfolio::at(self.market, &columns, &self.opened.givens, self.pricing);
            portfolio.run(sheet, &encoder_for(&columns), |batch| {
                pass.rows += batch.totals.billed + batch.totals.refused + batch.unavailable;
                ids.append(&batch.ids);
                batch.left_out.into_iter().for_each(|more| account.absorb(more));
                batch.errors.into_iter().for_each(|error| pass.refuse(error));
                batch.warnings.into_iter().for_each(|warning| warning.add_among(limits::FINDINGS, &mut pass.warnings));
                take(batch.encoded);
                Ok(ControlFlow::Continue(()))
            })?;
            let duplicates = ids.duplicates(sheet, &columns, [None, None]);
            pass.remarks = [columns.warnings.clone(), what_is_left_out(&account, &columns), duplicates].concat();
            pass.remarks.extend(columns.outside(self.pricing.request(&self.opened.givens).days));
            Ok(pass)
        })
    }
}
