//! Where Destatis's GENESIS-Online has a series, and what to select so that a download holds it. The defaults often lack it.

use crate::base::text::{Localize, Text, quoted, text};
use crate::language::catalogue;
use crate::language::model::{Frequency, SeriesRequest};

pub const PRODUCER_PRICES: &str = "61241";

/// `61241-0004`.
pub fn is_table_number(name: &str) -> bool {
    let digits = |part: &str, length| part.len() == length && part.bytes().all(|byte| byte.is_ascii_digit());
    name.split_once('-').is_some_and(|(statistic, table)| digits(statistic, 5) && digits(table, 4))
}

/// The code that the report on energy prices prints for one of GP 2019.
pub fn label_in_report(name: &str) -> Option<String> {
    let own = catalogue::find(name).and_then(|entry| entry.in_report).map(str::to_owned);
    own.or_else(|| Some(format!("GP09-{}", name.replace(' ', "").strip_prefix("GP19-")?)))
}

#[derive(Clone, PartialEq, Eq)]
pub struct Choice {
    pub variable: String,
    pub key: String,
}

/// A table and a selection in it.
#[derive(Clone, PartialEq, Eq)]
pub struct Place {
    pub table: String,
    pub choices: Vec<Choice>,
}

fn table_of(series: &SeriesRequest, code: &str, frequency: Frequency) -> Option<String> {
    let is_product = code.starts_with("GP19-") || code.starts_with("GP-X");
    let usual = match (catalogue::find(code), frequency) {
        _ if is_table_number(code) => Some(code),
        (_, Frequency::Yearly) if is_product => Some("61241-0003"),
        (_, Frequency::Monthly) if is_product => Some("61241-0004"),
        (entry, _) => entry.filter(|entry| entry.frequency == frequency).and_then(|entry| entry.table),
    };
    series.table.as_deref().filter(|table| is_table_number(table)).or(usual).map(str::to_owned)
}

impl Place {
    pub fn of(series: &SeriesRequest, frequency: Frequency) -> Option<Place> {
        let code = series.name.replace(' ', "").replace(['‑', '–'], "-");
        let table = table_of(series, &code, frequency)?;
        let choice = |variable: &str, key: &str| Choice { variable: variable.to_owned(), key: key.to_owned() };
        let listed = catalogue::find(&code).filter(|entry| entry.table == Some(&table) && !entry.selection.is_empty());
        let choices = match (table.as_str(), code.strip_prefix("GP19-").map(str::len)) {
            _ if let Some(entry) = listed => {
                entry.selection.iter().map(|(variable, key)| choice(variable, key)).collect()
            }
            ("61111-0006", _) if code.len() <= 7 && code.starts_with("CC13-") => vec![choice("CC13B1", &code)],
            ("61241-0003" | "61241-0004", Some(digits @ 2..=6)) => vec![choice(&format!("GP19M{digits}"), &code)],
            ("61241-0003" | "61241-0004", Some(9)) => vec![choice("GP19N1", &code)],
            ("61241-0003" | "61241-0004", _) if code.starts_with("GP-X") => vec![choice("GP19N2", &code)],
            _ => Vec::new(),
        };
        Some(Place { table, choices })
    }
}

/// For someone who downloads it by hand.
pub fn selection(series: &SeriesRequest, frequency: Frequency) -> Option<Text> {
    let (place, code) = (Place::of(series, frequency)?, series.name.replace(' ', ""));
    let said = |Choice { variable, key }: &Choice| {
        let special = ["CC13B1", "GP19N2"]
            .contains(&variable.as_str())
            .then(|| text!("(special positions)", "(Sonderpositionen)"));
        text!("the variable {variable}, and in it {key}", "das Merkmal {variable}, darin {key}").then(special)
    };
    let product = match place.table.as_str() {
        _ if !place.choices.is_empty() => Text::join(place.choices.iter().map(said), "; "),
        _ if code.starts_with("GP09-") => {
            text!("{code}, of the earlier classification GP 2009", "{code} aus dem früheren Güterverzeichnis GP 2009")
        }
        "61241-0101" => text!(
            "the place and quantity that the contract names, such as Rheinschiene, 40–50 hl",
            "Berichtsort und Menge laut Vertrag, etwa Rheinschiene, 40–50 hl"
        ),
        _ => code.text(),
    };
    let measure = series
        .measure
        .as_deref()
        .map(|measure| text!("the measure {measure}", "der Wert {measure}", measure = quoted(measure)));
    Some(Text::join([Some(product), measure], "; "))
}
