//! The host of `tariff serve`: the current folder and nothing else, wherever links lead.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::host::{Fetching, Host, is_plain};
use crate::base::calendar::Moment;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::Text;
use crate::front::destatis::Destatis;
use crate::front::files::{self, Disk};
use crate::job::{self, Context, Folder, Outcome, display, is_contract, outside};

pub struct DiskHost {
    /// Without symbolic links.
    root: PathBuf,
    disk: Disk,
    /// In place of Destatis's own address.
    server: Option<String>,
    progress: Mutex<String>,
}

impl DiskHost {
    pub fn of_current_folder(server: Option<String>) -> std::io::Result<DiskHost> {
        let root = std::env::current_dir()?.canonicalize()?;
        Ok(DiskHost { disk: Disk { confined_to: Some(root.clone()) }, root, server, progress: Mutex::default() })
    }

    /// What a long job has said since the page last asked.
    pub fn take_progress(&self) -> String {
        std::mem::take(&mut self.progress.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Host for DiskHost {
    fn folder(&self) -> &dyn Folder {
        &self.disk
    }

    fn name(&self) -> String {
        // Windows puts these before a path without links.
        display(&self.root).replace("//?/UNC/", "//").replace("//?/", "")
    }

    fn now(&self) -> Moment {
        files::now()
    }

    fn confine(&self, path: &Path) -> Result<(), Diagnostic> {
        let whole = self.root.join(path);
        let existing = whole.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok()).unwrap_or(&self.root);
        let is_inside =
            |real: PathBuf| real.strip_prefix(&self.root).is_ok_and(is_plain) && (real.is_file() || real.is_dir());
        let is_allowed =
            whole.strip_prefix(existing).is_ok_and(is_plain) && existing.canonicalize().is_ok_and(is_inside);
        if is_allowed { Ok(()) } else { Err(outside(path)) }
    }

    /// A link may stand for a contract, but only for a contract.
    fn check_target(&self, path: &Path) -> Result<(), Diagnostic> {
        let leads_to_contract = is_contract(path) && path.canonicalize().is_ok_and(|real| is_contract(&real));
        if path.is_symlink() && !leads_to_contract { Err(outside(path)) } else { Ok(()) }
    }

    fn progress(&self, words: &str) {
        words.clone_into(&mut self.progress.lock().unwrap_or_else(PoisonError::into_inner));
    }

    #[expect(clippy::disallowed_methods, reason = "this is the edge of the program")]
    fn fetching(&self) -> Fetching {
        if std::env::var("GENESIS_TOKEN").is_ok_and(|token| !token.trim().is_empty()) {
            Fetching::Ready
        } else {
            Fetching::NeedsToken
        }
    }

    fn fetch(
        &self,
        context: &Context<'_>,
        request: &job::data_fetch::Request,
        token: Option<String>,
        progress: &dyn Fn(&Text),
    ) -> Outcome {
        job::data_fetch::run(context, request, &Destatis::new(self.server.as_deref(), token, progress)?)
    }
}
