//! Why there is no value: everything that is missing or wrong, not only the first.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Market;
use crate::calendar::Period;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{IndexId, InputId, InputKind, Tariff, Weighting};
use crate::text::{Localize, Text, quoted, text};

/// An index value that the data lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    /// It is the series of weights that lacks it.
    pub weight: bool,
    pub delivery: Option<Period>,
    pub period: Period,
}

#[derive(Clone, Debug, Default)]
struct Causes {
    inputs: BTreeSet<InputId>,
    needs: BTreeMap<IndexId, BTreeSet<Need>>,
    errors: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub struct Failure(Arc<Causes>);

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        vec![error].into()
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(errors: Vec<Diagnostic>) -> Failure {
        Failure(Arc::new(Causes { errors, ..Causes::default() }))
    }
}

impl Failure {
    pub fn missing_input(input: InputId) -> Failure {
        Failure(Arc::new(Causes { inputs: [input].into(), ..Causes::default() }))
    }

    pub fn missing_data(index: IndexId, needs: impl IntoIterator<Item = Need>) -> Failure {
        Failure(Arc::new(Causes { needs: [(index, needs.into_iter().collect())].into(), ..Causes::default() }))
    }

    pub fn and(mut self, other: &Failure) -> Failure {
        if Arc::ptr_eq(&self.0, &other.0) {
            return self;
        }
        let causes = Arc::make_mut(&mut self.0);
        causes.inputs.extend(&other.0.inputs);
        for (index, needs) in &other.0.needs {
            let own = causes.needs.entry(*index).or_default();
            own.extend(needs.iter().take(limits::MISSING_VALUES.saturating_sub(own.len())));
        }
        for error in other.0.errors.iter().take(limits::FINDINGS.saturating_sub(causes.errors.len())) {
            error.clone().add_to(&mut causes.errors);
        }
        self
    }

    pub fn both<A, B>(first: Result<A, Failure>, second: Result<B, Failure>) -> Result<(A, B), Failure> {
        match (first, second) {
            (Ok(first), Ok(second)) => Ok((first, second)),
            (Err(first), Err(second)) => Err(first.and(&second)),
            (Err(failure), _) | (_, Err(failure)) => Err(failure),
        }
    }

    pub fn all<T>(results: impl Iterator<Item = Result<T, Failure>>) -> Result<Vec<T>, Failure> {
        let mut so_far = Ok(Vec::new());
        for result in results {
            so_far = Failure::both(so_far, result).map(|(mut values, value)| {
                values.push(value);
                values
            });
        }
        so_far
    }

    pub fn inputs(&self) -> &BTreeSet<InputId> {
        &self.0.inputs
    }

    pub fn needs(&self) -> &BTreeMap<IndexId, BTreeSet<Need>> {
        &self.0.needs
    }

    pub fn errors(&self) -> &[Diagnostic] {
        &self.0.errors
    }

    pub fn lacks_only_inputs(&self) -> bool {
        self.0.needs.is_empty() && self.0.errors.is_empty()
    }

    /// Data is missing, and nothing is wrong.
    pub fn lacks_data(&self) -> bool {
        !self.0.needs.is_empty() && self.0.errors.is_empty()
    }

    /// In a few words.
    pub fn summary(&self, tariff: &Tariff) -> Text {
        let inputs = Text::join(self.0.inputs.iter().map(|id| &tariff[*id].head.name), ", ");
        let indices = Text::join(self.0.needs.keys().map(|id| &tariff[*id].head.name), ", ");
        let parts = [
            (!inputs.is_empty()).then(|| text!("needs the input {inputs}", "braucht die Eingabe {inputs}", inputs)),
            (!indices.is_empty())
                .then(|| text!("lacks index values for {indices}", "es fehlen Indexwerte für {indices}", indices)),
            self.0.errors.first().map(|error| error.message.clone()),
        ];
        Text::join(parts, "; ")
    }

    pub fn diagnostics(&self, market: &Market<'_>) -> Vec<Diagnostic> {
        let inputs = self.0.inputs.iter().map(|id| missing_input(market.tariff, *id));
        let needs = self.0.needs.iter().map(|(id, needs)| missing_data(market, *id, needs));
        self.0.errors.iter().cloned().chain(needs).chain(inputs).collect()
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

impl Need {
    /// "Jan 2026 to Mar 2026 (delivery Q3 2026)".
    pub fn list<'a>(needs: impl Iterator<Item = &'a Need>) -> Text {
        let needs: Vec<&Need> = needs.collect();
        let run = |run: &[&Need]| {
            let delivery = run
                .first()
                .and_then(|need| need.delivery)
                .map(|delivery| text!("(delivery {delivery})", "(Lieferung {delivery})", delivery));
            Period::list(run.iter().map(|need| need.period)).then(delivery)
        };
        Text::join(needs.chunk_by(|first, second| first.delivery == second.delivery).map(run), "; ")
    }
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
            (series.span, add.then(market.why_unserved(id)))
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
