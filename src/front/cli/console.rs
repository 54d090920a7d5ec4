//! Where results and messages go, and the exit status.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::flags::Common;
use crate::base::diagnostic::{Code, Denial, Diagnostic, Finding};
use crate::base::keyword::{Keyword, suggestion};
use crate::base::text::{Lang, text};
use crate::front::files;
use crate::job::{Answer, Content, Format, Output, Stream, display, unwritable};
use crate::report::page::Terminal;
use crate::report::{drawing, json};

fn format_of_file(path: &Path) -> Option<Format> {
    match path.extension()?.to_str()?.to_lowercase().as_str() {
        "txt" => Some(Format::Text),
        "md" => Some(Format::Markdown),
        "htm" => Some(Format::Html),
        "ndjson" => Some(Format::JsonLines),
        "xml" => Some(Format::Junit),
        other => Format::from_word(other),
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
        if error.kind() == io::ErrorKind::BrokenPipe { Stop::PipeClosed } else { unwritable("stdout", error).into() }
    }
}

#[derive(Clone)]
pub struct Console {
    pub output: Output,
    pub out: Option<PathBuf>,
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
        && obeys_escapes()
}

/// A Windows console must be asked to.
pub fn obeys_escapes() -> bool {
    anstyle_query::windows::enable_ansi_colors() != Some(false)
}

/// A file that is named like a PDF and holds something else would not open. Endings that promise nothing are free.
fn check_ending(out: &Path, possible: &[Format]) -> Result<(), Diagnostic> {
    let ending = out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let (nearest, way) = match ending.as_str() {
        "pdf" | "xps" | "ps" | "png" | "jpg" | "jpeg" | "svg" => (
            Format::Html,
            text!(
                "Write a file that ends in .html and print it from the browser, or one in .docx and save it from Word.",
                "Schreiben Sie eine Datei auf .html und drucken Sie sie im Browser, oder eine auf .docx und speichern Sie sie aus Word."
            ),
        ),
        "doc" | "docm" | "dot" | "dotx" | "odt" | "rtf" | "pages" | "ppt" | "pptx" | "odp" | "tex" | "epub" => (
            Format::Docx,
            text!(
                "Write a file that ends in .docx, and save it from Word or LibreOffice.",
                "Schreiben Sie eine Datei auf .docx, und speichern Sie sie aus Word oder LibreOffice."
            ),
        ),
        "xls" | "xlsm" | "xlsb" | "ods" | "numbers" | "zip" | "gz" | "parquet" => (
            Format::Xlsx,
            text!(
                "Write a file that ends in .xlsx, and save it from Excel or LibreOffice.",
                "Schreiben Sie eine Datei auf .xlsx, und speichern Sie sie aus Excel oder LibreOffice."
            ),
        ),
        _ => return Ok(()),
    };
    let message =
        text!("The program cannot write a .{ending} file", "Das Programm kann keine .{ending}-Datei schreiben");
    let others = || suggestion("", possible.iter().map(|format| format.word()));
    Err(Diagnostic::error(Code::Usage, message).help(if possible.contains(&nearest) { way } else { others() }))
}

/// The one asked for, else the one that `--out` ends in, else the command's first; but no HTML for a terminal.
fn choose_format(common: &Common, possible: &[Format]) -> Result<Format, Diagnostic> {
    common.out.as_deref().map(|out| check_ending(out, possible)).transpose()?;
    let is_for_terminal = common.out.is_none() && io::stdout().is_terminal();
    let of_file =
        common.out.as_deref().and_then(format_of_file).filter(|own| *own != Format::Text || possible.contains(own));
    let usual = possible.iter().copied().find(|format| !(is_for_terminal && *format == Format::Html));
    let format = common.format.or(of_file).or(usual).unwrap_or(Format::Text);
    if !possible.contains(&format) {
        let message = text!(
            "This command cannot write {format}",
            "Dieser Befehl kann {format} nicht ausgeben",
            format = format.word()
        );
        return Err(
            Diagnostic::error(Code::Usage, message).help(suggestion("", possible.iter().map(|format| format.word())))
        );
    }
    if matches!(format, Format::Xlsx | Format::Docx) && is_for_terminal {
        let message = text!(
            "A workbook or a Word file cannot be shown in a terminal",
            "Eine Arbeitsmappe oder Word-Datei lässt sich im Terminal nicht anzeigen"
        );
        return Err(Diagnostic::error(Code::Usage, message)
            .help(text!("Name a file with --out.", "Nennen Sie mit --out eine Datei.")));
    }
    Ok(format)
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
        let format = if flag_value(words, "--format") == Some("json") { Format::Json } else { Format::Text };
        Console { output: Output::new(format, lang), out: None }
    }

    pub fn configure(&mut self, common: &Common, possible: &[Format]) -> Result<(), Stop> {
        let format = choose_format(common, possible)?;
        // Before `fmt` or `new` has done its work. What the run reads is known only later.
        common.out.as_deref().map(files::check_replaceable).transpose()?;
        let colour = common.out.is_none() && wants_colour(&io::stdout());
        self.output =
            Output { root: String::new(), format, lang: self.output.lang, colour, denial: Denial(common.deny.clone()) };
        self.out.clone_from(&common.out);
        Ok(())
    }

    /// The table from last time has probably been filled in.
    pub fn keep_filled_in_table(&self) -> Result<(), Diagnostic> {
        match self
            .out
            .as_deref()
            .filter(|out| out.is_file() && matches!(self.output.format, Format::Csv | Format::Xlsx))
        {
            Some(existing) => Err(unwritable(&display(existing), &io::ErrorKind::AlreadyExists.into())),
            None => Ok(()),
        }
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

    fn print_as_it_comes(&self, write: Stream) -> Result<(), Stop> {
        let buffered = |out: &mut dyn Write| {
            let mut out = io::BufWriter::with_capacity(128 * 1024, out);
            write(&mut out).and_then(|()| out.flush())
        };
        let Some(path) = &self.out else {
            return buffered(&mut io::stdout().lock()).map_err(|error| Stop::of_standard_output(&error));
        };
        files::check_replaceable(path)?;
        let mut whole = files::WholeFile::create(path)?;
        buffered(whole.file()).map_err(|error| whole.error(&error))?;
        Ok(whole.finish()?)
    }

    /// A message. If standard error is gone too, there is nobody left to tell.
    pub fn tell(&self, message: &str) {
        _ = io::stderr().write_all(message.as_bytes());
    }

    pub fn draw(&self, findings: &[Finding]) {
        let terminal = Terminal { lang: self.output.lang, colour: wants_colour(&io::stderr()) };
        findings.iter().for_each(|finding| self.tell(&format!("\n{}", drawing::draw(finding, terminal))));
    }

    pub fn status(&self, findings: &[Finding]) -> Status {
        let status = |finding: &Finding| match finding.diagnostic.code {
            Code::Usage | Code::Unreadable | Code::Unwritable | Code::NotATable | Code::FetchFailed
                if finding.diagnostic.is_error() =>
            {
                Status::CouldNotRun
            }
            _ => Status::Findings,
        };
        findings.iter().filter(|finding| self.output.denial.fails(finding)).map(status).max().unwrap_or(Status::Fine)
    }

    /// Prints the content, and beside it the findings that it does not show.
    pub fn show(&self, Answer { content, mut findings, shows }: Answer) -> Result<Status, Stop> {
        let status = self.status(&findings);
        // Whoever writes a page to a file still wants to know why the run failed.
        findings.retain(|finding| !shows(finding) || (self.out.is_some() && self.output.denial.fails(finding)));
        let printed = match content {
            Content::Stream(write) => self.print_as_it_comes(write),
            whole => self.print(&self.output.bytes(whole)?),
        };
        match printed {
            Ok(()) => self.draw(&findings),
            // That ends the output, but leaves the exit status to the findings.
            Err(Stop::PipeClosed) => {}
            Err(stop) => return Err(stop),
        }
        Ok(status)
    }

    pub fn stop(&self, stop: Stop) -> Status {
        let Stop::Findings(findings) = stop else { return Status::Fine };
        // A failure never replaces the file that `--out` names.
        let as_json = self.output.format == Format::Json && self.out.is_none();
        if !as_json || self.print(json::answer(None::<()>, &findings, self.output.lang).as_bytes()).is_err() {
            self.draw(&findings);
        }
        self.status(&findings).max(Status::Findings)
    }
}
