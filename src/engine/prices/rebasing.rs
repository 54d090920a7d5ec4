//! Finds a formula that counts index points, whose price therefore depends on the data's base year.

use super::evaluator::Evaluator;
use super::frame::Frame;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::text;
use crate::engine::analysis::probe::{Assumptions, Probe};
use crate::engine::failure::Failure;
use crate::language::model::{IndexId, Reference, Version};

/// An index and its base value times one factor, as on another base year.
struct Rescaled {
    index: IndexId,
    factor: Number,
}

impl Assumptions for Rescaled {
    fn value(
        &self,
        probe: &mut Probe<'_>,
        reference: Reference,
        previous: bool,
        span: Span,
    ) -> Option<Result<Number, Failure>> {
        match reference {
            Reference::Let(_) => None,
            Reference::Index(id) | Reference::IndexBase(id) if id == self.index => {
                Some(probe.actual(reference, previous, span).map(|value| value * &self.factor))
            }
            _ => Some(probe.actual(reference, previous, span)),
        }
    }

    fn rounds(&self) -> bool {
        false
    }
}

impl Evaluator<'_> {
    pub fn warn_if_points_count(&self, version: &Version, frame: Frame, index: IndexId) -> Option<Diagnostic> {
        let price_at =
            |factor| Probe::new(self, &Rescaled { index, factor: Number::whole(factor) }, frame).result().ok();
        if price_at(1)? == price_at(2)? {
            return None;
        }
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
