//! What rounding gives: whole numbers, which are mostly amounts in cents.

use std::ops::{Add, AddAssign, Sub};

use super::lanes::Lane;
use crate::base::limits;

/// The default is zero.
pub trait Cents: Copy + Default + Add<Output = Self> + AddAssign + Sub<Output = Self> {
    fn of(&self, lane: Lane) -> i128;
    /// Whether a bill may have such a line.
    fn is_within_limit(&self) -> bool;
    /// Whether it is further from zero.
    fn outweighs(&self, other: &Self) -> bool;
}

impl Cents for i128 {
    #[inline(always)]
    fn of(&self, _: Lane) -> i128 {
        *self
    }

    #[inline]
    fn is_within_limit(&self) -> bool {
        self.unsigned_abs() < limits::CENTS
    }

    fn outweighs(&self, other: &i128) -> bool {
        self.unsigned_abs() > other.unsigned_abs()
    }
}
