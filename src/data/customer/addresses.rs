//! A list's cells besides the id, such as names and addresses, packed for a mail merge.

use super::columns::as_printed;
use crate::base::text::Lang;
use crate::data::table::Row;

/// Of a run of rows: each one's line, and then its cells.
#[derive(Default)]
pub struct AddressRun(Vec<u8>);

impl AddressRun {
    pub fn push(&mut self, row: &Row, columns: &[usize], lang: Lang) {
        // Writing to memory cannot fail.
        let mut bytes = postcard::to_extend(&row.line, std::mem::take(&mut self.0)).unwrap_or_default();
        for column in columns {
            bytes = postcard::to_extend(&*as_printed(row, *column, lang), bytes).unwrap_or_default();
        }
        self.0 = bytes;
    }
}

#[derive(Default)]
pub struct Addresses {
    /// One for each cell of a row.
    pub headings: Vec<String>,
    runs: Vec<AddressRun>,
}

impl Addresses {
    pub fn add(&mut self, mut run: AddressRun) {
        run.0.shrink_to_fit();
        self.runs.push(run);
    }

    pub fn reader(&self) -> AddressReader<'_> {
        AddressReader { width: self.headings.len(), runs: self.runs.iter(), rest: &[], cells: Vec::new() }
    }
}

/// Goes through the rows once, from top to bottom.
pub struct AddressReader<'a> {
    width: usize,
    runs: std::slice::Iter<'a, AddressRun>,
    rest: &'a [u8],
    cells: Vec<&'a str>,
}

impl<'a> AddressReader<'a> {
    /// Of a line below the one that was last asked for.
    pub fn cells_of(&mut self, line: usize) -> impl Iterator<Item = &'a str> {
        while self.read_row().is_some_and(|own| own < line) {}
        self.cells.drain(..)
    }

    /// Tells its line.
    fn read_row(&mut self) -> Option<usize> {
        self.cells.clear();
        while self.rest.is_empty() {
            self.rest = &self.runs.next()?.0;
        }
        let line = self.take()?;
        for _ in 0..self.width {
            let cell = self.take()?;
            self.cells.push(cell);
        }
        Some(line)
    }

    fn take<T: serde::Deserialize<'a>>(&mut self) -> Option<T> {
        let (value, rest) = postcard::take_from_bytes(self.rest).ok()?;
        self.rest = rest;
        Some(value)
    }
}
