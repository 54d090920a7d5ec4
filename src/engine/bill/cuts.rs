//! Where a period's charges are cut into lines. Most customers have the cuts of the one before.

use std::ops::Range;
use std::rc::Rc;

use super::block::{Block, Caveat, Segment};
use super::lump_sum::LumpSum;
use super::stretch::{Stretch, TimeShare};
use crate::engine::program::{Arithmetic, Machine, Register, Scaled};
use crate::language::model::Charge;
use crate::language::syntax::vocabulary::Proration;

pub struct Planned<'m> {
    /// Among the tariff's charges.
    pub position: usize,
    pub charge: &'m Charge,
    /// `None` for a charge that goes by meters, or is made once.
    pub proration: Option<Proration>,
    pub lump_sum: Option<LumpSum>,
}

/// The days that a period is billed for.
#[derive(Clone, Copy)]
pub struct Due {
    pub part: Stretch,
    /// The bill, or the month, whose quantities count.
    pub whole: Stretch,
    pub days_of_year: i64,
}

/// A line before it has its amount.
pub struct Cut<N: Arithmetic> {
    /// The charge's position among the tariff's.
    pub charge: usize,
    /// The block's segments that it runs through.
    pub segments: Range<usize>,
    pub stretch: Stretch,
    /// The days among which lines share the amount.
    pub spread_over: Stretch,
    /// For a line that is not zero.
    pub caveat: Option<Rc<Caveat>>,
    /// Its condition has a value, and so holds.
    pub is_decided: bool,
    pub has_doubts: bool,
    pub has_followers: bool,
    pub is_gross: bool,
    pub time: Option<TimeShare>,
    pub vat: Option<usize>,
    /// The amount and its share, where no meter has a say in that.
    pub fixed: Option<(Scaled<N>, N::One)>,
}

pub struct Cuts<N: Arithmetic> {
    pub all: Vec<Cut<N>>,
    /// What they depend on besides the days: each condition that varies, and whether it held.
    conditions: Vec<(Register, Option<bool>)>,
    are_stale: bool,
}

impl<N: Arithmetic> Cuts<N> {
    pub fn of(block: &Block<N>) -> Cuts<N> {
        let mut registers: Vec<Register> = block.segments.iter().flat_map(|own| [own.applies, own.goes_on]).collect();
        // Before its first run, a machine holds only constants.
        registers.retain(|register| !block.machine.get(*register).is_given());
        registers.sort_by_key(|register| register.0);
        registers.dedup();
        Cuts { all: Vec::new(), conditions: registers.into_iter().map(|own| (own, None)).collect(), are_stale: true }
    }

    pub fn forget(&mut self) {
        self.are_stale = true;
    }

    /// For the customer whose values the block's machine holds.
    #[inline]
    pub fn update(&mut self, block: &Block<N>, charges: &[Planned<'_>], due: &Due) {
        for (register, held) in &mut self.conditions {
            let holds = block.machine.get(*register).holds();
            self.are_stale |= std::mem::replace(held, holds) != holds;
        }
        if self.are_stale {
            self.are_stale = false;
            self.all.clear();
            charges.iter().zip(&block.charges).for_each(|(planned, own)| self.cut(planned, block, own.clone(), due));
        }
    }

    /// A line runs through segments for as long as nothing changes for this customer.
    fn cut(&mut self, planned: &Planned<'_>, block: &Block<N>, own: Range<usize>, due: &Due) {
        let (machine, mut started) = (&block.machine, None);
        let segments = own.filter_map(|position| {
            let segment = block.segments.get(position)?;
            Some((position, segment, segment.stretch.overlap(due.part)?))
        });
        let mut segments = segments.peekable();
        let spread_over = planned.lump_sum.as_ref().map_or(due.whole, |sum| sum.spread_over(due.whole));
        while let Some((first, segment, mut stretch)) = segments.next() {
            let (mut last, mut has_doubts) = (first, !segment.doubts.is_empty());
            while let Some((position, next, days)) = segments.next_if(|(_, next, _)| holds(machine, next.goes_on)) {
                (last, stretch.end) = (position, days.end);
                has_doubts |= !next.doubts.is_empty();
            }
            let applies = machine.get(segment.applies).holds();
            if applies == Some(false) {
                continue;
            }
            let time = planned.proration.map(|own| TimeShare::of(own, stretch, due.days_of_year, &mut started));
            self.all.push(Cut {
                charge: planned.position,
                segments: first..last + 1,
                stretch,
                spread_over,
                caveat: planned.lump_sum.as_ref().and_then(|sum| sum.caveat_for(due.whole)),
                is_decided: applies.is_some(),
                has_doubts,
                has_followers: !segment.followers.is_empty(),
                is_gross: planned.charge.is_gross,
                time,
                vat: segment.vat,
                fixed: fixed(segment, time.map(|time| time.factor(planned.charge.recurs)), stretch == spread_over),
            });
        }
    }
}

#[inline]
pub fn holds<N: Arithmetic>(machine: &Machine<N>, condition: Register) -> bool {
    machine.get(condition).holds() == Some(true)
}

fn fixed<N: Arithmetic>(segment: &Segment<N>, of_time: Option<N::One>, is_whole: bool) -> Option<(Scaled<N>, N::One)> {
    let [only] = segment.terms.as_slice() else { return None };
    let share = of_time.or_else(|| (is_whole || only.meters.is_empty()).then(|| N::One::whole(1)))?;
    Some((only.value.clone(), share))
}
