//! Charges compiled for the days of one year or month: cut where anything that they read may change.

use std::cell::Cell;
use std::rc::Rc;

use super::follower::{self, Follower};
use super::registers::{Evaluators, Loaded, Quantities};
use super::slots::Slots;
use super::stretch::Stretch;
use super::terms::{Splitter, Terms};
use super::watch::Watch;
use crate::base::budget::{self, Kept};
use crate::base::calendar::{Date, Days};
use crate::base::number::Number;
use crate::engine::prices::{Customer, Evaluator, LineTerms, Market, Trace};
use crate::engine::program::{Arithmetic, Machine, Program, Register, Scaled, Value};
use crate::language::model::{Charge, ChargeId, Expr, InputId, Meters, Node, Reference, price_and_quantity, spread_by};
use crate::language::syntax::vocabulary::Proration;

/// A part of an amount, and the positions of the meters by whose share a line takes it.
pub struct Term<N: Arithmetic> {
    pub meters: Vec<usize>,
    /// Where it is the only term, it is scaled to cents. Otherwise its register holds all of it.
    pub value: Scaled<N>,
}

/// Days on which a charge is the same steps.
pub struct Segment<N: Arithmetic> {
    pub stretch: Stretch,
    pub applies: Register,
    /// Whether a line of the segment before goes on: nothing that the charge reads has changed for this customer.
    pub goes_on: Register,
    /// None for an amount that is zero for everyone.
    pub terms: Vec<Term<N>>,
    /// Of an amount that is a price times a quantity, for its explanation.
    pub quantity: Vec<Term<N>>,
    pub has_fixed_sum: bool,
    /// Its position among the plan's VAT rates, if one is on record.
    pub vat: Option<usize>,
    /// Each with the condition under which it holds.
    pub doubts: Vec<(Register, Caveat)>,
    pub followers: Vec<Follower>,
}

pub struct Caveat {
    pub trace: Trace,
    /// A list names each warning once.
    pub was_named: Cell<bool>,
}

impl From<Trace> for Caveat {
    fn from(trace: Trace) -> Caveat {
        Caveat { trace, was_named: false.into() }
    }
}

pub struct Block<N: Arithmetic> {
    /// What its segments cover.
    pub stretch: Stretch,
    pub machine: Machine<N>,
    pub segments: Vec<Segment<N>>,
    /// The segments of each charge.
    pub charges: Vec<std::ops::Range<usize>>,
}

/// Compiles the blocks of one plan.
pub struct Compiler<'m> {
    pub market: &'m Market<'m>,
    pub slots: Slots,
    pub loaded: Loaded,
    /// The metered inputs.
    pub meters: Vec<InputId>,
    /// The prices and VAT of this day hold throughout.
    pub prices_of: Option<Date>,
    /// Set where the VAT of one day holds throughout.
    pub vat_of: Option<Date>,
    pub vat_rates: Vec<Number>,
    /// Lines that are zero are kept, and quantities are split for the explanation.
    pub explains: bool,
}

/// A segment before its values have registers.
struct Draft {
    applies: Value,
    terms: Terms,
    quantity: Terms,
    has_fixed_sum: bool,
    vat: Option<usize>,
    /// Each with the condition under which it holds.
    doubts: Vec<(Value, Trace)>,
    watches: Vec<Watch>,
    followers: Vec<follower::Draft>,
}

impl<'m> Compiler<'m> {
    /// For whichever customer the plan has loaded, as a charge sees them on a day.
    fn evaluator(
        &self,
        evaluators: &mut Evaluators<'m>,
        charge: &Charge,
        day: Date,
        loaded: Quantities,
    ) -> Rc<Evaluator<'m>> {
        let tariff = self.market.tariff;
        let value = |id: InputId| {
            let default = tariff[id].default.as_ref();
            let is_nothing = self.slots.of(id).next().is_none() && default.is_none_or(Number::is_zero);
            match self.meters.iter().position(|meter| *meter == id).filter(|_| !is_nothing) {
                Some(meter) => Register(loaded.first_meter + meter).into(),
                None => self.slots.value_on(&evaluators.program, id, default, day),
            }
        };
        budget::spend(tariff.inputs.len() * budget::OPERATION);
        let mut customer = Customer::with(tariff.input_ids().map(value).collect());
        customer.years = loaded.years.into();
        customer.months = loaded.months.into();
        customer.line = LineTerms::of(tariff, charge, self.vat_of.unwrap_or(day), self.prices_of.map(|_| day));
        evaluators.get(self.market, customer)
    }

    /// Whether its condition fails for every customer on every day.
    pub fn never_applies(&self, charge: &Charge) -> bool {
        let is_timeless = |expr: &Expr| match expr.node {
            Node::Reference(Reference::Input(id) | Reference::Given(id)) => self.slots.dated(id).is_empty(),
            Node::Reference(_) => false,
            _ => true,
        };
        let Some(when) = charge.when.as_ref().filter(|when| when.walk().all(is_timeless)) else { return false };
        let evaluator =
            self.evaluator(&mut Evaluators::for_new_program(self.loaded), charge, Date::SAMPLE, self.loaded.own);
        evaluator.customer_value(when).is_ok_and(|holds| holds.is_zero())
    }

    /// The block of an explained bill is dropped with it; any other is kept for later customers.
    pub fn block<N: Arithmetic>(&mut self, charges: &[ChargeId], stretch: Stretch) -> (Block<N>, Kept) {
        if self.explains {
            return (self.compile(charges, stretch), Kept::default());
        }
        budget::keeping(|| {
            let block = self.compile::<N>(charges, stretch);
            budget::spend(block.machine.size() * size_of::<N>() / budget::BYTES_A_UNIT);
            block
        })
    }

    fn compile<N: Arithmetic>(&mut self, charges: &[ChargeId], stretch: Stretch) -> Block<N> {
        let mut evaluators = Evaluators::for_new_program(self.loaded);
        let mut segments = Vec::<Segment<N>>::new();
        let of_charge = |charge: &ChargeId| {
            let first = segments.len();
            segments.extend(self.segments(&mut evaluators, *charge, stretch.days()));
            first..segments.len()
        };
        let charges = charges.iter().map(of_charge).collect();
        let results = segments.iter().flat_map(|segment| {
            let terms = segment.terms.iter().chain(&segment.quantity).map(|term| term.value.register);
            terms
                .chain(segment.followers.iter().flat_map(Follower::registers))
                .chain(segment.doubts.iter().map(|(applies, _)| *applies))
                .chain([segment.applies, segment.goes_on])
        });
        Block { stretch, machine: Machine::new(&evaluators.program, results), segments, charges }
    }

    fn segments<N: Arithmetic>(
        &mut self,
        evaluators: &mut Evaluators<'m>,
        charge: ChargeId,
        days: Days,
    ) -> Vec<Segment<N>> {
        let program = &*evaluators.program.clone();
        let (tariff, family) = (self.market.tariff, self.market.tariff.with_followers(charge));
        let (mut segments, mut before, mut day) = (Vec::<Segment<N>>::new(), None::<Draft>, days.first);
        while day <= days.last && budget::spend(budget::ROW) {
            let own = Days {
                first: day,
                last: family.iter().map(|id| self.steady_until(&tariff[*id], day)).fold(days.last, Date::min),
            };
            let draft = self.draft(evaluators, charge, day);
            let goes_on = before.as_ref().map_or(Value::NO, |before| goes_on(program, before, &draft));
            match segments
                .last_mut()
                .filter(|last| goes_on == Value::YES && last.doubts.is_empty() && draft.doubts.is_empty())
            {
                Some(last) => last.stretch.end = Stretch::of(own).end,
                None => segments.push(self.segment(program, &draft, Stretch::of(own), &goes_on)),
            }
            (before, day) = (Some(draft), own.last.next());
        }
        segments
    }

    /// The last day before an input, a price or the VAT may change.
    fn steady_until(&self, charge: &Charge, day: Date) -> Date {
        let tariff = self.market.tariff;
        let unmetered =
            tariff.inputs_behind(&charge.reads, None).into_iter().filter(|id| tariff[*id].metering.is_none());
        let mut steady = unmetered.map(|id| self.slots.steady_around(id, day)).fold(Days::ALWAYS, Days::within);
        if self.prices_of.is_none() {
            let prices = charge.reads.all().filter_map(Reference::price).map(|id| tariff.steady_days(id, day));
            let published = tariff.published.iter().map(|block| block.days.or_beside(day));
            let own = [
                tariff.steady_vat(charge.vat, day),
                tariff.steady_reads(&charge.reads, day),
                charge.valid.or_beside(day),
            ];
            steady = prices.chain(published).chain(own).fold(steady, Days::within);
        }
        // The seasons of another day's prices come round too.
        if (self.prices_of.is_some() || self.market.has_ceilings()) && tariff.has_seasons() {
            steady = steady.within(day.month().days());
        }
        steady.last.max(day)
    }

    fn draft(&mut self, evaluators: &mut Evaluators<'m>, id: ChargeId, first: Date) -> Draft {
        let (tariff, day) = (self.market.tariff, self.prices_of.unwrap_or(first));
        let (charge, vat) = (&tariff[id], self.position_of_vat(&tariff[id], first));
        let evaluator = self.evaluator(evaluators, charge, first, self.loaded.own);
        let frame = evaluator.frame_on(day);
        // A forecast marks every line, also one whose prices are the customer's own.
        let mut trace = self.market.trace();
        let applies = match &charge.when {
            _ if !charge.valid.contains(day) => Value::NO,
            Some(when) => evaluator.calculate(when, frame, &mut trace),
            None => Value::YES,
        };
        let (terms, quantity, has_fixed_sum, doubts, watches, followers) = Default::default();
        let mut draft = Draft { applies, terms, quantity, has_fixed_sum, vat, doubts, watches, followers };
        if draft.applies != Value::NO {
            let whole = evaluator.calculate(&charge.amount, frame, &mut trace);
            let is_monthly = charge.proration == Some(Proration::EachMonth);
            let of_bill = if is_monthly { self.loaded.of_bill } else { self.loaded.own };
            let terms_of = &mut |follower: &Charge| follower::Terms {
                evaluator: self.evaluator(evaluators, follower, first, of_bill),
                vat: self.position_of_vat(follower, first),
            };
            let occasion = &mut follower::Occasion { tariff, day, trace: &mut trace, terms_of };
            draft.followers = follower::Draft::all(id, occasion);
            // That a price is a published one matters only to an explanation.
            let matters =
                |trace: &Trace| (self.explains && trace.published) || trace.provisional || !trace.warnings.is_empty();
            draft.doubts = trace.parts().filter(|(_, part)| matters(part)).collect();
            draft.watches = charge.reads.now.keys().flat_map(|read| Watch::all(&evaluator, *read, day)).collect();
            draft.watches.extend(draft.followers.iter().flat_map(follower::Draft::watched).map(Watch::Value));
            self.split(&evaluator, charge, day, whole, &mut draft);
        }
        draft
    }

    fn split(&self, evaluator: &Evaluator<'_>, charge: &Charge, day: Date, whole: Value, draft: &mut Draft) {
        let by = spread_by(self.market.tariff, charge);
        if by.is_empty() {
            draft.terms = [(by, whole)].into();
            return;
        }
        let of_fixed_sums =
            if charge.proration == Some(Proration::EachMonth) { self.loaded.own.months.into() } else { Value::ONE };
        let mut splitter = Splitter::new(evaluator, day, &by, of_fixed_sums);
        (draft.terms, draft.has_fixed_sum) = (splitter.terms(&charge.amount), splitter.has_fixed_sum);
        if let Some([_, quantity]) = price_and_quantity(&charge.amount).filter(|_| self.explains) {
            draft.quantity = splitter.terms(quantity);
        }
    }

    fn position_of_vat(&mut self, charge: &Charge, day: Date) -> Option<usize> {
        let rate = self.market.tariff.vat_on(charge.vat, self.vat_of.unwrap_or(day))?.rate;
        self.vat_rates.iter().position(|known| *known == rate).or_else(|| {
            self.vat_rates.push(rate);
            Some(self.vat_rates.len() - 1)
        })
    }

    pub fn positions_of(&self, meters: &Meters) -> Vec<usize> {
        self.meters.iter().enumerate().filter(|(_, id)| meters.contains(id)).map(|(position, _)| position).collect()
    }

    fn segment<N: Arithmetic>(
        &self,
        program: &Program,
        draft: &Draft,
        stretch: Stretch,
        goes_on: &Value,
    ) -> Segment<N> {
        let terms_of = |terms: &Terms, is_alone: bool| -> Vec<Term<N>> {
            let term = |(by, value): (&Meters, &Value)| {
                let value = if is_alone { value.scaled(&Number::whole(100)) } else { program.register(value).into() };
                Term { meters: self.positions_of(by), value: Scaled::of(program, &value) }
            };
            terms.iter().filter(|(_, value)| !is_alone || **value != Value::ZERO).map(term).collect()
        };
        let (terms, quantity) = (terms_of(&draft.terms, draft.terms.len() == 1), terms_of(&draft.quantity, false));
        let caveat = |(applies, trace): &(Value, Trace)| (program.register(applies), trace.clone().into());
        Segment {
            stretch,
            doubts: draft.doubts.iter().map(caveat).collect(),
            followers: draft.followers.iter().map(|follower| follower.finish(program)).collect(),
            applies: program.register(&draft.applies),
            goes_on: program.register(goes_on),
            terms,
            quantity,
            has_fixed_sum: draft.has_fixed_sum,
            vat: draft.vat,
        }
    }
}

fn goes_on(program: &Program, before: &Draft, after: &Draft) -> Value {
    if before.vat != after.vat || before.watches.len() != after.watches.len() {
        return Value::NO;
    }
    let same_condition = program.alike(&before.applies, &after.applies);
    before.watches.iter().zip(&after.watches).fold(same_condition, |so_far, (before, after)| {
        let is_like = before.is_like(after, program);
        program.and(&so_far, &is_like)
    })
}
