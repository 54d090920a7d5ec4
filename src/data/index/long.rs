//! The plain table with one value a row: `series,period,value,…`.

use std::collections::HashMap;

use super::aside::{self, Aside};
use super::captions::{Captions, cannot_be_placed};
use super::collect::{Collector, Description, Occasion, Slot};
use super::periods::{PERIOD_HEADINGS, Periods, is_period_heading};
use crate::base::diagnostic::Diagnostic;
use crate::base::keyword::{did_you_mean, nearest};
use crate::base::text::{quoted, text};
use crate::data::account::Omission;
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::cell::is_value;
use crate::data::table::{Cell, Row, Sheet, heading, statement};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Column {
    Series,
    Period,
    Value,
    Source,
    Table,
    Measure,
    Aside(Aside),
}

/// For each column its headings, the likeliest first.
const HEADINGS: [(Column, &[&str]); 10] = [
    (Column::Series, &["series", "reihe", "zeitreihe", "indexreihe", "datenreihe", "serie", "code", "index", "name"]),
    (Column::Period, PERIOD_HEADINGS),
    (Column::Value, &["value", "wert", "indexwert", "preis", "price", "kurs"]),
    (Column::Aside(Aside::Unit), heading::UNIT),
    (Column::Aside(Aside::Base), aside::BASE),
    (Column::Aside(Aside::Delivery), aside::DELIVERY),
    (Column::Source, &["source", "quelle"]),
    (Column::Table, &["table", "tabelle"]),
    (Column::Measure, &["measure", "merkmal", "messgroesse", "kennzahl"]),
    (Column::Aside(Aside::Status), aside::STATUS),
];

#[derive(Clone)]
pub struct Long {
    heading: Row,
    columns: HashMap<Column, usize>,
    periods: Periods,
    /// Columns with any other heading.
    remarks: Vec<usize>,
    /// As the value column's heading states it.
    measured: Measured,
    slots: HashMap<String, Slot>,
}

fn key_of(cell: Cell<'_>) -> String {
    heading::key(heading::name_and_unit(cell.text).0)
}

impl Long {
    /// `next` is the row below, which shows whether "Index" heads names or values.
    pub fn from_heading(row: &Row, next: Option<&Row>) -> Result<Option<Long>, Diagnostic> {
        let keys: Vec<(usize, String)> = row.filled().map(|cell| (cell.column, key_of(cell))).collect();
        let find = |names: &[&str]| {
            names.iter().find_map(|name| keys.iter().find(|(_, key)| key == name)).map(|(column, _)| *column)
        };
        let columns: HashMap<Column, usize> =
            HEADINGS.into_iter().filter_map(|(column, names)| Some((column, find(names)?))).collect();
        let [Some(series), Some(period), Some(value)] =
            [Column::Series, Column::Period, Column::Value].map(|own| columns.get(&own).copied())
        else {
            return Ok(None);
        };
        if key_of(row.cell(series)) == "index" && next.is_some_and(|next| is_value(next.text(series))) {
            return Ok(None);
        }
        let periods = Periods::under(row, period);
        let is_known = |column: &usize| periods.has(*column) || columns.values().any(|own| own == column);
        let remarks = (0..keys.last().map_or(0, |(last, _)| last + 1)).filter(|column| !is_known(column)).collect();
        let measured = heading::name_and_unit(row.text(value)).1;
        let long = Long { heading: row.clone(), columns, periods, remarks, measured, slots: HashMap::new() };
        long.remarks.iter().try_for_each(|column| long.check_is_no_slip(row.cell(*column)))?;
        Ok(Some(long))
    }

    /// A mistyped "unit" or "base" would silently give every value the contract's.
    fn check_is_no_slip(&self, cell: Cell<'_>) -> Result<(), Diagnostic> {
        let (key, name) = (key_of(cell), quoted(cell.text));
        if self.columns.values().any(|column| key_of(self.heading.cell(*column)) == key) {
            let help = text!(
                "Remove or rename one of the two columns.",
                "Entfernen Sie eine der beiden Spalten, oder benennen Sie sie um."
            );
            return Err(cell
                .refuse(text!("The heading {name} stands twice", "Die Überschrift {name} steht doppelt", name), help));
        }
        let absent = HEADINGS
            .iter()
            .filter(|(column, _)| !self.columns.contains_key(column))
            .flat_map(|(_, names)| names.iter().copied());
        let unknown = text!("The heading {name} is not known", "Die Überschrift {name} ist unbekannt", name);
        nearest(&key, absent).map_or(Ok(()), |meant| Err(cell.refuse(unknown, did_you_mean(meant))))
    }

    fn cell<'r>(&self, row: &'r Row, column: Column) -> Cell<'r> {
        row.cell(self.columns.get(&column).copied().unwrap_or(usize::MAX - 1))
    }

    pub fn read(
        &self,
        sheet: &mut Sheet<'_>,
        first_rows: &[Row],
        collector: &mut Collector<'_>,
    ) -> Result<(), Diagnostic> {
        let titles = Captions(first_rows.iter().filter(|row| row.line < self.heading.line).collect());
        titles.account_for(&mut collector.account);
        let mut long = self.clone();
        long.account_for(collector);
        sheet.scan_below(self.heading.line, |row| {
            let [name, period, value] =
                [Column::Series, Column::Period, Column::Value].map(|column| long.cell(row, column));
            let is_line = period.is_empty() && !row.filled().any(|cell| cell.text.contains([';', '\t']));
            if row.filled().any(|cell| is_period_heading(cell.text))
                && let Some(next) = Long::from_heading(row, None)?
            {
                long.periods.finish()?;
                long = next;
                long.account_for(collector);
            } else if (period.is_empty() && statement::summary(name.text).is_some())
                || statement::summary(period.text).is_some()
            {
                collector.account.leave_out(Omission::Total, row.first());
            } else if is_line
                && name.is_empty()
                && long.slots.is_empty()
                && let Some(unit) = heading::measured(value.text)
            {
                long.measured = aside::joined(&long.measured, Some(unit), value)?;
            } else if row.text(0).starts_with('#') || (is_line && value.is_empty()) {
                long.take_remark(row, collector)?;
            } else {
                long.take(row, &titles, collector)?;
            }
            Ok(())
        })?;
        long.periods.finish()
    }

    fn account_for(&self, collector: &mut Collector<'_>) {
        let line = self.heading.line;
        collector.account.understand(text!(
            "one value a row, with the headings in line {line}",
            "je Zeile ein Wert, mit den Überschriften in Zeile {line}"
        ));
        let headed = self.remarks.iter().map(|column| self.heading.cell(*column)).filter(|cell| !cell.is_empty());
        headed.for_each(|cell| collector.account.leave_out(Omission::Column, cell));
    }

    fn has_column_for_measures(&self) -> bool {
        [Aside::Unit, Aside::Base].iter().any(|kind| self.columns.contains_key(&Column::Aside(*kind)))
    }

    /// A line between or below the rows may only repeat a unit or base year.
    fn take_remark(&self, row: &Row, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let is_news = |stated: &Measured| !self.has_column_for_measures() && !collector.knows(stated);
        if !row.text(0).starts_with('#') && statement::measures(&row.words()).iter().any(is_news) {
            return Err(cannot_be_placed(row.first()));
        }
        collector.account.leave_out(Omission::Remark, row.first());
        Ok(())
    }

    fn take(&mut self, row: &Row, titles: &Captions<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        const DESCRIBING: [Column; 6] = [
            Column::Series,
            Column::Aside(Aside::Unit),
            Column::Aside(Aside::Base),
            Column::Source,
            Column::Table,
            Column::Measure,
        ];
        row.check_width(self.heading.filled().next_back().map_or(0, |last| last.column + 1))?;
        let name = self.cell(row, Column::Series);
        if name.is_empty() {
            let help =
                text!("Repeat the series' name in every row.", "Wiederholen Sie den Namen der Reihe in jeder Zeile.");
            return Err(name.refuse(text!("This row names no series", "Diese Zeile nennt keine Reihe"), help));
        }
        let remarks = || self.remarks.iter().map(|column| row.cell(*column));
        let telling = remarks()
            .filter(|cell| !cell.is_empty() && !is_value(cell.text) && !statement::measures(cell.text).is_empty());
        let key: String = DESCRIBING
            .iter()
            .map(|column| self.cell(row, *column))
            .chain(telling)
            .flat_map(|cell| [cell.text, "\0"])
            .collect();
        let slot = match self.slots.get(&key) {
            Some(slot) => *slot,
            None => collector.slot(self.describe(row, titles, collector)?, name)?,
        };
        let mut occasion = Occasion::from(self.periods.read(row, collector.conventions)?);
        let asides = [Aside::Status, Aside::Delivery].map(|kind| (kind, self.cell(row, Column::Aside(kind))));
        for (kind, cell) in
            asides.into_iter().chain(self.remarks.iter().map(|column| (Aside::Remark, row.cell(*column))))
        {
            kind.qualify(&mut occasion, cell, collector.conventions)?;
        }
        self.slots.insert(key, slot);
        collector.add(slot, self.cell(row, Column::Value), occasion)
    }

    fn describe(&self, row: &Row, titles: &Captions<'_>, collector: &Collector<'_>) -> Result<Description, Diagnostic> {
        let text_of = |column| self.cell(row, column).text;
        let [unit, base] = [Aside::Unit, Aside::Base].map(|kind| self.cell(row, Column::Aside(kind)));
        let own = Aside::Unit.measured(unit)?.unwrap_or(self.measured.clone());
        let (written, mut measured) =
            (self.cell(row, Column::Series), aside::joined(&own, Aside::Base.measured(base)?, base)?);
        let (name, in_name) = heading::name_and_marked_unit(written.text);
        measured = aside::joined(&measured, Some(in_name).filter(|own| *own != Measured::Unstated), written)?;
        let identity = Identity {
            facets: vec![Facet::new(name, if name == written.text { "" } else { written.text })],
            measure: Facet::new("", text_of(Column::Measure)),
            table: Facet::new(text_of(Column::Table), ""),
        };
        if measured == Measured::Unstated {
            measured = titles.measured_for(name, &[])?.unwrap_or_default();
        }
        let earlier = collector.measured_of(&identity);
        for remark in self.remarks.iter().map(|column| row.cell(*column)).filter(|cell| !is_value(cell.text)) {
            measured = aside::with_remark(measured, remark, earlier != Some(&Measured::Unstated))?;
        }
        // What a remark has brought holds for the rows after it too.
        if measured == Measured::Unstated && !self.remarks.is_empty() && !self.has_column_for_measures() {
            measured = earlier.cloned().unwrap_or_default();
        }
        Ok(Description {
            identity,
            measured,
            source: Some(text_of(Column::Source)).filter(|source| !source.is_empty()).map(Into::into),
        })
    }
}
