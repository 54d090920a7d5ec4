//! Weights of days and metered quantities, in machine integers.

use num_integer::Integer;

use super::fraction::Fraction;
use crate::base::calendar::{Date, Days, MonthOfYear};
use crate::base::limits;
use crate::base::number::{Number, RoundingMode};
use crate::base::statute::MonthWeights;
use crate::language::model::Metering;

/// Days by their serial numbers; both ends belong to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Serials {
    pub first: i64,
    pub last: i64,
}

impl Serials {
    #[inline]
    pub fn of(days: Days) -> Serials {
        Serials { first: days.first.serial(), last: days.last.serial() }
    }

    #[inline]
    pub fn count(self) -> i64 {
        self.last - self.first + 1
    }
}

/// The running total of the days' weights, for every day that a bill can have.
pub struct Weights {
    start: i64,
    totals: Vec<i64>,
}

impl Weights {
    /// A whole number of which every month's length is a divisor.
    pub const MONTH: i64 = 377_580;

    /// `None` for weights that machine integers cannot hold.
    pub fn of(metering: &Metering) -> Option<Weights> {
        let all =
            Days { first: Date::constant(limits::FIRST_YEAR, 1, 1), last: Date::constant(limits::LAST_YEAR, 12, 31) };
        let (mut totals, mut total) = (Vec::with_capacity(usize::try_from(all.count()).ok()? + 1), 0_i64);
        totals.push(0);
        let months = if let Metering::ByMonths(weights) = metering { Some(whole_weights(weights)?) } else { None };
        for month in all.months() {
            let days = month.days().count();
            let daily = months.as_ref().map_or(Some(1), |weights| {
                weights.get(month.of_year().number() as usize - 1)?.checked_mul(Weights::MONTH / days)
            })?;
            for _ in 0..days {
                total = total.checked_add(daily)?;
                totals.push(total);
            }
        }
        Some(Weights { start: all.first.serial(), totals })
    }

    /// Each month weighs [`Weights::MONTH`].
    pub fn of_months() -> Option<Weights> {
        Weights::of(&Metering::ByMonths(MonthWeights(vec![Number::ONE; 12])))
    }

    #[inline]
    pub fn weigh(&self, days: Serials) -> Option<i64> {
        let before = |day: i64| self.totals.get(usize::try_from(day - self.start).ok()?);
        Some(before(days.last + 1)? - before(days.first)?)
    }

    /// `None` where the whole weighs nothing.
    #[inline]
    fn share(&self, part: Serials, whole: Serials) -> Option<Fraction> {
        Fraction { numerator: self.weigh(part)?, denominator: self.weigh(whole)? }.some()
    }
}

fn whole_weights(weights: &MonthWeights) -> Option<Vec<i64>> {
    let months = || (1..=12).filter_map(MonthOfYear::new).map(|month| weights.of(month));
    let scale = months().try_fold(1_i64, |scale, weight| {
        weight.machine_parts().and_then(|(_, denominator)| (scale / scale.gcd(&denominator)).checked_mul(denominator))
    })?;
    months().map(|weight| (weight * Number::whole(scale)).to_whole()).collect()
}

/// One customer's quantities of a metered input. The portions are in order and cover the bill without gaps.
pub struct Meter<'w> {
    weights: &'w Weights,
    step: Fraction,
    steps_per_unit: Fraction,
    pub portions: Vec<(Serials, Fraction)>,
    pub total: Fraction,
    /// Most lines start where the one before ended.
    last_asked: Option<(i64, Fraction)>,
}

impl<'w> Meter<'w> {
    pub fn new(weights: &'w Weights, step: &Number) -> Meter<'w> {
        let step = Fraction::of(step);
        Meter {
            weights,
            step,
            steps_per_unit: Fraction::ONE.over(step),
            portions: Vec::new(),
            total: Fraction::NONE,
            last_asked: None,
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.portions.clear();
        (self.total, self.last_asked) = (Fraction::NONE, None);
    }

    #[inline]
    fn until(&mut self, day: i64) -> Option<Fraction> {
        if let Some((_, known)) = self.last_asked.filter(|(asked, _)| *asked == day) {
            return Some(known);
        }
        let mut sum = Fraction::ZERO;
        for (days, quantity) in self.portions.iter().take_while(|(days, _)| days.first <= day) {
            let mut so_far = *quantity;
            if day < days.last {
                let share = self.weights.share(Serials { last: day, ..*days }, *days)?;
                let rounded = Fraction::whole(
                    quantity.times(self.steps_per_unit).whole_times(share, RoundingMode::HalfAwayFromZero)?,
                )
                .times(self.step);
                so_far = if rounded.compare(*quantity)?.is_lt() { rounded } else { so_far };
            }
            sum = sum.plus(so_far);
        }
        self.last_asked = Some((day, sum));
        Some(sum)
    }

    #[inline]
    pub fn share(&mut self, part: Serials, whole: Serials) -> Option<Fraction> {
        if part == whole {
            return Some(Fraction::ONE);
        }
        if self.total.some()?.numerator == 0 {
            return self.weights.share(part, whole);
        }
        let before = self.until(part.first - 1)?;
        Some(self.until(part.last)?.minus(before).over(self.total))
    }
}
