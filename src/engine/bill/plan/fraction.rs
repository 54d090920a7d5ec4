//! Fractions of machine integers that are not kept in lowest terms, for speed.

use std::cmp::Ordering;

use num_integer::Integer;

use crate::base::number::{Number, RoundingMode};

/// A denominator of zero means "no value": it is absent, or has overflowed. That passes through all arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: i64,
    pub denominator: i64,
}

impl Fraction {
    pub const NONE: Fraction = Fraction { numerator: 0, denominator: 0 };
    pub const ZERO: Fraction = Fraction::whole(0);
    pub const ONE: Fraction = Fraction::whole(1);

    pub const fn whole(numerator: i64) -> Fraction {
        Fraction { numerator, denominator: 1 }
    }

    #[inline]
    pub fn of(number: &Number) -> Fraction {
        number.machine_parts().map_or(Fraction::NONE, |(numerator, denominator)| Fraction { numerator, denominator })
    }

    pub fn to_number(self) -> Option<Number> {
        self.some().map(|_| Number::ratio(self.numerator, self.denominator))
    }

    #[inline]
    pub fn some(self) -> Option<Fraction> {
        (self.denominator != 0).then_some(self)
    }

    #[inline]
    fn narrowed(numerator: i128, denominator: i128) -> Fraction {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) => Fraction { numerator, denominator },
            _ => Fraction::reduced(numerator, denominator),
        }
    }

    #[cold]
    fn reduced(numerator: i128, denominator: i128) -> Fraction {
        let divisor = numerator.gcd(&denominator).max(1);
        let parts = i64::try_from(numerator / divisor).ok().zip(i64::try_from(denominator / divisor).ok());
        parts.map_or(Fraction::NONE, |(numerator, denominator)| Fraction { numerator, denominator })
    }

    #[inline]
    fn wide(self) -> (i128, i128) {
        (self.numerator.into(), self.denominator.into())
    }

    #[inline]
    fn combined(self, other: Fraction, sign: i128) -> Fraction {
        let ((a, b), (c, d)) = (self.wide(), other.wide());
        if b == d { Fraction::narrowed(a + sign * c, b) } else { Fraction::narrowed(a * d + sign * c * b, b * d) }
    }

    #[inline]
    pub fn plus(self, other: Fraction) -> Fraction {
        self.combined(other, 1)
    }

    #[inline]
    pub fn minus(self, other: Fraction) -> Fraction {
        self.combined(other, -1)
    }

    #[inline]
    pub fn times(self, other: Fraction) -> Fraction {
        self.narrow_product(other).unwrap_or_else(|| {
            let ((a, b), (c, d)) = (self.wide(), other.wide());
            Fraction::reduced(a * c, b * d)
        })
    }

    #[inline]
    fn narrow_product(self, other: Fraction) -> Option<Fraction> {
        Some(Fraction {
            numerator: self.numerator.checked_mul(other.numerator)?,
            denominator: self.denominator.checked_mul(other.denominator)?,
        })
    }

    #[inline]
    pub fn over(self, other: Fraction) -> Fraction {
        let ((a, b), (c, d)) = (self.wide(), other.wide());
        Fraction::narrowed(a * d * c.signum(), b * c.abs() * d.signum())
    }

    #[inline]
    pub fn compare(self, other: Fraction) -> Option<Ordering> {
        let ((a, b), (c, d)) = (self.some()?.wide(), other.some()?.wide());
        Some((a * d).cmp(&(c * b)))
    }

    /// The whole number that `mode` picks for this times `factor`.
    #[inline(always)]
    pub fn whole_times(self, factor: Fraction, mode: RoundingMode) -> Option<i64> {
        match self.narrow_product(factor) {
            // Nearly every amount is positive and rounded commercially, which takes one unsigned division.
            Some(Fraction { numerator: numerator @ 0.., denominator }) if mode == RoundingMode::HalfAwayFromZero => {
                let denominator = denominator.cast_unsigned();
                (numerator.cast_unsigned() + denominator / 2).checked_div(denominator).map(u64::cast_signed)
            }
            _ => self.wide_whole_times(factor, mode),
        }
    }

    fn wide_whole_times(self, factor: Fraction, mode: RoundingMode) -> Option<i64> {
        let ((a, b), (c, d)) = (self.some()?.wide(), factor.some()?.wide());
        i64::try_from(mode.divide(a * c, b * d)).ok()
    }

    /// This amount times a share, in cents.
    #[inline(always)]
    pub fn cents(self, share: Fraction) -> Option<i64> {
        self.whole_times(share.times(Fraction::whole(100)), RoundingMode::HalfAwayFromZero)
    }
}
