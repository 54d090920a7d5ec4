//! What to select in Destatis GENESIS-Online so that a download holds a series. The defaults often lack it.

use crate::base::text::{Text, quoted, text};
use crate::language::model::SeriesRequest;

pub fn selection(series: &SeriesRequest) -> Option<Text> {
    let code = series.name.replace(' ', "");
    let by_variable =
        |variable: &str| text!("the variable {variable}, and in it {code}", "das Merkmal {variable}, darin {code}");
    let product = match series.table.as_deref()? {
        "61111-0006" if code.len() <= 7 && code.starts_with("CC13-") => {
            by_variable("CC13B1").then(text!("(special positions)", "(Sonderpositionen)"))
        }
        "61241-0003" | "61241-0004" => match code.strip_prefix("GP19-").map(str::len) {
            Some(digits @ 2..=6) => by_variable(&format!("GP19M{digits}")),
            Some(9) => by_variable("GP19N1"),
            _ if code.starts_with("GP-X") => {
                by_variable("GP19N2").then(text!("(special positions)", "(Sonderpositionen)"))
            }
            _ if code.starts_with("GP09-") => text!(
                "{code}, of the earlier classification GP 2009",
                "{code} aus dem früheren Güterverzeichnis GP 2009"
            ),
            _ => Text::verbatim(&code),
        },
        "61241-0101" => text!(
            "the place and quantity that the contract names, such as Rheinschiene, 40–50 hl",
            "Berichtsort und Menge laut Vertrag, etwa Rheinschiene, 40–50 hl"
        ),
        _ => Text::verbatim(&code),
    };
    let measure = series
        .measure
        .as_deref()
        .map(|measure| text!("the measure {measure}", "der Wert {measure}", measure = quoted(measure)));
    Some(Text::join([Some(product), measure], "; "))
}
