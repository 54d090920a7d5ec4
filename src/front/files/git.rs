//! Contracts and their data as they were in a git revision.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{ContractText, contract_from, display, is_contract, is_hidden};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::{Text, quoted, text};

pub struct Commit {
    folder: PathBuf,
    id: String,
}

fn git(folder: &Path) -> Command {
    let mut git = Command::new("git");
    // A hook's GIT_DIR may be relative to another folder.
    git.arg("-C")
        .arg(folder)
        .arg("--literal-pathspecs")
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .stdin(Stdio::null());
    git
}

fn no_git() -> Diagnostic {
    let help = text!(
        "Install git, or compare two files: tariff diff OLD NEW.",
        "Installieren Sie git, oder vergleichen Sie zwei Dateien: tariff diff ALT NEU."
    );
    Diagnostic::error(
        Code::Unreadable,
        text!("--against needs git, which cannot be started", "--against braucht git, das sich nicht starten lässt"),
    )
    .help(help)
}

fn output(folder: &Path, arguments: &[&str], failure: impl FnOnce() -> Text) -> Result<Vec<u8>, Diagnostic> {
    let output = git(folder).args(arguments).output().map_err(|_| no_git())?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let said = Text::verbatim(String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default()).bracketed();
    let help = text!(
        "Check that the folder is in a git repository and that the revision has been fetched.",
        "Prüfen Sie, ob der Ordner in einem git-Repository liegt und die Revision abgerufen wurde."
    );
    Err(Diagnostic::error(Code::Unreadable, failure().then(said))
        .in_table(TablePlace::whole(&display(folder)))
        .help(help))
}

impl Commit {
    pub fn find(folder: &Path, revision: &str) -> Result<Commit, Diagnostic> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let unknown = || {
            text!(
                "git does not know the revision {name}",
                "git kennt die Revision {name} nicht",
                name = quoted(revision)
            )
        };
        let id =
            output(folder, &["rev-parse", "--verify", "--end-of-options", &format!("{revision}^{{commit}}")], unknown)?;
        Ok(Commit { folder: folder.to_owned(), id: String::from_utf8_lossy(&id).trim().to_owned() })
    }

    /// The files at `within` or below, by their paths from the folder.
    pub fn contracts(&self, within: &str) -> Result<Vec<String>, Diagnostic> {
        let listed =
            output(&self.folder, &["ls-tree", "-r", "-z", "--name-only", &self.id, "--", within], cannot_read)?;
        let is_wanted = |name: &&str| {
            *name == within || (is_contract(Path::new(name)) && !name.split('/').any(|part| part.starts_with('.')))
        };
        Ok(String::from_utf8_lossy(&listed).split('\0').filter(is_wanted).map(str::to_owned).collect())
    }

    /// The data files at `path` or below, and those that git ignores and so never has. `None` if git has none.
    pub fn data_files(&self, path: &Path) -> Option<Vec<(PathBuf, Result<Vec<u8>, Diagnostic>)>> {
        let within = path.strip_prefix(&self.folder).ok().or(Some(path).filter(|_| self.folder == Path::new(".")));
        let within = within.map_or_else(|| std::path::absolute(path).ok(), |within| Some(within.to_owned()))?;
        let list = |arguments: &[&str]| {
            let listed = output(
                &self.folder,
                &[arguments, &["--", &Path::new(".").join(&within).to_string_lossy()]].concat(),
                cannot_read,
            )
            .ok()?;
            let is_data = |name: &&str| {
                !name.is_empty()
                    && !is_contract(Path::new(name))
                    && !name.split('/').any(|part| part != ".." && is_hidden(part))
            };
            Some(String::from_utf8_lossy(&listed).split('\0').filter(is_data).map(str::to_owned).collect::<Vec<_>>())
        };
        let tracked = list(&["ls-tree", "-r", "-z", "--name-only", &self.id]).filter(|names| !names.is_empty())?;
        let ignored = list(&["ls-files", "-z", "--others", "--ignored", "--exclude-standard"]).unwrap_or_default();
        let stored = tracked.iter().map(|name| {
            (
                self.folder.join(name),
                output(&self.folder, &["cat-file", "blob", &format!("{}:./{name}", self.id)], cannot_read),
            )
        });
        let on_disk = ignored
            .iter()
            .map(|name| self.folder.join(name))
            .map(|path| (path.clone(), std::fs::read(&path).map_err(|error| super::unreadable(&path, &error))));
        Some(stored.chain(on_disk).collect())
    }

    pub fn read(&self, name: &str) -> Result<ContractText, Diagnostic> {
        let path = self.folder.join(name);
        let mut child = git(&self.folder)
            .args(["cat-file", "blob", &format!("{}:./{name}", self.id)])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(|_| no_git())?;
        let contract = child.stdout.take().ok_or_else(no_git).and_then(|blob| contract_from(&path, blob));
        let is_whole = child.wait().is_ok_and(|status| status.success());
        let help = text!("Fetch the revision anew.", "Rufen Sie die Revision erneut ab.");
        contract.and_then(|contract| {
            is_whole.then_some(contract).ok_or_else(|| {
                Diagnostic::error(Code::Unreadable, cannot_read())
                    .in_table(TablePlace::whole(&display(&path)))
                    .help(help)
            })
        })
    }
}

fn cannot_read() -> Text {
    text!("git cannot read it from that revision", "git kann das aus dieser Revision nicht lesen")
}
