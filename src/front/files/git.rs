//! Contracts and their data as they were in a git revision.

use std::collections::BTreeSet;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::disk::Disk;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::{Text, quoted, text};
use crate::data::table::Seekable;
use crate::job::{Entry, Folder, display, is_contract, is_hidden, too_large_for_data, unwritable};

/// Data that git does not have, because it is ignored or lies elsewhere, is taken as it is now.
pub struct Commit {
    /// What is compared: a contract, or a directory of them.
    target: PathBuf,
    /// Where git runs.
    folder: PathBuf,
    id: String,
    disk: Disk,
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
    pub fn find(target: &Path, revision: &str) -> Result<Commit, Diagnostic> {
        let folder = if target.is_dir() { target } else { target.parent().unwrap_or(target) };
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
        let id = String::from_utf8_lossy(&id).trim().to_owned();
        Ok(Commit { target: target.to_owned(), folder: folder.to_owned(), id, disk: Disk::default() })
    }

    /// The path as git takes it, from the folder that it runs in.
    fn relative(&self, path: &Path) -> String {
        let from_here = path.strip_prefix(&self.folder).ok().or(Some(path).filter(|_| self.folder == Path::new(".")));
        let within = from_here.map_or_else(|| std::path::absolute(path).unwrap_or_default(), Path::to_owned);
        Path::new(".").join(within).to_string_lossy().into_owned()
    }

    /// What git lists at `path` or below. It lists nothing outside its repository.
    fn listed(&self, arguments: &[&str], path: &Path) -> Vec<String> {
        let listed = output(&self.folder, &[arguments, &["--", &self.relative(path)]].concat(), cannot_read);
        let names = String::from_utf8_lossy(&listed.unwrap_or_default()).into_owned();
        names.split('\0').filter(|name| !name.is_empty()).map(str::to_owned).collect()
    }

    fn tracked(&self, path: &Path) -> Vec<String> {
        self.listed(&["ls-tree", "-r", "-z", "--name-only", &self.id], path)
    }

    fn may_be_data(&self, path: &Path) -> bool {
        path != self.target && !is_contract(path)
    }

    fn read_only(path: &Path) -> Result<(), Diagnostic> {
        Err(unwritable(&display(path), &io::ErrorKind::ReadOnlyFilesystem.into()))
    }
}

impl Folder for Commit {
    fn entry(&self, path: &Path) -> Option<Entry> {
        match self.tracked(path).as_slice() {
            [] => self.disk.entry(path).filter(|entry| self.may_be_data(path) || *entry == Entry::Directory),
            [only] if Path::new(only).file_name() == path.file_name() && !path.is_dir() => Some(Entry::File(None)),
            _ => Some(Entry::Directory),
        }
    }

    fn files_in(&self, directory: &Path) -> Vec<Result<PathBuf, Diagnostic>> {
        let is_shown = |name: &String| name.split('/').all(|part| part == ".." || !is_hidden(part));
        let paths = |names: Vec<String>| names.into_iter().filter(is_shown).map(|name| self.folder.join(name));
        let mut all: BTreeSet<PathBuf> = paths(self.tracked(directory)).collect();
        let beside_git: Vec<PathBuf> = match all.iter().any(|path| !is_contract(path)) {
            true => paths(self.listed(&["ls-files", "-z", "--others", "--ignored", "--exclude-standard"], directory))
                .collect(),
            false => self.disk.files_in(directory).into_iter().flatten().collect(),
        };
        all.extend(beside_git.into_iter().filter(|path| self.may_be_data(path)));
        all.into_iter().map(Ok).collect()
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Seekable + Send>, Diagnostic> {
        let Some(name) = self.tracked(path).pop() else { return self.disk.open(path) };
        let blob = format!("{}:./{name}", self.id);
        let size = output(&self.folder, &["cat-file", "-s", &blob], cannot_read)?;
        if String::from_utf8_lossy(&size).trim().parse().is_ok_and(|size: usize| size > limits::DATA_BYTES) {
            return Err(too_large_for_data(path));
        }
        Ok(Box::new(Cursor::new(output(&self.folder, &["cat-file", "blob", &blob], cannot_read)?)))
    }

    fn replace(&self, path: &Path, _: &[u8]) -> Result<(), Diagnostic> {
        Commit::read_only(path)
    }

    fn rename(&self, from: &Path, _: &Path) -> Result<(), Diagnostic> {
        Commit::read_only(from)
    }

    fn create(&self, files: &[(&Path, &[u8])]) -> Result<(), Diagnostic> {
        files.iter().try_for_each(|(path, _)| Commit::read_only(path))
    }
}

fn cannot_read() -> Text {
    text!("git cannot read it from that revision", "git kann das aus dieser Revision nicht lesen")
}
