//! A stored value with what its number format adds to its meaning.

use calamine::DataRef;
use rust_decimal::Decimal;

use crate::base::calendar::Grain;
use crate::data::table::heading;
use crate::data::table::row::Kind;

#[derive(Clone, Default)]
pub struct Shown {
    pub text: String,
    pub kind: Kind,
}

/// Excel keeps 15 significant digits; what lies beyond is the noise of binary fractions.
pub fn decimal(value: f64) -> Option<Decimal> {
    let shortest = value.to_string();
    let written = if shortest.len() <= 15 || !shortest.contains('.') {
        Decimal::from_str_exact(&shortest)
    } else {
        Decimal::from_scientific(&format!("{value:.14e}"))
    };
    written.ok().map(|number| number.normalize())
}

/// The first section of a format, taken apart.
#[derive(Default)]
struct Parts {
    pattern: String,
    /// The text after the digits.
    suffix: String,
}

fn parts(format: &str) -> Parts {
    let (mut parts, mut letters) = (Parts::default(), format.chars());
    while let Some(letter) = letters.next().filter(|letter| *letter != ';') {
        match letter {
            '"' => parts.suffix.extend(letters.by_ref().take_while(|c| *c != '"')),
            '\\' => parts.suffix.extend(letters.next()),
            '_' | '*' => _ = letters.next(),
            '[' => {
                let inner: String = letters.by_ref().take_while(|c| *c != ']').collect();
                parts.suffix.extend(inner.strip_prefix('$').and_then(|currency| currency.split('-').next()));
            }
            '0' | '#' | '?' => {
                parts.pattern.push(letter);
                parts.suffix.clear();
            }
            '€' | '/' | ' ' => parts.suffix.push(letter),
            _ => parts.pattern.push(letter),
        }
    }
    parts
}

impl Shown {
    pub fn words(text: &str) -> Shown {
        Shown { text: text.to_owned(), kind: Kind::Text }
    }

    pub fn unsolved() -> Shown {
        Shown { text: "=…".to_owned(), kind: Kind::Unsolved }
    }

    pub fn percent(share: Decimal) -> Shown {
        Shown::number(share.checked_mul(Decimal::ONE_HUNDRED).unwrap_or(share).normalize(), "%")
    }

    pub fn number(value: Decimal, suffix: &str) -> Shown {
        let suffix = suffix.trim_matches([' ', '\u{a0}', '(', ')', '-']);
        let counts_pieces = heading::is_one_of(suffix, &["stk", "st", "stueck", "anzahl", "x", "pcs"]);
        let is_telling = suffix.contains(|c: char| c.is_alphabetic() || "€%$£".contains(c)) && !counts_pieces;
        Shown { text: if is_telling { format!("{value} {suffix}") } else { value.to_string() }, kind: Kind::Number }
    }

    fn formatted(value: Decimal, format: &str) -> Shown {
        let Parts { pattern, suffix } = parts(format);
        if pattern.contains('%') {
            return Shown::percent(value);
        }
        if value.scale() == 0 && format.len() < 30 && format.bytes().all(|byte| byte == b'0') {
            return Shown { text: format!("{value:0>width$}", width = format.len()), kind: Kind::Number };
        }
        // Each comma after the digits shows thousands, and the unit is that of what is shown.
        let thousands = pattern.chars().rev().take_while(|c| *c == ',' && suffix.contains(char::is_alphabetic));
        Shown::number(thousands.fold(value, |value, _| value / Decimal::ONE_THOUSAND).normalize(), &suffix)
    }

    fn date(iso: String, format: &str) -> Shown {
        let pattern = parts(format).pattern.to_lowercase();
        let kind = match ['d', 'm', 'y'].map(|letter| pattern.contains(letter)) {
            [false, true, true] => Kind::ShownAs(Grain::Month),
            [false, false, true] => Kind::ShownAs(Grain::Year),
            _ => Kind::Text,
        };
        Shown { text: iso, kind }
    }

    pub fn of(value: &DataRef<'_>, format: &str) -> Shown {
        match value {
            DataRef::Int(whole) => Shown::formatted((*whole).into(), format),
            DataRef::Float(float) => decimal(*float)
                .map_or_else(|| Shown::words(&format!("{float:e}")), |number| Shown::formatted(number, format)),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Shown::words(text),
            DataRef::SharedString(text) => Shown::words(text),
            DataRef::Bool(flag) => Shown::words(&flag.to_string()),
            DataRef::DateTime(moment) if moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64()) => {
                let (year, month, day, ..) = moment.to_ymd_hms_milli();
                Shown::date(format!("{year:04}-{month:02}-{day:02}"), format)
            }
            DataRef::DateTime(moment) => Shown::words(&format!("#{}", moment.as_f64())),
            DataRef::Error(error) => Shown::words(&error.to_string()),
            DataRef::Empty => Shown::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_s_unit_is_kept() {
        for (format, shown) in [
            (r#"#,##0.0 "MWh""#, "27000 MWh"),
            (r"0\ \k\W;[Red]\-0", "27000 kW"),
            (r#"#,##0.0, "MWh""#, "27 MWh"),
            (r"_-* #,##0.00\ [$€-407]_-", "27000 €"),
            (r#"0 "Stk.""#, "27000"),
            ("General", "27000"),
            ("000000", "027000"),
        ] {
            assert_eq!(Shown::of(&DataRef::Int(27_000), format).text, shown, "{format}");
        }
    }
}
