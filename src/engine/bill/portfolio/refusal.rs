//! The message for a row that has no bill.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::{Localize, text};
use crate::data::customer::Columns;
use crate::engine::failure::Failure;
use crate::engine::prices::Market;

/// Why a row has no bill, at the cell that is to blame where there is one.
pub fn row_error(market: &Market<'_>, columns: &Columns<'_>, line: usize, failure: &Failure) -> Diagnostic {
    let mut error = failure.first_diagnostic(market);
    let input = market.tariff.input_ids().find(|id| Some(&market.tariff[*id].head.name) == error.subject.as_ref());
    if let (Code::MissingInput, Some(name)) = (error.code, error.subject.clone()) {
        error.help = Some(text!(
            "Fill in a column “{name}”, or give one value for all with --set {name}=…",
            "Füllen Sie eine Spalte „{name}“ aus, oder geben Sie einen Wert für alle an mit --set {name}=…"
        ));
    }
    let within = |span: Span| {
        market.tariff.charges.iter().find(|own| (own.amount.span.start..own.amount.span.end).contains(&span.start))
    };
    if let Some(charge) = error.span().and_then(within) {
        error.message = charge.head.caption().text().labelling(&error.message);
    }
    error.label = None;
    error.in_table(columns.place_of(line, input))
}
