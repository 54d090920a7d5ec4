//! OpenDocument spreadsheets, read as a stream. Calamine drops the text that a cell shows, and with it its unit.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::format::{Shown, decimal};
use super::grid::{Grid, Position};
use super::tabs::{Book, Tab};
use crate::base::calendar::{Grain, read_period};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::data::table::cell::split_amount;
use crate::data::table::row::{Flow, Kind, Seekable, unreadable};

pub struct Ods<'f> {
    archive: ZipArchive<&'f mut dyn Seekable>,
    tabs: Vec<Tab>,
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|own| own.key.as_ref() == name)?;
    found.normalized_value(XmlVersion::Explicit1_0).ok().map(Into::into)
}

fn count(element: &BytesStart<'_>, name: &str) -> usize {
    attribute(element, name).and_then(|count| count.parse::<u32>().ok()).map_or(1, |count| count as usize)
}

/// `text` is what the cell shows.
fn shown(cell: &BytesStart<'_>, text: &str) -> Shown {
    let number = attribute(cell, "office:value").and_then(|value| decimal(value.parse().ok()?));
    match (attribute(cell, "office:value-type").as_deref(), number) {
        (Some("percentage"), Some(share)) => Shown::percent(share),
        (_, Some(_)) if text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) && text.len() > 1 => {
            Shown::words(text)
        }
        (_, Some(number)) => Shown::number(number, split_amount(text).1),
        (Some("date"), _) => {
            let grain = read_period(text, None).map(|period| period.grain).ok().filter(|grain| *grain != Grain::Day);
            let iso = attribute(cell, "office:date-value").unwrap_or_default().chars().take(10).collect();
            Shown { text: iso, kind: grain.map_or(Kind::Text, Kind::ShownAs) }
        }
        (Some("boolean"), _) => Shown::words(&attribute(cell, "office:boolean-value").unwrap_or_default()),
        (None, _) if text.is_empty() && attribute(cell, "table:formula").is_some() => Shown::unsolved(),
        _ => Shown::words(text),
    }
}

/// Where the reader is within a table.
#[derive(Default)]
struct Cursor {
    row: usize,
    repeats: usize,
    column: usize,
    cell: Option<BytesStart<'static>>,
    text: String,
    in_comment: bool,
    /// Of this row: the column, the cell and how many rows it spans.
    filled: Vec<(usize, Shown, usize)>,
}

impl Cursor {
    fn take(&mut self, event: Event<'_>, grid: &mut Grid<'_>) -> Flow {
        let is_shown = self.cell.is_some() && !self.in_comment && self.text.len() < limits::ROW_BYTES;
        match event {
            Event::Start(element) => match element.name().as_ref() {
                "table:table-row" => (self.repeats, self.column) = (count(&element, "table:number-rows-repeated"), 0),
                "table:table-cell" | "table:covered-table-cell" => self.cell = Some(element.into_owned()),
                "office:annotation" => self.in_comment = true,
                "text:p" | "text:s" | "text:tab" | "text:line-break" if is_shown => self.text.push(' '),
                _ => {}
            },
            Event::Text(text) if is_shown => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(name) if is_shown => {
                self.text
                    .push_str(&quick_xml::escape::unescape(&format!("&{};", name.xml10_content())).unwrap_or_default());
            }
            Event::End(element) => match element.name().as_ref() {
                "table:table-row" => return self.end_row(grid),
                "table:table-cell" | "table:covered-table-cell" => self.end_cell(grid)?,
                "office:annotation" => self.in_comment = false,
                _ => {}
            },
            _ => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn end_cell(&mut self, grid: &Grid<'_>) -> Result<(), Diagnostic> {
        let Some(cell) = self.cell.take() else { return Ok(()) };
        let (shown, repeats) =
            (shown(&cell, std::mem::take(&mut self.text).trim()), count(&cell, "table:number-columns-repeated"));
        let columns = self.column..self.column.saturating_add(repeats);
        self.column = columns.end;
        if shown.text.is_empty() {
            return Ok(());
        }
        if columns.end > limits::COLUMNS || shown.text.len() * columns.end > limits::WORKBOOK_PART_BYTES {
            return Err(grid.too_large());
        }
        self.filled.extend(columns.map(|column| (column, shown.clone(), count(&cell, "table:number-rows-spanned"))));
        Ok(())
    }

    fn end_row(&mut self, grid: &mut Grid<'_>) -> Flow {
        let (filled, rows) = (std::mem::take(&mut self.filled), self.row..self.row.saturating_add(self.repeats));
        self.row = rows.end;
        for row in rows.take_while(|_| !filled.is_empty()) {
            for (column, shown, spanned) in &filled {
                let at = Position { row, column: *column };
                grid.merge(at, row.saturating_add(spanned.saturating_sub(1)));
                if grid.put(at, shown.clone())?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

fn for_each_event(name: &str, xml: impl BufRead, mut visit: impl FnMut(Event<'_>) -> Flow) -> Result<(), Diagnostic> {
    let (mut reader, mut buffer) = (Reader::from_reader(xml), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(|error| unreadable(name, &error))?;
        if event == Event::Eof || visit(event)?.is_break() {
            return Ok(());
        }
    }
}

impl<'f> Ods<'f> {
    pub fn open(name: &str, archive: ZipArchive<&'f mut dyn Seekable>) -> Result<Ods<'f>, Diagnostic> {
        let (mut book, mut tabs) = (Ods { archive, tabs: Vec::new() }, Vec::new());
        let (mut style, mut hidden_styles) = (None, HashSet::new());
        book.read(name, |event| {
            let Event::Start(element) = event else { return Ok(ControlFlow::Continue(())) };
            match element.name().as_ref() {
                "style:style" => style = attribute(&element, "style:name"),
                "style:table-properties" if attribute(&element, "table:display").as_deref() == Some("false") => {
                    hidden_styles.extend(style.take());
                }
                "table:table" => tabs.push(Tab {
                    name: attribute(&element, "table:name").unwrap_or_default(),
                    is_hidden: attribute(&element, "table:style-name").is_some_and(|own| hidden_styles.contains(&own)),
                }),
                _ => {}
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(Ods { tabs, ..book })
    }

    fn read(&mut self, name: &str, visit: impl FnMut(Event<'_>) -> Flow) -> Result<(), Diagnostic> {
        let content = self.archive.by_name("content.xml").map_err(|error| unreadable(name, &error))?;
        for_each_event(name, BufReader::new(content), visit)
    }
}

impl Book for Ods<'_> {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn scan(&mut self, tab: &str, grid: &mut Grid<'_>) -> Result<(), Diagnostic> {
        let mut cursor = None::<Cursor>;
        self.read(&grid.label(), |event| match (&mut cursor, event) {
            (Some(_), Event::End(element)) if element.name().as_ref() == "table:table" => Ok(ControlFlow::Break(())),
            (Some(cursor), event) => cursor.take(event, grid),
            (None, Event::Start(element)) if element.name().as_ref() == "table:table" => {
                cursor = (attribute(&element, "table:name").unwrap_or_default() == tab).then(Cursor::default);
                Ok(ControlFlow::Continue(()))
            }
            (None, _) => Ok(ControlFlow::Continue(())),
        })
    }
}
