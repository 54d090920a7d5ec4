//! Cents as euros with two decimals, quickly.
//!
//! Amounts differ in length from row to row, so a loop over their digits would be mispredicted each time. Their parts
//! are looked up instead, and written as whole words.

use std::io::Write;

/// For each number below 10,000: its digits, the first lowest, and how many they are. Zero has none.
#[expect(clippy::indexing_slicing, reason = "it is worked out while compiling")]
static LEADING: ([u32; 10_000], [u8; 10_000]) = {
    let (mut digits, mut lengths, mut number) = ([0; 10_000], [0; 10_000], 1);
    while number < 10_000 {
        let (tens, last) = (number / 10, b'0' as u32 + (number % 10) as u32);
        (digits[number], lengths[number]) = (digits[tens] | last << (8 * lengths[tens]), lengths[tens] + 1);
        number += 1;
    }
    (digits, lengths)
};

pub struct Digits {
    mark: u8,
    /// For each amount below ten euros: `7.05`.
    last: [[u8; 4]; 1_000],
}

type Room = [u8; Digits::LONGEST];

#[inline(always)]
fn leading(number: u32) -> Option<(u32, usize)> {
    Some((*LEADING.0.get(number as usize)?, usize::from(*LEADING.1.get(number as usize)? % 8)))
}

/// Like [`leading`], for up to eight digits.
#[inline(always)]
fn long_leading(number: u32) -> Option<(u64, usize)> {
    let ((first, length), (rest, length_of_rest)) = (leading(number / 10_000)?, leading(number % 10_000)?);
    let padded = u64::from(rest) << 32 >> (8 * length_of_rest) | u64::from(u32::from_ne_bytes(*b"0000"));
    Some((u64::from(first) | padded << (8 * length), length + 4))
}

impl Digits {
    /// Of any amount.
    pub const LONGEST: usize = 41;

    pub fn with_mark(mark: u8) -> Digits {
        let digit = |number: usize| b'0' + (number % 10) as u8;
        let last = std::array::from_fn(|cents| [digit(cents / 100), mark, digit(cents / 10), digit(cents)]);
        Digits { mark, last }
    }

    /// Tells how many bytes it took. It may touch those behind them.
    #[inline(always)]
    pub fn write(&self, room: &mut Room, cents: i128) -> usize {
        self.write_usual(room, cents).unwrap_or_else(|| self.write_unusual(room, cents).min(Digits::LONGEST))
    }

    /// From zero to about forty million euros.
    #[inline(always)]
    fn write_usual(&self, room: &mut [u8], cents: i128) -> Option<usize> {
        let cents = u32::try_from(cents).ok()?;
        let (tens, last) = (cents / 1_000, self.last.get((cents % 1_000) as usize)?);
        let (digits, length) = match leading(tens) {
            Some((digits, length)) => (digits.into(), length),
            None => long_leading(tens)?,
        };
        *room.first_chunk_mut()? = digits.to_le_bytes();
        *room.get_mut(length..)?.first_chunk_mut()? = *last;
        Some(length + 4)
    }

    #[inline(never)]
    fn write_unusual(&self, room: &mut Room, cents: i128) -> usize {
        let [sign, after_sign @ ..] = room;
        *sign = b'-';
        if let Some(length) = cents.checked_neg().and_then(|size| self.write_usual(after_sign, size)) {
            return length + 1;
        }
        let (size, mark, mut rest) = (cents.unsigned_abs(), char::from(self.mark), room.as_mut_slice());
        // There is room for any amount.
        _ = write!(rest, "{}{}{mark}{:02}", if cents < 0 { "-" } else { "" }, size / 100, size % 100);
        Digits::LONGEST - rest.len()
    }
}

#[cfg(test)]
mod tests {
    use super::Digits;

    #[test]
    fn the_quick_way_writes_cents_as_the_plain_one_does() {
        let (mut rng, digits) = (fastrand::Rng::with_seed(1), Digits::with_mark(b','));
        let edges = (0..39).flat_map(|power| [10_i128.pow(power) - 1, 10_i128.pow(power)]).chain([i128::MAX]);
        for size in edges.chain((0..20_000).map(|round| rng.i128(0..10_i128.pow(round % 13 + 1)))) {
            for (cents, sign) in [(size, ""), (-size, if size > 0 { "-" } else { "" })] {
                let mut room = [b'x'; Digits::LONGEST];
                let length = digits.write(&mut room, cents);
                assert_eq!(str::from_utf8(&room[..length]), Ok(&*format!("{sign}{},{:02}", size / 100, size % 100)));
            }
        }
    }
}
