//! What a name means, and its value on a day.

use super::{Analysis, Declaration};
use crate::base::calendar::Date;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::eval::{Customer, Evaluator, Market, PriceSource, Trace};
use crate::language::model::{Givens, Tariff, Variable};
use crate::report::prices::standing;

impl Analysis {
    /// The declaration's first line, which has its unit; its clause; and its value, where the file has no errors.
    pub fn describe(&self, declaration: &Declaration, day: Date) -> Text {
        let value =
            self.tariffs().nth(declaration.section).filter(|_| declaration.is_value()).and_then(|(tariff, loaded)| {
                let (market, day) = (
                    Market::new(tariff, &loaded.data, PriceSource::Auto),
                    day.clamp(tariff.valid.first, tariff.valid.last),
                );
                let value = value_of(
                    &Evaluator::new(&market, Customer::on(tariff, &Givens::default(), day)),
                    &declaration.name,
                    day,
                )?;
                Some(text!("On {day}", "Am {day}", day).labelling(value))
            });
        let clause = declaration.clause.as_ref().map(|clause| text!("Clause", "Fundstelle").labelling(clause));
        Text::join([Some(self.document.source.slice(declaration.head).text()), clause, value], "\n")
    }
}

fn value_of(evaluator: &Evaluator<'_>, name: &str, day: Date) -> Option<Text> {
    let tariff: &Tariff = evaluator.tariff;
    if let Some(id) = tariff.find_price(name) {
        let quote = match evaluator.quote(id, day) {
            Ok(quote) => quote,
            Err(failure) => return Some(failure.summary(tariff)),
        };
        let version = quote.value.version(tariff);
        let rates = quote.value.priced_rows().map(|(row, rate)| {
            Quantity::new(rate.net.clone(), version.row_unit(row)).text().then(version.row_label(row).bracketed())
        });
        return Some(Text::join(rates, "; ").then(standing(&quote).bracketed()));
    }
    // An index or a `let` has the value that a price reads.
    let workings = || {
        tariff
            .price_ids()
            .filter_map(|id| evaluator.quote(id, day).ok())
            .map(|quote| evaluator.working(&quote.value, quote.value.leading_row, day))
    };
    match tariff.find_variable(name) {
        Some(Variable::Input(id)) => Some(tariff[id].kind.type_of(id).show(tariff[id].default.as_ref()?, tariff)),
        Some(Variable::Index(id)) => {
            let base =
                tariff[id].base.as_ref().map(|base| text!("base {base}", "Basiswert {base}", base = base.figure));
            let reading = workings()
                .flat_map(|working| working.readings)
                .filter(|reading| reading.index == id)
                .max_by_key(|reading| reading.adjustment);
            let value = reading.map_or(text!("no value", "kein Wert"), |reading| {
                Quantity::new(reading.value.clone(), &tariff[id].unit)
                    .text()
                    .then(reading.is_provisional().then(|| text!("PROVISIONAL", "VORLÄUFIG")))
            });
            Some(value.then(base.text().bracketed()))
        }
        None => {
            let formula = &tariff.lets.iter().find(|definition| definition.head.name == name)?.formula;
            let steps = workings()
                .flat_map(|working| working.steps)
                .filter(|step| step.definition.is_some() && step.formula.span == formula.span);
            let value = steps
                .max_by_key(|step| step.adjustment)
                .map(|step| step.result)
                .or_else(|| evaluator.value(formula, day, &mut Trace::default()).ok())?;
            Some(formula.ty.show(&value, tariff))
        }
    }
}
