//! Bills many customers quickly: prices and split dates are settled once, and only machine integers are left.
//!
//! The plan either gives exactly what the single bill gives, or nothing. What it does not cover, what
//! overflows and every error is left to the single bill.

mod fraction;
mod meter;
mod program;
mod segments;

use std::collections::{BTreeSet, HashMap};

use fraction::Fraction;
use meter::{Meter, Serials, Weights};
use program::Program;
use segments::{Segment, segments};

use super::amounts::Amounts;
use super::spread::{accruing, spread_by};
use super::usage::rounding_step;
use crate::base::calendar::{Date, Days};
use crate::base::number::{Number, RoundingMode};
use crate::data::customer::list::InputColumn;
use crate::engine::eval::{Customer, Evaluator, Market, Trace};
use crate::language::model::{Charge, Expr, Givens, InputId, Node, Proration, Reference, Variable};

/// Customers whose own values go into prices each need a plan; so many are kept.
const PLANS_KEPT: usize = 512;

struct PlannedCharge<'m> {
    position: usize,
    charge: &'m Charge,
    /// Its position among the meters.
    meter: Option<usize>,
}

/// What all plans of a portfolio have in common.
pub struct Layout<'m> {
    market: &'m Market<'m>,
    columns: &'m [InputColumn],
    givens: &'m Givens,
    /// With the values that hold where a row has none.
    common: Customer,
    /// Those that can apply.
    charges: Vec<PlannedCharge<'m>>,
    /// Inputs that prices are worked out from.
    keyed: Vec<InputId>,
    varying: BTreeSet<InputId>,
    meters: Vec<(InputId, Weights)>,
    months: Option<Weights>,
}

impl<'m> Layout<'m> {
    /// `None` for a tariff or list that only the single bill can handle.
    pub fn of(market: &'m Market<'m>, columns: &'m [InputColumn], givens: &'m Givens) -> Option<Layout<'m>> {
        let tariff = market.tariff;
        let is_metered = |id: &InputId| tariff[*id].metering.is_some();
        let in_columns: BTreeSet<InputId> = columns.iter().map(|column| column.input).collect();
        let common = Customer::on(tariff, givens, Date::EARLIEST);
        let evaluator = Evaluator::new(market, common.clone());
        let is_common = |expr: &Expr| match expr.node {
            Node::Reference(Reference::Input(id) | Reference::Given(id)) => {
                !in_columns.contains(&id) && (!is_metered(&id) || common.get(id).is_none_or(Number::is_zero))
            }
            Node::Reference(_) => false,
            _ => true,
        };
        let is_false = |when: &Expr| {
            when.walk().all(is_common) && evaluator.customer_value(when).is_ok_and(|holds| holds.is_zero())
        };
        let never_applies = |charge: &Charge| charge.when.as_ref().is_some_and(is_false);
        let is_too_long = |id| common.get(id).is_some_and(|value| value.machine_parts().is_none());
        if tariff.input_ids().any(|id| givens.dated(Variable::Input(id)).next().is_some() || is_too_long(id)) {
            return None;
        }
        let metered: Vec<InputId> = tariff.input_ids().filter(is_metered).collect();
        let (mut charges, mut keyed) = (Vec::new(), BTreeSet::new());
        for (position, charge) in tariff.charges.iter().enumerate().filter(|(_, charge)| !never_applies(charge)) {
            let in_prices: BTreeSet<InputId> = charge
                .reads
                .all()
                .filter_map(Reference::price)
                .flat_map(|id| tariff[id].rate_inputs.iter().copied())
                .collect();
            let monthly_meter = charge.proration == Some(Proration::EachMonth)
                && tariff.inputs_behind(&charge.reads, None).iter().any(is_metered);
            let spread = spread_by(tariff, charge);
            let several_meters = accruing(tariff, &charge.amount).len() > 1 || spread.len() > 1;
            if monthly_meter || in_prices.iter().any(is_metered) || several_meters {
                return None;
            }
            keyed.extend(in_prices.intersection(&in_columns));
            charges.push(PlannedCharge { position, charge, meter: metered.iter().position(|id| spread.contains(id)) });
        }
        let meters = metered
            .iter()
            .map(|id| Some((*id, Weights::of(tariff[*id].metering.as_ref()?)?)))
            .collect::<Option<_>>()?;
        let by_month = charges
            .iter()
            .any(|planned| matches!(planned.charge.proration, Some(Proration::Month | Proration::EachMonth)));
        let varying = in_columns.difference(&keyed).copied().collect();
        Some(Layout {
            market,
            columns,
            givens,
            common,
            charges,
            keyed: keyed.into_iter().collect(),
            varying,
            meters,
            months: by_month.then(Weights::of_months).flatten(),
        })
    }
}

/// For the customers who share their prices.
struct Plan<'m> {
    evaluator: Evaluator<'m>,
    program: Program,
    /// For each year that was needed, and each charge.
    years: Vec<(i32, Vec<Vec<Segment>>)>,
}

/// One thread's plans and scratch space.
pub struct Planner<'m> {
    layout: &'m Layout<'m>,
    plans: Vec<Plan<'m>>,
    plan_of: HashMap<Vec<Fraction>, usize>,
    /// For each input.
    values: Vec<Fraction>,
    defaults: Vec<Fraction>,
    meters: Vec<Meter<'m>>,
    net_by_rate: Vec<(Fraction, i64)>,
    /// Most customers have the days of the one before.
    last_days: (Days, Serials),
    /// What the bills so far rest on.
    pub trace: Trace,
}

impl<'m> Planner<'m> {
    pub fn new(layout: &'m Layout<'m>) -> Planner<'m> {
        let tariff = layout.market.tariff;
        let defaults: Vec<Fraction> =
            tariff.input_ids().map(|id| layout.common.get(id).map_or(Fraction::NONE, Fraction::of)).collect();
        let meters =
            layout.meters.iter().map(|(id, weights)| Meter::new(weights, &rounding_step(&tariff[*id]))).collect();
        Planner {
            layout,
            plans: Vec::new(),
            plan_of: HashMap::new(),
            values: defaults.clone(),
            defaults,
            meters,
            net_by_rate: Vec::new(),
            last_days: (Days::ALWAYS, Serials::of(Days::ALWAYS)),
            trace: Trace::default(),
        }
    }

    /// Takes a row's values, one for each column.
    #[inline]
    fn load(&mut self, cells: &[Option<Number>], bill: Serials) -> Option<()> {
        for column in self.layout.columns {
            *self.values.get_mut(column.input.0)? = *self.defaults.get(column.input.0)?;
        }
        self.meters.iter_mut().for_each(Meter::clear);
        let mut has_portions = false;
        for (column, cell) in self.layout.columns.iter().zip(cells) {
            let Some(cell) = cell else { continue };
            let value = Fraction::of(cell).some()?;
            match column.days {
                None => *self.values.get_mut(column.input.0)? = value,
                Some(days) => {
                    let meter = self.layout.meters.iter().position(|(id, _)| *id == column.input)?;
                    self.meters.get_mut(meter)?.portions.push((Serials::of(days), value));
                    has_portions = true;
                }
            }
        }
        for ((id, _), meter) in self.layout.meters.iter().zip(&mut self.meters) {
            let value = self.values.get_mut(id.0)?;
            if has_portions && !meter.portions.is_empty() {
                let has_own_whole = self
                    .layout
                    .columns
                    .iter()
                    .zip(cells)
                    .any(|(column, cell)| column.input == *id && column.days.is_none() && cell.is_some());
                meter.portions.sort_by_key(|(days, _)| days.first);
                let end = meter
                    .portions
                    .iter()
                    .try_fold(bill.first, |next, (days, _)| (days.first == next).then_some(days.last + 1))?;
                let sum = meter.portions.iter().fold(Fraction::ZERO, |sum, (_, quantity)| sum.plus(*quantity));
                let whole_is_open = !has_own_whole && self.layout.givens.general(Variable::Input(*id)).is_none();
                *value = Some(sum).filter(|sum| {
                    end == bill.last + 1
                        && (whole_is_open || sum.compare(*value).is_some_and(std::cmp::Ordering::is_eq))
                })?;
            } else {
                meter.portions.push((bill, *value));
            }
            meter.total = *value;
        }
        Some(())
    }

    #[inline]
    fn plan_position(&mut self) -> usize {
        if self.layout.keyed.is_empty() && !self.plans.is_empty() {
            return 0;
        }
        let key: Vec<Fraction> = self.layout.keyed.iter().filter_map(|id| self.values.get(id.0).copied()).collect();
        if let Some(position) = self.plan_of.get(&key) {
            return *position;
        }
        if self.plans.len() >= PLANS_KEPT {
            self.plans.clear();
            self.plan_of.clear();
        }
        let mut customer = self.layout.common.clone();
        self.layout.keyed.iter().zip(&key).for_each(|(id, value)| customer.set(*id, value.to_number()));
        self.plans.push(Plan {
            evaluator: Evaluator::new(self.layout.market, customer),
            program: Program::new(self.values.len()),
            years: Vec::new(),
        });
        *self.plan_of.entry(key).or_insert(self.plans.len() - 1)
    }

    #[inline]
    pub fn bill(&mut self, cells: &[Option<Number>], days: Days, amounts: &mut Amounts) -> Option<()> {
        if self.last_days.0 != days {
            self.last_days = (days, Serials::of(days));
        }
        let (layout, bill) = (self.layout, self.last_days.1);
        if !layout.market.tariff.valid.covers(days) {
            return None;
        }
        self.load(cells, bill)?;
        let position = self.plan_position();
        let plan = self.plans.get_mut(position)?;
        for column in layout.columns {
            plan.program.set_input(column.input, *self.values.get(column.input.0)?);
        }
        amounts.clear();
        self.net_by_rate.clear();
        let mut row = RowBill {
            layout,
            days,
            bill,
            meters: &mut self.meters,
            net_by_rate: &mut self.net_by_rate,
            trace: &mut self.trace,
            amounts,
        };
        for year in days.first.year()..days.last.year() + 1 {
            let position = plan.years.iter().position(|(own, _)| *own == year).unwrap_or_else(|| {
                let of_charge = |planned: &PlannedCharge<'_>| {
                    segments(&mut plan.program, &plan.evaluator, &layout.varying, planned.charge, Days::of_year(year))
                };
                plan.years.push((year, layout.charges.iter().map(of_charge).collect()));
                plan.years.len() - 1
            });
            for (planned, segments) in layout.charges.iter().zip(&mut plan.years.get_mut(position)?.1) {
                row.charge(planned, segments, &mut plan.program)?;
            }
        }
        for (rate, net) in &self.net_by_rate {
            amounts.net += i128::from(*net);
            amounts.vat += i128::from(Fraction::whole(*net).whole_times(*rate, RoundingMode::HalfAwayFromZero)?);
        }
        Some(())
    }
}

/// One customer's bill while it is being added up.
struct RowBill<'r, 'm> {
    layout: &'m Layout<'m>,
    days: Days,
    bill: Serials,
    meters: &'r mut [Meter<'m>],
    net_by_rate: &'r mut Vec<(Fraction, i64)>,
    trace: &'r mut Trace,
    amounts: &'r mut Amounts,
}

impl RowBill<'_, '_> {
    /// Adds a charge's lines of one year.
    #[inline]
    fn charge(&mut self, planned: &PlannedCharge<'_>, segments: &mut [Segment], program: &mut Program) -> Option<()> {
        let is_one_off = planned.charge.proration.is_none() && planned.meter.is_none();
        let charged = if is_one_off { Serials { first: self.bill.last, ..self.bill } } else { self.bill };
        let mut started = None;
        for segment in segments
            .iter_mut()
            .filter(|segment| segment.serials.last >= charged.first && segment.serials.first <= charged.last)
        {
            if segment.unsure_start && segment.serials.first > charged.first {
                return None;
            }
            if segment.reads_years {
                program.set_years(Fraction::of(&self.days.in_years()));
            }
            program.run(segment.steps.clone());
            if program.get(segment.when).some()?.numerator == 0 {
                continue;
            }
            self.amounts.provisional |= segment.trace.provisional;
            if !segment.trace.warnings.is_empty() {
                self.trace.absorb(&segment.trace);
                segment.trace.warnings.clear();
            }
            if segment.is_idle {
                continue;
            }
            let line = Serials {
                first: segment.serials.first.max(charged.first),
                last: segment.serials.last.min(charged.last),
            };
            let share = match (planned.meter, planned.charge.proration) {
                (Some(meter), _) => self.meters.get_mut(meter)?.share(line, self.bill)?,
                (None, None) => Fraction::ONE,
                (None, Some(Proration::Day)) => Fraction { numerator: line.count(), denominator: segment.days_of_year },
                (None, Some(Proration::DayOf365)) => Fraction { numerator: line.count(), denominator: 365 },
                (None, Some(Proration::Month | Proration::EachMonth)) => Fraction {
                    numerator: self.layout.months.as_ref()?.weigh(line)?,
                    denominator: Weights::MONTH * if planned.charge.recurs { 12 } else { 1 },
                },
                (None, Some(Proration::StartedMonth)) => {
                    let Days { first, last } = segment.days.within(self.days);
                    let already = started.replace(last.month()) == Some(first.month());
                    Fraction {
                        numerator: i64::from(last.month().since(first.month()) + 1) - i64::from(already),
                        denominator: 12,
                    }
                }
            };
            self.add(planned.position, program.get(segment.amount).cents(share)?, segment.vat_rate.some()?)?;
        }
        Some(())
    }

    #[inline]
    fn add(&mut self, charge: usize, cents: i64, vat_rate: Fraction) -> Option<()> {
        *self.amounts.charges.get_mut(charge)? += i128::from(cents);
        match self.net_by_rate.iter_mut().find(|(rate, _)| *rate == vat_rate) {
            Some((_, net)) => *net = net.checked_add(cents)?,
            None => self.net_by_rate.push((vat_rate, cents)),
        }
        Some(())
    }
}
