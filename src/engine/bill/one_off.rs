//! The day of a charge that is made once, where its inputs are given for parts of the bill.

use super::block::Compiler;
use super::recorder::Recorder;
use super::stretch::{Edge, Stretch};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::engine::program::Arithmetic;
use crate::language::model::{Charge, Input, InputId, Tariff};

#[derive(PartialEq)]
pub struct OneOff {
    charge: usize,
    inputs: Vec<DatedInput>,
    /// Of the charge's own days.
    end: Option<Edge>,
}

/// With the positions of its slots.
#[derive(PartialEq)]
struct DatedInput {
    input: InputId,
    general: Vec<usize>,
    dated: Vec<(Stretch, usize)>,
}

impl OneOff {
    /// `None` if the charge at this position has no days of its own, and no input with values for sub-periods.
    pub fn of(compiler: &Compiler<'_>, charge: usize) -> Option<OneOff> {
        let own = compiler.market.tariff.charges.get(charge)?;
        let (inputs, last) = (dated_inputs(compiler, own), own.valid.end().filter(|_| compiler.prices_of.is_none()));
        (!inputs.is_empty() || last.is_some()).then(|| OneOff {
            charge,
            inputs,
            end: last.map(|last| Edge::before(last.next())),
        })
    }

    /// The last day for which all its inputs are given.
    pub fn day<N: Arithmetic>(
        &self,
        tariff: &Tariff,
        values: &[N],
        bill: Stretch,
        recorder: &mut impl Recorder<N>,
    ) -> Stretch {
        let value = |slot: &usize| values.get(*slot).filter(|value| value.is_given());
        let given = |own: &'_ DatedInput| -> Vec<(Stretch, bool)> {
            let within = |(stretch, slot): &(Stretch, usize)| Some((stretch.overlap(bill)?, value(slot)?.is_zero()));
            own.dated.iter().filter_map(within).collect()
        };
        let only_dated = self.inputs.iter().filter(|own| own.general.iter().all(|slot| value(slot).is_none()));
        let ends = only_dated.filter_map(|own| given(own).iter().map(|(stretch, _)| stretch.end).max());
        let day = Stretch::of(Days::single(
            ends.chain(self.end.filter(|end| *end > bill.start)).fold(bill.end, Edge::min).day().previous(),
        ));
        let Some(charge) = tariff.charges.get(self.charge) else { return day };
        let is_lost = |own: &&DatedInput| given(own).iter().any(|(stretch, is_zero)| !is_zero && !stretch.covers(day));
        for own in self.inputs.iter().filter(is_lost).filter(|own| charge.reads.inputs().contains(&own.input)) {
            recorder.passed_over(charged_once(charge, &tariff[own.input], day.start.day()));
        }
        day
    }
}
fn dated_inputs(compiler: &Compiler<'_>, charge: &Charge) -> Vec<DatedInput> {
    let inputs = compiler.market.tariff.inputs_behind(&charge.reads, None).into_iter();
    let all = inputs.map(|input| DatedInput {
        input,
        general: compiler.slots.general(input),
        dated: compiler.slots.dated(input),
    });
    all.filter(|own| !own.dated.is_empty()).collect()
}

fn charged_once(charge: &Charge, input: &Input, day: Date) -> Diagnostic {
    let (name, input) = (&charge.head.name, &input.head.name);
    let message = text!(
        "{name} is charged once, on {day}, so the other values of {input} do not count for it",
        "{name} wird einmal berechnet, am {day}; die übrigen Werte von {input} zählen dafür nicht",
        day
    );
    let help = text!(
        "Give one value for all occasions, or bill them separately.",
        "Geben Sie einen Wert für alle Anlässe an, oder rechnen Sie sie getrennt ab."
    );
    Diagnostic::warning(Code::UnusedValue, message).at(charge.head.span).about(name).help(help)
}
