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

    pub fn to_number(self) -> Option<Number> {
        self.some().map(|own| Number::ratio(own.numerator, own.denominator))
    }

    pub const fn whole(numerator: i64) -> Fraction {
        Fraction { numerator, denominator: 1 }
    }

    #[inline]
    pub fn of(number: &Number) -> Fraction {
        number.machine_parts().map_or(Fraction::NONE, |(numerator, denominator)| Fraction { numerator, denominator })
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
    fn whole_times(self, factor: Fraction, mode: RoundingMode) -> Option<i64> {
        match self.narrow_product(factor) {
            Some(Fraction { numerator, denominator: 1 }) => Some(numerator),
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

    /// The whole number that `mode` picks for this, scaled, times `share`.
    #[inline(always)]
    pub fn rounded(self, scaling: &Scaling, share: Fraction, mode: RoundingMode) -> Option<i64> {
        match scaling.plain(share, mode).and_then(|plain| plain.rounded(self)) {
            Some(whole) => Some(whole),
            None => self.rounded_in_full(scaling, share, mode),
        }
    }

    fn rounded_in_full(self, scaling: &Scaling, share: Fraction, mode: RoundingMode) -> Option<i64> {
        let scaled = match scaling.offset {
            Fraction::ZERO => self.narrow_product(scaling.factor),
            offset => self.narrow_product(scaling.factor).map(|product| product.plus(offset)),
        };
        match scaled.and_then(Fraction::some) {
            Some(scaled) => scaled.whole_times(share, mode),
            None => self.rounded_between_bounds(scaling, share, mode),
        }
    }

    /// If a bound below and one above the exact value round alike, so does the value. Else there is no answer.
    fn rounded_between_bounds(self, scaling: &Scaling, share: Fraction, mode: RoundingMode) -> Option<i64> {
        let ((value, below), (part, whole)) = (self.some()?.wide(), share.some()?.wide());
        let [factor, offset] = scaling.fixed_point?;
        let middle = value.checked_mul(factor)?.checked_add(below.checked_mul(offset)?)?;
        let slack = if middle == 0 && value == 0 && scaling.offset == Fraction::ZERO { 0 } else { value.abs() + below };
        let divisor = below.checked_mul(whole)?.checked_mul(Scaling::ONE)?;
        let round = |bound: i128| Some(mode.divide(bound.checked_mul(part)?, divisor));
        let (low, high) = (round(middle.checked_sub(slack)?)?, round(middle.checked_add(slack)?)?);
        i64::try_from(low).ok().filter(|_| low == high)
    }
}

/// Times a factor, plus an offset. A formula with several indices gives a factor too long for a [`Fraction`].
#[derive(Clone, Copy, Debug)]
pub struct Scaling {
    factor: Fraction,
    offset: Fraction,
    /// Both in units of 1/[`Scaling::ONE`], cut off.
    fixed_point: Option<[i128; 2]>,
}

/// A factor whose parts are below 2³⁰, so that their products with 32 bits stay below 2⁶².
#[derive(Clone, Copy, Debug)]
pub struct Plain {
    numerator: u64,
    denominator: u64,
}

impl Plain {
    #[inline(always)]
    fn of(Fraction { numerator, denominator }: Fraction) -> Option<Plain> {
        let (numerator, denominator) = (numerator.cast_unsigned(), denominator.cast_unsigned());
        (numerator | denominator < 1 << 30).then_some(Plain { numerator, denominator })
    }

    /// The product, rounded commercially; `None` for a value that is negative or long.
    #[inline(always)]
    pub fn rounded(self, value: Fraction) -> Option<i64> {
        let (numerator, denominator) = (value.numerator.cast_unsigned(), value.denominator.cast_unsigned());
        if numerator | denominator >= 1 << 32 {
            return None;
        }
        let divisor = denominator * self.denominator;
        (numerator * self.numerator + divisor / 2).checked_div(divisor).map(u64::cast_signed)
    }
}

impl Scaling {
    const ONE: i128 = 1 << 48;

    pub fn new(factor: &Number, offset: &Number) -> Scaling {
        let fixed = |number: &Number| (number * &Number::from_wide(Scaling::ONE)).floor();
        let fixed_point = fixed(factor).zip(fixed(offset)).map(<[i128; 2]>::from);
        let (factor, offset) = (Fraction::of(factor), Fraction::of(offset));
        Scaling { factor, offset, fixed_point }
    }

    /// Nearly every line is a small factor times a share, without an offset, and is rounded commercially.
    #[inline(always)]
    pub fn plain(&self, share: Fraction, mode: RoundingMode) -> Option<Plain> {
        let is_usual = mode == RoundingMode::HalfAwayFromZero && self.offset == Fraction::ZERO;
        Plain::of(self.factor.narrow_product(share).filter(|_| is_usual)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_factor_rounds_as_the_exact_value_does() {
        let (mut rng, mode) = (fastrand::Rng::with_seed(2), RoundingMode::HalfAwayFromZero);
        for _ in 0..5_000 {
            let mut part = |bits: u32| (1 << rng.u32(..bits)) + rng.i64(0..3);
            let [value, factor, share] = [34, 20, 14].map(|bits| Number::ratio(part(bits) - 1, part(bits)));
            let whole = Fraction::of(&value).rounded(&Scaling::new(&factor, &Number::ZERO), Fraction::of(&share), mode);
            let exact = (value * factor * share).round_to(&Number::ONE, mode);
            assert_eq!(whole.map(Number::whole), Some(exact).filter(|exact| exact.to_whole().is_some()));
        }
    }

    #[test]
    fn a_long_factor_rounds_as_the_exact_value_does_or_gives_no_answer() {
        let (mut rng, mut answered) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..2_000 {
            let mut ratio = || Number::ratio(rng.i64(-9_000..90_000), rng.i64(1..20_000));
            let (factor, offset) = ((0..7).map(|_| ratio()).sum::<Number>(), ratio());
            let (value, share) = (ratio(), Number::ratio(rng.i64(0..400), 365));
            let mode = [RoundingMode::HalfAwayFromZero, RoundingMode::Floor, RoundingMode::HalfEven][rng.usize(..3)];
            let exact = ((&value * &factor + &offset) * &share).round_to(&Number::ONE, mode);
            if let Some(whole) =
                Fraction::of(&value).rounded(&Scaling::new(&factor, &offset), Fraction::of(&share), mode)
            {
                assert_eq!(Number::whole(whole), exact);
                answered += 1;
            }
        }
        assert!(answered > 1_990, "{answered}");
    }
}
