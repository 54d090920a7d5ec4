//! `example` blocks.

use super::printed::{gross_like, is_gross_of};
use super::{Check, Outcome, doubts};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::data::series::DataSet;
use crate::engine::bill::{Bill, Request};
use crate::engine::failure::Failure;
use crate::engine::prices::{Customer, Evaluator, Market, PriceSource, Quote, Trace};
use crate::engine::term::{count, find_right, outlook};
use crate::language::model::{Example, Expectation, Footing, Occasion, Target, Tariff};

/// What the file expects, and what came out if that is something else.
struct Comparison {
    expected: Text,
    found: Option<Text>,
    /// The result in full, where it agrees only once it is rounded to the expected decimals.
    in_full: Option<Quantity>,
    trace: Trace,
}

impl Comparison {
    fn of_dates(expected: Date, found: Option<Date>) -> Comparison {
        let shown = found.map_or_else(|| text!("no date", "keinen Termin"), |found| found.text());
        let found = (found != Some(expected)).then_some(shown);
        Comparison { expected: expected.text(), found, in_full: None, trace: Trace::default() }
    }

    fn of(expected: &Quantity, found: Figure, trace: &Trace) -> Comparison {
        let differs = found.shown() != expected.figure.value;
        let found = differs.then(|| Quantity::new(found, &expected.unit).text());
        Comparison { expected: expected.text(), found, in_full: None, trace: trace.clone() }
    }

    /// A value that no rule rounds is compared to the decimals that the example writes.
    fn of_unrounded(expected: &Quantity, found: &Number, trace: &Trace) -> Comparison {
        let (full, decimals) = (expected.unit.show(found), expected.figure.decimals);
        let comparison = Comparison::of(expected, Figure::new(full.figure.value.clone(), decimals), trace);
        let is_closer_in_full = comparison.found.is_none() && full.figure.shown() != expected.figure.value;
        Comparison { in_full: (is_closer_in_full && decimals < Figure::UNROUNDED).then_some(full), ..comparison }
    }

    fn of_gross(expected: &Quantity, stated: &Quantity, quote: &Quote, vat: &Number) -> Comparison {
        let own = Quantity::new(quote.statement.convert(&stated.figure, &Footing::Gross(vat.clone())), &stated.unit);
        let agrees = is_gross_of(expected, stated, &quote.statement, vat);
        let is_shorter = expected.unit.to_base(&Number::place(expected.figure.decimals))
            > own.unit.to_base(&Number::place(own.figure.decimals));
        Comparison {
            expected: expected.text(),
            found: (!agrees).then(|| gross_like(expected, stated, &quote.statement, vat).text()),
            in_full: (agrees && is_shorter && own.base_value() != expected.base_value()).then_some(own),
            trace: quote.value.trace.clone(),
        }
    }

    fn remarks(&self, expectation: &Expectation) -> Vec<Diagnostic> {
        let name = &expectation.name;
        let rounded = self.in_full.as_ref().map(|full| {
            let message = text!(
                "{name} is {full}; that is the expected {expected} only when rounded",
                "{name} beträgt {full}; das sind nur gerundet die erwarteten {expected}",
                full,
                expected = self.expected
            );
            let help = text!(
                "Write more decimals, unless the source prints just these.",
                "Schreiben Sie mehr Nachkommastellen, sofern die Quelle nicht nur diese abdruckt."
            );
            Diagnostic::note(Code::FewerDecimals, message).at(expectation.span).about(name).help(help)
        });
        doubts(&self.trace).into_iter().chain(rounded).collect()
    }
}

pub fn check(tariff: &Tariff, data: &DataSet, source: PriceSource, example: &Example) -> Vec<Check> {
    let days = match example.occasion {
        Occasion::On(day) => Days::single(day),
        Occasion::Bill(days) => days,
    };
    let day = days.first;
    let market = Market::new(tariff, data, source).for_example(&example.givens, day);
    let evaluator = Evaluator::new(&market, Customer::on(tariff, &example.givens, day));
    let bill = match example.occasion {
        Occasion::Bill(days) => Some(Bill::of(&market, Request { givens: &example.givens, days, prices_of: None })),
        Occasion::On(_) => None,
    };
    let group = text!("Example: {title}", "Beispiel: {title}", title = example.head.title);
    let check = |expectation: &Expectation| {
        let compared = match &bill {
            Some(bill) => bill.as_ref().map_err(Failure::clone).and_then(|bill| in_bill(tariff, bill, expectation)),
            None => on_day(&evaluator, expectation, day),
        };
        let name =
            Text::verbatim(&expectation.name).then(compared.as_ref().ok().map(|comparison| &comparison.expected));
        let remarks = compared.as_ref().map(|comparison| comparison.remarks(expectation)).unwrap_or_default();
        Check {
            group: group.clone(),
            name,
            outcome: outcome(&market, expectation, compared),
            span: expectation.span,
            remarks,
        }
    };
    let mut checks: Vec<Check> = example.expectations.iter().map(check).collect();
    if let Some(last) = checks.last_mut() {
        last.remarks.extend(market.remarks_on_givens(days).into_iter().map(|remark| remark.at(example.head.span)));
    }
    checks
}

fn outcome(market: &Market<'_>, expectation: &Expectation, compared: Result<Comparison, Failure>) -> Outcome {
    let name = &expectation.name;
    match compared {
        Ok(Comparison { trace, .. }) if let Some(outcome) = Outcome::for_carried(&trace) => outcome,
        Ok(Comparison { found: None, trace, .. }) if trace.published && market.source != PriceSource::Published => {
            Outcome::NotCheckable(text!(
                "it rests on a published figure, since the clause lacks index values",
                "beruht auf einem veröffentlichten Preis, weil der Klausel Indexwerte fehlen"
            ))
        }
        Ok(Comparison { found: None, .. }) => Outcome::Passed,
        Ok(Comparison { expected, found, .. }) => {
            let message = text!(
                "The example expects {expected} for {name}, but the clauses give {found}",
                "Das Beispiel erwartet {expected} für {name}, die Klauseln ergeben aber {found}",
                expected,
                found
            );
            let help = text!(
                "Correct the clause, or the example if the change is meant.",
                "Berichtigen Sie die Klausel oder, wenn die Änderung gewollt ist, das Beispiel."
            );
            Outcome::Failed(Diagnostic::error(Code::ExampleFailed, message).at(expectation.span).about(name).help(help))
        }
        Err(failure) if failure.lacks_data() && failure.inputs().is_empty() => {
            Outcome::NotCheckable(failure.summary(market.tariff))
        }
        Err(failure) => {
            let message = text!(
                "{name} cannot be worked out: {why}",
                "{name} lässt sich nicht berechnen: {why}",
                why = failure.summary(market.tariff)
            );
            let mend = failure.errors().first().and_then(|error| error.help.clone());
            let help = mend.unwrap_or_else(|| {
                let lines = failure.inputs().iter().map(|id| &market.tariff[*id]);
                let lines = Text::join(
                    lines.map(|input| {
                        format!("given {} = … {}", input.head.name, input.kind.unit()).trim_end().to_owned()
                    }),
                    "; ",
                );
                text!("Add to the example: {lines}", "Ergänzen Sie im Beispiel: {lines}", lines)
            });
            Outcome::Failed(Diagnostic::error(Code::ExampleFailed, message).at(expectation.span).about(name).help(help))
        }
    }
}

fn in_bill(tariff: &Tariff, bill: &Bill, expectation: &Expectation) -> Result<Comparison, Failure> {
    let (expected, found) = match &expectation.target {
        Target::Net(expected) => (expected, bill.net()),
        Target::Vat(expected) => (expected, bill.total_vat()),
        Target::Gross(expected) => (expected, bill.gross()),
        Target::Charge(expected) => {
            let charge = tariff.charges.iter().position(|charge| charge.head.name == expectation.name);
            let (mut sum, mut trace) = (Number::ZERO, Trace::default());
            for line in bill.lines.iter().filter(|line| Some(line.charge) == charge) {
                sum = sum + &line.net;
                trace.absorb(&line.trace);
            }
            return Ok(Comparison::of(expected, Figure::cents(&sum), &trace));
        }
        _ => return Err(Failure::default()),
    };
    Ok(Comparison::of(expected, Figure::cents(&found), &bill.trace))
}

fn on_day(evaluator: &Evaluator<'_>, expectation: &Expectation, day: Date) -> Result<Comparison, Failure> {
    match &expectation.target {
        Target::Price { price, row, net, gross, gross_at } => {
            let quote = evaluator.quote(*price, day)?;
            let row = row.map_or_else(|| evaluator.own_row(*price, day, expectation.span), Ok)?;
            quote.value.rates.get(row).cloned().transpose()?;
            let [found, stated] = [&Footing::Net, &quote.statement.footing]
                .map(|footing| quote.value.quantity_on(evaluator.tariff, row, footing));
            let (found, stated) = found.zip(stated).ok_or_else(Failure::default)?;
            // Of a price that includes VAT, a single figure is the gross one. Of two, the first is net.
            let only_gross =
                quote.value.rate(row).filter(|_| gross.is_none() && quote.statement.included_vat().is_some());
            let by_net =
                Comparison::of(net, only_gross.map_or(found.figure, |rate| quote.gross(rate)), &quote.value.trace);
            let by_gross = gross.as_ref().map(|gross| {
                Comparison::of_gross(gross, &stated, &quote, gross_at.as_ref().unwrap_or(&quote.vat.rate))
            });
            let tells_more = |by_gross: &Comparison| {
                by_net.found.is_none() && (by_gross.found.is_some() || by_gross.in_full.is_some())
            };
            Ok(by_gross.filter(tells_more).unwrap_or(by_net))
        }
        Target::Value(expr, expected) => {
            let mut trace = Trace::default();
            let found = evaluator.value(expr, day, &mut trace)?;
            Ok(Comparison::of_unrounded(expected, &found, &trace))
        }
        Target::EarliestEnd(expected) => {
            Ok(Comparison::of_dates(*expected, Some(outlook(evaluator.tariff, evaluator, day)?.earliest_end)))
        }
        Target::NoticeBy(expected) => {
            Ok(Comparison::of_dates(*expected, outlook(evaluator.tariff, evaluator, day)?.notice_by))
        }
        Target::Deadline(expected) => Ok(Comparison::of_dates(
            *expected,
            Some(count(evaluator.tariff, &find_right(evaluator.tariff, &expectation.name)?, day)?.date),
        )),
        Target::Charge(_) | Target::Net(_) | Target::Vat(_) | Target::Gross(_) => Err(Failure::default()),
    }
}
