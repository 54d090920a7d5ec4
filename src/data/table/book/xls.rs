//! Excel's workbooks until 2003. Calamine gives their values; the number formats are read here ([MS-XLS] 2.4).

use std::collections::HashMap;
use std::io::{self, Read, Seek};

use calamine::{Data, DataRef, Reader};

use super::format::Shown;
use super::grid::{Grid, Position};
use super::tabs::{Book, Tab, tabs_of};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::data::table::row::{Seekable, unreadable};

const SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const END: u16 = 0x000a;
const SEVERAL_NUMBERS: u16 = 0x00bd;
/// Formula, number, short number, shared text, text, truth value.
const CELLS: [u16; 6] = [0x0006, 0x0203, 0x027e, 0x00fd, 0x0204, 0x0205];

pub struct Xls<'f> {
    book: calamine::Xls<&'f mut dyn Seekable>,
    /// The format of each style.
    formats: Vec<String>,
    /// For each sheet, the style of each cell.
    styles: Vec<HashMap<Position, usize>>,
}

fn word(data: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?).into())
}

/// Each record's kind and data, up to the end of the part that starts the stream.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, (data, rest)) = (word(stream, 0)?, stream.get(4..)?.split_at_checked(word(stream, 2)?)?);
        stream = rest;
        u16::try_from(kind).ok().filter(|kind| *kind != END).map(|kind| (kind, data))
    })
}

fn format(data: &[u8]) -> Option<(usize, String)> {
    let (is_wide, letters) = (data.get(4)? & 1 == 1, data.get(5..)?);
    let encoding = if is_wide { encoding_rs::UTF_16LE } else { encoding_rs::WINDOWS_1252 };
    Some((word(data, 0)?, encoding.decode_without_bom_handling(letters).0.into_owned()))
}

fn formats(stream: &[u8]) -> Vec<String> {
    let built_in = [(9, "0%"), (10, "0%"), (17, "mmm-yy")].map(|(id, format)| (id, format.to_owned()));
    let of_kind = |wanted| records(stream).filter(move |(kind, _)| *kind == wanted).map(|(_, data)| data);
    let by_id: HashMap<usize, String> = built_in.into_iter().chain(of_kind(FORMAT).filter_map(format)).collect();
    of_kind(STYLE).map(|data| word(data, 2).and_then(|id| by_id.get(&id)).cloned().unwrap_or_default()).collect()
}

fn styles(sheet: &[u8]) -> HashMap<Position, usize> {
    let cells = records(sheet).flat_map(|(kind, data)| {
        let count =
            if kind == SEVERAL_NUMBERS { data.len().saturating_sub(6) / 6 } else { CELLS.contains(&kind).into() };
        (0..count).filter_map(|next| {
            Some((Position { row: word(data, 0)?, column: word(data, 2)? + next }, word(data, 4 + 6 * next)?))
        })
    });
    cells.collect()
}

/// Calamine holds every sheet as a full rectangle.
fn area(styles: &HashMap<Position, usize>) -> usize {
    let extent = |of: fn(&Position) -> usize| styles.keys().map(of).max().map_or(0, |last| last + 1);
    extent(|at| at.row) * extent(|at| at.column)
}

fn workbook_stream(file: &mut dyn Seekable) -> io::Result<Vec<u8>> {
    let (mut compound, mut stream) = (cfb::CompoundFile::open(file)?, Vec::new());
    let name = if compound.exists("Workbook") { "Workbook" } else { "Book" };
    compound.open_stream(name)?.take(limits::WORKBOOK_PART_BYTES as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

impl<'f> Xls<'f> {
    /// `None` for another file in the same container: a Word document, or a workbook with a password.
    pub fn open(name: &str, mut file: &'f mut dyn Seekable) -> Result<Option<Xls<'f>>, Diagnostic> {
        let Ok(stream) = workbook_stream(file) else { return Ok(None) };
        let sheets = records(&stream).filter(|(kind, _)| *kind == SHEET);
        let starts = sheets.map(|(_, data)| data.first_chunk().map_or(0, |start| u32::from_le_bytes(*start) as usize));
        let (mut all, mut cells) = (Vec::new(), 0);
        for start in starts {
            all.push(styles(stream.get(start..).unwrap_or_default()));
            cells += all.last().map_or(0, area);
            if cells > limits::TABLE_CELLS || stream.len() >= limits::WORKBOOK_PART_BYTES {
                return Err(crate::data::table::row::too_large(name));
            }
        }
        Seek::rewind(&mut file).map_err(|error| unreadable(name, &error))?;
        let book = calamine::Xls::new(file).map_err(|error| unreadable(name, &error))?;
        Ok(Some(Xls { book, formats: formats(&stream), styles: all }))
    }
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(whole) => DataRef::Int(*whole),
        Data::Float(float) => DataRef::Float(*float),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::SharedString(text),
        Data::Bool(flag) => DataRef::Bool(*flag),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

impl Book for Xls<'_> {
    fn tabs(&self) -> Vec<Tab> {
        tabs_of(self.book.sheets_metadata())
    }

    fn scan(&mut self, tab: &str, grid: &mut Grid<'_>) -> Result<(), Diagnostic> {
        let range = self.book.worksheet_range(tab).map_err(|error| unreadable(&grid.label(), &error))?;
        let merges = self.book.merge_cells_by_sheet_name(tab).unwrap_or_default();
        merges.iter().for_each(|merge| grid.merge(merge.start.into(), merge.end.0 as usize));
        let position = self.book.sheets_metadata().iter().position(|sheet| sheet.name == tab);
        let (styles, start) =
            (position.and_then(|own| self.styles.get(own)), Position::from(range.start().unwrap_or_default()));
        for (row, column, value) in range.used_cells() {
            let at = Position { row: start.row + row, column: start.column + column };
            let format = styles.and_then(|styles| self.formats.get(*styles.get(&at)?));
            if grid.put(at, Shown::of(&borrowed(value), format.map_or("", String::as_str)))?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
