//! The file system, for the front ends: finding, reading and writing files.

#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

mod cache;
mod data;
mod git;
mod sources;
mod write;

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::hash::{FileHash, hexadecimal};
use crate::base::limits;
use crate::base::text::{Text, text};
use crate::data::table::{TextFormat, decode_text};
use crate::language::compile::{Document, too_large};

pub use cache::DataCache;
pub use data::{DataLoader, Loaded, open_table, outside};
pub use git::Commit;
pub use sources::check_replaceable;
pub use write::{WholeFile, create_new, write_whole};

/// With forward slashes on every system, as CI annotations need them.
pub fn display(path: &Path) -> String {
    let shown =
        path.strip_prefix(".").ok().filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path).to_string_lossy();
    shown.replace(std::path::MAIN_SEPARATOR, "/")
}

/// The system's own messages are in English only.
pub fn cause(error: &io::Error) -> (Text, Text) {
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => (
            text!("there is no such file or folder", "Datei oder Ordner gibt es nicht"),
            text!("Check the path.", "Prüfen Sie den Pfad."),
        ),
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => (
            text!("access is denied", "der Zugriff ist nicht erlaubt"),
            text!(
                "Check the permissions, and close it in other programs.",
                "Prüfen Sie die Berechtigungen, und schließen Sie die Datei in anderen Programmen."
            ),
        ),
        io::ErrorKind::IsADirectory => {
            (text!("it is a folder", "es ist ein Ordner"), text!("Name a file.", "Nennen Sie eine Datei."))
        }
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => (
            text!("there is no space left", "es ist kein Speicherplatz mehr frei"),
            text!(
                "Free some space, or choose another place.",
                "Schaffen Sie Platz, oder wählen Sie einen anderen Ort."
            ),
        ),
        io::ErrorKind::AlreadyExists => (
            text!("it already exists", "sie existiert bereits"),
            text!("Choose another name.", "Wählen Sie einen anderen Namen."),
        ),
        _ => (
            Text::verbatim(error),
            text!("Check the file, and try again.", "Prüfen Sie die Datei, und versuchen Sie es erneut."),
        ),
    }
}

pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let (cause, help) = cause(error);
    Diagnostic::error(Code::Unreadable, text!("It cannot be read: {cause}", "Nicht lesbar: {cause}", cause))
        .in_table(TablePlace::whole(&display(path)))
        .help(help)
}

pub fn unwritable(name: &str, error: &io::Error) -> Diagnostic {
    let (cause, help) = cause(error);
    Diagnostic::error(Code::Unwritable, text!("It cannot be written: {cause}", "Nicht schreibbar: {cause}", cause))
        .in_table(TablePlace::whole(name))
        .help(help)
}

pub struct ContractText {
    pub text: String,
    pub format: TextFormat,
    pub bytes: Vec<u8>,
}

pub fn read_contract(path: &Path) -> Result<ContractText, Diagnostic> {
    contract_from(path, sources::open(path).map_err(|error| unreadable(path, &error))?)
}

fn contract_from(path: &Path, content: impl Read) -> Result<ContractText, Diagnostic> {
    // UTF-16 takes twice the bytes.
    let (mut bytes, most) = (Vec::new(), 2 * limits::CONTRACT_BYTES + 2);
    content.take(most as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    let decoded = if bytes.len() > most { Err(too_large()) } else { decode_text(&bytes) };
    let (text, format) = decoded.map_err(|error| error.in_table(TablePlace::whole(&display(path))))?;
    Ok(ContractText { text, format, bytes })
}

pub fn compile_file(path: &Path) -> Result<Document, Diagnostic> {
    Ok(Document::compile(&display(path), &read_contract(path)?.text))
}

/// `None` for what cannot be read a second time, such as a pipe.
pub fn hash(path: &Path) -> Option<FileHash> {
    let (mut file, mut digest) =
        (io::BufReader::new(File::open(Some(path).filter(|path| path.is_file())?).ok()?), Sha256::new());
    while let Some(chunk) = Some(file.fill_buf().ok()?).filter(|chunk| !chunk.is_empty()) {
        let length = chunk.len();
        digest.update(chunk);
        file.consume(length);
    }
    Some(FileHash { file: display(path), sha256: hexadecimal(&digest.finalize()) })
}

pub fn is_contract(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tariff"))
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || ["Thumbs.db", "desktop.ini"].contains(&name)
}

/// The files in a folder and below, in order of name, without hidden ones and the lock files of Office.
pub fn files_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, Diagnostic>> {
    let entries = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(move |entry| entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy()));
    entries.filter_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_dir() => None,
        Ok(entry) => Some(Ok(entry.into_path())),
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            Some(Err(unreadable(&path, &error.into())))
        }
    })
}

/// The files named, and the `.tariff` files in the folders named.
pub fn contracts_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let before = found.len();
        for file in files_in(path) {
            found.extend(Some(file?).filter(|file| is_contract(file)));
        }
        if found.len() == before {
            let message = text!("The folder holds no .tariff file", "Der Ordner enthält keine .tariff-Datei");
            return Err(Diagnostic::error(Code::Usage, message)
                .in_table(TablePlace::whole(&display(path)))
                .help(text!("Check the path.", "Prüfen Sie den Pfad.")));
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(display(path)));
    Ok(found)
}

pub fn today() -> crate::base::calendar::Date {
    let since_epoch = std::time::SystemTime::now().duration_since(std::time::UNIX_EPOCH).unwrap_or_default();
    crate::base::calendar::Date::in_germany_at(since_epoch.as_secs().cast_signed())
}
