//! The host within `tariff.html`. Its worker holds the files, and stores what a request has written once that is answered.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use wasm_bindgen::prelude::wasm_bindgen;

use super::host::{Fetching, Host, is_plain};
use super::routes::Workbench;
use crate::base::calendar::Moment;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Lang, Text, text};
use crate::data::table::Seekable;
use crate::job::{
    self, Context, DataOptions, Entry, Folder, Outcome, Stamp, display, is_hidden, outside, plain, unreadable,
    unwritable,
};

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    fn name() -> String;
    /// Seconds since 1970.
    fn now() -> i64;
    /// The files at or below a path.
    fn below(path: &str) -> Vec<String>;
    /// A file's size and its time of change; empty where none is.
    fn stamp(path: &str) -> Vec<u64>;
    fn read(path: &str) -> Option<Vec<u8>>;
    fn write(path: &str, bytes: &[u8]);
    fn rename(from: &str, to: &str);
    fn progress(words: &str);
}

#[wasm_bindgen(getter_with_clone)]
pub struct Answered {
    pub status: u16,
    pub body: Vec<u8>,
}

static WORKBENCH: LazyLock<Workbench<Worker>> =
    LazyLock::new(|| Workbench::new(Worker, DataOptions::default(), Lang::De));

/// The same routes as the server's.
#[wasm_bindgen]
pub fn answer(route: &str, body: &[u8], language: &str) -> Answered {
    let reply = WORKBENCH.answer(route, body, Lang::of_locale(language));
    Answered { status: reply.status as u16, body: reply.body }
}

struct Worker;

fn key(path: &Path) -> String {
    display(&plain(path))
}

impl Worker {
    fn check_is_free(&self, path: &Path) -> Result<(), Diagnostic> {
        self.admit(path)?;
        // On Windows a name in other case is the same file.
        let (wanted, parent) = (key(path).to_lowercase(), plain(path).parent().map(key).unwrap_or_default());
        let is_taken = self.exists(path) || below(&parent).iter().any(|name| name.to_lowercase() == wanted);
        if is_taken { Err(unwritable(&display(path), &io::ErrorKind::AlreadyExists.into())) } else { Ok(()) }
    }
}

impl Folder for Worker {
    fn entry(&self, path: &Path) -> Option<Entry> {
        match stamp(&key(path))[..] {
            [bytes, changed] => Some(Entry::File(Some(Stamp { bytes, changed: changed.into() }))),
            _ => (!below(&key(path)).is_empty()).then_some(Entry::Directory),
        }
    }

    fn files_in(&self, directory: &Path) -> Vec<Result<PathBuf, Diagnostic>> {
        let start = plain(directory);
        let within = below(&key(directory))
            .into_iter()
            .filter_map(|name| Some(Path::new(&name).strip_prefix(&start).ok()?.to_owned()));
        let mut shown: Vec<PathBuf> =
            within.filter(|rest| !rest.iter().any(|part| is_hidden(&part.to_string_lossy()))).collect();
        shown.sort();
        shown.into_iter().map(|rest| Ok(directory.join(rest))).collect()
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Seekable + Send>, Diagnostic> {
        let why = || if self.exists(path) { io::ErrorKind::PermissionDenied } else { io::ErrorKind::NotFound };
        Ok(Box::new(Cursor::new(read(&key(path)).ok_or_else(|| unreadable(path, &why().into()))?)))
    }

    fn replace(&self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.admit(path).map(|()| write(&key(path), bytes))
    }

    fn create(&self, files: &[(&Path, &[u8])]) -> Result<(), Diagnostic> {
        files.iter().try_for_each(|(path, _)| self.check_is_free(path))?;
        files.iter().try_for_each(|(path, bytes)| self.replace(path, bytes))
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), Diagnostic> {
        self.open(from)?;
        self.check_is_free(to).map(|()| rename(&key(from), &key(to)))
    }

    fn admit(&self, path: &Path) -> Result<(), Diagnostic> {
        if plain(path).starts_with("..") || path.has_root() { Err(outside(path)) } else { Ok(()) }
    }
}

impl Host for Worker {
    fn folder(&self) -> &dyn Folder {
        self
    }

    fn name(&self) -> String {
        name()
    }

    fn now(&self) -> Moment {
        Moment(now())
    }

    fn confine(&self, path: &Path) -> Result<(), Diagnostic> {
        if is_plain(&plain(path)) { Ok(()) } else { Err(outside(path)) }
    }

    fn progress(&self, words: &str) {
        progress(words);
    }

    fn fetching(&self) -> Fetching {
        Fetching::Impossible
    }

    fn fetch(&self, _: &Context<'_>, _: &job::data_fetch::Request, _: Option<String>, _: &dyn Fn(&Text)) -> Outcome {
        let message = text!("This page makes no request to anybody", "Diese Seite stellt keine Anfrage ins Netz");
        let help = text!(
            "Download the tables, and drop them here.",
            "Laden Sie die Tabellen herunter, und legen Sie sie hier ab."
        );
        Err(Diagnostic::error(Code::FetchFailed, message).help(help).into())
    }
}
