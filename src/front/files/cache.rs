//! Keeps index data between keystrokes and between contracts, for as long as its files stay as they are.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::{DataLoader, Loaded, files_in, is_contract};
use crate::data::series::Wanted;
use crate::language::model::Tariff;

const KEPT: usize = 8;

#[derive(PartialEq)]
struct Key {
    wanted: Wanted,
    files: Vec<(PathBuf, Option<(u64, SystemTime)>)>,
}

pub struct DataCache {
    loader: DataLoader,
    kept: Mutex<Vec<(Key, Arc<Loaded>)>>,
}

impl DataCache {
    pub fn new(loader: DataLoader) -> DataCache {
        DataCache { loader, kept: Mutex::default() }
    }

    pub fn for_tariff(&self, tariff: &Tariff, contract: &Path) -> Arc<Loaded> {
        let paths = self.loader.paths_of(tariff, contract);
        // The warning of a missing folder points into the text, which changes; and what is forbidden is not listed.
        if paths.iter().any(|path| !path.exists() || self.loader.check_confinement(path).is_err()) {
            return Arc::new(self.loader.for_tariff(tariff, contract));
        }
        let stamp = |file: PathBuf| {
            (file.clone(), file.metadata().ok().and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?))))
        };
        let key = Key {
            wanted: Wanted::by(tariff),
            files: paths
                .iter()
                .flat_map(|path| files_in(path))
                .flatten()
                .filter(|file| !is_contract(file))
                .map(stamp)
                .collect(),
        };
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, loaded)) = kept().iter().find(|(own, _)| *own == key) {
            return loaded.clone();
        }
        let loaded = Arc::new(self.loader.for_tariff(tariff, contract));
        let mut kept = kept();
        kept.retain(|(own, _)| *own != key);
        kept.insert(0, (key, loaded.clone()));
        kept.truncate(KEPT);
        loaded
    }
}
