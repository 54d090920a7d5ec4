//! The price sheet: prices, what has changed and why, and the derivation.

use std::collections::HashMap;

use super::derivation::{self, Detail};
use super::diff::{cost_table, price_table};
use super::page::{Align, Bar, Block, Chart, Page, RowStyle, Shape, Table, Tone};
use super::prices::{charged_note, figures, standing};
use crate::audit::diff::Effects;
use crate::base::calendar::{Date, Period};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::base::unit::{Quantity, Unit};
use crate::engine::eval::{Change, ChangeOutcome, Derivation, Entry, Origin, PriceList, PriceValue, Quote};
use crate::language::model::{Expr, IndexId, Node, Operand, Operands, PriceId, PriceKind, Reference, Tariff, Version};
use crate::language::phrase::{self, Symbol, formula};

pub struct Sheet<'s> {
    pub list: &'s PriceList<'s>,
    pub change: Option<SheetChange>,
    /// Each price in its last periods, the latest first.
    pub earlier: HashMap<PriceId, Vec<Quote>>,
    /// The data's values for each index's base period, where it has them all.
    pub base_entries: HashMap<IndexId, Vec<Entry>>,
}

/// Against the day before `start`.
pub struct SheetChange {
    pub start: Date,
    pub effects: Effects,
    pub without_earlier: Vec<PriceId>,
}

impl PriceList<'_> {
    pub fn sheet_title(&self) -> Text {
        let provisional = provisional_mark(self.derivations().any(|derived| derived.quote.value.trace.provisional));
        let title = match (self.validity().start(), self.validity().end()) {
            (Some(first), Some(last)) => text!(
                "Price sheet, valid from {first} to {last}",
                "Preisblatt, gültig vom {first} bis {last}",
                first,
                last
            ),
            _ => text!("Price sheet as of {day}", "Preisblatt, Stand {day}", day = self.day),
        };
        Text::join([title, provisional], " – ")
    }
}

pub fn page(sheet: &Sheet<'_>) -> Page {
    let list = sheet.list;
    let (tariff, mut page) = (list.tariff, Page::about(list.tariff, list.sheet_title()));
    let is_fee = |derived: &Derivation| derived.quote.value.version(tariff).kind == Some(PriceKind::Fee);
    list.warn_if_provisional(&mut page);
    for (heading, fees) in
        [(text!("Prices", "Preise"), false), (text!("Services and fees", "Dienstleistungen und Entgelte"), true)]
    {
        if list.derivations().any(|derived| is_fee(derived) == fees) {
            page.section(heading);
            page.table(prices(list, |derived| is_fee(derived) == fees));
        }
    }
    page.remark(list.vat_note());
    list_followers(&mut page, list);
    list_unavailable(&mut page, list);
    sheet.change.iter().for_each(|change| show_change(&mut page, tariff, change));
    for derived in list.derivations() {
        let version = derived.quote.value.version(tariff);
        if version.formula.is_some() && version.follows().is_none() {
            show_clause(&mut page, sheet, derived);
        }
    }
    page
}

fn prices(list: &PriceList<'_>, include: impl Fn(&Derivation) -> bool) -> Table {
    let mut table = Table::new([
        (text!("Price", "Preis"), Align::Left),
        (text!("Net", "Netto"), Align::Right),
        (text!("Gross", "Brutto"), Align::Right),
        (text!("Unit", "Einheit"), Align::Left),
    ]);
    for Derivation { quote, .. } in list.derivations().filter(|derived| include(derived)) {
        let version = quote.value.version(list.tariff);
        let name = if version.kind == Some(PriceKind::Fee) {
            version.head.title_or_name().to_owned()
        } else {
            version.head.caption()
        };
        let name = name.text().then(provisional_mark(quote.value.trace.provisional));
        let figures = |row| figures(list.tariff, quote, row);
        if version.selector().is_none() {
            table.row([name].into_iter().chain(figures(0)));
        } else {
            table.row([Text::join([name, phrase::clause::table_kind(list.tariff, version)], ", ")]);
            for row in 0..version.row_count() {
                table.add(RowStyle::Detail, [version.row_label(row)].into_iter().chain(figures(row)));
            }
        }
        if quote.value.origin == Origin::Charged {
            table.add(RowStyle::Note, [charged_note(quote).capitalized().sentence()]);
        }
        // A fee's notes say what it covers; other notes are for whoever keeps the file.
        if version.kind == Some(PriceKind::Fee) && !version.head.notes.remarks.is_empty() {
            table.add(RowStyle::Note, [Text::join(&version.head.notes.remarks, "; ")]);
        }
    }
    table
}

fn list_followers(page: &mut Page, list: &PriceList<'_>) {
    let tariff = list.tariff;
    for leader in tariff.price_ids() {
        let followers = list
            .derivations()
            .map(|derived| derived.quote.value.version(tariff))
            .filter(|version| version.follows() == Some(leader));
        let names = Text::join(followers.map(|version| version.head.title_or_name()), "; ");
        if !names.is_empty() {
            page.remark(text!(
                "These change in the same proportion as {leader}: {names}.",
                "Im selben Verhältnis wie {leader} ändern sich: {names}.",
                leader = tariff[leader].head.caption(),
                names
            ));
        }
    }
}

fn list_unavailable(page: &mut Page, list: &PriceList<'_>) {
    let tariff = list.tariff;
    for (id, failure) in list.prices.iter().filter_map(|(id, derived)| Some((id, derived.as_ref().err()?))) {
        let name = tariff[*id].head.caption().text();
        if failure.lacks_only_inputs() {
            let inputs = Text::all_of(failure.inputs().iter().map(|input| tariff[*input].head.title_or_name()));
            page.say(text!(
                "{name} is worked out for each customer, from: {inputs}.",
                "{name} hängt von den Verhältnissen des einzelnen Kunden ab ({inputs}).",
                name,
                inputs
            ));
        } else {
            page.push(Block::Alert(
                text!("Without a value", "Ohne Wert").labelling(name.labelling(failure.summary(tariff))),
            ));
        }
    }
}

fn show_change(page: &mut Page, tariff: &Tariff, SheetChange { start, effects, without_earlier }: &SheetChange) {
    if effects.prices.is_empty() && effects.costs.is_empty() {
        return;
    }
    page.section(text!("What changes on {start}", "Was sich zum {start} ändert", start));
    page.table(price_table(&effects.prices));
    let unknown = Text::all_of(without_earlier.iter().map(|id| tariff[*id].head.title_or_name()));
    page.remark(match unknown.is_empty() {
        true => text!("Net prices. All others stay as they were.", "Nettopreise. Alle übrigen bleiben unverändert."),
        false => text!(
            "Net prices. No earlier value is at hand for {unknown}.",
            "Nettopreise. Für {unknown} liegt kein früherer Wert vor.",
            unknown
        ),
    });
    if !effects.costs.is_empty() {
        page.subsection(text!("What that means for a year's cost", "Was das für die Jahreskosten bedeutet"));
        page.table(cost_table(&effects.costs, false));
        page.remark(text!(
            "Typical customers, each for a whole year at the old and at the new prices.",
            "Musterkunden, jeweils für ein ganzes Jahr zu den bisherigen und zu den neuen Preisen."
        ));
    }
}

fn show_clause(page: &mut Page, sheet: &Sheet<'_>, derived: &Derivation) {
    let (tariff, value) = (sheet.list.tariff, &derived.quote.by_clause().value);
    let version = value.version(tariff);
    if value.origin == Origin::Formula {
        derivation::explain(page, tariff, derived, Detail::Sources);
    } else {
        derivation::introduce(page, tariff, derived);
        show_idle_formula(page, sheet, version, derived);
        derivation::conclude(page, tariff, derived);
    }
    if let ChangeOutcome::Known(change) = &derived.change {
        page.push(Block::Chart(waterfall(tariff, version.row_unit(value.leading_row), change)));
    }
    show_earlier(page, tariff, value, sheet.earlier.get(&value.id).map_or(&[], Vec::as_slice));
}

/// A formula that this price is not worked out by: it has yet to apply, or its data is missing.
fn show_idle_formula(page: &mut Page, sheet: &Sheet<'_>, version: &Version, derived: &Derivation) {
    let (tariff, Some(expr)) = (sheet.list.tariff, &version.formula) else { return };
    let (at_base, price) = (derived.quote.value.origin == Origin::Base, derived.quote.value.id);
    let mut sides = vec![formula::with_names(tariff, expr)];
    if at_base
        && derived.structure.as_ref().is_some_and(|structure| structure.sum == Number::ONE)
        && version.reads.previous.is_empty()
    {
        let base = Symbol::Name { name: version.head.name.clone(), index: Text::verbatim(0) };
        sides.push(formula::with_numbers(tariff, expr, &operands_at_base(tariff, expr, price)));
        sides.push(vec![base, Symbol::Sign("×".text()), Symbol::Value(Figure::new(Number::ONE, 4).text())]);
    }
    sides.dedup();
    page.push(Block::Equation(vec![formula::name(&version.head.name)], sides));
    version.reads.indices().into_iter().for_each(|id| show_base(page, sheet, id, price));
}

/// Each index has its base value, and other names stay as they are.
fn operands_at_base(tariff: &Tariff, formula: &Expr, price: PriceId) -> Operands {
    let operand = |expr: &Expr| {
        let Node::Reference(reference @ (Reference::Index(id) | Reference::IndexBase(id))) = expr.node else {
            return None;
        };
        let base = Quantity::new(tariff[id].base_in(Some(price))?.figure.clone(), &tariff[id].unit);
        Some(((reference, false), Operand { value: base.base_value(), shown: base.text() }))
    };
    formula.walk().filter_map(operand).collect()
}

fn show_base(page: &mut Page, sheet: &Sheet<'_>, id: IndexId, price: PriceId) {
    let index = &sheet.list.tariff[id];
    derivation::introduce_index(page, index, Text::default(), None);
    let Some(base) = index.base_in(Some(price)) else { return };
    let mut table = Table::new([
        (text!("Period", "Zeitraum"), Align::Left),
        (text!("Value", "Wert").then(index.unit.text().bracketed()), Align::Right),
        (text!("Note", "Hinweis"), Align::Left),
    ]);
    for entry in sheet.base_entries.get(&id).filter(|_| index.further_base(Some(price)).is_none()).into_iter().flatten()
    {
        table.row([entry.period.text(), entry.figure.text(), derivation::entry_note(entry)]);
    }
    let note = Text::join(
        [
            text!("base value", "Basiswert"),
            base.over.map(Period::span).text(),
            base.year.map(|year| year.to_string()).text(),
        ],
        ", ",
    );
    table.add(RowStyle::Total, [format!("{}₀", index.head.name).text(), base.figure.text(), note]);
    page.table(table);
}

/// The bars start at the old price, since beside a whole price the parts would be too thin to see.
fn waterfall(tariff: &Tariff, unit: &Unit, change: &Change) -> Chart {
    let signed = |part: &Number| Figure::new(part.clone(), 4).signed();
    let parts = change.parts.iter().map(|(element, part)| (tariff.element_head(*element).caption().text(), part));
    let (mut bars, mut level) = (Vec::new(), Number::ZERO);
    for (label, part) in parts.chain((!change.rest.is_zero()).then(|| (text!("Other", "Sonstiges"), &change.rest))) {
        let (from, tone) = (level.clone(), if part.is_negative() { Tone::Cool } else { Tone::Warm });
        level = level + part;
        bars.push(Bar { label, shown: signed(part), from, to: level.clone(), tone });
    }
    bars.push(Bar {
        label: text!("Change", "Preisänderung"),
        shown: signed(&level),
        from: Number::ZERO,
        to: level,
        tone: Tone::Main,
    });
    let [before, after] =
        [&change.before, &change.after].map(|price| Quantity::new(Figure::new(price.clone(), 4), unit));
    Chart {
        caption: text!(
            "What moved the price from {before} to {after}",
            "Was den Preis von {before} auf {after} bewegt hat",
            before,
            after
        ),
        shape: Shape::Bars(bars),
    }
}

fn show_earlier(page: &mut Page, tariff: &Tariff, value: &PriceValue, quotes: &[Quote]) {
    let version = value.version(tariff);
    if quotes.len() < 2 {
        return;
    }
    page.subsection(
        text!("Earlier periods", "Bisherige Lieferzeiträume").then(version.row_label(value.leading_row).bracketed()),
    );
    let mut table = Table::new([
        (text!("Valid", "Gültig"), Align::Left),
        (text!("Factor", "Faktor"), Align::Right),
        (text!("Net", "Netto"), Align::Right),
        (text!("Note", "Hinweis"), Align::Left),
    ]);
    for quote in quotes {
        let net = quote.value.leading_net(tariff);
        table.row([quote.value.days.text(), quote.factor(tariff).text(), net.text(), standing(quote)]);
    }
    page.table(table);
}
