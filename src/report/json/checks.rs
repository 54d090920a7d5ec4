//! JSON of `check`, `test`, `proofread`, `fmt` and `new`.

use schemars::JsonSchema;
use serde::Serialize;

use crate::audit::proofread::{Comparison, Proofreading};
use crate::audit::verify::Outcome;
use crate::base::source::Source;
use crate::base::text::Lang;
use crate::report::checks::{Tally, TestedFile};

#[derive(Serialize, JsonSchema)]
pub struct Checked {
    pub files: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
pub struct Written {
    pub written: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
pub struct Tested {
    #[serde(flatten)]
    tally: Tally,
    checks: Vec<Check>,
}

#[derive(Serialize, JsonSchema)]
struct Check {
    file: String,
    group: String,
    name: String,
    /// passed, failed, known-difference or not-checkable.
    outcome: &'static str,
    reason: Option<String>,
}

impl Tested {
    pub fn of(files: &[TestedFile], lang: Lang) -> Tested {
        let all = || files.iter().flat_map(|file| file.checks.iter().map(move |check| (file, check)));
        let checks = all().map(|(file, check)| {
            let (outcome, reason) = match &check.outcome {
                Outcome::Passed => ("passed", None),
                Outcome::Failed(error) => ("failed", Some(&error.message)),
                Outcome::KnownDifference(warning) => ("known-difference", Some(&warning.message)),
                Outcome::NotCheckable(why) => ("not-checkable", Some(why)),
            };
            Check {
                file: file.file.clone(),
                group: check.group.get(lang).to_owned(),
                name: check.name.get(lang).to_owned(),
                outcome,
                reason: reason.map(|reason| reason.get(lang).to_owned()),
            }
        });
        Tested { tally: Tally::of(all().map(|(_, check)| check)), checks: checks.collect() }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Proofread {
    figures: Vec<ProofreadFigure>,
}

/// A figure, a row or a formula of the file.
#[derive(Serialize, JsonSchema)]
struct ProofreadFigure {
    line: usize,
    subject: String,
    what: String,
    figures: String,
    found: bool,
    /// Where it stands in the text, or else the nearest match.
    passage: Option<String>,
    place: Option<String>,
}

impl Proofread {
    pub fn of(source: &Source, result: &Proofreading, lang: Lang) -> Proofread {
        let figure = |own: &Comparison| ProofreadFigure {
            line: source.position(own.span.start).line,
            subject: own.subject.clone(),
            what: own.what.get(lang).to_owned(),
            figures: own.figures.get(lang).to_owned(),
            found: own.is_found,
            passage: own.passage.as_ref().map(|passage| passage.words.clone()),
            place: own.passage.as_ref().map(|passage| passage.place.get(lang).to_owned()),
        };
        Proofread { figures: result.comparisons.iter().map(figure).collect() }
    }
}
