//! What a revision changes, in words and in euros.

use super::compare::pricing_note;
use super::page::{Align, Annex, Block, Card, Cells, Page, RowStyle, Table, Visit};
use crate::audit::costs::{CostChanges, CostEffect};
use crate::audit::diff::{Effects, Jump, PriceEffect, Revision, Weight};
use crate::base::number::{Figure, Hundredths, Number};
use crate::base::text::{Localize, Text, provisional_mark, quoted, text};

/// One tariff in two versions.
pub struct Compared {
    pub file: String,
    pub tariff: String,
    pub outcome: Outcome,
}

pub enum Outcome {
    Added,
    Removed,
    /// The old version has errors.
    Incomparable,
    Revised(Box<Revision>),
}

impl Compared {
    pub fn revision(&self) -> Option<&Revision> {
        if let Outcome::Revised(revision) = &self.outcome { Some(revision) } else { None }
    }

    pub fn effects(&self) -> Option<&Effects> {
        self.revision()?.effects.as_ref()
    }
}

impl Outcome {
    pub fn summary(&self) -> Text {
        match self {
            Outcome::Added => text!("This tariff is new.", "Dieser Tarif ist neu."),
            Outcome::Removed => text!("This tariff has been removed.", "Dieser Tarif wurde entfernt."),
            Outcome::Incomparable => text!(
                "The old version has errors, so the two cannot be compared.",
                "Die alte Fassung hat Fehler; ein Vergleich ist nicht möglich."
            ),
            Outcome::Revised(_) => Text::default(),
        }
    }
}

pub fn page(subtitle: Text, all: &[Compared]) -> Page {
    let mut page = Page::new(text!("Changes", "Änderungen"), subtitle);
    for compared in all.iter().filter(|compared| compared.revision().is_none_or(|revision| !revision.is_empty())) {
        page.push(Block::Section(compared.tariff.text(), Some(compared.file.clone())));
        page.say(compared.outcome.summary());
        compared.revision().into_iter().for_each(|revision| show_revision(&mut page, revision));
    }
    if page.blocks.is_empty() {
        page.say(text!("No change of meaning.", "Keine inhaltliche Änderung."));
    }
    page
}

fn show_revision(page: &mut Page, revision: &Revision) {
    if revision.changes.iter().any(|change| change.weight == Weight::Clause) {
        page.push(Block::Alert(text!(
            "A price clause changes. Under § 24 Abs. 4 Satz 4 AVBFernwärmeV that may not be done one-sidedly by public notice.",
            "Eine Preisänderungsklausel ändert sich. Nach § 24 Abs. 4 Satz 4 AVBFernwärmeV darf das nicht einseitig durch öffentliche Bekanntgabe geschehen."
        )));
    }
    let groups = [
        (Weight::Clause, text!("Price clauses", "Preisänderungsklauseln")),
        (Weight::Meaning, text!("Other terms", "Übrige Bedingungen")),
        (Weight::Wording, text!("Titles, references and notes", "Titel, Fundstellen und Anmerkungen")),
    ];
    for (weight, heading) in groups {
        let sentences: Vec<Text> =
            revision.changes.iter().filter(|change| change.weight == weight).map(|change| change.sentence()).collect();
        if !sentences.is_empty() {
            page.subsection(heading);
            page.push(Block::List(sentences));
        }
    }
    if !revision.appeared.is_empty() {
        page.subsection(text!("New findings", "Neue Befunde"));
        revision.appeared.iter().for_each(|finding| page.push(Block::Finding(Card::of(finding))));
    }
    if !revision.vanished.is_empty() {
        page.subsection(text!("Findings that are gone", "Entfallene Befunde"));
        page.push(Block::List(
            revision
                .vanished
                .iter()
                .map(|finding| Card::of(finding).heading().then(&finding.diagnostic.message))
                .collect(),
        ));
    }
    revision.jumps.iter().for_each(|jump| show_jump(page, jump));
    revision.effects.iter().for_each(|effects| show_effects(page, effects));
}

fn show_jump(page: &mut Page, Jump { day, prices, unknown, defaults }: &Jump) {
    page.subsection(text!(
        "Both versions on the day of the change, {day}",
        "Beide Fassungen am Tag der Umstellung, dem {day}",
        day
    ));
    page.say(match (prices.is_empty(), unknown.is_empty()) {
        (false, _) => {
            text!("The change itself makes the net price jump:", "Die Umstellung selbst lässt den Nettopreis springen:")
        }
        (true, true) => text!("No price jumps.", "Die Umstellung ist preisneutral."),
        (true, false) => {
            text!("None of the prices that can be worked out jumps.", "Von den berechenbaren Preisen springt keiner.")
        }
    });
    page.table(price_table(prices));
    if !defaults.is_empty() {
        page.remark(text!(
            "That holds for the default of {inputs}; other customers may differ.",
            "Das gilt für den Standardwert von {inputs}; bei anderen Kunden kann es anders sein.",
            inputs = Text::all_of(defaults.iter().map(|title| quoted(title)))
        ));
    }
    page.push(Block::List(unknown.iter().map(|why| text!("Unknown for {why}", "Unbekannt für {why}", why)).collect()));
}

fn show_effects(page: &mut Page, effects: &Effects) {
    page.subsection(text!(
        "Effect on the net prices of {day}",
        "Wirkung auf die Nettopreise am {day}",
        day = effects.pricing.first_day()
    ));
    if effects.prices.is_empty() {
        page.say(match effects.unknown.is_empty() {
            true => text!("No price of that day changes.", "Kein Preis dieses Tages ändert sich."),
            false => text!(
                "None of the prices that can be worked out changes.",
                "Von den berechenbaren Preisen ändert sich keiner."
            ),
        });
    }
    page.table(price_table(&effects.prices));
    page.push(Block::List(
        effects.unknown.iter().map(|why| text!("Unknown for {why}", "Unbekannt für {why}", why)).collect(),
    ));
    if !effects.published.is_empty() {
        page.remark(text!(
            "Published figures stand in for {names}; a changed clause does not show in them.",
            "Für {names} gelten die veröffentlichten Werte; eine geänderte Klausel zeigt sich darin nicht.",
            names = Text::all_of(&effects.published)
        ));
    }
    if effects.costs.count() > 0 {
        page.subsection(text!("Effect on customers", "Wirkung auf Kunden"));
        page.remark(pricing_note(effects.pricing).sentence());
        show_costs(page, &effects.costs);
    }
}

fn show_costs(page: &mut Page, costs: &CostChanges) {
    let is_long = Annex::is_needed_for(costs.count());
    let mut table = cost_table(&if is_long { Vec::new() } else { costs.effects() });
    let (mut old, mut new, mut known) = (Hundredths(0), Hundredths(0), 0);
    costs.for_each(|change| {
        let Ok([before, after]) = change.costs else { return };
        old.0 += before.gross.0;
        new.0 += after.gross.0;
        known += 1;
    });
    if costs.is_list && known > 0 {
        let [count, all] = [known, costs.count()].map(Number::count);
        let label = text!("Sum for {count} of {all}", "Summe für {count} von {all}", count, all);
        table.add(RowStyle::Total, [label].into_iter().chain(cost_figures(old, new)));
    }
    page.table(table);
    if is_long {
        page.remark(text!("Each customer is listed at the end.", "Die einzelnen Kunden stehen am Ende."));
    }
}

/// One for each tariff whose list is too long for the page.
pub fn annexes(all: &[Compared]) -> Vec<Annex> {
    let long = |compared: &Compared| {
        let costs =
            compared.effects().map(|effects| &effects.costs).filter(|costs| Annex::is_needed_for(costs.count()))?;
        Some(annex(&compared.tariff, costs.clone()))
    };
    all.iter().filter_map(long).collect()
}

fn annex(tariff: &str, costs: CostChanges) -> Annex {
    let (customers, provisional) = (costs.count(), provisional_mark(true));
    let rows = move |cells: &mut Cells, visit: Visit<'_>| {
        costs.try_for_each(|change| {
            cells.clear();
            cells.push_printable(change.id);
            match change.costs.ok().zip(change.difference()) {
                Some(([old, new], difference)) => {
                    cells.push_figure(old.gross);
                    cells.push_figure(new.gross);
                    cells.push_change(difference);
                    match difference.in_percent_of(old.gross) {
                        Some(percent) => cells.push_change(percent),
                        None => cells.push(""),
                    }
                }
                None => (0..4).for_each(|_| cells.push("")),
            }
            let note = change
                .costs
                .map_or_else(Some, |[old, new]| (old.provisional || new.provisional).then_some(&provisional));
            cells.push_printable(note.map_or("", |note| note.get(cells.lang)));
            visit(cells)
        })
    };
    let mut columns = old_and_new(text!("Gross, in EUR", "Brutto in EUR")).columns;
    columns.push((text!("Note", "Hinweis"), Align::Left));
    let heading = tariff.text().labelling(text!("customer by customer", "die einzelnen Kunden"));
    Annex { heading, columns, customers, rows: Box::new(rows) }
}

fn old_and_new(first: Text) -> Table {
    let figures = [
        text!("Before", "Bisher"),
        text!("After", "Neu"),
        text!("Difference", "Differenz"),
        text!("in %", "in Prozent"),
    ];
    Table::new([(first, Align::Left)].into_iter().chain(figures.map(|heading| (heading, Align::Right))))
}

pub fn rise(old: &Number, new: &Number) -> Text {
    (new - old).checked_div(&old.abs()).map(|share| Figure::percent(&share).signed().then("%")).text()
}

pub fn price_table(prices: &[PriceEffect]) -> Table {
    let mut table = old_and_new(text!("Price", "Preis"));
    for price in prices {
        let in_percent = price
            .old
            .as_ref()
            .zip(price.new.as_ref())
            .filter(|_| price.difference().is_some())
            .map(|(old, new)| rise(&old.base_value(), &new.base_value()));
        let name =
            Text::join([price.caption.text(), price.row.clone()], ", ").then(provisional_mark(price.provisional));
        table.row([
            name,
            price.old.text(),
            price.new.text(),
            price.difference().map(|difference| difference.signed()).text(),
            in_percent.text(),
        ]);
    }
    table
}

fn cost_figures(old: Hundredths, new: Hundredths) -> [Text; 4] {
    let difference = (new - old).figure().signed();
    let [old, new] = [old, new].map(Hundredths::figure);
    [old.text(), new.text(), difference, rise(&old.value, &new.value)]
}

pub fn cost_table(costs: &[CostEffect]) -> Table {
    let mut table = old_and_new(text!("Gross, in EUR", "Brutto in EUR"));
    for effect in costs {
        match &effect.costs {
            Ok([old, new]) => {
                let name = effect.customer.then(provisional_mark(old.provisional || new.provisional));
                table.row([name].into_iter().chain(cost_figures(old.gross, new.gross)));
            }
            Err(why) => table.add(RowStyle::Note, [effect.customer.labelling(why)]),
        }
    }
    table
}
