//! `data list`, `data show` and `data needs`.

use std::io::ErrorKind;
use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::arguments::{OnDay, OneFile, date};
use super::console::{Format, Status, Stop};
use super::context::Context;
use super::usage::{example, say};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{Text, quoted, text};
use crate::data::customer::assignment::days_between;
use crate::data::series::{Merged, Wanted};
use crate::engine::eval;
use crate::front::files::{self, Loaded};
use crate::language::model::SeriesRequest;
use crate::report::data::{self, Lacking};
use crate::report::{json, spreadsheet};

#[derive(Subcommand)]
pub enum DataCommand {
    #[command(about = say(text!("The series that files and folders hold", "Die Reihen, die Dateien und Ordner enthalten")))]
    #[command(after_help = example("tariff data list contracts/data"))]
    List {
        #[arg(required = true, value_name = "PATH", help = say(text!("Data files, or folders of them", "Datendateien oder Ordner mit solchen")))]
        paths: Vec<PathBuf>,
    },
    #[command(about = say(text!("The values of one series", "Die Werte einer Reihe")))]
    #[command(after_help = example("tariff data show 61111-0006_de.zip CC13-77"))]
    Show(ShowArguments),
    #[command(about = say(text!("What to download for a day's prices; as csv or xlsx, a table to fill in", "Was für die Preise eines Tages herunterzuladen ist; als csv oder xlsx eine Tabelle zum Ausfüllen")))]
    #[command(after_help = example("tariff data needs contracts/fernwaerme.tariff --on 2027-01-01 --out missing.xlsx"))]
    Needs(NeedsArguments),
}

#[derive(Args)]
pub struct ShowArguments {
    #[arg(help = say(text!("A data file, or a folder of them", "Eine Datendatei oder ein Ordner mit solchen")))]
    path: PathBuf,
    #[arg(help = say(text!("Its code, name or table number", "Ihr Code, ihr Name oder ihre Tabellennummer")))]
    series: String,
    #[arg(long, help = say(text!("Only from this Destatis table", "Nur aus dieser Destatis-Tabelle")))]
    table: Option<String>,
    #[arg(long, help = say(text!("Only this measure, where a table has several", "Nur dieser Wert, wenn eine Tabelle mehrere ausweist")))]
    measure: Option<String>,
}

#[derive(Args)]
pub struct NeedsArguments {
    #[command(flatten)]
    contract: OneFile,
    #[command(flatten)]
    on: OnDay,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("Also for every day up to this one", "Auch für jeden Tag bis zu diesem")))]
    to: Option<Date>,
}

impl DataCommand {
    pub fn formats(&self) -> &'static [Format] {
        match self {
            DataCommand::Needs(_) => &[Format::Text, Format::Json, Format::Csv, Format::Xlsx],
            DataCommand::List { .. } | DataCommand::Show(_) => Format::PLAIN,
        }
    }

    pub fn run(&self, context: &Context) -> Result<Status, Stop> {
        match self {
            DataCommand::List { paths } => {
                let (loaded, findings) = load(context, paths, &Wanted::All);
                context.console.answer(
                    &findings,
                    || data::list(&loaded.data),
                    || json::data::SeriesList::of(&loaded.data),
                )
            }
            DataCommand::Show(arguments) => show(context, arguments),
            DataCommand::Needs(arguments) => needs(context, arguments),
        }
    }
}

fn load(context: &Context, paths: &[PathBuf], wanted: &Wanted) -> (Loaded, Vec<Finding>) {
    let mut loaded = Loaded::default();
    paths.iter().for_each(|path| context.loader.load(path, wanted, &mut loaded));
    let findings = loaded.diagnostics.iter().cloned().map(Finding::from).collect();
    (loaded, findings)
}

fn show(context: &Context, arguments: &ShowArguments) -> Result<Status, Stop> {
    let name = arguments.series.as_str();
    let (loaded, findings) = load(context, std::slice::from_ref(&arguments.path), &Wanted::named([name].into_iter()));
    let fail = |errors: Vec<Diagnostic>| {
        Stop::Findings(findings.iter().cloned().chain(errors.into_iter().map(Finding::from)).collect())
    };
    if loaded.has_errors() {
        return Err(fail(Vec::new()));
    }
    let request = SeriesRequest {
        name: name.to_owned(),
        table: arguments.table.clone(),
        measure: arguments.measure.clone(),
        ..SeriesRequest::default()
    };
    let found = loaded.data.select(&request, None).map_err(|error| fail(vec![error]))?;
    if found.is_empty() {
        let near = Text::one_of(loaded.data.near_misses(name));
        let near = (!near.is_empty()).then(|| text!("The data has {near}.", "Die Daten enthalten {near}.", near));
        let help = Text::join(
            [near, Some(text!("“tariff data list” shows all series.", "„tariff data list“ zeigt alle Reihen."))],
            " ",
        );
        return Err(fail(vec![
            Diagnostic::error(
                Code::UnknownSeries,
                text!("The data has no series {name}", "Die Daten enthalten keine Reihe {name}", name = quoted(name)),
            )
            .help(help),
        ]));
    }
    let merged = Merged::of(&found, None, None, None).map_err(fail)?;
    context.console.answer(&findings, || data::show(&found, &merged), || json::data::SeriesValues::of(&merged))
}

fn needs(context: &Context, arguments: &NeedsArguments) -> Result<Status, Stop> {
    let (path, day, console) = (&arguments.contract.file, arguments.on.day(), &context.console);
    let days = days_between(day, arguments.to.unwrap_or(day))?;
    let document = context.compile(path)?;
    let opened = context.open(&document, path)?;
    let tariff = opened.tariff;
    tariff
        .check_in_force(days.within(tariff.valid).first)
        .map_err(|failure| opened.findings(failure.errors().to_vec()))?;
    let failure = eval::needs(tariff, &opened.loaded.data, &opened.givens, days);
    let (lacking, findings) = (Lacking::all(tariff, &failure), opened.findings(failure.errors().to_vec()));
    let table = match console.format {
        Format::Csv => spreadsheet::csv(&data::template(&lacking), console.lang),
        Format::Xlsx => spreadsheet::xlsx(&data::template(&lacking))?,
        _ => {
            return console.answer(
                &findings,
                || data::needs(tariff, days, &lacking),
                || json::data::Needs::of(&lacking, console.lang),
            );
        }
    };
    // The table from last time has probably been filled in.
    if let Some(existing) = console.out.as_deref().filter(|out| out.is_file()) {
        return Err(files::unwritable(&files::display(existing), &ErrorKind::AlreadyExists.into()).into());
    }
    console.deliver(&table, &findings)?;
    Ok(context.console.status(&findings))
}
