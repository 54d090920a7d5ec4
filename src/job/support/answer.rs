//! What a job gives back, in the form that was asked for.

use std::io::{self, Write};

use serde::Serialize;

use super::trouble::unwritable;
use crate::base::diagnostic::{Code, Denial, Diagnostic, Finding, Severity};
use crate::base::keyword::{Keyword, keywords};
use crate::base::text::Lang;
use crate::report::ci::{Case, Run};
use crate::report::page::{Annex, Docx, Html, Page, Terminal, markdown, write_markdown_with};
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
    /// In its format, and too long to be held in memory.
    Stream(Stream),
}

pub type Stream = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()>>;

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

    pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()> + 'static, findings: Vec<Finding>) -> Answer {
        Answer { content: Content::Stream(Box::new(write)), findings, shows: Box::new(|_| false) }
    }

    /// Says which further findings the content shows.
    pub fn showing(self, more: impl Fn(&Finding) -> bool + 'static) -> Answer {
        let shows = self.shows;
        Answer { shows: Box::new(move |finding| shows(finding) || more(finding)), ..self }
    }
}

/// A page says itself which input it lacks.
fn page_shows(finding: &Finding) -> bool {
    (finding.diagnostic.code, finding.severity()) == (Code::MissingInput, Severity::Note)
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
        Answer { content: Content::Page(page()), findings, shows: Box::new(page_shows) }
    }

    /// For a result with an array of so many rows, which may be a list's.
    pub fn long_json(
        &self,
        findings: Vec<Finding>,
        rows: usize,
        write: impl FnOnce(json::Writer<'_>) -> io::Result<()> + 'static,
    ) -> Answer {
        let (own, lang) = (findings.clone(), self.lang);
        let write = move |out: &mut dyn Write| {
            write(json::Writer { out, findings: &own, lang, is_long: Annex::is_needed_for(rows) })
        };
        Answer::stream(write, findings).showing(|_| true)
    }

    pub fn page_with_annexes(
        &self,
        findings: Vec<Finding>,
        mut page: Page,
        annexes: Vec<Annex>,
    ) -> Result<Answer, Diagnostic> {
        let (format, terminal) = (self.format, self.terminal());
        if annexes.is_empty() || format == Format::Docx {
            annexes.iter().try_for_each(|annex| annex.add_to(&mut page, self.lang))?;
            return Ok(Answer { content: Content::Page(page), findings, shows: Box::new(page_shows) });
        }
        let write = move |out: &mut dyn Write| match format {
            Format::Html => Html(terminal.lang).write_with(&page, &annexes, out),
            Format::Markdown => write_markdown_with(&page, &annexes, terminal.lang, out),
            _ => terminal.write_with(&page, &annexes, out),
        };
        Ok(Answer::stream(write, findings).showing(page_shows))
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
            (Content::Stream(write), _) => {
                let mut bytes = Vec::new();
                write(&mut bytes).map(|()| bytes).map_err(|error| unwritable(self.format.word(), &error))?
            }
            (Content::Page(page), Format::Html) => Html(self.lang).document(&page).into_bytes(),
            (Content::Page(page), Format::Markdown) => markdown(&page, self.lang).into_bytes(),
            (Content::Page(page), Format::Docx) => Docx::document(&page, self.lang)?,
            (Content::Page(page), _) => self.terminal().page(&page).into_bytes(),
        })
    }
}
