//! Keeps downloads in a data folder, so that no value is lost and none contradicts another.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use super::folder::Folder;
use super::paths::display;
use super::service::{failed, later};
use super::trouble::unreadable;
use crate::base::calendar::{Date, Period};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{Localize, text};
use crate::data::index::read_data;
use crate::data::series::genesis::Place;
use crate::data::series::{DataSet, Merged, Series, Wanted};
use crate::data::supply;
use crate::data::table::Dialect;
use crate::language::model::{Index, SeriesRequest};
use crate::report::fetch::Revision;

/// It is hidden, and so not read as data.
const ASIDE: &str = ".earlier";

pub struct Shelf<'s> {
    pub folder: &'s dyn Folder,
    pub directory: PathBuf,
    pub today: Date,
}

/// A table as it came, and what it holds.
pub struct Download {
    bytes: Vec<u8>,
    data: DataSet,
}

#[derive(Default)]
pub struct Stored {
    /// `None` if it brought nothing new.
    pub file: Option<PathBuf>,
    pub kept_aside: Option<PathBuf>,
    pub new: Vec<Period>,
    pub revisions: Vec<Revision>,
}

fn stem(place: &Place) -> String {
    let keys = place.choices.iter().map(|choice| choice.key.replace(|c: char| !c.is_ascii_alphanumeric(), "-"));
    ["destatis".to_owned(), place.table.clone()].into_iter().chain(keys).collect::<Vec<_>>().join("_")
}

fn is_from(series: &Series, file: &Path) -> bool {
    series.file.starts_with(&display(file))
}

impl Download {
    pub fn read(bytes: Vec<u8>) -> Result<Download, Diagnostic> {
        match read_data("Destatis", &mut Cursor::new(&bytes), &Wanted::All, Dialect::default(), &mut Vec::new()) {
            Ok(data) => Ok(Download { bytes, data }),
            Err(cause) => Err(failed(
                text!("The download is damaged: {why}", "Der Download ist beschädigt: {why}", why = cause.message),
                later(),
            )),
        }
    }

    pub fn holds(&self, request: &SeriesRequest) -> bool {
        !self.data.select(request, None).is_ok_and(|found| found.is_empty())
    }

    pub fn series_names(&self) -> Vec<String> {
        self.data.series.iter().map(|series| series.identity.full_name()).take(6).collect()
    }

    /// Each base year has a file of its own, since a new one does not outdate the values on the old.
    fn name(&self, place: &Place) -> String {
        let year = self.data.series.iter().filter_map(|series| series.measured.base_year()).max();
        let ending = if self.bytes.starts_with(b"PK") { "zip" } else { "csv" };
        format!("{}_{}.{ending}", stem(place), year.map_or("values".to_owned(), |year| format!("base{}", year.0)))
    }
}

fn differences(old: &Merged, new: &Merged) -> Stored {
    let mut stored = Stored::default();
    for (reference, values) in &new.parts {
        for (period, value) in values {
            match old.parts.get(reference).and_then(|values| values.get(period)) {
                None => stored.new.push(*period),
                Some(was) if was.figure.value == value.figure.value => {}
                Some(was) => stored.revisions.push(Revision {
                    period: *period,
                    old: was.figure.clone(),
                    new: value.figure.clone(),
                }),
            }
        }
    }
    stored
}

/// A price that could be worked out yesterday must not fail after a fetch.
fn check_nothing_is_lost(old: &Merged, new: &Merged, earlier: &Path) -> Result<(), Diagnostic> {
    let lost = old.parts.iter().flat_map(|(reference, values)| {
        values.keys().filter(|period| !new.parts.get(reference).is_some_and(|values| values.contains_key(period)))
    });
    let periods = Period::list(lost.copied());
    if periods.is_empty() {
        return Ok(());
    }
    let message = text!(
        "The download lacks values that the earlier one has: {periods}",
        "Dem Download fehlen Werte, die der frühere enthält: {periods}",
        periods
    );
    let help = text!(
        "The earlier one stays. If Destatis has withdrawn them, remove {file}.",
        "Der frühere bleibt in Gebrauch. Hat Destatis sie zurückgezogen, entfernen Sie {file}.",
        file = display(earlier)
    );
    Err(failed(message, help))
}

impl Shelf<'_> {
    /// The first year that an earlier download of this selection has.
    pub fn first_year(&self, place: &Place, data: &DataSet) -> Option<i32> {
        let start = self.directory.join(format!("{}_", stem(place)));
        let own = data.series.iter().filter(|series| is_from(series, &start));
        own.flat_map(|series| &series.observations).map(|value| value.period.days.first.year()).min()
    }

    fn put_aside(&self, name: &str, bytes: &[u8]) -> Result<PathBuf, Diagnostic> {
        let named = |number: u32| self.directory.join(ASIDE).join(format!("{}_{number}_{name}", self.today.iso()));
        let will_do = |path: &PathBuf| !self.folder.exists(path) || self.content(path).is_ok_and(|own| own == bytes);
        let path = (1..u32::MAX).map(named).find(will_do).unwrap_or_else(|| named(0));
        if self.folder.exists(&path) {
            return Ok(path);
        }
        self.folder.create(&[(&path, bytes)]).map(|()| path)
    }

    fn content(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let mut bytes = Vec::new();
        self.folder.open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
        Ok(bytes)
    }

    /// `data` is what the indices read so far.
    pub fn store(
        &self,
        place: &Place,
        download: &Download,
        indices: &[&Index],
        data: &DataSet,
    ) -> Result<Stored, Diagnostic> {
        let name = download.name(place);
        let (path, mut after) = (self.directory.join(&name), data.clone());
        after.series.retain(|series| !is_from(series, &path));
        after.series.extend(download.data.series.iter().cloned());
        let (mut stored, mut has_news) = (Stored::default(), !self.folder.exists(&path));
        for (index, request) in indices.iter().filter_map(|index| Some((index, index.series.as_ref()?))) {
            let old = supply::values_of(data, index, request).unwrap_or_default();
            let new =
                supply::values_of(&after, index, request).map_err(|errors| self.refuse(&name, download, errors))?;
            check_nothing_is_lost(&old, &new, &path).map_err(|error| self.refuse(&name, download, vec![error]))?;
            let provisional = |merged: &Merged| {
                merged.parts.values().flat_map(|values| values.values()).filter(|value| value.provisional).count()
            };
            let own = differences(&old, &new);
            has_news |= !own.new.is_empty() || !own.revisions.is_empty() || provisional(&old) != provisional(&new);
            stored.new.extend(own.new);
            let further: Vec<Revision> =
                own.revisions.into_iter().filter(|own| !stored.revisions.contains(own)).collect();
            stored.revisions.extend(further);
        }
        stored.new.sort();
        stored.new.dedup();
        if has_news && self.folder.exists(&path) {
            stored.kept_aside = Some(self.put_aside(&name, &self.content(&path)?)?);
            self.folder.replace(&path, &download.bytes)?;
        } else if has_news {
            self.folder.create(&[(&path, &download.bytes)])?;
        }
        Ok(Stored { file: has_news.then_some(path), ..stored })
    }

    /// A download that does not go with the user's own files would stop every price.
    fn refuse(&self, name: &str, download: &Download, errors: Vec<Diagnostic>) -> Diagnostic {
        let kept = self.put_aside(name, &download.bytes).ok().map(|path| {
            text!(
                "Then fetch again. For now the download is kept as {path}.",
                "Rufen Sie dann erneut ab. Der Download liegt vorerst unter {path}.",
                path = display(&path)
            )
        });
        let error = errors
            .into_iter()
            .next()
            .unwrap_or_else(|| failed(text!("The download does not fit", "Der Download passt nicht"), later()));
        let help = error.help.text().then(kept);
        error.help(help)
    }
}
