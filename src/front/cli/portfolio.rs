//! `bill --customers`: where the rows go, and what is said meanwhile.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::bill::{BillArguments, no_period};
use super::console::{Console, Format, Status, Stop};
use super::context::{Context, Opened};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::text::{Localize, Text, one_line, text};
use crate::data::table::Sheet;
use crate::engine::bill::portfolio::{Batch, Portfolio};
use crate::engine::bill::{Amounts, Totals, check_has_charges};
use crate::front::files::{self, WholeFile};
use crate::report::portfolio::{ResultBook, csv_row, headings, json_row, summary};
use crate::report::{json, spreadsheet};

/// Rows with the very same cause are named up to this number, and then only counted.
const SAME_CAUSE: usize = 20;
/// Bad rows that are shown with their mend; later ones get a line each.
const IN_FULL: usize = 5;

type Flow = Result<ControlFlow<()>, Diagnostic>;

/// `--out`, which appears whole or not at all, or standard output.
struct Output(Option<WholeFile>);

impl Output {
    fn open(console: &Console) -> Result<Output, Diagnostic> {
        console.out.as_deref().map(files::check_replaceable).transpose()?;
        let file = console.out.as_deref().map(WholeFile::create).transpose()?;
        if let Some(draft) = file.as_ref().and_then(WholeFile::draft_path) {
            let farewell = text!("Interrupted; nothing was written.", "Abgebrochen; es wurde nichts geschrieben.")
                .localize(console.lang);
            // Without a handler the draft would stay behind, hidden but harmless.
            _ = ctrlc::set_handler(move || {
                if std::fs::remove_file(&draft).is_ok() {
                    _ = writeln!(io::stderr(), "\n{farewell}");
                }
                std::process::exit(130);
            });
        }
        Ok(Output(file))
    }

    fn write(&mut self, bytes: &[u8]) -> Flow {
        let Some(whole) = &mut self.0 else {
            return match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(ControlFlow::Break(())),
                written => written.map(ControlFlow::Continue).map_err(|error| files::unwritable("stdout", &error)),
            };
        };
        whole.file().write_all(bytes).map(ControlFlow::Continue).map_err(|error| whole.error(&error))
    }
}

/// Reports bad rows and progress as the batches come in.
struct Log<'c> {
    console: &'c Console,
    totals: Totals,
    span: Option<Days>,
    warnings: Vec<Diagnostic>,
    first_errors: Vec<Diagnostic>,
    causes: HashMap<Text, usize>,
    progress_shown: Option<Instant>,
    pipe_closed: bool,
}

impl Log<'_> {
    fn clear_progress(&self) {
        if self.progress_shown.is_some() {
            self.console.tell("\r\x1b[K");
        }
    }

    fn note<Encoded>(&mut self, batch: &mut Batch<Encoded>) {
        self.totals.add(batch.totals);
        self.span = self.span.into_iter().chain(batch.span).reduce(Days::joined);
        batch.warnings.drain(..).for_each(|warning| warning.add_to(&mut self.warnings));
        self.warnings.truncate(limits::FINDINGS);
        batch.errors.drain(..).for_each(|error| self.refuse(error));
        if self.progress_shown.is_some_and(|shown| shown.elapsed() > Duration::from_millis(300)) {
            self.clear_progress();
            self.console.tell(
                text!(
                    "{count} customers billed …",
                    "{count} Kunden abgerechnet …",
                    count = Number::count(self.totals.billed)
                )
                .get(self.console.lang),
            );
            self.progress_shown = Some(Instant::now());
        }
    }

    fn refuse(&mut self, error: Diagnostic) {
        // A fault in one cell is that row's own. What the tariff or the data lacks hits all rows alike.
        let is_shared = matches!(&error.place, crate::base::diagnostic::Place::Table(place) if place.column.is_none())
            && error.code != Code::DataFormat;
        if is_shared && (self.causes.len() < limits::FINDINGS || self.causes.contains_key(&error.message)) {
            let count = self.causes.entry(error.message.clone()).or_default();
            *count += 1;
            if *count > SAME_CAUSE {
                return;
            }
        }
        let finding = Finding::from(error.clone());
        self.clear_progress();
        if self.first_errors.len() < IN_FULL {
            self.console.draw(&[finding]);
        } else {
            self.console.tell(&format!(
                "{}\n",
                one_line(&format!("{}: {}", finding.location(), finding.message(self.console.lang)))
            ));
        }
        self.first_errors.extend(Some(error).filter(|_| self.first_errors.len() < limits::FINDINGS));
    }

    fn close(&self) {
        self.clear_progress();
        for (cause, count) in self.causes.iter().filter(|(_, count)| **count > SAME_CAUSE) {
            let more = text!(
                "{count} more rows: {cause}",
                "{count} weitere Zeilen: {cause}",
                count = Number::count(count - SAME_CAUSE),
                cause
            );
            self.console.tell(&format!("{}\n", one_line(more.get(self.console.lang))));
        }
    }
}

fn stream(
    portfolio: &Portfolio<'_>,
    sheet: &mut Sheet<'_>,
    output: &mut Output,
    log: &mut Log<'_>,
) -> Result<(), Diagnostic> {
    let (headings, lang, format) = (headings(portfolio.market.tariff), log.console.lang, log.console.format);
    if format == Format::Xlsx {
        let mut book = ResultBook::new(&headings)?;
        let keep = |rows: &mut Vec<(String, Amounts)>, id: &str, amounts: &Amounts| {
            rows.push((id.to_owned(), amounts.clone()))
        };
        portfolio.run(sheet, keep, |mut batch| {
            log.note(&mut batch);
            batch.encoded.iter().try_for_each(|(id, amounts)| book.add(id, amounts)).map(ControlFlow::Continue)
        })?;
        return output.write(&book.finish()?).map(drop);
    }
    let keys = headings.get(1..).unwrap_or_default();
    let encode = |out: &mut Vec<u8>, id: &str, amounts: &Amounts| match format {
        Format::Csv => csv_row(out, id, amounts, lang),
        _ => {
            out.extend_from_slice(if format == Format::Json { b",\n" } else { b"" });
            json_row(out, id, amounts, keys);
            out.extend_from_slice(if format == Format::Json { b"" } else { b"\n" });
        }
    };
    let start = match format {
        Format::Csv => spreadsheet::csv(std::slice::from_ref(&headings), lang),
        Format::Json => b"{\"bills\": [".to_vec(),
        _ => Vec::new(),
    };
    log.pipe_closed = output.write(&start)?.is_break();
    portfolio.run(sheet, encode, |mut batch| {
        // In a JSON array each bill but the first follows a comma.
        let skipped = usize::from(format == Format::Json && log.totals.billed == 0);
        log.note(&mut batch);
        output
            .write(batch.encoded.get(skipped..).unwrap_or_default())
            .inspect(|flow| log.pipe_closed |= flow.is_break())
    })
}

pub fn bill(context: &Context, opened: &Opened<'_>, arguments: &BillArguments) -> Result<Status, Stop> {
    let (console, market) = (&context.console, opened.market(arguments.from.unwrap_or(Date::EARLIEST)));
    check_has_charges(opened.tariff).map_err(|error| opened.findings([error]))?;
    let progress_shown = io::stderr().is_terminal().then(Instant::now);
    let mut log = Log {
        console,
        totals: Totals::default(),
        span: None,
        warnings: Vec::new(),
        first_errors: Vec::new(),
        causes: HashMap::new(),
        progress_shown,
        pipe_closed: false,
    };
    let streamed = arguments.list.read(context, opened.tariff, |sheet, columns| {
        if !columns.has_own_dates() && arguments.from.and(arguments.to).is_none() {
            return Err(no_period());
        }
        log.warnings.clone_from(&columns.warnings);
        let mut output = Output::open(console)?;
        stream(
            &Portfolio {
                market: &market,
                columns: &columns,
                givens: &opened.givens,
                from: arguments.from,
                to: arguments.to,
            },
            sheet,
            &mut output,
            &mut log,
        )?;
        Ok(output)
    });
    log.close();
    let Some(mut output) = streamed.transpose()?.filter(|_| !log.pipe_closed) else {
        return Ok(if log.totals.refused > 0 { Status::Findings } else { Status::Fine });
    };
    let remarks = log.span.map(|span| market.remarks_on_givens(span)).unwrap_or_default();
    let (findings, totals) = (opened.findings([log.warnings, remarks].concat()), log.totals);
    if console.format == Format::Json {
        let rest = json::answer(
            Some(json::bill::Portfolio::of(totals)),
            &[findings.clone(), opened.document.locate(log.first_errors)].concat(),
            console.lang,
        );
        _ = output.write(format!("\n],{}", rest.trim_start_matches('{')).as_bytes())?;
    }
    console.draw(&findings);
    // A result without a single bill must not replace an earlier one.
    if let Some(whole) = output.0.filter(|_| totals.billed > 0 || totals.refused == 0) {
        whole.finish()?;
    }
    console.tell(&format!("{}\n", summary(totals).get(console.lang)));
    Ok(if totals.refused > 0 { Status::Findings } else { console.status(&findings) })
}
