//! The price sheet: prices, what has changed and why, and the derivation.

use super::derivation::{self, Detail};
use super::diff::{cost_table, price_table};
use super::page::{Align, Bar, Block, Chart, Page, RowStyle, Shape, Table, Tone};
use super::prices::{PriceList, figures, standing};
use crate::audit::diff::{Effects, Side};
use crate::base::calendar::{Date, Days, Period};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::engine::bill::compare::{Pricing, profiles};
use crate::engine::eval::{Change, ChangeOutcome, Derivation, Evaluator, Origin, history};
use crate::language::model::{Givens, IndexId, PriceKind, Tariff, Version};
use crate::language::phrase::{self, Symbol, formula};

/// § 1a AVBFernwärmeV names no number; this is two years of quarters.
const EARLIER_PERIODS: usize = 8;

impl PriceList<'_> {
    /// The days on which every net and gross price of the list holds.
    pub fn validity(&self) -> Days {
        self.derivations().fold(self.tariff.valid, |days, derived| {
            days.within(derived.quote.value.days).within(derived.quote.vat.days)
        })
    }

    pub fn sheet_title(&self) -> Text {
        let provisional = self
            .derivations()
            .any(|derived| derived.quote.value.trace.provisional)
            .then(|| text!("PROVISIONAL", "VORLÄUFIG"));
        let title = match (self.validity().start(), self.validity().end()) {
            (Some(first), Some(last)) => text!(
                "Price sheet, valid from {first} to {last}",
                "Preisblatt, gültig vom {first} bis {last}",
                first,
                last
            ),
            _ => text!("Price sheet as of {day}", "Preisblatt, Stand {day}", day = self.day),
        };
        Text::join([Some(title), provisional], " – ")
    }
}

pub fn page(evaluator: &Evaluator<'_>, givens: &Givens, list: &PriceList<'_>) -> Page {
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
    show_change(&mut page, evaluator, givens, list);
    for derived in list.derivations() {
        let version = derived.quote.value.version(tariff);
        if version.formula.is_some() && version.follows().is_none() {
            show_clause(&mut page, evaluator, givens, derived);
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
        let name = name.text().then(quote.value.trace.provisional.then(|| text!("PROVISIONAL", "VORLÄUFIG")));
        let figures = |row| figures(list.tariff, quote, row);
        if version.selector().is_none() {
            table.row([name].into_iter().chain(figures(0)));
        } else {
            table.row([Text::join([name, phrase::clause::table_kind(list.tariff, version)], ", ")]);
            for row in 0..version.row_count() {
                table.add(RowStyle::Detail, [version.row_label(row)].into_iter().chain(figures(row)));
            }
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
                "{name} wird je Kunde ermittelt, nach: {inputs}.",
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

/// Against the day before the sheet begins.
fn show_change(page: &mut Page, evaluator: &Evaluator<'_>, givens: &Givens, list: &PriceList<'_>) {
    let Some(start) = list.validity().start().filter(|start| list.tariff.valid.contains(start.previous())) else {
        return;
    };
    let (before, after) = (Pricing::KeyDate(start.previous()), Pricing::KeyDate(list.day));
    let side = Side { market: evaluator.market, givens, profiles: &profiles(list.tariff, givens, after) };
    let mut effects = Effects::of(&side, &side, [before, after]);
    effects.costs.retain(|effect| effect.costs.as_ref().is_ok_and(|[old, new]| old.gross != new.gross));
    if effects.prices.is_empty() && effects.costs.is_empty() {
        return;
    }
    page.section(text!("What changes on {start}", "Was sich zum {start} ändert", start));
    page.table(price_table(&effects.prices));
    let has_no_earlier = |derived: &&Derivation| evaluator.quote(derived.quote.value.id, start.previous()).is_err();
    let unknown = Text::all_of(
        list.derivations()
            .filter(has_no_earlier)
            .map(|derived| list.tariff[derived.quote.value.id].head.title_or_name()),
    );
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

fn show_clause(page: &mut Page, evaluator: &Evaluator<'_>, givens: &Givens, derived: &Derivation) {
    let (tariff, value) = (evaluator.tariff, &derived.quote.value);
    let version = value.version(tariff);
    if value.origin == Origin::Formula {
        derivation::explain(page, tariff, derived, Detail::Sources);
    } else {
        derivation::introduce(page, tariff, derived);
        show_idle_formula(page, evaluator, version, derived);
        derivation::conclude(page, tariff, derived);
    }
    if let ChangeOutcome::Known(change) = &derived.change {
        page.push(Block::Chart(waterfall(tariff, version.row_unit(value.leading_row), change)));
    }
    show_earlier(page, evaluator, givens, derived);
}

/// A formula that this price is not worked out by: it has yet to apply, or its data is missing.
fn show_idle_formula(page: &mut Page, evaluator: &Evaluator<'_>, version: &Version, derived: &Derivation) {
    let (tariff, Some(expr)) = (evaluator.tariff, &version.formula) else { return };
    let at_base = derived.quote.value.origin == Origin::Base;
    let mut sides = vec![formula::with_names(tariff, expr)];
    if at_base
        && derived.structure.as_ref().is_some_and(|structure| structure.sum == Number::ONE)
        && version.reads.previous.is_empty()
    {
        let base = Symbol::Name { name: version.head.name.clone(), index: Text::verbatim(0) };
        sides.push(formula::with_numbers(tariff, &crate::engine::eval::Step::at_base(tariff, expr, derived.day)));
        sides.push(vec![base, Symbol::Sign("×".text()), Symbol::Value(Figure::new(Number::ONE, 4).text())]);
    }
    sides.dedup();
    page.push(Block::Equation(vec![formula::name(&version.head.name)], sides));
    version.reads.indices().into_iter().for_each(|id| show_base(page, evaluator, id));
}

fn show_base(page: &mut Page, evaluator: &Evaluator<'_>, id: IndexId) {
    let index = &evaluator.tariff[id];
    derivation::introduce_index(page, index, Text::default(), None);
    let Some(base) = &index.base else { return };
    let mut table = Table::new([
        (text!("Period", "Zeitraum"), Align::Left),
        (text!("Value", "Wert").then(index.unit.text().bracketed()), Align::Right),
        (text!("Note", "Hinweis"), Align::Left),
    ]);
    for entry in evaluator.market.base_entries(id, None).unwrap_or_default() {
        table.row([entry.period.text(), entry.figure.text(), derivation::entry_note(&entry)]);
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

fn show_earlier(page: &mut Page, evaluator: &Evaluator<'_>, givens: &Givens, derived: &Derivation) {
    let (tariff, value) = (evaluator.tariff, &derived.quote.value);
    let (version, first) = (value.version(tariff), Date::max(derived.day.plus_months(-60), tariff.valid.first));
    let Some(span) = Days::new(first, derived.day).filter(|_| version.schedule.is_some()) else { return };
    let mut entries = history(evaluator.market, givens, value.id, span);
    // A change of VAT alone starts no new period here.
    entries.dedup_by_key(|entry| entry.quote.as_ref().ok().map(|quote| quote.value.days));
    let quotes: Vec<_> =
        entries.iter().rev().filter_map(|entry| entry.quote.as_ref().ok()).take(EARLIER_PERIODS).collect();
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
