//! The table for a mail merge: each customer's cost before and after a price change.

use std::io::Write;

use super::support::{Answer, Costing, CustomerList, Format, Outcome};
use crate::audit::costs::{CostChanges, CostEncoder, Costs, Run};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::{Lang, text};
use crate::data::customer::{AddressRun, Addresses, Columns};
use crate::data::table::Row;
use crate::engine::bill::portfolio::{Encoder, Listed};
use crate::engine::bill::{Cents, Figures, check_has_charges};
use crate::report::page::Visit;
use crate::report::portfolio::book_of_texts;
use crate::report::sheet::Sheet;
use crate::report::sheet::merge::MergeTable;
use crate::report::spreadsheet;

/// The costings are those at the old prices and at the new, which hold from `start`.
pub fn run(
    [before, after]: [Costing<'_>; 2],
    list: &CustomerList,
    sheet: &Sheet<'_>,
    start: Date,
    mut diagnostics: Vec<Diagnostic>,
) -> Outcome {
    let (opened, output) = (after.opened, &after.context.output);
    check_has_charges(opened.tariff).map_err(|error| opened.findings([error]))?;
    let encoder = |cells| Addressing { costs: CostEncoder::new(opened.tariff), cells, start, lang: output.lang };
    let (mut old, mut new, mut addresses) = (Costs::default(), Costs::default(), Addresses::default());
    let first_pass = before.run(list, |_| encoder(Vec::new()), |(costs, _)| old.add(costs))?;
    let mut headings = Vec::new();
    let with_cells = |columns: &Columns<'_>| {
        let cells;
        (cells, headings) = columns.beside_the_id().into_iter().unzip();
        encoder(cells)
    };
    let second_pass = after.run(list, with_cells, |(costs, cells)| {
        new.add(costs);
        addresses.add(cells);
    })?;
    addresses.headings = headings;
    let table = MergeTable {
        start,
        costs: CostChanges::of_list(old, new),
        addresses,
        is_what_if: sheet.list.is_what_if(),
        is_forecast: after.market.is_forecast(),
        contradicts: !sheet.contradictions.is_empty(),
    };
    let count = table.count();
    let refused = first_pass.rows - count;
    first_pass.and(second_pass).findings(refused).into_iter().for_each(|finding| finding.add_to(&mut diagnostics));
    let findings = opened.findings(diagnostics);
    if count == 0 && findings.iter().any(|finding| finding.diagnostic.is_error()) {
        return Err(findings);
    }
    let (by_titles, lang) = (list.wants_titles(output.format)?, output.lang);
    Ok(match output.format {
        Format::Csv => {
            let rows = move |visit: Visit<'_>| table.for_each_row(by_titles, lang, visit);
            Answer::stream(move |out: &mut dyn Write| spreadsheet::write_csv(&rows, lang, out), findings)
        }
        Format::Xlsx => {
            Answer::file(book_of_texts(&|visit| table.for_each_row(by_titles, lang, visit), count)?, findings)
        }
        _ => output.answer(findings, || table.page(opened.tariff), || ()),
    })
}

/// Keeps each row's cost and some of its cells. A row that has no cost is refused.
struct Addressing<'t> {
    costs: CostEncoder<'t>,
    cells: Vec<usize>,
    start: Date,
    lang: Lang,
}

impl Encoder for Addressing<'_> {
    type Encoded = (Run, AddressRun);

    fn size_of_bill(&self, charges: usize) -> usize {
        self.costs.size_of_bill(charges)
    }

    fn admit(&self, (_, addresses): &mut Self::Encoded, columns: &Columns<'_>, row: &Row) -> Result<(), Diagnostic> {
        check_is_a_year(columns, row, self.start).map(|()| addresses.push(row, &self.cells, self.lang))
    }

    fn encode(&self, (costs, _): &mut Self::Encoded, customer: Listed<'_>, figures: Figures<'_, impl Cents>) {
        self.costs.encode(costs, customer, figures);
    }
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
