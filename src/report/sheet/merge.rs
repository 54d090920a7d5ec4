//! The table that the letter is merged with.

use std::io;

use super::letter::{costs, instalment};
use crate::audit::costs::{Cost, CostChanges, CostEffect};
use crate::base::calendar::Date;
use crate::base::number::{Hundredths, Number};
use crate::base::text::{Lang, Localize, Text, provisional_mark, text};
use crate::data::customer::Addresses;
use crate::language::model::Tariff;
use crate::report::page::{Annex, Cells, Page, Visit};
use crate::report::prices::what_if_mark;

/// All cells are text as it is to be printed, since Word drops a number's format when it merges.
pub struct MergeTable {
    pub start: Date,
    /// A year at the old prices, and at the new. A customer who lacks either is left out.
    pub costs: CostChanges,
    pub addresses: Addresses,
    pub is_what_if: bool,
    pub is_forecast: bool,
    /// Some price is not the one that the file has as published.
    pub contradicts: bool,
}

impl MergeTable {
    pub fn count(&self) -> usize {
        let mut count = 0;
        self.costs.for_each(|change| count += usize::from(change.costs.is_ok()));
        count
    }

    /// What the table holds, and how it is used.
    pub fn page(&self, tariff: &Tariff) -> Page {
        let count = Number::count(self.count());
        let mut page =
            Page::about(tariff, text!("Mail merge for {count} customers", "Serienbrief für {count} Kunden", count));
        page.say(text!(
            "The table has each customer's yearly cost and instalment before and from {start}. In Word, open the letter and choose the table under Mailings › Select Recipients.",
            "Die Tabelle nennt für jeden Kunden Jahreskosten und Abschlag vor und ab dem {start}. Öffnen Sie das Anschreiben in Word, und wählen Sie die Tabelle unter Sendungen › Empfänger auswählen.",
            start = self.start
        ));
        let mut first = Vec::new();
        // One more than the page takes tells that there are more.
        _ = self.costs.try_for_each(|change| {
            first.extend(change.costs.map(|costs| CostEffect { customer: change.id.text(), costs: Ok(costs) }));
            if Annex::is_needed_for(first.len()) { Err(()) } else { Ok(()) }
        });
        let has_more = Annex::is_needed_for(first.len());
        first.truncate(Annex::MOST_ON_A_PAGE);
        page.table(costs(&first));
        if has_more {
            page.remark(text!(
                "These are the first {count} customers; the table to download has all.",
                "Das sind die ersten {count} Kunden; die Tabelle zum Herunterladen enthält alle.",
                count = first.len()
            ));
        }
        page
    }

    /// The headings, and then a row for each customer.
    pub fn for_each_row(&self, by_titles: bool, lang: Lang, visit: Visit<'_>) -> io::Result<()> {
        let mut cells = Cells::new(lang);
        self.headings(by_titles, lang).iter().for_each(|heading| cells.push(heading));
        visit(&cells)?;
        let start = self.start.localize(lang);
        let [usual_note, provisional_note] =
            [false, true].map(|is_provisional| self.note(is_provisional).localize(lang));
        let mut addresses = self.addresses.reader();
        self.costs.try_for_each(|change| {
            let Ok([old, new]) = change.costs else { return Ok(()) };
            cells.clear();
            cells.push(change.id);
            cells.push(&start);
            for figure in figures(&old, &new) {
                match figure {
                    Some(figure) => cells.push_figure_as(figure, lang == Lang::De),
                    None => cells.push(""),
                }
            }
            cells.push(if old.provisional || new.provisional { &provisional_note } else { &usual_note });
            addresses.cells_of(change.line).for_each(|cell| cells.push(cell));
            visit(&cells)
        })
    }

    fn headings(&self, by_titles: bool, lang: Lang) -> Vec<String> {
        let names = [
            "id",
            "valid_from",
            "old_cost",
            "new_cost",
            "change",
            "change_percent",
            "old_instalment",
            "new_instalment",
            "note",
        ];
        let titles = lang.pick(
            [
                "Customer",
                "Valid from",
                "Yearly cost before",
                "Yearly cost now",
                "Change",
                "Change in per cent",
                "Instalment before",
                "Instalment now",
                "Note",
            ],
            [
                "Kunde",
                "Gültig ab",
                "Jahreskosten bisher",
                "Jahreskosten neu",
                "Änderung",
                "Änderung in Prozent",
                "Abschlag bisher",
                "Abschlag neu",
                "Hinweis",
            ],
        );
        let own = if by_titles { titles } else { names }.map(str::to_owned);
        // Word wants each field's name once.
        let theirs = self.addresses.headings.iter().enumerate().map(|(position, heading)| {
            let is_taken = own
                .iter()
                .chain(self.addresses.headings.iter().take(position))
                .any(|other| other.eq_ignore_ascii_case(heading));
            if is_taken { format!("{heading} {}", position + 2) } else { heading.clone() }
        });
        own.iter().cloned().chain(theirs).collect()
    }

    fn note(&self, is_provisional: bool) -> Text {
        let standing = match (self.is_what_if, self.is_forecast) {
            (true, _) => what_if_mark(),
            (false, true) => text!("FORECAST", "PROGNOSE"),
            (false, false) => provisional_mark(is_provisional),
        };
        let contradiction = self.contradicts.then(|| text!("NOT AS PUBLISHED", "WEICHT VON DER VERÖFFENTLICHUNG AB"));
        Text::join([standing, contradiction.text()], ", ")
    }
}

/// In the order of the headings.
fn figures(old: &Cost, new: &Cost) -> [Option<Hundredths>; 6] {
    let change = new.gross - old.gross;
    let percent = change.in_percent_of(old.gross);
    [Some(old.gross), Some(new.gross), Some(change), percent, Some(instalment(old)), Some(instalment(new))]
}
