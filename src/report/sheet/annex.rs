//! The sheet's annex: how each price comes about (§ 1a AVBFernwärmeV).

use super::{Sheet, matrix};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::analysis::Derivation;
use crate::engine::prices::{Origin, PriceValue, Quote};
use crate::language::model::{Expr, Node, Operand, Operands, PriceId, Reference, Tariff, Version};
use crate::language::phrase::{Symbol, formula};
use crate::report::derivation;
use crate::report::page::{Align, Block, Page, Table};
use crate::report::prices::standing;

pub fn show(page: &mut Page, sheet: &Sheet<'_>) {
    let tariff = sheet.list.tariff;
    let has_own_formula = |derived: &&Derivation| {
        let version = derived.quote.value.version(tariff);
        version.formula.is_some() && version.follows().is_none() && !is_agreed_with_each(sheet, derived)
    };
    let mut clauses: Vec<&Derivation> = sheet.list.derivations().filter(has_own_formula).collect();
    clauses.sort_by_key(|derived| derived.quote.value.version(tariff).schedule.is_none());
    if clauses.is_empty() {
        return;
    }
    page.push(Block::Title(
        text!("Annex: how the prices come about", "Anlage: Herleitung der Preise"),
        Text::default(),
    ));
    for derived in clauses {
        show_clause(page, sheet, derived);
        list_followers(page, sheet, derived.quote.value.id);
    }
}

fn is_agreed_with_each(sheet: &Sheet<'_>, derived: &Derivation) -> bool {
    derived.quote.value.priced_rows().all(|(row, _)| sheet.is_individual(&derived.quote, row))
}

fn show_clause(page: &mut Page, sheet: &Sheet<'_>, derived: &Derivation) {
    let (tariff, value) = (sheet.list.tariff, &derived.quote.by_clause().value);
    let version = value.version(tariff);
    page.push(Block::Section(version.head.label().text(), version.head.notes.clause.clone()));
    page.say(derivation::origin(tariff, version, derived).then(base_price(tariff, version, value)));
    if value.origin == Origin::Formula {
        matrix::of_readings(page, tariff, derived);
        derivation::show_steps(page, tariff, derived);
    } else {
        matrix::of_base_values(page, sheet, version, value.id);
        show_idle_formula(page, tariff, version, derived);
    }
    // The first page has the figures of a price that is still its base.
    if derived.quote.value.origin != Origin::Base {
        derivation::conclude(page, tariff, derived);
    }
    show_earlier(page, tariff, value, sheet.earlier.get(&value.id).map_or(&[], Vec::as_slice));
}

fn base_price(tariff: &Tariff, version: &Version, value: &PriceValue) -> Option<Text> {
    let of_row = |(position, row): (usize, &crate::language::model::Row)| {
        let known =
            value.rate(position).and_then(|rate| rate.base.clone()).map(|base| Quantity::new(base, &row.unit).text());
        known.unwrap_or_else(|| formula::with_titles(tariff, &row.rate)).then(version.row_label(position).bracketed())
    };
    let rates = Text::join(version.rows().iter().enumerate().map(of_row), "; ");
    let symbol = version.head.has_symbol().then(|| format!("{}₀", version.head.name));
    (!rates.is_empty()).then(|| text!("Base price", "Basispreis").then(symbol).labelling(rates).sentence())
}

fn list_followers(page: &mut Page, sheet: &Sheet<'_>, leader: PriceId) {
    let tariff = sheet.list.tariff;
    let followers =
        sheet.quotes().map(|quote| quote.value.version(tariff)).filter(|version| version.follows() == Some(leader));
    let names = Text::join(followers.map(|version| version.head.title_or_name()), "; ");
    if !names.is_empty() {
        page.remark(text!(
            "These change in the same proportion: {names}.",
            "Im selben Verhältnis ändern sich: {names}.",
            names
        ));
    }
}

/// A formula that this price is not worked out by: it has yet to apply, or its data is missing.
fn show_idle_formula(page: &mut Page, tariff: &Tariff, version: &Version, derived: &Derivation) {
    let Some(expr) = &version.formula else { return };
    let (at_base, price) = (derived.quote.value.origin == Origin::Base, derived.quote.value.id);
    for read in version.reads.now.keys() {
        if let Reference::Let(id) = read {
            page.push(Block::Equation(
                vec![formula::name_of(&tariff[*id].head)],
                vec![formula::titled(tariff, &tariff[*id].formula)],
            ));
        }
    }
    let mut sides = vec![formula::titled(tariff, expr)];
    let sums_to_one = derived.structure.as_ref().is_some_and(|structure| structure.sum == Number::ONE);
    if at_base && sums_to_one && version.reads.previous.is_empty() && version.head.has_symbol() {
        let base = Symbol::Name { name: version.head.name.clone(), index: Text::verbatim(0) };
        sides.push(formula::with_numbers(tariff, expr, &operands_at_base(tariff, expr, price)));
        sides.push(vec![base, Symbol::Sign("×".text()), Symbol::Value(Figure::new(Number::ONE, 4).text())]);
    }
    sides.dedup();
    page.push(Block::Equation(vec![formula::name_of(&version.head)], sides));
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

fn show_earlier(page: &mut Page, tariff: &Tariff, value: &PriceValue, quotes: &[Quote]) {
    if quotes.len() < 2 {
        return;
    }
    let heading = text!("Periods so far", "Bisherige Lieferzeiträume")
        .then(value.version(tariff).row_label(value.leading_row).bracketed());
    let mut table = Table::new([
        (heading, Align::Left),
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
