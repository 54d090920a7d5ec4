//! What a path says by itself.

use std::path::{Component, Path, PathBuf};

/// With forward slashes on every system, as CI annotations need them.
pub fn display(path: &Path) -> String {
    let shown =
        path.strip_prefix(".").ok().filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path).to_string_lossy();
    shown.replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn is_contract(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tariff"))
}

/// Also the lock files of Office, and what Windows leaves in folders.
pub fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || ["Thumbs.db", "desktop.ini"].contains(&name)
}

/// A path that a contract names, from that contract's folder.
pub fn beside(contract: &Path, named: &str) -> PathBuf {
    contract.parent().unwrap_or(Path::new("")).join(named.replace('\\', "/"))
}

/// `a/./b/../c` is `a/c`.
pub fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            part => plain.push(part),
        }
    }
    plain
}
