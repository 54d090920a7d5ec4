//! The only way to files: a disk, a git revision or memory.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::paths::display;
use super::trouble::unreadable;
use crate::base::diagnostic::Diagnostic;
use crate::base::hash::{FileHash, sha256_of_stream};
use crate::data::table::Seekable;

/// It differs whenever a file's content does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    pub bytes: u64,
    pub changed: u128,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    /// Without a stamp, nothing that is read from it is kept for later.
    File(Option<Stamp>),
    Directory,
    /// A pipe or a device, which can be read only once.
    Stream,
}

pub trait Folder: Sync {
    /// `None` where nothing is.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// The files in a directory and below, in order of name, without hidden ones.
    fn files_in(&self, directory: &Path) -> Vec<Result<PathBuf, Diagnostic>>;

    fn open(&self, path: &Path) -> Result<Box<dyn Seekable + Send>, Diagnostic>;

    /// Whole or not at all.
    fn replace(&self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic>;

    /// All of them or none, with the directories that they need, and never in place of a file that is there.
    fn create(&self, files: &[(&Path, &[u8])]) -> Result<(), Diagnostic>;

    /// With the directories that it needs, and never in place of a file that is there.
    fn rename(&self, from: &Path, to: &Path) -> Result<(), Diagnostic>;

    /// Refuses a path that leads out of the folder's reach.
    fn admit(&self, _path: &Path) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// `None` for what cannot be read a second time.
    fn hash(&self, path: &Path) -> Option<FileHash> {
        let mut file = matches!(self.entry(path)?, Entry::File(_)).then(|| self.open(path).ok())??;
        Some(FileHash { file: display(path), sha256: sha256_of_stream(&mut file).ok()? })
    }

    /// A file that a contract names, and no more of it than `most` bytes.
    fn read_up_to(&self, path: &Path, most: usize) -> Result<Vec<u8>, Diagnostic> {
        self.admit(path)?;
        if self.entry(path) == Some(Entry::Stream) {
            return Err(unreadable(path, &std::io::ErrorKind::InvalidInput.into()));
        }
        let mut bytes = Vec::new();
        self.open(path)?.take(most as u64).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        self.entry(path).is_some()
    }

    fn is_directory(&self, path: &Path) -> bool {
        self.entry(path) == Some(Entry::Directory)
    }
}
