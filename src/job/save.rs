//! Saves a contract's text, unless somebody else has changed the file.

use std::path::Path;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::hash::sha256;
use crate::base::limits;
use crate::base::text::text;
use crate::job::support::{Context, read_contract};
use crate::language::compile::too_large;

/// Why a file was not written.
pub enum Refusal {
    /// Somebody's work would be lost; the user may decide to go on.
    Conflict(Diagnostic),
    Other(Diagnostic),
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal::Other(diagnostic)
    }
}

/// In the file's own encoding and line ends, if it is still the `version` that was read. Returns the new one.
pub fn run(context: &Context<'_>, path: &Path, text: &str, version: &str) -> Result<String, Refusal> {
    if text.len() > limits::CONTRACT_BYTES {
        return Err(too_large().into());
    }
    // Where the file has gone, this text is all that is left of it.
    if !context.folder.exists(path) {
        context.folder.create(&[(path, text.as_bytes())])?;
        return Ok(sha256(text.as_bytes()));
    }
    let saved = read_contract(context.folder, path)?;
    if saved.version() != version {
        return Err(Refusal::Conflict(changed_meanwhile()));
    }
    let bytes = saved.format.encode(text)?;
    context.folder.replace(path, &bytes)?;
    Ok(sha256(&bytes))
}

fn changed_meanwhile() -> Diagnostic {
    let message = text!(
        "The file has been changed by someone else since you opened it, and was not saved",
        "Die Datei wurde seit dem Öffnen von anderer Seite geändert und deshalb nicht gespeichert"
    );
    let help = text!(
        "“Compare” shows how your text differs from it. “Reload” fetches it, and Ctrl+Z then brings yours back.",
        "„Vergleich“ zeigt, wie Ihr Text davon abweicht. „Neu laden“ unter „Datei“ holt sie; Strg+Z bringt danach Ihren Text zurück."
    );
    Diagnostic::error(Code::Unwritable, message).help(help)
}
