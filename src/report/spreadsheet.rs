//! What every CSV file and workbook that we write has in common: users' text stays text.

use std::borrow::Cow;
use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::page::Visit;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Lang, one_line, text};

/// German Excel expects semicolons, and reads UTF-8 only after a byte-order mark.
pub fn csv_start(lang: Lang) -> (&'static [u8], u8) {
    lang.pick((b"", b','), ("\u{feff}".as_bytes(), b';'))
}

/// An apostrophe keeps a spreadsheet from taking a cell for a formula.
pub fn defused(cell: &str) -> Cow<'_, str> {
    let cell: Cow<'_, str> = if cell.contains(char::is_control) { one_line(cell).into() } else { cell.into() };
    if cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{cell}").into()
    } else {
        cell
    }
}

fn csv_writer<W: Write>(separator: u8, out: W) -> csv::Writer<W> {
    csv::WriterBuilder::new().delimiter(separator).flexible(true).from_writer(out)
}

pub fn csv(rows: &[Vec<String>], lang: Lang) -> Vec<u8> {
    let (start, separator) = csv_start(lang);
    let mut writer = csv_writer(separator, start.to_vec());
    // Writing to memory cannot fail.
    rows.iter().for_each(|row| _ = writer.write_record(row.iter().map(|cell| defused(cell).into_owned())));
    writer.into_inner().unwrap_or_default()
}

/// One cell as [`csv`] writes it, without the cost of setting up a writer.
pub fn csv_cell(text: &str, separator: u8) -> Cow<'_, str> {
    match defused(text) {
        cell if cell.contains(['"', '\n', '\r', char::from(separator)]) => {
            format!("\"{}\"", cell.replace('"', "\"\"")).into()
        }
        cell => cell,
    }
}

/// Hands each row of a long table to a visitor, the headings first.
pub type Rows<'r> = &'r dyn Fn(Visit<'_>) -> io::Result<()>;

/// Like [`csv`].
pub fn write_csv(rows: Rows<'_>, lang: Lang, out: &mut dyn Write) -> io::Result<()> {
    let (start, separator) = csv_start(lang);
    out.write_all(start)?;
    let mut writer = csv_writer(separator, out);
    rows(&mut |cells| {
        cells.iter().try_for_each(|cell| writer.write_field(defused(cell).as_bytes())).map_err(as_io_error)?;
        writer.write_record(None::<&[u8]>).map_err(as_io_error)
    })?;
    writer.flush()
}

/// With its kind, which tells a closed pipe from a full disk.
fn as_io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

pub fn workbook_error(error: XlsxError) -> Diagnostic {
    let message =
        text!("The workbook cannot be written ({error})", "Die Arbeitsmappe lässt sich nicht schreiben ({error})");
    Diagnostic::error(Code::Unwritable, message)
        .help(text!("Choose another format, such as CSV.", "Wählen Sie ein anderes Format, etwa CSV."))
}

/// A table of texts with a heading row.
pub fn xlsx(rows: &[Vec<String>]) -> Result<Vec<u8>, Diagnostic> {
    let write = || {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        for (row, cells) in (0..).zip(rows) {
            let format = if row == 0 { Format::new().set_bold() } else { Format::new() };
            for (column, cell) in (0..).zip(cells) {
                sheet.write_string_with_format(row, column, cell, &format)?;
            }
        }
        sheet.autofit();
        book.save_to_buffer()
    };
    write().map_err(workbook_error)
}

/// A workbook can hold only binary numbers; this is the nearest one to a finished result.
pub fn cell_number(value: &crate::base::number::Number) -> f64 {
    crate::base::number::Figure::new(value.clone(), 20).plain().parse().unwrap_or_default()
}
