//! The notice of a price change, or the table for a mail merge with each customer's cost.

use super::Answer;
use super::sheet::{self, with_sheet};
use super::support::{Context, CustomerList, Format, Outcome};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::data::customer::Columns;
use crate::data::table::Row;
use crate::engine::bill::check_has_charges;
use crate::engine::bill::compare::{Cost, Pricing};
use crate::engine::bill::portfolio::row_error;
use crate::report::sheet::letter::{Addressee, MergeTable};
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
        check_has_charges(opened.tariff).map_err(|error| opened.findings([error]))?;
        let (billed, mut headings) = (sheet::billed_before(opened, sheet.list), Vec::new());
        let addressees = list.each(context, opened, &mut diagnostics, |id, givens, columns, row| {
            check_is_a_year(columns, row, change.start)?;
            let cost = |market, day| {
                Cost::of(market, &givens, Pricing::KeyDate(day))
                    .map_err(|failure| row_error(market, columns, row.line, &failure))
            };
            let costs = [cost(&billed, change.start.previous())?, cost(evaluator.market, sheet.list.day)?];
            let cells;
            (headings, cells) = columns.beside_the_id(row, context.output.lang).unzip();
            Ok(Addressee { id: id.to_owned(), cells, costs })
        })?;
        for warning in Cost::warnings(addressees.iter().flat_map(|addressee| &addressee.costs)) {
            warning.add_to(&mut diagnostics);
        }
        if addressees.is_empty() && diagnostics.iter().any(Diagnostic::is_error) {
            return Err(opened.findings(diagnostics));
        }
        let table = MergeTable {
            start: change.start,
            headings,
            addressees,
            is_what_if: sheet.list.is_what_if(),
            contradicts: !sheet.contradictions.is_empty(),
        };
        if !LIST_FORMATS.contains(&context.output.format) {
            return Ok(context.output.answer(opened.findings(diagnostics), || table.page(opened.tariff), || ()));
        }
        let rows = table.rows(list.wants_titles(context.output.format)?, context.output.lang);
        Ok(Answer::file(context.output.table(&rows)?, opened.findings(diagnostics)))
    })
}

/// The quantities of half a year would give half an instalment.
fn check_is_a_year(columns: &Columns<'_>, row: &Row, start: Date) -> Result<(), Diagnostic> {
    if !columns.has_own_dates() {
        return Ok(());
    }
    let year_before = [start.plus_months(-12), start.previous()].map(Some);
    let days = columns.days(row, &mut columns.conventions.clone(), year_before)?;
    if days.in_years() == Number::ONE {
        return Ok(());
    }
    let message = text!(
        "This row is for {days}, which is not a year",
        "Diese Zeile gilt für {days}, also nicht für ein Jahr",
        days
    );
    let help = text!(
        "Give a whole year's quantities and days, or remove the row if the customer has left.",
        "Geben Sie Mengen und Tage eines ganzen Jahres an, oder entfernen Sie die Zeile, wenn der Kunde ausgezogen ist."
    );
    Err(Diagnostic::error(Code::InvalidValue, message).in_table(row.place()).help(help))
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
