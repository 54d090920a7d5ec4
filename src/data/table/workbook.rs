//! Rows of an xlsx workbook, with numbers and dates as Excel shows them.

use std::io::Seek;
use std::sync::Arc;

use calamine::{DataRef, Reader, SheetType, Xlsx};
use rust_decimal::Decimal;

use super::row::{Flow, Row, Seekable, row_too_long, unreadable};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::text;

pub type Workbook<'f> = Xlsx<&'f mut dyn Seekable>;

pub fn open<'f>(name: &str, mut file: &'f mut dyn Seekable) -> Result<Workbook<'f>, Diagnostic> {
    Seek::rewind(&mut file).map_err(|error| unreadable(name, &error))?;
    Xlsx::new(file).map_err(|error| unreadable(name, &error))
}

/// A Destatis report repeats its printed sheets in `csv-…` sheets, which are the ones to read.
pub fn data_sheets(book: &Workbook<'_>) -> Vec<String> {
    let all =
        book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| sheet.name.clone());
    let for_programs =
        |name: &String| name.strip_prefix("csv-").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if all.clone().any(|name| for_programs(&name)) { all.filter(for_programs).collect() } else { all.collect() }
}

/// Excel keeps 15 significant digits; what lies beyond is the noise of binary fractions.
fn decimal(value: f64) -> Option<Decimal> {
    let shortest = value.to_string();
    let written = if shortest.len() <= 15 || !shortest.contains('.') {
        Decimal::from_str_exact(&shortest)
    } else {
        Decimal::from_scientific(&format!("{value:.14e}"))
    };
    written.ok().map(|number| number.normalize())
}

/// Keeps what a number format adds to the meaning: a per cent sign, or leading zeros.
fn number_text(value: Decimal, format: &str) -> String {
    let unquoted: String = format.replace("\\%", "").split('"').step_by(2).collect();
    match value.checked_mul(Decimal::ONE_HUNDRED) {
        Some(percent) if unquoted.contains('%') => format!("{} %", percent.normalize()),
        _ if value.scale() == 0 && format.len() < 30 && format.bytes().all(|byte| byte == b'0') => {
            format!("{value:0>width$}", width = format.len())
        }
        _ => value.to_string(),
    }
}

/// The cell's text, and whether it is a number.
fn cell_text(value: &DataRef<'_>, format: &str) -> (String, bool) {
    match value {
        DataRef::Int(whole) => (number_text((*whole).into(), format), true),
        DataRef::Float(float) => {
            (decimal(*float).map_or_else(|| format!("{float:e}"), |number| number_text(number, format)), true)
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.clone(), false),
        DataRef::SharedString(text) => ((*text).to_owned(), false),
        DataRef::Bool(flag) => (flag.to_string(), false),
        DataRef::DateTime(moment) if moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            (format!("{year:04}-{month:02}-{day:02}"), false)
        }
        DataRef::DateTime(moment) => (format!("#{}", moment.as_f64()), false),
        DataRef::Error(error) => (error.to_string(), false),
        DataRef::Empty => (String::new(), false),
    }
}

pub fn scan(
    book: &mut Workbook<'_>,
    sheet: &str,
    label: &Arc<str>,
    visit: &mut dyn FnMut(&Row) -> Flow,
) -> Result<(), Diagnostic> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(|error| unreadable(label, &error))?;
    let formats: Vec<String> = cells
        .styles()
        .iter()
        .map(|style| style.number_format.as_ref().map(|format| format.format_code.clone()).unwrap_or_default())
        .collect();
    let (mut row, mut size) = (Row::empty(label), 0);
    loop {
        let next = cells.next_cell_with_style_id().map_err(|error| unreadable(label, &error))?;
        let line = next.as_ref().map(|(cell, _)| cell.get_position().0 as usize + 1);
        if line != Some(row.line) {
            if !row.is_blank() && visit(&row)?.is_break() {
                return Ok(());
            }
            row.clear();
            row.line = line.unwrap_or_default();
        }
        let Some((cell, style)) = next else { return Ok(()) };
        let (text, is_number) = cell_text(cell.get_value(), formats.get(style).map_or("", String::as_str));
        let column = cell.get_position().1 as usize;
        if text.is_empty() {
            continue;
        }
        if column >= limits::COLUMNS || row.bytes() + text.len() > limits::ROW_BYTES {
            return Err(row_too_long(row.place()));
        }
        // One shared text can fill any number of cells, so the packed size says nothing about this.
        size += text.len() + column.saturating_sub(row.width());
        if size > limits::UNPACKED_BYTES {
            let most = limits::mebibytes(limits::UNPACKED_BYTES);
            let message = text!(
                "The sheet's cells hold more than {most} MiB",
                "Die Zellen des Blatts enthalten mehr als {most} MiB"
            );
            return Err(Diagnostic::error(Code::LimitExceeded, message)
                .in_table(row.place())
                .help(text!("Save only the part that is needed.", "Speichern Sie nur den benötigten Teil.")));
        }
        while row.width() < column {
            row.push("");
            row.numeric.push(false);
        }
        row.push(&text);
        row.numeric.push(is_number);
    }
}
