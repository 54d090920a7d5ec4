//! The flags that several commands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::help::say;
use crate::base::calendar::{Date, DateOrder, Days};
use crate::base::diagnostic::{Code, Denied, Diagnostic, Severity};
use crate::base::keyword::{Keyword, keywords, suggestion};
use crate::base::number::{DecimalMark, Number};
use crate::base::text::text;
use crate::base::unit::Unit;
use crate::data::customer::ListOptions;
use crate::data::customer::assignment::{days_between, typed_value};
use crate::data::table::Dialect;
use crate::engine::bill::Pricing;
use crate::engine::prices::PriceSource;
use crate::job::{CustomerList, DataOptions, Format, Headings};
use crate::language::syntax::ast::InputKind;
use crate::language::syntax::vocabulary::VatMethod;

keywords! { DecimalFlag { Comma = "comma", Point = "point" } }
keywords! { OrderFlag { DayFirst = "dmy", MonthFirst = "mdy" } }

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

#[derive(Args)]
#[command(next_help_heading = say(text!("Common options", "Gemeinsame Optionen")))]
pub struct Common {
    #[arg(long, global = true, value_name = "PATH")]
    #[arg(help = say(text!("Index data, a file or folder, in place of what the tariff names; may repeat", "Indexdaten (Datei oder Ordner) anstelle der im Tarif genannten; mehrfach möglich")))]
    pub data: Vec<PathBuf>,
    #[arg(long, global = true, value_name = "ID", help = say(text!("The tariff, where a file holds several", "Der Tarif, wenn eine Datei mehrere enthält")))]
    pub tariff: Option<String>,
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    #[arg(help = say(text!("An input or, as a what-if, an index: capacity=20, consumption@2026-Q1=9MWh", "Eine Angabe oder, als Modellrechnung, ein Index: capacity=20, consumption@2026-Q1=9MWh")))]
    pub set: Vec<String>,
    #[arg(long, global = true, value_parser = keyword::<PriceSource>(), value_name = "auto|computed|published|forecast")]
    #[arg(help = say(text!("Where prices come from; auto takes published ones where data is missing, forecast also the last known index values", "Woher die Preise kommen; auto nimmt veröffentlichte, wo Daten fehlen, forecast auch die letzten bekannten Indexwerte")))]
    pub prices: Option<PriceSource>,
    #[arg(long, global = true, value_parser = keyword::<VatMethod>(), value_name = "split|end")]
    #[arg(help = say(text!("Where VAT changes within a bill: each part at its own rate, or all at that of the last day", "Bei einem Wechsel der Umsatzsteuer: jeder Teil zu seinem Satz, oder alles zum Satz des letzten Tages")))]
    pub vat_method: Option<VatMethod>,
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

#[derive(Args)]
pub struct PricingArguments {
    #[command(flatten)]
    on: OnDay,
    #[arg(long, value_parser = date, value_name = "DATE", requires = "to", conflicts_with = "on")]
    #[arg(help = say(text!("With --to: the bill for these days, in place of a year at one day's prices", "Mit --to: die Abrechnung dieser Tage statt eines Jahres zu den Preisen eines Tages")))]
    from: Option<Date>,
    #[arg(long, value_parser = date, value_name = "DATE", requires = "from", help = say(text!("The last day", "Der letzte Tag")))]
    to: Option<Date>,
}

fn percentage(written: &str) -> Result<Number, String> {
    let share = typed_value(&InputKind::Quantity(Unit::known("%")), written)
        .ok()
        .filter(|share| !share.is_negative() && *share <= Number::ONE);
    share.ok_or_else(|| say(text!("Give a percentage from 0 to 100.", "Geben Sie einen Prozentsatz von 0 bis 100 an.")))
}

#[derive(Args)]
pub struct Threshold {
    #[arg(long, value_parser = percentage, value_name = "PERCENT", default_value = "20", hide_default_value = true)]
    #[arg(help = say(text!("Warn of a market element that weighs less; by default 20", "Vor einem Marktelement mit geringerem Gewicht warnen; ohne Angabe 20")))]
    pub min_market_weight: Number,
}

impl PricingArguments {
    pub fn pricing(&self) -> Result<Option<Pricing>, Diagnostic> {
        let days = self.from.zip(self.to).map(|(from, to)| days_between(from, to)).transpose()?;
        Ok(days.map(Pricing::Actual).or(self.on.on.map(Pricing::KeyDate)))
    }
}

#[derive(Args)]
pub struct ListFlags {
    #[arg(long, value_name = "FILE", help = say(text!("A list of customers, CSV or xlsx: id, and a column for each input", "Eine Kundenliste, CSV oder xlsx: id und je Angabe eine Spalte")))]
    pub customers: Option<PathBuf>,
    #[arg(long, value_name = "NAME", requires = "customers", help = say(text!("A column of the list that is no input; may repeat", "Eine Spalte der Liste, die keine Angabe ist; mehrfach möglich")))]
    ignore_column: Vec<String>,
    #[arg(long, value_name = "NAME", requires = "customers", help = say(text!("The list's column of ids", "Die Spalte der Liste mit den Kennungen")))]
    id_column: Option<String>,
    #[arg(long, value_name = "NAME", requires = "customers", help = say(text!("The list's sheet, where several hold customers", "Das Blatt der Liste, wenn mehrere Kunden enthalten")))]
    sheet: Option<String>,
    #[arg(long, value_parser = keyword::<Headings>(), value_name = "names|titles", requires = "customers")]
    #[arg(help = say(text!("The result's headings; by default names", "Die Überschriften des Ergebnisses; ohne Angabe names")))]
    headings: Option<Headings>,
}

impl ListFlags {
    pub fn list(self) -> Option<CustomerList> {
        let options = ListOptions {
            ignored: self.ignore_column,
            id_column: self.id_column,
            sheet: self.sheet,
            ..ListOptions::default()
        };
        Some(CustomerList { path: self.customers?, options, headings: self.headings })
    }
}

impl Common {
    pub fn data_options(&self) -> DataOptions {
        let decimal = self.decimal.map(|mark| match mark {
            DecimalFlag::Comma => DecimalMark::Comma,
            DecimalFlag::Point => DecimalMark::Point,
        });
        let dates = self.date_order.map(|order| match order {
            OrderFlag::DayFirst => DateOrder::DayFirst,
            OrderFlag::MonthFirst => DateOrder::MonthFirst,
        });
        DataOptions { paths: self.data.clone(), dialect: Dialect { decimal, dates } }
    }
}
