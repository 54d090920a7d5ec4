//! The disk.

use std::io::{BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use super::{sources, write};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::data::table::Seekable;
use crate::job::{Entry, Folder, Stamp, display, is_hidden, outside, too_large_for_data, unreadable, unwritable};

#[derive(Default)]
pub struct Disk {
    /// No data outside this folder is read; it has no symbolic links in it.
    pub confined_to: Option<PathBuf>,
}

impl Folder for Disk {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let metadata = path.metadata().ok()?;
        let changed = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Some(match metadata.file_type() {
            kind if kind.is_dir() => Entry::Directory,
            kind if kind.is_file() => {
                Entry::File(changed.map(|time| Stamp { bytes: metadata.len(), changed: time.as_nanos() }))
            }
            _ => Entry::Stream,
        })
    }

    fn files_in(&self, directory: &Path) -> Vec<Result<PathBuf, Diagnostic>> {
        let is_shown =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy());
        let entries = walkdir::WalkDir::new(directory).sort_by_file_name().into_iter().filter_entry(is_shown);
        let file = |entry: Result<walkdir::DirEntry, walkdir::Error>| match entry {
            Ok(entry) => (!entry.file_type().is_dir()).then(|| Ok(entry.into_path())),
            Err(error) => {
                let path = error.path().unwrap_or(directory).to_owned();
                Some(Err(unreadable(&path, &error.into())))
            }
        };
        entries.filter_map(file).collect()
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Seekable + Send>, Diagnostic> {
        let failed = |error| unreadable(path, &error);
        let file = sources::open(path).map_err(failed)?;
        if file.metadata().map_err(failed)?.is_file() {
            return Ok(Box::new(BufReader::with_capacity(64 * 1024, file)));
        }
        // A pipe cannot be read twice, so it is held in memory.
        let mut bytes = Vec::new();
        file.take(limits::DATA_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        if bytes.len() > limits::DATA_BYTES { Err(too_large_for_data(path)) } else { Ok(Box::new(Cursor::new(bytes))) }
    }

    fn replace(&self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        write::write_whole(path, bytes)
    }

    fn create(&self, files: &[(&Path, &[u8])]) -> Result<(), Diagnostic> {
        files.iter().try_for_each(|(path, _)| self.admit_new(path))?;
        write::create_new(files)
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), Diagnostic> {
        self.admit_new(to)?;
        let failed = |error: std::io::Error| unwritable(&display(to), &error);
        // On Windows a name in other case is the same file.
        let is_respelled = cfg!(windows) && display(from).to_lowercase() == display(to).to_lowercase();
        if to.symlink_metadata().is_ok() && !is_respelled {
            return Err(failed(std::io::ErrorKind::AlreadyExists.into()));
        }
        to.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(failed)?;
        std::fs::rename(from, to).map_err(|error| unwritable(&display(from), &error))
    }

    fn admit(&self, path: &Path) -> Result<(), Diagnostic> {
        let is_within =
            |root| path.canonicalize().is_ok_and(|real| real.starts_with(root) && (real.is_file() || real.is_dir()));
        if self.confined_to.as_ref().is_none_or(is_within) { Ok(()) } else { Err(outside(path)) }
    }
}

impl Disk {
    /// A link on the way must not lead a new file out of the folder.
    fn admit_new(&self, path: &Path) -> Result<(), Diagnostic> {
        let existing = path.ancestors().skip(1).find(|ancestor| ancestor.symlink_metadata().is_ok());
        existing.map_or(Ok(()), |ancestor| self.admit(ancestor))
    }
}
