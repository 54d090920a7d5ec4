//! `example` blocks.

use super::{Check, Outcome};
use crate::bill::{Bill, Request};
use crate::calendar::Date;
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Customer, Evaluator, Failure, Market, PriceSource, Trace};
use crate::model::{Example, Expectation, Occasion, Target, Tariff};
use crate::number::Figure;
use crate::series::DataSet;
use crate::term::{count, find_right, outlook};
use crate::text::{Localize, Text, text};
use crate::unit::Quantity;

/// What the file expects, and what came out if that is something else.
struct Comparison {
    expected: Text,
    found: Option<Text>,
    carried: bool,
}

impl Comparison {
    fn of_dates(expected: Date, found: Option<Date>) -> Comparison {
        let shown = found.map_or_else(|| text!("no date", "keinen Termin"), |found| found.text());
        Comparison { expected: expected.text(), found: (found != Some(expected)).then_some(shown), carried: false }
    }

    fn of(expected: &Quantity, found: Figure, trace: &Trace) -> Comparison {
        let differs = found.shown() != expected.figure.value;
        Comparison {
            expected: expected.text(),
            found: differs.then(|| Quantity::new(found, &expected.unit).text()),
            carried: trace.carried,
        }
    }
}

pub fn check(tariff: &Tariff, data: &DataSet, source: PriceSource, example: &Example) -> Vec<Check> {
    let day = match example.occasion {
        Occasion::On(day) => day,
        Occasion::Bill(days) => days.first,
    };
    let market = Market::new(tariff, data, source).with_what_ifs(&example.givens, day);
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
        Check { group: group.clone(), name, outcome: outcome(&market, expectation, compared) }
    };
    example.expectations.iter().map(check).collect()
}

fn outcome(market: &Market<'_>, expectation: &Expectation, compared: Result<Comparison, Failure>) -> Outcome {
    let name = &expectation.name;
    match compared {
        Ok(Comparison { carried: true, .. }) => Outcome::NotCheckable(text!(
            "some index values are only carried forward",
            "einige Indexwerte sind nur fortgeschrieben"
        )),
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
                text!(
                    "Add a line such as: given capacity = 20 kW",
                    "Ergänzen Sie eine Zeile wie: given capacity = 20 kW"
                )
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
        Target::Charge(expected) => (
            expected,
            tariff
                .charges
                .iter()
                .position(|charge| charge.head.name == expectation.name)
                .map(|charge| bill.charged(charge))
                .unwrap_or_default(),
        ),
        _ => return Err(Failure::default()),
    };
    Ok(Comparison::of(expected, Figure::cents(&found), &bill.trace))
}

fn on_day(evaluator: &Evaluator<'_>, expectation: &Expectation, day: Date) -> Result<Comparison, Failure> {
    match &expectation.target {
        Target::Price { price, row, net, gross } => {
            let quote = evaluator.quote(*price, day)?;
            let row =
                row.map_or_else(|| evaluator.own_row(quote.value.version(evaluator.tariff), expectation.span), Ok)?;
            let found = &quote.value.rates.get(row).ok_or_else(Failure::default)?.net;
            let by_net = Comparison::of(net, found.clone(), &quote.value.trace);
            Ok(gross
                .as_ref()
                .map(|gross| Comparison::of(gross, quote.gross(found), &quote.value.trace))
                .filter(|by_gross| by_net.found.is_none() && by_gross.found.is_some())
                .unwrap_or(by_net))
        }
        Target::Value(expr, expected) => {
            let mut trace = Trace::default();
            let found = expected.unit.amount_of(&evaluator.value(expr, day, &mut trace)?);
            // A value that no rule rounds is compared to the decimals that the example writes.
            Ok(Comparison::of(expected, Figure::new(found, expected.figure.decimals), &trace))
        }
        Target::EarliestEnd(expected) => {
            Ok(Comparison::of_dates(*expected, Some(outlook(evaluator, day)?.earliest_end)))
        }
        Target::NoticeBy(expected) => Ok(Comparison::of_dates(*expected, outlook(evaluator, day)?.notice_by)),
        Target::Deadline(expected) => Ok(Comparison::of_dates(
            *expected,
            Some(count(evaluator.tariff, &find_right(evaluator.tariff, &expectation.name)?, day)?.date),
        )),
        Target::Charge(_) | Target::Net(_) | Target::Vat(_) | Target::Gross(_) => Err(Failure::default()),
    }
}
