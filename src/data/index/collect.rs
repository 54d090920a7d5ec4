//! Gathers the values of one sheet into series.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::calendar::{Grain, Period};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::{quoted, text};
use crate::data::account::Account;
use crate::data::series::{DataSet, Identity, Measured, Observation, Series, Wanted};
use crate::data::table::cell::{Amount, Conventions, flag, is_missing};
use crate::data::table::{Cell, heading};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Description {
    pub identity: Identity,
    pub measured: Measured,
    pub source: Option<Arc<str>>,
}

const DESTATIS: &str = "Statistisches Bundesamt (Destatis)";

/// A series that the collector knows.
#[derive(Clone, Copy)]
pub struct Slot(usize);

pub struct Collector<'c> {
    file: Arc<str>,
    wanted: &'c Wanted,
    pub conventions: &'c mut Conventions,
    pub account: Account,
    slots: HashMap<Description, Slot>,
    /// With whether its values are kept.
    series: Vec<(Series, bool)>,
    values: usize,
}

/// When a value holds, and how sure it is.
#[derive(Clone, Copy)]
pub struct Occasion {
    pub period: Period,
    pub delivery: Option<Period>,
    pub provisional: bool,
}

impl From<Period> for Occasion {
    fn from(period: Period) -> Occasion {
        Occasion { period, delivery: None, provisional: false }
    }
}

impl Description {
    pub fn from_destatis(identity: Identity, measured: Measured) -> Description {
        Description { identity, measured, source: Some(DESTATIS.into()) }
    }
}

pub fn too_much(place: TablePlace) -> Diagnostic {
    let (values, series, cells) = (limits::DATA_VALUES, limits::DATA_SERIES, limits::TABLE_CELLS);
    let message = text!(
        "The data holds more than {values} values, {series} series or {cells} cells in one cross table",
        "Die Daten enthalten mehr als {values} Werte, {series} Reihen oder {cells} Zellen in einer Kreuztabelle"
    );
    Diagnostic::error(Code::LimitExceeded, message).in_table(place).help(text!(
        "Download only the series and years that are needed.",
        "Laden Sie nur die benötigten Reihen und Jahre herunter."
    ))
}

impl<'c> Collector<'c> {
    /// `values` counts what other sheets of the file have already given.
    pub fn new(file: &Arc<str>, wanted: &'c Wanted, conventions: &'c mut Conventions, values: usize) -> Collector<'c> {
        Collector {
            file: file.clone(),
            wanted,
            conventions,
            account: Account::new(file),
            slots: HashMap::new(),
            series: Vec::new(),
            values,
        }
    }

    pub fn slot(&mut self, description: Description, cell: Cell<'_>) -> Result<Slot, Diagnostic> {
        if let Some(slot) = self.slots.get(&description) {
            return Ok(*slot);
        }
        if self.series.len() >= limits::DATA_SERIES {
            return Err(too_much(cell.place()));
        }
        let Description { identity, measured, source } = description.clone();
        // The first index may turn out to be the table's only one, which its number asks for.
        let is_first = !is_percent(&measured)
            && self
                .series
                .iter()
                .find(|(series, _)| !is_percent(&series.measured))
                .is_none_or(|(first, _)| first.identity == identity);
        let kept = self.wanted.names(&identity) || (is_first && !identity.table.is_empty());
        self.series.push((
            Series { identity, measured, source, file: self.file.clone(), alone: false, observations: Vec::new() },
            kept,
        ));
        Ok(*self.slots.entry(description).or_insert(Slot(self.series.len() - 1)))
    }

    /// Whether a series so far is measured so.
    pub fn knows(&self, measured: &Measured) -> bool {
        self.series.iter().any(|(series, _)| series.measured == *measured)
    }

    /// As its latest values are.
    pub fn measured_of(&self, identity: &Identity) -> Option<&Measured> {
        self.series
            .iter()
            .rev()
            .take(1_000)
            .find(|(series, _)| series.identity == *identity)
            .map(|(series, _)| &series.measured)
    }

    /// A year that is filled down, or stands only once, leaves January in the old one.
    pub fn check_years_turn(&self) -> Result<(), Diagnostic> {
        let Some(stuck) = self.series.iter().find_map(|(series, _)| stuck_year(&series.observations)) else {
            return Ok(());
        };
        let message = text!(
            "{period} follows here, although the year should have turned",
            "Hier folgt {period}, obwohl das Jahr hätte wechseln müssen",
            period = stuck.period
        );
        let place = TablePlace { line: Some(stuck.line as usize), ..TablePlace::whole(&self.file) };
        let help =
            text!("Correct the year, or sort the rows.", "Berichtigen Sie das Jahr, oder sortieren Sie die Zeilen.");
        Err(Diagnostic::error(Code::DataFormat, message).in_table(place).help(help))
    }

    /// Whether a series' cells need to be read: it is wanted, or they may show the decimal mark.
    pub fn needs(&self, slot: Slot) -> bool {
        self.conventions.mark().is_none() || self.series.get(slot.0).is_some_and(|(_, kept)| *kept)
    }

    pub fn add(&mut self, slot: Slot, cell: Cell<'_>, occasion: Occasion) -> Result<(), Diagnostic> {
        if is_missing(cell.text) {
            return Ok(());
        }
        let mut cell = cell;
        if self
            .series
            .get(slot.0)
            .is_some_and(|(series, _)| !series.identity.table.is_empty() || series.source.as_deref() == Some(DESTATIS))
        {
            // Destatis puts a value of limited worth in brackets, and a bar where the method changed.
            cell.text = cell.text.trim_matches(['|', ' ']);
            cell.text = cell.text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(cell.text);
        }
        let Amount { value, suffix } = self.conventions.amount(cell)?;
        let slot = if flag(suffix).is_some() { slot } else { self.slot_in_unit(slot, suffix, cell)? };
        if let Some((series, true)) = self.series.get_mut(slot.0) {
            self.values += 1;
            if self.values > limits::DATA_VALUES {
                return Err(too_much(cell.place()));
            }
            let (provisional, line) =
                (occasion.provisional || flag(suffix) == Some(true), u32::try_from(cell.line()).unwrap_or(u32::MAX));
            series.observations.push(Observation {
                period: occasion.period,
                delivery: occasion.delivery,
                value,
                provisional,
                line,
            });
        }
        Ok(())
    }

    /// For a cell that names its own unit.
    fn slot_in_unit(&mut self, slot: Slot, unit: &str, cell: Cell<'_>) -> Result<Slot, Diagnostic> {
        let Some((series, _)) = self.series.get(slot.0) else { return Ok(slot) };
        let is_currency = ["€", "EUR"].contains(&unit) && series.measured.takes_bare_euros();
        match heading::measured(unit) {
            Some(own) if own == series.measured || is_currency => Ok(slot),
            Some(Measured::Points(None)) if matches!(series.measured, Measured::Points(_)) => Ok(slot),
            Some(measured) if series.measured == Measured::Unstated => self
                .slot(Description { identity: series.identity.clone(), measured, source: series.source.clone() }, cell),
            _ => {
                let message = text!(
                    "{written} is not a number in this series' unit",
                    "{written} ist keine Zahl in der Einheit dieser Reihe",
                    written = quoted(cell.text)
                );
                let help = text!(
                    "Write only the number, and “p” after it if it is provisional.",
                    "Schreiben Sie nur die Zahl, und dahinter „p“, wenn sie vorläufig ist."
                );
                Err(Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(help))
            }
        }
    }

    pub fn finish(self) -> DataSet {
        let mut indices = self.series.iter().map(|(series, _)| series).filter(|series| !is_percent(&series.measured));
        let only_index = indices
            .next()
            .filter(|first| indices.all(|other| other.identity == first.identity))
            .map(|first| first.identity.clone());
        let mut data = DataSet { accounts: vec![self.account], ..DataSet::default() };
        for (mut series, kept) in self.series {
            series.alone = only_index.as_ref() == Some(&series.identity) && !is_percent(&series.measured);
            if kept { data.series.push(series) } else { data.passed_over.push(series.identity.name()) }
        }
        data
    }
}

/// The value after the end of a year that is at its start again, among values in order; or the same backwards.
fn stuck_year(values: &[Observation]) -> Option<&Observation> {
    let is_stuck = |position: usize, direction: i32| {
        let at = |offset: isize| values.get(position.checked_add_signed(offset)?).map(|value| value.period);
        let step = |from: Period, to: Period| direction * to.days.first.month().since(from.days.first.month());
        let (last, next) = at(-1).zip(at(0))?;
        let months =
            Some(next.grain).filter(|own| *own == last.grain && [Grain::Month, Grain::Quarter].contains(own))?.months();
        let came_in_order = at(-2).map_or(direction > 0, |before| step(before, last) == months);
        let goes_on_in_order = at(1).is_none_or(|after| step(next, after) == months);
        Some(
            last.days.first.year() == next.days.first.year()
                && step(last, next) == months - 12
                && came_in_order
                && goes_on_in_order,
        )
    };
    let position = (1..values.len())
        .find(|position| [1, -1].into_iter().any(|direction| is_stuck(*position, direction) == Some(true)))?;
    // The same year once more is for the merge to judge.
    values.get(position).filter(|stuck| {
        values.iter().filter(|other| (other.period, other.delivery) == (stuck.period, stuck.delivery)).count() == 1
    })
}

pub fn unknown_part(cell: Cell<'_>) -> Diagnostic {
    let message = text!(
        "{written} is not a month or quarter",
        "{written} ist kein Monat und kein Quartal",
        written = quoted(cell.text)
    );
    cell.refuse(
        message,
        text!(
            "Correct it, or download the table again.",
            "Berichtigen Sie es, oder laden Sie die Tabelle erneut herunter."
        ),
    )
}

pub fn is_percent(measured: &Measured) -> bool {
    matches!(measured, Measured::In(unit) if unit.is_percent())
}

pub fn not_index_data(file: &str) -> Diagnostic {
    let help = text!(
        "Use a Destatis download, a table with the columns series, period and value, or one with periods in its first column and a heading for each series.",
        "Verwenden Sie einen Destatis-Download, eine Tabelle mit den Spalten Reihe, Zeitraum und Wert oder eine mit Zeiträumen in der ersten Spalte und einer Überschrift je Reihe."
    );
    Diagnostic::error(
        Code::NotATable,
        text!("No index values were found in it", "Darin wurden keine Indexwerte gefunden"),
    )
    .in_table(TablePlace::whole(file))
    .help(help)
}
