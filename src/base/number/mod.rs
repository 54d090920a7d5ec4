//! Exact numbers: fractions of machine integers while they fit, big ones beyond.

mod figure;
mod fraction;
mod literal;
mod rounding;

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rust_decimal::Decimal;

use crate::base::{budget, limits};

pub use figure::{Figure, Hundredths};
pub use fraction::{Fraction, Scaling};
pub use literal::{DecimalMark, LiteralError, could_be_grouped, evident_mark, read_decimal};
pub use rounding::{Rounding, RoundingMode};

/// A fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// `Big` holds only what `Small` cannot, so equal numbers have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small { numerator: i64, denominator: i64 },
    Big(Arc<BigRational>),
}

impl Number {
    pub const ZERO: Number = Number::whole(0);
    pub const ONE: Number = Number::whole(1);

    pub const fn whole(value: i64) -> Number {
        Number(Repr::Small { numerator: value, denominator: 1 })
    }

    /// For denominators that are positive by construction.
    pub fn ratio(numerator: i64, denominator: i64) -> Number {
        Number::reduced(numerator.into(), denominator.max(1).into())
    }

    pub fn count(items: usize) -> Number {
        Number::whole(i64::try_from(items).unwrap_or(i64::MAX))
    }

    /// One unit of the given decimal place: 0.01 for 2.
    pub fn place(decimals: u32) -> Number {
        match 10_i64.checked_pow(decimals) {
            Some(power) => Number::ratio(1, power),
            None => Number::from_big(BigRational::new(1.into(), BigInt::from(10).pow(decimals))),
        }
    }

    fn reduced(numerator: i128, denominator: i128) -> Number {
        if let (Ok(numerator), Ok(denominator)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            let divisor = numerator.gcd(&denominator);
            return Number(Repr::Small { numerator: numerator / divisor, denominator: denominator / divisor });
        }
        let divisor = numerator.gcd(&denominator);
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) => Number(Repr::Small { numerator, denominator }),
            _ => Number(Repr::Big(Arc::new(BigRational::new_raw(numerator.into(), denominator.into())))),
        }
    }

    fn from_big(value: BigRational) -> Number {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Number(Repr::Small { numerator, denominator }),
            _ => Number(Repr::Big(Arc::new(value))),
        }
    }

    /// Every operation on big numbers starts here, and takes about the square of their length.
    fn to_big(&self) -> BigRational {
        let words = self.bits() / 64;
        budget::spend(budget::STEP + usize::try_from(words * (16 + words / 3)).unwrap_or(usize::MAX));
        match &self.0 {
            Repr::Small { numerator, denominator } => BigRational::new_raw((*numerator).into(), (*denominator).into()),
            Repr::Big(value) => (**value).clone(),
        }
    }

    fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small { .. } => 0,
            Repr::Big(value) => value.numer().bits() + value.denom().bits(),
        }
    }

    /// Numerator and denominator, if both fit a machine integer.
    pub fn machine_parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small { numerator, denominator } => Some((numerator, denominator)),
            Repr::Big(_) => None,
        }
    }

    fn wide_parts(&self) -> Option<(i128, i128)> {
        self.machine_parts().map(|(numerator, denominator)| (numerator.into(), denominator.into()))
    }

    pub fn to_whole(&self) -> Option<i64> {
        self.machine_parts().filter(|(_, denominator)| *denominator == 1).map(|(numerator, _)| numerator)
    }

    /// The whole number at or below it.
    pub fn floor(&self) -> Option<i128> {
        match self.0 {
            Repr::Small { numerator, denominator } => Some(numerator.div_euclid(denominator).into()),
            Repr::Big(ref value) => value.floor().to_integer().to_i128(),
        }
    }

    pub fn from_wide(whole: i128) -> Number {
        Number::reduced(whole, 1)
    }

    pub fn from_cents(cents: i128) -> Number {
        Number::reduced(cents, 100)
    }

    pub fn is_zero(&self) -> bool {
        *self == Number::ZERO
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small { numerator, .. } => *numerator < 0,
            Repr::Big(value) => value.is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// `None` for a divisor of zero.
    pub fn checked_div(&self, divisor: &Number) -> Option<Number> {
        if divisor.is_zero() {
            return None;
        }
        Some(match (self.wide_parts(), divisor.wide_parts()) {
            (Some((a, b)), Some((c, d))) => Number::reduced(a * d * c.signum(), b * c.abs()),
            _ => Number::from_big(self.to_big() / divisor.to_big()),
        })
    }

    /// For small powers. Zero has no inverse, and stays zero.
    pub fn power(&self, exponent: i32) -> Number {
        let factor = if exponent < 0 { Number::ONE.share_of(self) } else { self.clone() };
        (0..exponent.abs()).fold(Number::ONE, |product, _| product * &factor)
    }

    /// This number's share of `whole`; nothing has no shares, so that is zero.
    pub fn share_of(&self, whole: &Number) -> Number {
        self.checked_div(whole).unwrap_or(Number::ZERO)
    }

    /// Whether the number is too large or too long to go on calculating with.
    pub fn overflows(&self) -> bool {
        let too_long = matches!(&self.0, Repr::Big(value) if value.denom().bits() > limits::FRACTION_BITS);
        too_long || self.abs() >= Number::whole(10_i64.pow(limits::WHOLE_DIGITS))
    }

    /// A program's steps are not those of the formula, so on the way only their length is limited.
    pub fn is_too_long(&self) -> bool {
        self.bits() > 4 * limits::FRACTION_BITS
    }

    /// The decimals that show this number in full, if there are at most `most`.
    pub fn exact_decimals(&self, most: u32) -> Option<u32> {
        if let Some((_, denominator)) = self.machine_parts() {
            let divides = |decimals: &u32| 10_i128.pow(*decimals) % i128::from(denominator) == 0;
            return (0..=most.min(i128::MAX.ilog10())).find(divides);
        }
        let denominator = self.to_big().denom().clone();
        (0..=most).find(|decimals| (BigInt::from(10).pow(*decimals) % &denominator).is_zero())
    }

    pub fn mean<'a>(values: impl ExactSizeIterator<Item = &'a Number>) -> Option<Number> {
        let count = Number::count(values.len());
        values.sum::<Number>().checked_div(&count)
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<Decimal> for Number {
    fn from(value: Decimal) -> Number {
        Number::reduced(value.mantissa(), 10_i128.pow(value.scale()))
    }
}

/// Conditions are numbers too: 1 for yes, 0 for no.
impl From<bool> for Number {
    fn from(holds: bool) -> Number {
        Number::whole(holds.into())
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        match (self.wide_parts(), other.wide_parts()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => {
                let (left, right) = (self.to_big(), other.to_big());
                (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
            }
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Products of two `i64` and sums of two such products always fit an `i128`.
macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $numerator:expr) => {
        impl $name<&Number> for &Number {
            type Output = Number;

            fn $method(self, other: &Number) -> Number {
                match (self.wide_parts(), other.wide_parts()) {
                    (Some(($a, $b)), Some(($c, $d))) => Number::reduced($numerator, $b * $d),
                    _ => Number::from_big(self.to_big().$method(other.to_big())),
                }
            }
        }

        impl $name<&Number> for Number {
            type Output = Number;

            fn $method(self, other: &Number) -> Number {
                (&self).$method(other)
            }
        }

        impl $name<Number> for Number {
            type Output = Number;

            fn $method(self, other: Number) -> Number {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add, add, |a, b, c, d| a * d + c * b);
operator!(Sub, sub, |a, b, c, d| a * d - c * b);
operator!(Mul, mul, |a, b, c, d| a * c);

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

impl<'a> Sum<&'a Number> for Number {
    fn sum<I: Iterator<Item = &'a Number>>(values: I) -> Number {
        values.fold(Number::ZERO, |sum, value| sum + value)
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Number>>(values: I) -> Number {
        values.fold(Number::ZERO, |sum, value| sum + value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_big_fractions_at_the_edge_of_machine_integers() {
        let edges = [i64::MIN, i64::MIN + 1, -3, -1, 0, 1, 2, 10, i64::MAX - 1, i64::MAX];
        let numbers: Vec<Number> = edges.iter().flat_map(|n| [1, 3, i64::MAX].map(|d| Number::ratio(*n, d))).collect();
        for a in &numbers {
            for b in &numbers {
                assert_eq!(a + b, Number::from_big(a.to_big() + b.to_big()));
                assert_eq!(a - b, Number::from_big(a.to_big() - b.to_big()));
                assert_eq!(a * b, Number::from_big(a.to_big() * b.to_big()));
                assert_eq!(a.cmp(b), a.to_big().cmp(&b.to_big()));
                assert_eq!((a * b).checked_div(b), (!b.is_zero()).then(|| a.clone()));
            }
        }
    }
}
