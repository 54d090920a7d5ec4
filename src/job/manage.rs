//! Copies, renames and imports contracts. None takes the place of another.

use std::path::{Path, PathBuf};

use super::support::{Context, read_contract};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::{quoted, text};
use crate::data::table::decode_text;
use crate::language::compile::too_large;

/// Windows takes a file of such a name for a device.
fn is_reserved(name: &str) -> bool {
    let name = name.to_uppercase();
    let port = name.strip_prefix("COM").or(name.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL"].contains(&name.as_str())
        || port.is_some_and(|number| number.parse::<u8>().is_ok_and(|n| n < 10))
}

/// Without its ending.
pub fn checked_name(name: &str) -> Result<&str, Diagnostic> {
    let name = name.strip_suffix(".tariff").unwrap_or(name);
    let is_plain = name.starts_with(char::is_alphanumeric)
        && !name.ends_with(' ')
        && name.chars().all(|c| c.is_alphanumeric() || " -_".contains(c));
    if is_plain && !is_reserved(name) {
        return Ok(name);
    }
    let message = text!(
        "{name} cannot be a contract's name",
        "{name} ist als Name eines Vertrags nicht möglich",
        name = quoted(name)
    );
    let help = match is_plain {
        true => text!("Windows keeps that name for itself.", "Diesen Namen behält Windows sich vor."),
        false => {
            text!("Use letters, digits, blanks, - and _.", "Verwenden Sie Buchstaben, Ziffern, Leerzeichen, - und _.")
        }
    };
    Err(Diagnostic::error(Code::Usage, message).help(help))
}

/// In the same folder, so that the paths in the contract still hold.
fn sibling(contract: &Path, name: &str) -> Result<PathBuf, Diagnostic> {
    Ok(contract.with_file_name(format!("{}.tariff", checked_name(name)?)))
}

/// `text` need not be saved. The copy keeps the original's encoding where that can hold it.
pub fn copy(context: &Context<'_>, contract: &Path, text: &str, name: &str) -> Result<PathBuf, Diagnostic> {
    let encoded = read_contract(context.folder, contract).and_then(|saved| saved.format.encode(text));
    let path = sibling(contract, name)?;
    context.folder.create(&[(&path, encoded.as_deref().unwrap_or(text.as_bytes()))]).map(|()| path.clone())
}

pub fn rename(context: &Context<'_>, contract: &Path, name: &str) -> Result<PathBuf, Diagnostic> {
    let path = sibling(contract, name)?;
    context.folder.rename(contract, &path).map(|()| path)
}

pub fn import(context: &Context<'_>, name: &str, bytes: &[u8]) -> Result<PathBuf, Diagnostic> {
    if decode_text(bytes)?.0.len() > limits::CONTRACT_BYTES {
        return Err(too_large());
    }
    let path = sibling(Path::new("any"), name)?;
    context.folder.create(&[(&path, bytes)]).map(|()| path.clone())
}
