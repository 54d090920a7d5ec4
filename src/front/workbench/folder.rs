//! The files that the workbench may touch: those in the current folder, wherever links lead.

use std::path::{Component, Path, PathBuf};

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::hash::sha256;
use crate::base::text::text;
use crate::data::index::read_data;
use crate::data::series::Wanted;
use crate::data::table::Dialect;
use crate::front::files::{self, ContractText};

const DATA_ENDINGS: [&str; 7] = ["csv", "tsv", "txt", "zip", "xlsx", "xls", "ods"];

pub struct Folder {
    /// Without symbolic links.
    pub root: PathBuf,
}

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

impl ContractText {
    /// Changes whenever the file does.
    pub fn version(&self) -> String {
        sha256(&self.bytes)
    }
}

impl Folder {
    /// The path may lead to something that is not there yet.
    pub fn confined(&self, path: &Path) -> Result<PathBuf, Diagnostic> {
        let whole = self.root.join(path);
        let existing = whole.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok()).unwrap_or(&self.root);
        let is_plain =
            |part: Component<'_>| matches!(part, Component::Normal(name) if !name.to_string_lossy().starts_with('.'));
        let rest_is_plain = whole.strip_prefix(existing).is_ok_and(|rest| rest.components().all(is_plain));
        // Hidden folders such as .git stay out of reach too.
        let is_inside = existing.canonicalize().is_ok_and(|real| {
            real.strip_prefix(&self.root).is_ok_and(|inner| inner.components().all(is_plain))
                && (real.is_file() || real.is_dir())
        });
        if is_inside && rest_is_plain { Ok(path.to_owned()) } else { Err(files::outside(path)) }
    }

    pub fn contract(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let path = self.confined(Path::new(name))?;
        if files::is_contract(&path) && path.canonicalize().ok().is_none_or(|real| files::is_contract(&real)) {
            Ok(path)
        } else {
            Err(files::outside(&path))
        }
    }

    pub fn contracts(&self) -> Vec<String> {
        files::files_in(Path::new("."))
            .flatten()
            .filter(|path| files::is_contract(path))
            .map(|path| files::display(&path))
            .filter(|name| self.contract(name).is_ok())
            .collect()
    }

    pub fn read(&self, name: &str) -> Result<ContractText, Diagnostic> {
        files::read_contract(&self.contract(name)?)
    }

    /// In the file's own encoding and line ends, if it is still the `version` that was read. Returns the new one.
    pub fn save(&self, name: &str, text: &str, version: &str) -> Result<String, Refusal> {
        let saved = self.read(name)?;
        if saved.version() != version {
            let message = text!(
                "The file has been changed by someone else since you opened it, and was not saved",
                "Die Datei wurde seit dem Öffnen von anderer Seite geändert und deshalb nicht gespeichert"
            );
            let help = text!(
                "“Changes” shows how your text differs from it. “Reload” fetches it, and Ctrl+Z then brings yours back.",
                "„Änderungen“ zeigt, wie Ihr Text davon abweicht. „Neu laden“ holt die Datei; Strg+Z bringt danach Ihren Text zurück."
            );
            return Err(Refusal::Conflict(Diagnostic::error(Code::Unwritable, message).help(help)));
        }
        if text.len() > crate::base::limits::CONTRACT_BYTES {
            return Err(crate::language::compile::too_large().into());
        }
        let bytes = saved.format.encode(text)?;
        files::write_whole(&self.contract(name)?, &bytes)?;
        Ok(sha256(&bytes))
    }

    /// Only what can be read as index data is kept.
    pub fn add_data(&self, folder: &str, name: &str, bytes: &[u8], replace: bool) -> Result<PathBuf, Refusal> {
        let path = self.confined(&Path::new(folder).join(Path::new(name).file_name().unwrap_or_default()))?;
        let place = TablePlace::whole(&files::display(&path));
        if !path.extension().is_some_and(|ending| DATA_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
            || path.is_symlink()
        {
            let help = text!(
                "Use a CSV file, a zip archive or a workbook.",
                "Verwenden Sie eine CSV-Datei, ein Zip-Archiv oder eine Arbeitsmappe."
            );
            return Err(Diagnostic::error(
                Code::NotATable,
                text!("This is not a data file", "Das ist keine Datendatei"),
            )
            .in_table(place)
            .help(help)
            .into());
        }
        read_data(name, &mut std::io::Cursor::new(bytes), &Wanted::All, Dialect::default(), &mut Vec::new())?;
        match (path.exists(), replace) {
            (true, false) => {
                return Err(Refusal::Conflict(
                    Diagnostic::error(
                        Code::Unwritable,
                        text!("A file of this name is already there", "Eine Datei dieses Namens gibt es schon"),
                    )
                    .in_table(place),
                ));
            }
            (true, true) => files::write_whole(&path, bytes)?,
            (false, _) => files::create_new(&[(&path, bytes)])?,
        }
        Ok(path)
    }
}
