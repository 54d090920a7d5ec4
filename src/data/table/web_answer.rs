//! The JSON that Destatis's web service answers with.

use serde::Deserialize;

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::text;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub struct Status {
    pub code: i32,
    pub content: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Table {
    content: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Answer {
    status: Option<Status>,
    object: Option<Table>,
}

/// With an HTTP error it stands at the top level.
pub fn status(json: &[u8]) -> Option<Status> {
    serde_json::from_slice::<Answer>(json)
        .ok()
        .and_then(|answer| answer.status)
        .or_else(|| serde_json::from_slice(json).ok())
}

/// The table in it, as text.
pub(super) fn table(name: &str, json: &[u8]) -> Result<String, Diagnostic> {
    let table = serde_json::from_slice::<Answer>(json).ok().and_then(|answer| answer.object?.content);
    table.ok_or_else(|| {
        let message = match status(json) {
            Some(Status { content, .. }) => text!(
                "It holds no table, but this answer from Destatis: {content}",
                "Sie enthält keine Tabelle, sondern diese Antwort von Destatis: {content}"
            ),
            None => text!(
                "This JSON file holds no table from Destatis",
                "Diese JSON-Datei enthält keine Tabelle von Destatis"
            ),
        };
        let help = text!("Download the table again.", "Laden Sie die Tabelle erneut herunter.");
        Diagnostic::error(Code::NotATable, message).in_table(TablePlace::whole(name)).help(help)
    })
}
