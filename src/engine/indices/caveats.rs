//! What a reader must know about the values behind an index.

use super::window::{Entry, EntryKind};
use crate::base::calendar::{Date, Days, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::text::{Text, text};
use crate::data::series::Values;
use crate::language::model::Index;

/// For values that are carried forward, provisional or under another code, and for quotes with holes.
/// `forecast` is the adjustment, if a forecast was asked for.
pub fn on_entries(index: &Index, entries: &[Entry], forecast: Option<Date>) -> Vec<Diagnostic> {
    let name = &index.head.name;
    let missing =
        forecast.map_or_else(|| carried(name, entries), |adjustment| Some(known_part(name, entries, adjustment)));
    [missing, provisional(name, entries), holes(name, entries), relabelled(index, entries)]
        .into_iter()
        .flatten()
        .map(|warning| warning.at(index.head.span).about(name))
        .collect()
}

fn periods_of(entries: &[Entry], wanted: fn(&Entry) -> bool) -> Option<Text> {
    Some(Period::list(entries.iter().filter(|entry| wanted(entry)).map(|entry| entry.period)))
        .filter(|list| !list.is_empty())
}

fn until_final() -> Text {
    text!(
        "The price is provisional until the final values are in the data.",
        "Der Preis ist vorläufig, bis die endgültigen Werte in den Daten stehen."
    )
}

fn carried(name: &str, entries: &[Entry]) -> Option<Diagnostic> {
    let message = text!(
        "{name} has no value for {periods}; the last one before is carried forward",
        "Für {name} fehlt {periods}; der letzte Wert davor wird fortgeschrieben",
        periods = periods_of(entries, |entry| matches!(entry.kind, EntryKind::Carried(_)))?
    );
    Some(Diagnostic::warning(Code::CarriedForward, message).help(until_final()))
}

fn known_part(name: &str, entries: &[Entry], adjustment: Date) -> Diagnostic {
    let last = entries
        .iter()
        .find_map(|entry| if let EntryKind::Carried(from) = entry.kind { Some((from, &entry.figure)) } else { None });
    let (known, all) =
        (entries.iter().filter(|entry| !matches!(entry.kind, EntryKind::Carried(_))).count(), entries.len());
    let message = text!(
        "{name} for the adjustment on {adjustment}: {known} of {all} values are known",
        "{name} zur Anpassung am {adjustment}: {known} von {all} Werten sind bekannt",
        adjustment
    );
    let rest = last.map(|(from, figure)| {
        text!(
            "the rest is taken as {figure}, from {from}",
            "für die übrigen ist {figure} angesetzt (Wert für {from})",
            figure,
            from
        )
    });
    Diagnostic::note(Code::Forecast, Text::join([Some(message), rest], "; "))
}

fn relabelled(index: &Index, entries: &[Entry]) -> Option<Diagnostic> {
    let code = &index.series.as_ref().filter(|_| entries.iter().any(|entry| entry.is_relabelled))?.name;
    let label = crate::data::series::genesis::label_in_report(code)?;
    let message = text!(
        "The values for {code} are those that the data labels {label}",
        "Für {code} sind die Werte verwendet, die in den Daten {label} heißen"
    );
    let help = text!(
        "Destatis's report on energy prices prints the old codes over the values of GP 2019. A download under the new code takes precedence.",
        "Der Destatis-Bericht zu den Energiepreisen druckt die alten Codes über die Werte des GP 2019. Ein Download unter dem neuen Code geht vor."
    );
    Some(Diagnostic::note(Code::SeriesRelabelled, message).help(help))
}

fn provisional(name: &str, entries: &[Entry]) -> Option<Diagnostic> {
    let message = text!(
        "{name} is flagged provisional for {periods}",
        "{name} ist für {periods} als vorläufig gekennzeichnet",
        periods = periods_of(entries, |entry| entry.provisional)?
    );
    Some(Diagnostic::warning(Code::ProvisionalValue, message).help(until_final()))
}

fn holes(name: &str, entries: &[Entry]) -> Option<Diagnostic> {
    let holes =
        Some(Text::join(entries.iter().filter_map(|entry| entry.hole), ", ")).filter(|holes| !holes.is_empty())?;
    let message = text!("{name} has no quotes from {holes}", "Für {name} fehlen Kurse vom {holes}", holes);
    let help = text!(
        "The mean uses the quotes that are there. Add the missing trading days.",
        "Der Mittelwert verwendet die vorhandenen Kurse. Ergänzen Sie die fehlenden Handelstage."
    );
    Some(Diagnostic::warning(Code::DataGap, message).help(help))
}

/// For each published mean that the single values in `days` don't give: of all these days, or of a month's quotes.
pub fn on_published_means(
    index: &Index,
    values: &Values,
    days: Days,
    entries: &[Entry],
    mean: &Number,
) -> Vec<Diagnostic> {
    let of_months = entries
        .iter()
        .filter(|entry| matches!(entry.kind, EntryKind::Quotes(_)))
        .filter_map(|entry| mean_differs(index, values, entry.period, &[&entry.figure.value]));
    // Whoever published it may not have weighted it as this index does.
    let plain = Number::mean(entries.iter().map(|entry| &entry.figure.value)).unwrap_or_default();
    let are_single = entries.iter().all(|entry| matches!(entry.kind, EntryKind::Stated | EntryKind::Quotes(_)));
    let of_all = are_single.then(|| mean_differs(index, values, Period::span(days), &[mean, &plain])).flatten();
    of_months.chain(of_all).collect()
}

fn mean_differs(index: &Index, values: &Values, period: Period, means: &[&Number]) -> Option<Diagnostic> {
    let published = values.get(&period)?;
    let Figure { value: stated, decimals } = &published.figure;
    let gives_it = |mean: &&Number| {
        mean.round(*decimals) == *stated
            || index.rounding.as_ref().is_some_and(|rounding| rounding.apply(mean).value == *stated)
    };
    if means.iter().any(gives_it) {
        return None;
    }
    let name = &index.head.name;
    let message = text!(
        "The mean of {name} for {period} is given as {stated}, but the single values give {own}, which is used",
        "Der Mittelwert von {name} für {period} ist mit {stated} angegeben; die Einzelwerte ergeben aber {own}, und damit wird gerechnet",
        period,
        stated = published.figure,
        own = Figure::natural((*means.first()?).clone(), *decimals)
    );
    let help = text!(
        "Check both against their source, and remove what is wrong or outdated.",
        "Prüfen Sie beides an der Quelle, und entfernen Sie, was falsch oder überholt ist."
    );
    Some(Diagnostic::warning(Code::MeanDiffers, message).in_table(published.place.clone()).about(name).help(help))
}

/// No index of points is zero. A formula over empty cells gives that, and would halve a mean.
pub fn refuse_zero(index: &Index, entries: &[Entry]) -> Result<(), Diagnostic> {
    let has_points =
        index.base_year().is_some() || index.base.as_ref().is_some_and(|base| base.figure.value >= Number::whole(10));
    let zero = entries
        .iter()
        .filter(|entry| !entry.figure.value.is_positive())
        .find_map(|entry| Some((entry, entry.place.clone()?)));
    let Some((entry, place)) = zero.filter(|_| has_points && index.unit.is_none()) else { return Ok(()) };
    let message = text!(
        "{name} is {value} for {period}, which an index cannot be",
        "{name} ist für {period} {value}, was ein Index nicht sein kann",
        name = index.head.name,
        value = entry.figure,
        period = entry.period
    );
    let help =
        text!("Enter the value, or leave the cell empty.", "Tragen Sie den Wert ein, oder lassen Sie die Zelle leer.");
    Err(Diagnostic::error(Code::DataFormat, message).in_table(place).about(&index.head.name).help(help))
}
