//! What the rows above a wide table say about each of its columns.

use super::aside::{self, Aside};
use super::captions::Captions;
use super::periods::{Periods, is_period, is_period_heading};
use super::sections::is_number;
use crate::base::diagnostic::Diagnostic;
use crate::data::series::Measured;
use crate::data::table::cell::{flag, is_missing};
use crate::data::table::{Cell, Row, heading, statement};

const GENERIC: &[&str] = &["", "wert", "value", "index", "indexwert", "preis", "price", "kurs", "werte", "indexstand"];

#[derive(Clone)]
pub struct Named {
    /// From the outermost in, each as it is written. The last may be as plain as "Wert".
    pub names: Vec<String>,
    pub measured: Measured,
}

impl Named {
    pub fn name(&self) -> &str {
        self.names.last().map_or("", |last| heading::name_and_unit(last).0)
    }

    pub fn is_generic(&self) -> bool {
        self.names.len() == 1 && (heading::is_one_of(self.name(), GENERIC) || heading::measured(self.name()).is_some())
    }
}

#[derive(Clone)]
pub enum Role {
    Period,
    Series(Named),
    Aside(Aside),
    /// A rate of change.
    LeftOut,
    Unheaded,
}

#[derive(Default)]
pub struct Heading<'r> {
    /// The rows of names, from the top.
    pub names: Vec<&'r Row>,
    units_above: Vec<&'r Row>,
    pub units_below: Vec<&'r Row>,
    pub captions: Captions<'r>,
    /// Remarks that stand in a row of names.
    side_notes: Vec<Cell<'r>>,
}

/// Also one that contracts cannot name, so that it is not taken for a name.
fn unit_in(text: &str) -> Option<Measured> {
    let is_foreign = || statement::measures(text).into_iter().find(|own| matches!(own, Measured::Other(_)));
    heading::measured(text)
        .filter(|_| text.len() > 1 || text == "%")
        .or_else(|| (text.len() < 16).then(is_foreign).flatten())
}

/// "Einheit" or "Basis" in front of a row.
pub fn label_of(row: &Row, periods: &Periods) -> Option<Aside> {
    Aside::headed(row.text(periods.column)).filter(|own| matches!(own, Aside::Unit | Aside::Base))
}

/// A heading holds for the columns after it that have none.
fn inherited<'r>(row: &'r Row, column: usize, periods: &Periods) -> Cell<'r> {
    let before = (0..=column).rev().take_while(|own| !periods.has(*own)).map(|own| row.cell(own));
    before.into_iter().find(|cell| !cell.is_empty()).unwrap_or(row.cell(column))
}

impl<'r> Heading<'r> {
    pub fn of(lines: &[&'r Row], data: &[&Row], periods: &Periods) -> Heading<'r> {
        if let Some(keys) = lines.first().filter(|row| row.filled().any(|cell| cell.text.ends_with("_FLAGS"))) {
            return Heading::of_bundesbank(keys, lines, periods);
        }
        let mut found = Heading::default();
        let mut is_complete = false;
        for row in lines.iter().rev() {
            let beside = || row.filled().filter(|cell| !periods.has(cell.column));
            let is_units = label_of(row, periods).is_some() || beside().all(|cell| unit_in(cell.text).is_some());
            let is_next = found.names.first().is_none_or(|lower| lower.line <= row.line + 1 + found.units_above.len());
            match () {
                () if is_complete
                    || !is_next
                    || beside().next().is_none()
                    || statement::is_remark(row.first().text) =>
                {
                    found.captions.0.insert(0, row);
                }
                () if is_units && found.names.is_empty() => found.units_below.push(row),
                () if is_units => found.units_above.push(row),
                () if found.lacks(row, data, periods) => {
                    found.names.insert(0, row);
                    found.side_notes.extend(row.filled().filter(|cell| statement::is_remark_heading(cell.text)));
                }
                () => {
                    is_complete = true;
                    found.captions.0.insert(0, row);
                }
            }
        }
        found
    }

    /// Below the keys, each row is a property. Only the unit and its multiple bear on the numbers.
    fn of_bundesbank(keys: &'r Row, lines: &[&'r Row], periods: &Periods) -> Heading<'r> {
        let is_multiple = |row: &Row| {
            heading::is_one_of(row.text(0), &["dimension", "unitmultiplier"])
                && row.filled().skip(1).any(|cell| !heading::is_one_of(cell.text, &["eins", "one"]))
        };
        let is_unit = |row: &&Row| heading::is_one_of(row.text(periods.column), heading::UNIT) || is_multiple(row);
        Heading {
            names: vec![keys],
            units_below: lines.iter().copied().filter(is_unit).collect(),
            ..Heading::default()
        }
    }

    /// Whether the names so far need the row above them.
    fn lacks(&self, upper: &Row, data: &[&Row], periods: &Periods) -> bool {
        let Some(lower) = self.names.first() else { return true };
        let is_over_values =
            |column: &usize| !periods.has(*column) && data.iter().any(|row| is_number(row.text(*column)));
        let names: Vec<&str> =
            (0..upper.width().max(lower.width())).filter(is_over_values).map(|column| lower.text(column)).collect();
        let is_unclear =
            |name: &&str| heading::is_one_of(name, GENERIC) || names.iter().filter(|other| *other == name).count() > 1;
        self.names.len() < 3 && (is_period_heading(upper.text(periods.column)) || names.iter().any(is_unclear))
    }

    /// What the rows of units say; `stated` is what the names do.
    pub fn measured(&self, column: usize, stated: Measured, periods: &Periods) -> Result<Measured, Diagnostic> {
        let of_cell = |row: &Row, cell: Cell<'_>| match label_of(row, periods) {
            Some(Aside::Base) => Aside::Base.measured(cell),
            _ if is_missing(cell.text) || heading::key(cell.text) == "index" => Ok(None),
            _ => Ok(Some(unit_in(cell.text).unwrap_or_else(|| Measured::Other(cell.text.to_owned())))),
        };
        let mut below = self.units_below.iter().map(|row| (row, row.cell(column)));
        let own = below.try_fold(stated, |so_far, (row, cell)| aside::joined(&so_far, of_cell(row, cell)?, cell))?;
        self.units_above.iter().try_fold(own, |so_far, row| {
            let cell = if so_far == Measured::Unstated { inherited(row, column, periods) } else { row.cell(column) };
            aside::joined(&so_far, of_cell(row, cell)?, cell)
        })
    }

    pub fn role(&self, column: usize, data: &[&Row], periods: &Periods) -> Result<Role, Diagnostic> {
        let Some((lowest, upper)) = self.names.split_last().filter(|_| !periods.has(column)) else {
            return Ok(Role::Period);
        };
        let is_spanned = !lowest.cell(column).is_empty();
        let upper = upper.iter().map(|row| if is_spanned { inherited(row, column, periods) } else { row.cell(column) });
        let mut cells: Vec<Cell<'_>> = upper.chain([lowest.cell(column)]).filter(|cell| !cell.is_empty()).collect();
        cells.dedup_by_key(|cell| cell.text);
        if let Some(aside) =
            cells.last().and_then(|own| Aside::headed(own.text)).or_else(|| by_content(column, data, cells.is_empty()))
        {
            return Ok(Role::Aside(aside));
        }
        let mut stated = Measured::Unstated;
        for cell in &cells {
            let own = unit_in(cell.text).unwrap_or_else(|| heading::name_and_unit(cell.text).1);
            stated = aside::joined(&stated, Some(own).filter(|own| *own != Measured::Unstated), *cell)?;
        }
        let measured = self.measured(column, stated, periods)?;
        let differs = |note: &&Cell<'_>| statement::measures(note.text).iter().any(|stated| *stated != measured);
        if let Some(note) = self.side_notes.iter().find(differs).filter(|_| !cells.is_empty()) {
            return Err(super::captions::cannot_be_placed(*note));
        }
        let is_rate = cells.iter().any(|cell| heading::names_a_change(cell.text)) && measured == Measured::Unstated;
        if cells.len() > 1 {
            cells.retain(|cell| unit_in(cell.text).is_none());
        }
        Ok(match cells.as_slice() {
            [] => Role::Unheaded,
            _ if is_rate => Role::LeftOut,
            _ => Role::Series(Named { names: cells.iter().map(|cell| cell.text.to_owned()).collect(), measured }),
        })
    }
}

/// For a column that holds no numbers.
fn by_content(column: usize, data: &[&Row], is_unheaded: bool) -> Option<Aside> {
    let cells = || data.iter().map(|row| row.text(column)).filter(|text| !is_missing(text));
    cells().next()?;
    match () {
        () if cells().any(is_number) => None,
        () if cells().all(|text| flag(text).is_some()) => Some(Aside::Status),
        () if cells().all(|text| unit_in(text).is_some()) => Some(Aside::Unit),
        () if cells()
            .all(|text| text.starts_with(char::is_alphabetic) || text.starts_with("#0.") || is_period(text)) =>
        {
            Some(Aside::Remark)
        }
        () => is_unheaded.then_some(Aside::Remark),
    }
}
