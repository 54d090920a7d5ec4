//! The outcome of `tariff test`.

use super::ci::Case;
use super::page::{Block, Page};
use crate::audit::verify::{Check, Outcome};
use crate::base::text::{Localize, Text, text};

pub struct TestedFile {
    pub file: String,
    pub checks: Vec<Check>,
}

#[derive(Clone, Copy, Default, serde::Serialize, schemars::JsonSchema)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub known_differences: usize,
    pub not_checkable: usize,
}

impl Tally {
    pub fn of<'c>(checks: impl IntoIterator<Item = &'c Check>) -> Tally {
        let mut tally = Tally::default();
        for check in checks {
            *match check.outcome {
                Outcome::Passed => &mut tally.passed,
                Outcome::Failed(_) => &mut tally.failed,
                Outcome::KnownDifference(_) => &mut tally.known_differences,
                Outcome::NotCheckable(_) => &mut tally.not_checkable,
            } += 1;
        }
        tally
    }

    fn text(self) -> Text {
        let Tally { passed, failed, known_differences: known, not_checkable: open } = self;
        let parts = [
            (passed > 0 || failed + known + open == 0).then(|| text!("{passed} passed", "{passed} bestanden")),
            (failed > 0).then(|| text!("{failed} FAILED", "{failed} FEHLGESCHLAGEN")),
            (known > 0).then(|| text!("{known} known to differ", "{known} mit bekannter Abweichung")),
            (open > 0).then(|| text!("{open} not checkable", "{open} nicht prüfbar")),
        ];
        Text::join(parts, ", ")
    }
}

pub fn page(files: &[TestedFile]) -> Page {
    let mut page = Page::default();
    for TestedFile { file, checks } in files {
        page.subsection(file.text());
        let mut lines = Vec::new();
        for group in checks.chunk_by(|first, second| first.group == second.group) {
            lines.extend(group.first().map(|first| first.group.labelling(Tally::of(group).text())));
            for check in group {
                if let Outcome::NotCheckable(why) = &check.outcome {
                    lines.push(text!(
                        "Not checkable: {name} ({why})",
                        "Nicht prüfbar: {name} ({why})",
                        name = check.name,
                        why
                    ));
                }
            }
        }
        lines.extend(checks.is_empty().then(|| {
            text!(
                "It has no published figures and no examples.",
                "Sie enthält weder veröffentlichte Werte noch Beispiele."
            )
        }));
        page.push(Block::List(lines));
    }
    page.subsection(Tally::of(files.iter().flat_map(|file| &file.checks)).text());
    page
}

/// The checks that are not among the findings.
pub fn cases(files: &[TestedFile]) -> Vec<Case> {
    let case = |file: &TestedFile, check: &Check| {
        matches!(check.outcome, Outcome::Passed)
            .then(|| Case { file: file.file.clone(), name: check.group.labelling(&check.name) })
    };
    files.iter().flat_map(|file| file.checks.iter().filter_map(move |check| case(file, check))).collect()
}
