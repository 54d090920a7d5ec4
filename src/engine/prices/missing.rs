//! Says what is missing, and how to supply it.

use std::collections::BTreeSet;

use super::market::Market;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Localize, Text, quoted, text};
use crate::engine::failure::{Failure, Need};
use crate::language::model::{IndexId, InputId, Tariff};
use crate::language::syntax::ast::InputKind;
use crate::language::syntax::vocabulary::Weighting;

impl Failure {
    pub fn diagnostics(&self, market: &Market<'_>) -> Vec<Diagnostic> {
        let inputs = self.inputs().iter().map(|id| missing_input(market.tariff, *id));
        let needs = self.needs().iter().map(|(id, needs)| missing_data(market, *id, needs));
        self.errors().iter().cloned().chain(needs).chain(inputs).collect()
    }

    /// For a row of a list, which gets only one.
    pub fn first_diagnostic(&self, market: &Market<'_>) -> Diagnostic {
        let fallback = || Diagnostic::error(Code::InvalidValue, self.summary(market.tariff));
        self.diagnostics(market).into_iter().next().unwrap_or_else(fallback)
    }
}

fn missing_input(tariff: &Tariff, id: InputId) -> Diagnostic {
    let (input, name) = (&tariff[id], &tariff[id].head.name);
    let form = match &input.kind {
        InputKind::Quantity(unit) if !unit.is_none() => text!("… (in {unit})", "… (Einheit: {unit})"),
        InputKind::Quantity(_) | InputKind::Count => "…".text(),
        InputKind::YesNo => "yes|no".text(),
        InputKind::Date => text!("YYYY-MM-DD", "TT.MM.JJJJ"),
        InputKind::Choice(options) => options.join("|").text(),
    };
    let message = text!(
        "No value is given for {caption}",
        "Für {caption} ist kein Wert angegeben",
        caption = input.head.caption()
    );
    Diagnostic::error(Code::MissingInput, message).at(input.head.span).about(name).help(text!(
        "Give it with --set {name}={form}",
        "Geben Sie ihn an mit --set {name}={form}",
        form
    ))
}

fn missing_data(market: &Market<'_>, id: IndexId, needs: &BTreeSet<Need>) -> Diagnostic {
    let index = &market.tariff[id];
    let (name, caption) = (&index.head.name, index.head.caption());
    let mut lacking = vec![Need::list(needs.iter().filter(|need| !need.weight))];
    if let (Some(Weighting::Series(series)), true) = (&index.weighting, needs.iter().any(|need| need.weight)) {
        let periods = Need::list(needs.iter().filter(|need| need.weight));
        lacking.push(text!(
            "{periods} (weights {series})",
            "{periods} (Gewichte {series})",
            periods,
            series = quoted(series)
        ));
    }
    let message = text!(
        "{caption} has no value for {periods}",
        "Für {caption} fehlen Werte: {periods}",
        periods = Text::join(lacking, "; ")
    );
    let (span, help) = match index.series.as_ref().filter(|_| index.values.is_empty()) {
        Some(series) => {
            let add = text!(
                "Add the series {series} to the data; “tariff data needs” says what to download.",
                "Ergänzen Sie die Reihe {series} in den Daten; „tariff data needs“ nennt, was herunterzuladen ist.",
                series = quoted(&series.name)
            );
            let fetch = crate::data::series::genesis::Place::of(series, index.frequency)
                .map(|_| text!("“tariff data fetch” downloads it.", "„tariff data fetch“ lädt sie herunter."));
            (series.span, add.then(fetch).then(market.indices.why_unserved(id)))
        }
        None => (
            index.head.span,
            text!(
                "Add a row to its “values”, or try a value with --set {name}=…",
                "Ergänzen Sie eine Zeile in „values“, oder erproben Sie einen Wert mit --set {name}=…"
            ),
        ),
    };
    Diagnostic::error(Code::MissingData, message).at(span).about(name).help(help)
}
