//! A portfolio's result, row by row: CSV, JSON Lines or a workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::spreadsheet::{self, workbook_error};
use crate::bill::portfolio::{Amounts, Totals};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Tariff;
use crate::number::{DecimalMark, Number};
use crate::text::{Lang, Text, text};

pub fn headings(tariff: &Tariff) -> Vec<String> {
    let charges = tariff.charges.iter().map(|charge| charge.head.name.as_str());
    ["id"].into_iter().chain(charges).chain(["net", "vat", "gross"]).map(str::to_owned).collect()
}

#[inline]
fn figures(amounts: &Amounts) -> impl Iterator<Item = i128> {
    amounts.charges.iter().copied().chain([amounts.net, amounts.vat, amounts.gross()])
}

#[inline]
fn write_cents(out: &mut Vec<u8>, cents: i128, mark: u8) {
    if cents == 0 {
        return out.extend_from_slice(&[b'0', mark, b'0', b'0']);
    }
    if cents < 0 {
        out.push(b'-');
    }
    let mut digits = itoa::Buffer::new();
    // Dividing 128 bits is several times slower, and hardly ever needed.
    let (euros, rest) = match u64::try_from(cents.unsigned_abs()) {
        Ok(cents) => (digits.format(cents / 100), (cents % 100) as u8),
        Err(_) => (digits.format(cents.unsigned_abs() / 100), (cents.unsigned_abs() % 100) as u8),
    };
    out.extend_from_slice(euros.as_bytes());
    out.extend_from_slice(&[mark, b'0' + rest / 10, b'0' + rest % 10]);
}

#[inline]
pub fn csv_row(out: &mut Vec<u8>, id: &str, amounts: &Amounts, lang: Lang) {
    let ((start, separator), mark) = (spreadsheet::csv_start(lang), DecimalMark::of(lang).symbol() as u8);
    if id.bytes().enumerate().all(|(position, byte)| {
        byte.is_ascii_alphanumeric() || (position > 0 && matches!(byte, b'-' | b'_' | b'/' | b'.'))
    }) {
        out.extend_from_slice(id.as_bytes());
    } else {
        let cell = spreadsheet::csv(&[vec![id.to_owned()]], lang);
        out.extend_from_slice(cell.get(start.len()..).unwrap_or_default().trim_ascii_end());
    }
    for cents in figures(amounts) {
        out.push(separator);
        write_cents(out, cents, mark);
    }
    out.push(b'\n');
}

/// `keys` are the headings after `id`.
pub fn json_row(out: &mut Vec<u8>, id: &str, amounts: &Amounts, keys: &[String]) {
    out.extend_from_slice(b"{\"id\":");
    // Writing to memory cannot fail.
    _ = serde_json::to_writer(&mut *out, id);
    for (key, cents) in keys.iter().zip(figures(amounts)) {
        out.push(b',');
        _ = serde_json::to_writer(&mut *out, key);
        out.extend_from_slice(b":\"");
        write_cents(out, cents, b'.');
        out.push(b'"');
    }
    out.push(b'}');
}

/// Rows go to a temporary file as they come, so that memory stays flat.
pub struct ResultBook {
    book: Workbook,
    rows: u32,
    money: Format,
}

impl ResultBook {
    const MOST_ROWS: u32 = 1_048_576;

    pub fn new(headings: &[String]) -> Result<ResultBook, Diagnostic> {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet_with_constant_memory().map_err(workbook_error)?;
        let last = u16::try_from(headings.len()).unwrap_or(u16::MAX);
        sheet
            .set_column_range_width(0, last, 16)
            .and_then(|sheet| sheet.set_freeze_panes(1, 1))
            .and_then(|sheet| sheet.write_row_with_format(0, 0, headings, &Format::new().set_bold()))
            .map_err(workbook_error)?;
        Ok(ResultBook { book, rows: 1, money: Format::new().set_num_format("#,##0.00") })
    }

    pub fn add(&mut self, id: &str, amounts: &Amounts) -> Result<(), Diagnostic> {
        if self.rows == ResultBook::MOST_ROWS {
            let message = text!(
                "A worksheet cannot hold this many customers",
                "So viele Kunden passen nicht in ein Tabellenblatt"
            );
            return Err(Diagnostic::error(Code::LimitExceeded, message)
                .help(text!("Write CSV, or split the list.", "Schreiben Sie CSV, oder teilen Sie die Liste.")));
        }
        let mut write = || -> Result<(), XlsxError> {
            let sheet = self.book.worksheet_from_index(0)?.write_string(self.rows, 0, id)?;
            for (column, cents) in (1..).zip(figures(amounts)) {
                sheet.write_number_with_format(
                    self.rows,
                    column,
                    spreadsheet::cell_number(&Number::from_cents(cents)),
                    &self.money,
                )?;
            }
            Ok(())
        };
        write().map_err(workbook_error)?;
        self.rows += 1;
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<u8>, Diagnostic> {
        self.book.save_to_buffer().map_err(workbook_error)
    }
}

pub fn summary(totals: Totals) -> Text {
    let (count, euros) = (Number::count, |cents| super::bill::euros(&Number::from_cents(cents)));
    let sums = text!(
        "Customers billed: {billed}. Net {net}, VAT {vat}, gross {gross}.",
        "Abgerechnete Kunden: {billed}. Netto {net}, Umsatzsteuer {vat}, brutto {gross}.",
        billed = count(totals.billed),
        net = euros(totals.net),
        vat = euros(totals.vat),
        gross = euros(totals.net + totals.vat)
    );
    let provisional = (totals.provisional > 0).then(|| {
        text!("PROVISIONAL bills among them: {count}.", "Davon VORLÄUFIG: {count}.", count = count(totals.provisional))
    });
    let refused = (totals.refused > 0).then(|| {
        text!("Rows NOT billed: {count}.", "NICHT abgerechnete Zeilen: {count}.", count = count(totals.refused))
    });
    sums.then(provisional).then(refused)
}
