//! `bill --customers`: where the rows go, and what is said meanwhile.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::console::{Console, Status, Stop};
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::number::Number;
use crate::base::text::{Lang, Localize, Text, one_line, text};
use crate::engine::bill::Totals;
use crate::front::files::{self, WholeFile};
use crate::job::bill_list::{self, Billed, Receiver, Request};
use crate::job::{Context, Format, unwritable};
use crate::report::json;
use crate::report::portfolio::summary;

/// Bad rows that are shown with their mend; later ones get a line each.
const IN_FULL: usize = 5;

struct Delivery<'c> {
    console: &'c Console,
    /// `--out`, which appears whole or not at all; without it, standard output.
    file: Option<WholeFile>,
    has_printed: bool,
    rows_refused: usize,
    /// `None` where no progress is shown.
    progress_shown: Option<Instant>,
}

pub fn bill(context: &Context<'_>, console: &Console, request: &Request) -> Result<Status, Stop> {
    let progress_shown = (io::stderr().is_terminal() && super::console::obeys_escapes()).then(Instant::now);
    let mut delivery = Delivery { console, file: None, has_printed: false, rows_refused: 0, progress_shown };
    let billed = bill_list::run(context, request, &mut delivery);
    delivery.clear_progress();
    let Billed { totals, account, findings, was_ended } = match billed {
        Err(findings) if delivery.has_printed && console.output.format == Format::Json => {
            _ = delivery.write(json::after_bills(None, &findings, console.output.lang).as_bytes())?;
            return Ok(console.status(&findings).max(Status::Findings));
        }
        billed => billed?,
    };
    let status_of_rows = if totals.refused > 0 { Status::Findings } else { Status::Fine };
    if was_ended {
        return Ok(status_of_rows);
    }
    console.draw(&findings);
    // A result without a single bill must not replace an earlier one.
    if let Some(whole) = delivery.file.filter(|_| totals.billed > 0 || totals.refused == 0) {
        whole.finish()?;
    }
    for sentence in account.iter().chain([&summary(totals)]) {
        console.tell(&format!("{}\n", one_line(sentence.get(console.output.lang))));
    }
    Ok(status_of_rows.max(console.status(&findings)))
}

/// Without this the draft would stay behind, hidden but harmless.
fn remove_when_interrupted(draft: PathBuf, lang: Lang) {
    let farewell =
        text!("Interrupted; nothing was written.", "Abgebrochen; es wurde nichts geschrieben.").localize(lang);
    _ = ctrlc::set_handler(move || {
        if std::fs::remove_file(&draft).is_ok() {
            _ = writeln!(io::stderr(), "\n{farewell}");
        }
        std::process::exit(130);
    });
}

impl Delivery<'_> {
    fn clear_progress(&self) {
        if self.progress_shown.is_some() {
            self.console.tell("\r\x1b[K");
        }
    }

    fn tell_line(&self, line: &str) {
        self.clear_progress();
        self.console.tell(&format!("{}\n", one_line(line)));
    }
}

impl Receiver for Delivery<'_> {
    fn begin(&mut self) -> Result<(), Diagnostic> {
        let Some(out) = &self.console.out else { return Ok(()) };
        files::check_replaceable(out)?;
        if let Some(draft) = self.file.insert(WholeFile::create(out)?).draft_path() {
            remove_when_interrupted(draft, self.console.output.lang);
        }
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> Result<ControlFlow<()>, Diagnostic> {
        if let Some(whole) = &mut self.file {
            return whole.file().write_all(bytes).map(ControlFlow::Continue).map_err(|error| whole.error(&error));
        }
        self.has_printed = true;
        match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(ControlFlow::Break(())),
            written => written.map(ControlFlow::Continue).map_err(|error| unwritable("stdout", &error)),
        }
    }

    fn refused(&mut self, row: &Finding) {
        self.rows_refused += 1;
        if self.rows_refused > IN_FULL {
            return self.tell_line(&format!("{}: {}", row.location(), row.message(self.console.output.lang)));
        }
        self.clear_progress();
        self.console.draw(std::slice::from_ref(row));
    }

    fn progress(&mut self, so_far: Totals) {
        if self.progress_shown.is_some_and(|shown| shown.elapsed() > Duration::from_millis(300)) {
            let words = text!(
                "{count} customers billed …",
                "{count} Kunden abgerechnet …",
                count = Number::count(so_far.billed)
            );
            self.clear_progress();
            self.console.tell(words.get(self.console.output.lang));
            self.progress_shown = Some(Instant::now());
        }
    }

    fn refused_alike(&mut self, summary: &Text) {
        self.tell_line(summary.get(self.console.output.lang));
    }
}
