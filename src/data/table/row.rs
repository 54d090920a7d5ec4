//! A row of cells, whatever file it came from.

use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::sync::Arc;

use csv::StringRecord;

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::text;

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub type Flow = Result<ControlFlow<()>, Diagnostic>;

#[derive(Clone, Debug)]
pub struct Row {
    pub file: Arc<str>,
    pub line: usize,
    pub(super) cells: StringRecord,
    /// Which cells a workbook stores as numbers; empty for text files.
    pub(super) numeric: Vec<bool>,
}

impl Row {
    pub fn empty(file: &Arc<str>) -> Row {
        Row { file: file.clone(), line: 0, cells: StringRecord::new(), numeric: Vec::new() }
    }

    /// A cell beyond the row's end is empty.
    #[inline]
    pub fn cell(&self, column: usize) -> Cell<'_> {
        let text = self.cells.get(column).unwrap_or_default();
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
        let needs_no_trim = is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last());
        let text = if needs_no_trim {
            text
        } else {
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
        };
        Cell { text, column, row: self }
    }

    pub fn text(&self, column: usize) -> &str {
        self.cell(column).text
    }

    pub fn is_from_text(&self) -> bool {
        self.numeric.is_empty()
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = Cell<'_>> + Clone {
        (0..self.width()).map(|column| self.cell(column)).filter(|cell| !cell.is_empty())
    }

    #[inline]
    pub fn is_blank(&self) -> bool {
        !self.cells.as_byte_record().as_slice().first().is_some_and(u8::is_ascii_alphanumeric)
            && self.filled().next().is_none()
    }

    /// Destatis ends a table's data with a line of underscores.
    pub fn is_footer_rule(&self) -> bool {
        self.text(0).starts_with("___")
    }

    pub fn place(&self) -> TablePlace {
        TablePlace { file: self.file.clone(), line: Some(self.line), column: None }
    }

    /// Refuses a cell beyond the last heading, which a stray separator pushes there.
    #[inline]
    pub fn check_width(&self, headings: usize) -> Result<(), Diagnostic> {
        if self.width() <= headings { Ok(()) } else { self.check_surplus(headings) }
    }

    fn check_surplus(&self, headings: usize) -> Result<(), Diagnostic> {
        let Some(stray) = (headings..self.width()).map(|column| self.cell(column)).find(|cell| !cell.is_empty()) else {
            return Ok(());
        };
        let message = text!(
            "This row has more cells than the table has headings",
            "Diese Zeile hat mehr Zellen, als die Tabelle Überschriften hat"
        );
        let help = text!(
            "Give the column a heading. In a comma-separated file, write decimals with a point.",
            "Geben Sie der Spalte eine Überschrift. In einer kommagetrennten Datei stehen Dezimalzahlen mit Punkt."
        );
        Err(Diagnostic::error(Code::DataFormat, message).in_table(stray.place()).help(help))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'r> {
    /// Trimmed.
    pub text: &'r str,
    pub column: usize,
    row: &'r Row,
}

impl Cell<'_> {
    /// It has a decimal point and no grouping, whatever the file's text cells have.
    pub fn is_stored_number(self) -> bool {
        self.row.numeric.get(self.column).copied().unwrap_or(false)
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub fn line(self) -> usize {
        self.row.line
    }

    pub fn place(self) -> TablePlace {
        TablePlace { column: Some(self.column + 1), ..self.row.place() }
    }
}

pub fn unreadable(file: &str, cause: &dyn std::fmt::Display) -> Diagnostic {
    let message = text!("It is damaged or cannot be read ({cause})", "Sie ist beschädigt oder nicht lesbar ({cause})");
    let help = text!(
        "Download it again, or save it anew as CSV or xlsx.",
        "Laden Sie sie erneut herunter, oder speichern Sie sie neu als CSV oder xlsx."
    );
    Diagnostic::error(Code::Unreadable, message).in_table(TablePlace::whole(file)).help(help)
}

pub fn row_too_long(place: TablePlace) -> Diagnostic {
    let (most, columns) = (limits::mebibytes(limits::ROW_BYTES), limits::COLUMNS);
    let message = text!(
        "A row is longer than {most} MiB or {columns} columns",
        "Eine Zeile ist länger als {most} MiB oder {columns} Spalten"
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .in_table(place)
        .help(text!("Check that this is a table.", "Prüfen Sie, ob das eine Tabelle ist."))
}
