//! An evaluator that works with other values than the real ones, to see how a price behaves.
//!
//! A probe looks through the prices that a formula reads, so what it assumes reaches the indices behind them too.

use std::sync::Arc;

use super::evaluator::{Assumptions, Evaluator, Probing};
use super::frame::{Frame, Name, PriceKey};
use super::rates::{Rates, RowRate, Stage};
use super::trace::Trace;
use crate::base::limits::with_stack;
use crate::engine::failure::Failure;
use crate::engine::program::Value;

impl<'m> Evaluator<'m> {
    /// For the same customer.
    pub(in crate::engine) fn probe<'p>(&'p self, assumptions: &'p dyn Assumptions) -> Evaluator<'p> {
        let mut probe = Evaluator::writing_to(self.program.clone(), self.market, self.customer.clone());
        probe.probing = Some(Probing { actual: self.actual(), assumptions });
        probe
    }

    /// The evaluator that assumes nothing.
    pub(in crate::engine) fn actual(&self) -> &Evaluator<'m> {
        self.probing.as_ref().map_or(self, |probing| probing.actual)
    }

    pub(in crate::engine) fn actual_value(&self, name: Name, frame: Frame) -> Value {
        self.actual().read(name, frame, &mut Trace::default())
    }

    /// The unrounded result of the frame's own formula, in base units.
    pub(in crate::engine) fn result(&self, frame: Frame) -> Value {
        let formula = frame.site.and_then(|site| self.version_at(site).formula.as_ref());
        formula.map_or_else(Value::lacking, |formula| self.calculate(formula, frame, &mut Trace::default()))
    }

    pub(super) fn tries_bare_formulas(&self) -> bool {
        self.probing.as_ref().is_some_and(|probing| probing.assumptions.tries_bare_formulas())
    }

    /// By its clause, whatever is published. Only a price that its formula does not give is taken as it really is.
    pub(super) fn probed_rates(&self, probing: &Probing<'_>, stage: Stage, key: PriceKey) -> Arc<Rates> {
        let version = self.version_of(key);
        let actual = || probing.actual.rates(stage, key);
        let is_charged = stage != Stage::Clause && self.charged_for(key).is_some();
        let is_held = || version.threshold.is_some() && actual().rows.iter().any(RowRate::is_held);
        if self.formula_of(key).is_none() || (!self.tries_bare_formulas() && (is_charged || is_held())) {
            return actual();
        }
        // Prices that look back at each other would never end; one that is still open has no value.
        let open = || Arc::new(Rates::failed(key, version.row_count(), Failure::default()));
        self.prices.get_unless_open((Stage::Clause, key), open, || Arc::new(with_stack(|| self.by_clause(key))))
    }
}
