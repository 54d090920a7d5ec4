//! The commands and their flags, with help in the user's language.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::console::Format;
use super::usage::{example, say};
use super::{bill, check, data, diff, documents, editing, price, review, term};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Denied, Diagnostic, Severity};
use crate::base::keyword::{Keyword, keywords, suggestion};
use crate::base::text::text;
use crate::data::customer::assignment::days_between;
use crate::engine::eval::PriceSource;

keywords! {
    DecimalFlag { Comma = "comma", Point = "point" }
}

keywords! {
    OrderFlag { DayFirst = "dmy", MonthFirst = "mdy" }
}

pub fn keyword<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    PossibleValuesParser::new(K::words()).try_map(|word| K::from_word(&word).ok_or(""))
}

pub fn date(written: &str) -> Result<Date, String> {
    Date::read(written, None).map_err(|error| {
        say(text!(
            "{cause}. Write 2026-01-31 or 31.01.2026.",
            "{cause}. Schreiben Sie 31.01.2026 oder 2026-01-31.",
            cause = error.explain(written)
        ))
    })
}

fn denied(written: &str) -> Result<Denied, String> {
    Denied::from_word(written.trim()).ok_or_else(|| say(suggestion(written, Severity::words().chain(Code::words()))))
}

#[derive(Parser)]
#[command(name = "tariff", version, arg_required_else_help = true)]
#[command(about = say(text!(
    "Prices, bills, notice dates and a legal review for district-heating contracts",
    "Preise, Rechnungen, Kündigungstermine und rechtliche Prüfung für Fernwärmeverträge"
)))]
#[command(after_help = example("tariff price contracts/fernwaerme.tariff --on 2026-04-01 --explain"))]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(next_help_heading = say(text!("Common options", "Gemeinsame Optionen")))]
pub struct Common {
    #[arg(long, global = true, value_name = "PATH")]
    #[arg(help = say(text!("Index data, a file or folder, in place of what the tariff names; may repeat", "Indexdaten (Datei oder Ordner) anstelle der im Tarif genannten; mehrfach möglich")))]
    pub data: Vec<PathBuf>,
    #[arg(long, global = true, value_name = "ID", help = say(text!("The tariff, where a file holds several", "Der Tarif, wenn eine Datei mehrere enthält")))]
    pub tariff: Option<String>,
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    #[arg(help = say(text!("An input or, as a what-if, an index: capacity=20, consumption@2026-Q1=9MWh", "Eine Eingabe oder, als Modellrechnung, ein Index: capacity=20, consumption@2026-Q1=9MWh")))]
    pub set: Vec<String>,
    #[arg(long, global = true, value_parser = keyword::<PriceSource>(), value_name = "auto|computed|published")]
    #[arg(help = say(text!("Where prices come from; auto takes published ones where data is missing", "Woher die Preise kommen; auto nimmt veröffentlichte, wo Daten fehlen")))]
    pub prices: Option<PriceSource>,
    #[arg(long, global = true, value_parser = keyword::<Format>(), help = say(text!("The form of the result", "Die Form des Ergebnisses")))]
    pub format: Option<Format>,
    #[arg(long, global = true, value_name = "FILE", help = say(text!("Write the result to this file, whole or not at all", "Das Ergebnis in diese Datei schreiben, ganz oder gar nicht")))]
    pub out: Option<PathBuf>,
    #[arg(long, global = true, value_parser = ["de", "en"], value_name = "de|en", help = say(text!("The language; by default the system's", "Die Sprache; ohne Angabe die des Systems")))]
    pub lang: Option<String>,
    #[arg(long, global = true, value_parser = keyword::<DecimalFlag>(), value_name = "comma|point")]
    #[arg(help = say(text!("The decimal mark of a table that does not show its own", "Das Dezimalzeichen einer Tabelle, die es nicht selbst erkennen lässt")))]
    pub decimal: Option<DecimalFlag>,
    #[arg(long, global = true, value_parser = keyword::<OrderFlag>(), value_name = "dmy|mdy")]
    #[arg(help = say(text!("How to read 03/04/2025 in a table that does not show it", "Wie 03/04/2025 in einer Tabelle zu lesen ist, die es nicht erkennen lässt")))]
    pub date_order: Option<OrderFlag>,
    #[arg(long, global = true, value_parser = denied, value_delimiter = ',', value_name = "warning|note|CODE")]
    #[arg(help = say(text!("What fails the run besides errors; may repeat", "Was außer Fehlern den Lauf scheitern lässt; mehrfach möglich")))]
    pub deny: Vec<Denied>,
}

#[derive(Args)]
pub struct Files {
    #[arg(required = true, value_name = "PATH", help = say(text!(".tariff files, or folders of them", ".tariff-Dateien oder Ordner mit solchen")))]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct OneFile {
    #[arg(help = say(text!("The .tariff file", "Die .tariff-Datei")))]
    pub file: PathBuf,
}

#[derive(Args)]
pub struct OnDay {
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The day; by default today", "Der Tag; ohne Angabe heute")))]
    pub on: Option<Date>,
}

impl OnDay {
    pub fn day(&self) -> Date {
        self.on.unwrap_or_else(crate::front::files::today)
    }
}

#[derive(Args)]
pub struct Span {
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The first day", "Der erste Tag")))]
    from: Date,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The last day", "Der letzte Tag")))]
    to: Date,
}

impl Span {
    pub fn days(&self) -> Result<Days, Diagnostic> {
        days_between(self.from, self.to)
    }
}

#[derive(Subcommand)]
pub enum Command {
    #[command(about = say(text!("Compile files and report every error", "Dateien übersetzen und jeden Fehler melden")))]
    #[command(after_help = example("tariff check contracts"))]
    Check(Files),
    #[command(about = say(text!("The prices of a day, and their derivation", "Die Preise eines Tages und ihre Herleitung")))]
    #[command(after_help = example("tariff price contracts/fernwaerme.tariff --on 2026-04-01 --only AP --explain"))]
    Price(price::PriceArguments),
    #[command(about = say(text!("Every adjustment in a span of days", "Jede Preisanpassung in einem Zeitraum")))]
    #[command(after_help = example("tariff history contracts/fernwaerme.tariff --from 2025-01-01 --to 2026-12-31"))]
    History(price::HistoryArguments),
    #[command(about = say(text!("Hold published figures and examples against the clauses", "Veröffentlichte Werte und Beispiele an den Klauseln messen")))]
    #[command(after_help = example("tariff test contracts"))]
    Test(Files),
    #[command(about = say(text!("One bill line by line, or the bills of a list of customers", "Eine Rechnung Zeile für Zeile, oder die Rechnungen einer Kundenliste")))]
    #[command(after_help = example("tariff bill contracts/fernwaerme.tariff --from 2026-01-01 --to 2026-12-31 --set capacity=15 --set consumption=27MWh"))]
    Bill(bill::BillArguments),
    #[command(about = say(text!("Yearly cost and mixed price of several tariffs", "Jahreskosten und Mischpreis mehrerer Tarife")))]
    #[command(after_help = example("tariff compare contracts --on 2026-04-01"))]
    Compare(bill::CompareArguments),
    #[command(about = say(text!("For a notice received on a day: the earliest end, and the last day to give it", "Für eine Kündigung mit Zugang an einem Tag: das früheste Ende und der letzte Tag dafür")))]
    #[command(after_help = example("tariff term contracts/fernwaerme.tariff --set start=2020-01-01"))]
    Term(term::TermArguments),
    #[command(about = say(text!("The date of a named deadline", "Der Termin einer benannten Frist")))]
    #[command(after_help = example("tariff deadline contracts/fernwaerme.tariff payment --from 2026-03-20"))]
    Deadline(term::DeadlineArguments),
    #[command(about = say(text!("Review the clauses under § 24 Abs. 4 AVBFernwärmeV", "Die Klauseln nach § 24 Abs. 4 AVBFernwärmeV prüfen")))]
    #[command(after_help = example("tariff review contracts --deny one-sided"))]
    Review(review::ReviewArguments),
    #[command(about = say(text!("What a rule or an error means", "Was eine Regel oder ein Fehler bedeutet")))]
    #[command(after_help = example("tariff rule market-weight-low"))]
    Rule(review::RuleArguments),
    #[command(about = say(text!("What a revision changes, in words and in euros", "Was eine Überarbeitung ändert, in Worten und in Euro")))]
    #[command(after_help = example("tariff diff contracts --against HEAD"))]
    Diff(diff::DiffArguments),
    #[command(about = say(text!("The price sheet with its derivation, as a page or a workbook", "Das Preisblatt mit Herleitung, als Seite oder Arbeitsmappe")))]
    #[command(after_help = example("tariff sheet contracts/fernwaerme.tariff --on 2026-04-01 --out sheet.html"))]
    Sheet(documents::SheetArguments),
    #[command(about = say(text!("The whole contract in plain sentences", "Der ganze Vertrag in einfachen Sätzen")))]
    #[command(after_help = example("tariff doc contracts/fernwaerme.tariff --out contract.html"))]
    Doc(OneFile),
    #[command(subcommand, about = say(text!("What index data holds, and what a tariff still lacks", "Was Indexdaten enthalten und was einem Tarif noch fehlt")))]
    #[command(after_help = example("tariff data needs contracts/fernwaerme.tariff --on 2027-01-01"))]
    Data(data::DataCommand),
    #[command(about = say(text!("Open the workbench: edit contracts in the browser", "Die Werkbank öffnen: Verträge im Browser bearbeiten")))]
    #[command(after_help = example("tariff serve contracts"))]
    Serve(editing::ServeArguments),
    #[command(about = say(text!("Write a contract to start from, with made-up data", "Einen Mustervertrag mit frei erfundenen Daten anlegen")))]
    #[command(after_help = example("tariff new musterstadt"))]
    New(editing::NewArguments),
    #[command(about = say(text!("Give files the common layout", "Dateien einheitlich formatieren")))]
    #[command(after_help = example("tariff fmt contracts --check"))]
    Fmt(editing::FormatArguments),
    #[command(about = say(text!("The language server, for editors such as VS Code", "Der Sprachserver für Editoren wie VS Code")))]
    #[command(after_help = example("tariff lsp --lang de"))]
    Lsp(editing::LspArguments),
    #[command(about = say(text!("A script that completes commands in a shell", "Ein Skript, das Befehle in der Shell vervollständigt")))]
    #[command(after_help = example("tariff completions bash --out tariff.bash"))]
    Completions(editing::CompletionArguments),
}

impl Command {
    /// The first is the default.
    pub fn formats(&self, common: &Common) -> &'static [Format] {
        match self {
            Command::Check(_) | Command::Test(_) => check::FORMATS,
            Command::Data(command) => command.formats(),
            Command::Bill(arguments) => arguments.formats(),
            Command::Term(arguments) => arguments.formats(),
            Command::Review(_) => review::FORMATS,
            Command::Fmt(_) | Command::New(_) => Format::PLAIN,
            Command::Serve(_) | Command::Lsp(_) | Command::Completions(_) => &[Format::Text],
            Command::Sheet(_) => documents::formats(true, common.out.is_some()),
            Command::Doc(_) => documents::formats(false, common.out.is_some()),
            Command::Rule(_)
            | Command::Diff(_)
            | Command::Deadline(_)
            | Command::Compare(_)
            | Command::Price(_)
            | Command::History(_) => Format::PAGES,
        }
    }
}
