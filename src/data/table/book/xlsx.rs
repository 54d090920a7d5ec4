//! Excel's workbooks since 2007, read as a stream.

use std::collections::{HashMap, HashSet};
use std::io::Seek;

use calamine::{DataRef, Dimensions, Reader, XlsxError};

use super::format::Shown;
use super::grid::{Grid, Position};
use super::tabs::{Book, Tab, tabs_of};
use crate::base::diagnostic::Diagnostic;
use crate::data::table::row::{Seekable, unreadable};

pub struct Xlsx<'f> {
    book: calamine::Xlsx<&'f mut dyn Seekable>,
    /// A program wrote it and left its formulas to Excel, with 0 in their place.
    was_never_calculated: bool,
    surveys: HashMap<String, Survey>,
}

/// What the stream of values does not tell.
struct Survey {
    unsolved: HashSet<Position>,
    merges: Vec<Dimensions>,
}

impl<'f> Xlsx<'f> {
    pub fn open(
        name: &str,
        mut file: &'f mut dyn Seekable,
        was_never_calculated: bool,
    ) -> Result<Xlsx<'f>, Diagnostic> {
        Seek::rewind(&mut file).map_err(|error| unreadable(name, &error))?;
        let book = calamine::Xlsx::new(file).map_err(|error| unreadable(name, &error))?;
        Ok(Xlsx { book, was_never_calculated, surveys: HashMap::new() })
    }

    fn survey(&mut self, tab: &str) -> Result<Survey, XlsxError> {
        let (merges, mut unsolved) = (self.book.merge_cells_by_sheet_name(tab)?, HashSet::new());
        let mut cells = self.book.worksheet_cells_reader(tab)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            let is_stand_in = self.was_never_calculated && Shown::of(&cell.value, "").text == "0";
            if cell.formula.is_some() && (cell.value == DataRef::Empty || is_stand_in) {
                unsolved.insert(cell.pos.into());
            }
        }
        Ok(Survey { unsolved, merges })
    }
}

impl Book for Xlsx<'_> {
    fn tabs(&self) -> Vec<Tab> {
        tabs_of(self.book.sheets_metadata())
    }

    fn scan(&mut self, tab: &str, grid: &mut Grid<'_>) -> Result<(), Diagnostic> {
        let label = grid.label();
        let failed = |error: XlsxError| unreadable(&label, &error);
        let survey = self.surveys.remove(tab).map_or_else(|| self.survey(tab), Ok).map_err(failed)?;
        let survey = self.surveys.entry(tab.to_owned()).or_insert(survey);
        survey.merges.iter().for_each(|merge| grid.merge(merge.start.into(), merge.end.0 as usize));
        let mut cells = self.book.worksheet_cells_reader(tab).map_err(failed)?;
        let format_of = |style: &calamine::Style| style.number_format.as_ref().map(|format| format.format_code.clone());
        let formats: Vec<String> = cells.styles().iter().map(|style| format_of(style).unwrap_or_default()).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(failed)? {
            let at = Position::from(cell.get_position());
            let shown = match survey.unsolved.contains(&at) {
                true => Shown::unsolved(),
                false => Shown::of(cell.get_value(), formats.get(style).map_or("", String::as_str)),
            };
            if grid.put(at, shown)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
