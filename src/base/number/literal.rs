//! Reading numbers as people write them.

use rust_decimal::Decimal;

use crate::base::limits;
use crate::base::text::Lang;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn of(lang: Lang) -> DecimalMark {
        lang.pick(DecimalMark::Point, DecimalMark::Comma)
    }

    pub fn symbol(self) -> char {
        match self {
            DecimalMark::Point => '.',
            DecimalMark::Comma => ',',
        }
    }

    /// The mark that groups thousands beside this one.
    pub fn other(self) -> DecimalMark {
        match self {
            DecimalMark::Point => DecimalMark::Comma,
            DecimalMark::Comma => DecimalMark::Point,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LiteralError {
    Malformed,
    TooManyDigits,
}

fn is_neutral_separator(c: char) -> bool {
    matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
}

fn all_digits(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
}

/// Reads a signed decimal. Thousands may be grouped, in threes, by the other mark or a blank; `_` may stand anywhere.
pub fn read_decimal(written: &str, mark: DecimalMark) -> Result<Decimal, LiteralError> {
    let negative = written.starts_with(['-', '−', '–']);
    let unsigned = written.strip_prefix(['-', '−', '–', '+']).unwrap_or(written).replace('_', "");
    let (whole, fraction) = match unsigned.split_once(mark.symbol()) {
        Some((whole, fraction)) if all_digits(fraction) => (whole, fraction),
        Some(_) => return Err(LiteralError::Malformed),
        None => (unsigned.as_str(), ""),
    };
    let mut groups = whole.split(|c| c == mark.other().symbol() || is_neutral_separator(c));
    let first = groups.next().unwrap_or_default();
    let mut digits = first.to_owned();
    for group in groups {
        if first.len() > 3 || first.starts_with('0') || group.len() != 3 {
            return Err(LiteralError::Malformed);
        }
        digits.push_str(group);
    }
    if first.is_empty() || !all_digits(&digits) {
        return Err(LiteralError::Malformed);
    }
    if digits.trim_start_matches('0').len() > limits::WHOLE_DIGITS as usize {
        return Err(LiteralError::TooManyDigits);
    }
    if !fraction.is_empty() {
        digits.push('.');
        digits.push_str(fraction);
    }
    let value = Decimal::from_str_exact(&digits).map_err(|_| LiteralError::TooManyDigits)?;
    Ok(if negative && !value.is_zero() { -value } else { value })
}

/// The decimal mark that a number proves, because it cannot be read with the other.
pub fn evident_mark(written: &str) -> Option<DecimalMark> {
    if !written.contains(['.', ',']) {
        return None;
    }
    let fits = |mark| read_decimal(written, mark) != Err(LiteralError::Malformed);
    match (fits(DecimalMark::Point), fits(DecimalMark::Comma)) {
        (true, false) => Some(DecimalMark::Point),
        (false, true) => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// Whether the one mark in a number such as `27.000` could group thousands as well as start decimals.
pub fn could_be_grouped(written: &str) -> bool {
    written.contains(['.', ','])
        && read_decimal(written, DecimalMark::Point).is_ok()
        && read_decimal(written, DecimalMark::Comma).is_ok()
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn groups_must_be_threes() {
        let read = |written, mark| read_decimal(written, mark).map(|value| value.to_string());
        assert_eq!(read("1.234.567,50", Comma), Ok("1234567.50".into()));
        assert_eq!(read("−1\u{a0}234.5", Point), Ok("-1234.5".into()));
        for written in ["1.5", "0.500", "1234.567", "1,2,3", ",5", "5,", "", "-", "1e3"] {
            assert_eq!(read(written, Comma), Err(LiteralError::Malformed), "{written}");
        }
        assert_eq!(read("0.12345678901234567890123456789012", Point), Err(LiteralError::TooManyDigits));
    }

    #[test]
    fn only_an_unambiguous_number_proves_its_mark() {
        assert_eq!(
            ["20,5", "0.500", "1.234.567", "27.000", "27"].map(evident_mark),
            [Some(Comma), Some(Point), Some(Comma), None, None]
        );
    }
}
