//! The files that the workbench may touch: those in the current folder, wherever links lead.

use std::path::{Component, Path, PathBuf};

use crate::base::diagnostic::Diagnostic;
use crate::front::files;
use crate::job::{Folder, display, is_contract};

pub struct Guard {
    /// Without symbolic links.
    pub root: PathBuf,
}

impl Guard {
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
        if is_contract(&path) && path.canonicalize().ok().is_none_or(|real| is_contract(&real)) {
            Ok(path)
        } else {
            Err(files::outside(&path))
        }
    }

    pub fn contracts(&self, folder: &dyn Folder) -> Vec<String> {
        let all = folder.files_in(Path::new(".")).into_iter().flatten().map(|path| display(&path));
        all.filter(|name| is_contract(Path::new(name)) && self.contract(name).is_ok()).collect()
    }

    /// Where an uploaded file goes.
    pub fn data_file(&self, directory: &str, name: &str) -> Result<PathBuf, Diagnostic> {
        let path = self.confined(&Path::new(directory).join(Path::new(name).file_name().unwrap_or_default()))?;
        if path.is_symlink() { Err(files::outside(&path)) } else { Ok(path) }
    }
}
