//! Gives lines their amounts, and adds them up.

use super::amounts::Amounts;
use super::block::Block;
use super::cuts::{Cut, holds};
use super::follower::Follower;
use super::meter::Meter;
use super::recorder::{Led, Recorder, Scene};
use super::stretch::{Stretch, TimeShare};

use crate::base::number::{Number, RoundingMode};
use crate::engine::program::{Arithmetic, Cents};

const HALF_UP: RoundingMode = RoundingMode::HalfAwayFromZero;

/// The lines that bear one VAT rate, in cents.
pub struct RateSum<N: Arithmetic> {
    pub rate: Number,
    scaling: N::Scaling,
    /// `None` while there is no line.
    pub net: Option<N::Cents>,
    pub vat: N::Cents,
    /// Takes the VAT out of a gross amount.
    included: N::Scaling,
}

/// A line whose amount includes VAT.
pub struct GrossLine<N: Arithmetic> {
    charge: usize,
    rate: usize,
    gross: N::Cents,
    pub net: N::Cents,
}

pub struct Ledger<N: Arithmetic> {
    to_cents: N::Scaling,
    unscaled: N::Scaling,
    pub amounts: Amounts<N::Cents>,
    pub rates: Vec<RateSum<N>>,
    /// In the order in which they were entered.
    pub gross_lines: Vec<GrossLine<N>>,
}

/// What one period's lines are worked out from.
pub struct Source<'s, N: Arithmetic> {
    pub block: &'s Block<N>,
    pub meters: &'s [Meter<N>],
    pub whole: &'s Stretch,
}

impl<'s, N: Arithmetic> Source<'s, N> {
    #[inline]
    fn scene(&self, cut: &Cut<N>) -> Option<Scene<'s, N>> {
        let (segment, machine) = (self.block.segments.get(cut.segments.start)?, &self.block.machine);
        Some(Scene {
            charge: cut.charge,
            stretch: cut.stretch,
            whole: *self.whole,
            spread_over: cut.spread_over,
            segment,
            machine,
            meters: self.meters,
        })
    }

    #[inline(always)]
    fn name_doubts(&self, cut: &Cut<N>, recorder: &mut impl Recorder<N>) {
        for segment in self.block.segments.get(cut.segments.clone()).unwrap_or_default() {
            for (applies, doubt) in &segment.doubts {
                if holds(&self.block.machine, *applies) {
                    recorder.doubt(doubt);
                }
            }
        }
    }
}

impl<N: Arithmetic> Ledger<N> {
    pub fn new(charges: usize) -> Ledger<N> {
        Ledger {
            to_cents: N::scaling(&Number::whole(100), &Number::ZERO),
            unscaled: N::scaling(&Number::ONE, &Number::ZERO),
            amounts: Amounts { charges: vec![N::Cents::default(); charges], ..Amounts::default() },
            rates: Vec::new(),
            gross_lines: Vec::new(),
        }
    }

    /// `rates` only ever grows at its end.
    pub fn take_rates(&mut self, rates: &[Number]) {
        let sum = |rate: &Number| RateSum {
            rate: rate.clone(),
            scaling: N::scaling(rate, &Number::ZERO),
            included: N::scaling(&rate.share_of(&(rate + &Number::ONE)), &Number::ZERO),
            net: None,
            vat: N::Cents::default(),
        };
        self.rates.extend(rates.iter().skip(self.rates.len()).map(sum));
    }

    #[inline]
    pub fn clear(&mut self) {
        self.amounts.charges.fill(N::Cents::default());
        self.gross_lines.clear();
        self.rates.iter_mut().for_each(|sum| sum.net = None);
    }

    #[inline]
    pub fn enter(&mut self, cuts: &[Cut<N>], source: &Source<'_, N>, recorder: &mut impl Recorder<N>) -> Option<()> {
        for cut in cuts {
            if cut.has_doubts && cut.is_decided {
                source.name_doubts(cut, recorder);
            }
            if !cut.is_decided || self.line(cut, source, recorder).is_none() {
                recorder.stuck(&source.scene(cut)?)?;
            }
        }
        Some(())
    }

    /// Exact, and rounded once.
    #[inline(always)]
    fn line<R: Recorder<N>>(&mut self, cut: &Cut<N>, source: &Source<'_, N>, recorder: &mut R) -> Option<()> {
        let cents = match &cut.fixed {
            Some((value, share)) => source.block.machine.get(value.register).rounded(&value.scaling, share, HALF_UP)?,
            None => self.by_meters(&source.scene(cut)?)?,
        };
        // An earlier line has charged this one's only month.
        if matches!(cut.time, Some(TimeShare::Months(0))) {
            return cut.vat.map(drop);
        }
        self.book(cut.charge, cut.vat?, cents, cut.is_gross)?;
        if let Some(caveat) = cut.caveat.as_ref().filter(|_| cents.outweighs(&N::Cents::default())) {
            recorder.doubt(caveat);
        }
        if R::KEEPS_LINES {
            recorder.line(&source.scene(cut)?, cents, cut.time);
        }
        if cut.has_followers {
            let scene = source.scene(cut)?;
            self.follow(&scene.segment.followers, Led { charge: cut.charge, cents }, cut.is_gross, &scene, recorder)?;
        }
        Some(())
    }

    #[inline(always)]
    fn book(&mut self, charge: usize, rate: usize, cents: N::Cents, is_gross: bool) -> Option<()> {
        let sum = self.rates.get_mut(rate).filter(|_| cents.is_within_limit())?;
        if is_gross {
            let net = cents - N::wide(cents).rounded(&sum.included, &N::One::whole(1), HALF_UP)?;
            self.gross_lines.push(GrossLine { charge, rate, gross: cents, net });
        } else {
            *sum.net.get_or_insert_default() += cents;
            *self.amounts.charges.get_mut(charge)? += cents;
        }
        Some(())
    }

    fn follow(
        &mut self,
        followers: &[Follower],
        leader: Led<N::Cents>,
        is_gross: bool,
        scene: &Scene<'_, N>,
        recorder: &mut impl Recorder<N>,
    ) -> Option<()> {
        for Follower { charge, applies, factor, vat, followers } in followers {
            if scene.machine.get(*applies).holds()? {
                let factor = scene.machine.get(*factor);
                let cents = factor.rounded_by(&self.unscaled, &N::wide(leader.cents), HALF_UP)?;
                let own = Led { charge: *charge, cents };
                self.book(*charge, (*vat)?, cents, is_gross)?;
                recorder.followed(scene, leader, factor, own);
                self.follow(followers, own, is_gross, scene, recorder)?;
            }
        }
        Some(())
    }

    fn by_meters(&self, scene: &Scene<'_, N>) -> Option<N::Cents> {
        match scene.segment.terms.as_slice() {
            [] => Some(N::Cents::default()),
            [only] => scene.machine.get(only.value.register).rounded_by(
                &only.value.scaling,
                &scene.share_by(&only.meters),
                HALF_UP,
            ),
            terms => scene.part_of(terms).rounded(&self.to_cents, &N::One::whole(1), HALF_UP),
        }
    }

    /// Once for each rate, on the sum of its lines.
    #[inline]
    pub fn add_vat(&mut self) -> Option<()> {
        (self.amounts.net, self.amounts.vat) = Default::default();
        for sum in &mut self.rates {
            let Some(net) = sum.net else { continue };
            sum.vat = N::wide(net).rounded(&sum.scaling, &N::One::whole(1), HALF_UP)?;
            self.amounts.net += net;
            self.amounts.vat += sum.vat;
        }
        if self.gross_lines.is_empty() { Some(()) } else { self.take_vat_out() }
    }

    /// Once for each rate. The largest line bears the cents by which the lines' own rounding misses that.
    fn take_vat_out(&mut self) -> Option<()> {
        for (rate, sum) in self.rates.iter_mut().enumerate() {
            let own = self.gross_lines.iter().filter(|line| line.rate == rate);
            let (gross, of_lines): (N::Cents, N::Cents) =
                own.fold(Default::default(), |(gross, net), line| (gross + line.gross, net + line.net));
            let own = self.gross_lines.iter_mut().filter(|line| line.rate == rate);
            let largest = own.reduce(|largest, line| if line.gross.outweighs(&largest.gross) { line } else { largest });
            let Some(largest) = largest else { continue };
            let vat = N::wide(gross).rounded(&sum.included, &N::One::whole(1), HALF_UP)?;
            largest.net += gross - vat - of_lines;
            sum.vat = sum.net.map_or(vat, |_| sum.vat + vat);
            *sum.net.get_or_insert_default() += gross - vat;
            self.amounts.net += gross - vat;
            self.amounts.vat += vat;
        }
        self.gross_lines
            .iter()
            .try_for_each(|line| self.amounts.charges.get_mut(line.charge).map(|sum| *sum += line.net))
    }
}
