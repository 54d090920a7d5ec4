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

/// The eight digits of a number below 10⁸ as bytes, the first digit lowest, found without a loop.
#[inline]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let upper_twos = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = upper_twos | (fours - upper_twos * 100) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - tens * 10) << 8
}

/// What an amount and the byte before it take at most, with room for writes of a fixed size.
const ROOM: usize = 13;

/// Returns where it ends; `None` for a negative or very large amount.
///
/// Amounts differ in length from row to row, so a loop over their digits would be mispredicted each time. The length
/// is found apart from the digits, so that the next amount need not wait for them.
#[inline(always)]
fn put_cents(out: &mut [u8], at: usize, cents: i128, [before, mark]: [u8; 2]) -> Option<usize> {
    let cents = u64::try_from(cents).ok().filter(|cents| *cents < 10_000_000_000)?;
    let mut length = 1;
    for power in [1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000] {
        length += usize::from(cents >= power);
    }
    let digits = (eight_digits(cents / 100) | u64::from_ne_bytes([b'0'; 8])) >> (8 * (8 - length));
    let (room, rest): (&mut [u8; ROOM], _) = (out.get_mut(at..)?.first_chunk_mut()?, (cents % 100) as u8);
    *room.first_mut()? = before;
    *room.get_mut(1..)?.first_chunk_mut()? = digits.to_le_bytes();
    *room.get_mut(1 + length..)?.first_chunk_mut()? = [mark, b'0' + rest / 10, b'0' + rest % 10, 0];
    Some(at + length + 4)
}

#[inline(always)]
fn put_amounts(out: &mut [u8], mut at: usize, amounts: &Amounts, marks: [u8; 2]) -> Option<usize> {
    for cents in &amounts.charges {
        at = put_cents(out, at, *cents, marks)?;
    }
    at = put_cents(out, at, amounts.net, marks)?;
    at = put_cents(out, at, amounts.vat, marks)?;
    put_cents(out, at, amounts.gross(), marks)
}

fn write_cents(out: &mut Vec<u8>, cents: i128, marks @ [before, mark]: [u8; 2]) {
    let mut room = [0; ROOM];
    match put_cents(&mut room, 0, cents, marks) {
        Some(end) => out.extend_from_slice(room.get(..end).unwrap_or_default()),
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
    // Without a branch for each byte, whose outcome could not be foreseen.
    let is_plain = |byte: u8| byte.is_ascii_alphabetic() | matches!(byte, b'-'..=b'9') | (byte == b'_');
    if !id.starts_with('-') && id.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        out.extend_from_slice(id.as_bytes());
    } else {
        let cell = spreadsheet::csv(&[vec![id.to_owned()]], lang);
        out.extend_from_slice(cell.get(start.len()..).unwrap_or_default().trim_ascii_end());
    }
    let (start, marks) = (out.len(), [separator, mark]);
    out.resize(start + ROOM * (amounts.charges.len() + 3), 0);
    let end = put_amounts(out, start, amounts, marks);
    out.truncate(end.unwrap_or(start));
    if end.is_none() {
        figures(amounts).for_each(|cents| write_cents(out, cents, marks));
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
    use super::write_cents;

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
