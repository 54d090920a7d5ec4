//! Rounding, which happens only where a file or the rules of a bill ask for it.

use std::cmp::Ordering;

use num_integer::Integer;
use num_rational::BigRational;

use super::{Figure, Number};
use crate::base::text::{Localize, Text, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoundingMode {
    /// Kaufmännisch.
    HalfAwayFromZero,
    HalfEven,
    AwayFromZero,
    TowardZero,
    Ceiling,
    Floor,
}

impl RoundingMode {
    /// The whole number for `numerator / denominator`; the denominator is positive.
    #[inline]
    pub fn divide<T: Integer + Clone>(self, numerator: T, denominator: T) -> T {
        let (below, rest) = numerator.div_mod_floor(&denominator);
        if rest.is_zero() {
            return below;
        }
        let negative = numerator < T::zero();
        let up = match (self, rest.cmp(&(denominator - rest.clone()))) {
            (RoundingMode::Ceiling, _) => true,
            (RoundingMode::Floor, _) => false,
            (RoundingMode::TowardZero, _) => negative,
            (RoundingMode::AwayFromZero, _) | (RoundingMode::HalfAwayFromZero, Ordering::Equal) => !negative,
            (RoundingMode::HalfEven, Ordering::Equal) => below.is_odd(),
            (_, half) => half == Ordering::Greater,
        };
        if up { below + T::one() } else { below }
    }
}

impl Number {
    /// The multiple of `step` that `mode` picks; a step of zero leaves the number as it is.
    pub fn round_to(&self, step: &Number, mode: RoundingMode) -> Number {
        let step = step.abs();
        let Some(steps) = self.checked_div(&step) else { return self.clone() };
        let whole = match steps.machine_parts() {
            Some((numerator, denominator)) => Number::whole(mode.divide(numerator, denominator)),
            None => {
                let (numerator, denominator) = steps.to_big().into();
                Number::from_big(BigRational::from_integer(mode.divide(numerator, denominator)))
            }
        };
        whole * step
    }

    /// Rounds halves away from zero.
    pub fn round(&self, decimals: u32) -> Number {
        self.round_to(&Number::place(decimals), RoundingMode::HalfAwayFromZero)
    }
}

/// What `round 2`, `truncate 2` or `round to 0,05` says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rounding {
    pub step: Number,
    pub decimals: u32,
    pub mode: RoundingMode,
}

impl Rounding {
    pub fn to_decimals(decimals: u32, mode: RoundingMode) -> Rounding {
        Rounding { step: Number::place(decimals), decimals, mode }
    }

    pub fn apply(&self, value: &Number) -> Figure {
        Figure::new(value.round_to(&self.step, self.mode), self.decimals)
    }
}

impl Localize for Rounding {
    fn localize(&self, lang: crate::base::text::Lang) -> String {
        let decimals = self.decimals;
        let target: Text = match decimals {
            _ if self.step != Number::place(decimals) => {
                text!(
                    "a multiple of {step}",
                    "ein Vielfaches von {step}",
                    step = Figure::new(self.step.clone(), decimals)
                )
            }
            0 => text!("a whole number", "eine ganze Zahl"),
            1 => text!("1 decimal", "1 Nachkommastelle"),
            _ => text!("{decimals} decimals", "{decimals} Nachkommastellen"),
        };
        match self.mode {
            RoundingMode::HalfAwayFromZero => {
                text!("rounded to {target}", "kaufmännisch auf {target} gerundet", target)
            }
            RoundingMode::HalfEven => {
                text!(
                    "rounded to {target}, halves to even",
                    "auf {target} gerundet, Hälften zur geraden Ziffer",
                    target
                )
            }
            RoundingMode::AwayFromZero | RoundingMode::Ceiling => {
                text!("rounded up to {target}", "auf {target} aufgerundet", target)
            }
            RoundingMode::TowardZero | RoundingMode::Floor => {
                text!("cut off to {target}", "auf {target} abgeschnitten", target)
            }
        }
        .localize(lang)
    }
}

#[cfg(test)]
mod tests {
    use super::RoundingMode::*;

    #[test]
    fn each_mode_treats_halves_and_signs_as_named() {
        let tenths = [-25, -21, 21, 25, 29, 35];
        for (mode, expected) in [
            (HalfAwayFromZero, [-3, -2, 2, 3, 3, 4]),
            (HalfEven, [-2, -2, 2, 2, 3, 4]),
            (AwayFromZero, [-3, -3, 3, 3, 3, 4]),
            (TowardZero, [-2, -2, 2, 2, 2, 3]),
            (Ceiling, [-2, -2, 3, 3, 3, 4]),
            (Floor, [-3, -3, 2, 2, 2, 3]),
        ] {
            assert_eq!(tenths.map(|n| mode.divide(n, 10)), expected, "{mode:?}");
        }
    }
}
