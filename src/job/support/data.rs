//! Loads the index data that a tariff names.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::folder::{Entry, Folder};
use super::paths::{display, is_contract};
use super::trouble::{too_large_for_data, unreadable};
use crate::base::diagnostic::{Code, Diagnostic, Severity, TablePlace};
use crate::base::hash::FileHash;
use crate::base::limits;
use crate::base::text::text;
use crate::data::index::{read_data, too_much};
use crate::data::series::{DataSet, Wanted};
use crate::data::table::Dialect;
use crate::language::model::Tariff;

#[derive(Clone, Default)]
pub struct DataOptions {
    /// Where these are given, they replace what a tariff names.
    pub paths: Vec<PathBuf>,
    pub dialect: Dialect,
}

#[derive(Clone, Debug, Default)]
pub struct Loaded {
    pub data: DataSet,
    pub diagnostics: Vec<Diagnostic>,
    pub files: Vec<PathBuf>,
    hashes: OnceLock<Vec<FileHash>>,
}

impl Loaded {
    pub fn hashes(&self, folder: &dyn Folder) -> &[FileHash] {
        self.hashes.get_or_init(|| self.files.iter().filter_map(|file| folder.hash(file)).collect())
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl DataOptions {
    /// The paths that a tariff's data comes from. Either kind of slash separates folders, on every system.
    pub fn paths_of(&self, tariff: &Tariff, contract: &Path) -> Vec<PathBuf> {
        let beside = contract.parent().unwrap_or(Path::new(""));
        let own = tariff.data_paths.iter().map(|path| beside.join(path.value.replace('\\', "/")));
        if self.paths.is_empty() { own.collect() } else { self.paths.clone() }
    }

    pub fn load_for(&self, folder: &dyn Folder, tariff: &Tariff, contract: &Path) -> Loaded {
        let wanted = Wanted::by(tariff);
        let mut loader = Loader { folder, dialect: self.dialect, wanted: &wanted, loaded: Loaded::default() };
        let mut named = tariff.data_paths.iter().filter(|_| self.paths.is_empty());
        for path in self.paths_of(tariff, contract) {
            match named.next().filter(|_| !folder.exists(&path)) {
                Some(named) => loader.loaded.diagnostics.push(no_data_at(&path).at(named.span)),
                None => loader.load(&path),
            }
        }
        loader.loaded
    }

    pub fn load(&self, folder: &dyn Folder, paths: &[PathBuf], wanted: &Wanted) -> Loaded {
        let mut loader = Loader { folder, dialect: self.dialect, wanted, loaded: Loaded::default() };
        paths.iter().for_each(|path| loader.load(path));
        loader.loaded
    }
}

/// Only a warning: a contract without its data still has base prices, published figures and terms.
fn no_data_at(path: &Path) -> Diagnostic {
    let message = text!("There is no data at {path}", "Unter {path} gibt es keine Daten", path = display(path));
    let help = text!(
        "Create the folder, or correct the path; it is relative to this file.",
        "Legen Sie den Ordner an, oder berichtigen Sie den Pfad; er gilt ab dieser Datei."
    );
    Diagnostic::warning(Code::Unreadable, message).help(help)
}

struct Loader<'l> {
    folder: &'l dyn Folder,
    dialect: Dialect,
    wanted: &'l Wanted,
    loaded: Loaded,
}

impl Loader<'_> {
    fn load(&mut self, path: &Path) {
        let loaded = self.folder.admit(path).and_then(|()| {
            if self.folder.is_directory(path) { self.load_directory(path) } else { self.load_file(path) }
        });
        self.loaded.diagnostics.extend(loaded.err());
    }

    fn load_directory(&mut self, directory: &Path) -> Result<(), Diagnostic> {
        for file in self.folder.files_in(directory) {
            if let Err(mut error) = file.and_then(|file| self.load_found(&file)) {
                // A letter or a PDF beside the tables is named, but does not stop the work.
                if error.code == Code::NotATable {
                    error.severity = Severity::Warning;
                }
                self.loaded.diagnostics.push(error);
            }
        }
        Ok(())
    }

    /// A pipe that nobody named would be waited for without end.
    fn load_found(&mut self, file: &Path) -> Result<(), Diagnostic> {
        if is_contract(file) {
            return Ok(());
        }
        self.folder.admit(file)?;
        match self.folder.entry(file) {
            Some(Entry::Directory | Entry::Stream) => Err(unreadable(file, &io::ErrorKind::IsADirectory.into())),
            Some(Entry::File(_)) | None => self.load_file(file),
        }
    }

    fn load_file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let (name, mut file) = (display(path), self.folder.open(path)?);
        let size = file.seek(io::SeekFrom::End(0)).and_then(|size| file.rewind().map(|()| size));
        if size.map_err(|error| unreadable(path, &error))? > limits::DATA_BYTES as u64 {
            return Err(too_large_for_data(path));
        }
        self.loaded.data.append(read_data(&name, &mut *file, self.wanted, self.dialect, &mut self.loaded.diagnostics)?);
        self.loaded.files.push(path.to_owned());
        if self.loaded.data.value_count() > limits::DATA_VALUES {
            self.loaded.data = DataSet::default();
            return Err(too_much(TablePlace::whole(&name)));
        }
        Ok(())
    }
}
