//! What a name means, and its value on a day.

use super::analyse::Analysis;
use crate::base::calendar::Date;
use crate::base::source::Span;
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::base::unit::Quantity;
use crate::engine::analysis::Working;
use crate::engine::prices::{Evaluator, Quote, Trace};
use crate::language::editing::{Declaration, Symbols, keyword_help};
use crate::language::model::{Expr, IndexId, Tariff, Variable};
use crate::report::prices::standing;

impl Analysis {
    /// About the name or keyword at an offset.
    pub fn hover(&self, symbols: &Symbols, offset: usize, day: Date) -> Option<(Span, Text)> {
        let name = symbols.at(offset).map(|(span, declaration)| (span, self.describe(declaration, day)));
        name.or_else(|| keyword_help(&self.document.source.text, offset))
    }

    /// The declaration's first line, which has its unit; its clause; and its value, where the file has no errors.
    fn describe(&self, declaration: &Declaration, day: Date) -> Text {
        let value = self.tariffs().nth(declaration.section).filter(|_| declaration.is_value()).and_then(|opened| {
            let (market, day) = (opened.real_market(), day.clamp(opened.tariff.valid.first, opened.tariff.valid.last));
            let value = value_of(&Evaluator::for_customer(&market, &opened.givens, day), &declaration.name, day)?;
            Some(text!("On {day}", "Am {day}", day).labelling(value))
        });
        let clause = declaration.clause.as_ref().map(|clause| text!("Clause", "Fundstelle").labelling(clause));
        Text::join([Some(self.document.source.slice(declaration.head).text()), clause, value], "\n")
    }
}

fn value_of(evaluator: &Evaluator<'_>, name: &str, day: Date) -> Option<Text> {
    let tariff = evaluator.tariff;
    match (tariff.find_price(name), tariff.find_variable(name)) {
        (Some(id), _) => {
            Some(evaluator.quote(id, day).map_or_else(|failure| failure.summary(tariff), |quote| rates(tariff, &quote)))
        }
        (_, Some(Variable::Input(id))) => Some(tariff[id].kind.type_of(id).show(tariff[id].default.as_ref()?, tariff)),
        (_, Some(Variable::Index(id))) => Some(index_value(evaluator, id, day)),
        (None, None) => {
            let_value(evaluator, &tariff.lets.iter().find(|definition| definition.head.name == name)?.formula, day)
        }
    }
}

fn rates(tariff: &Tariff, quote: &Quote) -> Text {
    let version = quote.value.version(tariff);
    let rate = |(row, _)| quote.value.net(tariff, row).text().then(version.row_label(row).bracketed());
    Text::join(quote.value.priced_rows().map(rate), "; ").then(standing(quote).bracketed())
}

/// An index or a `let` has the value that a price reads.
fn workings<'e>(evaluator: &'e Evaluator<'e>, day: Date) -> impl Iterator<Item = Working> + 'e {
    let quotes = evaluator.tariff.price_ids().filter_map(move |id| evaluator.quote(id, day).ok());
    quotes.map(move |quote| evaluator.working(&quote.value, quote.value.leading_row, day))
}

fn index_value(evaluator: &Evaluator<'_>, id: IndexId, day: Date) -> Text {
    let index = &evaluator.tariff[id];
    let base = index.base.as_ref().map(|base| text!("base {base}", "Basiswert {base}", base = base.figure));
    let readings = workings(evaluator, day).flat_map(|working| working.readings).filter(|reading| reading.index == id);
    let value = match readings.max_by_key(|reading| reading.adjustment) {
        Some(reading) => {
            Quantity::new(reading.value.clone(), &index.unit).text().then(provisional_mark(reading.is_provisional()))
        }
        None => text!("no value", "kein Wert"),
    };
    value.then(base.text().bracketed())
}

fn let_value(evaluator: &Evaluator<'_>, formula: &Expr, day: Date) -> Option<Text> {
    let steps = workings(evaluator, day).flat_map(|working| working.steps);
    let own = steps.filter(|step| step.definition.is_some() && step.formula.span == formula.span);
    let in_price = own.max_by_key(|step| step.adjustment).map(|step| step.result);
    let value = in_price.or_else(|| evaluator.value(formula, day, &mut Trace::default()).ok())?;
    Some(formula.ty.show(&value, evaluator.tariff))
}
