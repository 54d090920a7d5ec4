//! A list of yearly bills: a list of customers with the day of each bill's receipt, and with objections.

use std::collections::HashMap;

use super::dates::read_date;
use super::{Columns, Entry};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::text::text;
use crate::data::account::Account;
use crate::data::table::{Conventions, Row, Sheet, heading};

const RECEIVED: &[&str] = &[
    "received",
    "receivedon",
    "receipt",
    "zugang",
    "zugangam",
    "zugangsdatum",
    "zugegangen",
    "zugegangenam",
    "erhalten",
    "erhaltenam",
];

pub(super) fn is_receipt(text: &str) -> bool {
    heading::is_one_of(text, RECEIVED)
}

pub(super) fn is_objection(text: &str) -> bool {
    ["objected", "objection", "widerspruch", "widersprochen", "einspruch"]
        .iter()
        .any(|word| heading::key(text).contains(word))
}

pub struct BillRow {
    pub line: usize,
    pub days: Days,
    pub received: Date,
    pub cells: Box<[Option<Number>]>,
}

#[derive(Default)]
pub struct CustomersBills {
    pub id: String,
    /// In order of time.
    pub bills: Vec<BillRow>,
    pub objections: Vec<Date>,
    /// Some row of theirs was refused, so no sum for them would be right.
    pub is_unsound: bool,
}

pub struct BillList {
    pub has_ids: bool,
    pub customers: Vec<CustomersBills>,
    pub errors: Vec<Diagnostic>,
    pub account: Account,
}

impl BillList {
    pub fn read(sheet: &mut Sheet<'_>, columns: &Columns<'_>) -> Result<BillList, Diagnostic> {
        let cells = || columns.headings.iter().flat_map(Row::filled);
        let received =
            cells().find(|cell| is_receipt(cell.text)).map(|cell| cell.column).filter(|_| columns.has_own_dates());
        let received = received.ok_or_else(|| lacks_columns(sheet.label()))?;
        let objected: Vec<usize> = cells().filter(|cell| is_objection(cell.text)).map(|cell| cell.column).collect();
        let mut list = BillList {
            has_ids: columns.id != received,
            customers: Vec::new(),
            errors: Vec::new(),
            account: columns.account.clone(),
        };
        let (mut conventions, mut positions, mut rows) =
            (columns.conventions.clone(), HashMap::<String, usize>::new(), 0);
        sheet.scan_below(columns.line, |row| {
            let id = match columns.entry(row, &mut list.account)? {
                Entry::Customer(id) if list.has_ids => id,
                Entry::Customer(_) => "",
                Entry::LeftOut => return Ok(()),
                Entry::Refused(_) if !list.has_ids && row.cell(received).is_empty() => {
                    return Err(no_receipt(row, received));
                }
                // It may be a bill of any customer.
                Entry::Refused(error) => return Err(error),
            };
            rows += 1;
            if rows > limits::LISTED_BILLS {
                return Err(too_many(row));
            }
            let position = positions.get(id).copied().unwrap_or_else(|| {
                list.customers.push(CustomersBills { id: id.to_owned(), ..CustomersBills::default() });
                *positions.entry(id.to_owned()).or_insert(list.customers.len() - 1)
            });
            if let Some(customer) = list.customers.get_mut(position)
                && let Err(error) = customer.add(row, columns, (received, &objected), &mut conventions)
            {
                customer.is_unsound = true;
                list.errors.extend((list.errors.len() < limits::FINDINGS).then_some(error));
            }
            Ok(())
        })?;
        let overlaps = list.customers.iter_mut().filter_map(|customer| customer.put_in_order(&list.account.file));
        list.errors.extend(overlaps.collect::<Vec<_>>().into_iter().take(limits::FINDINGS));
        Ok(list)
    }
}

impl CustomersBills {
    fn add(
        &mut self,
        row: &Row,
        columns: &Columns<'_>,
        (receipt, objected): (usize, &[usize]),
        conventions: &mut Conventions,
    ) -> Result<(), Diagnostic> {
        if row.cell(receipt).is_empty() {
            return Err(no_receipt(row, receipt));
        }
        let (days, received) =
            (columns.days(row, conventions, [None, None])?, read_date(row.cell(receipt), conventions)?);
        if received < days.last {
            let message = text!(
                "The bill was received on {received}, before its period ends on {last}",
                "Die Rechnung ist am {received} zugegangen, vor dem Ende ihres Zeitraums am {last}",
                received,
                last = days.last
            );
            let help = text!(
                "Give the day on which the yearly bill arrived.",
                "Geben Sie den Tag an, an dem die Jahresabrechnung zugegangen ist."
            );
            return Err(Diagnostic::error(Code::InvalidDate, message).in_table(row.cell(receipt).place()).help(help));
        }
        for cell in objected.iter().map(|column| row.cell(*column)).filter(|cell| !cell.is_empty()) {
            self.objections.push(read_date(cell, conventions)?);
        }
        self.bills.push(BillRow { line: row.line, days, received, cells: columns.values(row, conventions)?.into() });
        Ok(())
    }

    /// Fails on two bills for one day.
    fn put_in_order(&mut self, file: &str) -> Option<Diagnostic> {
        self.bills.sort_by_key(|bill| bill.days.first);
        let (earlier, later) = self
            .bills
            .iter()
            .zip(self.bills.iter().skip(1))
            .find(|(earlier, later)| later.days.first <= earlier.days.last)?;
        self.is_unsound = true;
        let message = text!(
            "This bill overlaps the one in line {line}, which runs to {last}",
            "Diese Rechnung überschneidet sich mit der in Zeile {line}, die bis zum {last} reicht",
            line = earlier.line,
            last = earlier.days.last
        );
        let help = text!(
            "Keep one bill for each day. If they are for different customers, add a column “id”.",
            "Behalten Sie für jeden Tag nur eine Rechnung. Gehören sie verschiedenen Kunden, ergänzen Sie eine Spalte „Kundennummer“."
        );
        Some(
            Diagnostic::error(Code::PeriodsOverlap, message)
                .in_table(TablePlace { line: Some(later.line), ..TablePlace::whole(file) })
                .help(help),
        )
    }
}

fn no_receipt(row: &Row, column: usize) -> Diagnostic {
    let help = text!(
        "Give the day on which it arrived; both periods run from it.",
        "Geben Sie den Tag des Zugangs an; von ihm hängen beide Fristen ab."
    );
    row.cell(column).refuse(text!("This bill has no day of receipt", "Dieser Rechnung fehlt der Tag des Zugangs"), help)
}

pub(super) fn lacks_columns(file: &str) -> Diagnostic {
    let message = text!("The list of bills lacks a column", "Der Liste der Rechnungen fehlt eine Spalte");
    let help = text!(
        "It needs from, to, received, and one for each input.",
        "Nötig sind „von“, „bis“, „Zugang“ und je Angabe eine Spalte."
    );
    Diagnostic::error(Code::DataFormat, message).in_table(TablePlace::whole(file)).help(help)
}

fn too_many(row: &Row) -> Diagnostic {
    let message = text!(
        "A list may hold at most {most} bills",
        "Eine Liste darf höchstens {most} Rechnungen enthalten",
        most = Number::count(limits::LISTED_BILLS)
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .in_table(row.place())
        .help(text!("Split the list.", "Teilen Sie die Liste."))
}
