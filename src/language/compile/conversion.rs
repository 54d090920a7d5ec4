//! Finds a conversion that a formula spells out although its units already make it.

use super::checker::Checker;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::text;
use crate::base::unit::Unit;

/// A value's units as written, and the bare numbers in it that look like conversions.
#[derive(Clone)]
pub struct Scale {
    /// Base units in one of the units as written.
    size: Number,
    factors: Vec<(Number, Span)>,
}

impl Scale {
    const MOST_FACTORS: usize = 8;

    pub fn of(unit: &Unit) -> Scale {
        Scale { size: unit.size(), factors: Vec::new() }
    }

    pub fn bare(value: &Number, span: Span) -> Scale {
        let converts = [10, 12, 100, 1000].map(Number::whole).contains(value) || *value == Number::place(3);
        Scale { size: Number::ONE, factors: converts.then(|| (value.clone(), span)).into_iter().collect() }
    }

    pub fn size(&self) -> &Number {
        &self.size
    }

    pub fn inverse(&self) -> Scale {
        let factors = self.factors.iter().map(|(factor, span)| (Number::ONE.share_of(factor), *span)).collect();
        Scale { size: Number::ONE.share_of(&self.size), factors }
    }

    pub fn times(mut self, other: Scale) -> Scale {
        self.beside(&other);
        Scale {
            size: Some(self.size * other.size).filter(|size| !size.overflows()).unwrap_or(Number::ONE),
            factors: self.factors,
        }
    }

    /// Takes on the bare numbers of a value that is added to this one.
    pub fn beside(&mut self, other: &Scale) {
        self.factors.extend(other.factors.iter().cloned());
        self.factors.truncate(Scale::MOST_FACTORS);
    }

    fn repeated_conversion(&self, target_size: &Number) -> Option<Span> {
        let conversion = Some(self.size.share_of(target_size)).filter(|conversion| *conversion != Number::ONE)?;
        let is_power_of_ten =
            |value: &Number| (0..10).map(Number::place).any(|place| *value == place || value * &place == Number::ONE);
        let is_twelfth = |factor: &Number| !is_power_of_ten(factor) && is_power_of_ten(&conversion.share_of(factor));
        let together = self.factors.iter().fold(Number::ONE, |product, (factor, _)| product * factor);
        self.factors
            .iter()
            .find(|(factor, _)| *factor == conversion || is_twelfth(factor) || together == conversion)
            .map(|(_, span)| *span)
    }
}

impl Checker<'_> {
    pub fn warn_if_converted_twice(&mut self, scale: &Scale, target_size: &Number) {
        let Some(span) = scale.repeated_conversion(target_size) else { return };
        let number = span.slice(self.text);
        let message = text!(
            "This {number} repeats a conversion that the units already make",
            "Diese {number} wiederholt eine Umrechnung, die die Einheiten schon vornehmen"
        );
        let help = text!(
            "Leave it out, even if the contract prints it: ct and EUR, kWh and MWh, months and years are converted by themselves.",
            "Lassen Sie sie weg, auch wenn der Vertrag sie abdruckt: ct und EUR, kWh und MWh, Monate und Jahre werden von selbst umgerechnet."
        );
        self.report(
            Diagnostic::warning(Code::ConvertedTwice, message)
                .at(span)
                .label(text!("converts a second time", "rechnet ein zweites Mal um"))
                .help(help),
        );
    }
}
