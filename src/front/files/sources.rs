//! The files that this run has read, so that its result never takes the place of one.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::text;
use crate::job::{display, is_contract};

static OPENED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

pub fn open(path: &Path) -> io::Result<File> {
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
    File::open(path)
}

/// Refuses a contract or a file that was read, however the path is spelled and wherever links lead.
pub fn check_replaceable(out: &Path) -> Result<(), Diagnostic> {
    if !out.is_file() {
        return Ok(());
    }
    let is_out = |read: &PathBuf| read.is_file() && same_file::is_same_file(read, out).unwrap_or(false);
    let message = if is_contract(out) || out.canonicalize().is_ok_and(|real| is_contract(&real)) {
        text!("--out names a contract, which would be lost", "--out nennt einen Vertrag, der damit verloren ginge")
    } else if OPENED.lock().unwrap_or_else(PoisonError::into_inner).iter().any(is_out) {
        text!(
            "--out names a file that this command reads, and that would be lost",
            "--out nennt eine Datei, die dieser Befehl liest und die damit verloren ginge"
        )
    } else {
        return Ok(());
    };
    let help = text!(
        "Choose another name, outside the data folder.",
        "Wählen Sie einen anderen Namen außerhalb des Datenordners."
    );
    Err(Diagnostic::error(Code::Usage, message).in_table(TablePlace::whole(&display(out))).help(help))
}
