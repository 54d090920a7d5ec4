//! The derivation as a column of cells that read each other.

use std::collections::HashMap;
use std::sync::Arc;

use super::formula::{Term, rounded};
use crate::base::calendar::Date;
use crate::base::number::{Figure, Number, Rounding};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Unit;
use crate::engine::analysis::{Derivation, PriceList, Step, Working, Workings};
use crate::engine::indices::{Reading, Rebased};
use crate::engine::prices::{Origin, PriceValue, Rate};
use crate::language::model::{Expr, Footing, IndexId, PriceId, Reference, Statement, Tariff, Version};
use crate::language::phrase::{self, formula};
use crate::report::derivation::entry_note;

/// One row of the sheet. Without a figure it is a heading, and without a formula an input.
#[derive(Default)]
pub struct Line {
    pub label: Text,
    pub figure: Option<Figure>,
    pub formula: Option<String>,
    pub unit: Text,
    pub weight: Option<Number>,
    pub note: Text,
}

/// A name, its value in base units, and whether that belongs to an earlier adjustment.
type Meaning = (Reference, Number, bool);

/// The cells of an index's value and base, each with what it holds in base units.
type ReadingCells = Vec<(Reference, Number, Term)>;

pub struct Ledger<'l> {
    tariff: &'l Tariff,
    pub lines: Vec<Line>,
    cells: HashMap<Meaning, Term>,
    readings: HashMap<(IndexId, Date, Option<PriceId>), ReadingCells>,
    /// So that a `let` that is alike for each row of a table stands once.
    formulas: HashMap<String, Term>,
    /// For each price and row, the cell of its rate as it is stated.
    pub nets: HashMap<(PriceId, usize), String>,
}

/// The sheet's row of the first line; above it stand the title and the headings.
pub const FIRST_ROW: usize = 5;

impl<'l> Ledger<'l> {
    pub fn of(list: &PriceList<'l>, workings: &Workings) -> Ledger<'l> {
        let tariff = list.tariff;
        let mut ledger = Ledger {
            tariff,
            lines: Vec::new(),
            cells: HashMap::new(),
            readings: HashMap::new(),
            formulas: HashMap::new(),
            nets: HashMap::new(),
        };
        let mut waiting: Vec<&Derivation> = list.derivations().collect();
        // A price comes after those that it reads.
        while !waiting.is_empty() {
            let is_ready = |derived: &&Derivation| {
                let read = derived.quote.value.version(tariff).reads.prices();
                waiting.iter().all(|other| {
                    other.quote.value.id == derived.quote.value.id || !read.contains(&other.quote.value.id)
                })
            };
            let next = waiting.iter().position(is_ready).unwrap_or(0);
            ledger.price(workings, waiting.remove(next));
        }
        ledger
    }

    fn add(&mut self, label: Text, figure: &Figure, unit: &Unit, formula: Option<String>, note: Text) -> Term {
        self.lines.push(Line { label, figure: Some(figure.clone()), formula, unit: unit.text(), weight: None, note });
        Term::new(format!("B{}", self.lines.len() + FIRST_ROW - 1), unit.size())
    }

    fn round(&mut self, label: Text, figure: &Figure, unit: &Unit, value: String, rounding: Option<&Rounding>) -> Term {
        let formula = rounding.map_or(value.clone(), |rounding| rounded(&value, &rounding.step, rounding.mode));
        self.add(label, figure, unit, Some(formula), rounding.text())
    }

    /// Adds the single values, and returns the formula of their mean. `None` for a what-if.
    fn entries(&mut self, reading: &Reading) -> Option<String> {
        let index = &self.tariff[reading.index];
        let (name, unit, first) = (index.head.name.text(), &index.unit, self.lines.len() + FIRST_ROW);
        for entry in &reading.entries {
            self.add(
                Text::join([name.clone(), entry.period.text()], ", "),
                &entry.figure,
                unit,
                None,
                Text::join(
                    [entry_note(entry), entry.source.as_deref().map_or(phrase::source_of(index), Localize::text)],
                    "; ",
                ),
            );
            self.lines.last_mut().into_iter().for_each(|line| line.weight.clone_from(&entry.weight));
        }
        let last = self.lines.len() + FIRST_ROW - 1;
        match reading.entries.as_slice() {
            [] => None,
            [_] => Some(format!("B{first}")),
            entries if entries.iter().any(|entry| entry.weight.is_some()) => {
                Some(format!("SUMPRODUCT(B{first}:B{last},D{first}:D{last})/SUM(D{first}:D{last})"))
            }
            _ => Some(format!("AVERAGE(B{first}:B{last})")),
        }
    }

    fn reading(&mut self, reading: &Reading) -> ReadingCells {
        let (index, mut mean) = (&self.tariff[reading.index], self.entries(reading));
        let (unit, label) =
            (&index.unit, index.head.label().text().then(text!("for {day}", "zum {day}", day = reading.adjustment)));
        if let (Some(mean), Some(Rebased::Factor(factor))) = (&mut mean, &reading.rebased) {
            *mean += &format!(
                "*{}",
                self.add(text!("Chaining factor", "Verkettungsfaktor"), factor, &Unit::NONE, None, Text::default())
                    .text
            );
        }
        let linked = reading.link.as_ref().and_then(|link| {
            let cell = |part: &Arc<Reading>| {
                Some(self.readings.get(&(part.index, part.adjustment, part.price))?.first()?.2.text.clone())
            };
            let [own_then, then, now] = link.parts().map(cell);
            Some(format!("{}*{}/{}", now?, own_then?, then?))
        });
        let value = match mean {
            None if linked.is_some() => self.add(
                label,
                &reading.value,
                unit,
                linked,
                text!("linked to its successor", "mit dem Nachfolger verkettet"),
            ),
            Some(mean) => self.round(label, &reading.value, unit, mean, index.rounding.as_ref()),
            None => self.add(label, &reading.value, unit, None, text!("given by hand", "von Hand vorgegeben")),
        };
        let note = if matches!(reading.rebased, Some(Rebased::LongSeries)) {
            text!("rebased by the long series", "umbasiert nach der langen Reihe")
        } else {
            text!("base value", "Basiswert")
        };
        let base = reading.base.as_ref().map(|base| {
            (
                Reference::IndexBase(reading.index),
                unit.to_base(&base.value),
                self.add(format!("{}₀", index.head.name).text(), base, unit, None, note),
            )
        });
        [(Reference::Index(reading.index), unit.to_base(&reading.value.value), value)].into_iter().chain(base).collect()
    }

    /// What has no cell yet, such as an input or last year's price, gets one with its value.
    fn translate(&mut self, step: &Step, is_earlier: bool) -> Term {
        Term::of(&step.formula, &mut |expr: &Expr, reference, previous| {
            let Some(operand) = step.operands.get(&(reference, previous)) else {
                return Term::new("NA()".to_owned(), expr.ty.unit().size());
            };
            let meaning = (reference, operand.value.clone(), previous || is_earlier);
            if let Some(cell) = self.cells.get(&meaning) {
                return cell.clone();
            }
            let unit = expr.ty.unit();
            let cell = self.add(
                formula::with_titles(self.tariff, expr),
                &Figure::natural(unit.amount_of(&operand.value), 0),
                &unit,
                None,
                operand.shown.clone(),
            );
            self.cells.insert(meaning, cell.clone());
            cell
        })
    }

    /// The row's unrounded price, after the cells of all that it reads.
    fn work_out(&mut self, working: &Working) -> Option<Term> {
        let (own, lets) = working.steps.split_last()?;
        for reading in &working.readings {
            let key = (reading.index, reading.adjustment, reading.price);
            let cells = self.readings.get(&key).cloned().unwrap_or_else(|| self.reading(reading));
            self.cells.extend(
                cells
                    .iter()
                    .cloned()
                    .map(|(reference, value, cell)| ((reference, value, reading.adjustment != own.adjustment), cell)),
            );
            self.readings.insert(key, cells);
        }
        for (id, step) in lets.iter().filter_map(|step| Some((step.definition?, step))) {
            let (is_earlier, unit) = (step.adjustment != own.adjustment, step.formula.ty.unit());
            let text = self.translate(step, is_earlier).in_scale(&unit.size());
            let key = format!("{id:?}{text}");
            let cell = self.formulas.get(&key).cloned().unwrap_or_else(|| {
                let figure = Figure::natural(unit.amount_of(&step.result), 0);
                self.add(
                    self.tariff[id].head.label().text(),
                    &figure,
                    &unit,
                    Some(text),
                    formula::in_words(self.tariff, &step.formula),
                )
            });
            self.formulas.insert(key, cell.clone());
            self.cells.insert((Reference::Let(id), step.result.clone(), is_earlier), cell);
        }
        Some(self.translate(own, false))
    }

    fn price(&mut self, workings: &Workings, derived: &Derivation) {
        let value = &derived.quote.value;
        let (id, version) = (value.id, value.version(self.tariff));
        self.lines.extend([
            Line::default(),
            Line { label: version.head.label().text(), note: version.head.notes.clause.text(), ..Line::default() },
        ]);
        for (row, rate) in value.priced_rows() {
            if let Some((clause, own)) = value.clause.as_ref().and_then(|clause| Some((clause, clause.rate(row)?))) {
                self.rate(workings, clause, row, own);
            }
            let (stated, statement) = (self.rate(workings, value, row, rate), &version.statement);
            let gross = Footing::Gross(derived.quote.vat.rate.clone());
            for footing in [&gross, &Footing::Net, &statement.footing] {
                let worth = version.row_unit(row).to_base(&statement.convert(&rate.stated, footing).value);
                let cell = Term::new(converted(&stated.text, statement, rate, footing), stated.scale.clone());
                let names = [Reference::Price(id), Reference::Top(id), Reference::Gross(id)];
                self.cells.extend(names.map(|name| ((name, worth.clone(), false), cell.clone())));
            }
            self.nets.insert((id, row), stated.text);
        }
    }

    /// The price before stays unless `exact` differs from it by more than the share.
    fn past_threshold(&mut self, version: &Version, row: usize, rate: &Rate, exact: &Term) -> Option<String> {
        let (share, threshold, unit) = (version.threshold.as_ref()?, rate.threshold.as_ref()?, version.row_unit(row));
        let before = self
            .add(
                text!("Price before", "Bisheriger Preis"),
                &threshold.before,
                unit,
                None,
                phrase::clause::threshold(share),
            )
            .text;
        let new = version
            .rounding
            .as_ref()
            .map_or(exact.text.clone(), |rounding| rounded(&exact.text, &rounding.step, rounding.mode));
        Some(format!(
            "IF(ROUND(ABS({}-{before})-ABS({before})*{},10)>0,{new},{before})",
            exact.text,
            super::formula::literal(share)
        ))
    }

    /// The cell of a row's stated price, after all that it is worked out from.
    fn rate(&mut self, workings: &Workings, value: &PriceValue, row: usize, rate: &Rate) -> Term {
        let (id, version) = (value.id, value.version(self.tariff));
        let (unit, label) = (version.row_unit(row), |what: Text| {
            Text::join([version.head.name.text(), version.row_label(row), what], ", ")
        });
        let base = rate.base.as_ref().filter(|_| value.origin == Origin::Formula).map(|base| {
            let cell = self.add(label(text!("base price", "Basispreis")), base, unit, None, Text::default());
            self.cells.insert((Reference::PriceBase(id), unit.to_base(&base.value), false), cell.clone());
            cell
        });
        match workings
            .get(&(id, row))
            .filter(|_| value.origin == Origin::Formula)
            .and_then(|working| self.work_out(working))
        {
            Some(result) => {
                let formula = version.formula.as_ref().map(|expr| formula::in_words(self.tariff, expr));
                let exact = self.add(
                    label(text!("unrounded", "ungerundet")),
                    &Figure::new(
                        rate.threshold.as_ref().map_or(&rate.unrounded, |threshold| &threshold.result).clone(),
                        Figure::UNROUNDED,
                    ),
                    unit,
                    Some(result.in_scale(&unit.size())),
                    formula.text(),
                );
                if let Some((base, factor)) =
                    base.zip(value.factor(row)).filter(|_| row == value.leading_row && !rate.is_held())
                {
                    let cell = self.add(
                        label(text!("factor", "Faktor")),
                        &Figure::new(factor.clone(), 4),
                        &Unit::NONE,
                        Some(format!("{}/{}", exact.text, base.text)),
                        Text::default(),
                    );
                    self.cells.insert((Reference::Factor(id), factor, false), cell);
                }
                let name = label(phrase::clause::footing(version));
                match self.past_threshold(version, row, rate, &exact) {
                    Some(formula) => self.add(name, &rate.stated, unit, Some(formula), version.rounding.text()),
                    None => self.round(name, &rate.stated, unit, exact.text, version.rounding.as_ref()),
                }
            }
            None => {
                let note = match value.origin {
                    Origin::Published(_) => text!("as published", "laut Preisblatt"),
                    Origin::Charged => {
                        text!("charged in place of the clause's price", "berechnet statt des Preises nach der Klausel")
                    }
                    Origin::Base | Origin::Formula => text!("as agreed", "wie vereinbart"),
                };
                self.add(label(phrase::clause::footing(version)), &rate.stated, unit, None, note)
            }
        }
    }
}

/// The formula that brings the cell of a stated price to another footing.
pub fn converted(cell: &str, statement: &Statement, rate: &Rate, footing: &Footing) -> String {
    let rounding = statement.rounding_to(footing, rate.stated.decimals);
    match statement.holds_on(footing) {
        true => cell.to_owned(),
        false => rounded(
            &format!("{cell}*{}", super::formula::literal(&statement.factor_to(footing))),
            &rounding.step,
            rounding.mode,
        ),
    }
}
