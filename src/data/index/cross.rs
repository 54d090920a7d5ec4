//! Cross tables, as Destatis prints them: a value is described by the labels to its left and those above it.
//!
//! Years, months, codes and measures may each run down or across. A label that stands once holds for the
//! cells that follow it, until it or a label further out changes.

use std::collections::HashMap;

use super::aside::{self, Aside};
use super::captions::Captions;
use super::collect::{Collector, Occasion, Slot, not_index_data};
use super::label::{Inherited, Label, describe, period_of};
use super::periods::{is_period, no_year};
use crate::base::calendar::MonthOfYear;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::text;
use crate::data::account::Omission;
use crate::data::series::{Measured, is_table_number};
use crate::data::table::cell::{flag, is_value};
use crate::data::table::{Cell, Row, heading, statement};

/// `GENESIS-Tabelle: 61111-0002`.
pub fn table_number(rows: &[Row]) -> Option<&str> {
    let (word, number) = rows.first()?.text(0).split_once(':')?;
    Some(number.trim()).filter(|number| is_table_number(number) && heading::key(word).contains("tab"))
}

fn runs_across(row: &Row) -> bool {
    let after_stub = || row.filled().skip_while(|cell| !is_period(cell.text));
    let is_other = |cell: &Cell<'_>| Aside::headed(cell.text).is_some() || statement::summary(cell.text).is_some();
    after_stub().next().is_some_and(|first| first.column > 0)
        && after_stub().all(|cell| is_period(cell.text) || is_other(&cell))
        && (after_stub().filter(|cell| !is_other(cell)).count() > 1 || row.filled().count() == 1)
}

/// Whether periods run across, or are spread over columns that have no headings.
pub fn is_needed_for(rows: &[Row]) -> bool {
    let is_headed = |column: usize| rows.iter().any(|row| heading::grain(row.text(column)).is_some());
    let is_part = |cell: Cell<'_>| matches!(Label::of(cell.text), Label::Part(..)) && !is_headed(cell.column);
    let first_period = rows.iter().find(|row| row.filled().any(|cell| is_period(cell.text)));
    let has_values = rows.iter().any(|row| row.filled().skip(1).any(|cell| is_value(cell.text)));
    let labelled_rows = rows
        .iter()
        .filter(|row| {
            row.filled().next().is_some_and(|first| !is_period(first.text))
                && row.filled().skip(1).any(|cell| is_value(cell.text))
        })
        .count();
    let has_names =
        |row: &Row| row.filled().any(|cell| heading::is_one_of(cell.text, &["reihe", "series", "code", "name"]));
    let spread = rows.iter().any(|row| row.filled().any(is_part) || (has_numbered_months(row) && has_names(row)));
    table_number(rows).is_some()
        || (has_values && (spread || (labelled_rows > 0 && first_period.is_some_and(runs_across))))
}

fn has_numbered_months(row: &Row) -> bool {
    let has = |names| row.filled().any(|cell| heading::is_one_of(cell.text, names));
    has(&["jahr", "year"]) && has(&["monat", "month", "quartal", "quarter"])
}

struct Shape<'r> {
    titles: Vec<&'r Row>,
    headings: Vec<&'r Row>,
    body: &'r [Row],
    /// The columns of labels at the left.
    stub: usize,
}

fn is_year(text: &str) -> bool {
    text.len() == 4 && is_period(text)
}

impl<'r> Shape<'r> {
    fn of(rows: &'r [Row]) -> Option<Shape<'r>> {
        let has_data = |row: &Row| {
            let mut values = row.filled().filter(|cell| cell.column > 0 && is_value(cell.text)).peekable();
            let has_own_period =
                row.filled().any(|cell| !is_value(cell.text) && Label::of(cell.text).is_time()) || is_year(row.text(0));
            values.peek().is_some() && (has_own_period || !values.all(|cell| is_period(cell.text)))
        };
        let first_data = rows.iter().position(has_data)?;
        let (above, data) = rows.split_at_checked(first_data)?;
        let data: Vec<&Row> = data.iter().filter(|row| has_data(row)).collect();
        let numbered = above.iter().rev().find(|row| has_numbered_months(row));
        let (mut stub, mut has_years) = (0, false);
        loop {
            let cells = || data.iter().map(|row| row.text(stub)).filter(|text| !text.is_empty());
            let years = !has_years && cells().next().is_some() && cells().all(is_year);
            let words = cells().filter(|text| !is_value(text)).count() * 2 >= cells().count();
            let numbers_months = numbered
                .is_some_and(|row| heading::is_one_of(row.text(stub), &["monat", "month", "quartal", "quarter"]));
            if stub >= 12 || !(stub == 0 || years || words || numbers_months) {
                break;
            }
            (stub, has_years) = (stub + 1, has_years || years);
        }
        let is_heading = |row: &&Row| row.filled().any(|cell| cell.column >= stub);
        let end_of_headings = above.iter().rposition(|row| is_heading(&row)).map_or(first_data, |last| last + 1);
        let (headings, titles) = above.iter().take(end_of_headings).partition(is_heading);
        Some(Shape { titles, headings, body: rows.get(end_of_headings..)?, stub })
    }

    fn columns(&self, is_download: bool) -> Vec<Column> {
        let width = self.body.iter().map(Row::width).max().unwrap_or(0);
        let holds_flags = |column: usize| self.body.iter().all(|row| flag(row.text(column)).is_some());
        let (mut labels, mut columns, mut kinds) = (Inherited::default(), Vec::new(), Vec::new());
        for column in self.stub..width {
            labels.advance(self.headings.iter().map(|row| row.text(column)), |_, text| Label::of(text));
            let own = self.headings.iter().map(|row| row.text(column)).filter(|_| !is_download);
            let aside = own.clone().find_map(Aside::headed);
            if aside.is_some() || !holds_flags(column) {
                let timeless = Label::timeless(&labels.0);
                let kind = kinds.iter().position(|known| *known == timeless).unwrap_or(kinds.len());
                kinds.extend((kind == kinds.len()).then_some(timeless));
                let is_total =
                    own.clone().any(|text| statement::summary(text).is_some() && Label::of(text) != Label::Nothing);
                columns.push(Column {
                    column,
                    above: labels.0.clone(),
                    is_flagged: holds_flags(column + 1),
                    kind,
                    aside,
                    is_total,
                });
            }
        }
        columns
    }

    fn stub_label(&self, column: usize, text: &str) -> Label {
        let above = self.headings.last().map_or("", |row| row.text(column));
        if let Some(year) = heading::base_year(text).filter(|_| Aside::headed(above) == Some(Aside::Base)) {
            return Label::Unit(Measured::Points(Some(year)));
        }
        let grain = heading::grain(above);
        let numbered = grain.zip(text.parse::<u8>().ok()).and_then(|(grain, number)| {
            Some(Label::Part(grain, MonthOfYear::new(u32::from(number) * grain.months().cast_unsigned())?))
        });
        numbered.unwrap_or_else(|| Label::of(text))
    }

    /// The measure and base that a title line states: "Verbraucherpreisindex (2020=100)".
    fn stated_measure(&self) -> Option<(&'r str, Measured)> {
        self.titles
            .iter()
            .rev()
            .map(|row| heading::name_and_marked_unit(row.text(0)))
            .find(|(_, measured)| *measured != Measured::Unstated)
    }
}

struct Column {
    column: usize,
    above: Vec<Label>,
    /// A column of flags follows it.
    is_flagged: bool,
    /// Columns of one kind differ only in their period.
    kind: usize,
    aside: Option<Aside>,
    is_total: bool,
}

struct Reader<'r> {
    shape: Shape<'r>,
    columns: Vec<Column>,
    table: &'r str,
    captions: Captions<'r>,
    /// The labels on lines of their own that head the rows below: a year, words, and a unit.
    section: [Label; 3],
    left: Inherited,
    /// By kind of column, for as long as the rows describe the same.
    slots: HashMap<usize, Option<Slot>>,
    described: Vec<Label>,
}

/// `table` is the number of a table from Destatis. Anyone else's may stand below one another.
pub fn read(rows: &[Row], table: Option<&str>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
    let mut rest = rows;
    while let Some(first) = rest.first() {
        let (own, later) = rest
            .split_at_checked(if table.is_some() { rest.len() } else { length_of_first(rest) })
            .unwrap_or((rest, &[]));
        let shape =
            Shape::of(own).filter(|shape| shape.headings.len() <= 12).ok_or_else(|| not_index_data(&first.file))?;
        let footer = shape.body.iter().rev().take_while(|row| row.filled().count() == 1);
        let captions = Captions(shape.titles.iter().copied().chain(footer).filter(|_| table.is_none()).collect());
        if let Some(line) = shape.headings.last().map(|row| row.line).filter(|_| table.is_none()) {
            captions.account_for(&mut collector.account);
            collector.account.understand(text!(
                "a cross table, with the headings in line {line}",
                "eine Kreuztabelle, mit den Überschriften in Zeile {line}"
            ));
        }
        let (body, columns, section) =
            (shape.body, shape.columns(table.is_some()), [Label::Nothing, Label::Nothing, Label::Nothing]);
        let (left, slots, described) = Default::default();
        let mut reader =
            Reader { shape, columns, table: table.unwrap_or_default(), captions, section, left, slots, described };
        body.iter().try_for_each(|row| reader.take(row, collector))?;
        rest = later;
    }
    Ok(())
}

/// Up to the titles of the next table whose periods run across.
fn length_of_first(rows: &[Row]) -> usize {
    let has_values = |row: &Row| !runs_across(row) && row.filled().skip(1).any(|cell| is_value(cell.text));
    let Some(data) = rows.iter().position(has_values) else { return rows.len() };
    let labels: Vec<&str> = rows.iter().take(data).map(|row| row.text(0)).chain([""]).collect();
    let is_heading = |row: &Row| {
        runs_across(row) && (labels.contains(&row.text(0)) || !row.filled().any(|cell| is_value(cell.text)))
    };
    let Some(next) = rows.iter().skip(data).position(is_heading).map(|offset| data + offset) else { return rows.len() };
    rows.iter().take(next).rposition(has_values).map_or(next, |last| last + 1)
}

impl Reader<'_> {
    fn take(&mut self, row: &Row, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let (first, is_own) = (Label::of(row.text(0)), self.table.is_empty());
        if row.filled().all(|cell| cell.column == 0) && !matches!(first, Label::Part(..) | Label::Period(_)) {
            let [time, words, unit] = &mut self.section;
            match (first, statement::measures(row.text(0)).pop().filter(|_| is_own)) {
                (label, _) if label.is_time() => *time = label,
                (Label::Unit(stated), _) => *unit = Label::Unit(stated),
                (_, Some(stated)) if heading::name_and_unit(row.text(0)).1 == Measured::Unstated => {
                    *unit = Label::Unit(stated)
                }
                _ if is_own && statement::is_remark(row.text(0)) => {}
                (label, _) => (*words, *unit) = (label, Label::Nothing),
            }
            return Ok(());
        }
        let stub = || (0..self.shape.stub).map(|column| row.text(column));
        if is_own
            && stub().any(|text| {
                statement::summary(text) == Some(statement::Summary::Certain) && Label::of(text) != Label::Nothing
            })
        {
            collector.account.leave_out(Omission::Total, row.first());
            return Ok(());
        }
        self.left.advance(stub(), |column, text| self.shape.stub_label(column, text));
        let mut labels: Vec<Label> = self.section.iter().chain(&self.left.0).cloned().collect();
        for column in &self.columns {
            labels.extend(
                column.aside.map(|kind| kind.measured(row.cell(column.column))).transpose()?.flatten().map(Label::Unit),
            );
        }
        if std::mem::replace(&mut self.described, Label::timeless(&labels)) != self.described {
            self.slots.clear();
        }
        self.take_values(row, &labels, collector)
    }

    fn take_values(&mut self, row: &Row, labels: &[Label], collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        for column in self.columns.iter().filter(|own| own.aside.is_none() && !row.cell(own.column).is_empty()) {
            let cell = row.cell(column.column);
            if column.is_total {
                collector.account.leave_out(Omission::Total, cell);
                continue;
            }
            let slot = match self.slots.get(&column.kind) {
                Some(slot) => *slot,
                None => self.slot(row, labels, column, collector)?,
            };
            let Some(slot) = *self.slots.entry(column.kind).or_insert(slot) else { continue };
            let period = period_of(labels.iter().chain(&column.above)).ok_or_else(|| no_year(cell))?;
            let provisional = column.is_flagged && flag(row.text(column.column + 1)) == Some(true);
            let mut occasion = Occasion { provisional, ..period.into() };
            for (kind, beside) in self.columns.iter().filter_map(|own| Some((own.aside?, row.cell(own.column)))) {
                kind.qualify(&mut occasion, beside, collector.conventions)?;
            }
            collector.add(slot, cell, occasion)?;
        }
        Ok(())
    }

    /// `None` for a rate of change.
    fn slot(
        &self,
        row: &Row,
        labels: &[Label],
        column: &Column,
        collector: &mut Collector<'_>,
    ) -> Result<Option<Slot>, Diagnostic> {
        let Some(mut description) = describe(labels, &column.above, self.table, self.shape.stated_measure().as_ref())
        else {
            return Ok(None);
        };
        if description.measured == Measured::Unstated {
            description.measured = self.captions.measured_for(&description.identity.name(), &[])?.unwrap_or_default();
        }
        for remark in self.columns.iter().filter(|own| own.aside == Some(Aside::Remark)) {
            description.measured = aside::with_remark(description.measured, row.cell(remark.column), true)?;
        }
        collector.slot(description, row.cell(column.column)).map(Some)
    }
}
