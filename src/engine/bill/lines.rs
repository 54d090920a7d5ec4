//! Cuts each charge into lines, and works out their amounts.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::amount::{Basis, Taken};
use super::request::Request;
use super::spread::{Meters, Shares, Spreader, accruing, heat_among, spread_by};
use super::usage::Usage;
use crate::base::calendar::{Date, Days, Month};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::engine::eval::{Customer, Evaluator, Failure, Market, Trace};
use crate::language::model::{Charge, Expr, InputId, Proration, Reference, Tariff, Variable};

/// The part of a year or month that a line charges.
#[derive(Clone, Debug)]
pub enum TimeShare {
    Days { days: i64, of: i64 },
    Months(Number),
}

/// The part of the metered quantities that falls on a line.
pub struct MeteredShare {
    pub meters: Meters,
    pub share: Number,
}

pub struct Line {
    /// Its position among the tariff's charges.
    pub charge: usize,
    pub days: Days,
    pub net: Number,
    pub vat_rate: Number,
    pub time: Option<TimeShare>,
    pub metered: Option<MeteredShare>,
    pub basis: Basis,
    pub trace: Trace,
}

/// Days on which nothing that a charge reads changes.
struct Stretch<'m> {
    days: Days,
    evaluator: Rc<Evaluator<'m>>,
    vat_rate: Number,
    /// The amount for the whole quantity, or for a whole year.
    whole: Number,
    /// The value of everything that the charge reads.
    values: Vec<Vec<Number>>,
    trace: Trace,
}

pub struct Biller<'m> {
    market: &'m Market<'m>,
    tariff: &'m Tariff,
    request: Request<'m>,
    usages: BTreeMap<InputId, Usage>,
    evaluators: Vec<Rc<Evaluator<'m>>>,
    trace: Trace,
}

impl<'m> Biller<'m> {
    pub fn new(market: &'m Market<'m>, request: Request<'m>) -> Result<Biller<'m>, Failure> {
        let tariff = market.tariff;
        let usages = Failure::all(
            tariff
                .input_ids()
                .map(|id| Ok(Usage::of(tariff, id, request.givens, request.days)?.map(|usage| (id, usage)))),
        )?;
        Ok(Biller {
            market,
            tariff,
            request,
            usages: usages.into_iter().flatten().collect(),
            evaluators: Vec::new(),
            trace: Trace::default(),
        })
    }

    pub fn finish(self) -> (BTreeMap<InputId, Usage>, Trace) {
        (self.usages, self.trace)
    }

    /// For the customer as they are on `day`, with the quantities used during `whole`.
    fn evaluator(&mut self, charge: &Charge, day: Date, whole: Days) -> Rc<Evaluator<'m>> {
        let mut customer = Customer::on(self.tariff, self.request.givens, day);
        self.usages.iter().for_each(|(id, usage)| customer.set(*id, Some(usage.during(whole))));
        customer.years = whole.in_years();
        customer.is_prorated = charge.recurs;
        if let Some(known) = self.evaluators.iter().rev().take(8).find(|known| known.customer == customer) {
            return known.clone();
        }
        let evaluator = Rc::new(Evaluator::new(self.market, customer));
        self.evaluators.push(evaluator.clone());
        evaluator
    }

    pub fn lines(&mut self, position: usize) -> Result<Vec<Line>, Failure> {
        let Some(charge) = self.tariff.charges.get(position) else { return Ok(Vec::new()) };
        let (bill, inputs) = (self.request.days, self.tariff.inputs_behind(&charge.reads, None));
        let wholes: Vec<Days> = if charge.proration == Some(Proration::EachMonth) {
            bill.months().map(|month| month.days().within(bill)).collect()
        } else {
            vec![bill]
        };
        let is_one_off = charge.proration.is_none() && spread_by(self.tariff, charge).is_empty();
        let mut started = None;
        let mut lines_of = |whole: Days| {
            let days = if is_one_off { Days::single(self.day_of_one_off(charge, &inputs)) } else { whole };
            let stretches = self.stretches(charge, &inputs, days, whole)?;
            Failure::all(stretches.iter().map(|stretch| self.line(position, charge, stretch, whole, &mut started)))
        };
        Ok(Failure::all(wholes.into_iter().map(&mut lines_of))?.into_iter().flatten().flatten().collect())
    }

    /// The last day for which the charge's inputs are given.
    fn day_of_one_off(&mut self, charge: &Charge, inputs: &BTreeSet<InputId>) -> Date {
        let (bill, givens) = (self.request.days, self.request.givens);
        let last_given = |id: &InputId| {
            givens
                .dated(Variable::Input(*id))
                .filter_map(|(days, _)| days.overlap(bill))
                .map(|days| days.last)
                .max()
                .filter(|_| givens.general(Variable::Input(*id)).is_none())
        };
        let day = inputs.iter().filter_map(last_given).min().unwrap_or(bill.last);
        for id in charge.reads.inputs() {
            if givens
                .dated(Variable::Input(id))
                .any(|(days, value)| days.overlap(bill).is_some() && !days.contains(day) && !value.is_zero())
            {
                let (name, input) = (&charge.head.name, &self.tariff[id].head.name);
                let message = text!(
                    "{name} is charged once, on {day}, so the other values of {input} do not count for it",
                    "{name} wird einmal berechnet, am {day}; die übrigen Werte von {input} zählen dafür nicht",
                    day
                );
                let help = text!(
                    "Give one value for all occasions, or bill them separately.",
                    "Geben Sie einen Wert für alle Anlässe an, oder rechnen Sie sie getrennt ab."
                );
                self.trace
                    .warnings
                    .push(Diagnostic::warning(Code::UnusedValue, message).at(charge.head.span).about(name).help(help));
            }
        }
        day
    }

    fn stretches(
        &mut self,
        charge: &Charge,
        inputs: &BTreeSet<InputId>,
        days: Days,
        whole: Days,
    ) -> Result<Vec<Stretch<'m>>, Failure> {
        let (mut stretches, mut failure, mut day) = (Vec::<Stretch<'m>>::new(), None::<Failure>, days.first);
        while day <= days.last {
            let evaluator = self.evaluator(charge, day, whole);
            let unmetered = inputs.iter().filter(|id| self.tariff[**id].metering.is_none());
            let mut steady = unmetered
                .fold(Days { first: day, last: days.last }.within(Days::of_year(day.year())), |steady, id| {
                    steady.within(self.request.givens.steady_around(Variable::Input(*id), day))
                });
            match (self.stretch(charge, evaluator, &mut steady), stretches.last_mut()) {
                (Ok(None), _) => {}
                (Ok(Some(new)), Some(last))
                    if last.days.last.next() == day
                        && last.days.last.year() == day.year()
                        && (&last.values, &last.vat_rate) == (&new.values, &new.vat_rate) =>
                {
                    last.days.last = new.days.last;
                    last.trace.absorb(&new.trace);
                }
                (Ok(Some(new)), _) => stretches.push(new),
                (Err(new), _) => failure = Some(failure.unwrap_or_default().and(&self.with_day_named(new, day))),
            }
            day = steady.last.next();
        }
        failure.map_or(Ok(stretches), Err)
    }

    /// "No value is given" would puzzle someone who gave one for other days.
    fn with_day_named(&self, failure: Failure, day: Date) -> Failure {
        let givens = self.request.givens;
        let Some(id) = failure.inputs().iter().find(|id| givens.dated(Variable::Input(**id)).next().is_some()) else {
            return failure;
        };
        let (head, days) =
            (&self.tariff[*id].head, givens.steady_around(Variable::Input(*id), day).within(self.request.days));
        let message = text!("{name} is not given for {days}", "{name} fehlt für {days}", name = head.name, days);
        let help = text!(
            "Give it for those days too, or without a period.",
            "Geben Sie den Wert auch für diese Tage an, oder ohne Zeitraum."
        );
        Diagnostic::error(Code::MissingInput, message).at(head.span).about(&head.name).help(help).into()
    }

    /// Shortens `steady` to the days that the result holds for. `None` where the charge does not apply.
    fn stretch(
        &self,
        charge: &Charge,
        evaluator: Rc<Evaluator<'m>>,
        steady: &mut Days,
    ) -> Result<Option<Stretch<'m>>, Failure> {
        let (day, mut trace) = (self.request.prices_of.unwrap_or(steady.first), Trace::default());
        if self.request.prices_of.is_none() {
            *steady = steady.within(steady_prices(&evaluator, charge, day));
        }
        if charge.when.as_ref().map(|when| evaluator.value(when, day, &mut trace)).transpose()? == Some(Number::ZERO) {
            return Ok(None);
        }
        let (whole, vat) =
            Failure::both(evaluator.value(&charge.amount, day, &mut trace), self.tariff.vat(charge.vat, day))?;
        let values = charge
            .reads
            .now
            .iter()
            .map(|(read, span)| evaluator.watched(*read, *span, day).unwrap_or_default())
            .collect();
        Ok(Some(Stretch { days: *steady, evaluator, vat_rate: vat.rate, whole, values, trace }))
    }

    /// `None` for a stretch whose only month an earlier line has charged.
    fn line(
        &mut self,
        position: usize,
        charge: &Charge,
        stretch: &Stretch<'_>,
        whole: Days,
        started: &mut Option<Month>,
    ) -> Result<Option<Line>, Failure> {
        let (tariff, days, evaluator) = (self.tariff, stretch.days, &*stretch.evaluator);
        let (day, by) = (self.request.prices_of.unwrap_or(days.first), spread_by(tariff, charge));
        // A year at one day's prices is a whole year, also if it has 366 days.
        let for_key_date = |proration| match proration {
            Proration::DayOf365 if self.request.prices_of.is_some() => Proration::Day,
            other => other,
        };
        let (mut time, of_time) = charge
            .proration
            .map(for_key_date)
            .filter(|_| by.is_empty())
            .map(|proration| time_share(proration, charge.recurs, days, started))
            .unzip();
        let of_time = of_time.unwrap_or(Number::ONE);
        if of_time.is_zero() {
            return Ok(None);
        }
        let shares = Shares { tariff, usages: &self.usages, line: days, whole };
        let exact = if by.is_empty() {
            &stretch.whole * &of_time
        } else {
            let mut spreader = Spreader::new(evaluator, day, &shares, &by, charge);
            let part = spreader.part(&charge.amount)?;
            time = spreader.has_prorated.then(|| TimeShare::Months(whole.in_months()));
            part
        };
        let of_quantity = |expr: &Expr| match heat_among(tariff, accruing(tariff, expr)) {
            meters if meters.is_empty() || by.is_empty() => Number::ONE,
            meters => shares.of(&meters),
        };
        let basis = Basis::of(evaluator, &charge.amount, day, &Taken { of_quantity: &of_quantity, of_time })?;
        let metered = (!by.is_empty()).then(|| MeteredShare { share: shares.of(&by), meters: by });
        self.trace.absorb(&stretch.trace);
        Ok(Some(Line {
            charge: position,
            days,
            net: exact.round(2),
            vat_rate: stretch.vat_rate.clone(),
            time,
            metered,
            basis,
            trace: stretch.trace.clone(),
        }))
    }
}

/// The days around `day` on which the VAT of a charge and every price that it reads stay as they are.
pub fn steady_prices(evaluator: &Evaluator<'_>, charge: &Charge, day: Date) -> Days {
    let tariff = evaluator.tariff;
    let of_read = |read| match read {
        Reference::Price(id) | Reference::Total(id) | Reference::Top(id) | Reference::Factor(id) => evaluator
            .price(id, day)
            .map_or_else(|_| tariff.steady_days(id, day).within(tariff.published_days(id, day)), |value| value.days),
        Reference::PriceBase(id) => tariff.steady_days(id, day),
        _ => Days::ALWAYS,
    };
    charge
        .reads
        .all()
        .map(of_read)
        .fold(tariff.vat_on(charge.vat, day).map_or(Days::ALWAYS, |vat| vat.days), Days::within)
}

/// As it is shown, and as what the amount is multiplied by. `started` is the last month that has been charged.
fn time_share(proration: Proration, recurs: bool, days: Days, started: &mut Option<Month>) -> (TimeShare, Number) {
    let of_days = |of: i64| (TimeShare::Days { days: days.count(), of }, Number::ratio(days.count(), of));
    let months = match proration {
        Proration::Day => return of_days(Days::of_year(days.first.year()).count()),
        Proration::DayOf365 => return of_days(365),
        Proration::Month | Proration::EachMonth => days.in_months(),
        Proration::StartedMonth => {
            let already = started.replace(days.last.month()) == Some(days.first.month());
            Number::count(days.months().count() - usize::from(already))
        }
    };
    (TimeShare::Months(months.clone()), if recurs { months * Number::ratio(1, 12) } else { months })
}
