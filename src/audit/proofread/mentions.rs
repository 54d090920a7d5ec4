//! The figures of a contract's text, in digits or in words.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::base::calendar::{Duration, MonthOfYear, TimeUnit};
use crate::base::number::{DecimalMark, Number, read_decimal};
use crate::base::source::Span;
use crate::base::unit::Unit;

/// What a figure counts, as far as the words after it say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Unknown,
    Money,
    /// Any other unit.
    Physical,
    Days,
    Months,
    Decimals,
    BaseYear,
}

pub struct Mention {
    pub span: Span,
    /// `1.500` and `40 %` can each be read in two ways. A period has its days or months first, then its count.
    pub readings: Vec<Number>,
    pub measure: Measure,
    pub unit: Option<Unit>,
    pub is_in_words: bool,
    pub is_negative: bool,
    /// The name that it multiplies in a formula.
    pub factor_of: Option<String>,
}

fn pattern(source: &str) -> Option<Regex> {
    Regex::new(source).ok()
}

static WORD: LazyLock<Option<Regex>> = LazyLock::new(|| {
    pattern(
        "(?:[kM]Wh|kW|EUR)|[A-Za-zÄÖÜäöüß][A-Za-zÄÖÜäöüß_0-9]*|[0-9]+(?:[.,][0-9]+|[\u{a0}\u{202f}\u{2009}][0-9]{3}\\b)*",
    )
});
static REFERENCE: LazyLock<Option<Regex>> =
    LazyLock::new(|| pattern(r"(§|Ziffern?|Ziff\.|Abs\.|Absatz|Nr\.|Satz|Punkt|Pkt\.|Anlage|Seite)\s*$"));
static RANGE_OF_MONTHS: LazyLock<Option<Regex>> = LazyLock::new(|| {
    pattern(r"^(?:\s+(?:[0-9x]{4}|des \w+|\w+es))*\s*(?:bis|-|–)\s*(?:einschließlich\s+)?(?:Ende\s+)?([A-Za-zä]+)")
});

const SMALL_NUMBERS: [&str; 19] = [
    "ein",
    "zwei",
    "drei",
    "vier",
    "fünf",
    "sechs",
    "sieben",
    "acht",
    "neun",
    "zehn",
    "elf",
    "zwölf",
    "dreizehn",
    "vierzehn",
    "fünfzehn",
    "sechzehn",
    "siebzehn",
    "achtzehn",
    "neunzehn",
];
const TENS: [&str; 8] = ["zwanzig", "dreißig", "vierzig", "fünfzig", "sechzig", "siebzig", "achtzig", "neunzig"];

pub fn mentions(text: &str) -> Vec<Mention> {
    let words = WORD.iter().flat_map(|word| word.find_iter(text)).map(|found| Span::new(found.start(), found.end()));
    let mention = |span: Span| {
        let near =
            |from: usize, to: usize| Span::new(text.floor_char_boundary(from), text.ceil_char_boundary(to)).slice(text);
        let word = Word {
            span,
            written: span.slice(text),
            before: near(span.start.saturating_sub(16), span.start),
            after: near(span.end, span.end + 60),
        };
        if word.written.starts_with(|c: char| c.is_ascii_digit()) {
            word.in_digits()
        } else {
            word.in_words().or_else(|| word.range_of_months())
        }
    };
    words.filter_map(mention).collect()
}

struct Word<'t> {
    span: Span,
    written: &'t str,
    before: &'t str,
    after: &'t str,
}

/// The count at the start of a word, and the rest of it: "neun" and "monatig".
fn count_in(word: &str) -> Option<(i64, &str)> {
    let starting = |words: &[&str], word| {
        (1..).zip(words).filter_map(|(count, own)| Some((count, str::strip_prefix(word, *own)?))).last()
    };
    let tens = |word| starting(&TENS, word).map(|(count, rest)| (10 * (count + 1), rest));
    let small = starting(&SMALL_NUMBERS, word);
    let compound =
        || small.and_then(|(ones, rest)| tens(rest.strip_prefix("und")?).map(|(tens, rest)| (tens + ones, rest)));
    tens(word).or_else(compound).or(small)
}

fn time_unit(word: &str) -> Option<TimeUnit> {
    let word = word.strip_prefix("kalender").or(word.strip_prefix("werk")).unwrap_or(word);
    let stems = [
        ("tag", TimeUnit::Days),
        ("täg", TimeUnit::Days),
        ("woch", TimeUnit::Weeks),
        ("wöch", TimeUnit::Weeks),
        ("monat", TimeUnit::Months),
        ("jahr", TimeUnit::Years),
        ("jähr", TimeUnit::Years),
    ];
    stems
        .into_iter()
        .find(|(stem, _)| word.strip_prefix(stem).is_some_and(|ending| ending.len() <= 7))
        .map(|(_, unit)| unit)
}

pub fn length(duration: Duration) -> (Number, Measure) {
    let Duration { count, unit } = duration.normalized();
    (Number::whole(count.into()), if unit == TimeUnit::Days { Measure::Days } else { Measure::Months })
}

impl Word<'_> {
    fn mention(&self, readings: Vec<Number>, measure: Measure) -> Mention {
        let is_in_words = !self.written.starts_with(|c: char| c.is_ascii_digit());
        let is_negative = self.before.trim_end().ends_with(['-', '−', '–']);
        let factor = self.after.trim_start_matches([' ', '*', '×', '·', '⋅', '%']);
        let factor = factor.strip_prefix("x ").unwrap_or(factor);
        let name = factor
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .filter(|name| name.starts_with(char::is_alphabetic))
            .unwrap_or_default();
        let name = if factor.strip_prefix(name).is_some_and(|rest| rest.starts_with(" 0/") || rest.starts_with(" 0 /"))
        {
            format!("{name}0")
        } else {
            name.to_owned()
        };
        Mention {
            span: self.span,
            readings,
            measure,
            unit: self.unit().filter(|_| measure == Measure::Money),
            is_in_words,
            is_negative,
            factor_of: Some(name).filter(|name| !name.is_empty()),
        }
    }

    /// "€ je kW und Jahr".
    fn unit(&self) -> Option<Unit> {
        let line =
            self.after.trim_start_matches([',', '-', '–']).lines().next()?.replace(" im ", "/").replace(" und ", "/");
        let words: Vec<&str> = line.split_whitespace().take(4).collect();
        (1..=words.len())
            .rev()
            .find_map(|count| Unit::parse_loosely(words.get(..count)?.join(" ").trim_end_matches(['.', ',', ';', ')'])))
    }

    /// The word that says what is counted, in lower case.
    fn counted(&self) -> String {
        let words = self
            .after
            .trim_start_matches(',')
            .split(|c: char| c.is_whitespace() || "-–()".contains(c))
            .map(str::to_lowercase);
        let is_filler = |word: &String| {
            word.is_empty()
                || ["weiter", "voll", "aufeinander"].iter().any(|stem| word.starts_with(stem))
                || count_in(word).is_some_and(|(_, rest)| rest.is_empty())
        };
        words
            .take(4)
            .find(|word| !is_filler(word))
            .unwrap_or_default()
            .trim_end_matches(['.', ',', ';', ':'])
            .to_owned()
    }

    fn counting(&self, count: i64, what: &str) -> Option<Mention> {
        if what.contains("stelle")
            && ["nachkomma", "dezimal", "komma", "stelle"].iter().any(|stem| what.starts_with(stem))
        {
            return Some(self.mention(vec![Number::whole(count)], Measure::Decimals));
        }
        let part = [("drittel", 3), ("viertel", 4), ("fünftel", 5), ("zehntel", 10)]
            .into_iter()
            .find(|(word, _)| what.trim_end_matches('n') == *word);
        if let Some((_, parts)) = part {
            return Some(self.mention(vec![Number::ratio(count, parts)], Measure::Unknown));
        }
        let (length, measure) =
            length(Duration::new(i32::try_from(count).ok().filter(|count| *count < 1_000)?, time_unit(what)?));
        Some(self.mention(vec![length, Number::whole(count)], measure))
    }

    fn in_words(&self) -> Option<Mention> {
        let lower = self.written.to_lowercase();
        if ["hälfte", "hälftig"].contains(&lower.as_str()) {
            return Some(self.mention(vec![Number::ratio(1, 2)], Measure::Unknown));
        }
        match count_in(&lower)? {
            (count, "") | (count @ 1, "e" | "em" | "en" | "er" | "es") => self.counting(count, &self.counted()),
            (count, rest) => self.counting(count, rest),
        }
    }

    /// "September bis November" is three months.
    fn range_of_months(&self) -> Option<Mention> {
        let first = MonthOfYear::from_name(self.written)?;
        let last = MonthOfYear::from_name(RANGE_OF_MONTHS.as_ref()?.captures(self.after)?.get(1)?.as_str())?;
        Some(
            self.mention(vec![Number::whole(((last.number() + 12 - first.number()) % 12 + 1).into())], Measure::Months),
        )
    }

    fn in_digits(&self) -> Option<Mention> {
        let what = self.counted();
        let unit = what
            .split(['/', '*'])
            .next()
            .unwrap_or_default()
            .trim_end_matches(|c: char| !c.is_alphanumeric() && c != '€');
        let is_money = ["€", "eur", "euro", "ct", "cent"].contains(&unit)
            || self.before.trim_end().ends_with(" €") && what.is_empty();
        let is_physical = Unit::synonym(unit).is_some() && unit.len() > 1 || ["m³", "°c", "minuten"].contains(&unit);
        let starts_line = self.before.trim_end_matches([' ', '-', '#']).ends_with('\n');
        let is_numbering = starts_line
            && !self.written.contains(',')
            && (self.after.starts_with(". ")
                || (self.written.contains('.')
                    && !is_money
                    && !is_physical
                    && self.after.trim_start().starts_with(char::is_alphabetic)));
        let is_paragraph = self.before.ends_with('(') && self.after.starts_with(')') && self.written.len() < 3;
        if is_numbering || is_paragraph || REFERENCE.as_ref().is_some_and(|reference| reference.is_match(self.before)) {
            return None;
        }
        let mut readings: Vec<Number> = [DecimalMark::Comma, DecimalMark::Point]
            .into_iter()
            .filter(|mark| *mark == DecimalMark::Comma || self.written.contains('.'))
            .filter_map(|mark| Some(read_decimal(self.written, mark).ok()?.into()))
            .collect();
        let first = readings.first()?.clone();
        if let Some(counted) = first.to_whole().and_then(|count| self.counting(count, &what)) {
            return Some(counted);
        }
        if what.starts_with('%') || what == "prozent" {
            readings.push(first * Number::place(2));
        }
        let measure = match self.after.trim_start().strip_prefix('=') {
            Some(rest) if rest.trim_start().starts_with("100") && self.written.len() == 4 => Measure::BaseYear,
            _ if is_money => Measure::Money,
            _ if is_physical => Measure::Physical,
            _ => Measure::Unknown,
        };
        Some(self.mention(readings, measure))
    }
}
