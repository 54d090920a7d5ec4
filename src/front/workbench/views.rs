//! The pages on the right. Each is the answer of a job, asked about the text as it stands in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::form;
use crate::audit::review::Options;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{Text, text};
use crate::data::customer::assignment::days_between;
use crate::engine::bill::compare::Pricing;
use crate::job::analyse::Analysis;
use crate::job::diff::Old;
use crate::job::{self, Answer, Content, Context, Folder, Memory, Opened, Outcome};
use crate::language::model::{InputId, Tariff};
use crate::report::page::{Block, Page};

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum View {
    Sheet,
    Doc,
    Review,
    Bill,
    Term,
    Changes,
    Proofread,
    Data,
}

/// What the user has chosen and typed on the right.
#[derive(Deserialize)]
pub struct Choice {
    view: View,
    tariff: usize,
    day: String,
    from: String,
    to: String,
    pub inputs: BTreeMap<String, String>,
}

pub struct Shown<'s> {
    pub opened: Opened<'s>,
    path: &'s Path,
    choice: &'s Choice,
}

/// Why there is no page.
pub struct Obstacle(Vec<Finding>);

impl Obstacle {
    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().map(|finding| &finding.diagnostic).filter(|reason| reason.is_error())
    }

    pub fn missing_inputs(&self, tariff: &Tariff) -> Vec<InputId> {
        let is_missing =
            |name| self.errors().any(|error| error.code == Code::MissingInput && error.subject.as_ref() == Some(name));
        tariff.input_ids().filter(|id| is_missing(&tariff[*id].head.name)).collect()
    }

    pub fn page(&self, tariff: &Tariff) -> Page {
        let mut page = Page::default();
        let inputs = Text::all_of(self.missing_inputs(tariff).iter().map(|id| tariff[*id].head.title_or_name()));
        if !inputs.is_empty() {
            page.say(text!("Please fill in above: {inputs}.", "Bitte oben ausfüllen: {inputs}.", inputs));
        }
        for reason in self.errors().filter(|reason| reason.code != Code::MissingInput) {
            let help = (reason.code == Code::MissingData)
                .then(|| text!("Add them under “Data”.", "Ergänzen Sie sie unter „Daten“."));
            page.push(Block::Alert(reason.message.sentence().then(help.or(reason.help.clone()))));
        }
        page
    }
}

fn date(written: &str) -> Result<Date, Diagnostic> {
    let message = || text!("Please choose a date above", "Bitte wählen Sie oben ein Datum");
    Date::read(written, None).map_err(|_| Diagnostic::error(Code::InvalidDate, message()))
}

fn unsound_data() -> Diagnostic {
    let message = text!(
        "The index data has errors; they are listed below the text",
        "Die Indexdaten haben Fehler; sie stehen unter dem Text"
    );
    Diagnostic::error(Code::DataFormat, message)
}

impl<'s> Shown<'s> {
    /// `None` while the text has errors.
    pub fn of(analysis: &'s Analysis, path: &'s Path, choice: &'s Choice) -> Option<Shown<'s>> {
        let opened = analysis.tariffs().nth(choice.tariff).or(analysis.tariffs().next())?;
        Some(Shown { opened, path, choice })
    }

    pub fn page(&self, saved: &Context<'_>) -> Result<Page, Obstacle> {
        match self.content(saved)? {
            Content::Page(page) => Ok(page),
            Content::File(_) => Ok(Page::default()),
        }
    }

    pub fn content(&self, saved: &Context<'_>) -> Result<Content, Obstacle> {
        let Answer { mut content, findings, .. } = self.answer(saved).map_err(Obstacle)?;
        if let (View::Bill, Content::Page(page)) = (self.choice.view, &mut content) {
            // Those of the file and its data stand below the text.
            let own = findings.iter().skip(self.opened.findings([]).len());
            own.for_each(|warning| page.remark(warning.diagnostic.message.sentence()));
        }
        Ok(content)
    }

    fn answer(&self, saved: &Context<'_>) -> Outcome {
        let (tariff, choice, file) = (self.opened.tariff, self.choice, self.path.to_owned());
        let unsaved = Memory::above(saved.folder, self.path, &self.opened.document.source.text);
        let mut context = Context { folder: &unsaved, tariff: Some(tariff.head.name.clone()), ..saved.clone() };
        if choice.view == View::Doc {
            return job::doc::run(&context, &file);
        }
        if self.opened.loaded.has_errors() {
            return Err(unsound_data().into());
        }
        context.assignments = form::assignments(tariff, &choice.inputs, saved.output.lang);
        let (context, day) = (&context, date(&choice.day)?);
        match choice.view {
            View::Sheet | View::Doc => job::sheet::run(context, &job::sheet::Request { file, on: Some(day) }),
            View::Review => {
                job::review::run(context, &job::review::Request { paths: vec![file], options: Options::on(day) })
            }
            View::Bill => {
                let days = Some(days_between(date(&choice.from)?, date(&choice.to)?)?);
                job::bill::run(context, &job::bill::Request { file, days, paid: None })
            }
            View::Term => job::term::run(context, &job::term::Request { file, on: Some(day), list: None }),
            View::Proofread => job::proofread::run(context, &job::proofread::Request { file, texts: Vec::new() }),
            View::Changes => job::diff::run(context, &against_saved(saved.folder, file, day)),
            View::Data => {
                let days = Days::single(day.clamp(tariff.valid.first, tariff.valid.last));
                job::data_needs::run(context, &job::data_needs::Request { file, days, with_stock: true })
            }
        }
    }
}

fn against_saved(folder: &dyn Folder, file: PathBuf, day: Date) -> job::diff::Request<'_> {
    job::diff::Request {
        old: Old::Folder { folder, name: String::new() },
        new: file,
        pricing: Some(Pricing::KeyDate(day)),
        list: None,
        least_market_weight: Options::on(day).least_market_weight,
        subtitle: Some(text!("Against the saved file", "Gegenüber der gespeicherten Datei")),
    }
}
