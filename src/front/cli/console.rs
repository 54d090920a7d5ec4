//! Where results and messages go, and the exit status.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;

use super::arguments::Common;
use crate::base::diagnostic::{Code, Denial, Diagnostic, Finding, Severity};
use crate::base::keyword::{Keyword, keywords, suggestion};
use crate::base::text::{Lang, text};
use crate::front::files;
use crate::report::ci::{Case, Run};
use crate::report::page::{Html, Page, Terminal, markdown};
use crate::report::{drawing, json};

keywords! {
    Format {
        Text = "text", Json = "json", JsonLines = "jsonl", Html = "html", Markdown = "markdown", Ics = "ics", Csv = "csv",
        Xlsx = "xlsx", Github = "github", Sarif = "sarif", Gitlab = "gitlab", Junit = "junit",
    }
}

impl Format {
    pub const PLAIN: &[Format] = &[Format::Text, Format::Json];
    pub const PAGES: &[Format] = &[Format::Text, Format::Json, Format::Html, Format::Markdown];

    fn of_file(path: &std::path::Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "txt" => Some(Format::Text),
            "md" => Some(Format::Markdown),
            "htm" => Some(Format::Html),
            "ndjson" => Some(Format::JsonLines),
            "xml" => Some(Format::Junit),
            other => Format::from_word(other),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// The files or values have errors or failing findings.
    Findings = 1,
    /// The call was wrong, or a file could not be read or written.
    CouldNotRun = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// Why a command ends without its result.
pub enum Stop {
    Findings(Vec<Finding>),
    /// Whoever read the output has gone, as `head` does.
    PipeClosed,
}

impl From<Vec<Finding>> for Stop {
    fn from(findings: Vec<Finding>) -> Stop {
        Stop::Findings(findings)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Stop {
        Stop::Findings(vec![diagnostic.into()])
    }
}

impl Stop {
    pub fn of_standard_output(error: &io::Error) -> Stop {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Stop::PipeClosed
        } else {
            files::unwritable("stdout", error).into()
        }
    }
}

#[derive(Clone)]
pub struct Console {
    pub lang: Lang,
    pub format: Format,
    pub out: Option<PathBuf>,
    denial: Denial,
}

fn flag_value<'w>(words: &'w [OsString], flag: &str) -> Option<&'w str> {
    let words = || words.iter().filter_map(|word| word.to_str());
    words()
        .skip_while(|word| *word != flag)
        .nth(1)
        .or_else(|| words().find_map(|word| word.strip_prefix(flag)?.strip_prefix('=')))
}

fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

impl Console {
    /// Help and usage errors need the language and format before the call has been understood.
    pub fn before_parsing(words: &[OsString]) -> Console {
        let from_environment = ["LC_ALL", "LC_MESSAGES", "LANG"]
            .into_iter()
            .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
        let locale =
            flag_value(words, "--lang").map(str::to_owned).or(from_environment).or_else(sys_locale::get_locale);
        let lang = locale.as_deref().map_or(Lang::En, Lang::of_locale);
        Console {
            lang,
            format: if flag_value(words, "--format") == Some("json") { Format::Json } else { Format::Text },
            out: None,
            denial: Denial::default(),
        }
    }

    /// The format is the one asked for, else the one that `--out` ends in, else the command's first.
    pub fn configure(&mut self, common: &Common, possible: &[Format]) -> Result<(), Stop> {
        let of_file = common
            .out
            .as_deref()
            .and_then(Format::of_file)
            .filter(|format| *format != Format::Text || possible.contains(format));
        let format = common.format.or(of_file).or(possible.first().copied()).unwrap_or(Format::Text);
        if !possible.contains(&format) {
            let message = text!(
                "This command cannot write {format}",
                "Dieser Befehl kann {format} nicht ausgeben",
                format = format.word()
            );
            return Err(Diagnostic::error(Code::Usage, message)
                .help(suggestion("", possible.iter().map(|format| format.word())))
                .into());
        }
        if format == Format::Xlsx && common.out.is_none() && io::stdout().is_terminal() {
            let message = text!(
                "A workbook cannot be shown in a terminal",
                "Eine Arbeitsmappe lässt sich im Terminal nicht anzeigen"
            );
            return Err(Diagnostic::error(Code::Usage, message)
                .help(text!("Name a file with --out.", "Nennen Sie mit --out eine Datei."))
                .into());
        }
        // Before `fmt` or `new` has done its work. What the run reads is known only later.
        common.out.as_deref().map(files::check_replaceable).transpose()?;
        (self.format, self.out, self.denial) = (format, common.out.clone(), Denial(common.deny.clone()));
        Ok(())
    }

    pub fn terminal(&self) -> Terminal {
        Terminal { lang: self.lang, colour: self.out.is_none() && wants_colour(&io::stdout()) }
    }

    /// The result, to `--out` or standard output.
    pub fn print(&self, result: &[u8]) -> Result<(), Stop> {
        match &self.out {
            Some(path) => Ok(files::check_replaceable(path).and_then(|()| files::write_whole(path, result))?),
            None => io::stdout()
                .write_all(result)
                .and_then(|()| io::stdout().flush())
                .map_err(|error| Stop::of_standard_output(&error)),
        }
    }

    /// A message. If standard error is gone too, there is nobody left to tell.
    pub fn tell(&self, message: &str) {
        _ = io::stderr().write_all(message.as_bytes());
    }

    pub fn draw(&self, findings: &[Finding]) {
        let terminal = Terminal { lang: self.lang, colour: wants_colour(&io::stderr()) };
        findings.iter().for_each(|finding| self.tell(&format!("\n{}", drawing::draw(finding, terminal))));
    }

    pub fn fails(&self, finding: &Finding) -> bool {
        self.denial.fails(finding)
    }

    pub fn status(&self, findings: &[Finding]) -> Status {
        let status = |finding: &Finding| match finding.diagnostic.code {
            Code::Usage | Code::Unreadable | Code::Unwritable | Code::NotATable if finding.diagnostic.is_error() => {
                Status::CouldNotRun
            }
            _ => Status::Findings,
        };
        findings.iter().filter(|finding| self.denial.fails(finding)).map(status).max().unwrap_or(Status::Fine)
    }

    /// Prints a result in the chosen format, with its findings.
    pub fn answer<T: Serialize>(
        &self,
        findings: &[Finding],
        page: impl FnOnce() -> Page,
        json: impl FnOnce() -> T,
    ) -> Result<Status, Stop> {
        // A page says itself which input it lacks.
        self.answer_showing(
            findings,
            |finding| (finding.diagnostic.code, finding.severity()) == (Code::MissingInput, Severity::Note),
            page,
            json,
        )
    }

    /// Findings that are on the page are not drawn beside it.
    pub fn answer_showing<T: Serialize>(
        &self,
        findings: &[Finding],
        is_on_page: impl Fn(&Finding) -> bool,
        page: impl FnOnce() -> Page,
        json: impl FnOnce() -> T,
    ) -> Result<Status, Stop> {
        let result = match self.format {
            Format::Json => json::answer(Some(json()), findings, self.lang),
            Format::Html => Html(self.lang).document(&page()),
            Format::Markdown => markdown(&page(), self.lang),
            _ => self.terminal().page(&page()),
        };
        self.conclude(&result, findings, is_on_page)
    }

    /// Prints a result that is already written out.
    pub fn conclude(
        &self,
        result: &str,
        findings: &[Finding],
        is_on_page: impl Fn(&Finding) -> bool,
    ) -> Result<Status, Stop> {
        // Whoever writes a page to a file still wants to know why the run failed.
        let is_shown = |finding: &Finding| {
            (self.format == Format::Json || is_on_page(finding)) && !(self.out.is_some() && self.denial.fails(finding))
        };
        self.deliver(
            result.as_bytes(),
            &findings.iter().filter(|finding| !is_shown(finding)).cloned().collect::<Vec<_>>(),
        )?;
        Ok(self.status(findings))
    }

    /// `None` unless the format is that of a CI system.
    pub fn answer_ci(&self, findings: &[Finding], cases: &[Case]) -> Option<Result<Status, Stop>> {
        let run = Run { findings, cases, denial: &self.denial, lang: self.lang };
        let result = match self.format {
            Format::Github => run.github().into_bytes(),
            Format::Sarif => run.sarif().into_bytes(),
            Format::Gitlab => run.gitlab().into_bytes(),
            Format::Junit => run.junit(),
            _ => return None,
        };
        let failing: Vec<Finding> =
            findings.iter().filter(|finding| self.out.is_some() && self.denial.fails(finding)).cloned().collect();
        Some(self.deliver(&result, &failing).map(|()| self.status(findings)))
    }

    /// A closed pipe ends the output, but leaves the exit status to the findings.
    pub fn deliver(&self, result: &[u8], to_draw: &[Finding]) -> Result<(), Stop> {
        match self.print(result) {
            Ok(()) => self.draw(to_draw),
            Err(Stop::PipeClosed) => {}
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    pub fn stop(&self, stop: Stop) -> Status {
        let Stop::Findings(findings) = stop else { return Status::Fine };
        // A failure never replaces the file that `--out` names.
        let as_json = self.format == Format::Json && self.out.is_none();
        if !as_json || self.print(json::answer(None::<()>, &findings, self.lang).as_bytes()).is_err() {
            self.draw(&findings);
        }
        self.status(&findings).max(Status::Findings)
    }
}
