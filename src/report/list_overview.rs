//! The totals of a list's bills, its refused rows, and how it was read.

use super::bill::euros;
use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::calendar::Date;
use crate::base::diagnostic::Finding;
use crate::base::number::Number;
use crate::base::text::{Localize, Text, text};
use crate::engine::bill::Totals;
use crate::language::model::{Givens, Tariff};

pub struct Overview<'o> {
    pub tariff: &'o Tariff,
    /// For rows without days of their own.
    pub days: Option<(Date, Date)>,
    /// For rows without values of their own.
    pub common: &'o Givens,
    pub totals: Totals,
    /// The first of them.
    pub refused: &'o [Finding],
    pub alike: &'o [Text],
    pub account: &'o [Text],
}

impl Overview<'_> {
    pub fn page(&self) -> Page {
        let count = Number::count(self.totals.billed);
        let mut page =
            Page::about(self.tariff, text!("Customers billed: {count}", "Abgerechnete Kunden: {count}", count));
        if self.totals.provisional > 0 {
            let count = Number::count(self.totals.provisional);
            page.say(text!("PROVISIONAL bills among them: {count}.", "Davon VORLÄUFIG: {count}.", count));
        }
        page.table(self.sums());
        page.say(super::portfolio::common_values(self.tariff, self.common));
        if self.totals.refused > 0 {
            self.list_refused(&mut page);
        }
        page.section(text!("How the list was read", "Wie die Liste gelesen wurde"));
        let days = self.days.map(|(from, to)| {
            text!(
                "A row without days of its own is billed from {from} to {to}.",
                "Eine Zeile ohne eigene Tage wird vom {from} bis {to} abgerechnet.",
                from,
                to
            )
        });
        page.push(Block::List(self.account.iter().cloned().chain(days).collect()));
        page
    }

    fn sums(&self) -> Table {
        let Totals { net, vat, .. } = self.totals;
        let mut table = Table::new([(Text::default(), Align::Left), (Text::default(), Align::Right)]);
        let amount = |cents| euros(&Number::from_cents(cents));
        table.row([text!("Net", "Netto"), amount(net)]);
        table.row([text!("VAT", "Umsatzsteuer"), amount(vat)]);
        table.add(RowStyle::Total, [text!("Gross", "Brutto"), amount(net + vat)]);
        table
    }

    fn list_refused(&self, page: &mut Page) {
        let count = Number::count(self.totals.refused);
        page.push(Block::Alert(text!(
            "Rows NOT billed: {count}. They are missing from the sums and from the download.",
            "NICHT abgerechnete Zeilen: {count}. Sie fehlen in den Summen und im Download.",
            count
        )));
        let headings = [text!("Line", "Zeile"), text!("Cause", "Grund"), text!("Mend", "Abhilfe")];
        let mut table = Table::new(headings.map(|heading| (heading, Align::Left)));
        for row in self.refused {
            let column = row.column().map(|column| text!("column {column}", "Spalte {column}"));
            let place = Text::join([row.line().text(), column.text()], ", ");
            table.row([place, row.diagnostic.message.clone(), row.diagnostic.help.text()]);
        }
        page.table(table);
        if self.refused.len() < self.totals.refused {
            page.remark(text!(
                "Only the first {count} are named.",
                "Genannt sind nur die ersten {count}.",
                count = self.refused.len()
            ));
        }
        page.push(Block::List(self.alike.to_vec()));
    }
}
