//! Keeps index data between keystrokes and between contracts, for as long as its files stay as they are.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::data::{DataOptions, Loaded};
use super::folder::{Entry, Folder, Stamp};
use super::paths::is_contract;
use crate::data::series::Wanted;
use crate::data::table::Dialect;
use crate::language::model::Tariff;

const KEPT: usize = 8;

#[derive(PartialEq)]
struct Key {
    wanted: Wanted,
    dialect: Dialect,
    files: Vec<(PathBuf, Stamp)>,
}

impl Key {
    /// `None` for data that cannot be kept. The warning of a missing folder points into the text, which changes.
    fn of(folder: &dyn Folder, options: &DataOptions, tariff: &Tariff, contract: &Path) -> Option<Key> {
        let mut files = Vec::new();
        for path in options.paths_of(tariff, contract) {
            folder.admit(&path).ok()?;
            let found = if folder.is_directory(&path) { folder.files_in(&path) } else { vec![Ok(path)] };
            for file in found.into_iter().filter(|file| !file.as_ref().is_ok_and(|file| is_contract(file))) {
                let file = file.ok()?;
                let Entry::File(stamp) = folder.entry(&file)? else { return None };
                files.push((file, stamp?));
            }
        }
        Some(Key { wanted: Wanted::by(tariff), dialect: options.dialect, files })
    }
}

#[derive(Default)]
pub struct DataCache(Mutex<Vec<(Key, Arc<Loaded>)>>);

impl DataCache {
    pub fn load(&self, folder: &dyn Folder, options: &DataOptions, tariff: &Tariff, contract: &Path) -> Arc<Loaded> {
        let load = || Arc::new(options.load_for(folder, tariff, contract));
        let Some(key) = Key::of(folder, options, tariff, contract) else { return load() };
        if let Some((_, loaded)) = self.kept().iter().find(|(own, _)| *own == key) {
            return loaded.clone();
        }
        let loaded = load();
        let mut kept = self.kept();
        kept.retain(|(own, _)| *own != key);
        kept.insert(0, (key, loaded.clone()));
        kept.truncate(KEPT);
        loaded
    }

    fn kept(&self) -> MutexGuard<'_, Vec<(Key, Arc<Loaded>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
