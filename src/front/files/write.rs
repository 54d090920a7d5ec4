//! Files appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::base::diagnostic::Diagnostic;
use crate::job::{display, unwritable};

/// Is written beside its target, and takes its place only when it is finished.
pub struct WholeFile {
    target: PathBuf,
    draft: Draft,
}

enum Draft {
    Temporary(NamedTempFile),
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
}

impl WholeFile {
    pub fn create(path: &Path) -> Result<WholeFile, Diagnostic> {
        WholeFile::open(path).map_err(|error| unwritable(&display(path), &error))
    }

    fn open(path: &Path) -> io::Result<WholeFile> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(WholeFile {
                target: path.to_owned(),
                draft: Draft::Direct(File::options().write(true).open(path)?),
            });
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // A symbolic link stays one: the file behind it is replaced.
        let target = if path.is_symlink() { path.canonicalize()? } else { path.to_owned() };
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new().prefix(".tariff-").make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        Ok(WholeFile { target, draft: Draft::Temporary(draft) })
    }

    pub fn file(&mut self) -> &mut File {
        match &mut self.draft {
            Draft::Temporary(draft) => draft.as_file_mut(),
            Draft::Direct(file) => file,
        }
    }

    pub fn draft_path(&self) -> Option<PathBuf> {
        if let Draft::Temporary(draft) = &self.draft { Some(draft.path().to_owned()) } else { None }
    }

    pub fn error(&self, error: &io::Error) -> Diagnostic {
        unwritable(&display(&self.target), error)
    }

    pub fn finish(self) -> Result<(), Diagnostic> {
        let Draft::Temporary(draft) = self.draft else { return Ok(()) };
        draft.persist(&self.target).map(drop).map_err(|error| unwritable(&display(&self.target), &error.error))
    }
}

pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut whole = WholeFile::create(path)?;
    whole.file().write_all(bytes).map_err(|error| whole.error(&error))?;
    if let Draft::Temporary(draft) = &whole.draft {
        draft.as_file().sync_all().map_err(|error| whole.error(&error))?;
    }
    whole.finish()
}

/// All of them or none, with the folders that they need, and never in place of a file that is there.
pub fn create_new(files: &[(&Path, &[u8])]) -> Result<(), Diagnostic> {
    let create = |(path, bytes): &(&Path, &[u8])| {
        let failed = |error: io::Error| unwritable(&display(path), &error);
        if path.symlink_metadata().is_ok() {
            return Err(failed(io::ErrorKind::AlreadyExists.into()));
        }
        path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(failed)?;
        write_whole(path, bytes)
    };
    for (done, file) in files.iter().enumerate() {
        create(file).inspect_err(|_| files.iter().take(done).for_each(|(path, _)| _ = std::fs::remove_file(path)))?;
    }
    Ok(())
}
