//! Rows of a CSV file, in any encoding, with any separator and any line ends.

use std::io::{self, Read};
use std::sync::Arc;

use csv::{ByteRecord, ReaderBuilder};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::decode::{decode_alike, decode_bytes, utf16_encoding};
use super::row::{Row, row_too_long, unreadable};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::text;

/// Turns every line end into `\n`, and ends the last line, so that lines can be counted.
struct LineEnds<R> {
    inner: R,
    after_return: bool,
    line_length: usize,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.inner.read(buffer)?;
            if count == 0 {
                let open_line = buffer.first_mut().filter(|_| std::mem::take(&mut self.line_length) > 0);
                return Ok(open_line.map(|end| *end = b'\n').into_iter().count());
            }
            let read = buffer.get_mut(..count).unwrap_or_default();
            let mut kept = count;
            if self.after_return || memchr::memchr(b'\r', read).is_some() {
                let cells = std::cell::Cell::from_mut(&mut *read).as_slice_of_cells();
                let bytes = cells
                    .iter()
                    .map(std::cell::Cell::get)
                    .filter(|byte| !(std::mem::replace(&mut self.after_return, *byte == b'\r') && *byte == b'\n'));
                kept = bytes.zip(cells).map(|(byte, cell)| cell.set(if byte == b'\r' { b'\n' } else { byte })).count();
            }
            let read = read.get(..kept).unwrap_or_default();
            self.line_length = memchr::memrchr(b'\n', read).map_or(self.line_length + kept, |end| kept - end - 1);
            if self.line_length > limits::ROW_BYTES {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

/// UTF-16 becomes UTF-8; other bytes pass as they are.
pub fn normalized(bytes: &mut dyn Read) -> io::Result<impl Read> {
    let mut start = Vec::new();
    Read::take(&mut *bytes, 256).read_to_end(&mut start)?;
    let encoding = utf16_encoding(&start);
    let decoded = DecodeReaderBytesBuilder::new()
        .encoding(encoding)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(io::Cursor::new(start).chain(bytes));
    Ok(LineEnds { inner: decoded, after_return: false, line_length: 0 })
}

fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .buffer_capacity(64 * 1024)
        .from_reader(text)
}

pub(super) fn not_a_table(file: &str) -> Diagnostic {
    let message =
        text!("This is neither a CSV file nor a workbook", "Das ist weder eine CSV-Datei noch eine Arbeitsmappe");
    let help = text!(
        "Save the table as CSV or xlsx, without a password.",
        "Speichern Sie die Tabelle als CSV oder xlsx, ohne Kennwort."
    );
    Diagnostic::error(Code::NotATable, message).in_table(TablePlace::whole(file)).help(help)
}

/// Decimal commas make a comma likely in any file, so it separates only where nothing else does as well.
pub fn find_separator(file: &str, text: &mut dyn Read) -> Result<u8, Diagnostic> {
    let mut sample = Vec::new();
    text.take(64 * 1024).read_to_end(&mut sample).map_err(|error| unreadable(file, &error))?;
    if sample.contains(&0) || sample.starts_with(b"%PDF") {
        return Err(not_a_table(file));
    }
    if let [b's', b'e', b'p', b'=', stated, b'\n', ..] = sample.as_slice() {
        return Ok(*stated);
    }
    let widths = |separator| -> Vec<usize> {
        let rows = reader(sample.as_slice(), separator).into_byte_records().flatten().take(200);
        rows.take_while(|row| !row.as_slice().starts_with(b"___")).map(|row| row.len()).collect()
    };
    let split_rows = |widths: &[usize]| widths.iter().filter(|width| **width > 1).count();
    let by_comma = widths(b',');
    let (other, by_other) = [b'|', b'\t', b';']
        .map(|separator| (separator, widths(separator)))
        .into_iter()
        .max_by_key(|(_, widths)| split_rows(widths))
        .unwrap_or_default();
    let commas_line_up =
        by_comma.first().is_some_and(|heading| *heading > 2 && by_comma.iter().all(|width| width == heading))
            && by_other.first() == Some(&1);
    Ok(if split_rows(&by_other) > 0 && split_rows(&by_other) * 10 >= split_rows(&by_comma) * 6 && !commas_line_up {
        other
    } else {
        b','
    })
}

/// Every line is ended, so the CSV reader runs into the end of the text within a row only if a quote is open.
struct Watched<R> {
    text: R,
    ended: bool,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.text.read(buffer).inspect(|count| self.ended = *count == 0)
    }
}

/// Reads rows from text whose line ends are `\n`.
pub struct TextRows<R> {
    reader: csv::Reader<Watched<R>>,
    separator: u8,
    first_line: usize,
    spare: Option<ByteRecord>,
    row: Row,
    failed: bool,
}

impl<R: Read> TextRows<R> {
    pub fn new(file: &Arc<str>, text: R, separator: u8, first_line: usize) -> TextRows<R> {
        TextRows {
            reader: reader(Watched { text, ended: false }, separator),
            separator,
            first_line,
            spare: None,
            row: Row::empty(file),
            failed: false,
        }
    }

    /// The next row that is not blank.
    #[inline]
    pub fn next_row(&mut self) -> Option<Result<&Row, Diagnostic>> {
        while !self.failed {
            let mut record = self.spare.take().unwrap_or_default();
            let line_before = self.reader.position().line();
            match self.reader.read_byte_record(&mut record) {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => {
                    self.failed = true;
                    let too_long = matches!(error.kind(), csv::ErrorKind::Io(error) if error.kind() == io::ErrorKind::FileTooLarge);
                    return Some(Err(if too_long {
                        row_too_long(TablePlace::whole(&self.row.file))
                    } else {
                        unreadable(&self.row.file, &error)
                    }));
                }
            }
            // The reader's own line for a record is that of the blank lines before it, so count back from its end.
            let line_after = self.reader.position().line();
            let never_closed = self.reader.get_ref().ended && record.as_slice().ends_with(b"\n");
            let inner_lines = if line_after == line_before + 1 && !never_closed {
                0
            } else {
                memchr::memchr_iter(b'\n', record.as_slice()).count()
            };
            self.row.line =
                (self.first_line + line_after as usize + usize::from(never_closed)).saturating_sub(inner_lines + 2);
            let swallows_rows = inner_lines > 0 && record.iter().any(|cell| self.holds_rows(cell, record.len()));
            self.row.clear();
            record.iter().for_each(|cell| self.row.push(&decode_bytes(cell)));
            self.spare = Some(record);
            if never_closed || swallows_rows {
                return Some(Err(open_quote(self.row.place())));
            }
            if self.row.width() > limits::COLUMNS {
                return Some(Err(row_too_long(self.row.place())));
            }
            if !self.row.is_blank() {
                return Some(Ok(&self.row));
            }
        }
        None
    }

    /// Whether a cell of several lines looks like rows of the table, and not like an address or a footnote.
    fn holds_rows(&self, cell: &[u8], width: usize) -> bool {
        let separators = |line: &[u8]| memchr::memchr_iter(self.separator, line).count();
        let looks_like_row = |line: &[u8]| {
            separators(line) + 1 >= width.max(2) && line.iter().any(u8::is_ascii_digit) && !line.contains(&b' ')
        };
        cell.split(|byte| *byte == b'\n')
            .skip(1)
            .any(|line| looks_like_row(line) || (width > 2 && separators(line) + 1 >= width))
    }
}

/// Whole rows of a text, to be read on their own.
pub struct Chunk {
    file: Arc<str>,
    text: Vec<u8>,
    separator: u8,
    first_line: usize,
}

impl Chunk {
    /// Blanks out rows without any of these signs, where that is quicker than reading them.
    pub(super) fn narrowed_to(self, signs: &[&str]) -> Chunk {
        let mut finds: Vec<usize> = signs.iter().flat_map(|sign| memchr::memmem::find_iter(&self.text, sign)).collect();
        // Only a quoted cell can hold a line end.
        if !finds.is_empty() && memchr::memchr(b'"', &self.text).is_some() {
            return self;
        }
        finds.sort_unstable();
        let (mut text, mut done) = (Vec::new(), 0);
        for find in finds {
            let Some((before, after)) = self.text.get(done..find).zip(self.text.get(find..)) else { continue };
            let start = done + memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
            done = find + memchr::memchr(b'\n', after).map_or(after.len(), |end| end + 1);
            text.resize(text.len() + memchr::memchr_iter(b'\n', before).count(), b'\n');
            text.extend_from_slice(self.text.get(start..done).unwrap_or_default());
        }
        Chunk { text, ..self }
    }

    /// Cuts it between rows, into pieces of about this part of the usual size.
    pub fn cut(self, parts: usize) -> Vec<Chunk> {
        if parts < 2 {
            return vec![self];
        }
        let mut starts = vec![0];
        for start in starts_of_rows(&self.text, self.separator) {
            if starts.last().is_some_and(|last| start > last + Chunks::SIZE / parts) {
                starts.push(start);
            }
        }
        starts.push(self.text.len());
        let mut line = self.first_line;
        let piece = |&[start, end]: &[usize; 2]| {
            let (text, first_line) = (self.text.get(start..end).unwrap_or_default().to_vec(), line);
            line += memchr::memchr_iter(b'\n', &text).count();
            Chunk { file: self.file.clone(), text, separator: self.separator, first_line }
        };
        starts.array_windows().map(piece).collect()
    }

    /// Visits each row that is not blank.
    #[inline]
    pub fn for_each_row(&self, mut visit: impl FnMut(Result<&Row, Diagnostic>)) {
        // Without quotation marks, every separator separates. That is nearly every list, and twice as quick.
        let is_plain = b",;|\t".contains(&self.separator) && memchr::memchr(b'"', &self.text).is_none();
        let Some(text) = is_plain.then(|| decode_alike(&self.text)).flatten() else {
            let mut rows = TextRows::new(&self.file, self.text.as_slice(), self.separator, self.first_line);
            while let Some(row) = rows.next_row() {
                visit(row);
            }
            return;
        };
        let mut row = Row::empty(&self.file);
        row.line = self.first_line;
        row.for_each_line(&text, self.separator, |row| {
            if !row.is_blank() {
                visit(if row.width() > limits::COLUMNS { Err(row_too_long(row.place())) } else { Ok(row) });
            }
        });
    }
}

/// Cuts a text into runs of whole rows, so that several threads can read them.
pub struct Chunks<'t> {
    file: Arc<str>,
    text: &'t mut dyn Read,
    separator: u8,
    rest: Vec<u8>,
    line: usize,
}

impl<'t> Chunks<'t> {
    /// As large as a file's buffer, so that reading passes it by.
    const SIZE: usize = 64 * 1024;

    pub fn new(file: Arc<str>, text: &'t mut dyn Read, separator: u8) -> Chunks<'t> {
        Chunks { file, text, separator, rest: Vec::new(), line: 1 }
    }

    pub fn next_chunk(&mut self) -> Result<Option<Chunk>, Diagnostic> {
        let mut text = std::mem::take(&mut self.rest);
        let end = loop {
            let read = self.read_more(&mut text).map_err(|error| unreadable(&self.file, &error))?;
            match self.start_of_last_row(&text) {
                _ if read == 0 => break text.len(),
                0 if text.len() > 2 * limits::ROW_BYTES => {
                    return Err(open_quote(TablePlace { line: Some(self.line), ..TablePlace::whole(&self.file) }));
                }
                0 => {}
                end => break end,
            }
        };
        self.rest = text.split_off(end);
        let first_line = self.line;
        self.line += memchr::memchr_iter(b'\n', &text).count();
        Ok((!text.is_empty()).then(|| Chunk { file: self.file.clone(), text, separator: self.separator, first_line }))
    }

    fn read_more(&mut self, text: &mut Vec<u8>) -> io::Result<usize> {
        let (start, mut read) = (text.len(), 0);
        text.resize(start + Chunks::SIZE, 0);
        // Line ends of two bytes make a read shorter, and an archive gives what it likes.
        while read < Chunks::SIZE / 2 {
            match self.text.read(text.get_mut(start + read..).unwrap_or_default()) {
                Ok(0) => break,
                Ok(more) => read += more,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        text.truncate(start + read);
        Ok(read)
    }

    fn start_of_last_row(&self, text: &[u8]) -> usize {
        // Only a quoted cell can hold a line end.
        if memchr::memchr(b'"', text).is_none() {
            return memchr::memrchr(b'\n', text).map_or(0, |end| end + 1);
        }
        starts_of_rows(text, self.separator).last().unwrap_or(0)
    }
}

fn starts_of_rows(text: &[u8], separator: u8) -> impl Iterator<Item = usize> {
    let (mut rows, mut row) = (reader(text, separator), ByteRecord::new());
    std::iter::from_fn(move || {
        rows.read_byte_record(&mut row).ok().filter(|is_row| *is_row)?;
        Some(row.position()?.byte() as usize)
    })
}

fn open_quote(place: TablePlace) -> Diagnostic {
    let message = text!(
        "A quotation mark opens a cell that runs on into the next rows",
        "Ein Anführungszeichen öffnet eine Zelle, die in die nächsten Zeilen weiterläuft"
    );
    Diagnostic::error(Code::DataFormat, message)
        .in_table(place)
        .help(text!("Close or remove the quotation mark.", "Schließen oder entfernen Sie das Anführungszeichen."))
}
