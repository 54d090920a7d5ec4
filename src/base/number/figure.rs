//! A number with the decimals that it is shown with.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{DecimalMark, Number, RoundingMode};
use crate::base::text::{Lang, Localize, Text};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Figure {
    /// Exact; only showing it rounds.
    pub value: Number,
    pub decimals: u32,
}

impl Figure {
    /// Decimals of a value that no rule rounds.
    pub const UNROUNDED: u32 = 6;

    pub fn new(value: Number, decimals: u32) -> Figure {
        Figure { value, decimals }
    }

    pub fn cents(euros: &Number) -> Figure {
        Figure::new(euros.clone(), 2)
    }

    /// With the decimals that the value needs: at least `fewest`, and six if it goes on.
    pub fn natural(value: Number, fewest: u32) -> Figure {
        let decimals = value.exact_decimals(Figure::UNROUNDED).unwrap_or(Figure::UNROUNDED).max(fewest);
        Figure::new(value, decimals)
    }

    /// Like [`Figure::natural`], for a value that someone stated and that must not look rounded.
    pub fn in_full(value: Number, fewest: u32) -> Figure {
        let decimals = value.exact_decimals(Decimal::MAX_SCALE).unwrap_or(Figure::UNROUNDED).max(fewest);
        Figure::new(value, decimals)
    }

    pub fn percent(share: &Number) -> Figure {
        Figure::new(share * &Number::whole(100), 2)
    }

    /// The value as it is shown.
    pub fn shown(&self) -> Number {
        self.value.round(self.decimals)
    }

    /// With a decimal point and no grouping, for programs.
    pub fn plain(&self) -> String {
        self.write(DecimalMark::Point, false)
    }

    pub fn to_decimal(&self) -> Option<Decimal> {
        Decimal::from_str_exact(&self.plain()).ok()
    }

    pub fn write(&self, mark: DecimalMark, grouped: bool) -> String {
        let units = self.shown().share_of(&Number::place(self.decimals)).to_big().to_integer();
        let mut written = String::from(if units.sign() == num_bigint::Sign::Minus { "-" } else { "" });
        push_digits(&mut written, &units.magnitude().to_string(), self.decimals as usize, mark, grouped);
        written
    }

    /// With a plus sign where it is positive.
    pub fn signed(&self) -> Text {
        Text::each(|lang| format!("{}{}", if self.shown().is_positive() { "+" } else { "" }, self.localize(lang)))
    }
}

/// The last of `digits` are the decimals.
fn push_digits(out: &mut String, digits: &str, decimals: usize, mark: DecimalMark, grouped: bool) {
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    for (position, digit) in whole.chars().enumerate() {
        if grouped && position > 0 && (whole.len() - position).is_multiple_of(3) {
            out.push(mark.other().symbol());
        }
        out.push(digit);
    }
    if whole.is_empty() {
        out.push('0');
    }
    if decimals > 0 {
        out.push(mark.symbol());
        out.extend(std::iter::repeat_n('0', decimals - fraction.len()));
        out.push_str(fraction);
    }
}

/// A figure with two decimals, such as an amount in euros. Long lists hold and write these, since they are quick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Hundredths(pub i128);

impl Hundredths {
    /// Rounded, halves away from zero. `None` for a divisor of zero.
    pub fn of_ratio(hundredths: i128, divisor: i128) -> Option<Hundredths> {
        let signed = hundredths.checked_mul(divisor.signum()).filter(|_| divisor != 0)?;
        Some(Hundredths(RoundingMode::HalfAwayFromZero.divide(signed, divisor.abs())))
    }

    pub fn of(number: &Number) -> Option<Hundredths> {
        (number.round(2) * Number::whole(100)).floor().map(Hundredths)
    }

    /// `None` of zero.
    pub fn in_percent_of(self, whole: Hundredths) -> Option<Hundredths> {
        Hundredths::of_ratio(self.0.checked_mul(10_000)?, whole.0.abs())
    }

    pub fn figure(self) -> Figure {
        Figure::cents(&Number::from_cents(self.0))
    }

    /// Without its sign.
    pub fn push_digits(self, out: &mut String, mark: DecimalMark, grouped: bool) {
        push_digits(out, itoa::Buffer::new().format(self.0.unsigned_abs()), 2, mark, grouped);
    }
}

impl std::ops::Sub for Hundredths {
    type Output = Hundredths;

    fn sub(self, other: Hundredths) -> Hundredths {
        Hundredths(self.0 - other.0)
    }
}

impl From<Decimal> for Figure {
    fn from(value: Decimal) -> Figure {
        Figure::new(value.into(), value.scale())
    }
}

impl Localize for Figure {
    fn localize(&self, lang: Lang) -> String {
        self.write(DecimalMark::of(lang), true).replace('-', "−")
    }
}

impl Localize for Number {
    fn localize(&self, lang: Lang) -> String {
        Figure::natural(self.clone(), 0).localize(lang)
    }
}

impl Number {
    /// What its last decimal is worth where it is shown in full: 0.01 for 7.25.
    pub fn last_place(&self) -> Number {
        Number::place(Figure::in_full(self.clone(), 0).decimals)
    }

    /// "40.00 %" for 0.4, for a column.
    pub fn as_aligned_percent(&self) -> Text {
        Figure::percent(self).text().then("%")
    }

    /// "40 %" for 0.4, with up to two decimals.
    pub fn as_percent(&self) -> Text {
        Figure::natural(Figure::percent(self).shown(), 0).text().then("%")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_written_in_each_language() {
        let figure = Figure::new(Number::ratio(-1_234_567_895, 1000), 2);
        assert_eq!(figure.localize(Lang::De), "−1.234.567,90");
        assert_eq!(figure.localize(Lang::En), "−1,234,567.90");
        assert_eq!(figure.plain(), "-1234567.90");
        assert_eq!(Figure::new(Number::ratio(-1, 1000), 2).plain(), "0.00");
    }
}
