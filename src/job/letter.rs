//! The notice of a price change, or the table for a mail merge with each customer's cost.

use super::mail_merge;
use super::sheet::{self, with_sheet};
use super::support::{Context, Costing, CustomerList, Format, Outcome};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::data::customer::InputColumn;
use crate::engine::analysis::PriceList;
use crate::engine::bill::Pricing;
use crate::language::model::PriceId;
use crate::report::sheet::{Sheet, letter};

pub const FORMATS: &[Format] = &[Format::Html, Format::Text, Format::Markdown, Format::Docx];
pub const LIST_FORMATS: &[Format] = &[Format::Csv, Format::Xlsx];

pub struct Request {
    pub sheet: sheet::Request,
    pub list: Option<CustomerList>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    with_sheet(context, &request.sheet, |opened, evaluator, sheet, diagnostics| {
        let change = sheet.notable_change();
        let refusal = |diagnostics| opened.findings([diagnostics, vec![no_change(sheet)]].concat());
        let Some(list) = &request.list else {
            let Some(change) = change else { return Err(refusal(diagnostics)) };
            return Ok(context.output.answer(opened.findings(diagnostics), || letter::page(sheet, change), || ()));
        };
        let columns = list.read(context, opened.tariff, |_, columns| Ok(columns.inputs.clone()))?;
        let Some(start) = start_of_own_prices(sheet.list, &columns).or(change.map(|change| change.start)) else {
            return Err(refusal(diagnostics));
        };
        let (before, day) = (sheet::billed_before(opened, start), sheet.list.day);
        let has_dated_values = columns.iter().any(|own| own.days.is_some()) || opened.givens.has_dated_inputs();
        let old_pricing = Pricing::before(start.previous(), day, has_dated_values);
        let costing = |market, pricing| Costing { context, opened, market, pricing };
        let costings = [costing(&before, old_pricing), costing(evaluator.market, Pricing::KeyDate(day))];
        mail_merge::run(costings, list, sheet, start, diagnostics)
    })
}

/// The last day on which a price that reads the list's columns set in; the sheet has no values for such prices.
/// `None` where the sheet's own start is later, or there are no earlier prices.
fn start_of_own_prices(sheet: &PriceList<'_>, columns: &[InputColumn]) -> Option<Date> {
    let (tariff, day) = (sheet.tariff, sheet.day);
    let is_own = |id: &PriceId| columns.iter().any(|column| tariff[*id].rate_inputs.contains(&column.input));
    let start_of = |id: PriceId| {
        let of_vat = tariff.steady_vat(tariff[id].version_on(day)?.vat, day);
        tariff.steady_days(id, day).within(of_vat).start()
    };
    let start = tariff.price_ids().filter(is_own).filter_map(start_of).max()?;
    (start >= sheet.validity().first && tariff.valid.contains(start.previous())).then_some(start)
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
