//! The notice of a price change, and the table to merge it with.

use super::{Sheet, SheetChange, causes, front};
use crate::audit::diff::CostEffect;
use crate::base::calendar::Date;
use crate::base::number::{DecimalMark, Figure, Number};
use crate::base::text::{Lang, Localize, Text, provisional_mark, text};
use crate::engine::bill::compare::Cost;
use crate::engine::prices::Quote;
use crate::language::model::{Tariff, Version};
use crate::report::diff::rise;
use crate::report::page::{Align, Block, Page, RowStyle, Table};
use crate::report::prices::what_if_mark;

impl Sheet<'_> {
    /// `None` if there is nothing to give notice of.
    pub fn notable_change(&self) -> Option<&SheetChange> {
        self.change.as_ref().filter(|change| {
            let charges_change = self
                .list
                .tariff
                .charges
                .iter()
                .any(|own| own.valid.contains(change.start) != own.valid.contains(change.start.previous()));
            charges_change || !change.ended.is_empty() || self.quotes().any(|quote| self.has_changed(quote))
        })
    }
}

pub fn page(sheet: &Sheet<'_>, change: &SheetChange) -> Page {
    let (tariff, start) = (sheet.list.tariff, change.start);
    let title = text!("Your prices for district heat from {start}", "Ihre Fernwärmepreise ab {start}", start);
    let mut page = sheet.blank_page(Text::join([title, sheet.list.mark()], " – "));
    page.push(Block::AddressField);
    page.say(text!("Dear customer,", "Sehr geehrte Damen und Herren,"));
    page.say(match sheet.quotes().any(|quote| sheet.has_changed(quote)) {
        true => text!(
            "From {start}, these new prices hold for your contract:",
            "ab dem {start} gelten für Ihren Vertrag diese neuen Preise:",
            start
        ),
        false => text!(
            "From {start}, what is billed under your contract changes.",
            "ab dem {start} ändert sich, was nach Ihrem Vertrag berechnet wird.",
            start
        ),
    });
    let is_new = |quote: &&Quote| {
        sheet.has_changed(quote) || (change.unknown.contains(&quote.value.id) && quote.value.days.first == start)
    };
    let (fees, prices): (Vec<&Quote>, Vec<&Quote>) =
        sheet.quotes().filter(is_new).partition(|quote| sheet.is_fee(quote));
    let listed = if prices.is_empty() { &fees } else { &prices };
    page.table(sheet.table(text!("Price", "Preis"), listed.iter().copied()));
    let clauses = listed
        .iter()
        .map(|quote| &quote.value.version(tariff).head)
        .filter_map(|head| Some(head.title_or_name().text().then(head.notes.clause.as_ref()?.text().bracketed())));
    let clauses = Some(Text::join(clauses, "; ")).filter(|clauses| !clauses.is_empty());
    let clauses = clauses.map(|clauses| text!("In the contract", "Im Vertrag").labelling(clauses).sentence());
    page.remark(Text::join(
        [
            sheet.list.vat_rates_of(listed),
            clauses.text(),
            about_the_others(sheet, change, !prices.is_empty() && !fees.is_empty()),
        ],
        " ",
    ));
    let moves = |version: &Version| {
        let reads_new =
            version.reads.prices().iter().any(|id| sheet.list.quote_of(*id).is_none_or(|quote| is_new(&quote)));
        reads_new || version.schedule.is_some_and(|schedule| schedule.latest(start) == start)
    };
    front::list_unavailable(&mut page, sheet, moves);
    causes::of_change(sheet, change).into_iter().for_each(|sentence| page.say(sentence));
    page.table(costs(&change.costs));
    let website = tariff.letterhead.website.text().bracketed();
    page.say(text!(
        "Your instalments may be adjusted in the same proportion (§ 25 Abs. 2 AVBFernwärmeV). All prices and their derivation are in our {sheet}.",
        "Ihre Abschläge können im selben Verhältnis angepasst werden (§ 25 Abs. 2 AVBFernwärmeV). Alle Preise und ihre Herleitung finden Sie in unserem {sheet}.",
        sheet = text!("price sheet", "Preisblatt").then(website)
    ));
    page.say(text!("Yours faithfully", "Mit freundlichen Grüßen"));
    page.say(tariff.supplier.text());
    page
}

fn about_the_others(sheet: &Sheet<'_>, change: &SheetChange, fees_change_too: bool) -> Text {
    let fees = fees_change_too.then(|| {
        text!(
            "Fees for services change too; see the price sheet.",
            "Auch Entgelte für Dienstleistungen ändern sich; sie stehen im Preisblatt."
        )
    });
    front::unknown_and_ended(sheet, change).then(fees)
}

fn instalment(cost: &Cost) -> Number {
    (&cost.gross * &Number::ratio(1, 12)).round(2)
}

fn costs(effects: &[CostEffect]) -> Table {
    let figures = [
        text!("A year before", "Im Jahr bisher"),
        text!("A year now", "Im Jahr neu"),
        text!("Change", "Änderung"),
        text!("A month now", "Im Monat neu"),
    ];
    let mut table = Table::new(
        [(text!("Gross, in EUR", "Brutto in EUR"), Align::Left)]
            .into_iter()
            .chain(figures.map(|heading| (heading, Align::Right))),
    );
    for (effect, [old, new]) in effects.iter().filter_map(|effect| Some((effect, effect.costs.as_ref().ok()?))) {
        let (name, cents) =
            (effect.customer.then(provisional_mark(old.provisional || new.provisional)), |amount: &Number| {
                Figure::cents(amount).text()
            });
        let change = Figure::cents(&(&new.gross - &old.gross)).signed().then(rise(&old.gross, &new.gross).bracketed());
        table.add(RowStyle::Plain, [name, cents(&old.gross), cents(&new.gross), change, cents(&instalment(new))]);
    }
    table
}

/// One customer of a list.
pub struct Addressee {
    pub id: String,
    /// The list's other cells, such as the name and the address.
    pub cells: Vec<String>,
    /// A year at the old prices, and at the new.
    pub costs: [Cost; 2],
}

/// All cells are text as it is to be printed, since Word drops a number's format when it merges.
pub struct MergeTable {
    pub start: Date,
    /// Of the list's other cells.
    pub headings: Vec<String>,
    pub addressees: Vec<Addressee>,
    pub is_what_if: bool,
    /// Some price is not the one that the file has as published.
    pub contradicts: bool,
}

impl MergeTable {
    /// What the table holds, and how it is used.
    pub fn page(&self, tariff: &Tariff) -> Page {
        let count = Number::count(self.addressees.len());
        let mut page =
            Page::about(tariff, text!("Mail merge for {count} customers", "Serienbrief für {count} Kunden", count));
        page.say(text!(
            "The table has each customer's yearly cost and instalment before and from {start}. In Word, open the letter and choose the table under Mailings › Select Recipients.",
            "Die Tabelle nennt für jeden Kunden Jahreskosten und Abschlag vor und ab dem {start}. Öffnen Sie das Anschreiben in Word, und wählen Sie die Tabelle unter Sendungen › Empfänger auswählen.",
            start = self.start
        ));
        let effect =
            |own: &Addressee| CostEffect { id: own.id.clone(), customer: own.id.text(), costs: Ok(own.costs.clone()) };
        page.table(costs(&self.addressees.iter().map(effect).collect::<Vec<_>>()));
        page
    }

    pub fn rows(&self, by_titles: bool, lang: Lang) -> Vec<Vec<String>> {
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
        let theirs = self.headings.iter().enumerate().map(|(position, heading)| {
            let is_taken =
                own.iter().chain(self.headings.iter().take(position)).any(|other| other.eq_ignore_ascii_case(heading));
            if is_taken { format!("{heading} {}", position + 2) } else { heading.clone() }
        });
        let headings = own.iter().cloned().chain(theirs).collect();
        std::iter::once(headings).chain(self.addressees.iter().map(|addressee| self.row(addressee, lang))).collect()
    }

    fn row(&self, Addressee { id, cells, costs: [old, new] }: &Addressee, lang: Lang) -> Vec<String> {
        // The typographic minus, which no spreadsheet takes for a formula.
        let write = |figure: Figure| figure.write(DecimalMark::of(lang), lang == Lang::De).replace('-', "−");
        let difference = &new.gross - &old.gross;
        let note = match (self.is_what_if, new.forecast) {
            (true, _) => what_if_mark(),
            (false, true) => text!("FORECAST", "PROGNOSE"),
            (false, false) => provisional_mark(old.provisional || new.provisional),
        };
        let note = Text::join(
            [note, self.contradicts.then(|| text!("NOT AS PUBLISHED", "WEICHT VON DER VERÖFFENTLICHUNG AB")).text()],
            ", ",
        );
        let own = [
            id.clone(),
            self.start.localize(lang),
            write(Figure::cents(&old.gross)),
            write(Figure::cents(&new.gross)),
            write(Figure::cents(&difference)),
            difference.checked_div(&old.gross.abs()).map(|share| write(Figure::percent(&share))).unwrap_or_default(),
            write(Figure::cents(&instalment(old))),
            write(Figure::cents(&instalment(new))),
            note.localize(lang),
        ];
        own.into_iter().chain(cells.iter().cloned()).collect()
    }
}
