//! Keeps index values that were typed in. Each entry is a file of its own, so that a wrong one can be removed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::add_data;
use super::save::Refusal;
use super::support::{Context, Opened};
use crate::base::calendar::{Date, Days, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, Figure, Number, could_be_grouped, evident_mark, read_decimal};
use crate::base::text::{Lang, Localize, Text, quoted, text};
use crate::engine::eval::{Lacking, Need, needs};
use crate::report::{self, spreadsheet};

/// A value this many times its base, or that small a part of it, has probably lost its decimal mark or has another unit.
const IMPLAUSIBLE: i64 = 6;

pub struct Request<'r> {
    pub day: Date,
    pub directory: &'r Path,
    /// By [`key`].
    pub typed: &'r BTreeMap<String, String>,
    /// The user stands by values that seem implausible.
    pub is_confirmed: bool,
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
    let all = lacking(opened, request.day);
    let style = if context.data.dialect.decimal == Some(DecimalMark::Point) { Lang::En } else { Lang::De };
    let (mut rows, mut doubts) = (vec![report::data::template_headings()], Vec::new());
    let gaps = all.iter().flat_map(|series| series.needs.iter().map(move |need| (series, need)));
    for (series, need) in gaps.filter(|(series, _)| series.series.is_some()) {
        let Some(typed) = request.typed.get(&key(series, need)) else { continue };
        let place = Text::join([series.title(), need.period.text()], ", ");
        let figure = read(typed.trim(), context.output.lang).map_err(|help| {
            let message = text!("{typed} is no number", "{typed} ist keine eindeutige Zahl", typed = quoted(typed));
            Diagnostic::error(Code::InvalidValue, place.labelling(message)).help(help)
        })?;
        doubts.extend(doubt(series, &figure).map(|why| place.labelling(why)));
        rows.push(report::data::template_row(series, need, Some(written(&figure, style))));
    }
    if rows.len() <= request.typed.len() || request.typed.is_empty() {
        return Err(no_longer_missing().into());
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

fn doubt(series: &Lacking<'_>, figure: &Figure) -> Option<Text> {
    let base = &series.owner()?.bases().next().filter(|base| base.figure.value.is_positive())?.figure;
    let times = Number::whole(IMPLAUSIBLE);
    (figure.value > &base.value * &times || &figure.value * &times < base.value).then(|| {
        text!(
            "{figure} is far from the base value {base}",
            "{figure} liegt weit vom Basiswert {base} entfernt",
            figure,
            base
        )
    })
}

fn free_name(context: &Context<'_>, request: &Request<'_>) -> PathBuf {
    let word = context.output.lang.pick("entered", "Eingabe");
    let named = |number: u32| request.directory.join(format!("{word}_{}_{number}.csv", request.day.iso()));
    (1..u32::MAX).map(named).find(|path| !context.folder.exists(path)).unwrap_or_else(|| named(0))
}

fn no_longer_missing() -> Diagnostic {
    let message =
        text!("Some of these values are no longer missing", "Einige dieser Werte fehlen inzwischen nicht mehr");
    Diagnostic::error(Code::UnusedValue, message).help(text!(
        "Nothing was kept. Look at the table again.",
        "Es wurde nichts übernommen. Sehen Sie sich die Tabelle noch einmal an."
    ))
}
