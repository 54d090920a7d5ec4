//! A charge's year, cut where its prices or its VAT change. That is the same for all who share the prices.

use std::collections::BTreeSet;
use std::ops::Range;

use super::fraction::Fraction;
use super::meter::Serials;
use super::program::{Lowering, Program, Register};
use crate::base::calendar::{Date, Days};
use crate::base::number::Number;
use crate::engine::bill::lines::steady_prices;
use crate::engine::eval::{Evaluator, Trace};
use crate::language::model::{Charge, Expr, InputId, Node, Operator, PriceId, Proration, Reference};

pub struct Segment {
    pub days: Days,
    pub serials: Serials,
    pub days_of_year: i64,
    pub steps: Range<usize>,
    pub when: Register,
    pub amount: Register,
    pub vat_rate: Fraction,
    /// The amount is nothing for every customer.
    pub is_idle: bool,
    pub reads_years: bool,
    /// Whether a line ends before it depends on the customer's row: some rates change here and others don't.
    pub unsure_start: bool,
    pub trace: Trace,
}

/// For each thing that the charge reads: its rates, row by row, where they are known.
fn rates(evaluator: &Evaluator<'_>, charge: &Charge, day: Date) -> Vec<Option<Vec<Number>>> {
    let of_read = |(read, span): (&Reference, _)| match *read {
        Reference::Price(id) | Reference::Total(id) | Reference::Top(id) => evaluator
            .price(id, day)
            .ok()
            .and_then(|value| (0..value.rates.len()).map(|row| value.worth(row).ok()).collect()),
        Reference::PriceBase(_) | Reference::Factor(_) => evaluator.watched(*read, span, day).ok(),
        _ => Some(Vec::new()),
    };
    charge.reads.now.iter().map(|(read, span)| of_read((read, *span))).collect()
}

/// Whether the two versions of each price have the same rows, so that equal rates mean an equal price.
fn same_tables(evaluator: &Evaluator<'_>, charge: &Charge, before: Date, after: Date) -> bool {
    let table_from = |id: PriceId, day| {
        evaluator.tariff[id].version_on(day).filter(|version| version.selector().is_some()).map(|version| version.valid)
    };
    charge.reads.all().filter_map(Reference::price).all(|id| table_from(id, before) == table_from(id, after))
}

fn has_conditions(evaluator: &Evaluator<'_>, charge: &Charge) -> bool {
    let lets = charge
        .reads
        .all()
        .filter_map(|read| if let Reference::Let(id) = read { Some(&evaluator.tariff[id].formula) } else { None });
    let mut parts = lets.chain([&charge.amount]).chain(&charge.when).flat_map(Expr::walk);
    parts.any(|part| matches!(part.node, Node::If(_) | Node::Binary(Operator::And | Operator::Or, _)))
}

pub fn segments(
    program: &mut Program,
    evaluator: &Evaluator<'_>,
    varying: &BTreeSet<InputId>,
    charge: &Charge,
    year: Days,
) -> Vec<Segment> {
    let (mut segments, mut rates_before, mut day) = (Vec::<Segment>::new(), Vec::new(), year.first);
    let by_month = charge.proration == Some(Proration::EachMonth);
    while day <= year.last {
        let mut days = Days { first: day, last: year.last }.within(steady_prices(evaluator, charge, day));
        days = if by_month { days.within(day.month().days()) } else { days };
        let mut lowering = Lowering::new(program, evaluator, varying, day);
        lowering.is_prorated = charge.recurs;
        let when = match &charge.when {
            Some(when) => lowering.lower(when),
            None => lowering.constant(Fraction::ONE),
        };
        let never = lowering.known(when) == Some(Fraction::ZERO);
        let amount = if never { when } else { lowering.lower(&charge.amount) };
        let vat_rate = evaluator.tariff.vat_on(charge.vat, day).map_or(Fraction::NONE, |vat| Fraction::of(&vat.rate));
        let is_idle = never
            || (lowering.known(when) == Some(Fraction::ONE)
                && lowering.known(amount) == Some(Fraction::ZERO)
                && vat_rate != Fraction::NONE
                && charge.proration != Some(Proration::StartedMonth));
        let (steps, reads_years, trace) = (lowering.steps(), lowering.reads_years, lowering.trace);
        let own_rates = rates(evaluator, charge, day);
        let may_continue = |last: &&mut Segment| last.vat_rate == vat_rate && !(by_month && day.day() == 1);
        let comparable = same_tables(evaluator, charge, day.previous(), day);
        match segments.last_mut().filter(may_continue) {
            Some(last) if comparable && own_rates == rates_before => {
                (last.days.last, last.serials.last) = (days.last, days.last.serial());
                last.trace.absorb(&trace);
            }
            last => {
                let all_rows_differ = |pair: (&Option<Vec<Number>>, &Option<Vec<Number>>)| matches!(pair, (Some(old), Some(new)) if !new.is_empty() && old.iter().zip(new).all(|(old, new)| old != new));
                // A customer who is spared a table by a condition may have no row in it.
                let is_for_all = |read: &Reference| {
                    !has_conditions(evaluator, charge)
                        || read.price().is_none_or(|id| evaluator.tariff[id].selector_inputs().next().is_none())
                };
                let mut pairs = rates_before.iter().zip(&own_rates).zip(charge.reads.now.keys());
                let unsure_start = last.is_some()
                    && !(comparable && pairs.any(|(pair, read)| is_for_all(read) && all_rows_differ(pair)));
                segments.push(Segment {
                    days,
                    serials: Serials::of(days),
                    days_of_year: year.count(),
                    steps,
                    when,
                    amount,
                    vat_rate,
                    is_idle,
                    reads_years,
                    unsure_start,
                    trace,
                });
            }
        }
        (rates_before, day) = (own_rates, days.last.next());
    }
    segments
}
