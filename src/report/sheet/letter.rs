//! The notice of a price change.

use super::{Sheet, SheetChange, causes, front};
use crate::audit::costs::{Cost, CostEffect};
use crate::base::number::Hundredths;
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::engine::prices::Quote;
use crate::language::model::Version;
use crate::report::diff::rise;
use crate::report::page::{Align, Block, Page, RowStyle, Table};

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
    let instalments = match change.leaves_costs_alone {
        true => text!(
            "Over a whole year, the cost that we have worked out stays the same.",
            "Über ein ganzes Jahr bleiben die von uns errechneten Kosten gleich."
        ),
        false => text!(
            "Your instalments may be adjusted in the same proportion (§ 25 Abs. 2 AVBFernwärmeV).",
            "Ihre Abschläge können im selben Verhältnis angepasst werden (§ 25 Abs. 2 AVBFernwärmeV)."
        ),
    };
    page.say(instalments.then(text!(
        "All prices and their derivation are in our {sheet}.",
        "Alle Preise und ihre Herleitung finden Sie in unserem {sheet}.",
        sheet = text!("price sheet", "Preisblatt").then(website)
    )));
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

pub(super) fn instalment(cost: &Cost) -> Hundredths {
    Hundredths::of_ratio(cost.gross.0, 12).unwrap_or_default()
}

pub(super) fn costs(effects: &[CostEffect]) -> Table {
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
        let name = effect.customer.then(provisional_mark(old.provisional || new.provisional));
        let difference = (new.gross - old.gross).figure().signed();
        let [old, new, monthly] = [old.gross, new.gross, instalment(new)].map(Hundredths::figure);
        let change = difference.then(rise(&old.value, &new.value).bracketed());
        table.add(RowStyle::Plain, [name, old.text(), new.text(), change, monthly.text()]);
    }
    table
}
