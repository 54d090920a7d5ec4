//! The numbers that a program runs on: quick ones that may overflow, and exact ones.

use std::cmp::Ordering;

use super::cents::Cents;
use super::lanes::Lane;
use crate::base::budget;
use crate::base::number::{Fraction, Number, RoundingMode, Scaling};
use crate::language::syntax::vocabulary::Operator;

/// A number, or none, for each customer who is billed. Having none passes through all arithmetic.
pub trait Arithmetic: Clone {
    /// Times a factor, plus an offset.
    type Scaling: Clone;
    /// One customer's number.
    type One: Arithmetic<Scaling = Self::Scaling, Cents = i128, One = Self::One>;
    type Cents: Cents;

    const NONE: Self;
    /// Whether a result may have no value only because it does not fit.
    const MAY_OVERFLOW: bool;

    fn each(value_of: impl Fn(Lane) -> Self::One) -> Self;
    fn one(&self, lane: Lane) -> &Self::One;
    /// The answer for all who go on together.
    fn agreed<T: PartialEq>(answer_of: impl Fn(Lane) -> T) -> T;

    fn of(number: &Number) -> Self;
    /// The denominator is positive.
    fn ratio(numerator: i64, denominator: i64) -> Self;
    fn wide(whole: Self::Cents) -> Self;
    fn scaling(factor: &Number, offset: &Number) -> Self::Scaling;

    fn number(&self, lane: Lane) -> Option<Number>;
    /// For a whole number.
    fn position(&self) -> Option<usize>;
    fn is_given(&self) -> bool;
    fn is_zero(&self) -> bool;
    fn compare(&self, other: &Self) -> Option<Ordering>;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    /// See [`Number::last_place`].
    fn last_place(&self) -> Self;
    /// The whole number that `mode` picks for this, scaled, times `share`.
    fn rounded(&self, scaling: &Self::Scaling, share: &Self::One, mode: RoundingMode) -> Option<Self::Cents>;
    /// Like [`Arithmetic::rounded`], where each customer has their own share.
    fn rounded_by(&self, scaling: &Self::Scaling, shares: &Self, mode: RoundingMode) -> Option<Self::Cents>;

    /// The same for each customer.
    #[inline]
    fn alike(value: Self::One) -> Self {
        Self::each(|_| value.clone())
    }

    #[inline]
    fn whole(value: i64) -> Self {
        Self::ratio(value, 1)
    }

    /// For a condition; `None` if it has no value.
    #[inline]
    fn holds(&self) -> Option<bool> {
        self.is_given().then(|| !self.is_zero())
    }
}

impl Arithmetic for Fraction {
    type Scaling = Scaling;
    type One = Fraction;
    type Cents = i128;

    const NONE: Fraction = Fraction::NONE;
    const MAY_OVERFLOW: bool = true;

    #[inline(always)]
    fn each(value_of: impl Fn(Lane) -> Fraction) -> Fraction {
        value_of(Lane::ONLY)
    }

    #[inline(always)]
    fn one(&self, _: Lane) -> &Fraction {
        self
    }

    #[inline(always)]
    fn agreed<T: PartialEq>(answer_of: impl Fn(Lane) -> T) -> T {
        answer_of(Lane::ONLY)
    }

    fn of(number: &Number) -> Fraction {
        Fraction::of(number)
    }

    #[inline]
    fn ratio(numerator: i64, denominator: i64) -> Fraction {
        Fraction { numerator, denominator }
    }

    #[inline]
    fn wide(whole: i128) -> Fraction {
        i64::try_from(whole).map_or(Fraction::NONE, Fraction::whole)
    }

    fn scaling(factor: &Number, offset: &Number) -> Scaling {
        Scaling::new(factor, offset)
    }

    fn number(&self, _: Lane) -> Option<Number> {
        self.to_number()
    }

    #[inline]
    fn position(&self) -> Option<usize> {
        usize::try_from(self.some()?.numerator).ok()
    }

    #[inline]
    fn is_given(&self) -> bool {
        self.denominator != 0
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.numerator == 0 && self.is_given()
    }

    #[inline]
    fn compare(&self, other: &Fraction) -> Option<Ordering> {
        Fraction::compare(*self, *other)
    }

    #[inline]
    fn plus(&self, other: &Fraction) -> Fraction {
        Fraction::plus(*self, *other)
    }

    #[inline]
    fn minus(&self, other: &Fraction) -> Fraction {
        Fraction::minus(*self, *other)
    }

    #[inline]
    fn times(&self, other: &Fraction) -> Fraction {
        Fraction::times(*self, *other)
    }

    #[inline]
    fn over(&self, other: &Fraction) -> Fraction {
        Fraction::over(*self, *other)
    }

    fn last_place(&self) -> Fraction {
        self.to_number().map_or(Fraction::NONE, |number| Fraction::of(&number.last_place()))
    }

    #[inline(always)]
    fn rounded(&self, scaling: &Scaling, share: &Fraction, mode: RoundingMode) -> Option<i128> {
        Fraction::rounded(*self, scaling, *share, mode).map(i128::from)
    }

    #[inline(always)]
    fn rounded_by(&self, scaling: &Scaling, share: &Fraction, mode: RoundingMode) -> Option<i128> {
        Arithmetic::rounded(self, scaling, share, mode)
    }
}

#[derive(Clone, Debug)]
pub struct Exact(pub Option<Number>);

impl Exact {
    fn with(&self, other: &Exact, operator: Operator) -> Exact {
        let result = self.0.as_ref().zip(other.0.as_ref()).and_then(|(left, right)| operator.apply(left, right));
        Exact(result.filter(|result| !result.is_too_long() && budget::spend(budget::OPERATION)))
    }
}

impl Arithmetic for Exact {
    type Scaling = [Number; 2];
    type One = Exact;
    type Cents = i128;

    const NONE: Exact = Exact(None);
    const MAY_OVERFLOW: bool = false;

    fn each(value_of: impl Fn(Lane) -> Exact) -> Exact {
        value_of(Lane::ONLY)
    }

    fn one(&self, _: Lane) -> &Exact {
        self
    }

    fn agreed<T: PartialEq>(answer_of: impl Fn(Lane) -> T) -> T {
        answer_of(Lane::ONLY)
    }

    fn of(number: &Number) -> Exact {
        Exact(Some(number.clone()))
    }

    fn ratio(numerator: i64, denominator: i64) -> Exact {
        Exact(Some(Number::ratio(numerator, denominator)))
    }

    fn wide(whole: i128) -> Exact {
        Exact(Some(Number::from_wide(whole)))
    }

    fn scaling(factor: &Number, offset: &Number) -> [Number; 2] {
        [factor.clone(), offset.clone()]
    }

    fn number(&self, _: Lane) -> Option<Number> {
        self.0.clone()
    }

    fn position(&self) -> Option<usize> {
        usize::try_from(self.0.as_ref()?.to_whole()?).ok()
    }

    fn is_given(&self) -> bool {
        self.0.is_some()
    }

    fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(Number::is_zero)
    }

    fn compare(&self, other: &Exact) -> Option<Ordering> {
        Some(self.0.as_ref()?.cmp(other.0.as_ref()?))
    }

    fn plus(&self, other: &Exact) -> Exact {
        self.with(other, Operator::Add)
    }

    fn minus(&self, other: &Exact) -> Exact {
        self.with(other, Operator::Subtract)
    }

    fn times(&self, other: &Exact) -> Exact {
        self.with(other, Operator::Multiply)
    }

    fn over(&self, other: &Exact) -> Exact {
        self.with(other, Operator::Divide)
    }

    fn last_place(&self) -> Exact {
        Exact(self.0.as_ref().map(Number::last_place))
    }

    fn rounded(&self, [factor, offset]: &[Number; 2], share: &Exact, mode: RoundingMode) -> Option<i128> {
        ((self.0.as_ref()? * factor + offset) * share.0.as_ref()?).round_to(&Number::ONE, mode).floor()
    }

    fn rounded_by(&self, scaling: &[Number; 2], share: &Exact, mode: RoundingMode) -> Option<i128> {
        self.rounded(scaling, share, mode)
    }
}
