//! A metered quantity as a bill explains it.

use super::meter::{Flaw, Meter};
use super::stretch::Stretch;
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::engine::program::Exact;
use crate::language::model::Input;
use crate::language::syntax::vocabulary::Metering;

pub struct Usage {
    pub metering: Metering,
    pub(super) meter: Meter<Exact>,
}

impl Usage {
    pub fn during(&self, days: Days) -> Number {
        self.meter.during(Stretch::of(days)).0.unwrap_or_default()
    }

    /// In the figures that the weights are stated in.
    pub fn weight(&self, days: Days) -> Number {
        match &self.metering {
            Metering::ByDays => Number::whole(days.count()),
            Metering::ByMonths(weights) => weights.weigh(days),
        }
    }

    /// Whether the quantity of these days was given as it is, and not estimated by splitting.
    pub fn is_given_for(&self, days: Days) -> bool {
        let part = Stretch::of(days);
        let is_undivided = |spans: &[Stretch]| {
            spans.iter().all(|span| part.covers(*span)) || spans.iter().all(|span| part.overlap(*span).is_none())
        };
        is_undivided(&self.meter.gaps) && self.meter.portions.iter().all(|(span, _)| is_undivided(&[*span]))
    }
}

pub(super) fn explain(flaw: Flaw<Exact>, input: &Input, bill: Days) -> Diagnostic {
    let name = &input.head.name;
    let (code, message, help) = match flaw {
        Flaw::Outside(outside) => (
            Code::InvalidValue,
            text!(
                "{name} is given for {outside}, which is not within the bill's {bill}",
                "{name} ist für {outside} angegeben; das liegt nicht im Abrechnungszeitraum {bill}",
                outside = outside.days(),
                bill
            ),
            text!(
                "Give the quantity for the days that are billed.",
                "Geben Sie die Menge für die abgerechneten Tage an."
            ),
        ),
        Flaw::SumDiffers { whole, parts } => {
            let [whole, parts] = [whole, parts].map(|quantity| input.kind.unit().show(&quantity.0.unwrap_or_default()));
            let message = text!(
                "The parts of {name} add up to {parts}, but the whole is {whole}",
                "Die Teilmengen von {name} ergeben {parts}, die Gesamtmenge ist aber {whole}",
                parts,
                whole
            );
            (
                Code::InvalidValue,
                message,
                text!(
                    "Correct them, or give only the parts.",
                    "Berichtigen Sie sie, oder geben Sie nur die Teilmengen an."
                ),
            )
        }
        Flaw::Uncovered(gaps) => (
            Code::MissingInput,
            text!(
                "{name} is not given for {days}",
                "{name} fehlt für {days}",
                days = Text::all_of(gaps.into_iter().map(Stretch::days))
            ),
            text!(
                "Give it for those days too, or for the whole bill.",
                "Geben Sie die Menge auch für diese Tage an, oder für die ganze Rechnung."
            ),
        ),
    };
    Diagnostic::error(code, message).at(input.head.span).about(name).help(help)
}
