//! A table of cells, whether it came as CSV, in a zip archive or in a workbook.

use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::sync::Arc;

use super::cell::{is_missing, is_value};
use super::row::{Flow, Row, Seekable, unreadable};
use super::text_table::{self, Chunk, Chunks, TextRows};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::{quoted, text};
use crate::data::series::is_table_number;

pub(super) type ReadBytes<'v> = &'v mut dyn FnMut(&mut dyn Read) -> Result<(), Diagnostic>;
pub(super) type ReadRow<'v> = &'v mut dyn FnMut(&Row) -> Flow;

pub(super) enum Content<'s> {
    File(&'s mut dyn Seekable),
    Member(&'s mut dyn FnMut(ReadBytes<'_>) -> Result<(), Diagnostic>),
    Worksheet(&'s mut dyn FnMut(ReadRow<'_>) -> Result<(), Diagnostic>),
}

/// It can be read more than once, and is never held in memory.
pub struct Sheet<'s> {
    pub(super) label: Arc<str>,
    /// Of a worksheet or a member of an archive.
    pub name: String,
    pub is_hidden: bool,
    pub(super) content: Content<'s>,
    /// `None` for a worksheet.
    pub separator: Option<u8>,
    /// The last line of a text, if no line end follows it.
    pub(super) open_end: Option<String>,
}

impl<'s> Sheet<'s> {
    pub(super) fn of_text(label: &str, content: Content<'s>) -> Result<Sheet<'s>, Diagnostic> {
        let mut sheet = Sheet {
            label: label.into(),
            name: String::new(),
            is_hidden: false,
            content,
            separator: None,
            open_end: None,
        };
        let mut separator = None;
        sheet.with_text(&mut |text| {
            separator = Some(text_table::find_separator(label, text)?);
            Ok(())
        })?;
        Ok(Sheet { separator, ..sheet })
    }

    /// The file, and the sheet or member if there are several.
    pub fn label(&self) -> &Arc<str> {
        &self.label
    }

    /// Destatis names a worksheet after its table.
    pub fn table_number(&self) -> Option<&str> {
        Some(self.name.as_str()).filter(|name| is_table_number(name))
    }

    /// Hands over a text file from its start, with `\n` for every line end. Does nothing for a worksheet.
    pub fn with_text(
        &mut self,
        read: &mut dyn FnMut(&mut dyn Read) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let label = &self.label;
        let mut decoded =
            |bytes: &mut dyn Read| read(&mut text_table::normalized(bytes).map_err(|error| unreadable(label, &error))?);
        match &mut self.content {
            Content::File(file) => {
                file.rewind().map_err(|error| unreadable(label, &error)).and_then(|()| decoded(file))
            }
            Content::Member(open) => open(&mut decoded),
            Content::Worksheet(_) => Ok(()),
        }
    }

    /// Visits each row that is not blank.
    pub fn scan(&mut self, visit: &mut dyn FnMut(&Row) -> Flow) -> Result<(), Diagnostic> {
        if let Content::Worksheet(scan) = &mut self.content {
            return scan(visit);
        }
        let (label, separator) = (self.label.clone(), self.separator.unwrap_or(b','));
        self.with_text(&mut |text| {
            let mut rows = TextRows::new(&label, text, separator, 1);
            while let Some(row) = rows.next_row() {
                if visit(row?)?.is_break() {
                    break;
                }
            }
            Ok(())
        })
    }

    /// Visits a text in runs of whole rows. Does nothing for a worksheet.
    pub fn scan_chunks(&mut self, visit: &mut dyn FnMut(Chunk) -> Flow) -> Result<(), Diagnostic> {
        let (label, separator) = (self.label.clone(), self.separator.unwrap_or(b','));
        self.with_text(&mut |text| {
            let mut chunks = Chunks::new(label.clone(), text, separator);
            while let Some(chunk) = chunks.next_chunk()?
                && visit(chunk)?.is_continue()
            {}
            Ok(())
        })
    }

    /// Like [`Sheet::scan`]; slower to start, but quicker through a long list.
    pub fn scan_far(&mut self, visit: &mut dyn FnMut(&Row) -> Flow) -> Result<(), Diagnostic> {
        if self.separator.is_none() {
            return self.scan(visit);
        }
        self.scan_chunks(&mut |chunk| {
            let mut flow = Ok(ControlFlow::Continue(()));
            chunk.for_each_row(|row| {
                if matches!(flow, Ok(ControlFlow::Continue(()))) {
                    flow = row.and_then(&mut *visit);
                }
            });
            flow
        })
    }

    /// Visits each row that holds one of these signs, and perhaps others.
    pub fn search(&mut self, signs: &[&str], visit: &mut dyn FnMut(&Row)) -> Result<(), Diagnostic> {
        match self.separator {
            _ if signs.is_empty() => Ok(()),
            None => self.scan(&mut |row| {
                visit(row);
                Ok(ControlFlow::Continue(()))
            }),
            Some(_) => self.scan_chunks(&mut |chunk| {
                chunk.narrowed_to(signs).for_each_row(|row| row.into_iter().for_each(&mut *visit));
                Ok(ControlFlow::Continue(()))
            }),
        }
    }

    /// Visits the rows between a line and the table's footer.
    pub fn scan_below(
        &mut self,
        line: usize,
        mut visit: impl FnMut(&Row) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.scan(&mut |row| match row.line > line {
            true if row.is_footer_rule() => Ok(ControlFlow::Break(())),
            true => visit(row).map(ControlFlow::Continue),
            false => Ok(ControlFlow::Continue(())),
        })
    }

    /// Refuses a text that stops within its last row: that has fewer cells than all `rows`, or in a download, whose
    /// values all have the same decimals, fewer of those.
    pub fn check_is_whole(&self, rows: &[Row], is_download: bool) -> Result<(), Diagnostic> {
        let (Some(line), Some(separator)) = (&self.open_end, self.separator) else { return Ok(()) };
        let cells: Vec<&str> = line.split(char::from(separator)).collect();
        let is_data = |row: &&Row| row.width() > 1 && row.filled().skip(1).any(|cell| is_value(cell.text));
        let others = || {
            rows.iter().filter(is_data).filter(|row| {
                row.width() != cells.len() || row.text(row.width() - 1) != cells.last().copied().unwrap_or_default()
            })
        };
        let Some(last) = cells.last().filter(|last| cells.len() > 1 && is_value(last) && others().next().is_some())
        else {
            return Ok(());
        };
        let decimals = |text: &str| text.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        let mut ends = others().map(|row| row.text(cells.len() - 1)).filter(|text| !is_missing(text)).peekable();
        let lacks_decimals = is_download
            && !is_missing(last)
            && ends.peek().is_some()
            && ends.all(|text| decimals(text) > decimals(last));
        if !lacks_decimals && others().any(|row| row.width() <= cells.len()) {
            return Ok(());
        }
        let message = text!(
            "The file stops within its last row, at {last}",
            "Die Datei bricht in ihrer letzten Zeile bei {last} ab",
            last = quoted(last)
        );
        let help = text!(
            "Download or save it again. If the row is whole, end it with a line break.",
            "Laden oder speichern Sie sie erneut. Ist die Zeile vollständig, beenden Sie sie mit einem Zeilenumbruch."
        );
        Err(Diagnostic::error(Code::DataFormat, message).in_table(TablePlace::whole(&self.label)).help(help))
    }

    /// A damaged row ends them; it is reported when it is read in earnest.
    pub fn first_rows(&mut self, count: usize) -> Result<Vec<Row>, Diagnostic> {
        let mut rows = Vec::new();
        let scanned = self.scan(&mut |row| {
            rows.push(row.clone());
            Ok(if rows.len() < count && !row.is_footer_rule() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        });
        if rows.len() < 2 {
            scanned
                .or_else(|error| if rows.is_empty() || error.code != Code::DataFormat { Err(error) } else { Ok(()) })
                .map(|()| rows)
        } else {
            Ok(rows)
        }
    }
}

/// Rows in which a table's headings are looked for.
pub const HEADING_ROWS: usize = 50;
