//! What a plan tells whoever runs it, besides the sums.

use super::block::{Caveat, Segment, Term};
use super::meter::{Flaw, Meter, share_by};
use super::stretch::{Stretch, TimeShare};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::engine::program::{Arithmetic, Machine};
use crate::language::model::InputId;

/// A charge on some days, with all that it is worked out from.
pub struct Scene<'s, N: Arithmetic> {
    /// Its position among the tariff's charges.
    pub charge: usize,
    pub stretch: Stretch,
    /// The bill, or the month, whose quantities count.
    pub whole: Stretch,
    /// The days among which lines share the amount; mostly the same.
    pub spread_over: Stretch,
    pub segment: &'s Segment<N>,
    pub machine: &'s Machine<N>,
    pub meters: &'s [Meter<N>],
}

impl<N: Arithmetic> Scene<'_, N> {
    #[inline]
    pub fn share_by(&self, meters: &[usize]) -> N {
        share_by(self.meters, meters, self.stretch, self.spread_over)
    }

    /// What falls on these days, of terms that their registers hold in full.
    pub fn part_of(&self, terms: &[Term<N>]) -> N {
        terms.iter().fold(N::whole(0), |sum, term| {
            sum.plus(&self.machine.get(term.value.register).times(&self.share_by(&term.meters)))
        })
    }
}

/// A line that others may follow.
#[derive(Clone, Copy)]
pub struct Led<Cents = i128> {
    pub charge: usize,
    pub cents: Cents,
}

pub trait Recorder<N: Arithmetic> {
    const KEEPS_LINES: bool = false;

    /// The line that is about to be charged rests on this.
    fn doubt(&mut self, caveat: &Caveat);

    fn line(&mut self, _scene: &Scene<'_, N>, _cents: N::Cents, _time: Option<TimeShare>) {}

    /// The scene is that of the line which the first leader has.
    fn followed(&mut self, _scene: &Scene<'_, N>, _leader: Led<N::Cents>, _factor: &N, _own: Led<N::Cents>) {}

    /// A given value or a fixed limit may not count as the user expects.
    fn passed_over(&mut self, warning: Diagnostic);

    /// A charge has no value. `None` ends the bill; going on finds all else that is wrong.
    fn stuck(&mut self, _scene: &Scene<'_, N>) -> Option<()> {
        None
    }

    fn flawed(&mut self, _input: InputId, _flaw: Flaw<N>) {}
}

/// For a list: keeps only what its summary needs.
#[derive(Default)]
pub struct Summary {
    /// Of the last bill.
    pub is_provisional: bool,
    pub warnings: Vec<Diagnostic>,
}

impl<N: Arithmetic> Recorder<N> for Summary {
    #[inline]
    fn doubt(&mut self, caveat: &Caveat) {
        self.is_provisional |= caveat.trace.provisional;
        if !caveat.was_named.replace(true) {
            caveat.trace.warnings.iter().for_each(|warning| warning.clone().add_to(&mut self.warnings));
        }
    }

    fn passed_over(&mut self, warning: Diagnostic) {
        warning.add_among(limits::WARNINGS, &mut self.warnings);
    }
}
