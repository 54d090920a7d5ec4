//! The course of a bill, for any number of customers and on any kind of number.

use std::collections::HashMap;

use super::block::Compiler;
use super::cuts::Planned;
use super::group::{Group, Period, Rhythm};
use super::ledger::{Ledger, Source};
use super::meter::Meter;
use super::per_bill::{limits_per_bill, stretched_to_a_year};
use super::recorder::Recorder;
use super::registers::{Loaded, Quantities};
use super::slots::Slots;
use super::stretch::Stretch;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::statute::VatClass;
use crate::engine::prices::Market;
use crate::engine::program::{Arithmetic, Lane, Machine, Register};
use crate::language::model::InputId;
use crate::language::syntax::vocabulary::VatMethod;

pub struct Plan<'m, N: Arithmetic> {
    compiler: Compiler<'m>,
    groups: Vec<Group<'m, N>>,
    /// Where a bill bears the VAT of its last day: those for other rates, by the day on which these start.
    other_groups: HashMap<Option<Date>, Vec<Group<'m, N>>>,
    /// Each is given once, for the first bill that is not one year and has its charge's days.
    limits_per_bill: Vec<(Days, Diagnostic)>,
    /// For the first bill of a year at one day's prices.
    stretched: Vec<Diagnostic>,
    /// For each slot: the customer's own values, and then those for all.
    pub values: Vec<N>,
    /// The slots for all that a customer's own value can replace, with their values.
    replaceable: Vec<(usize, N)>,
    pub meters: Vec<Meter<N>>,
    /// Most customers have the days of the one before.
    prepared_for: Option<Days>,
    bill: Stretch,
    pub ledger: Ledger<N>,
}

impl<'m, N: Arithmetic> Plan<'m, N> {
    pub fn new(market: &'m Market<'m>, slots: Slots, prices_of: Option<Date>, explains: bool) -> Plan<'m, N> {
        let tariff = market.tariff;
        let meters: Vec<Meter<N>> = tariff.input_ids().filter_map(|id| Meter::new(tariff, id, &slots)).collect();
        let values: Vec<N> = slots.0.iter().map(|slot| slot.common.as_ref().map_or(N::NONE, N::of)).collect();
        let replaceable = slots.0.iter().zip(&values).enumerate().filter(|(_, (slot, _))| !slot.replaced_by.is_empty());
        let replaceable = replaceable.map(|(position, (_, value))| (position, value.clone())).collect();
        let mut compiler = Compiler {
            market,
            loaded: Loaded::after(slots.0.len(), meters.len()),
            slots,
            meters: meters.iter().map(|meter| meter.input).collect(),
            prices_of,
            vat_of: prices_of,
            vat_rates: Vec::new(),
            explains,
        };
        let billed = tariff.charges.iter().filter(|charge| !compiler.never_applies(charge));
        let limits_per_bill = billed
            .flat_map(|charge| limits_per_bill(tariff, charge).into_iter().map(|warning| (charge.valid, warning)))
            .collect();
        let stretched = tariff.charges.iter().filter_map(|charge| stretched_to_a_year(charge, prices_of?)).collect();
        Plan {
            groups: Group::all(&mut compiler),
            other_groups: HashMap::new(),
            limits_per_bill,
            stretched,
            compiler,
            values,
            replaceable,
            meters,
            prepared_for: None,
            bill: Stretch::of(Days::single(Date::SAMPLE)),
            ledger: Ledger::new(tariff.charges.len()),
        }
    }

    /// Whether all that is given for all customers fits this kind of number.
    pub fn holds_common_values(&self) -> bool {
        let defaults = self.compiler.market.tariff.inputs.iter().filter_map(|input| input.default.as_ref());
        let common = self.compiler.slots.0.iter().filter_map(|slot| slot.common.as_ref());
        common.chain(defaults).all(|value| N::of(value).is_given())
    }

    /// The registers of all that has been compiled.
    pub fn size(&self) -> usize {
        let groups = self.other_groups.values().flatten().chain(&self.groups);
        groups.flat_map(|group| &group.periods).map(|period| period.block.machine.size()).sum()
    }

    pub fn bytes_besides_blocks(&self) -> usize {
        let of_charges = self.ledger.amounts.charges.len() * (size_of::<N::Cents>() + size_of::<Planned<'_>>());
        size_of::<Self>() + size_of_val(self.values.as_slice()) + size_of_val(self.meters.as_slice()) + of_charges
    }

    /// How much of an input a customer of the last bill has: what was metered, or else what was given for all days.
    pub fn quantity(&self, input: InputId, lane: Lane) -> Option<Number> {
        match self.meters.iter().find(|meter| meter.input == input) {
            Some(meter) => meter.total.number(lane),
            None => self.compiler.slots.general(input).into_iter().find_map(|slot| self.values.get(slot)?.number(lane)),
        }
    }

    /// Bills the customer whose cells stand first in `values`. `None` if the sums are no result.
    #[inline]
    pub fn bill(&mut self, days: Days, recorder: &mut impl Recorder<N>) -> Option<()> {
        if self.prepared_for != Some(days) {
            self.prepare(days)?;
            self.name_limits_per_bill(days, recorder);
            self.stretched.drain(..).for_each(|warning| recorder.passed_over(warning));
        }
        self.load(recorder)?;
        let loaded = &self.compiler.loaded;
        for Group { rhythm, charges, periods, billed } in &mut self.groups {
            for Period { block, due, cuts, .. } in periods.get_mut(billed.clone())? {
                let machine = &mut block.machine;
                self.values.iter().enumerate().for_each(|(slot, value)| machine.set(Register(slot), value.clone()));
                load_meters(machine, loaded.own, &self.meters, &due.whole)?;
                if matches!(rhythm, Rhythm::Monthly) {
                    load_meters(machine, loaded.of_bill, &self.meters, &self.bill)?;
                }
                block.machine.run()?;
                cuts.update(block, charges, due);
                self.ledger.enter(&cuts.all, &Source { block, meters: &self.meters, whole: &due.whole }, recorder)?;
            }
        }
        self.ledger.add_vat()
    }

    fn name_limits_per_bill(&mut self, days: Days, recorder: &mut impl Recorder<N>) {
        if !self.limits_per_bill.is_empty() && days.in_years() != Number::ONE {
            let due = self.limits_per_bill.extract_if(.., |(valid, _)| valid.overlap(days).is_some());
            due.for_each(|(_, warning)| recorder.passed_over(warning));
        }
    }

    fn take_vat_of(&mut self, last: Date) {
        let tariff = self.compiler.market.tariff;
        let start =
            Some(tariff.steady_vat(VatClass::Heat, last).first.max(tariff.steady_vat(VatClass::Standard, last).first));
        if start != self.compiler.vat_of {
            let groups = self.other_groups.remove(&start).unwrap_or_else(|| Group::all(&mut self.compiler));
            self.other_groups.insert(
                std::mem::replace(&mut self.compiler.vat_of, start),
                std::mem::replace(&mut self.groups, groups),
            );
        }
    }

    fn prepare(&mut self, days: Days) -> Option<()> {
        if self.compiler.market.vat_method == VatMethod::End && self.compiler.prices_of.is_none() {
            self.take_vat_of(days.last);
        }
        (self.prepared_for, self.bill) = (None, Stretch::of(days));
        for group in &mut self.groups {
            match group.rhythm {
                Rhythm::Throughout | Rhythm::Monthly => group.prepare(&mut self.compiler, self.bill, self.bill)?,
                Rhythm::Once => group.prepare(&mut self.compiler, Stretch::of(Days::single(days.last)), self.bill)?,
                Rhythm::OnceOnOwnDay(_) => {}
            }
        }
        self.ledger.take_rates(&self.compiler.vat_rates);
        self.prepared_for = Some(days);
        Some(())
    }

    #[inline]
    fn load(&mut self, recorder: &mut impl Recorder<N>) -> Option<()> {
        for (position, common) in &self.replaceable {
            let mut columns = self.compiler.slots.0.get(*position)?.replaced_by.iter();
            let is_replaced = columns.any(|column| self.values.get(*column).is_some_and(N::is_given));
            *self.values.get_mut(*position)? = if is_replaced { N::NONE } else { common.clone() };
        }
        let mut is_sound = true;
        for meter in &mut self.meters {
            is_sound &= meter.load(&self.values, self.bill).map_err(|flaw| recorder.flawed(meter.input, flaw)).is_ok()
                && !meter.has_overflown();
        }
        for group in &mut self.groups {
            if let Rhythm::OnceOnOwnDay(one_off) = &group.rhythm {
                let day = one_off.day(self.compiler.market.tariff, &self.values, self.bill, recorder);
                group.prepare(&mut self.compiler, day, self.bill)?;
                self.ledger.take_rates(&self.compiler.vat_rates);
            }
        }
        self.ledger.clear();
        is_sound.then_some(())
    }
}

#[inline]
fn load_meters<N: Arithmetic>(
    machine: &mut Machine<N>,
    registers: Quantities,
    meters: &[Meter<N>],
    whole: &Stretch,
) -> Option<()> {
    for (position, meter) in (registers.first_meter..).zip(meters) {
        let used = Some(meter.during(*whole)).filter(|used| used.is_given() == meter.total.is_given())?;
        machine.set(Register(position), used);
    }
    Some(())
}
