//! Removes files so that they can be brought back.

use std::path::{Path, PathBuf};

use super::support::{Context, display, outside, plain};
use crate::base::calendar::{Date, Moment};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::text;

/// It is hidden, and so holds neither contracts nor data. Below it, each removal has a folder named by its second.
const BIN: &str = ".removed";

pub struct Removed {
    /// Where it lies now.
    pub kept_as: PathBuf,
    pub original: PathBuf,
    pub day: Date,
}

fn free_place(context: &Context<'_>, path: &Path) -> Result<PathBuf, Diagnostic> {
    let inner =
        Some(plain(path)).filter(|inner| !inner.has_root() && !inner.starts_with("..")).ok_or_else(|| outside(path))?;
    let at = |second: i64| Path::new(BIN).join(second.to_string()).join(&inner);
    Ok((context.now.0..).map(at).find(|place| !context.folder.exists(place)).unwrap_or_default())
}

pub fn remove(context: &Context<'_>, path: &Path) -> Result<PathBuf, Diagnostic> {
    let place = free_place(context, path)?;
    context.folder.rename(path, &place).map(|()| place)
}

/// Of a file that is about to be replaced.
pub fn keep_copy(context: &Context<'_>, path: &Path) -> Result<(), Diagnostic> {
    context.folder.create(&[(&free_place(context, path)?, &context.folder.read_up_to(path, limits::DATA_BYTES)?)])
}

/// The latest first.
pub fn list(context: &Context<'_>) -> Vec<Removed> {
    let removed = |kept_as: PathBuf| {
        let mut parts = kept_as.strip_prefix(BIN).ok()?.components();
        let second: u32 = parts.next()?.as_os_str().to_str()?.parse().ok()?;
        Some(Removed { original: parts.as_path().to_owned(), day: Moment(second.into()).day(), kept_as })
    };
    let files = context.folder.admit(Path::new(BIN)).map(|()| context.folder.files_in(Path::new(BIN)));
    files.unwrap_or_default().into_iter().rev().flatten().filter_map(removed).collect()
}

pub fn restore(context: &Context<'_>, kept_as: &str) -> Result<PathBuf, Diagnostic> {
    let found = list(context).into_iter().find(|removed| display(&removed.kept_as) == kept_as);
    let removed = found.ok_or_else(|| {
        Diagnostic::error(Code::Unreadable, text!("It is no longer in the bin", "Das liegt nicht mehr im Papierkorb"))
    })?;
    if context.folder.exists(&removed.original) {
        let message = text!(
            "There is another {name} by now",
            "Inzwischen gibt es eine andere Datei {name}",
            name = display(&removed.original)
        );
        let help = text!("Rename or remove that one first.", "Benennen Sie diese zuerst um, oder entfernen Sie sie.");
        return Err(Diagnostic::error(Code::Unwritable, message).help(help));
    }
    context.folder.rename(&removed.kept_as, &removed.original).map(|()| removed.original)
}
