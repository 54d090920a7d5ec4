//! How a price comes about, so that a customer can redo it with a pocket calculator.

use super::change::show_change;
use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::calendar::Period;
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::base::unit::Quantity;
use crate::engine::analysis::{Derivation, Step};
use crate::engine::indices::{Entry, EntryKind, Link, Reading, Rebased};
use crate::engine::prices::{Origin, Quote};
use crate::language::model::{Index, IndexBase, Tariff, Version};
use crate::language::phrase::{self, Symbol, formula};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Figures,

    /// Also the file and line of each index value.
    Places,
}

pub fn explain(page: &mut Page, tariff: &Tariff, derived: &Derivation, detail: Detail) {
    let version = derived.quote.value.version(tariff);
    page.push(Block::Section(version.head.caption().text(), version.head.notes.clause.clone()));
    page.say(origin(tariff, version, derived));
    for reading in &derived.readings {
        show_reading(page, tariff, reading, Some(reading.adjustment) == derived.adjustment, detail);
    }
    if !derived.steps.is_empty() {
        let row = version.row_label(derived.quote.value.leading_row);
        page.subsection(text!("Calculation", "Berechnung").then(row.bracketed()));
    }
    show_steps(page, tariff, derived);
    conclude(page, tariff, derived);
}

pub fn show_steps(page: &mut Page, tariff: &Tariff, derived: &Derivation) {
    let version = derived.quote.value.version(tariff);
    derived.steps.iter().for_each(|step| show_step(page, tariff, version, derived, step));
}

pub fn conclude(page: &mut Page, tariff: &Tariff, derived: &Derivation) {
    let version = derived.quote.value.version(tariff);
    let by_clause = derived.quote.by_clause();
    show_threshold(page, version, &by_clause);
    show_result(page, version, &by_clause, derived.factor.as_ref());
    if derived.quote.value.clause.is_some() {
        page.subsection(text!(
            "What the supplier charges instead, {days}",
            "Was der Versorger stattdessen berechnet, {days}",
            days = derived.quote.value.days
        ));
        show_result(page, version, &derived.quote, None);
    }
    show_change(page, tariff, version, derived);
}

pub fn origin(tariff: &Tariff, version: &Version, derived: &Derivation) -> Text {
    let (value, days) = (&derived.quote.by_clause().value, derived.quote.value.days);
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
        (Origin::Charged, ..) => text!(
            "The supplier charges this figure in place of the clause's price, for which values are missing.",
            "Der Versorger berechnet diesen Wert anstelle des Preises nach der Klausel, für den Angaben fehlen."
        ),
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
pub fn approximately(figure: &Figure) -> Text {
    if figure.shown() == figure.value { figure.text() } else { "≈".text().then(figure) }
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

fn introduce_index(page: &mut Page, index: &Index, occasion: Text, delivery: Option<Period>) {
    page.push(Block::Subsection(index.head.label().text().then(occasion), index.head.notes.clause.clone()));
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
    if let Some(how) = without_entries(tariff, reading) {
        page.push(Block::Subsection(index.head.label().text().then(occasion), index.head.notes.clause.clone()));
        page.say(how);
    } else {
        introduce_index(page, index, occasion.text(), reading.delivery);
    }
    let mut table = entries_table(index, reading, detail);
    add_value_and_base(&mut table, index, reading);
    page.table(table);
}

/// How a value comes about that no data is behind.
pub fn without_entries(tariff: &Tariff, reading: &Reading) -> Option<Text> {
    let by_hand = || {
        text!(
            "The value was given by hand, as a what-if.",
            "Der Wert wurde für eine Modellrechnung von Hand vorgegeben."
        )
    };
    reading.entries.is_empty().then(|| reading.link.as_ref().map_or_else(by_hand, |link| link_note(tariff, link)))
}

fn link_note(tariff: &Tariff, Link { own_then, then, now, factor }: &Link) -> Text {
    text!(
        "{by} has taken its place: {now} times the link {own} / {then} = {factor}, from the adjustment on {day}.",
        "An seine Stelle ist {by} getreten: {now} mal Verkettungsfaktor {own} / {then} = {factor}, nach den Werten der Anpassung am {day}.",
        by = tariff[now.index].head.label(),
        now = now.value,
        own = own_then.value,
        day = then.adjustment,
        then = then.value,
        factor = Figure::natural(factor.clone(), 2)
    )
}

fn show_threshold(page: &mut Page, version: &Version, quote: &Quote) {
    let Some(share) = &version.threshold else { return };
    let outcomes = quote.value.priced_rows().filter_map(|(row, rate)| {
        let (threshold, unit) = (rate.threshold.as_ref()?, version.row_unit(row));
        let outcome = if threshold.is_passed { text!("changes", "ändert sich") } else { text!("stays", "bleibt") };
        let sentence = text!(
            "The result {result} differs from {before} by {distance}, so the price {outcome}.",
            "Das Ergebnis {result} weicht um {distance} von {before} ab; der Preis {outcome}.",
            result = Figure::natural(threshold.result.clone(), 2),
            before = Quantity::new(threshold.before.clone(), unit),
            distance = (&threshold.result - &threshold.before.value)
                .share_of(&threshold.before.value)
                .abs()
                .as_aligned_percent(),
            outcome
        );
        Some(Text::join([version.row_label(row), sentence], ": "))
    });
    page.say(phrase::clause::threshold(share).then(Text::join(outcomes, " ")));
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
    let name = &index.head.name;
    if reading.entries.len() > 1 {
        table.row([text!("Mean", "Mittelwert"), approximately(&reading.mean)]);
    }
    table.add(
        RowStyle::Total,
        [name.text(), approximately(&reading.value), Text::default(), value_note(index, reading)],
    );
    if let Some(note) = note_on_base(index, reading) {
        table.row([format!("{name}₀").text(), reading.base.text(), Text::default(), note]);
    }
}

/// How the mean becomes the value.
pub fn value_note(index: &Index, reading: &Reading) -> Text {
    let chained = match &reading.rebased {
        Some(Rebased::Factor(factor)) => {
            Some(text!("times the chaining factor {factor}", "mal Verkettungsfaktor {factor}", factor))
        }
        _ => None,
    };
    Text::join([chained, index.rounding.as_ref().filter(|_| !reading.entries.is_empty()).map(Localize::text)], ", ")
}

pub fn note_on_base(index: &Index, reading: &Reading) -> Option<Text> {
    let base = reading.base.as_ref().and(index.base_in(reading.price))?;
    let (over, stated) = (base.over.map(Period::span), Quantity::new(base.figure.clone(), &index.unit));
    Some(match (&reading.rebased, reading.base_year, over) {
        (Some(Rebased::LongSeries), Some(year), Some(over)) => text!(
            "rebased to {year}: mean of {over}, in place of {stated}",
            "umbasiert auf {year}: Mittel {over}, statt {stated}",
            over,
            stated
        ),
        (Some(Rebased::Stated | Rebased::LongSeries), Some(year), _) => {
            text!("base value for {year}, in place of {stated}", "Basiswert für {year}, statt {stated}", stated)
        }
        _ => base_note(base),
    })
}

pub fn base_note(base: &IndexBase) -> Text {
    Text::join(
        [
            text!("base value", "Basiswert"),
            base.over.map(Period::span).text(),
            base.year.map(|year| year.to_string()).text(),
        ],
        ", ",
    )
}

fn show_step(page: &mut Page, tariff: &Tariff, version: &Version, derived: &Derivation, step: &Step) {
    let mut sides =
        vec![formula::titled(tariff, &step.formula), formula::with_numbers(tariff, &step.formula, &step.operands)];
    let (name, result) = match step.definition {
        Some(id) => {
            let earlier = derived.adjustment.is_some_and(|adjustment| adjustment != step.adjustment);
            let index = if earlier { text!("previous", "vorher") } else { Text::default() };
            let shown = step.formula.ty.unit().show(&step.result);
            let is_number = matches!(step.formula.ty, crate::language::model::Type::Quantity(_));
            (
                match formula::name_of(&tariff[id].head) {
                    Symbol::Name { name, .. } => Symbol::Name { name, index },
                    title => Symbol::Value(phrase::inline(&[title]).then(index.bracketed())),
                },
                if is_number { shown.text() } else { step.formula.ty.show(&step.result, tariff) },
            )
        }
        None => {
            let value = &derived.quote.by_clause().value;
            let (row, unit) = (value.leading_row, version.row_unit(value.leading_row));
            let base = value
                .rate(row)
                .filter(|rate| !rate.is_held())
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
                formula::name_of(&version.head),
                Quantity::new(Figure::natural(unit.amount_of(&step.result), 2), unit).text(),
            )
        }
    };
    sides.push(vec![Symbol::Value(result)]);
    sides.dedup();
    page.push(Block::Equation(vec![name], sides));
}

fn show_result(page: &mut Page, version: &Version, quote: &Quote, factor: Option<&Figure>) {
    let (value, statement) = (&quote.value, &version.statement);
    let rounding = version.rounding.as_ref().map_or_else(|| text!("not rounded", "nicht gerundet"), Localize::text);
    let (rounding, rate) = ((value.origin == Origin::Formula).then_some(rounding).text(), quote.vat.rate.as_percent());
    let (how_net, how_gross) = match statement.included_vat() {
        None => (rounding, text!("net plus {rate} VAT", "netto zuzüglich {rate} Umsatzsteuer", rate)),
        Some(included) => {
            let converted =
                (*included != quote.vat.rate).then(|| text!("converted to {rate}", "umgerechnet auf {rate}", rate));
            let figures = converted
                .as_ref()
                .map(|_| Text::join(value.priced_rows().map(|(_, rate)| &rate.stated), " / ").bracketed());
            let stated =
                text!("stated with {rate} VAT", "angegeben mit {rate} Umsatzsteuer", rate = included.as_percent());
            let less =
                text!("the stated price less its VAT", "der angegebene Preis ohne die darin enthaltene Umsatzsteuer");
            (less, Text::join([stated.then(figures), rounding, converted.text()], ", "))
        }
    };
    let how_gross =
        Text::join([how_gross.then(quote.vat.source.text().bracketed()), statement.gross_rounding.text()], ", ");
    let only = value.rate(0).filter(|_| version.selector().is_none());
    let amount = |figure: Option<Figure>, how: Text| {
        Text::join([figure.map(|figure| Quantity::new(figure, &version.unit)).text(), how], ", ")
    };
    page.push(Block::Facts(vec![
        (text!("Factor", "Faktor"), factor.text()),
        (text!("Net", "Netto"), amount(only.map(|only| only.net.clone()), how_net)),
        (text!("Gross", "Brutto"), amount(only.map(|only| quote.gross(only)), how_gross)),
    ]));
    if only.is_none() {
        page.table(rows_table(version, quote));
    }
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
            quote.gross(rate).text(),
            version.row_unit(row).text(),
        ]);
    }
    table
}
