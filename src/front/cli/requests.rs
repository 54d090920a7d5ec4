//! Each command's own flags, and the request that they make of its job.

use std::path::PathBuf;

use clap::Args;
use clap_complete::Shell;

use super::flags::{Files, ListFlags, OnDay, OneFile, PricingArguments, Span, Threshold, date};
use super::help::say;
use crate::audit::review::Options;
use crate::base::calendar::Date;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{Lang, text};
use crate::data::customer::ListOptions;
use crate::data::customer::assignment::days_between;
use crate::job::diff::Old;
use crate::job::{self, CustomerList, Folder};
use crate::language::model::SeriesRequest;
use crate::report::derivation::Detail;

#[derive(Args, Default)]
pub struct Only {
    #[arg(long, value_delimiter = ',', value_name = "NAMES", help = say(text!("Only these prices: AP,LP", "Nur diese Preise: AP,LP")))]
    only: Vec<String>,
}

#[derive(Args)]
pub struct PriceArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[command(flatten)]
    pub on: OnDay,
    #[command(flatten)]
    only: Only,
    #[arg(long, help = say(text!("Show how each price comes about", "Zeigen, wie jeder Preis zustande kommt")))]
    explain: bool,
    #[arg(long, help = say(text!("Like --explain, with the file and line of each index value", "Wie --explain, mit Datei und Zeile jedes Indexwerts")))]
    sources: bool,
}

#[derive(Args)]
pub struct HistoryArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[command(flatten)]
    span: Span,
    #[command(flatten)]
    only: Only,
}

#[derive(Args)]
pub struct BillArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The first day", "Der erste Tag")))]
    pub from: Option<Date>,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The last day", "Der letzte Tag")))]
    pub to: Option<Date>,
    #[arg(long, value_name = "EUR", conflicts_with = "customers", help = say(text!("The instalments paid, gross", "Die geleisteten Abschläge, brutto")))]
    paid: Option<String>,
    #[command(flatten)]
    pub list: ListFlags,
}

#[derive(Args)]
pub struct CompareArguments {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    pricing: PricingArguments,
    #[command(flatten)]
    pub list: ListFlags,
}

#[derive(Args)]
pub struct TermArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[command(flatten)]
    pub on: OnDay,
    #[command(flatten)]
    pub list: ListFlags,
}

#[derive(Args)]
pub struct DeadlineArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[arg(help = say(text!("The deadline's name; “tariff term” lists them", "Der Name der Frist; „tariff term“ listet sie auf")))]
    pub name: String,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The day to count from, such as the day that a letter arrived", "Der Tag, ab dem gerechnet wird, etwa der Zugang eines Schreibens")))]
    from: Date,
}

#[derive(Args)]
pub struct ReviewArguments {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    pub on: OnDay,
    #[command(flatten)]
    threshold: Threshold,
}

#[derive(Args)]
pub struct RuleArguments {
    #[arg(help = say(text!("A code from a message; without one, all are listed", "Ein Code aus einer Meldung; ohne ihn werden alle aufgelistet")))]
    pub name: Option<String>,
}

#[derive(Args)]
pub struct DiffArguments {
    #[arg(value_name = "OLD", help = say(text!("The old file; with --against, the file or folder as it is now", "Die alte Datei; mit --against die Datei oder der Ordner im jetzigen Stand")))]
    pub first: PathBuf,
    #[arg(value_name = "NEW", required_unless_present = "against", conflicts_with = "against", help = say(text!("The new file", "Die neue Datei")))]
    pub second: Option<PathBuf>,
    #[arg(long, value_name = "GIT-REV", help = say(text!("Take the old version from this git revision", "Die alte Fassung aus dieser git-Revision nehmen")))]
    pub against: Option<String>,
    #[command(flatten)]
    pricing: PricingArguments,
    #[command(flatten)]
    pub list: ListFlags,
    #[command(flatten)]
    threshold: Threshold,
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
    pub contract: OneFile,
    #[command(flatten)]
    pub on: OnDay,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("Also for every day up to this one", "Auch für jeden Tag bis zu diesem")))]
    pub to: Option<Date>,
}

#[derive(Args)]
pub struct FetchArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[command(flatten)]
    pub on: OnDay,
    #[arg(long, value_name = "URL", help = say(text!("Another address of the web service; it ends in /rest/2020", "Eine andere Adresse des Webdienstes; sie endet auf /rest/2020")))]
    pub server: Option<String>,
}

#[derive(Args)]
pub struct FormatArguments {
    #[command(flatten)]
    files: Files,
    #[arg(long, help = say(text!("Change nothing, but fail if a file would change", "Nichts ändern, aber scheitern, wenn sich eine Datei ändern würde")))]
    check: bool,
    #[arg(long, value_parser = ["de", "en"], value_name = "de|en")]
    #[arg(help = say(text!("Rewrite the keywords in German or English, and nothing else", "Die Schlüsselwörter auf Deutsch oder Englisch umstellen, und sonst nichts")))]
    keywords: Option<String>,
}

#[derive(Args)]
pub struct NewArguments {
    #[arg(help = say(text!("The name of the new file, without .tariff", "Der Name der neuen Datei, ohne .tariff")))]
    pub name: PathBuf,
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    #[arg(help = say(text!("Build it around this formula, as it is copied from the contract", "Den Vertrag um diese Formel herum anlegen, wie sie aus dem Vertragstext kopiert ist")))]
    pub formula: Option<String>,
}

#[derive(Args)]
pub struct ProofreadArguments {
    #[command(flatten)]
    contract: OneFile,
    #[arg(long, value_name = "CONTRACT")]
    #[arg(help = say(text!("The contract as PDF, docx or text, in place of what the file names; may repeat", "Der Vertrag als PDF, docx oder Text, anstelle des in der Datei genannten; mehrfach möglich")))]
    text: Vec<PathBuf>,
}

impl ProofreadArguments {
    pub fn request(self) -> job::proofread::Request {
        job::proofread::Request { file: self.contract.file, texts: self.text }
    }
}

#[derive(Args)]
pub struct LspArguments {
    /// Some editors pass it.
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub struct ServeArguments {
    #[arg(default_value = ".", hide_default_value = true, help = say(text!("The folder with the contracts, or one of them; by default the current folder", "Der Ordner mit den Verträgen oder einer davon; ohne Angabe der aktuelle Ordner")))]
    pub folder: PathBuf,
    #[arg(long, help = say(text!("The port on this computer; 0 takes any free one", "Der Port auf diesem Rechner; 0 nimmt einen freien")))]
    pub port: Option<u16>,
    #[arg(long, help = say(text!("Only print the address, and open no browser", "Nur die Adresse ausgeben und keinen Browser öffnen")))]
    pub no_open: bool,
    #[arg(long, value_name = "URL", help = say(text!("Another address of Destatis's web service; it ends in /rest/2020", "Eine andere Adresse des Webdienstes von Destatis; sie endet auf /rest/2020")))]
    pub server: Option<String>,
}

#[derive(Args)]
pub struct CompletionArguments {
    #[arg(help = say(text!("bash, zsh, fish, powershell or elvish", "bash, zsh, fish, powershell oder elvish")))]
    pub shell: Shell,
}

#[derive(Args)]
#[command(mut_arg("customers", |customers| customers.requires("letter")))]
pub struct SheetArguments {
    #[command(flatten)]
    contract: OneFile,
    #[command(flatten)]
    on: OnDay,
    #[arg(long)]
    #[arg(help = say(text!("The one-page notice of the change; with --customers, a table for a mail merge", "Das einseitige Anschreiben zur Preisänderung; mit --customers eine Tabelle für den Serienbrief")))]
    pub letter: bool,
    #[command(flatten)]
    pub list: ListFlags,
}

impl PriceArguments {
    pub fn request(self) -> job::price::Request {
        let explain = if self.sources { Some(Detail::Places) } else { self.explain.then_some(Detail::Figures) };
        job::price::Request { file: self.contract.file, on: self.on.on, only: self.only.only, explain }
    }
}

impl HistoryArguments {
    pub fn request(self) -> Result<job::history::Request, Diagnostic> {
        Ok(job::history::Request { file: self.contract.file, days: self.span.days()?, only: self.only.only })
    }
}

pub enum Billing {
    Single(job::bill::Request),
    List(job::bill_list::Request),
}

impl BillArguments {
    pub fn request(self) -> Result<Billing, Diagnostic> {
        let BillArguments { contract: OneFile { file }, from, to, paid, list } = self;
        let days = from.zip(to).map(|(from, to)| days_between(from, to)).transpose()?;
        Ok(match list.list() {
            Some(list) => Billing::List(job::bill_list::Request { file, list, from, to }),
            None => Billing::Single(job::bill::Request { file, days, paid }),
        })
    }
}

impl CompareArguments {
    pub fn request(self) -> Result<job::compare::Request, Diagnostic> {
        Ok(job::compare::Request { paths: self.files.paths, pricing: self.pricing.pricing()?, list: self.list.list() })
    }
}

impl TermArguments {
    pub fn request(self) -> job::term::Request {
        job::term::Request { file: self.contract.file, on: self.on.on, list: self.list.list() }
    }
}

impl DeadlineArguments {
    pub fn request(self) -> job::deadline::Request {
        job::deadline::Request { file: self.contract.file, name: self.name, from: self.from }
    }
}

impl ReviewArguments {
    pub fn request(self, today: Date) -> job::review::Request {
        let options =
            Options { day: self.on.on.unwrap_or(today), least_market_weight: self.threshold.min_market_weight };
        job::review::Request { paths: self.files.paths, options }
    }
}

impl DiffArguments {
    /// `commit` is what `--against` names.
    pub fn request<'r>(self, commit: Option<&'r dyn Folder>) -> Result<job::diff::Request<'r>, Diagnostic> {
        let old = match commit.zip(self.against) {
            Some((folder, name)) => Old::Folder { folder, name },
            None => Old::File(self.first.clone()),
        };
        Ok(job::diff::Request {
            old,
            new: self.second.unwrap_or(self.first),
            pricing: self.pricing.pricing()?,
            list: self.list.list(),
            least_market_weight: self.threshold.min_market_weight,
            subtitle: None,
        })
    }
}

impl SheetArguments {
    pub fn request(self) -> job::letter::Request {
        job::letter::Request {
            sheet: job::sheet::Request { file: self.contract.file, on: self.on.on },
            list: self.list.list(),
        }
    }
}

impl ShowArguments {
    pub fn request(self) -> job::data_show::Request {
        let series =
            SeriesRequest { name: self.series, table: self.table, measure: self.measure, ..SeriesRequest::default() };
        job::data_show::Request { path: self.path, series }
    }
}

impl NeedsArguments {
    pub fn request(self, today: Date) -> Result<job::data_needs::Request, Diagnostic> {
        let day = self.on.on.unwrap_or(today);
        Ok(job::data_needs::Request { file: self.contract.file, days: days_between(day, self.to.unwrap_or(day))? })
    }
}

impl FormatArguments {
    pub fn request(self) -> job::format::Request {
        job::format::Request {
            paths: self.files.paths,
            only_check: self.check,
            keywords: self.keywords.as_deref().map(Lang::of_locale),
        }
    }
}

#[derive(Args)]
pub struct RefundArguments {
    #[command(flatten)]
    contract: OneFile,
    #[arg(long, required = true, value_delimiter = ',', value_name = "NAMES")]
    #[arg(help = say(text!("The prices whose clauses are taken to be void: AP,GP", "Die Preise, deren Klauseln als unwirksam unterstellt werden: AP,GP")))]
    void: Vec<String>,
    #[arg(long, value_name = "FILE")]
    #[arg(help = say(text!("The yearly bills, CSV or xlsx: from, to, received and the inputs; with id, of many customers", "Die Jahresabrechnungen, CSV oder xlsx: von, bis, Zugang und die Angaben; mit Kundennummer für viele Kunden")))]
    bills: PathBuf,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The day of an objection; may repeat", "Der Tag eines Widerspruchs; mehrfach möglich")))]
    objected: Vec<Date>,
    #[arg(long, value_name = "NAME=PRICE")]
    #[arg(help = say(text!("The initial price, if it is not that of the first bill: AP=7,00; may repeat", "Der Anfangspreis, wenn es nicht der der ersten Abrechnung ist: AP=7,00; mehrfach möglich")))]
    initial: Vec<String>,
    #[command(flatten)]
    on: OnDay,
    #[arg(long, value_name = "NAME", help = say(text!("A column of the list that is no input; may repeat", "Eine Spalte der Liste, die keine Angabe ist; mehrfach möglich")))]
    ignore_column: Vec<String>,
    #[arg(long, value_name = "NAME", help = say(text!("The list's column of ids", "Die Spalte der Liste mit den Kennungen")))]
    id_column: Option<String>,
    #[arg(long, value_name = "NAME", help = say(text!("The list's sheet, where several hold bills", "Das Blatt der Liste, wenn mehrere Rechnungen enthalten")))]
    sheet: Option<String>,
}

impl RefundArguments {
    pub fn request(self) -> job::refund::Request {
        let options = ListOptions {
            ignored: self.ignore_column,
            id_column: self.id_column,
            sheet: self.sheet,
            of_bills: true,
            ..ListOptions::default()
        };
        let bills = CustomerList { path: self.bills, options, headings: None };
        job::refund::Request {
            file: self.contract.file,
            void: self.void,
            bills,
            objected: self.objected,
            initial: self.initial,
            on: self.on.on,
        }
    }
}
