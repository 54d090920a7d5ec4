//! What one tariff costs each of several customers, packed so that a long list takes some thirty bytes a row.

use serde::{Deserialize, Serialize};

use super::profile::profiles;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::number::{Hundredths, Number};
use crate::base::text::{Localize, Text};
use crate::engine::bill::portfolio::{Encoder, Listed};
use crate::engine::bill::{Bill, Cents, Figures, Pricing, Totals};
use crate::engine::failure::Failure;
use crate::engine::prices::Market;
use crate::language::model::{Givens, InputId, Tariff};

/// In euros.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cost {
    pub net: Hundredths,
    pub gross: Hundredths,
    /// Net and gross over the heat used, in ct/kWh.
    pub mixed: Option<[Hundredths; 2]>,
    pub provisional: bool,
}

impl Cost {
    fn new(net: Hundredths, gross: Hundredths, heat: Option<Number>, provisional: bool) -> Cost {
        let per_kilowatt_hour = |Hundredths(cents), heat: &Number| match heat.machine_parts() {
            Some((kilowatt_hours, 1)) => Hundredths::of_ratio(cents * 100, kilowatt_hours.into()),
            _ => Hundredths::of(&Number::from_wide(cents).checked_div(heat)?),
        };
        let mixed = heat.and_then(|heat| Some([per_kilowatt_hour(net, &heat)?, per_kilowatt_hour(gross, &heat)?]));
        Cost { net, gross, mixed, provisional }
    }

    fn of(bill: &Bill) -> Cost {
        let [net, gross] = [bill.net(), bill.gross()].map(|euros| Hundredths::of(&euros).unwrap_or_default());
        Cost::new(net, gross, bill.heat.clone(), bill.trace.provisional)
    }
}

/// One customer's cost, or why there is none.
#[derive(Clone, Copy)]
pub struct Costed<'c> {
    /// In the list; it rises from one to the next.
    pub line: usize,
    pub id: &'c str,
    pub cost: Result<Cost, &'c Text>,
}

#[derive(Serialize, Deserialize)]
struct Record<'r> {
    line: usize,
    id: &'r str,
    /// Or the position of its reason.
    cost: Result<Cost, usize>,
}

/// The costs of a run of rows.
#[derive(Default)]
pub struct Run {
    records: Vec<u8>,
    /// Those without a cost count as refused.
    sums: Totals,
    reasons: Vec<Text>,
    failure: Option<Failure>,
}

impl Run {
    fn push(&mut self, record: &Record<'_>) {
        // Writing to memory cannot fail.
        self.records = postcard::to_extend(record, std::mem::take(&mut self.records)).unwrap_or_default();
        self.sums.add(match record.cost {
            Ok(Cost { net, gross, provisional, .. }) => {
                Totals { billed: 1, refused: 0, provisional: provisional.into(), net: net.0, vat: gross.0 - net.0 }
            }
            Err(_) => Totals { refused: 1, ..Totals::default() },
        });
    }

    fn push_failure(&mut self, tariff: &Tariff, Listed { id, line, .. }: Listed<'_>, failure: &Failure) {
        let reason = failure.summary(tariff);
        if self.reasons.last() != Some(&reason) {
            self.reasons.push(reason);
        }
        self.push(&Record { line, id, cost: Err(self.reasons.len() - 1) });
        self.failure = Some(self.failure.take().unwrap_or_default().and(failure));
    }

    fn iter(&self) -> impl Iterator<Item = Costed<'_>> {
        let mut rest = self.records.as_slice();
        std::iter::from_fn(move || {
            let (Record { line, id, cost }, after) = postcard::take_from_bytes(rest).ok()?;
            rest = after;
            let cost = match cost {
                Ok(cost) => Ok(cost),
                Err(reason) => Err(self.reasons.get(reason)?),
            };
            Some(Costed { line, id, cost })
        })
    }
}

#[derive(Default)]
pub struct Costs {
    runs: Vec<Run>,
    /// Of typical customers, by line. Those of a list go by their ids.
    names: Vec<Text>,
    pub sums: Totals,
    /// Why some customers have no cost.
    pub failure: Failure,
    pub warnings: Vec<Diagnostic>,
}

impl Costs {
    /// Of the typical customers, or of the one that `givens` describe.
    pub fn typical(market: &Market<'_>, givens: &Givens, pricing: Pricing) -> Costs {
        let (mut costs, mut run) = (Costs::default(), Run::default());
        for (line, profile) in profiles(market.tariff, givens, pricing).into_iter().enumerate() {
            match Bill::of(market, pricing.request(&profile.givens)) {
                Ok(bill) => {
                    run.push(&Record { line, id: &profile.id, cost: Ok(Cost::of(&bill)) });
                    bill.trace
                        .warnings
                        .into_iter()
                        .for_each(|own| own.add_among(limits::FINDINGS, &mut costs.warnings));
                }
                Err(failure) => run.push_failure(market.tariff, Listed::without_bill(&profile.id, line), &failure),
            }
            costs.names.push(profile.name);
        }
        costs.add(run);
        costs
    }

    pub fn add(&mut self, mut run: Run) {
        if let Some(failure) = run.failure.take() {
            self.failure = std::mem::take(&mut self.failure).and(&failure);
        }
        self.sums.add(run.sums);
        run.records.shrink_to_fit();
        self.runs.push(run);
    }

    pub fn count(&self) -> usize {
        self.sums.billed + self.sums.refused
    }

    pub fn iter(&self) -> impl Iterator<Item = Costed<'_>> {
        self.runs.iter().flat_map(Run::iter)
    }

    pub fn name_of(&self, line: usize, id: &str) -> Text {
        self.names.get(line).cloned().unwrap_or_else(|| id.text())
    }

    /// Each customer in turn, with their cost under each tariff that has them.
    pub fn side_by_side<'c, E>(
        all: impl IntoIterator<Item = &'c Costs>,
        mut visit: impl FnMut(&[Option<Costed<'c>>]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut lists: Vec<_> = all.into_iter().map(|costs| costs.iter().peekable()).collect();
        let mut row = Vec::new();
        while let Some(first) = lists.iter_mut().filter_map(|list| list.peek().copied()).min_by_key(|own| own.line) {
            row.clear();
            row.extend(lists.iter_mut().map(|list| list.next_if(|own| (own.line, own.id) == (first.line, first.id))));
            visit(&row)?;
        }
        Ok(())
    }
}

/// Keeps a list's bills as costs. A row that has none is kept with the reason.
pub struct CostEncoder<'t> {
    tariff: &'t Tariff,
    heat: Option<InputId>,
}

impl CostEncoder<'_> {
    pub fn new(tariff: &Tariff) -> CostEncoder<'_> {
        CostEncoder { tariff, heat: tariff.heat_input() }
    }
}

impl Encoder for CostEncoder<'_> {
    type Encoded = Run;

    fn size_of_bill(&self, _charges: usize) -> usize {
        size_of::<Record<'_>>()
    }

    fn encode(&self, run: &mut Run, Listed { id, line, quantity }: Listed<'_>, figures: Figures<'_, impl Cents>) {
        let [net, _, gross] = figures.sums().map(Hundredths);
        let cost = Cost::new(net, gross, self.heat.and_then(quantity), figures.is_provisional());
        run.push(&Record { line, id, cost: Ok(cost) });
    }

    fn encode_failure(&self, run: &mut Run, customer: Listed<'_>, failure: &Failure) -> bool {
        run.push_failure(self.tariff, customer, failure);
        true
    }
}
