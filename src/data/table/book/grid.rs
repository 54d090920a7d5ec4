//! Makes rows of a workbook's cells.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;
use std::sync::Arc;

use super::format::Shown;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::text;
use crate::data::table::heading;
use crate::data::table::row::{Flow, Kind, Row, row_too_long};

/// Counted from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

impl From<(u32, u32)> for Position {
    fn from((row, column): (u32, u32)) -> Position {
        Position { row: row as usize, column: column as usize }
    }
}

pub struct Grid<'g> {
    visit: &'g mut dyn FnMut(&Row) -> Flow,
    row: Row,
    cells: Vec<Shown>,
    /// For a cell that is merged with those below it, their last row.
    merges: HashMap<Position, usize>,
    /// By column: what such a cell holds, and its last row.
    reaching_down: BTreeMap<usize, (Shown, usize)>,
    bytes: usize,
}

impl<'g> Grid<'g> {
    pub fn new(label: &Arc<str>, visit: &'g mut dyn FnMut(&Row) -> Flow) -> Grid<'g> {
        let (cells, merges, reaching_down, bytes) = Default::default();
        Grid { visit, row: Row::empty(label), cells, merges, reaching_down, bytes }
    }

    pub fn label(&self) -> Arc<str> {
        self.row.file.clone()
    }

    pub(super) fn merge(&mut self, first: Position, last_row: usize) {
        if last_row > first.row {
            self.merges.insert(first, last_row);
        }
    }

    pub(super) fn put(&mut self, at: Position, shown: Shown) -> Flow {
        if shown.text.is_empty() {
            return Ok(ControlFlow::Continue(()));
        }
        if at.row + 1 != self.row.line {
            if self.end_row()?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            self.row.line = at.row + 1;
        }
        if let Some(last_row) = self.merges.remove(&at) {
            // A label holds for each of the rows. Whether a number does, or is their sum, nobody can tell.
            let is_label = shown.kind != Kind::Number || heading::base_year(&shown.text).is_some();
            let below = if is_label { shown.clone() } else { Shown { kind: Kind::Merged, ..shown.clone() } };
            self.reaching_down.insert(at.column, (below, last_row));
        }
        self.set(at.column, shown).map(ControlFlow::Continue)
    }

    fn set(&mut self, column: usize, shown: Shown) -> Result<(), Diagnostic> {
        // One shared text can fill any number of cells, so the packed size says nothing about this.
        self.bytes += shown.text.len() + column.saturating_sub(self.cells.len());
        if column >= limits::COLUMNS {
            return Err(row_too_long(self.row.place()));
        }
        if self.bytes > limits::UNPACKED_BYTES {
            return Err(self.too_large());
        }
        self.cells.resize(self.cells.len().max(column + 1), Shown::default());
        if let Some(cell) = self.cells.get_mut(column).filter(|cell| cell.text.is_empty()) {
            *cell = shown;
        }
        Ok(())
    }

    pub fn end_row(&mut self) -> Flow {
        if self.cells.is_empty() {
            return Ok(ControlFlow::Continue(()));
        }
        self.reaching_down.retain(|_, (_, last_row)| *last_row + 1 >= self.row.line);
        self.reaching_down.clone().into_iter().try_for_each(|(column, (shown, _))| self.set(column, shown))?;
        self.row.clear();
        self.cells.drain(..).for_each(|shown| self.row.push_stored(&shown.text, shown.kind));
        match self.row.is_blank() {
            _ if self.row.bytes() > limits::ROW_BYTES => Err(row_too_long(self.row.place())),
            true => Ok(ControlFlow::Continue(())),
            false => (self.visit)(&self.row),
        }
    }

    pub(super) fn too_large(&self) -> Diagnostic {
        let most = limits::mebibytes(limits::UNPACKED_BYTES);
        let message =
            text!("The sheet's cells hold more than {most} MiB", "Die Zellen des Blatts enthalten mehr als {most} MiB");
        let help = text!("Save only the part that is needed.", "Speichern Sie nur den benötigten Teil.");
        Diagnostic::error(Code::LimitExceeded, message).in_table(self.row.place()).help(help)
    }
}
