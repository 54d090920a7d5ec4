//! The library's public face. What is public is promised, so it is kept small.

use std::fmt;
use std::io::Cursor;
use std::sync::Arc;

use rust_decimal::Decimal;

use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::number::{Figure, Number};
use crate::base::text::{Lang, quoted, text};
use crate::data::customer::assignment::{self, days_between};
use crate::data::index::read_data;
use crate::data::series::Wanted;
use crate::data::table::Dialect;
use crate::job::{self, Loaded, Opened, Outcome};
use crate::language::compile::Document;

/// Why there is no result: everything that is wrong or missing.
#[derive(Clone, Debug)]
pub struct Error(Vec<Finding>);

impl Error {
    /// At least one is an error.
    pub fn findings(&self) -> &[Finding] {
        &self.0
    }
}

/// One line a finding, in English.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|finding| {
            writeln!(out, "{} [{}] {}", finding.location(), finding.code(), finding.message(Lang::En))
        })
    }
}

impl std::error::Error for Error {}

fn error(diagnostic: Diagnostic) -> Error {
    Error(vec![diagnostic.into()])
}

/// A compiled `.tariff` file.
#[derive(Debug)]
pub struct Contract(Document);

impl Contract {
    /// Compiles a file's text; `name` is what findings call it.
    pub fn compile(name: &str, text: &str) -> Result<Contract, Error> {
        let document = Document::compile(name, text);
        if document.tariffs.is_empty() { Err(Error(document.findings)) } else { Ok(Contract(document)) }
    }

    /// What the compiler doubts but accepts.
    pub fn warnings(&self) -> &[Finding] {
        &self.0.findings
    }

    /// The tariff of that name, or the file's first, with the index values that it is to use.
    pub fn tariff<'a>(&'a self, name: Option<&str>, data: &'a IndexData) -> Result<Tariff<'a>, Error> {
        Ok(Tariff(Opened { loaded: data.0.clone(), ..Opened::new(&self.0, self.0.tariff(name).map_err(Error)?) }))
    }
}

/// Index values from any number of files.
#[derive(Clone, Debug, Default)]
pub struct IndexData(Arc<Loaded>);

impl IndexData {
    /// Reads a CSV file, zip archive or workbook, and returns its warnings; `name` is what findings call it.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<Vec<Finding>, Error> {
        let mut warnings = Vec::new();
        Arc::make_mut(&mut self.0).data.append(
            read_data(name, &mut Cursor::new(bytes), &Wanted::All, Dialect::default(), &mut warnings).map_err(error)?,
        );
        Ok(warnings.into_iter().map(Finding::from).collect())
    }
}

/// One tariff of a contract, for one customer.
#[derive(Clone, Debug)]
pub struct Tariff<'a>(Opened<'a>);

/// A price on a day.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Price {
    /// As the file writes it: `ct/kWh`.
    pub unit: String,
    /// One for each row of its table, except a row that this customer does not pay and that is worked out from their values.
    pub rates: Vec<Rate>,
    /// It is the published figure, because the data for its clause is missing.
    pub published: bool,
    /// It rests on index values that are not final.
    pub provisional: bool,
}

/// One row of a price.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rate {
    /// Its position in the table, from 0.
    pub row: usize,
    /// Without VAT.
    pub net: Decimal,
    /// With the VAT of the day.
    pub gross: Decimal,
}

/// A customer's bill, in euros.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bill {
    /// Charge by charge, each in order of time.
    pub lines: Vec<BillLine>,
    /// The sum of the lines.
    pub net: Decimal,
    /// Rounded once for each rate.
    pub vat: Decimal,
    /// Net plus VAT.
    pub gross: Decimal,
    /// It rests on index values that are not final.
    pub provisional: bool,
}

/// One charge for a run of days.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BillLine {
    /// The charge's name.
    pub charge: String,
    /// The first day.
    pub from: Date,
    /// The last day.
    pub to: Date,
    /// Without VAT.
    pub net: Decimal,
}

/// What a notice received on a day brings about.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Term {
    /// The contract's last day.
    pub earliest_end: Date,
    /// The last day to give notice for that end; `None` for a contract that ends by itself.
    pub notice_by: Option<Date>,
}

fn decimal(figure: &Figure) -> Result<Decimal, Error> {
    figure.to_decimal().ok_or_else(|| {
        error(Diagnostic::error(
            Code::Overflow,
            text!("The result has too many digits", "Das Ergebnis hat zu viele Stellen"),
        ))
    })
}

impl Tariff<'_> {
    /// Gives an input its value, as `--set` does: `set("consumption@2026-Q1", "9 MWh")`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        assignment::assign(&mut self.0.givens, self.0.tariff, &format!("{name}={value}")).map_err(error)
    }

    /// The file's own warnings are [`Contract::warnings`].
    fn run<T>(&self, job: impl FnOnce() -> Outcome<T>) -> Result<T, Error> {
        budget::within(job).map_err(error)?.map_err(|mut findings| {
            findings.drain(..self.0.document.findings.len().min(findings.len()));
            Error(findings)
        })
    }

    /// The price of that name on a day.
    pub fn price(&self, name: &str, day: Date) -> Result<Price, Error> {
        let unknown = || {
            error(Diagnostic::error(
                Code::UnknownName,
                text!("There is no price {name}", "Es gibt keinen Preis {name}", name = quoted(name)),
            ))
        };
        let id = self.0.tariff.find_price(name).ok_or_else(unknown)?;
        let quote = self.run(|| job::price::quote(&self.0, id, day))?;
        let rates = quote
            .value
            .priced_rows()
            .map(|(row, rate)| Ok(Rate { row, net: decimal(&rate.net)?, gross: decimal(&quote.gross(rate))? }));
        Ok(Price {
            unit: quote.value.version(self.0.tariff).unit.to_string(),
            rates: rates.collect::<Result<_, Error>>()?,
            published: quote.value.is_published(),
            provisional: quote.value.trace.provisional,
        })
    }

    /// The findings of the review under § 24 Abs. 4 AVBFernwärmeV, as of a day.
    pub fn review(&self, day: Date) -> Vec<Finding> {
        self.0
            .document
            .locate(budget::within(|| job::review::work_out(&self.0, day)).unwrap_or_else(|exceeded| vec![exceeded]))
    }

    /// For a notice received on that day.
    pub fn term(&self, day: Date) -> Result<Term, Error> {
        let outlook = self.run(|| job::term::work_out(&self.0, day))?;
        Ok(Term { earliest_end: outlook.earliest_end, notice_by: outlook.notice_by })
    }

    /// The bill from one day to another; both belong to it.
    pub fn bill(&self, from: Date, to: Date) -> Result<Bill, Error> {
        let days = days_between(from, to).map_err(error)?;
        let (bill, _) = self.run(|| job::bill::work_out(&self.0, days))?;
        let euros = |amount: &Number| decimal(&Figure::cents(amount));
        let lines = bill.lines.iter().map(|line| {
            let charge =
                self.0.tariff.charges.get(line.charge).map(|charge| charge.head.name.clone()).unwrap_or_default();
            Ok(BillLine { charge, from: line.days.first, to: line.days.last, net: euros(&line.net)? })
        });
        Ok(Bill {
            lines: lines.collect::<Result<_, Error>>()?,
            net: euros(&bill.net())?,
            vat: euros(&bill.total_vat())?,
            gross: euros(&bill.gross())?,
            provisional: bill.trace.provisional,
        })
    }
}
