//! How a price comes about, so that a customer can redo it with a pocket calculator.

use std::collections::BTreeSet;

use super::change::show_change;
use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::calendar::Period;
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::base::unit::Quantity;
use crate::engine::eval::{Derivation, Entry, EntryKind, Origin, Quote, Reading, Rebased, Step};
use crate::language::model::{Index, Tariff, Version};
use crate::language::phrase::{self, Symbol, formula};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Figures,
    /// Also where the data says that it comes from.
    Sources,
    /// Also the file and line of each index value.
    Places,
}

pub fn introduce(page: &mut Page, tariff: &Tariff, derived: &Derivation) {
    let version = derived.quote.value.version(tariff);
    page.push(Block::Section(version.head.caption().text(), version.head.notes.clause.clone()));
    page.say(origin(tariff, version, derived));
}

pub fn explain(page: &mut Page, tariff: &Tariff, derived: &Derivation, detail: Detail) {
    let version = derived.quote.value.version(tariff);
    introduce(page, tariff, derived);
    for reading in &derived.readings {
        show_reading(page, tariff, reading, Some(reading.adjustment) == derived.adjustment, detail);
    }
    if !derived.steps.is_empty() {
        let row = version.row_label(derived.quote.value.leading_row);
        page.subsection(text!("Calculation", "Berechnung").then(row.bracketed()));
    }
    for step in &derived.steps {
        show_step(page, tariff, version, derived, step);
    }
    conclude(page, tariff, derived);
}

pub fn conclude(page: &mut Page, tariff: &Tariff, derived: &Derivation) {
    let version = derived.quote.value.version(tariff);
    show_result(page, version, derived);
    show_change(page, tariff, version, derived);
}

fn origin(tariff: &Tariff, version: &Version, derived: &Derivation) -> Text {
    let (value, days) = (&derived.quote.value, derived.quote.value.days);
    match (value.origin, derived.adjustment, version.schedule.and_then(|schedule| schedule.from)) {
        (Origin::Published(block), ..) => {
            let clause =
                tariff.published.get(block).and_then(|block| block.head.notes.clause.as_ref()).text().bracketed();
            text!(
                "This is the {figure}. It is not worked out from index values here.",
                "Dies ist der {figure}. Er ist hier nicht aus Indexwerten hergeleitet.",
                figure = text!("published figure", "veröffentlichte Wert").then(clause)
            )
        }
        (Origin::Formula, Some(adjustment), _) => text!(
            "Adjusted on {adjustment}; valid {days}.",
            "Angepasst zum {adjustment}; gültig {days}.",
            adjustment,
            days
        ),
        (Origin::Formula, None, _) => text!(
            "This price has no adjustment dates of its own, and follows what its formula reads.",
            "Dieser Preis hat keine eigenen Anpassungstermine und folgt den Größen seiner Formel."
        ),
        (Origin::Base, _, Some(from)) => text!(
            "The base price holds until the first adjustment on {from}.",
            "Bis zur ersten Anpassung am {from} gilt der Basispreis.",
            from
        ),
        (Origin::Base, ..) => text!(
            "The price is as agreed; no formula adjusts it.",
            "Der Preis gilt wie vereinbart; keine Formel passt ihn an."
        ),
    }
}

/// A value that no rule has rounded, with "≈" where its decimals go on.
fn unrounded(quantity: &Quantity) -> Text {
    if quantity.figure.shown() == quantity.figure.value { quantity.text() } else { "≈".text().then(quantity) }
}

pub fn entry_note(entry: &Entry) -> Text {
    let kind = match entry.kind {
        EntryKind::Stated | EntryKind::Contract => Text::default(),
        EntryKind::Quotes(count) => text!("mean of {count} trading days", "Mittel aus {count} Handelstagen"),
        EntryKind::WholeWindow => text!("published mean", "veröffentlichter Mittelwert"),
        EntryKind::Carried(from) => {
            text!("PROVISIONAL, carried forward from {from}", "VORLÄUFIG, fortgeschrieben von {from}", from)
        }
    };
    let hole = entry.hole.map(|hole| text!("no quotes {hole}", "keine Kurse {hole}", hole));
    Text::join([kind, provisional_mark(entry.provisional), hole.text()], ", ")
}

pub fn introduce_index(page: &mut Page, index: &Index, occasion: Text, delivery: Option<Period>) {
    page.push(Block::Subsection(index.head.caption().text().then(occasion), index.head.notes.clause.clone()));
    let delivery = delivery.map(|delivery| text!("for delivery in {delivery}", "Lieferzeitraum {delivery}", delivery));
    let source = Some(phrase::source_of(index))
        .filter(|source| !source.is_empty())
        .map(|source| text!("Source: {source}.", "Quelle: {source}.", source));
    page.remark(Text::join([phrase::averaging(index).capitalized(), delivery.text()], "; ").sentence().then(source));
}

fn show_reading(page: &mut Page, tariff: &Tariff, reading: &Reading, is_current: bool, detail: Detail) {
    let index = &tariff[reading.index];

    let occasion = (!is_current)
        .then(|| text!("for the adjustment on {date}", "zur Anpassung am {date}", date = reading.adjustment));
    if reading.entries.is_empty() {
        page.push(Block::Subsection(index.head.caption().text().then(occasion), index.head.notes.clause.clone()));
        page.say(text!(
            "The value was given by hand, as a what-if.",
            "Der Wert wurde für eine Modellrechnung von Hand vorgegeben."
        ));
    } else {
        introduce_index(page, index, occasion.text(), reading.delivery);
    }
    let mut table = entries_table(index, reading, detail);
    add_value_and_base(&mut table, index, reading);
    page.table(table);
    let sources: BTreeSet<&str> = reading.entries.iter().filter_map(|entry| entry.source.as_deref()).collect();
    if detail == Detail::Sources && !sources.is_empty() {
        page.remark(text!("Data", "Daten").labelling(Text::join(sources, "; ")));
    }
}

fn entries_table(index: &Index, reading: &Reading, detail: Detail) -> Table {
    let mut table = Table::new([
        (text!("Period", "Zeitraum"), Align::Left),
        (text!("Value", "Wert").then(index.unit.text().bracketed()), Align::Right),
        (text!("Weight", "Gewicht"), Align::Right),
        (text!("Note", "Hinweis"), Align::Left),
        (text!("Taken from", "Fundstelle"), Align::Left),
    ]);
    for entry in &reading.entries {
        let place = Text::join([entry.place.text(), entry.source.as_deref().text().bracketed()], " ");
        table.row([
            entry.period.text(),
            entry.figure.text(),
            entry.weight.text(),
            entry_note(entry),
            if detail == Detail::Places { place } else { Text::default() },
        ]);
    }
    table
}

fn add_value_and_base(table: &mut Table, index: &Index, reading: &Reading) {
    let (name, quantity) = (&index.head.name, |figure: &Figure| Quantity::new(figure.clone(), &index.unit));
    let plain = |figure: &Figure| unrounded(&Quantity::new(figure.clone(), &crate::base::unit::Unit::NONE));
    if reading.entries.len() > 1 {
        table.row([text!("Mean", "Mittelwert"), plain(&reading.mean)]);
    }
    let chained = match &reading.rebased {
        Some(Rebased::Factor(factor)) => {
            Some(text!("times the chaining factor {factor}", "mal Verkettungsfaktor {factor}", factor))
        }
        _ => None,
    };
    table.add(
        RowStyle::Total,
        [
            name.text(),
            plain(&reading.value),
            Text::default(),
            Text::join(
                [chained, index.rounding.as_ref().filter(|_| !reading.entries.is_empty()).map(Localize::text)],
                ", ",
            ),
        ],
    );
    if let (Some(base), Some(stated)) = (&reading.base, &index.base) {
        let over = stated.over.map(Period::span);
        let note = match (&reading.rebased, reading.base_year) {
            (Some(Rebased::LongSeries), Some(year)) => text!(
                "rebased to {year}: mean of {over}, in place of {stated}",
                "umbasiert auf {year}: Mittel {over}, statt {stated}",
                over,
                stated = quantity(&stated.figure)
            ),
            _ => Text::join(
                [text!("base value", "Basiswert"), over.text(), stated.year.map(|year| year.to_string()).text()],
                ", ",
            ),
        };
        table.row([format!("{name}₀").text(), base.text(), Text::default(), note]);
    }
}

fn show_step(page: &mut Page, tariff: &Tariff, version: &Version, derived: &Derivation, step: &Step) {
    let mut sides =
        vec![formula::with_names(tariff, &step.formula), formula::with_numbers(tariff, &step.formula, &step.operands)];
    let (name, result) = match step.definition {
        Some(id) => {
            let earlier = derived.adjustment.is_some_and(|adjustment| adjustment != step.adjustment);
            let index = if earlier { text!("previous", "vorher") } else { Text::default() };
            let shown = step.formula.ty.unit().show(&step.result);
            let is_number = matches!(step.formula.ty, crate::language::model::Type::Quantity(_));
            (
                Symbol::Name { name: tariff[id].head.name.clone(), index },
                if is_number { shown.text() } else { step.formula.ty.show(&step.result, tariff) },
            )
        }
        None => {
            let value = &derived.quote.value;
            let (row, unit) = (value.leading_row, version.row_unit(value.leading_row));
            let base = value
                .rate(row)
                .and_then(|rate| rate.base.clone())
                .filter(|_| derived.factor.is_some() && derived.adjustment.is_some());
            if let Some((base, factor)) = base.zip(value.factor(row)) {
                sides.push(vec![
                    Symbol::Value(Quantity::new(base, unit).text()),
                    Symbol::Sign("×".text()),
                    Symbol::Value(Figure::natural(factor, 4).text()),
                ]);
            }
            (
                formula::name(&version.head.name),
                Quantity::new(Figure::natural(unit.amount_of(&step.result), 2), unit).text(),
            )
        }
    };
    sides.push(vec![Symbol::Value(result)]);
    sides.dedup();
    page.push(Block::Equation(vec![name], sides));
}

fn show_result(page: &mut Page, version: &Version, derived: &Derivation) {
    let (quote, value) = (&derived.quote, &derived.quote.value);
    let by_formula = value.origin == Origin::Formula;
    let rounding = version.rounding.as_ref().map_or_else(|| text!("not rounded", "nicht gerundet"), Localize::text);
    let vat = text!("plus {rate} VAT", "zuzüglich {rate} Umsatzsteuer", rate = quote.vat.rate.as_percent())
        .then(quote.vat.source.text().bracketed());
    let factor = (text!("Factor", "Faktor"), derived.factor.text());
    if let (Some(only), None) = (value.rate(0), version.selector()) {
        let amount = |figure: Figure| Quantity::new(figure, &version.unit).text();
        let net = Text::join([Some(amount(only.net.clone())), by_formula.then_some(rounding)], ", ");
        return page.push(Block::Facts(vec![
            factor,
            (text!("Net", "Netto"), net),
            (
                text!("Gross", "Brutto"),
                Text::join([amount(quote.gross(&only.net)), text!("net {vat}", "netto {vat}", vat)], ", "),
            ),
        ]));
    }
    page.push(Block::Facts(vec![
        factor,
        (text!("Net", "Netto"), if by_formula { rounding } else { Text::default() }),
        (text!("Gross", "Brutto"), text!("net {vat}", "netto {vat}", vat)),
    ]));
    page.table(rows_table(version, quote));
}

fn rows_table(version: &Version, quote: &Quote) -> Table {
    let (value, by_formula) = (&quote.value, quote.value.origin == Origin::Formula);
    let headings = [
        text!("Base price", "Basispreis"),
        text!("Unrounded", "Ungerundet"),
        text!("Net", "Netto"),
        text!("Gross", "Brutto"),
    ];
    let mut table = Table::new(
        [(text!("Row", "Stufe"), Align::Left)]
            .into_iter()
            .chain(headings.map(|heading| (heading, Align::Right)))
            .chain([(text!("Unit", "Einheit"), Align::Left)]),
    );
    for (row, rate) in value.priced_rows() {
        let (base, exact) = (
            rate.base.as_ref().filter(|_| by_formula),
            by_formula.then(|| Figure::new(rate.unrounded.clone(), Figure::UNROUNDED)),
        );
        table.row([
            version.row_label(row),
            base.text(),
            exact.text(),
            rate.net.text(),
            quote.gross(&rate.net).text(),
            version.row_unit(row).text(),
        ]);
    }
    table
}
