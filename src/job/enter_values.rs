//! Keeps index values that were typed in. Each entry is a file of its own, so that a wrong one can be removed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::save::Refusal;
use super::support::{Context, Opened};
use super::{add_data, plausibility};
use crate::audit::needs::{Lacking, needs};
use crate::base::calendar::{Date, Days, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, Figure, could_be_grouped, evident_mark, read_decimal};
use crate::base::text::{Lang, Localize, Text, quoted, text};
use crate::engine::failure::Need;
use crate::language::model::{Frequency, Index};
use crate::report::{self, spreadsheet};

pub struct Request<'r> {
    pub day: Date,
    pub directory: &'r Path,
    /// By [`key`].
    pub typed: &'r BTreeMap<String, String>,
    /// New values of series that hold until further notice.
    pub renewed: &'r [Renewal],
    /// The user stands by values that seem implausible.
    pub is_confirmed: bool,
}

#[derive(serde::Deserialize)]
pub struct Renewal {
    pub index: String,
    /// As typed.
    pub since: String,
    pub value: String,
}

/// A dated value holds until there is another, so it is never missing, however old it is.
pub fn standing<'t>(opened: &Opened<'t>, day: Date) -> Vec<(&'t Index, Period, Figure)> {
    let tariff = opened.tariff;
    let read = tariff.index_ids().filter(|id| tariff.schedules_reading(*id).next().is_some()).map(|id| &tariff[id]);
    let dated = read.filter(|index| index.frequency == Frequency::Dated && index.values.is_empty());
    dated
        .filter_map(|index| plausibility::latest(opened, index, day).map(|(since, value)| (index, since, value)))
        .collect()
}

/// Names a missing value, whatever else is missing.
pub fn key(lacking: &Lacking<'_>, need: &Need) -> String {
    let series = lacking.series.as_ref().map(|series| (&series.name, &series.table, &series.measure));
    format!("{series:?} {} {:?}", need.period.iso(), need.delivery.map(Period::iso))
}

pub fn lacking<'t>(opened: &Opened<'t>, day: Date) -> Vec<Lacking<'t>> {
    Lacking::all(opened.tariff, &needs(opened.tariff, &opened.loaded.data, &opened.givens, Days::single(day)))
}

pub fn run(context: &Context<'_>, opened: &Opened<'_>, request: &Request<'_>) -> Result<PathBuf, Refusal> {
    let style = if context.data.dialect.decimal == Some(DecimalMark::Point) { Lang::En } else { Lang::De };
    let (mut rows, mut doubts) = (vec![report::data::template_headings()], Vec::new());
    let mut before: Option<(Text, Figure)> = None;
    for Entry { series, need, typed } in entries(opened, request)? {
        let place = Text::join([series.title(), need.period.text()], ", ");
        let figure = read(typed.trim(), context.output.lang).map_err(|help| {
            let message = text!("{typed} is no number", "{typed} ist keine eindeutige Zahl", typed = quoted(typed));
            Diagnostic::error(Code::InvalidValue, place.labelling(message)).help(help)
        })?;
        let neighbour = before.as_ref().filter(|(title, _)| *title == series.title()).map(|(_, figure)| figure);
        let doubt = series.owner().and_then(|index| plausibility::doubt(opened, index, &figure, neighbour));
        doubts.extend(doubt.map(|why| place.labelling(why)));
        rows.push(report::data::template_row(&series, &need, Some(written(&figure, style))));
        before = Some((series.title(), figure));
    }
    if !doubts.is_empty() && !request.is_confirmed {
        return Err(Refusal::Conflict(Diagnostic::error(Code::InvalidValue, Text::join(doubts, "; "))));
    }
    let path = free_name(context, request);
    add_data::run(
        context,
        &add_data::Request { path: &path, bytes: &spreadsheet::csv(&rows, style), may_replace: false },
    )?;
    Ok(path)
}

struct Entry<'e> {
    series: Lacking<'e>,
    need: Need,
    typed: &'e str,
}

/// All that is typed, series by series.
fn entries<'e>(opened: &Opened<'e>, request: &Request<'e>) -> Result<Vec<Entry<'e>>, Diagnostic> {
    let mut entries = Vec::new();
    for series in lacking(opened, request.day).iter().filter(|series| series.series.is_some()) {
        let entry = |need: &Need| {
            Some(Entry { series: series.clone(), need: *need, typed: request.typed.get(&key(series, need))? })
        };
        entries.extend(series.needs.iter().filter_map(entry));
    }
    for (index, known_since, known) in standing(opened, request.day) {
        let Some(renewal) = request.renewed.iter().find(|own| own.index == index.head.name) else { continue };
        let since = Date::read(&renewal.since, None).map_err(|_| {
            let message = text!("Since when does the new value hold?", "Seit wann gilt der neue Wert?");
            Diagnostic::error(Code::InvalidDate, index.head.title_or_name().text().labelling(message))
        })?;
        if since <= known_since.days.first {
            return Err(not_the_latest(index, known_since, &known));
        }
        let series =
            Lacking { indices: vec![index], series: index.series.clone(), is_weight: false, needs: Default::default() };
        let need = Need { weight: false, delivery: None, period: Period::day(since) };
        entries.push(Entry { series, need, typed: &renewal.value });
    }
    let is_whole = !entries.is_empty() && entries.len() >= request.typed.len() + request.renewed.len();
    if is_whole { Ok(entries) } else { Err(no_longer_missing()) }
}

/// `3,456` has decimals for a German; `3.456` could be anything.
fn read(typed: &str, lang: Lang) -> Result<Figure, Text> {
    let own = DecimalMark::of(lang);
    if could_be_grouped(typed) && !typed.contains(own.symbol()) {
        let (whole, decimal) =
            (typed.replace(['.', ','], ""), typed.replace(own.other().symbol(), &own.symbol().to_string()));
        return Err(text!("Write {whole} or {decimal}.", "Schreiben Sie {whole} oder {decimal}."));
    }
    let mark = evident_mark(typed).filter(|_| !could_be_grouped(typed)).unwrap_or(own);
    let help = |_| text!("Write only the number, such as 118.4.", "Schreiben Sie nur die Zahl, etwa 118,4.");
    read_decimal(typed, mark).map(Figure::from).map_err(help)
}

/// So that the file can be read in one way only, and no spreadsheet takes a minus for a formula.
fn written(figure: &Figure, style: Lang) -> String {
    let digits = figure.write(DecimalMark::of(style), false).replace('-', "−");
    if figure.decimals == 3 { digits + "0" } else { digits }
}

fn free_name(context: &Context<'_>, request: &Request<'_>) -> PathBuf {
    let word = context.output.lang.pick("entered", "Eingabe");
    let named = |number: u32| request.directory.join(format!("{word}_{}_{number}.csv", request.day.iso()));
    (1..u32::MAX).map(named).find(|path| !context.folder.exists(path)).unwrap_or_else(|| named(0))
}

fn not_the_latest(index: &Index, since: Period, value: &Figure) -> Diagnostic {
    let message = text!(
        "{value} is on record from {since} on, so the new value would not count",
        "Ab {since} ist bereits {value} verzeichnet; der neue Wert käme nicht zum Zuge",
        since,
        value
    );
    Diagnostic::error(Code::InvalidDate, index.head.title_or_name().text().labelling(message)).help(text!(
        "To correct that one, remove its file below. The values that you typed come back into the table.",
        "Um jenen zu berichtigen, entfernen Sie unten seine Datei. Ihre eingetippten Werte stehen dann wieder in der Tabelle."
    ))
}

fn no_longer_missing() -> Diagnostic {
    let message =
        text!("Some of these values are no longer missing", "Einige dieser Werte fehlen inzwischen nicht mehr");
    Diagnostic::error(Code::UnusedValue, message).help(text!(
        "Nothing was kept. Look at the table again.",
        "Es wurde nichts übernommen. Sehen Sie sich die Tabelle noch einmal an."
    ))
}
