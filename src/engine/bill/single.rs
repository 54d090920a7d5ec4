//! One customer's bill, line by line.

use std::collections::BTreeMap;

use super::lines::{self, Line};
use super::request::Request;
use super::usage::Usage;
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::engine::eval::{Failure, Market, Trace};
use crate::language::model::{InputId, Tariff};

/// Amounts are in euros, rounded to the cent.
pub struct Bill {
    pub days: Days,
    /// Charge by charge, each in order of time.
    pub lines: Vec<Line>,
    pub vat: Vec<VatTotal>,
    /// The metered quantities that the lines are based on.
    pub usages: BTreeMap<InputId, Usage>,
    pub trace: Trace,
}

impl Bill {
    pub fn of(market: &Market<'_>, request: Request<'_>) -> Result<Bill, Failure> {
        let tariff = market.tariff;
        check_has_charges(tariff)?;
        [request.days.first, request.days.last]
            .into_iter()
            .try_for_each(|day| tariff.check_in_force(request.prices_of.unwrap_or(day)))?;
        let mut biller = lines::Biller::new(market, request)?;
        let lines: Vec<Line> =
            Failure::all((0..tariff.charges.len()).map(|charge| biller.lines(charge)))?.into_iter().flatten().collect();
        let mut by_rate: BTreeMap<&Number, Number> = BTreeMap::new();
        for line in &lines {
            let sum = by_rate.entry(&line.vat_rate).or_default();
            *sum = &*sum + &line.net;
        }
        let vat = by_rate
            .into_iter()
            .map(|(rate, net)| VatTotal { vat: (rate * &net).round(2), rate: rate.clone(), net })
            .collect();
        let (usages, trace) = biller.finish();
        Ok(Bill { days: request.days, lines, vat, usages, trace })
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

    /// The sum of the lines of the charge at this position.
    pub fn charged(&self, charge: usize) -> Number {
        self.lines.iter().filter(|line| line.charge == charge).map(|line| &line.net).sum()
    }
}

pub struct VatTotal {
    pub rate: Number,
    pub net: Number,
    pub vat: Number,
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
