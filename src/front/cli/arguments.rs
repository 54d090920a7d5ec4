//! The commands and their flags, with help in the user's language.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::flags::{Common, Files, OneFile};
use super::help::{example, say};
use super::requests::{
    BillArguments, CompareArguments, CompletionArguments, DeadlineArguments, DiffArguments, FetchArguments,
    FormatArguments, HistoryArguments, LspArguments, NeedsArguments, NewArguments, PriceArguments, ProofreadArguments,
    RefundArguments, ReviewArguments, RuleArguments, ServeArguments, SheetArguments, ShowArguments, TermArguments,
};
use crate::base::text::text;
use crate::job::{self, Format};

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

#[derive(Subcommand)]
pub enum Command {
    #[command(about = say(text!("Compile files and report every error", "Dateien auf Fehler durchsehen")))]
    #[command(after_help = example("tariff check contracts"))]
    Check(Files),
    #[command(about = say(text!("The prices of a day, and their derivation", "Die Preise eines Tages und ihre Herleitung")))]
    #[command(after_help = example("tariff price contracts/fernwaerme.tariff --on 2026-04-01 --only AP --explain"))]
    Price(PriceArguments),
    #[command(about = say(text!("Every adjustment in a span of days", "Jede Preisanpassung in einem Zeitraum")))]
    #[command(after_help = example("tariff history contracts/fernwaerme.tariff --from 2025-01-01 --to 2026-12-31"))]
    History(HistoryArguments),
    #[command(about = say(text!("Hold published figures and examples against the clauses", "Veröffentlichte Preise und Beispiele nach den Klauseln nachrechnen")))]
    #[command(after_help = example("tariff test contracts"))]
    Test(Files),
    #[command(about = say(text!("Find each figure of a file in the contract's own text", "Jede Zahl einer Datei mit dem Vertragstext abgleichen")))]
    #[command(after_help = example("tariff proofread contracts/fernwaerme.tariff --text vertrag.pdf"))]
    Proofread(ProofreadArguments),
    #[command(about = say(text!("One bill line by line, or the bills of a list of customers", "Eine Rechnung Zeile für Zeile, oder die Rechnungen einer Kundenliste")))]
    #[command(after_help = example("tariff bill contracts/fernwaerme.tariff --from 2026-01-01 --to 2026-12-31 --set capacity=15 --set consumption=27MWh"))]
    Bill(BillArguments),
    #[command(about = say(text!("Yearly cost and mixed price of several tariffs", "Jahreskosten und Mischpreis mehrerer Tarife")))]
    #[command(after_help = example("tariff compare contracts --on 2026-04-01"))]
    Compare(CompareArguments),
    #[command(about = say(text!("For a notice received on a day: the earliest end, and the last day to give it", "Für eine Kündigung mit Zugang an einem Tag: das früheste Ende und der letzte Tag dafür")))]
    #[command(after_help = example("tariff term contracts/fernwaerme.tariff --set start=2020-01-01"))]
    Term(TermArguments),
    #[command(about = say(text!("The date of a named deadline", "Der Termin einer benannten Frist")))]
    #[command(after_help = example("tariff deadline contracts/fernwaerme.tariff payment --from 2026-03-20"))]
    Deadline(DeadlineArguments),
    #[command(about = say(text!("Review the clauses under § 24 Abs. 4 AVBFernwärmeV", "Die Klauseln nach § 24 Abs. 4 AVBFernwärmeV prüfen")))]
    #[command(after_help = example("tariff review contracts --deny one-sided"))]
    Review(ReviewArguments),
    #[command(about = say(text!("What is owed back if a clause is void", "Was zurückzuzahlen ist, wenn eine Klausel unwirksam ist")))]
    #[command(after_help = example("tariff refund contracts/fernwaerme.tariff --void AP --bills bills.csv --objected 2026-03-02"))]
    Refund(RefundArguments),
    #[command(about = say(text!("What a rule or an error means", "Was eine Regel oder ein Fehler bedeutet")))]
    #[command(after_help = example("tariff rule market-weight-low"))]
    Rule(RuleArguments),
    #[command(about = say(text!("What a revision changes, in words and in euros", "Was eine Überarbeitung ändert, in Worten und in Euro")))]
    #[command(after_help = example("tariff diff contracts --against HEAD"))]
    Diff(DiffArguments),
    #[command(about = say(text!("The price sheet with its derivation, as a page or a workbook", "Das Preisblatt mit Herleitung, als Seite oder Arbeitsmappe")))]
    #[command(after_help = example("tariff sheet contracts/fernwaerme.tariff --on 2026-04-01 --out sheet.html"))]
    Sheet(SheetArguments),
    #[command(about = say(text!("The whole contract in plain sentences", "Der ganze Vertrag in einfachen Sätzen")))]
    #[command(after_help = example("tariff doc contracts/fernwaerme.tariff --out contract.html"))]
    Doc(OneFile),
    #[command(subcommand, about = say(text!("What index data holds, and what a tariff still lacks", "Was Indexdaten enthalten und was einem Tarif noch fehlt")))]
    #[command(after_help = example("tariff data needs contracts/fernwaerme.tariff --on 2027-01-01"))]
    Data(DataCommand),
    #[command(about = say(text!("Open the workbench: edit contracts in the browser", "Die Werkbank öffnen: Verträge im Browser bearbeiten")))]
    #[command(after_help = example("tariff serve contracts"))]
    Serve(ServeArguments),
    #[command(about = say(text!("Write a contract to start from, with made-up data", "Einen Mustervertrag mit frei erfundenen Daten anlegen")))]
    #[command(after_help = example("tariff new musterstadt"))]
    New(NewArguments),
    #[command(about = say(text!("Give files the common layout", "Dateien einheitlich formatieren")))]
    #[command(after_help = example("tariff fmt contracts --check"))]
    Fmt(FormatArguments),
    #[command(about = say(text!("The language server, for editors such as VS Code", "Der Sprachserver für Editoren wie VS Code")))]
    #[command(after_help = example("tariff lsp --lang de"))]
    Lsp(LspArguments),
    #[command(about = say(text!("A script that completes commands in a shell", "Ein Skript, das Befehle in der Shell vervollständigt")))]
    #[command(after_help = example("tariff completions bash --out tariff.bash"))]
    Completions(CompletionArguments),
}

impl Command {
    /// The first is the default.
    pub fn formats(&self) -> &'static [Format] {
        match self {
            Command::Check(_) | Command::Test(_) => job::check::FORMATS,
            Command::Data(DataCommand::Needs(_)) => job::data_needs::FORMATS,
            Command::Bill(arguments) if arguments.list.customers.is_some() => job::bill_list::FORMATS,
            Command::Term(arguments) if arguments.list.customers.is_some() => job::term::LIST_FORMATS,
            Command::Term(_) => job::term::FORMATS,
            Command::Review(_) | Command::Proofread(_) => job::review::FORMATS,
            Command::Refund(_) => job::refund::FORMATS,
            Command::Sheet(arguments) if arguments.list.customers.is_some() => job::letter::LIST_FORMATS,
            Command::Sheet(arguments) if arguments.letter => job::letter::FORMATS,
            Command::Sheet(_) => job::sheet::FORMATS,
            Command::Doc(_) => job::doc::FORMATS,
            Command::Fmt(_) | Command::New(_) | Command::Data(_) => Format::PLAIN,
            Command::Serve(_) | Command::Lsp(_) | Command::Completions(_) => &[Format::Text],
            _ => Format::PAGES,
        }
    }
}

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
    #[command(about = say(text!("Download what Destatis has of what is missing; the token is in GENESIS_TOKEN", "Herunterladen, was fehlt und bei Destatis vorliegt; der Token steht in GENESIS_TOKEN")))]
    #[command(after_help = example("tariff data fetch contracts/fernwaerme.tariff --on 2027-01-01"))]
    Fetch(FetchArguments),
}
