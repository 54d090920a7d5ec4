//! On Windows, a double click starts the program without arguments, and a drop on it with a path alone.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::console::Console;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::text;
use crate::job::{display, unwritable};

#[cfg(windows)]
fn documents() -> Option<PathBuf> {
    dirs::document_dir().or_else(dirs::home_dir)
}

#[cfg(not(windows))]
fn documents() -> Option<PathBuf> {
    None
}

/// No command looks like this, so a folder called "test" does not take that command's place.
fn is_dropped(word: &OsString) -> bool {
    let path = Path::new(word);
    path.exists() && word.to_string_lossy().contains(['\\', '/', '.'])
}

/// What the workbench is to open, if this was such a start. Of several dropped files, the first is opened.
pub fn target(words: &[OsString]) -> Option<Result<PathBuf, Diagnostic>> {
    let own_folder = || {
        let folder = documents()?.join("tariff");
        Some(std::fs::create_dir_all(&folder).map_err(|error| unwritable(&display(&folder), &error)).map(|()| folder))
    };
    match words.get(1..).filter(|_| cfg!(windows))? {
        [] => own_folder(),
        [first, rest @ ..] => (is_dropped(first) && rest.iter().all(is_dropped)).then(|| Ok(first.into())),
    }
}

/// The window would close before its message could be read.
pub fn wait_to_be_read(console: &Console) {
    if io::stdin().is_terminal() {
        console.tell(
            text!("\nEnter closes this window.", "\nDie Eingabetaste schließt dieses Fenster.")
                .get(console.output.lang),
        );
        _ = io::stdin().read_line(&mut String::new());
    }
}
