//! The words on the workbench's page.

use std::collections::BTreeMap;

use crate::base::text::{Lang, Localize, text};

pub fn all(lang: Lang) -> BTreeMap<&'static str, String> {
    let words = [
        ("contracts", text!("Contracts", "Verträge")),
        ("new", text!("New contract", "Neuer Vertrag")),
        ("askName", text!("Name of the new contract:", "Name des neuen Vertrags:")),
        (
            "empty",
            text!(
                "There is no contract in this folder yet. Start with “New contract”.",
                "In diesem Ordner gibt es noch keinen Vertrag. Beginnen Sie mit „Neuer Vertrag“."
            ),
        ),
        ("editor", text!("Text of the contract", "Text des Vertrags")),
        ("save", text!("Save", "Speichern")),
        ("undo", text!("Undo", "Rückgängig")),
        ("format", text!("Tidy up", "Aufräumen")),
        ("reload", text!("Reload", "Neu laden")),
        ("saved", text!("Saved", "Gespeichert")),
        ("unsaved", text!("Not saved", "Nicht gespeichert")),
        (
            "noDraft",
            text!(
                "The browser cannot keep unsaved text. Please save.",
                "Der Browser kann ungespeicherten Text nicht aufbewahren. Bitte speichern Sie."
            ),
        ),
        ("problems", text!("Errors and findings", "Fehler und Befunde")),
        ("noProblems", text!("No errors and no findings.", "Keine Fehler und keine Befunde.")),
        ("line", text!("Line", "Zeile")),
        ("error", text!("Error", "Fehler")),
        ("warning", text!("Warning", "Warnung")),
        ("note", text!("Note", "Hinweis")),
        ("fix", text!("Change to", "Ändern in")),
        ("results", text!("Results", "Ergebnisse")),
        (
            "stale",
            text!(
                "The text has errors. Results come back once they are mended.",
                "Der Text hat Fehler. Die Ergebnisse erscheinen wieder, sobald sie behoben sind."
            ),
        ),
        ("sheet", text!("Price sheet", "Preisblatt")),
        ("doc", text!("In words", "In Worten")),
        ("review", text!("Review", "Prüfung")),
        ("bill", text!("Bill", "Rechnung")),
        ("term", text!("Notice", "Kündigung")),
        ("proofread", text!("Proofread", "Abgleich")),
        ("changes", text!("Changes", "Änderungen")),
        ("data", text!("Data", "Daten")),
        ("tariff", text!("Tariff", "Tarif")),
        ("day", text!("Day", "Stichtag")),
        ("from", text!("From", "Vom")),
        ("to", text!("To", "Bis")),
        ("inputs", text!("About the customer", "Angaben zum Kunden")),
        ("page", text!("Download page", "Seite herunterladen")),
        ("workbook", text!("Download for Excel", "Für Excel herunterladen")),
        ("addData", text!("Add a data file", "Datendatei hinzufügen")),
        (
            "drop",
            text!(
                "Drop a Destatis download or another table of index values here.",
                "Legen Sie einen Destatis-Download oder eine andere Tabelle mit Indexwerten hier ab."
            ),
        ),
        (
            "noDataFolder",
            text!(
                "First mend any errors, and name a folder in the “tariff” block, such as: data \"data\"",
                "Beheben Sie zuerst etwaige Fehler, und nennen Sie im Block „tariff“ einen Ordner, etwa: data \"daten\""
            ),
        ),
        ("replace", text!("Replace it?", "Soll sie ersetzt werden?")),
        ("added", text!("Added:", "Hinzugefügt:")),
        (
            "gone",
            text!(
                "The workbench does not answer. Start “tariff serve” again and open its new address; your text is kept.",
                "Die Werkbank antwortet nicht. Starten Sie „tariff serve“ erneut, und öffnen Sie die neue Adresse; Ihr Text bleibt erhalten."
            ),
        ),
        ("otherLanguage", text!("Deutsch", "English")),
    ];
    words.into_iter().map(|(key, words)| (key, words.localize(lang))).collect()
}
