//! How a customer's metered quantities are spread over a bill's days.

use std::cmp::Ordering;

use super::slots::Slots;
use super::stretch::{Edge, Stretch};
use super::weights::Weights;
use crate::base::calendar::{Date, Days};
use crate::base::number::{Number, RoundingMode};
use crate::base::unit::Dimension;
use crate::engine::program::Arithmetic;
use crate::language::model::{InputId, Tariff};

/// Why the quantities given for an input make no bill.
pub enum Flaw<N> {
    /// A sub-period does not lie within the bill.
    Outside(Stretch),
    /// The sub-periods do not add up to the whole.
    SumDiffers {
        whole: N,
        parts: N,
    },
    Uncovered(Vec<Stretch>),
}

pub struct Meter<N: Arithmetic> {
    pub input: InputId,
    dimension: Dimension,
    pub weights: Weights<N::One>,
    /// What a running total is rounded to, and the scaling that counts in such steps.
    step: (N, N::Scaling),
    default: N,
    general_slots: Vec<usize>,
    dated_slots: Vec<(Stretch, usize)>,
    /// The customer's quantities for sub-periods.
    pub portions: Vec<(Stretch, N)>,
    /// The other days of the bill, and what is left for them.
    pub gaps: Vec<Stretch>,
    rest: N,
    bill: Stretch,
    /// Without a value if nothing at all is given.
    pub total: N,
    /// Most lines start where the one before ended.
    last_asked: std::cell::RefCell<Option<(Edge, N)>>,
}

/// In base units, so that the unit of a declaration changes no bill.
fn rounding_step(dimension: Dimension) -> Number {
    match dimension {
        Dimension::ENERGY | Dimension::MASS => Number::ONE,
        _ => Number::place(3),
    }
}

impl<N: Arithmetic> Meter<N> {
    /// `None` for an input that is not metered.
    pub fn new(tariff: &Tariff, input: InputId, slots: &Slots) -> Option<Meter<N>> {
        let dimension = tariff[input].kind.unit().dimension();
        let step = rounding_step(dimension);
        Some(Meter {
            input,
            dimension,
            weights: Weights::of(tariff[input].metering.as_ref()?),
            step: (N::of(&step), N::scaling(&Number::ONE.share_of(&step), &Number::ZERO)),
            default: tariff[input].default.as_ref().map_or(N::NONE, N::of),
            general_slots: slots.general(input),
            dated_slots: slots.dated(input),
            portions: Vec::new(),
            gaps: Vec::new(),
            rest: N::NONE,
            bill: Stretch::of(Days::single(Date::SAMPLE)),
            total: N::NONE,
            last_asked: None.into(),
        })
    }

    /// Takes a customer's values, one for each slot.
    #[inline]
    pub fn load(&mut self, values: &[N], bill: Stretch) -> Result<(), Flaw<N>> {
        let whole = self.general_slots.iter().filter_map(|slot| values.get(*slot)).find(|value| value.is_given());
        *self.last_asked.get_mut() = None;
        if self.dated_slots.is_empty() && self.bill == bill && !self.gaps.is_empty() {
            self.total = whole.unwrap_or(&self.default).clone();
            self.rest = self.total.clone();
            return Ok(());
        }
        self.load_anew(values, whole, bill)
    }

    fn load_anew(&mut self, values: &[N], whole: Option<&N>, bill: Stretch) -> Result<(), Flaw<N>> {
        self.bill = bill;
        self.portions.clear();
        self.gaps.clear();
        self.load_portions(values)?;
        if self.portions.is_empty() {
            self.gaps.push(bill);
            self.rest = whole.unwrap_or(&self.default).clone();
            self.total = self.rest.clone();
            return Ok(());
        }
        self.find_gaps();
        self.share_out_rest(whole)
    }

    fn load_portions(&mut self, values: &[N]) -> Result<(), Flaw<N>> {
        for (stretch, slot) in &self.dated_slots {
            match (values.get(*slot).filter(|quantity| quantity.is_given()), stretch.overlap(self.bill)) {
                (Some(quantity), _) if !quantity.is_zero() && !self.bill.covers(*stretch) => {
                    return Err(Flaw::Outside(*stretch));
                }
                (Some(quantity), Some(within)) => self.portions.push((within, quantity.clone())),
                _ => {}
            }
        }
        Ok(())
    }

    fn find_gaps(&mut self) {
        let starts = std::iter::once(self.bill.start).chain(self.portions.iter().map(|(stretch, _)| stretch.end));
        let ends = self.portions.iter().map(|(stretch, _)| stretch.start).chain([self.bill.end]);
        self.gaps
            .extend(starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| Stretch { start, end }));
    }

    fn share_out_rest(&mut self, whole: Option<&N>) -> Result<(), Flaw<N>> {
        let parts = self.portions.iter().fold(N::whole(0), |sum, (_, quantity)| sum.plus(quantity));
        self.rest = match whole.map(|whole| (whole, whole.compare(&parts))) {
            Some((whole, Some(Ordering::Equal))) => whole.minus(&parts),
            Some((whole, Some(Ordering::Greater))) if !self.gaps.is_empty() => whole.minus(&parts),
            Some((whole, _)) => return Err(Flaw::SumDiffers { whole: whole.clone(), parts }),
            None if self.gaps.is_empty() || self.default.is_zero() => N::whole(0),
            None => return Err(Flaw::Uncovered(self.gaps.clone())),
        };
        self.total = parts.plus(&self.rest);
        Ok(())
    }

    /// Whether a quantity that the customer has was lost to an overflow.
    #[inline]
    pub fn has_overflown(&self) -> bool {
        !self.portions.is_empty() && !self.total.is_given()
    }

    /// How much of a quantity for `spans` was used by `edge`. It is this running total that is rounded, so that the parts add up.
    #[inline]
    fn so_far(&self, spans: &[Stretch], quantity: &N, edge: Edge) -> Option<N> {
        let (Some(first), Some(last)) = (spans.first(), spans.last()) else { return Some(N::whole(0)) };
        if edge <= first.start || quantity.is_zero() {
            return Some(N::whole(0));
        }
        if last.end <= edge {
            return Some(quantity.clone());
        }
        let (share, (step, in_steps)) =
            (self.weights.share(spans, Stretch { start: first.start, end: edge }), &self.step);
        let rounded = N::wide(quantity.rounded(in_steps, &share, RoundingMode::HalfAwayFromZero)?).times(step);
        Some(if rounded.compare(quantity)?.is_lt() { rounded } else { quantity.clone() })
    }

    #[inline]
    fn until(&self, edge: Edge) -> N {
        if let Some((_, known)) = self.last_asked.borrow().as_ref().filter(|(asked, _)| *asked == edge) {
            return known.clone();
        }
        let add =
            |sum: N, (stretch, quantity): &(Stretch, N)| Some(sum.plus(&self.so_far(&[*stretch], quantity, edge)?));
        let sum = self
            .so_far(&self.gaps, &self.rest, edge)
            .and_then(|rest| self.portions.iter().try_fold(rest, add))
            .unwrap_or(N::NONE);
        self.last_asked.replace(Some((edge, sum.clone())));
        sum
    }

    #[inline(always)]
    pub fn during(&self, part: Stretch) -> N {
        if part == self.bill || !self.total.is_given() { self.total.clone() } else { self.during_part(part) }
    }

    fn during_part(&self, part: Stretch) -> N {
        let before = self.until(part.start);
        self.until(part.end).minus(&before)
    }

    /// The share of what was used during `whole` that falls on `part`. Of nothing, it is the share of the season.
    #[inline]
    fn share(&self, part: Stretch, whole: Stretch) -> N {
        match self.during(whole) {
            all if all.is_zero() => N::alike(self.weights.share(&[whole], part)),
            all => self.during(part).over(&all),
        }
    }
}

/// The share of `whole` that falls on `line`, by the meters at these positions.
#[inline]
pub fn share_by<N: Arithmetic>(meters: &[Meter<N>], chosen: &[usize], line: Stretch, whole: Stretch) -> N {
    if line == whole {
        return N::whole(1);
    }
    let given = || chosen.iter().filter_map(|position| meters.get(*position)).filter(|meter| meter.total.is_given());
    let mut all = given();
    let first = match (all.next(), all.next()) {
        // An optional quantity that is not there has no season, so days decide.
        (None, _) => return N::ratio(line.count(), whole.count()),
        (Some(only), None) => return only.share(line, whole),
        (Some(first), Some(_)) => first,
    };
    // Quantities of one kind are added up; of several kinds, each counts alike.
    let sum = |each: &dyn Fn(&Meter<N>) -> N| given().fold(N::whole(0), |sum, meter| sum.plus(&each(meter)));
    let used = sum(&|meter| meter.during(whole));
    if given().all(|meter| meter.dimension == first.dimension) && !used.is_zero() {
        return sum(&|meter| meter.during(line)).over(&used);
    }
    sum(&|meter| meter.share(line, whole)).over(&sum(&|_| N::whole(1)))
}
