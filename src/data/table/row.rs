//! A row of cells, whatever file it came from.

use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::sync::Arc;
use wide::u8x16;

use crate::base::calendar::Grain;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::{Text, text};
use crate::data::account::Witness;

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub type Flow = Result<ControlFlow<()>, Diagnostic>;

#[derive(Clone, Debug)]
pub struct Row {
    pub file: Arc<str>,
    pub line: usize,
    /// The cells, each followed by one byte that is no part of it.
    text: String,
    /// Where the first cell starts. A row of a run shares its text with the others.
    start: usize,
    /// Where each cell ends.
    ends: Vec<usize>,
    /// How a workbook stores each cell; empty for text files.
    kinds: Vec<Kind>,
    /// Of the sheet, for a row that is only a part of one.
    first_column: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Text,
    /// It has a decimal point and no grouping, whatever the file's text cells have.
    Number,
    /// A day of which only the month or year is shown.
    ShownAs(Grain),
    /// A formula whose value is not stored.
    Unsolved,
    /// A number that this row shares with the one above.
    Merged,
}

const BLOCK: usize = 64;

const fn each_byte(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// One bit for each byte of the block.
#[inline(always)]
fn positions_of(block: &[u8; BLOCK], wanted: u8) -> u64 {
    let found = |bytes: &[u8; 16]| u64::from(u8x16::from_array(*bytes).simd_eq(u8x16::splat(wanted)).to_bitmask());
    block.as_chunks().0.iter().rev().fold(0, |all, bytes| all << 16 | found(bytes))
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
}

impl Row {
    pub fn empty(file: &Arc<str>) -> Row {
        Row {
            file: file.clone(),
            line: 0,
            text: String::new(),
            start: 0,
            ends: Vec::new(),
            kinds: Vec::new(),
            first_column: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.kinds.clear();
    }

    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
        self.text.push(' ');
    }

    pub(super) fn push_stored(&mut self, cell: &str, kind: Kind) {
        self.push(cell);
        self.kinds.push(kind);
    }

    /// Some of its columns, which keep their places.
    pub fn part(&self, columns: std::ops::Range<usize>) -> Row {
        let mut part =
            Row { line: self.line, first_column: self.first_column + columns.start, ..Row::empty(&self.file) };
        for cell in (columns.start..columns.end.min(self.width())).map(|column| self.cell(column)) {
            part.push(cell.text);
            part.kinds.extend(self.kinds.get(cell.column));
        }
        part
    }

    /// All that it says, in one line.
    pub fn words(&self) -> String {
        self.filled().map(|cell| cell.text).collect::<Vec<_>>().join(" ")
    }

    /// Becomes each line of a text that has no quotation marks, and ends with a line end.
    #[inline]
    pub(super) fn for_each_line(&mut self, text: &str, separator: u8, mut visit: impl FnMut(&Row)) {
        self.clear();
        // With room to read eight bytes before any cell's end, and whole blocks.
        self.text.extend([&" ".repeat(8), text, &"\0".repeat(BLOCK)]);
        self.start = 8;
        for offset in (0..self.text.len() - BLOCK).step_by(BLOCK) {
            let Some(block) = self.text.as_bytes().get(offset..).and_then(<[u8]>::first_chunk) else { return };
            let line_ends = positions_of(block, b'\n');
            let mut ends = line_ends | positions_of(block, separator);
            while ends != 0 {
                let end = ends.trailing_zeros();
                self.ends.push(offset + end as usize);
                if line_ends >> end & 1 == 1 {
                    visit(self);
                    (self.start, self.line) = (offset + end as usize + 1, self.line + 1);
                    self.ends.clear();
                }
                ends &= ends - 1;
            }
        }
    }

    #[inline(always)]
    fn start_of(&self, column: usize) -> usize {
        column.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(self.start, |end| end + 1)
    }

    /// A cell of one to eight digits and nothing else, read without a loop whose end could not be foreseen.
    #[inline(always)]
    pub fn digits(&self, column: usize) -> Option<i64> {
        let end = *self.ends.get(column).filter(|_| self.kinds.is_empty())?;
        let length = Some(end - self.start_of(column)).filter(|length| (1..=8).contains(length))?;
        let bytes = u64::from_le_bytes(*self.text.as_bytes().get(..end)?.last_chunk()?);
        let digits = (bytes ^ each_byte(b'0')) & u64::MAX << (8 * (8 - length));
        if (digits | digits.wrapping_add(each_byte(6))) & each_byte(0xf0) != 0 {
            return None;
        }
        let twos = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = twos.wrapping_mul(100).wrapping_add(twos >> 16) & 0x0000_ffff_0000_ffff;
        Some((fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff).cast_signed())
    }

    pub(super) fn bytes(&self) -> usize {
        self.text.len()
    }

    /// A cell beyond the row's end is empty.
    #[inline(always)]
    pub fn cell(&self, column: usize) -> Cell<'_> {
        let start = self.start_of(column);
        let text = self.ends.get(column).and_then(|end| self.text.get(start..*end)).unwrap_or_default();
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
        let needs_no_trim = is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last());
        Cell { text: if needs_no_trim { text } else { trimmed(text) }, column, row: self }
    }

    #[inline(always)]
    pub fn text(&self, column: usize) -> &str {
        self.cell(column).text
    }

    pub fn first(&self) -> Cell<'_> {
        self.filled().next().unwrap_or(self.cell(0))
    }

    pub fn is_from_text(&self) -> bool {
        self.kinds.is_empty()
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = Cell<'_>> + Clone {
        (0..self.width()).map(|column| self.cell(column)).filter(|cell| !cell.is_empty())
    }

    #[inline(always)]
    pub fn is_blank(&self) -> bool {
        !self.text.as_bytes().get(self.start).is_some_and(u8::is_ascii_alphanumeric) && self.filled().next().is_none()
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
    pub fn kind(self) -> Kind {
        self.row.kinds.get(self.column).copied().unwrap_or_default()
    }

    pub fn is_stored_number(self) -> bool {
        self.kind() == Kind::Number
    }

    pub fn refuse(self, message: Text, help: Text) -> Diagnostic {
        Diagnostic::error(Code::DataFormat, message).in_table(self.place()).help(help)
    }

    /// Refuses a cell whose value the workbook does not tell.
    pub fn check_has_value(self) -> Result<(), Diagnostic> {
        match self.kind() {
            Kind::Unsolved => Err(self.refuse(
                text!("This formula has no stored value", "Zu dieser Formel ist kein Wert gespeichert"),
                text!(
                    "Open the workbook in Excel, and save it.",
                    "Öffnen Sie die Arbeitsmappe in Excel, und speichern Sie sie."
                ),
            )),
            Kind::Merged => Err(self.refuse(
                text!(
                    "This number's cell is merged over several rows",
                    "Die Zelle dieser Zahl ist über mehrere Zeilen verbunden"
                ),
                text!("Give each row its own value.", "Geben Sie jeder Zeile ihren eigenen Wert."),
            )),
            _ => Ok(()),
        }
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub fn line(self) -> usize {
        self.row.line
    }

    pub fn place(self) -> TablePlace {
        TablePlace {
            column: Some(self.row.first_column.saturating_add(self.column).saturating_add(1)),
            ..self.row.place()
        }
    }
}

impl<'r> From<Cell<'r>> for Witness<'r> {
    fn from(cell: Cell<'r>) -> Witness<'r> {
        Witness { text: cell.text, place: cell.place() }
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

pub(super) fn too_large(name: &str) -> Diagnostic {
    let (most, part) = (limits::mebibytes(limits::UNPACKED_BYTES), limits::mebibytes(limits::WORKBOOK_PART_BYTES));
    let message = text!(
        "Unpacked, it is larger than {most} MiB, or holds more than {part} MiB of texts",
        "Entpackt ist sie größer als {most} MiB oder enthält mehr als {part} MiB Texte"
    );
    let help = text!(
        "Save only the part that is needed, or save it as CSV.",
        "Speichern Sie nur den benötigten Teil, oder speichern Sie als CSV."
    );
    Diagnostic::error(Code::LimitExceeded, message).in_table(TablePlace::whole(name)).help(help)
}
