//! The notice of a price change, or the table for a mail merge with each customer's cost.

use super::mail_merge;
use super::sheet::{self, with_sheet};
use super::support::{Context, Costing, CustomerList, Format, Outcome};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::engine::bill::Pricing;
use crate::report::sheet::{Sheet, letter};

pub const FORMATS: &[Format] = &[Format::Html, Format::Text, Format::Markdown, Format::Docx];
pub const LIST_FORMATS: &[Format] = &[Format::Csv, Format::Xlsx];

pub struct Request {
    pub sheet: sheet::Request,
    pub list: Option<CustomerList>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    with_sheet(context, &request.sheet, |opened, evaluator, sheet, mut diagnostics| {
        let Some(change) = sheet.notable_change() else {
            diagnostics.push(no_change(sheet));
            return Err(opened.findings(diagnostics));
        };
        let Some(list) = &request.list else {
            return Ok(context.output.answer(opened.findings(diagnostics), || letter::page(sheet, change), || ()));
        };
        let before = sheet::billed_before(opened, sheet.list);
        let after = Costing { context, opened, market: evaluator.market, pricing: Pricing::KeyDate(sheet.list.day) };
        mail_merge::run(&before, after, list, sheet, change.start, diagnostics)
    })
}

fn no_change(sheet: &Sheet<'_>) -> Diagnostic {
    let day = sheet.list.day;
    let message = match &sheet.change {
        Some(change) if change.unknown.is_empty() && sheet.list.prices.iter().all(|(_, derived)| derived.is_ok()) => {
            text!(
                "No price changes on {day}, so there is no letter",
                "Zum {day} ändert sich kein Preis; es gibt nichts mitzuteilen",
                day = change.start
            )
        }
        _ => text!(
            "No earlier prices are known to compare those of {day} with",
            "Zu den Preisen vom {day} sind keine früheren zum Vergleich bekannt",
            day
        ),
    };
    let help = text!(
        "Choose a day from which new prices hold. The earlier ones need index data or a “published” block.",
        "Wählen Sie einen Tag, ab dem neue Preise gelten. Für die früheren sind Indexdaten oder ein Block „published“ nötig."
    );
    Diagnostic::error(Code::InvalidDate, message).at(sheet.list.tariff.head.span).help(help)
}
