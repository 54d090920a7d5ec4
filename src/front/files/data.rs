//! Loads the index data that a tariff names.

use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Commit, display, files_in, is_contract, unreadable};
use crate::base::diagnostic::{Code, Diagnostic, Severity, TablePlace};
use crate::base::hash::FileHash;
use crate::base::limits;
use crate::base::text::text;
use crate::data::index::read_data;
use crate::data::series::{DataSet, Wanted};
use crate::data::table::{Dialect, Seekable};
use crate::language::model::Tariff;

#[derive(Clone, Default)]
pub struct DataLoader {
    /// Where these are given, they replace what a tariff names.
    pub paths: Vec<PathBuf>,
    pub dialect: Dialect,
    /// Nothing outside this folder is read; it has no symbolic links in it.
    pub confined_to: Option<PathBuf>,
}

#[derive(Default)]
pub struct Loaded {
    pub data: DataSet,
    pub diagnostics: Vec<Diagnostic>,
    pub files: Vec<PathBuf>,
    hashes: OnceLock<Vec<FileHash>>,
}

impl Loaded {
    pub fn hashes(&self) -> &[FileHash] {
        self.hashes.get_or_init(|| self.files.iter().filter_map(|file| super::hash(file)).collect())
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl DataLoader {
    /// The paths that a tariff's data comes from. Either kind of slash separates folders, on every system.
    pub fn paths_of(&self, tariff: &Tariff, contract: &Path) -> Vec<PathBuf> {
        let folder = contract.parent().unwrap_or(Path::new(""));
        let own = tariff.data_paths.iter().map(|path| folder.join(path.value.replace('\\', "/")));
        if self.paths.is_empty() { own.collect() } else { self.paths.clone() }
    }

    pub fn for_tariff(&self, tariff: &Tariff, contract: &Path) -> Loaded {
        let (mut loaded, wanted) = (Loaded::default(), Wanted::by(tariff));
        let mut named = tariff.data_paths.iter().filter(|_| self.paths.is_empty());
        for path in self.paths_of(tariff, contract) {
            // A contract without its data still has base prices, published figures and terms.
            match named.next().filter(|_| !path.exists()) {
                Some(named) => {
                    let message =
                        text!("There is no data at {path}", "Unter {path} gibt es keine Daten", path = display(&path));
                    let help = text!(
                        "Create the folder, or correct the path; it is relative to this file.",
                        "Legen Sie den Ordner an, oder berichtigen Sie den Pfad; er gilt ab dieser Datei."
                    );
                    loaded.diagnostics.push(Diagnostic::warning(Code::Unreadable, message).at(named.span).help(help));
                }
                None => self.load(&path, &wanted, &mut loaded),
            }
        }
        loaded
    }

    /// As the data was in a revision; what git does not have is taken as it is now.
    pub fn for_tariff_in(&self, commit: &Commit, tariff: &Tariff, contract: &Path) -> Loaded {
        let (mut loaded, wanted) = (Loaded::default(), Wanted::by(tariff));
        for path in self.paths_of(tariff, contract) {
            let Some(files) = commit.data_files(&path) else {
                if path.exists() {
                    self.load(&path, &wanted, &mut loaded);
                }
                continue;
            };
            for (file, bytes) in files {
                let read = |bytes| {
                    read_data(&display(&file), &mut io::Cursor::new(bytes), &wanted, self.dialect, &mut Vec::new())
                };
                match bytes.and_then(read) {
                    Ok(data) => loaded.data.append(data),
                    Err(error) if error.code == Code::NotATable => {}
                    Err(error) => loaded.diagnostics.push(error),
                }
            }
        }
        loaded
    }

    pub fn load(&self, path: &Path, wanted: &Wanted, loaded: &mut Loaded) {
        if let Err(outside) = self.check_confinement(path) {
            return loaded.diagnostics.push(outside);
        }
        if !path.is_dir() {
            return self.load_file(path, wanted, loaded).unwrap_or_else(|error| loaded.diagnostics.push(error));
        }
        for file in files_in(path).filter(|file| !file.as_ref().is_ok_and(|file| is_contract(file))) {
            let regular = |file: &Path| {
                if file.is_file() || !file.exists() {
                    Ok(())
                } else {
                    Err(unreadable(file, &io::ErrorKind::IsADirectory.into()))
                }
            };
            let read = file.and_then(|file| {
                self.check_confinement(&file)
                    .and_then(|()| regular(&file))
                    .and_then(|()| self.load_file(&file, wanted, loaded))
            });
            if let Err(mut error) = read {
                // A letter or a PDF beside the tables is named, but does not stop the work.
                if error.code == Code::NotATable {
                    error.severity = Severity::Warning;
                }
                loaded.diagnostics.push(error);
            }
        }
    }

    pub(super) fn check_confinement(&self, path: &Path) -> Result<(), Diagnostic> {
        let is_allowed = self.confined_to.as_ref().is_none_or(|folder| {
            path.canonicalize().is_ok_and(|real| real.starts_with(folder) && (real.is_file() || real.is_dir()))
        });
        if is_allowed { Ok(()) } else { Err(outside(path)) }
    }

    fn load_file(&self, path: &Path, wanted: &Wanted, loaded: &mut Loaded) -> Result<(), Diagnostic> {
        let name = display(path);
        let mut file = open_table(path, limits::DATA_BYTES as u64)?;
        loaded.data.append(read_data(&name, &mut *file, wanted, self.dialect, &mut loaded.diagnostics)?);
        loaded.files.push(path.to_owned());
        if loaded.data.value_count() > limits::DATA_VALUES {
            loaded.data = DataSet::default();
            return Err(crate::data::index::too_much(TablePlace::whole(&name)));
        }
        Ok(())
    }
}

/// A pipe cannot be read twice, so it is held in memory.
pub fn open_table(path: &Path, most_bytes: u64) -> Result<Box<dyn Seekable + Send>, Diagnostic> {
    let open = || -> io::Result<(u64, u64, Box<dyn Seekable + Send>)> {
        let file = super::sources::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            return Ok((metadata.len(), most_bytes, Box::new(BufReader::with_capacity(64 * 1024, file))));
        }
        let (mut bytes, most) = (Vec::new(), limits::DATA_BYTES as u64);
        file.take(most + 1).read_to_end(&mut bytes)?;
        Ok((bytes.len() as u64, most, Box::new(io::Cursor::new(bytes))))
    };
    let (size, most, file) = open().map_err(|error| unreadable(path, &error))?;
    if size <= most {
        return Ok(file);
    }
    let most = limits::mebibytes(limits::DATA_BYTES);
    let message =
        text!("A data file may hold at most {most} MiB", "Eine Datendatei darf höchstens {most} MiB groß sein");
    let help = text!(
        "Download only the series and years that are needed.",
        "Laden Sie nur die benötigten Reihen und Jahre herunter."
    );
    Err(Diagnostic::error(Code::LimitExceeded, message).in_table(TablePlace::whole(&display(path))).help(help))
}

pub fn outside(path: &Path) -> Diagnostic {
    let message = text!(
        "It is not among the files of the workbench's folder, and is left alone",
        "Das gehört nicht zu den Dateien im Ordner der Werkbank und bleibt unberührt"
    );
    let help = text!("Move it into the folder.", "Verschieben Sie es in den Ordner.");
    Diagnostic::error(Code::Unreadable, message).in_table(TablePlace::whole(&display(path))).help(help)
}
