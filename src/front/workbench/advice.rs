//! Mends that name a flag or a command, put for somebody who has no terminal.

use crate::base::diagnostic::Diagnostic;
use crate::base::text::{Lang, Text, text};
use crate::report::page::{Block, Page, RowStyle};

/// What stands in place of a sentence with one of these words. The first that fits counts.
fn in_place_of(sentence: &str) -> Option<Text> {
    let has = |words: &[&str]| words.iter().any(|word| sentence.contains(word));
    Some(match () {
        () if has(&["--ignore-column", "--id-column"]) => text!(
            "Under “Columns” you can assign a column, or leave it out.",
            "Unter „Spalten“ können Sie eine Spalte zuordnen oder auslassen."
        ),
        () if has(&["--sheet"]) => text!("Choose the sheet above.", "Wählen Sie oben das Blatt."),
        () if has(&["--decimal", "--date-order"]) => text!(
            "Save the file as an Excel workbook. For a list, “Columns” can also say how numbers and dates are written.",
            "Speichern Sie die Datei als Excel-Arbeitsmappe. Bei einer Liste lässt sich die Schreibweise auch unter „Spalten“ einstellen."
        ),
        () if has(&["--from"]) => text!(
            "Choose the days above, or give a list the columns “from” and “to”.",
            "Wählen Sie oben den Zeitraum, oder geben Sie einer Liste die Spalten „von“ und „bis“."
        ),
        () if has(&["--on "]) => text!(
            "Correct the date, or choose a later day above.",
            "Berichtigen Sie das Datum, oder wählen Sie oben einen späteren Tag."
        ),
        () if has(&["--set"]) && has(&["“values”", "„values“", "„Werte“"]) => {
            text!("Add the value to the index in the text.", "Ergänzen Sie den Wert beim Index im Text.")
        }
        () if has(&["--set"]) => {
            text!("Enter it under “About the customer”.", "Tragen Sie den Wert unter „Angaben zum Kunden“ ein.")
        }
        () if has(&["--text"]) => {
            text!("Drop its PDF or Word file here.", "Legen Sie ihn als PDF oder Word-Datei hier ab.")
        }
        () if has(&["--initial"]) => text!("Leave the initial price empty.", "Lassen Sie den Anfangspreis leer."),
        () if has(&["--only"]) => text!(
            "Choose a shorter period, or split the file.",
            "Wählen Sie einen kürzeren Zeitraum, oder teilen Sie die Datei."
        ),
        () if has(&["--prices computed"]) => text!(
            "Add the missing values under “Adjustment”, or tick the forecast.",
            "Ergänzen Sie die fehlenden Werte unter „Anpassung“, oder schalten Sie die Prognose ein."
        ),
        () if has(&["tariff data fetch", "--server", "GENESIS_TIMEOUT"]) => Text::default(),
        () if has(&["tariff data"]) => text!(
            "“Adjustment” shows what is missing, and takes the values.",
            "„Anpassung“ zeigt, was fehlt, und nimmt die Werte an."
        ),
        () if has(&["The earlier ones need index data", "Für die früheren sind Indexdaten"]) => text!(
            "For the earlier prices, go to “Adjustment” and “Previous”, and enter their index values.",
            "Für die früheren Preise tragen Sie unter „Anpassung“ mit „Vorige“ deren Indexwerte ein."
        ),
        () if has(&["tariff test"]) => text!("“Findings” shows the difference.", "„Befunde“ zeigt die Abweichung."),
        () if has(&["tariff sheet"]) => text!(
            "The price sheet shows the share that must be stated.",
            "Den Anteil, der auszuweisen ist, zeigt das Preisblatt."
        ),
        () if has(&["tariff fmt"]) => text!(
            "“Tools” above the text can switch all keywords.",
            "Unter „Werkzeuge“ über dem Text lassen sich alle Schlüsselwörter umstellen."
        ),
        () if has(&["GENESIS_TOKEN"]) => text!(
            "Enter the API token of a free account at genesis.destatis.de.",
            "Geben Sie den API-Token eines kostenlosen Kontos bei genesis.destatis.de ein."
        ),
        () => return None,
    })
}

fn reworded(help: &Text) -> Text {
    let one = |lang: Lang| {
        let mut sentences: Vec<String> = Vec::new();
        for sentence in help.get(lang).split_inclusive(". ").flat_map(|part| part.split_inclusive("? ")) {
            let own = in_place_of(sentence).map_or(sentence.to_owned(), |words| format!("{} ", words.get(lang)));
            sentences.extend(Some(own).filter(|own| !own.trim().is_empty() && !sentences.contains(own)));
        }
        sentences.concat().trim_end().to_owned()
    };
    Text::each(one)
}

pub fn help_of(diagnostic: &Diagnostic) -> Option<Text> {
    diagnostic.help.as_ref().map(reworded)
}

/// Only where pages give advice; a contract's own words stay as they are.
pub fn reword(page: &mut Page, last_column_is_advice: bool) {
    for block in &mut page.blocks {
        match block {
            Block::Remark(words) | Block::Alert(words) => *words = reworded(words),
            Block::Finding(card) => card.details.iter_mut().for_each(|(_, words)| *words = reworded(words)),
            Block::Facts(facts) => facts.iter_mut().for_each(|(_, words)| *words = reworded(words)),
            Block::Table(table) if last_column_is_advice => {
                let plain = table.rows.iter_mut().filter(|(style, _)| *style == RowStyle::Plain);
                plain.filter_map(|(_, cells)| cells.last_mut()).for_each(|words| *words = reworded(words));
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_sentence_with_the_flag_is_replaced() {
        let help = Text::verbatim("Meinten Sie „Wärmemenge“? Wenn nicht, geben Sie --ignore-column \"Menge\" an.");
        let expected = "Meinten Sie „Wärmemenge“? Unter „Spalten“ können Sie eine Spalte zuordnen oder auslassen.";
        assert_eq!(reworded(&help).get(Lang::De), expected);
        let plain = Text::verbatim("Siehe § 24 Abs. 4. Zum Beispiel:\n  Basis 1");
        assert_eq!(reworded(&plain), plain);
    }
}
