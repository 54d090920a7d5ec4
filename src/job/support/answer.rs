//! What a job gives back, in the form that was asked for.

use serde::Serialize;

use crate::base::diagnostic::{Code, Denial, Diagnostic, Finding, Severity};
use crate::base::keyword::keywords;
use crate::base::text::Lang;
use crate::report::ci::{Case, Run};
use crate::report::page::{Docx, Html, Page, Terminal, markdown};
use crate::report::{json, spreadsheet};

keywords! {
    Format {
        Text = "text",
        Json = "json",
        JsonLines = "jsonl",
        Html = "html",
        Markdown = "markdown",
        Ics = "ics",
        Csv = "csv",
        Xlsx = "xlsx",
        Docx = "docx",
        Github = "github",
        Sarif = "sarif",
        Gitlab = "gitlab",
        Junit = "junit",
    }
}

impl Format {
    pub const PLAIN: &[Format] = &[Format::Text, Format::Json];
    pub const PAGES: &[Format] = &[Format::Text, Format::Json, Format::Html, Format::Markdown, Format::Docx];

    pub fn is_for_ci(self) -> bool {
        matches!(self, Format::Github | Format::Sarif | Format::Gitlab | Format::Junit)
    }
}

/// Without a result, there are the findings that say why.
pub type Outcome<T = Answer> = Result<T, Vec<Finding>>;

#[expect(clippy::large_enum_variant, reason = "there is one for a request")]
pub enum Content {
    Page(Page),
    /// Already in its format.
    File(Vec<u8>),
}

pub struct Answer {
    pub content: Content,
    pub findings: Vec<Finding>,
    /// Whether the content itself shows a finding, so that it need not be shown beside it.
    pub shows: Box<dyn Fn(&Finding) -> bool>,
}

impl Answer {
    pub fn file(bytes: impl Into<Vec<u8>>, findings: Vec<Finding>) -> Answer {
        Answer { content: Content::File(bytes.into()), findings, shows: Box::new(|_| false) }
    }

    /// Says which further findings the content shows.
    pub fn showing(self, more: impl Fn(&Finding) -> bool + 'static) -> Answer {
        let shows = self.shows;
        Answer { shows: Box::new(move |finding| shows(finding) || more(finding)), ..self }
    }
}

#[derive(Clone)]
pub struct Output {
    pub format: Format,
    pub lang: Lang,
    pub colour: bool,
    pub denial: Denial,
    /// The working folder, for the formats whose paths must be relative.
    pub root: String,
}

impl Output {
    pub fn new(format: Format, lang: Lang) -> Output {
        Output { format, lang, colour: false, denial: Denial::default(), root: String::new() }
    }

    pub fn terminal(&self) -> Terminal {
        Terminal { lang: self.lang, colour: self.colour }
    }

    /// Only the form that is asked for is made.
    pub fn answer<T: Serialize>(
        &self,
        findings: Vec<Finding>,
        page: impl FnOnce() -> Page,
        json: impl FnOnce() -> T,
    ) -> Answer {
        if self.format == Format::Json {
            return Answer::file(json::answer(Some(json()), &findings, self.lang), findings).showing(|_| true);
        }
        // A page says itself which input it lacks.
        let shows =
            |finding: &Finding| (finding.diagnostic.code, finding.severity()) == (Code::MissingInput, Severity::Note);
        Answer { content: Content::Page(page()), findings, shows: Box::new(shows) }
    }

    pub fn answer_for_ci(&self, findings: Vec<Finding>, cases: &[Case]) -> Answer {
        let run = Run { findings: &findings, cases, denial: &self.denial, lang: self.lang, root: &self.root };
        let bytes = match self.format {
            Format::Github => run.github().into_bytes(),
            Format::Sarif => run.sarif().into_bytes(),
            Format::Gitlab => run.gitlab().into_bytes(),
            _ => run.junit(),
        };
        Answer::file(bytes, findings).showing(|_| true)
    }

    /// Rows of text as CSV or as a workbook.
    pub fn table(&self, rows: &[Vec<String>]) -> Result<Vec<u8>, Diagnostic> {
        if self.format == Format::Xlsx { spreadsheet::xlsx(rows) } else { Ok(spreadsheet::csv(rows, self.lang)) }
    }

    pub fn bytes(&self, content: Content) -> Result<Vec<u8>, Diagnostic> {
        Ok(match (content, self.format) {
            (Content::File(bytes), _) => bytes,
            (Content::Page(page), Format::Html) => Html(self.lang).document(&page).into_bytes(),
            (Content::Page(page), Format::Markdown) => markdown(&page, self.lang).into_bytes(),
            (Content::Page(page), Format::Docx) => Docx::document(&page, self.lang)?,
            (Content::Page(page), _) => self.terminal().page(&page).into_bytes(),
        })
    }
}
