//! Which metered inputs an amount follows, and the part of it that falls on a line.
//!
//! Tiers, bands, `min` and `max` look at the whole bill's quantity. So an amount is worked out for the
//! whole quantity at the line's prices, and the line takes its share of that.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::usage::Usage;
use crate::base::calendar::{Date, Days};
use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::base::unit::Dimension;
use crate::engine::eval::{Evaluator, Failure, Trace, operate};
use crate::language::model::{Charge, Expr, Extreme, InputId, LetId, Node, Operator, Proration, Reference, Tariff};

pub type Meters = BTreeSet<InputId>;

/// The metered inputs that a formula grows with, directly or through tiers.
pub fn accruing(tariff: &Tariff, expr: &Expr) -> Meters {
    let (mut found, mut seen, mut pending) = (Meters::new(), BTreeSet::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match &expr.node {
            Node::Reference(Reference::Input(id)) => found.extend(Some(*id)),
            Node::Reference(Reference::Total(id)) => found.extend(tariff[*id].selector_inputs()),
            Node::Reference(Reference::Let(id)) if seen.insert(*id) => pending.push(&tariff[*id].formula),
            Node::If(parts) => pending.extend(parts.iter().skip(1)),
            _ => pending.extend(expr.children()),
        }
    }
    found.retain(|id| tariff[*id].metering.is_some());
    found
}

/// Those that measure energy, or all if none does.
pub fn heat_among(tariff: &Tariff, meters: Meters) -> Meters {
    let is_heat = |id: &InputId| tariff[*id].kind.unit().dimension() == Dimension::ENERGY;
    if meters.iter().any(is_heat) { meters.into_iter().filter(is_heat).collect() } else { meters }
}

/// The inputs by whose share a charge is spread over its lines. Empty for one that goes by time, or is charged once.
pub fn spread_by(tariff: &Tariff, charge: &Charge) -> Meters {
    let mut meters = accruing(tariff, &charge.amount);
    if charge.recurs || (meters.is_empty() && charge.proration == Some(Proration::EachMonth)) {
        return Meters::new();
    }
    if meters.is_empty() {
        meters = tariff.inputs_behind(&charge.amount_reads, None);
        meters.retain(|id| tariff[*id].metering.is_some());
    }
    heat_among(tariff, meters)
}

/// A line's days, within the bill or the month whose quantities count.
pub struct Shares<'s> {
    pub tariff: &'s Tariff,
    pub usages: &'s BTreeMap<InputId, Usage>,
    pub line: Days,
    pub whole: Days,
}

impl Shares<'_> {
    /// Quantities of one kind are added up; of several kinds, each counts alike.
    pub fn of(&self, meters: &Meters) -> Number {
        let given: Vec<(Dimension, &Usage)> = meters
            .iter()
            .filter_map(|id| Some((self.tariff[*id].kind.unit().dimension(), self.usages.get(id)?)))
            .collect();
        let used_during = |days| given.iter().map(|(_, usage)| usage.during(days)).sum::<Number>();
        let is_one_kind = given.windows(2).all(|pair| pair.first().map(|own| own.0) == pair.last().map(|own| own.0));
        if is_one_kind && let Some(share) = used_during(self.line).checked_div(&used_during(self.whole)) {
            return share;
        }
        let shares: Vec<Number> = given.iter().map(|(_, usage)| usage.share(self.line, self.whole)).collect();
        // An optional quantity that is not there has no season, so days decide.
        Number::mean(shares.iter()).unwrap_or_else(|| Number::ratio(self.line.count(), self.whole.count()))
    }
}

/// Spreads a formula that may add up several metered inputs, each by its own share.
pub struct Spreader<'s> {
    evaluator: &'s Evaluator<'s>,
    day: Date,
    shares: &'s Shares<'s>,
    /// For what grows with none.
    fallback: &'s Meters,
    /// How much of a fixed sum is due: less than all in a part month of a monthly charge.
    of_fixed_sums: Number,
    parts: HashMap<LetId, Number>,
    dues: HashMap<LetId, Number>,
    /// A fixed sum has been cut down to a part month.
    pub has_prorated: bool,
}

impl<'s> Spreader<'s> {
    pub fn new(
        evaluator: &'s Evaluator<'s>,
        day: Date,
        shares: &'s Shares<'s>,
        fallback: &'s Meters,
        charge: &Charge,
    ) -> Spreader<'s> {
        let is_monthly = charge.proration == Some(Proration::EachMonth);
        let of_fixed_sums = if is_monthly { shares.whole.in_months() } else { Number::ONE };
        let (parts, dues) = Default::default();
        Spreader { evaluator, day, shares, fallback, of_fixed_sums, parts, dues, has_prorated: false }
    }

    fn whole(&self, expr: &Expr) -> Result<Number, Failure> {
        self.evaluator.value(expr, self.day, &mut Trace::default())
    }

    fn is_fixed(&self, expr: &Expr) -> bool {
        accruing(self.evaluator.tariff, expr).is_empty()
    }

    fn branch<'e>(&self, [condition, then, otherwise]: &'e [Expr; 3]) -> Result<&'e Expr, Failure> {
        Ok(if self.whole(condition)?.is_zero() { otherwise } else { then })
    }

    /// Applies `each` to the sides that carry an operation's result. `None` if it is no sum or multiple.
    fn linear(
        &mut self,
        operator: Operator,
        [left, right]: &[Expr; 2],
        each: fn(&mut Self, &Expr) -> Result<Number, Failure>,
    ) -> Result<Option<Number>, Failure> {
        let (left, right) = match operator {
            Operator::Add | Operator::Subtract => (each(self, left)?, each(self, right)?),
            Operator::Multiply | Operator::Divide if self.is_fixed(right) => (each(self, left)?, self.whole(right)?),
            Operator::Multiply if self.is_fixed(left) => (self.whole(left)?, each(self, right)?),
            _ => return Ok(None),
        };
        Ok(operate(operator, &left, &right))
    }

    pub fn part(&mut self, expr: &Expr) -> Result<Number, Failure> {
        let tariff = self.evaluator.tariff;
        let meters = accruing(tariff, expr);
        if meters.len() > 1
            && let Some(part) = with_stack(|| self.sum_of_parts(expr))?
        {
            return Ok(part);
        }
        let share =
            if meters.is_empty() { self.shares.of(self.fallback) } else { self.shares.of(&heat_among(tariff, meters)) };
        Ok(self.due(expr)? * share)
    }

    fn sum_of_parts(&mut self, expr: &Expr) -> Result<Option<Number>, Failure> {
        Ok(Some(match &expr.node {
            Node::Group(inner) => self.part(inner)?,
            Node::Negate(inner) => -&self.part(inner)?,
            Node::If(parts) => self.part(self.branch(parts)?)?,
            Node::Reference(Reference::Let(id)) => {
                let known = self.parts.get(id).cloned();
                let part = known.map_or_else(|| self.part(&self.evaluator.tariff[*id].formula), Ok)?;
                self.parts.entry(*id).or_insert(part).clone()
            }
            Node::Binary(operator, sides) => return self.linear(*operator, sides, Self::part),
            _ => return Ok(None),
        }))
    }

    /// The value for the whole quantity, with the fixed sums in it cut down to a part month.
    fn due(&mut self, expr: &Expr) -> Result<Number, Failure> {
        if self.of_fixed_sums == Number::ONE || expr.ty.unit().dimension() != Dimension::MONEY {
            return self.whole(expr);
        }
        if self.is_fixed(expr) {
            let sum = self.whole(expr)?;
            self.has_prorated |= !sum.is_zero();
            return Ok(sum * &self.of_fixed_sums);
        }
        with_stack(|| match &expr.node {
            Node::Group(inner) => self.due(inner),
            Node::Negate(inner) => Ok(-&self.due(inner)?),
            Node::If(parts) => self.due(self.branch(parts)?),
            Node::Reference(Reference::Let(id)) => {
                let known = self.dues.get(id).cloned();
                let due = known.map_or_else(|| self.due(&self.evaluator.tariff[*id].formula), Ok)?;
                Ok(self.dues.entry(*id).or_insert(due).clone())
            }
            Node::Extreme(which, values) => {
                let values = Failure::all(values.iter().map(|value| self.due(value)))?.into_iter();
                Ok(if *which == Extreme::Min { values.min() } else { values.max() }.unwrap_or_default())
            }
            Node::Binary(operator, sides) => {
                self.linear(*operator, sides, Self::due)?.map_or_else(|| self.whole(expr), Ok)
            }
            _ => self.whole(expr),
        })
    }
}
