//! Files in memory: on their own, or as unsaved text above another folder.

use std::collections::BTreeMap;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::folder::{Entry, Folder, Stamp};
use super::paths::{display, plain};
use super::trouble::{unreadable, unwritable};
use crate::base::diagnostic::Diagnostic;
use crate::base::hash::{FileHash, sha256};
use crate::data::table::Seekable;

#[derive(Clone)]
struct Stored {
    bytes: Arc<[u8]>,
    /// Counts the writes to all files.
    serial: u128,
}

#[derive(Default)]
pub struct Memory<'b> {
    files: Mutex<BTreeMap<PathBuf, Stored>>,
    beneath: Option<&'b dyn Folder>,
}

impl<'b> Memory<'b> {
    /// That folder, but with `text` in place of one of its files. Other files are written to that folder.
    pub fn above(beneath: &'b dyn Folder, path: &Path, text: &str) -> Memory<'b> {
        let memory = Memory { files: Mutex::default(), beneath: Some(beneath) };
        memory.put(path, text.as_bytes());
        memory
    }

    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Stored>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, path: &Path) -> Option<Stored> {
        self.files().get(&plain(path)).cloned()
    }

    pub fn put(&self, path: &Path, bytes: &[u8]) {
        let mut files = self.files();
        let serial = files.values().map(|file| file.serial + 1).max().unwrap_or(0);
        files.insert(plain(path), Stored { bytes: bytes.into(), serial });
    }

    fn own_files_in(&self, directory: &Path) -> Vec<PathBuf> {
        let start = plain(directory);
        self.files().keys().filter_map(|path| Some(directory.join(path.strip_prefix(&start).ok()?))).collect()
    }
}

impl Folder for Memory<'_> {
    fn entry(&self, path: &Path) -> Option<Entry> {
        match self.get(path) {
            Some(file) => Some(Entry::File(Some(Stamp { bytes: file.bytes.len() as u64, changed: file.serial }))),
            None if !self.own_files_in(path).is_empty() => Some(Entry::Directory),
            None => self.beneath?.entry(path),
        }
    }

    fn files_in(&self, directory: &Path) -> Vec<Result<PathBuf, Diagnostic>> {
        let mut all = self.beneath.map(|folder| folder.files_in(directory)).unwrap_or_default();
        all.retain(|file| !file.as_ref().is_ok_and(|file| self.get(file).is_some()));
        all.extend(self.own_files_in(directory).into_iter().map(Ok));
        all.sort_by_key(|file| file.as_ref().ok().cloned());
        all
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Seekable + Send>, Diagnostic> {
        match (self.get(path), self.beneath) {
            (Some(file), _) => Ok(Box::new(Cursor::new(file.bytes))),
            (None, Some(folder)) => folder.open(path),
            (None, None) => Err(unreadable(path, &io::ErrorKind::NotFound.into())),
        }
    }

    fn replace(&self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        match self.beneath.filter(|_| self.get(path).is_none()) {
            Some(folder) => folder.replace(path, bytes)?,
            None => self.put(path, bytes),
        }
        Ok(())
    }

    fn create(&self, files: &[(&Path, &[u8])]) -> Result<(), Diagnostic> {
        if let Some((taken, _)) = files.iter().find(|(path, _)| self.exists(path)) {
            return Err(unwritable(&display(taken), &io::ErrorKind::AlreadyExists.into()));
        }
        match self.beneath {
            Some(folder) => folder.create(files),
            None => files.iter().try_for_each(|(path, bytes)| self.replace(path, bytes)),
        }
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), Diagnostic> {
        let file = self.get(from).ok_or_else(|| unreadable(from, &io::ErrorKind::NotFound.into()))?;
        self.create(&[(to, &file.bytes)])?;
        self.files().remove(&plain(from));
        Ok(())
    }

    fn admit(&self, path: &Path) -> Result<(), Diagnostic> {
        self.beneath.filter(|_| self.get(path).is_none()).map_or(Ok(()), |folder| folder.admit(path))
    }

    fn hash(&self, path: &Path) -> Option<FileHash> {
        let Some(file) = self.get(path) else { return self.beneath?.hash(path) };
        // The saved file may have another encoding and other line ends, and so another hash.
        let form = if self.beneath.is_some() { " (UTF-8, LF)" } else { "" };
        Some(FileHash { file: display(path) + form, sha256: sha256(&file.bytes) })
    }
}
