//! The quick numbers of several customers, who go through a plan together and so share the cost of finding the way.

use std::array;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Sub};

use super::arithmetic::Arithmetic;
use super::cents::Cents;
use super::lanes::{Lane, Lanes};
use crate::base::number::{Fraction, Number, RoundingMode, Scaling};

/// One value for each lane.
#[derive(Clone, Copy, Debug)]
pub struct Bundle<T = Fraction>([T; Lane::COUNT]);

/// A larger result of rounding falls out, so that no sum of lines overflows.
const LARGEST_WHOLE: u64 = 1 << 40;

#[expect(clippy::indexing_slicing, reason = "the remainder is within bounds")]
impl<T> Bundle<T> {
    #[inline(always)]
    pub fn get(&self, lane: Lane) -> &T {
        &self.0[lane.0 % Lane::COUNT]
    }

    #[inline(always)]
    pub fn set(&mut self, lane: Lane, value: T) {
        self.0[lane.0 % Lane::COUNT] = value;
    }
}

impl Bundle {
    #[inline(always)]
    fn with(&self, other: &Bundle, combine: impl Fn(Fraction, Fraction) -> Fraction) -> Bundle {
        Bundle::each(|lane| combine(*self.get(lane), *other.get(lane)))
    }
}

impl Bundle<i64> {
    /// `None` if the leader has none. Whoever else has none falls out.
    #[inline(always)]
    fn wholes(whole_of: impl Fn(Lane) -> Option<i64>) -> Option<Bundle<i64>> {
        let (mut wholes, mut all_bits) = (Bundle::default(), 0);
        for lane in (0..Lane::COUNT).map(Lane) {
            wholes.set(lane, whole_of(lane).unwrap_or(i64::MAX));
            all_bits |= wholes.get(lane).cast_unsigned();
        }
        let fits = |lane| wholes.get(lane).unsigned_abs() < LARGEST_WHOLE;
        (all_bits < LARGEST_WHOLE || Lanes::agreed(fits)).then_some(wholes)
    }
}

impl Arithmetic for Bundle {
    type Scaling = Scaling;
    type One = Fraction;
    type Cents = Bundle<i64>;

    const NONE: Bundle = Bundle([Fraction::NONE; Lane::COUNT]);
    const MAY_OVERFLOW: bool = true;

    #[inline(always)]
    fn each(value_of: impl Fn(Lane) -> Fraction) -> Bundle {
        let mut all = Bundle::NONE;
        (0..Lane::COUNT).map(Lane).for_each(|lane| all.set(lane, value_of(lane)));
        all
    }

    #[inline(always)]
    fn one(&self, lane: Lane) -> &Fraction {
        self.get(lane)
    }

    #[inline(always)]
    fn agreed<T: PartialEq>(answer_of: impl Fn(Lane) -> T) -> T {
        Lanes::agreed(answer_of)
    }

    fn of(number: &Number) -> Bundle {
        Bundle::alike(Fraction::of(number))
    }

    #[inline]
    fn ratio(numerator: i64, denominator: i64) -> Bundle {
        Bundle::alike(Fraction { numerator, denominator })
    }

    #[inline]
    fn wide(whole: Bundle<i64>) -> Bundle {
        Bundle(whole.0.map(Fraction::whole))
    }

    fn scaling(factor: &Number, offset: &Number) -> Scaling {
        Scaling::new(factor, offset)
    }

    fn number(&self, lane: Lane) -> Option<Number> {
        self.get(lane).to_number()
    }

    fn position(&self) -> Option<usize> {
        Lanes::agreed(|lane| self.get(lane).position())
    }

    fn is_given(&self) -> bool {
        Lanes::agreed(|lane| self.get(lane).is_given())
    }

    fn is_zero(&self) -> bool {
        Lanes::agreed(|lane| self.get(lane).is_zero())
    }

    fn compare(&self, other: &Bundle) -> Option<Ordering> {
        Lanes::agreed(|lane| Fraction::compare(*self.get(lane), *other.get(lane)))
    }

    fn plus(&self, other: &Bundle) -> Bundle {
        self.with(other, Fraction::plus)
    }

    fn minus(&self, other: &Bundle) -> Bundle {
        self.with(other, Fraction::minus)
    }

    fn times(&self, other: &Bundle) -> Bundle {
        self.with(other, Fraction::times)
    }

    fn over(&self, other: &Bundle) -> Bundle {
        self.with(other, Fraction::over)
    }

    fn last_place(&self) -> Bundle {
        Bundle::each(|lane| self.get(lane).last_place())
    }

    #[inline(always)]
    fn rounded(&self, scaling: &Scaling, share: &Fraction, mode: RoundingMode) -> Option<Bundle<i64>> {
        let in_full = |value: &Fraction| Fraction::rounded(*value, scaling, *share, mode);
        match scaling.plain(*share, mode) {
            Some(plain) => Bundle::wholes(|lane| plain.rounded(*self.get(lane)).or_else(|| in_full(self.get(lane)))),
            None => Bundle::wholes(|lane| in_full(self.get(lane))),
        }
    }

    fn rounded_by(&self, scaling: &Scaling, shares: &Bundle, mode: RoundingMode) -> Option<Bundle<i64>> {
        Bundle::wholes(|lane| Fraction::rounded(*self.get(lane), scaling, *shares.get(lane), mode))
    }
}

impl Cents for Bundle<i64> {
    #[inline(always)]
    fn of(&self, lane: Lane) -> i128 {
        (*self.get(lane)).into()
    }

    #[inline]
    fn is_within_limit(&self) -> bool {
        const { assert!((LARGEST_WHOLE as u128) < crate::base::limits::CENTS) };
        true
    }

    fn outweighs(&self, other: &Bundle<i64>) -> bool {
        Lanes::agreed(|lane| self.get(lane).unsigned_abs() > other.get(lane).unsigned_abs())
    }
}

impl Default for Bundle<i64> {
    #[inline]
    fn default() -> Bundle<i64> {
        Bundle([0; Lane::COUNT])
    }
}

// Sums wrap only in lanes that have fallen out, and may hold anything.
impl AddAssign for Bundle<i64> {
    #[inline]
    fn add_assign(&mut self, other: Bundle<i64>) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, more)| *sum = sum.wrapping_add(*more));
    }
}

impl Add for Bundle<i64> {
    type Output = Bundle<i64>;

    #[inline]
    fn add(mut self, other: Bundle<i64>) -> Bundle<i64> {
        self += other;
        self
    }
}

impl Sub for Bundle<i64> {
    type Output = Bundle<i64>;

    #[inline]
    fn sub(self, other: Bundle<i64>) -> Bundle<i64> {
        Bundle(array::from_fn(|lane| self.get(Lane(lane)).wrapping_sub(*other.get(Lane(lane)))))
    }
}
