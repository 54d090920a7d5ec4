//! Keeps index data between keystrokes, for as long as its files stay as they are.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::{DataLoader, Loaded, files_in, is_contract};
use crate::model::Tariff;
use crate::series::Wanted;

const KEPT: usize = 4;

#[derive(PartialEq)]
struct Key {
    wanted: Wanted,
    files: Vec<(PathBuf, Option<(u64, SystemTime)>)>,
}

pub struct DataCache {
    loader: DataLoader,
    kept: Vec<(Key, Arc<Loaded>)>,
}

impl DataCache {
    pub fn new(loader: DataLoader) -> DataCache {
        DataCache { loader, kept: Vec::new() }
    }

    pub fn for_tariff(&mut self, tariff: &Tariff, contract: &Path) -> Arc<Loaded> {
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
        let loaded = match self.kept.iter().position(|(own, _)| *own == key) {
            Some(position) => self.kept.remove(position).1,
            None => Arc::new(self.loader.for_tariff(tariff, contract)),
        };
        self.kept.insert(0, (key, loaded.clone()));
        self.kept.truncate(KEPT);
        loaded
    }
}
