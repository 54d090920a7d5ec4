//! Records a single bill: each line with what it was made from, or all that is wrong.

use std::rc::Rc;

use super::basis::{Basis, Taken};
use super::block::Caveat;
use super::meter::Flaw;
use super::recorder::{Led, Recorder, Scene};
use super::registers::Evaluators;
use super::request::Request;
use super::stretch::{Edge, Stretch, TimeShare};
use super::usage;
use crate::base::budget;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::base::unit::{Quantity, Unit};
use crate::engine::failure::Failure;
use crate::engine::prices::{Customer, Evaluator, LineTerms, Market, Trace};
use crate::engine::program::Exact;
use crate::language::model::{
    Charge, ChargeId, Expr, InputId, Meters, PriceId, Reference, Variable, accruing, heat_among, spread_by,
};
use crate::language::syntax::vocabulary::VatMethod;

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
    /// Of a charge whose prices include VAT.
    pub gross: Option<Number>,
    /// The charge whose line it follows.
    pub leader: Option<usize>,
    pub vat_rate: Number,
    pub time: Option<TimeShare>,
    pub metered: Option<MeteredShare>,
    pub basis: Basis,
    pub trace: Trace,
}

pub struct Explainer<'m> {
    market: &'m Market<'m>,
    request: Request<'m>,
    evaluators: Evaluators<'m>,
    /// Of the line that is being made.
    open: Trace,
    pub lines: Vec<Line>,
    pub trace: Trace,
    pub failure: Option<Failure>,
}

impl<'m> Explainer<'m> {
    pub fn new(market: &'m Market<'m>, request: Request<'m>) -> Explainer<'m> {
        let (evaluators, open, lines, trace, failure) = Default::default();
        Explainer { market, request, evaluators, open, lines, trace, failure }
    }

    fn fail(&mut self, failure: &Failure) {
        self.failure = Some(self.failure.take().unwrap_or_default().and(failure));
    }

    /// For the customer as they are in a scene, and the day whose prices count.
    fn evaluator(&mut self, scene: &Scene<'_, Exact>, charge: &Charge) -> (Rc<Evaluator<'m>>, Date) {
        let first = scene.stretch.start.day();
        let mut customer = Customer::on(self.market.tariff, self.request.givens, first);
        scene.meters.iter().for_each(|meter| customer.set(meter.input, meter.during(scene.whole).0));
        (customer.years, customer.months) =
            (scene.whole.days().in_years().into(), TimeShare::months(scene.whole.in_months()).into());
        customer.line =
            LineTerms::of(self.market.tariff, charge, self.vat_day(first), self.request.prices_of.map(|_| first));
        (self.evaluators.get(self.market, customer), self.request.prices_of.unwrap_or(first))
    }

    fn vat_day(&self, first: Date) -> Date {
        self.request.prices_of.unwrap_or(if self.market.vat_method == VatMethod::End {
            self.request.days.last
        } else {
            first
        })
    }

    fn explain_follower(
        &mut self,
        scene: &Scene<'_, Exact>,
        leader: Led,
        factor: &Exact,
        own: Led,
    ) -> Result<Line, Failure> {
        let (tariff, days) = (self.market.tariff, scene.stretch.days());
        let (charge, amount) = (&tariff[ChargeId(own.charge)], Number::from_cents(own.cents));

        Ok(Line {
            charge: own.charge,
            days,
            gross: charge.is_gross.then(|| amount.clone()),
            net: amount,
            leader: Some(leader.charge),
            vat_rate: tariff.vat(charge.vat, self.vat_day(days.first))?.rate,
            time: None,
            metered: None,
            basis: Basis {
                quantity: Some(Quantity::euros(&Number::from_cents(leader.cents))),
                price: factor.0.as_ref().map(|factor| Unit::known("%").show(factor)),
                ..Basis::default()
            },
            trace: self.lines.last().map(|line| line.trace.clone()).unwrap_or_default(),
        })
    }

    fn keep(&mut self, line: Result<Line, Failure>) {
        match line {
            Ok(line) => {
                budget::spend(budget::ROW * (2 + line.basis.slices.len()));
                self.lines.push(line);
            }
            Err(failure) => self.fail(&failure),
        }
    }

    fn explain(&mut self, scene: &Scene<'_, Exact>, cents: i128, time: Option<TimeShare>) -> Result<Line, Failure> {
        let tariff = self.market.tariff;
        let charge = tariff.charges.get(scene.charge).ok_or_else(Failure::default)?;
        let ((evaluator, day), by) = (self.evaluator(scene, charge), spread_by(tariff, charge));
        let share_by = |meters: &Meters| {
            let positions = scene.meters.iter().enumerate().filter(|(_, meter)| meters.contains(&meter.input));
            scene.share_by(&positions.map(|(position, _)| position).collect::<Vec<_>>()).0.unwrap_or_default()
        };
        let of_quantity = |expr: &Expr| match heat_among(tariff, accruing(tariff, expr)) {
            meters if meters.is_empty() || by.is_empty() => Number::ONE,
            meters => share_by(&meters),
        };
        let taken = Taken {
            of_quantity: &of_quantity,
            of_time: time.and_then(|time| time.factor::<Exact>(charge.recurs).0).unwrap_or(Number::ONE),
            sum_of_meters: (scene.segment.quantity.len() > 1)
                .then(|| scene.part_of(&scene.segment.quantity).0)
                .flatten(),
        };
        let part_month =
            Some(scene.whole.in_months()).filter(|months| scene.segment.has_fixed_sum && *months != Edge::MONTH);
        Ok(Line {
            charge: scene.charge,
            days: scene.stretch.days(),
            net: Number::from_cents(cents),
            gross: charge.is_gross.then(|| Number::from_cents(cents)),
            leader: None,
            vat_rate: tariff.vat(charge.vat, self.vat_day(day))?.rate,
            time: time.or(part_month.map(TimeShare::Months)),
            basis: Basis::of(&evaluator, &charge.amount, day, &taken)?,
            metered: (!by.is_empty()).then(|| MeteredShare { share: share_by(&by), meters: by.clone() }),
            trace: std::mem::take(&mut self.open),
        })
    }

    /// The plan knows only that a value is lacking; the evaluator knows why.
    fn cause(&mut self, scene: &Scene<'_, Exact>) -> Result<(), Failure> {
        let tariff = self.market.tariff;
        let charge = tariff.charges.get(scene.charge).ok_or_else(Failure::default)?;
        let on_bill = Scene { whole: Stretch::of(self.request.days), ..*scene };
        for own in tariff.with_followers(ChargeId(scene.charge)).into_iter().map(|id| &tariff[id]) {
            let (evaluator, day) = self.evaluator(if std::ptr::eq(own, charge) { scene } else { &on_bill }, own);
            let value = |expr| evaluator.value(expr, day, &mut Trace::default());
            if own.valid.contains(day) && own.when.as_ref().map(value).transpose()?.is_none_or(|holds| !holds.is_zero())
            {
                Failure::both(value(&own.amount), tariff.vat(own.vat, self.vat_day(day)))?;
            }
        }
        Err(crate::engine::failure::overflow(charge.amount.span).into())
    }

    /// "No value is given" would puzzle someone who gave one for other days.
    fn with_day_named(&self, failure: Failure, day: Date) -> Failure {
        let givens = self.request.givens;
        let Some(id) = failure.inputs().iter().find(|id| givens.dated(Variable::Input(**id)).next().is_some()) else {
            return failure;
        };
        let (head, days) =
            (&self.market.tariff[*id].head, givens.steady_around(Variable::Input(*id), day).within(self.request.days));
        let message = text!("{name} is not given for {days}", "{name} fehlt für {days}", name = head.name, days);
        let help = text!(
            "Give it for those days too, or without a period.",
            "Geben Sie den Wert auch für diese Tage an, oder ohne Zeitraum."
        );
        Diagnostic::error(Code::MissingInput, message).at(head.span).about(&head.name).help(help).into()
    }
}

impl Recorder<Exact> for Explainer<'_> {
    const KEEPS_LINES: bool = true;

    fn doubt(&mut self, caveat: &Caveat) {
        self.open.absorb(&caveat.trace);
        self.trace.absorb(&caveat.trace);
    }

    fn line(&mut self, scene: &Scene<'_, Exact>, cents: i128, time: Option<TimeShare>) {
        let line = self.explain(scene, cents, time);
        self.keep(line);
    }

    fn followed(&mut self, scene: &Scene<'_, Exact>, leader: Led, factor: &Exact, own: Led) {
        let line = self.explain_follower(scene, leader, factor, own);
        self.keep(line);
    }

    fn passed_over(&mut self, warning: Diagnostic) {
        self.trace.warnings.push(warning);
    }

    fn stuck(&mut self, scene: &Scene<'_, Exact>) -> Option<()> {
        // Days without a price make one line, but each of them may lack something else.
        let (tariff, days) = (self.market.tariff, scene.stretch.days());
        let prices: Vec<PriceId> = tariff.charges.get(scene.charge)?.reads.all().filter_map(Reference::price).collect();
        let after = |day: &Date| prices.iter().map(|id| tariff.steady_days(*id, *day).last.max(*day).next()).min();
        for day in std::iter::successors(Some(days.first), after).take_while(|day| *day <= days.last) {
            let stretch = Stretch::of(Days { first: day, ..days });
            let failure = self.cause(&Scene { stretch, ..*scene }).err()?;
            self.fail(&self.with_day_named(failure, day));
        }
        budget::spend(budget::ROW).then_some(())
    }

    fn flawed(&mut self, input: InputId, flaw: Flaw<Exact>) {
        self.fail(&usage::explain(flaw, &self.market.tariff[input], self.request.days).into());
    }
}
