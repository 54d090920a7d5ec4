//! A view as the page gets it: the document, what is said beside it, and its downloads.

use serde::Serialize;
use serde_json::{Value, json};

use super::call::{Call, Reply, mend_first, unreadable_request};
use super::choice::View;
use super::form::{self, Field};
use super::missing::Missing;
use super::views::{Shown, page_of};
use super::{advice, panels};
use crate::base::diagnostic::{Code, Diagnostic, Finding, Place, TablePlace};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::text::{Lang, Localize, Text, text};
use crate::job::analyse::Analysis;
use crate::job::{self, Answer, Format, Output, display};
use crate::report::page::{Block, Html, Page};
use crate::report::prices::{what_if_alert, what_if_mark};

/// A longer table would stall the page. Downloads have all rows.
const ROWS_ON_SCREEN: usize = 300;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ViewResult {
    tariffs: Vec<String>,
    fields: Vec<Field>,
    data_folder: Option<String>,
    is_page: bool,
    html: String,
    day: String,
    from: String,
    to: String,
    missing: Option<Missing>,
    notices: Vec<Notice>,
    downloads: Vec<&'static str>,
    /// The what-ifs in words, whether this view takes them or not.
    scenario: String,
    /// What its downloads are marked with; empty for real figures.
    mark: String,
    panel: Value,
}

#[derive(Serialize)]
struct Notice {
    severity: &'static str,
    message: String,
    help: Option<String>,
}

fn notices<'d>(all: impl Iterator<Item = &'d Diagnostic>, lang: Lang) -> Vec<Notice> {
    let all: Vec<&Diagnostic> = all.collect();
    let more = all.len().checked_sub(limits::FINDINGS).filter(|more| *more > 0);
    let rest = more.map(|more| Diagnostic::error(Code::LimitExceeded, text!("And {more} more", "Und {more} weitere")));
    let notice = |own: &Diagnostic| Notice {
        severity: own.severity.word(),
        message: own.sentence().localize(lang),
        help: advice::help_of(own).map(|help| help.localize(lang)),
    };
    all.into_iter().take(limits::FINDINGS).chain(&rest).map(notice).collect()
}

/// `None` while the text has errors.
pub fn result(call: &Call<'_>, analysis: &Analysis) -> Result<Option<ViewResult>, Diagnostic> {
    if analysis.document.tariffs.is_empty() {
        return Ok(None);
    }
    let (shown, lang) = (Shown::of(call, analysis)?, call.lang());
    let (tariff, (page, findings)) = (shown.opened.tariff, shown.page_and_findings());
    let said: Vec<&Diagnostic> = findings.iter().map(|finding| &finding.diagnostic).collect();
    let needed = shown.missing_inputs(&said);
    let missing = shown.missing(&said, &needed, page.is_some());
    Ok(Some(ViewResult {
        tariffs: analysis.document.tariffs.iter().map(|tariff| tariff.head.title_or_name().to_owned()).collect(),
        fields: form::fields(tariff, &needed, shown.choice, lang),
        data_folder: job::data_files::directory(call.context, &shown.opened, &shown.path).map(|path| display(&path)),
        is_page: page.is_some(),
        html: page.map(|page| Html(lang).content(&page).into_string()).unwrap_or_default(),
        day: shown.day.iso(),
        from: shown.from.iso(),
        to: shown.to.iso(),
        missing,
        notices: notices(said.into_iter().filter(|own| !shown.is_said_calmly(own)), lang),
        downloads: shown.choice.downloads().iter().map(|format| format.word()).collect(),
        scenario: form::scenario(tariff, shown.choice, lang).localize(lang),
        mark: shown.mark().localize(lang),
        panel: panels::of(&shown),
    }))
}

pub fn download(call: &Call<'_>, format: &str) -> Result<Reply, Diagnostic> {
    let (analysis, format) = (call.analysis()?, Format::from_word(format).ok_or_else(unreadable_request)?);
    let shown = Shown::of(call, &analysis)?;
    let mut answer = shown.answer(format).map_err(first_cause)?;
    let doubts = shown.take_doubts(&mut answer.findings);
    match (page_of(&mut answer), doubts.first()) {
        (Some(page), _) => shown.finish(page, &doubts),
        // A table has no room to say that its what-if did not count.
        (None, Some(doubt)) => return Err(doubt.clone()),
        (None, None) => {}
    }
    Output::new(format, call.lang()).bytes(answer.content).map(Reply::file)
}

fn first_cause(findings: Vec<Finding>) -> Diagnostic {
    findings.into_iter().map(|finding| finding.diagnostic).min_by_key(|own| !own.is_error()).unwrap_or_else(mend_first)
}

pub fn fetch(call: &Call<'_>) -> Result<Value, Diagnostic> {
    let analysis = call.analysis()?;
    let shown = Shown::of(call, &analysis)?;
    let request = job::data_fetch::Request { file: shown.path.clone(), on: Some(shown.day) };
    let token = Some(call.question.value.clone()).filter(|token| !token.trim().is_empty());
    let outcome = shown.with_context(Format::Html, |context| {
        call.host.fetch(context, &request, token, &|words| call.report_progress(words))
    });
    let mut answer = outcome.map_err(first_cause)?;
    let html = page_of(&mut answer).map(|page| {
        advice::reword(page, false);
        Html(call.lang()).content(&Page { blocks: std::mem::take(&mut page.blocks), ..Page::default() }).into_string()
    });
    let own = answer.findings.iter().map(|finding| &finding.diagnostic).filter(|own| !shown.is_of_the_file(own));
    Ok(json!({ "html": html, "notices": notices(own, call.lang()) }))
}

impl Shown<'_> {
    /// The findings are those that neither the page nor the editor shows.
    fn page_and_findings(&self) -> (Option<Page>, Vec<Finding>) {
        let (page, mut findings) = match self.answer(Format::Html) {
            Ok(mut answer) => {
                let page = page_of(&mut answer).map(std::mem::take);
                let Answer { mut findings, shows, .. } = answer;
                findings.retain(|finding| !shows(finding) || finding.diagnostic.code == Code::MissingInput);
                (page, findings)
            }
            Err(findings) => (None, findings),
        };
        let is_in_page = |own: &Diagnostic| self.choice.view == View::Proofread && own.code == Code::NotInText;
        findings.retain(|finding| !self.is_of_the_file(&finding.diagnostic) && !is_in_page(&finding.diagnostic));
        // What is wrong in another contract must not seem to be about the open one.
        for finding in findings.iter_mut().filter(|finding| finding.diagnostic.span().is_some()) {
            if let Some(file) = finding.file().filter(|file| *file != display(&self.path)) {
                finding.diagnostic.place = Place::Table(TablePlace { line: finding.line(), ..TablePlace::whole(file) });
            }
        }
        let page = page.map(|mut page| {
            self.finish(&mut page, &self.take_doubts(&mut findings));
            if matches!(self.choice.view, View::List | View::Refund) {
                page.abridge(ROWS_ON_SCREEN);
            }
            page
        });
        (page, findings)
    }

    fn is_of_the_file(&self, own: &Diagnostic) -> bool {
        self.opened.loaded.diagnostics.contains(own)
            || self.opened.document.findings.iter().any(|other| other.diagnostic == *own)
    }

    pub fn mark(&self) -> Text {
        let is_given = |index: &crate::language::model::Index| {
            self.choice.what_ifs.get(&index.head.name).is_some_and(|typed| !typed.trim().is_empty())
        };
        let what_if = self.opened.tariff.indices.iter().any(is_given).then(what_if_mark);
        let marks = [what_if, self.choice.forecast.then(|| text!("FORECAST", "PROGNOSE"))];
        Text::join(marks.into_iter().filter(|_| self.choice.takes_what_ifs()), ", ")
    }

    /// The warnings that a what-if is implausible, or has not counted.
    fn take_doubts(&self, findings: &mut Vec<Finding>) -> Vec<Diagnostic> {
        let is_doubt = |finding: &mut Finding| {
            let own = &finding.diagnostic;
            let is_about_index = own.subject.as_ref().is_some_and(|name| self.choice.what_ifs.contains_key(name));
            is_about_index && !own.is_error() && matches!(own.code, Code::UnusedValue | Code::InvalidValue)
        };
        findings.extract_if(.., is_doubt).map(|finding| finding.diagnostic).collect()
    }

    /// A what-if is named in the title, and its values beneath.
    fn finish(&self, page: &mut Page, doubts: &[Diagnostic]) {
        advice::reword(page, self.choice.view == View::List);
        let mark = self.mark();
        if mark.is_empty() {
            return;
        }
        let words = |block: &Block| if let Block::Alert(words) = block { Some(words.clone()) } else { None };
        let general = [what_if_alert(), crate::report::prices::forecast_alert()].map(|alert| words(&alert));
        page.blocks.retain(|block| !general.contains(&words(block)));
        let scenario = form::scenario(self.opened.tariff, self.choice, self.call.lang());
        let doubts = doubts.iter().map(|doubt| doubt.sentence().then(advice::help_of(doubt)));
        page.blocks.splice(..0, std::iter::once(scenario).chain(doubts).map(Block::Alert));
        let title = Text::each(|lang| page.title.get(lang).replace(&format!(" – {}", what_if_mark().get(lang)), ""));
        page.title = Text::join([title, mark], " – ");
    }
}
