//! Charges that are due at the same times, and so share their steps.

use std::ops::Range;

use super::block::{Block, Compiler};
use super::cuts::{Cuts, Due, Planned};
use super::lump_sum::LumpSum;
use super::one_off::OneOff;
use super::registers::Quantities;
use super::stretch::{Stretch, TimeShare};
use crate::base::budget::{self, Kept};
use crate::engine::program::{Arithmetic, Machine};
use crate::language::model::{ChargeId, spread_by};
use crate::language::syntax::vocabulary::Proration;

#[derive(PartialEq)]
pub enum Rhythm {
    /// On all days of the bill, by its quantities.
    Throughout,
    /// Month by month, each by its own.
    Monthly,
    /// On the bill's last day.
    Once,
    /// On the last day for which its inputs are given.
    OnceOnOwnDay(OneOff),
}

pub struct Group<'m, N: Arithmetic> {
    pub rhythm: Rhythm,
    pub charges: Vec<Planned<'m>>,
    /// Each calendar year or month that has been needed, in order of time.
    pub periods: Vec<Period<N>>,
    /// Those that the bill has.
    pub billed: Range<usize>,
}

pub struct Period<N: Arithmetic> {
    stretch: Stretch,
    pub block: Block<N>,
    pub due: Due,
    pub cuts: Cuts<N>,
    cost: Kept,
}

impl<'m, N: Arithmetic> Group<'m, N> {
    pub fn all(compiler: &mut Compiler<'m>) -> Vec<Group<'m, N>> {
        let (tariff, mut groups) = (compiler.market.tariff, Vec::<Group<'m, N>>::new());
        for (position, charge) in tariff.charges.iter().enumerate() {
            if charge.leaders().next().is_some() || compiler.never_applies(charge) {
                continue;
            }
            let goes_by_meters = !spread_by(tariff, charge).is_empty();
            let rhythm = match charge.proration {
                Some(Proration::EachMonth) => Rhythm::Monthly,
                None if !goes_by_meters => OneOff::of(compiler, position).map_or(Rhythm::Once, Rhythm::OnceOnOwnDay),
                _ => Rhythm::Throughout,
            };
            // A year at one day's prices is a whole year, also if it has 366 days.
            let is_whole_year = compiler.prices_of.is_some() && charge.proration == Some(Proration::DayOf365);
            let proration =
                if is_whole_year { Some(Proration::Day) } else { charge.proration.filter(|_| !goes_by_meters) };
            let lump_sum = LumpSum::of(tariff, charge).filter(|_| compiler.prices_of.is_none());
            let planned = Planned { position, charge, proration, lump_sum };
            match groups.iter_mut().find(|group| group.rhythm == rhythm) {
                Some(group) => group.charges.push(planned),
                None => groups.push(Group { rhythm, charges: vec![planned], periods: Vec::new(), billed: 0..0 }),
            }
        }
        groups
    }

    /// Readies the periods that have a part in `days`. `None` if the budget is spent.
    pub fn prepare(&mut self, compiler: &mut Compiler<'m>, days: Stretch, bill: Stretch) -> Option<()> {
        let (months, loaded) = (if self.rhythm == Rhythm::Monthly { 1 } else { 12 }, compiler.loaded);
        let mut month = days.start.month - days.start.month % months;
        let first = self.periods.partition_point(|period| period.stretch.start.month < month);
        self.billed = first..first;
        while month <= days.last_month() {
            let Period { stretch, block, due, cuts, .. } = self.period(compiler, month, months, days)?;
            due.part = stretch.overlap(days)?;
            due.whole = if months == 1 { due.part } else { bill };
            load_length(&mut block.machine, loaded.own, due.whole);
            load_length(&mut block.machine, loaded.of_bill, bill);
            cuts.forget();
            (self.billed.end, month) = (self.billed.end + 1, month + months);
        }
        Some(())
    }

    /// The next period. Only days that are billed are compiled, so that no price is asked for in vain.
    fn period(
        &mut self,
        compiler: &mut Compiler<'m>,
        month: i32,
        months: i32,
        days: Stretch,
    ) -> Option<&mut Period<N>> {
        let position = self.billed.end;
        let known = self.periods.get(position).filter(|period| period.stretch.start.month == month);
        if known.is_some_and(|own| own.stretch.overlap(days).is_some_and(|part| own.block.stretch.covers(part))) {
            return self.periods.get_mut(position);
        }
        let before = known.is_some().then(|| self.periods.remove(position)).map(|outgrown| {
            outgrown.cost.release();
            outgrown.block.stretch
        });
        let stretch = Stretch::of_months(month, months);
        let (part, charges) = (stretch.overlap(days)?, self.charges.iter().map(|planned| ChargeId(planned.position)));
        let (block, cost) =
            compiler.block(&charges.collect::<Vec<ChargeId>>(), before.map_or(part, |before| before.joined(part)));
        let (due, cuts) = (Due { part, whole: part, days_of_year: stretch.count() }, Cuts::of(&block));
        // A block that ran out of budget is not whole.
        budget::spend(0).then(|| self.periods.insert(position, Period { stretch, block, due, cuts, cost }))?;
        self.periods.get_mut(position)
    }
}

fn load_length<N: Arithmetic>(machine: &mut Machine<N>, registers: Quantities, days: Stretch) {
    if machine.needs(registers.years) {
        machine.set(registers.years, days.in_years());
    }
    if machine.needs(registers.months) {
        machine.set(registers.months, TimeShare::Months(days.in_months()).factor(false));
    }
}
