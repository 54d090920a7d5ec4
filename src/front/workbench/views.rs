//! The documents. Each is the answer of a job, asked about the text as it stands in the editor.

use std::path::PathBuf;

use super::call::Call;
use super::choice::{Choice, Purpose, View};
use super::{form, lists};
use crate::audit::review::Options;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, text};
use crate::data::customer::assignment::days_between;
use crate::engine::bill::Pricing;
use crate::engine::prices::PriceSource;
use crate::job::analyse::Analysis;
use crate::job::diff::Old;
use crate::job::key_days::{KeyDays, is_priced};
use crate::job::{self, Answer, Content, Context, CustomerList, Format, Headings, Memory, Opened, Outcome, Output};
use crate::report::page::Page;

pub struct Shown<'s> {
    pub call: &'s Call<'s>,
    pub choice: &'s Choice,
    pub opened: Opened<'s>,
    pub path: PathBuf,
    pub key_days: KeyDays,
    /// As chosen, or else those that suit the view.
    pub day: Date,
    pub from: Date,
    pub to: Date,
}

pub fn date(written: &str) -> Result<Date, Diagnostic> {
    let message = || text!("Please choose a date above", "Bitte wählen Sie oben ein Datum");
    Date::read(written, None).map_err(|_| Diagnostic::error(Code::InvalidDate, message()))
}

/// Something for the user to do, which is no error.
fn invitation(words: Text) -> Diagnostic {
    Diagnostic::note(Code::Usage, words)
}

impl<'s> Shown<'s> {
    pub fn of(call: &'s Call<'s>, analysis: &'s Analysis) -> Result<Shown<'s>, Diagnostic> {
        let (choice, opened, today) = (&call.question.choice, call.chosen(analysis)?, call.context.today);
        let key_days = KeyDays::of(&opened, today);
        let usual = match (choice.view, choice.list.purpose) {
            (View::Data, _) => key_days.adjustment,
            (View::Term | View::Findings | View::Review | View::Refund, _) | (View::List, Purpose::Notices) => today,
            _ if choice.forecast && choice.takes_what_ifs() => key_days.adjustment,
            _ => key_days.priced,
        };
        let (billable, or) = (key_days.billable(opened.tariff), |written: &str, usual| date(written).unwrap_or(usual));
        let (day, from, to) = (or(&choice.day, usual), or(&choice.from, billable.first), or(&choice.to, billable.last));
        Ok(Shown { call, choice, opened, path: call.path()?, key_days, day, from, to })
    }

    /// With the unsaved text and the attached file in the folder, and with what the forms hold.
    pub fn with_context<T>(&self, format: Format, work: impl FnOnce(&Context<'_>) -> T) -> T {
        let (saved, tariff, choice) = (self.call.context, self.opened.tariff, self.choice);
        let unsaved = Memory::above(saved.folder, &self.path, &self.opened.document.source.text);
        lists::attached_path(choice).iter().for_each(|path| unsaved.put(path, self.call.attached));
        work(&Context {
            folder: &unsaved,
            tariff: Some(tariff.head.name.clone()),
            assignments: form::assignments(tariff, choice, self.call.lang()),
            source: if choice.forecast && choice.takes_what_ifs() { PriceSource::Forecast } else { saved.source },
            output: Output::new(format, self.call.lang()),
            ..saved.clone()
        })
    }

    pub fn answer(&self, format: Format) -> Outcome {
        form::refuse_changes(self.opened.tariff, self.choice)?;
        self.with_context(format, |context| {
            let mut answer = self.ask(context)?;
            let given = context.choose(self.opened.document)?.givens;
            let doubts = job::plausibility::of_what_ifs(&Opened { givens: given, ..self.opened.clone() });
            answer.findings.extend(self.opened.document.locate(doubts));
            Ok(answer)
        })
    }

    fn ask(&self, context: &Context<'_>) -> Outcome {
        let (file, day, on) = (self.path.clone(), self.day, Some(self.day));
        let sheet = job::sheet::Request { file: file.clone(), on };
        match self.choice.view {
            View::Data if !is_priced(&self.opened, day) => {
                job::data_needs::run(context, &job::data_needs::Request { file, days: Days::single(day) })
            }
            View::Sheet | View::Data => job::sheet::run(context, &sheet),
            View::Letter => job::letter::run(context, &job::letter::Request { sheet, list: None }),
            View::WhatIf => job::what_if::run(context, &job::what_if::Request { file, on: day }),
            View::Bill => {
                let paid = Some(form::unambiguous(&self.choice.paid, self.call.lang())).filter(|paid| !paid.is_empty());
                job::bill::run(
                    context,
                    &job::bill::Request { file, days: Some(days_between(self.from, self.to)?), paid },
                )
            }
            View::Term => job::term::run(context, &job::term::Request { file, on, list: None }),
            View::List => self.of_list(context, sheet),
            View::Findings | View::Review => {
                job::review::run(context, &job::review::Request { paths: vec![file], options: Options::on(day) })
            }
            View::Changes => self.changes(context),
            View::Refund => job::refund::run(context, &self.claim()?),
            View::Proofread if self.opened.tariff.texts.is_empty() => Err(invitation(text!(
                "Add the signed text, and each figure of the file is shown beside its passage",
                "Fügen Sie den Vertragstext hinzu; dann steht jede Zahl der Datei neben ihrer Textstelle"
            ))
            .into()),
            View::Proofread => job::proofread::run(context, &job::proofread::Request { file, texts: Vec::new() }),
            View::Doc | View::Setup => job::doc::run(context, &file),
        }
    }

    fn of_list(&self, context: &Context<'_>, sheet: job::sheet::Request) -> Outcome {
        let list = lists::list(self.choice).ok_or_else(|| invitation(Text::default()))?;
        let is_table = matches!(context.output.format, Format::Csv | Format::Xlsx);
        let (list, file) = (CustomerList { headings: is_table.then_some(Headings::Titles), ..list }, self.path.clone());
        match self.choice.list.purpose {
            Purpose::Bills => {
                let days = days_between(self.from, self.to)?;
                let request = job::bill_list::Request { file, list, from: Some(days.first), to: Some(days.last) };
                job::list_overview::run(context, &request, &|words| self.call.report_progress(words))
            }
            Purpose::Notices => job::term::run(context, &job::term::Request { file, on: sheet.on, list: Some(list) }),
            Purpose::Merge => job::letter::run(context, &job::letter::Request { sheet, list: Some(list) }),
        }
    }

    fn changes(&self, context: &Context<'_>) -> Outcome {
        let other = Some(&self.choice.other).filter(|name| !name.is_empty()).map(|name| self.call.host.contract(name));
        let (old, subtitle) = match other.transpose()?.or(lists::attached_path(self.choice)) {
            Some(path) => {
                let name = self.choice.attached.as_ref().filter(|_| self.choice.other.is_empty());
                (Old::File(path), name.map(|name| Text::join([name, &self.call.question.file], " → ")))
            }
            None => (
                Old::Folder { folder: self.call.context.folder, name: String::new() },
                Some(text!("Against the saved file", "Gegenüber der gespeicherten Datei")),
            ),
        };
        let request = job::diff::Request {
            old,
            new: self.path.clone(),
            pricing: Some(Pricing::KeyDate(self.day)),
            list: None,
            least_market_weight: Options::on(self.day).least_market_weight,
            subtitle,
        };
        // With one tariff, the other file's is compared whatever it is called.
        let tariff = context.tariff.clone().filter(|_| self.opened.document.tariffs.len() > 1);
        job::diff::run(&Context { tariff, ..context.clone() }, &request)
    }

    fn claim(&self) -> Result<job::refund::Request, Diagnostic> {
        let own = &self.choice.refund;
        let bills = lists::list(self.choice).filter(|_| !own.void.is_empty()).ok_or_else(|| {
            invitation(text!(
                "Tick the prices whose clause is taken to be void, and enter the yearly bills",
                "Kreuzen Sie die Preise an, deren Klausel als unwirksam gelten soll, und tragen Sie die Jahresabrechnungen ein"
            ))
        })?;
        let stated = own.void.iter().filter(|(_, initial)| !initial.trim().is_empty());
        Ok(job::refund::Request {
            file: self.path.clone(),
            void: own.void.keys().cloned().collect(),
            bills,
            objected: own
                .objected
                .iter()
                .filter(|day| !day.is_empty())
                .map(|day| date(day))
                .collect::<Result<_, _>>()?,
            initial: stated.map(|(name, initial)| format!("{name}={initial}")).collect(),
            on: Some(self.day),
        })
    }
}

/// The page of an answer that has one.
pub fn page_of(answer: &mut Answer) -> Option<&mut Page> {
    if let Content::Page(page) = &mut answer.content { Some(page) } else { None }
}
