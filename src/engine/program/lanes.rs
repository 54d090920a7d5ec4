//! Which customers of a bundle are still in step.
//!
//! A plan takes one way for all of them. Where it asks something, it gets the answer of the first, the leader.
//! Whoever would have answered otherwise falls out, and is billed alone afterwards.

use std::cell::Cell;

/// A customer's place in a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane(pub usize);

impl Lane {
    pub const COUNT: usize = u32::BITS as usize;
    /// Of a customer who is billed alone.
    pub const ONLY: Lane = Lane(0);
}

/// A set of lanes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lanes(u32);

thread_local! {
    /// It is kept here, so that no question about a bundle can be asked without those who differ falling out.
    static IN_STEP: Cell<Lanes> = const { Cell::new(Lanes(0)) };
}

impl FromIterator<Lane> for Lanes {
    #[inline(always)]
    fn from_iter<T: IntoIterator<Item = Lane>>(lanes: T) -> Lanes {
        Lanes(lanes.into_iter().fold(0, |all, lane| all | 1 << (lane.0 % Lane::COUNT)))
    }
}

impl Lanes {
    #[inline(always)]
    fn of(is_member: impl Fn(Lane) -> bool) -> Lanes {
        (0..Lane::COUNT).map(Lane).filter(|lane| is_member(*lane)).collect()
    }

    /// How many lanes from this one on are members, without a gap.
    #[inline]
    pub fn run_from(self, lane: Lane) -> usize {
        self.0.unbounded_shr(lane.0 as u32).trailing_ones() as usize
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Runs `work` for these lanes, and tells for which of them its result holds.
    pub fn in_step<T>(self, work: impl FnOnce() -> T) -> (Lanes, T) {
        IN_STEP.set(self);
        let result = work();
        (IN_STEP.take(), result)
    }

    /// The leader's answer. All who give another fall out.
    #[inline(always)]
    pub(super) fn agreed<T: PartialEq>(answer_of: impl Fn(Lane) -> T) -> T {
        let in_step = IN_STEP.get().0;
        let answer = answer_of(Lane(in_step.trailing_zeros() as usize % Lane::COUNT));
        // Mostly all agree, which is quicker to see than who does.
        if (0..Lane::COUNT).fold(false, |differs, lane| differs | (answer_of(Lane(lane)) != answer)) {
            IN_STEP.set(Lanes(in_step & Lanes::of(|lane| answer_of(lane) == answer).0));
        }
        answer
    }
}
