//! Why there is no value: everything that is missing or wrong, not only the first.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::base::calendar::Period;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::{Localize, Text, quoted, text};
use crate::base::{budget, limits};
use crate::language::model::{Head, IndexId, InputId, Tariff};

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
    /// It is of a row that has a figure only for the customers who are in it.
    is_for_others: bool,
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

    pub fn for_others(error: Diagnostic) -> Failure {
        Failure(Arc::new(Causes { errors: vec![error], is_for_others: true, ..Causes::default() }))
    }

    pub fn missing_data(index: IndexId, needs: impl IntoIterator<Item = Need>) -> Failure {
        Failure(Arc::new(Causes { needs: [(index, needs.into_iter().collect())].into(), ..Causes::default() }))
    }

    pub fn and(mut self, other: &Failure) -> Failure {
        if Arc::ptr_eq(&self.0, &other.0) {
            return self;
        }
        let copied = if Arc::strong_count(&self.0) > 1 { self.size() } else { 0 };
        if !budget::spend(copied + other.size()) {
            return self;
        }
        let causes = Arc::make_mut(&mut self.0);
        causes.is_for_others |= other.0.is_for_others;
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

    fn size(&self) -> usize {
        let needs: usize = self.0.needs.values().map(BTreeSet::len).sum();
        4 * budget::OPERATION * (needs + self.0.inputs.len()) + budget::ROW * self.0.errors.len()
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

    pub fn is_for_others(&self) -> bool {
        self.0.is_for_others
    }

    /// No cause is named yet.
    pub fn is_empty(&self) -> bool {
        self.lacks_only_inputs() && self.0.inputs.is_empty()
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
        self.summary_by(tariff, |head| head.name.text())
    }

    /// For readers who have not seen the file.
    pub fn summary_in_titles(&self, tariff: &Tariff) -> Text {
        self.summary_by(tariff, |head| head.title.as_deref().map_or_else(|| head.name.text(), quoted))
    }

    fn summary_by(&self, tariff: &Tariff, call: fn(&Head) -> Text) -> Text {
        let inputs = Text::join(self.0.inputs.iter().map(|id| call(&tariff[*id].head)), ", ");
        let indices = Text::join(self.0.needs.keys().map(|id| call(&tariff[*id].head)), ", ");
        let parts = [
            (!inputs.is_empty()).then(|| text!("needs the input {inputs}", "braucht die Angabe {inputs}", inputs)),
            (!indices.is_empty())
                .then(|| text!("lacks index values for {indices}", "es fehlen Indexwerte für {indices}", indices)),
            self.0.errors.first().map(|error| error.message.clone()),
        ];
        Text::join(parts, "; ")
    }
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

pub fn no_row(table: Text, value: Text) -> Diagnostic {
    let message = text!("{table} has no row for {value}", "{table} hat keine Zeile für {value}", table, value);
    let help = text!(
        "Check the value, or add a row to the table, such as “above: …”.",
        "Prüfen Sie den Wert, oder ergänzen Sie eine Tabellenzeile, etwa „above: …“."
    );
    Diagnostic::error(Code::OutsideTable, message).help(help)
}

pub fn division_by_zero(divisor: Span) -> Diagnostic {
    Diagnostic::error(Code::DivisionByZero, text!("The formula divides by zero", "Die Formel teilt durch null"))
        .at(divisor)
        .label(text!("this is zero", "das ist null"))
        .help(text!(
            "Check this value, or guard the division with “if”.",
            "Prüfen Sie diesen Wert, oder sichern Sie die Division mit „if“ ab."
        ))
}

pub fn overflow(span: Span) -> Diagnostic {
    let digits = limits::WHOLE_DIGITS;
    let message = text!(
        "This value is too large or too long to calculate with exactly",
        "Dieser Wert ist zu groß oder zu lang, um exakt damit zu rechnen"
    );
    let help = text!(
        "A value may have {digits} digits before the decimal mark. Check the factors, or round an intermediate result.",
        "Ein Wert darf {digits} Stellen vor dem Komma haben. Prüfen Sie die Faktoren, oder runden Sie ein Zwischenergebnis."
    );
    Diagnostic::error(Code::Overflow, message).at(span).help(help)
}
