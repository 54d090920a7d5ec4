//! One customer's bill, line by line.

use std::collections::BTreeMap;

use super::explainer::{Explainer, Line};
use super::ledger::RateSum;
use super::meter::Meter;
use super::plan::Plan;
use super::request::Request;
use super::slots::Slots;
use super::usage::Usage;
use crate::base::budget;
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::engine::failure::{Failure, overflow};
use crate::engine::prices::{Market, Trace};
use crate::engine::program::{Exact, Lane};
use crate::language::model::{InputId, Tariff};
use crate::language::syntax::vocabulary::VatMethod;

/// Amounts are in euros, rounded to the cent.
pub struct Bill {
    pub days: Days,
    /// Charge by charge, each in order of time.
    pub lines: Vec<Line>,
    pub vat: Vec<VatTotal>,
    pub vat_method: VatMethod,
    /// The metered quantities that the lines are based on.
    pub usages: BTreeMap<InputId, Usage>,
    /// In kWh.
    pub heat: Option<Number>,
    pub trace: Trace,
}

pub struct VatTotal {
    pub rate: Number,
    pub net: Number,
    pub vat: Number,
}

impl Bill {
    pub fn of(market: &Market<'_>, request: Request<'_>) -> Result<Bill, Failure> {
        let (tariff, days) = (market.tariff, request.days);
        check_has_charges(tariff)?;
        let Days { first, last } = request.prices_of.map_or(days, Days::single);
        [first, last].into_iter().try_for_each(|day| tariff.check_in_force(day))?;
        let mut plan = Plan::<Exact>::new(market, Slots::new(&[], request.givens), request.prices_of, true);
        let mut explainer = Explainer::new(market, request);
        let is_whole = plan.bill(days, &mut explainer).is_some();
        let Explainer { mut lines, trace, failure, .. } = explainer;
        if failure.is_some() || !is_whole {
            let too_much = || if budget::spend(0) { overflow(tariff.head.span) } else { budget::exceeded() };
            return Err(failure.unwrap_or_else(|| too_much().into()));
        }
        for (line, booked) in lines.iter_mut().filter(|line| line.gross.is_some()).zip(&plan.ledger.gross_lines) {
            line.net = Number::from_cents(booked.net);
        }
        lines.sort_by_key(|line| (line.charge, line.days.first));
        let heat = tariff.heat_input().and_then(|id| plan.quantity(id, Lane::ONLY));
        let total = |sum: RateSum<Exact>| {
            Some(VatTotal { net: Number::from_cents(sum.net?), vat: Number::from_cents(sum.vat), rate: sum.rate })
        };
        let mut vat: Vec<VatTotal> = plan.ledger.rates.into_iter().filter_map(total).collect();
        vat.sort_by(|first, second| first.rate.cmp(&second.rate));
        let usage =
            |meter: Meter<Exact>| Some((meter.input, Usage { metering: tariff[meter.input].metering.clone()?, meter }));
        let usages = plan.meters.into_iter().filter(|meter| meter.total.0.is_some()).filter_map(usage).collect();
        Ok(Bill { days, vat_method: market.vat_method, lines, vat, usages, heat, trace })
    }

    pub fn net(&self) -> Number {
        self.vat.iter().map(|total| &total.net).sum()
    }

    pub fn total_vat(&self) -> Number {
        self.vat.iter().map(|total| &total.vat).sum()
    }

    pub fn gross(&self) -> Number {
        self.net() + self.total_vat()
    }
}

/// A bill of nothing would look like a result.
pub fn check_has_charges(tariff: &Tariff) -> Result<(), Diagnostic> {
    if !tariff.charges.is_empty() {
        return Ok(());
    }
    let help = text!(
        "Add one, such as: charge energy = AP * consumption",
        "Ergänzen Sie eines, etwa: charge energy = AP * consumption"
    );
    Err(Diagnostic::error(
        Code::PropertyMissing,
        text!("The tariff has no charges to bill", "Der Tarif hat keine Entgelte zum Abrechnen"),
    )
    .at(tariff.head.span)
    .help(help))
}
