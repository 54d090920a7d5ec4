//! Finds and reads `.tariff` files.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::folder::Folder;
use super::paths::{display, is_contract};
use super::trouble::unreadable;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::hash::sha256;
use crate::base::limits;
use crate::base::text::text;
use crate::data::table::{TextFormat, decode_text};
use crate::language::compile::too_large;

pub struct ContractText {
    pub text: String,
    pub format: TextFormat,
    pub bytes: Vec<u8>,
}

impl ContractText {
    /// Changes whenever the file does.
    pub fn version(&self) -> String {
        sha256(&self.bytes)
    }
}

pub fn read_contract(folder: &dyn Folder, path: &Path) -> Result<ContractText, Diagnostic> {
    // UTF-16 takes twice the bytes.
    let (mut bytes, most) = (Vec::new(), 2 * limits::CONTRACT_BYTES + 2);
    folder.open(path)?.take(most as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    let decoded = if bytes.len() > most { Err(too_large()) } else { decode_text(&bytes) };
    let (text, format) = decoded.map_err(|error| error.in_table(TablePlace::whole(&display(path))))?;
    Ok(ContractText { text, format, bytes })
}

/// The files named, and the `.tariff` files in the directories named.
pub fn contracts_in(folder: &dyn Folder, paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut found = Vec::new();
    for path in paths {
        found.extend(if folder.is_directory(path) { contracts_below(folder, path)? } else { vec![path.clone()] });
    }
    let mut seen = HashSet::new();
    found.retain(|path| seen.insert(display(path)));
    Ok(found)
}

fn contracts_below(folder: &dyn Folder, directory: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = folder.files_in(directory).into_iter().collect::<Result<Vec<_>, _>>()?;
    files.retain(|file| is_contract(file));
    if !files.is_empty() {
        return Ok(files);
    }
    let message = text!("The folder holds no .tariff file", "Der Ordner enthält keine .tariff-Datei");
    let help = text!("Check the path.", "Prüfen Sie den Pfad.");
    Err(Diagnostic::error(Code::Usage, message).in_table(TablePlace::whole(&display(directory))).help(help))
}
