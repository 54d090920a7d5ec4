//! What each day weighs when a metered quantity is split (§ 24 Abs. 3 AVBFernwärmeV).

use num_integer::Integer;

use super::stretch::{Edge, Stretch};
use crate::base::number::Number;
use crate::base::statute::MonthWeights;
use crate::engine::program::Arithmetic;
use crate::language::syntax::vocabulary::Metering;

pub enum Weights<N> {
    Days,
    /// Each day weighs its month's share over that month's days. All are whole numbers, which keeps them quick.
    Months {
        before: Vec<N>,
        own: Vec<N>,
        year: N,
    },
}

impl<N: Arithmetic> Weights<N> {
    pub fn of(metering: &Metering) -> Weights<N> {
        let Metering::ByMonths(MonthWeights(weights)) = metering else { return Weights::Days };
        let denominators = weights.iter().filter_map(|weight| Some(weight.machine_parts()?.1));
        let scale = denominators.fold(1_i64, |scale, own| (scale / scale.gcd(&own)).checked_mul(own).unwrap_or(scale));
        let own: Vec<Number> = weights.iter().map(|weight| weight * &Number::whole(scale)).collect();
        let before = |month| N::of(&(own.iter().take(month).sum::<Number>() * Number::whole(Edge::MONTH)));
        Weights::Months {
            before: (0..12).map(before).collect(),
            own: own.iter().map(N::of).collect(),
            year: before(12),
        }
    }

    #[inline]
    pub fn weigh(&self, Stretch { start, end }: Stretch) -> N {
        let Weights::Months { before, own, year } = self else { return N::whole(end.serial() - start.serial()) };
        let since_new_year = |edge: Edge| {
            let month = edge.month.unsigned_abs() as usize % 12;
            Some(before.get(month)?.plus(&own.get(month)?.times(&N::whole(edge.passed.into()))))
        };
        let years = year.times(&N::whole((end.month / 12 - start.month / 12).into()));
        since_new_year(end).zip(since_new_year(start)).map_or(N::NONE, |(end, start)| years.plus(&end).minus(&start))
    }

    /// The share of `spans` that lies within `part`: by weight, or by days where they weigh nothing.
    #[inline]
    pub fn share(&self, spans: &[Stretch], part: Stretch) -> N {
        let (mut within, mut all) = (N::whole(0), N::whole(0));
        for span in spans {
            within = span.overlap(part).map_or(within.clone(), |overlap| within.plus(&self.weigh(overlap)));
            all = all.plus(&self.weigh(*span));
        }
        if all.is_zero() && matches!(self, Weights::Months { .. }) {
            Weights::Days.share(spans, part)
        } else {
            within.over(&all)
        }
    }
}
