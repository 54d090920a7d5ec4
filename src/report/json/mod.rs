//! The JSON of each command. These keys are promised: add to them, never rename or remove one.

pub mod bill;
pub mod checks;
pub mod data;
pub mod diff;
pub mod prices;
pub mod refund;
pub mod review;
#[cfg(test)]
mod schemas;
pub mod term;

use std::io::{self, Write};

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::ser::Formatter;

use crate::base::calendar::Date;
use crate::base::diagnostic::Finding;
use crate::base::keyword::Keyword;
use crate::base::number::{DecimalMark, Figure, Hundredths};
use crate::base::text::Lang;

/// A number as a string, with a decimal point and the contract's decimals.
#[derive(Serialize, JsonSchema)]
pub struct Decimal(#[schemars(regex(pattern = r"^-?[0-9]+(\.[0-9]+)?$"))] String);

impl From<&Figure> for Decimal {
    fn from(figure: &Figure) -> Decimal {
        Decimal(figure.plain())
    }
}

impl From<Figure> for Decimal {
    fn from(figure: Figure) -> Decimal {
        Decimal::from(&figure)
    }
}

impl From<Hundredths> for Decimal {
    fn from(figure: Hundredths) -> Decimal {
        let mut written = String::with_capacity(16);
        written.extend((figure.0 < 0).then_some('-'));
        figure.push_digits(&mut written, DecimalMark::Point, false);
        Decimal(written)
    }
}

/// A day as YYYY-MM-DD.
#[derive(Serialize, JsonSchema)]
pub struct Day(#[schemars(regex(pattern = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$"))] String);

impl From<Date> for Day {
    fn from(date: Date) -> Day {
        Day(date.iso())
    }
}

/// A command's result and its findings. A command that fails has only the findings.
#[derive(Serialize, JsonSchema)]
pub struct Answer<T> {
    #[serde(flatten)]
    pub result: Option<T>,
    pub findings: Vec<FindingJson>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Finding")]
pub struct FindingJson {
    code: &'static str,
    /// error, warning or note.
    severity: &'static str,
    subject: Option<String>,
    message: String,
    help: Option<String>,
    file: Option<String>,
    line: Option<usize>,
    /// Counts characters in a contract, cells in a table.
    column: Option<usize>,
    /// The contract's own reference.
    #[serde(skip_serializing_if = "Option::is_none")]
    clause: Option<String>,
    /// The statute and judgments that it rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'static str>,
    /// The reason that the file gives for accepting it.
    #[serde(skip_serializing_if = "Option::is_none")]
    accepted: Option<String>,
}

impl FindingJson {
    pub fn of(finding: &Finding, lang: Lang) -> FindingJson {
        FindingJson {
            code: finding.code(),
            severity: finding.severity().word(),
            subject: finding.diagnostic.subject.clone(),
            message: finding.message(lang).to_owned(),
            help: finding.help(lang).map(str::to_owned),
            file: finding.file().map(str::to_owned),
            line: finding.line(),
            column: finding.column(),
            clause: finding.diagnostic.clause.clone(),
            source: crate::audit::review::source_of(&finding.diagnostic),
            accepted: finding.diagnostic.accepted.clone(),
        }
    }
}

pub fn answer<T: Serialize>(result: Option<T>, findings: &[Finding], lang: Lang) -> String {
    pretty(&Answer { result, findings: findings.iter().map(|finding| FindingJson::of(finding, lang)).collect() })
}

/// The rest of an answer whose bills have been written as they came. One that stopped midway has no totals.
pub fn after_bills(totals: Option<bill::Portfolio>, findings: &[Finding], lang: Lang) -> String {
    format!("\n],{}", answer(totals, findings, lang).trim_start_matches('{'))
}

pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// Writes an answer while it is made.
pub struct Writer<'w> {
    pub out: &'w mut dyn Write,
    pub findings: &'w [Finding],
    pub lang: Lang,
    /// It has a long list's rows, and so gets a line for each element and no more.
    pub is_long: bool,
}

struct LineEach;

impl Formatter for LineEach {
    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        out.write_all(if is_first { b"\n" } else { b",\n" })
    }
}

impl Writer<'_> {
    pub fn write(self, result: impl Serialize) -> io::Result<()> {
        let findings = self.findings.iter().map(|finding| FindingJson::of(finding, self.lang)).collect();
        let answer = Answer { result: Some(result), findings };
        // Its many small pieces are written without a detour through `dyn`.
        let mut out = io::BufWriter::with_capacity(256 * 1024, self.out);
        match self.is_long {
            true => answer.serialize(&mut serde_json::Serializer::with_formatter(&mut out, LineEach))?,
            false => serde_json::to_writer_pretty(&mut out, &answer)?,
        }
        out.write_all(b"\n").and_then(|()| out.flush())
    }
}
