//! A portfolio's result, row by row: CSV, JSON Lines or a workbook.

use crate::base::text::Localize;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::spreadsheet::{self, cell_number, workbook_error};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, Figure, Number};
use crate::base::text::{Lang, Text, text};
use crate::engine::bill::{Amounts, Totals};
use crate::language::model::Tariff;

/// Titles in a language, or else names.
pub fn headings(tariff: &Tariff, titles: Option<Lang>) -> Vec<String> {
    let charges =
        tariff.charges.iter().map(|own| if titles.is_some() { own.head.title_or_name() } else { &own.head.name });
    let [id, sums @ ..] = titles.map_or(["id", "net", "vat", "gross"], |lang| {
        lang.pick(["Customer", "Net", "VAT", "Gross"], ["Kunde", "Netto", "Umsatzsteuer", "Brutto"])
    });
    [id].into_iter().chain(charges).chain(sums).map(str::to_owned).collect()
}

#[inline]
fn figures(amounts: &Amounts) -> impl Iterator<Item = i128> {
    amounts.charges.iter().copied().chain([amounts.net, amounts.vat, amounts.gross()])
}

/// The four digits of each number below 10,000 as bytes from 0 to 9, the first digit lowest.
#[expect(clippy::indexing_slicing, reason = "it is worked out while compiling")]
static FOUR_DIGITS: [u32; 10_000] = {
    let (mut all, mut number) = ([0; 10_000], 0);
    while number < 10_000 {
        all[number as usize] =
            (number / 1000) | (number / 100 % 10) << 8 | (number / 10 % 10) << 16 | (number % 10) << 24;
        number += 1;
    }
    all
};

/// A line's amounts on their way out.
struct Line {
    bytes: [u8; Line::LONGEST + 2 * Line::ROOM],
    length: usize,
}

impl Line {
    /// What an amount and the byte before it take at most.
    const ROOM: usize = 12;
    /// A power of two, so that a mask takes the place of checking bounds.
    const LONGEST: usize = 128;

    #[inline(always)]
    fn new() -> Line {
        Line { bytes: [0; _], length: 0 }
    }

    /// `None` for a negative or very large amount.
    ///
    /// Amounts differ in length from row to row, so a loop over their digits would be mispredicted each time.
    #[inline(always)]
    fn put(&mut self, cents: i128, [before, mark]: [u8; 2]) -> Option<()> {
        let cents = u32::try_from(cents).ok()?;
        let (euros, four) =
            (cents / 100, |number: u32| FOUR_DIGITS.get(number as usize).map(|digits| u64::from(*digits)));
        let digits = four(euros / 10_000)? | four(euros % 10_000)? << 32;
        let zeros = (digits | 1 << 56).trailing_zeros() / 8;
        let text = (digits | u64::from_ne_bytes([b'0'; 8])) >> (8 * zeros);
        let decimals = four(cents % 100)? >> 8 | u64::from_le_bytes([mark, b'0', b'0', 0, 0, 0, 0, 0]);

        let (start, whole) = (self.length % Line::LONGEST, 8 - zeros as usize);
        self.length += whole + 4;
        *self.bytes.get_mut(start)? = before;
        *self.bytes.get_mut(start + 1..)?.first_chunk_mut()? = text.to_le_bytes();
        *self.bytes.get_mut(start + 1 + whole..)?.first_chunk_mut()? = (decimals as u32).to_le_bytes();
        Some(())
    }

    #[inline(always)]
    fn put_all(&mut self, amounts: &Amounts, marks: [u8; 2]) -> Option<()> {
        for cents in &amounts.charges {
            self.put(*cents, marks)?;
        }
        self.put(amounts.net, marks)?;
        self.put(amounts.vat, marks)?;
        self.put(amounts.gross(), marks).filter(|()| self.length <= Line::LONGEST)
    }

    #[inline(always)]
    fn written(&self) -> &[u8] {
        self.bytes.get(..self.length).unwrap_or_default()
    }
}

fn write_cents(out: &mut Vec<u8>, cents: i128, marks @ [before, mark]: [u8; 2]) {
    let mut line = Line::new();
    match line.put(cents, marks) {
        Some(()) => out.extend_from_slice(line.written()),
        None => {
            out.push(before);
            write_any_cents(out, cents, mark);
        }
    }
}

#[cold]
fn write_any_cents(out: &mut Vec<u8>, cents: i128, mark: u8) {
    out.extend(
        Figure::cents(&Number::from_cents(cents)).plain().bytes().map(|byte| if byte == b'.' { mark } else { byte }),
    );
}

#[inline]
pub fn csv_row(out: &mut Vec<u8>, id: &str, amounts: &Amounts, lang: Lang) {
    let ((start, separator), mark) = (spreadsheet::csv_start(lang), DecimalMark::of(lang).symbol() as u8);
    let is_plain = |byte: u8| byte.is_ascii_alphabetic() || matches!(byte, b'-'..=b'9' | b'_');
    if id.bytes().all(|byte| byte.is_ascii_digit()) || (!id.starts_with('-') && id.bytes().all(is_plain)) {
        out.extend_from_slice(id.as_bytes());
    } else {
        let cell = spreadsheet::csv(&[vec![id.to_owned()]], lang);
        out.extend_from_slice(cell.get(start.len()..).unwrap_or_default().trim_ascii_end());
    }
    let (mut line, marks) = (Line::new(), [separator, mark]);
    match line.put_all(amounts, marks) {
        Some(()) => out.extend_from_slice(line.written()),
        None => figures(amounts).for_each(|cents| write_cents(out, cents, marks)),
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
        out.push(b':');
        write_cents(out, cents, *b"\".");
        out.push(b'"');
    }
    out.push(b'}');
}

/// Rows go to a temporary file as they come, so that memory stays flat.
pub struct ResultBook {
    book: Workbook,
    rows: u32,
    digits: Vec<u8>,
    /// Of each column of amounts, in cents.
    sums: Vec<i128>,
    lang: Lang,
}

impl ResultBook {
    const MOST_ROWS: u32 = 1_048_576;

    pub fn new(headings: &[String], lang: Lang) -> Result<ResultBook, Diagnostic> {
        let mut book = Workbook::new();
        let sheet = match cfg!(target_family = "wasm") {
            // A browser has no temporary files.
            true => book.add_worksheet(),
            false => book.add_worksheet_with_constant_memory().map_err(workbook_error)?,
        };
        let last = u16::try_from(headings.len()).unwrap_or(u16::MAX);
        sheet
            .set_name(lang.pick("Bills", "Abrechnungen"))
            .and_then(|sheet| sheet.set_column_range_width(0, last, 18))
            .and_then(|sheet| sheet.set_column_range_format(1, last, &Format::new().set_num_format("#,##0.00")))
            .and_then(|sheet| sheet.set_freeze_panes(1, 1))
            .and_then(|sheet| sheet.write_row_with_format(0, 0, headings, &Format::new().set_bold()))
            .map_err(workbook_error)?;
        Ok(ResultBook { book, rows: 1, digits: Vec::new(), sums: vec![0; headings.len()], lang })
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
                // A workbook can hold only binary numbers; reading the digits gives the nearest one.
                self.digits.clear();
                write_cents(&mut self.digits, cents, *b" .");
                sheet.write_number(
                    self.rows,
                    column,
                    String::from_utf8_lossy(&self.digits).trim_start().parse::<f64>().unwrap_or_default(),
                )?;
            }
            Ok(())
        };
        write().map_err(workbook_error)?;
        self.rows += 1;
        self.sums.iter_mut().zip(figures(amounts)).for_each(|(sum, cents)| *sum += cents);
        Ok(())
    }

    /// The totals have a sheet of their own, so that the bills can be sorted, filtered and summed.
    pub fn finish(mut self, tariff: &Tariff, remarks: &[Text]) -> Result<Vec<u8>, Diagnostic> {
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
            self.book.save_to_buffer()
        };
        write().map_err(workbook_error)
    }
}

/// Empty if there are none.
pub fn common_values(tariff: &Tariff, givens: &crate::language::model::Givens) -> Text {
    let values =
        Text::join(super::term::entered(tariff, givens).into_iter().map(|(input, value)| input.then(value)), "; ");
    let label = text!("Where the list has no value, this was taken", "Wo die Liste keinen Wert hat, wurde angesetzt");
    (!values.is_empty()).then(|| label.labelling(values).sentence()).text()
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

#[cfg(test)]
mod tests {
    use super::{Amounts, Lang, csv_row, write_cents};

    #[test]
    fn a_line_of_any_length_is_whole() {
        for charges in 0..40 {
            let (amounts, mut line) =
                (Amounts { charges: vec![123_456; charges], net: 5, ..Amounts::default() }, Vec::new());
            csv_row(&mut line, "7", &amounts, Lang::En);
            assert_eq!(line, format!("7{},0.05,0.00,0.05\n", ",1234.56".repeat(charges)).into_bytes());
        }
    }

    #[test]
    fn the_quick_way_writes_cents_as_the_plain_one_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let edges = (0..13).flat_map(|power| [10_i128.pow(power) - 1, 10_i128.pow(power)]);
        for cents in edges.chain((0..20_000).map(|round| rng.i128(..).abs() % 10_i128.pow(round % 11 + 1))) {
            let mut written = Vec::new();
            write_cents(&mut written, cents, *b";,");
            assert_eq!(written, format!(";{},{:02}", cents / 100, cents % 100).into_bytes());
        }
    }
}
