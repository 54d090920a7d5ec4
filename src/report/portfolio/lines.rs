//! A list's bills as lines of CSV or JSON.

use std::io::Write;

use super::digits::Digits;
use crate::base::number::DecimalMark;
use crate::base::text::Lang;
use crate::engine::bill::portfolio::{Encoder, Listed};
use crate::engine::bill::{Cents, Figures};
use crate::report::spreadsheet;

/// Text with room behind it, into which amounts are written in place.
#[derive(Default)]
pub struct Lines {
    buffer: Vec<u8>,
    length: usize,
}

/// For any amount and the byte after it.
const ROOM: usize = Digits::LONGEST + 1;
/// Ten billion euros, and the byte after them.
const LONG_AMOUNT: usize = 15;

/// Returns what is left of `room`.
#[inline(always)]
fn write_cents<'r>(room: &'r mut [u8], digits: &Digits, cents: i128, after: u8) -> &'r mut [u8] {
    let Some([own @ .., _]) = room.first_chunk_mut::<ROOM>() else { return room };
    let length = digits.write(own, cents);
    let Some([last, rest @ ..]) = room.get_mut(length..) else { return &mut [] };
    *last = after;
    rest
}

impl Lines {
    /// A run of rows mostly gives less.
    const USUAL_SIZE: usize = 384 * 1024;
    /// Room is cleared just before it is needed, while that leaves it in the cache.
    const STEP: usize = 8 * 1024;

    pub fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.length).unwrap_or_default()
    }

    /// At least `size` bytes.
    #[inline(always)]
    fn room(&mut self, size: usize) -> &mut [u8] {
        if self.buffer.len() < self.length + size {
            self.grow(size);
        }
        self.buffer.get_mut(self.length..).unwrap_or_default()
    }

    #[cold]
    fn grow(&mut self, by: usize) {
        self.buffer.reserve(Lines::USUAL_SIZE.saturating_sub(self.buffer.len()));
        self.buffer.resize(self.length + by + Lines::STEP, 0);
    }

    #[inline(always)]
    fn push(&mut self, bytes: &[u8]) {
        if let Some(room) = self.room(bytes.len()).get_mut(..bytes.len()) {
            room.copy_from_slice(bytes);
        }
        self.length += bytes.len();
    }

    /// The amount, and a byte after it.
    #[inline(always)]
    fn push_cents(&mut self, digits: &Digits, cents: i128, after: u8) {
        let rest = write_cents(self.room(ROOM), digits, cents, after).len();
        self.length = self.buffer.len() - rest;
    }
}

impl Write for Lines {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// As a language writes a table.
pub struct Csv {
    separator: u8,
    digits: Digits,
    /// For each byte: whether an id may hold it without a second look.
    is_plain: [bool; 256],
}

impl Csv {
    pub fn of(lang: Lang) -> Csv {
        let is_plain = |byte: usize| matches!(byte as u8, b'-'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z');
        Csv {
            separator: spreadsheet::csv_start(lang).1,
            digits: Digits::with_mark(DecimalMark::of(lang).symbol() as u8),
            is_plain: std::array::from_fn(is_plain),
        }
    }
}

impl Encoder for Csv {
    type Encoded = Lines;

    fn size_of_bill(&self, charges: usize) -> usize {
        (charges + 3) * LONG_AMOUNT
    }

    #[inline(always)]
    fn encode(&self, out: &mut Lines, Listed { id, .. }: Listed<'_>, figures: Figures<'_, impl Cents>) {
        let (digits, separator, [net, vat, gross]) = (&self.digits, self.separator, figures.sums());
        if !id.starts_with('-') && id.bytes().all(|byte| self.is_plain.get(usize::from(byte)) == Some(&true)) {
            out.push(id.as_bytes());
        } else {
            out.push(spreadsheet::csv_cell(id, separator).as_bytes());
        }
        let Some((first, mut room)) = out.room(1 + (figures.charges().len() + 3) * ROOM).split_first_mut() else {
            return;
        };
        *first = separator;
        for cents in figures.charges() {
            room = write_cents(room, digits, cents, separator);
        }
        room = write_cents(room, digits, net, separator);
        room = write_cents(room, digits, vat, separator);
        let rest = write_cents(room, digits, gross, b'\n').len();
        out.length = out.buffer.len() - rest;
    }
}

/// An object for each bill.
pub struct Json {
    /// What stands before each amount.
    keys: Vec<String>,
    digits: Digits,
    is_array: bool,
}

impl Json {
    /// `keys` are the headings after `id`. In an array, each bill follows a comma; else each is a line.
    pub fn of(keys: &[String], is_array: bool) -> Json {
        let keys = keys.iter().map(|key| format!(",{}:\"", serde_json::Value::from(key.as_str()))).collect();
        Json { keys, digits: Digits::with_mark(b'.'), is_array }
    }
}

impl Encoder for Json {
    type Encoded = Lines;

    fn size_of_bill(&self, _charges: usize) -> usize {
        self.keys.iter().map(|key| key.len() + LONG_AMOUNT).sum()
    }

    fn encode(&self, out: &mut Lines, Listed { id, .. }: Listed<'_>, figures: Figures<'_, impl Cents>) {
        out.push(if self.is_array { b",\n{\"id\":" } else { b"{\"id\":" });
        // Writing to memory cannot fail.
        _ = serde_json::to_writer(&mut *out, id);
        for (key, cents) in self.keys.iter().zip(figures.all()) {
            out.push(key.as_bytes());
            out.push_cents(&self.digits, cents, b'"');
        }
        out.push(if self.is_array { b"}" } else { b"}\n" });
    }
}

#[cfg(test)]
mod tests {
    use super::{Csv, Encoder, Lang, Lines, Listed, spreadsheet};
    use crate::engine::bill::{Amounts, Figures, Lane};

    #[test]
    fn lines_stay_whole_while_the_buffer_grows() {
        let (csv, mut lines, mut expected) = (Csv::of(Lang::En), Lines::default(), String::new());
        for charges in (0..400).step_by(7).cycle().take(400) {
            let (cents, written) =
                if charges % 2 == 0 { (123_456, ",1234.56") } else { (-10_i128.pow(20), ",-1000000000000000000.00") };
            let amounts = Amounts { charges: vec![cents; charges], net: 5, vat: 1, provisional: false };
            csv.encode(&mut lines, Listed::without_bill("7", 1), Figures::of(&amounts, Lane::ONLY));
            expected += &format!("7{},0.05,0.01,0.06\n", written.repeat(charges));
        }
        assert!(expected.len() > 2 * Lines::USUAL_SIZE && lines.bytes() == expected.as_bytes());
    }

    #[test]
    fn an_id_is_written_as_a_cell_of_any_other_table() {
        let mut rng = fastrand::Rng::with_seed(2);
        let signs = Vec::from_iter("7aü -=+@＝,;\"'\n\r\t\u{1b}\u{202e}#".chars());
        for lang in [Lang::En, Lang::De].into_iter().cycle().take(1_000) {
            let id: String = (0..rng.usize(1..5)).map(|_| rng.choice(&signs).unwrap()).collect();
            let mut lines = Lines::default();
            lines.push(spreadsheet::csv_start(lang).0);
            Csv::of(lang).encode(
                &mut lines,
                Listed::without_bill(&id, 1),
                Figures::of(&Amounts::<i128>::default(), Lane::ONLY),
            );
            let zero = lang.pick("0.00", "0,00");
            let row = [&id, zero, zero, zero].map(str::to_owned).to_vec();
            assert_eq!(lines.bytes(), spreadsheet::csv(&[row], lang), "{id:?}");
        }
    }
}
