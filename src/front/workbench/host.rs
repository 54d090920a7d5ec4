//! What differs between the two editions: where the files are, the clock, and the way to Destatis.

use std::path::{Component, Path, PathBuf};

use crate::base::calendar::Moment;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::Text;
use crate::job::{self, Context, Folder, Outcome, display, is_contract, outside};

#[derive(Clone, Copy, serde::Serialize)]
#[serde(rename_all = "camelCase")]
#[allow(dead_code, reason = "each edition has only its own")]
pub enum Fetching {
    Impossible,
    NeedsToken,
    Ready,
}

pub trait Host {
    fn folder(&self) -> &dyn Folder;
    /// Tells this folder from others, for the user and for unsaved text.
    fn name(&self) -> String;
    fn now(&self) -> Moment;
    /// Refuses a path that is hidden or leads out of the folder. It may lead to something that is not there yet.
    fn confine(&self, path: &Path) -> Result<(), Diagnostic>;
    /// Refuses a file that the page has no business with under this name.
    fn check_target(&self, _path: &Path) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn progress(&self, words: &str);
    fn fetching(&self) -> Fetching;
    fn fetch(
        &self,
        context: &Context<'_>,
        request: &job::data_fetch::Request,
        token: Option<String>,
        progress: &dyn Fn(&Text),
    ) -> Outcome;

    fn contract(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let path = PathBuf::from(name);
        self.confine(&path)?;
        self.check_target(&path)?;
        if is_contract(&path) { Ok(path) } else { Err(outside(&path)) }
    }

    fn contracts(&self) -> Vec<String> {
        let all = self.folder().files_in(Path::new(".")).into_iter().flatten().filter(|path| is_contract(path));
        all.map(|path| display(&path)).filter(|name| self.contract(name).is_ok()).collect()
    }
}

/// Hidden folders such as .git stay out of reach, and so do the streams that Windows names after a colon.
pub fn is_plain(path: &Path) -> bool {
    path.components().all(|part| match part {
        Component::Normal(name) => {
            let name = name.to_string_lossy();
            !(name.starts_with('.') || cfg!(windows) && name.contains(':'))
        }
        _ => false,
    })
}
