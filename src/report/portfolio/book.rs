//! A list's bills as a workbook.

use std::ops::ControlFlow;

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::digits::Digits;
use super::{headings, pieces};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::{Lang, Text, text};
use crate::engine::bill::portfolio::{Encoder, Listed};
use crate::engine::bill::{Cents, Figures};
use crate::language::model::Tariff;
use crate::report::page::Cells;
use crate::report::spreadsheet::{Rows, cell_number, workbook_error};

pub struct BookRow {
    id: String,
    /// Each amount in cents, and as the nearest binary number, which is all that a workbook can hold.
    figures: Vec<(i128, f64)>,
}

pub struct BookRows(Digits);

impl Default for BookRows {
    fn default() -> BookRows {
        BookRows(Digits::with_mark(b'.'))
    }
}

impl Encoder for BookRows {
    type Encoded = Vec<BookRow>;

    fn size_of_bill(&self, charges: usize) -> usize {
        (charges + 3) * size_of::<(i128, f64)>()
    }

    fn encode(&self, out: &mut Vec<BookRow>, Listed { id, .. }: Listed<'_>, figures: Figures<'_, impl Cents>) {
        let nearest = |cents| {
            let mut room = [0; Digits::LONGEST];
            let length = self.0.write(&mut room, cents);
            String::from_utf8_lossy(room.get(..length).unwrap_or_default()).parse().unwrap_or_default()
        };
        out.push(BookRow { id: id.to_owned(), figures: figures.all().map(|cents| (cents, nearest(cents))).collect() });
    }
}

/// Its rows go to a temporary file as they come, so that memory stays flat.
fn long_worksheet(book: &mut Workbook) -> Result<&mut Worksheet, Diagnostic> {
    match cfg!(target_family = "wasm") {
        // A browser has no temporary files.
        true => Ok(book.add_worksheet()),
        false => book.add_worksheet_with_constant_memory().map_err(workbook_error),
    }
}

/// For so many customers below a row of headings.
fn check_fits(customers: usize) -> Result<(), Diagnostic> {
    const MOST_ROWS: usize = 1_048_576;
    if customers < MOST_ROWS {
        return Ok(());
    }
    let message =
        text!("A worksheet cannot hold this many customers", "So viele Kunden passen nicht in ein Tabellenblatt");
    let help = text!("Write CSV, or split the list.", "Schreiben Sie CSV, oder teilen Sie die Liste.");
    Err(Diagnostic::error(Code::LimitExceeded, message).help(help))
}

/// A table of texts, with a row of headings and one for each customer.
pub fn book_of_texts(rows: Rows<'_>, customers: usize) -> Result<Vec<u8>, Diagnostic> {
    /// So many are held in memory, where the columns can be fitted to them.
    const MOST_HELD: usize = 2_000;
    check_fits(customers)?;
    let mut book = Workbook::new();
    let sheet = if customers > MOST_HELD { long_worksheet(&mut book)? } else { book.add_worksheet() };
    let (bold, mut row) = (Format::new().set_bold(), 0);
    let mut write_row = |cells: &Cells| {
        for (column, cell) in (0..).zip(cells.iter()) {
            match row {
                0 => sheet.set_column_width(column, 18)?.write_string_with_format(row, column, cell, &bold)?,
                _ => sheet.write_string(row, column, cell)?,
            };
        }
        row += 1;
        Ok::<_, XlsxError>(())
    };
    pieces::on_disk(|| Ok(rows(&mut |cells| write_row(cells).map_err(std::io::Error::other))?))?;
    if customers <= MOST_HELD {
        sheet.autofit();
    }
    let mut bytes = Vec::new();
    pieces::save(book, |piece| {
        bytes.extend_from_slice(piece);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(bytes)
}

pub struct ResultBook {
    book: Workbook,
    rows: u32,
    /// Of each column of amounts, in cents.
    sums: Vec<i128>,
    lang: Lang,
}

impl ResultBook {
    pub fn new(headings: &[String], lang: Lang) -> Result<ResultBook, Diagnostic> {
        let mut book = Workbook::new();
        let sheet = long_worksheet(&mut book)?;
        let last = u16::try_from(headings.len()).unwrap_or(u16::MAX);
        sheet
            .set_name(lang.pick("Bills", "Abrechnungen"))
            .and_then(|sheet| sheet.set_column_range_width(0, last, 18))
            .and_then(|sheet| sheet.set_column_range_format(1, last, &Format::new().set_num_format("#,##0.00")))
            .and_then(|sheet| sheet.set_freeze_panes(1, 1))
            .and_then(|sheet| sheet.write_row_with_format(0, 0, headings, &Format::new().set_bold()))
            .map_err(workbook_error)?;
        Ok(ResultBook { book, rows: 1, sums: vec![0; headings.len()], lang })
    }

    pub fn add(&mut self, BookRow { id, figures }: &BookRow) -> Result<(), Diagnostic> {
        check_fits(self.rows as usize)?;
        let write = || -> Result<(), XlsxError> {
            let sheet = self.book.worksheet_from_index(0)?.write_string(self.rows, 0, id)?;
            (1..)
                .zip(figures)
                .try_for_each(|(column, (_, nearest))| sheet.write_number(self.rows, column, *nearest).map(drop))
        };
        pieces::on_disk(write)?;
        self.rows += 1;
        self.sums.iter_mut().zip(figures).for_each(|(sum, (cents, _))| *sum += cents);
        Ok(())
    }

    /// The totals have a sheet of their own, so that the bills can be sorted, filtered and summed.
    pub fn finish(
        mut self,
        tariff: &Tariff,
        remarks: &[Text],
        emit: impl FnMut(&[u8]) -> Result<ControlFlow<()>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (lang, bold, money) = (self.lang, Format::new().set_bold(), Format::new().set_num_format("#,##0.00"));
        let mut write = || {
            let sheet = self.book.add_worksheet().set_name(lang.pick("Totals", "Summen"))?;
            sheet.set_column_width(0, 44)?.set_column_width(1, 20)?;
            sheet.write_string_with_format(0, 0, tariff.head.title_or_name(), &bold)?;
            sheet.write_string_with_format(0, 1, lang.pick("Total in EUR", "Summe in EUR"), &bold)?;
            let mut rows = 1..;
            for ((title, sum), row) in headings(tariff, Some(lang)).iter().skip(1).zip(&self.sums).zip(&mut rows) {
                sheet.write_string(row, 0, title)?.write_number_with_format(
                    row,
                    1,
                    cell_number(&Number::from_cents(*sum)),
                    &money,
                )?;
            }
            for (remark, row) in remarks.iter().filter(|remark| !remark.is_empty()).zip(rows.skip(1)) {
                sheet.write_string(row, 0, remark.get(lang))?;
            }
            Ok(())
        };
        write().map_err(workbook_error)?;
        pieces::save(self.book, emit)
    }
}
