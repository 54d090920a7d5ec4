//! Finds a formula that counts index points, whose price therefore depends on the data's base year.

use super::evaluator::{Assumptions, Evaluator};
use super::frame::{Frame, Name};
use super::trace::Trace;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::engine::program::Value;
use crate::language::model::{IndexId, Reference};

/// An index and its base value times one factor, as on another base year.
struct Rescaled {
    index: IndexId,
    factor: Number,
}

impl Assumptions for Rescaled {
    fn value(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        match name.reference {
            Reference::Let(_) => None,
            Reference::Index(id) | Reference::IndexBase(id) if id == self.index => {
                Some(probe.actual_value(name, frame).scaled(&self.factor))
            }
            _ => Some(probe.actual_value(name, frame)),
        }
    }

    fn rounds(&self) -> bool {
        false
    }
}

impl Evaluator<'_> {
    /// Once the frame's formula has been worked out, for each index that it has read on another base year.
    pub(super) fn warn_if_points_count(&self, frame: Frame, trace: &mut Trace) {
        for index in trace.take_rescaled().into_iter().filter(|_| self.probing.is_none()) {
            trace.warn(self.counts_points(frame, index).as_slice());
        }
    }

    fn counts_points(&self, frame: Frame, index: IndexId) -> Option<Diagnostic> {
        let [plain, doubled] =
            [1, 2].map(|factor| self.probe(&Rescaled { index, factor: Number::whole(factor) }).result(frame));
        if plain == doubled || Value::any_lacking([&plain, &doubled]).is_some() {
            return None;
        }
        let version = self.version_at(frame.site?);
        let (price, name) = (&version.head.name, &self.tariff[index].head.name);
        let message = text!(
            "{price} counts points of {name}, not a ratio, so the data's other base year changes the price",
            "{price} rechnet mit Punkten von {name} statt mit einem Verhältnis; das andere Basisjahr der Daten verändert daher den Preis"
        );
        let help = text!(
            "Bring the data to the contract's base with “rebase to … = 100 by factor …”, or check what the contract says for this case.",
            "Rechnen Sie die Daten mit „rebase to … = 100 by factor …“ auf die Basis des Vertrags um, oder prüfen Sie, was der Vertrag für diesen Fall bestimmt."
        );
        Some(
            Diagnostic::warning(Code::RebasingMovesPrice, message)
                .at(version.formula.as_ref()?.span)
                .about(price)
                .help(help),
        )
    }
}
