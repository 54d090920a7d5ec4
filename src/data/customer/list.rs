//! Finds the list of customers in a file, and looks it over before anything is worked out.

use std::ops::ControlFlow;

use super::bills;
use super::columns::Columns;
use super::dates::DateHeading;
use super::headings::{Headings, Roles, id_column};
use super::input_column::InputColumn;
use super::other_rows::Entry;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::keyword::suggestion;
use crate::base::text::{Localize, Text, quoted, text};
use crate::data::account::{Account, Omission};
use crate::data::table::cell::{is_for_ever, is_value};
use crate::data::table::{
    Cell, Conventions, Dialect, HEADING_ROWS, Row, Seekable, Sheet, for_each_sheet, heading, statement,
};
use crate::language::model::{InputKind, Tariff};

/// What is wrong in these is said before the first bill.
const SURVEYED_ROWS: usize = 2_000;

#[derive(Clone, Default)]
pub struct ListOptions {
    /// Headings of columns that are known to be no inputs.
    pub ignored: Vec<String>,
    pub id_column: Option<String>,
    pub sheet: Option<String>,
    /// Its rows are bills, with their days of receipt. Without ids they are one customer's.
    pub of_bills: bool,
    /// For this list alone, in place of that for all tables.
    pub dialect: Dialect,
    /// By column: the heading that it is read under in place of its own, or `None` to leave it out.
    pub assigned: std::collections::BTreeMap<usize, Option<String>>,
}

/// In a list of bills, a running number is no customer, and the day of receipt marks a row where there is no id.
fn key_column(tariff: &Tariff, row: &Row, options: &ListOptions) -> Option<usize> {
    let id = id_column(tariff, row, options.id_column.as_deref());
    if !options.of_bills || options.id_column.is_some() {
        return id;
    }
    let receipt = || row.filled().find(|cell| bills::is_receipt(cell.text)).map(|cell| cell.column);
    id.filter(|column| !heading::is_one_of(row.text(*column), &["nr", "lfdnr"])).or_else(receipt)
}

pub(super) fn headings<'r>(tariff: &Tariff, rows: &'r [Row], options: &ListOptions) -> Option<Headings<'r>> {
    let with_id = || rows.iter().filter_map(|row| Some((row, key_column(tariff, row, options)?)));
    let names_an_input = |(row, _): &(&Row, usize)| {
        row.filled().any(|cell| matches!(InputColumn::headed(tariff, cell.text, cell), Ok(Some(_))))
    };
    let (main, id) =
        with_id().find(names_an_input).or(with_id().find(|(row, _)| row.filled().count() > 2)).or(with_id().next())?;
    Some(Headings { assigned: options.assigned.clone(), ..Headings::around(rows, main, id) })
}

/// The sheets of a file, by what they hold.
#[derive(Default)]
struct Sheets {
    names: Vec<String>,
    /// With whether each names an input.
    lists: Vec<(usize, bool)>,
    notes: Vec<Diagnostic>,
}

impl Sheets {
    fn of(name: &str, file: &mut dyn Seekable, tariff: &Tariff, options: &ListOptions) -> Result<Sheets, Diagnostic> {
        let mut sheets = Sheets::default();
        for_each_sheet(name, file, &mut |sheet| {
            let (rows, is_chosen) = (
                sheet.first_rows(HEADING_ROWS)?,
                options.sheet.as_ref().map(|own| heading::key(own) == heading::key(&sheet.name)),
            );
            match headings(tariff, &rows, options) {
                _ if rows.is_empty() || is_chosen == Some(false) => {}
                _ if sheet.is_hidden && is_chosen.is_none() => sheets.notes.push(Account::hidden_sheet(sheet.label())),
                Some(found) => sheets.lists.push((
                    sheets.names.len(),
                    !found.roles(tariff, |_| false).is_ok_and(|roles| roles.inputs.is_empty()),
                )),
                None => {
                    let message = text!(
                        "This sheet has no column of ids, and was left out",
                        "Dieses Blatt hat keine Spalte mit Kennungen und wurde ausgelassen"
                    );
                    sheets
                        .notes
                        .push(Diagnostic::note(Code::LeftOut, message).in_table(TablePlace::whole(sheet.label())));
                }
            }
            sheets.names.push(sheet.name.clone());
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(sheets)
    }

    /// The position of the one list.
    fn choose(&mut self, file: &str, options: &ListOptions) -> Result<usize, Diagnostic> {
        let has_inputs = self.lists.iter().any(|(_, has_inputs)| *has_inputs);
        let (lists, covers): (Vec<_>, Vec<_>) = self.lists.iter().partition(|(_, own)| *own == has_inputs);
        let named = |sheets: &[(usize, bool)]| {
            Text::all_of(sheets.iter().filter_map(|(position, _)| self.names.get(*position)).map(|name| quoted(name)))
        };
        let is_known = |chosen: &&String| self.names.iter().any(|name| heading::key(name) == heading::key(chosen));
        let (message, help) = match (lists.as_slice(), options.sheet.as_ref().filter(|chosen| !is_known(chosen))) {
            ([(position, _)], _) => {
                let message = text!(
                    "{names} names no input, and was left out",
                    "{names} nennt keine Angabe und wurde ausgelassen",
                    names = named(&covers)
                );
                self.notes.extend(
                    (!covers.is_empty())
                        .then(|| Diagnostic::note(Code::LeftOut, message).in_table(TablePlace::whole(file))),
                );
                return Ok(*position);
            }
            (_, Some(unknown)) => (
                text!("It has no sheet {name}", "Sie hat kein Blatt {name}", name = quoted(unknown)),
                suggestion(unknown, self.names.iter().map(String::as_str).filter(|name| !name.is_empty())),
            ),
            ([], _) if options.of_bills && options.id_column.is_none() => return Err(bills::lacks_columns(file)),
            ([], _) => (
                text!(
                    "The list has no column {id}",
                    "Die Liste hat keine Spalte {id}",
                    id = options.id_column.as_deref().map_or_else(|| text!("“id”", "mit Kundennummern"), quoted)
                ),
                text!(
                    "Give the list a heading row: id, and the name or title of each input. --id-column names another column of ids.",
                    "Geben Sie der Liste eine Kopfzeile: Kundennummer und Name oder Titel jeder Angabe. --id-column nennt eine andere Spalte mit Kennungen."
                ),
            ),
            (several, _) => (
                text!(
                    "Several sheets hold customers: {names}",
                    "Mehrere Blätter enthalten Kunden: {names}",
                    names = named(several)
                ),
                text!(
                    "Choose one with --sheet, or put them together.",
                    "Wählen Sie eines mit --sheet, oder führen Sie sie zusammen."
                ),
            ),
        };
        Err(Diagnostic::error(Code::DataFormat, message).in_table(TablePlace::whole(file)).help(help))
    }
}

/// The name of the sheet that would be read, if that is clear.
pub(super) fn chosen_sheet(
    name: &str,
    file: &mut dyn Seekable,
    tariff: &Tariff,
    options: &ListOptions,
) -> Option<String> {
    let mut sheets = Sheets::of(name, file, tariff, options).ok()?;
    let position = sheets.choose(name, options).ok()?;
    sheets.names.get(position).cloned()
}

/// Hands the sheet that holds the customers to `read`.
pub fn read_list<'t, T>(
    name: &str,
    file: &mut dyn Seekable,
    tariff: &'t Tariff,
    (options, dialect): (&ListOptions, Dialect),
    mut read: impl FnMut(&mut Sheet<'_>, Columns<'t>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let dialect = Dialect {
        decimal: options.dialect.decimal.or(dialect.decimal),
        dates: options.dialect.dates.or(dialect.dates),
    };
    let mut sheets = Sheets::of(name, file, tariff, options)?;
    let (chosen, mut position, mut result) = (sheets.choose(name, options)?, 0, None);
    file.rewind().map_err(|error| crate::data::table::unreadable(name, &error))?;
    for_each_sheet(name, file, &mut |sheet| {
        position += 1;
        let rows = if position == chosen + 1 { sheet.first_rows(HEADING_ROWS)? } else { Vec::new() };
        let name = sheet.name.clone();
        let Some(headings) = headings(tariff, &rows, options).map(|found| Headings { sheet: &name, ..found }) else {
            return Ok(ControlFlow::Continue(()));
        };
        sheet.check_is_whole(&rows, false)?;
        let mut columns =
            Columns::under(&headings, tariff, options, Conventions::new(dialect, sheet.separator, &rows, false))?;
        columns.warnings.append(&mut sheets.notes);
        columns.survey(sheet)?;
        result = Some(read(sheet, columns)?);
        Ok(ControlFlow::Break(()))
    })?;
    result.ok_or_else(|| crate::data::table::unreadable(name, &"changed"))
}

fn unused(tariff: &Tariff, unknown: &[Cell<'_>]) -> Option<Diagnostic> {
    let message = text!(
        "These columns are no inputs and are not used: {names}",
        "Diese Spalten sind keine Angaben und werden nicht verwendet: {names}",
        names = Text::join(unknown.iter().map(|cell| quoted(cell.text)), ", ")
    );
    let help = text!(
        "The tariff's inputs are: {inputs}. --ignore-column NAME silences this.",
        "Die Angaben des Tarifs sind: {inputs}. Mit --ignore-column NAME entfällt diese Warnung.",
        inputs = Text::join(tariff.inputs.iter().map(|input| &input.head.name), ", ")
    );
    Some(
        Diagnostic::warning(Code::UnusedValue, message)
            .in_table(TablePlace { column: None, ..unknown.first()?.place() })
            .help(help),
    )
}

impl<'t> Columns<'t> {
    fn under(
        headings: &Headings<'_>,
        tariff: &'t Tariff,
        options: &ListOptions,
        conventions: Conventions,
    ) -> Result<Columns<'t>, Diagnostic> {
        let is_of_bills = |text: &str| options.of_bills && (bills::is_receipt(text) || bills::is_objection(text));
        let is_ignored = |text: &str| {
            is_of_bills(text) || options.ignored.iter().any(|ignored| heading::key(ignored) == heading::key(text))
        };
        let (Roles { inputs, dates, unknown, mere_inputs }, main) =
            (headings.roles(tariff, is_ignored)?, headings.main);
        let mut account = Account::new(&main.file);
        let of_dates = dates.columns.iter().map(|(column, heading)| match heading {
            DateHeading::From { .. } => (*column, text!("the first day", "der erste Tag")),
            DateHeading::To { .. } => (*column, text!("the last day", "der letzte Tag")),
            DateHeading::Span => (*column, text!("the days", "der Zeitraum")),
        });
        let of_inputs = inputs.iter().map(|own| (own.column, own.describe(&tariff[own.input])));
        let read: Vec<(usize, Text)> = [(headings.id, text!("the id", "die Kennung"))]
            .into_iter()
            .filter(|(column, _)| !is_of_bills(main.text(*column)))
            .chain(of_inputs)
            .chain(of_dates)
            .collect();
        let meanings = read.iter().map(|(column, meaning)| (column + 1).text().then("=").then(meaning));
        account.understand(text!("Columns", "Spalten").labelling(Text::join(meanings, ", ")));
        for (cell, _) in mere_inputs {
            account.understand(text!(
                "{name} is an input of the tariff, and does not cut a bill short as “Einzug” would",
                "{name} ist eine Angabe des Tarifs und verkürzt, anders als „Einzug“, die Abrechnung nicht",
                name = quoted(cell.text)
            ));
        }
        headings.above.iter().for_each(|row| account.leave_out(Omission::Remark, row.first()));
        Ok(Columns {
            tariff,
            line: headings.below.last().unwrap_or(&main).line,
            headings: headings.below.iter().chain([&main]).map(|row| (*row).clone()).collect(),
            widths: read.iter().map(|(column, _)| column + 1).max().unwrap_or(0)..=headings.width(),
            id: headings.id,
            dates,
            inputs,
            conventions,
            warnings: unused(tariff, &unknown).into_iter().collect(),
            account,
            titled_days: headings
                .above
                .iter()
                .find_map(|row| Some((statement::days(&row.words())?, row.first().place()))),
        })
    }

    /// Reads the first rows, and on until a cell shows the decimal mark and one the order of day and month.
    fn survey(&mut self, sheet: &mut Sheet<'_>) -> Result<(), Diagnostic> {
        let of_kind = |wanted: fn(&InputKind) -> bool| -> Vec<usize> {
            let fitting = self.inputs.iter().filter(|column| wanted(&self.tariff[column.input].kind));
            fitting.flat_map(InputColumn::columns_of_values).collect()
        };
        let numbers = of_kind(|kind| matches!(kind, InputKind::Quantity(_) | InputKind::Count));
        let dates: Vec<usize> = of_kind(|kind| *kind == InputKind::Date)
            .into_iter()
            .chain(self.dates.columns.iter().map(|(column, _)| *column))
            .collect();
        let (mut scratch, mut seen_slashes, mut objection, is_text) =
            (Account::new(sheet.label()), false, None, sheet.separator.is_some());
        let mut sums = super::other_rows::RunningSums::default();
        let mut has_stopped = false;
        // A damaged row ends the search, and is reported when the list is read.
        let scanned = sheet.scan_far(&mut |row| {
            let is_early = row.line <= self.line + SURVEYED_ROWS;
            if let Ok(Entry::Customer(_)) = self.entry(row, &mut scratch).map_err(|error| objection = Some(error)) {
                seen_slashes |= self.learn_conventions(row, &numbers, &dates);
                objection = objection.take().or_else(|| {
                    is_early.then(|| self.check_unheaded(row).and_then(|()| sums.add(self, row)).err()).flatten()
                });
            }
            let is_settled =
                (self.conventions.mark().is_some() || !is_text) && (self.conventions.knows_order() || !seen_slashes);
            has_stopped = objection.is_some() || (is_settled && !is_early);
            Ok(if has_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        });
        let has_unread_rows = has_stopped || scanned.is_err();
        if has_unread_rows && !dates.is_empty() && objection.is_none() {
            self.learn_from_late_dates(sheet, &dates, !seen_slashes);
        }
        self.conventions.fall_back();
        objection.map_or(Ok(()), Err)
    }

    /// An end in 9999 or a date with slashes may come far down, and still holds for all rows.
    fn learn_from_late_dates(&mut self, sheet: &mut Sheet<'_>, dates: &[usize], seeks_order: bool) {
        let seeks_end = !self.dates.are_of_supply && self.dates.columns.iter().any(|(_, heading)| !heading.clips());
        let signs: Vec<&str> = seeks_end.then_some("9999").into_iter().chain(seeks_order.then_some("/")).collect();
        let mut scratch = Account::new(sheet.label());
        _ = sheet.search(&signs, &mut |row| {
            let is_telling = |column: &usize| row.text(*column).contains('/') || is_for_ever(row.text(*column));
            if dates.iter().any(is_telling) && matches!(self.entry(row, &mut scratch), Ok(Entry::Customer(_))) {
                self.learn_conventions(row, &[], dates);
            }
        });
    }

    /// From the cells in these columns. Tells whether a date has slashes.
    fn learn_conventions(&mut self, row: &Row, numbers: &[usize], dates: &[usize]) -> bool {
        for column in numbers.iter().filter(|column| row.digits(**column).is_none()) {
            if row.text(*column).contains(['.', ',']) {
                _ = self.conventions.amount(row.cell(*column));
            }
        }
        self.dates.are_of_supply |= self.dates.columns.iter().any(|(column, _)| is_for_ever(row.text(*column)));
        let mut has_slashes = false;
        for cell in dates.iter().map(|column| row.cell(*column)).filter(|cell| cell.text.contains('/')) {
            has_slashes = true;
            _ = self.conventions.period(cell);
        }
        has_slashes
    }

    /// Numbers right after an input's column may stand under its merged heading.
    fn check_unheaded(&mut self, row: &Row) -> Result<(), Diagnostic> {
        let is_unheaded = |cell: &Cell<'_>| {
            cell.column < *self.widths.end() && self.headings.iter().all(|heading| heading.cell(cell.column).is_empty())
        };
        let Some(cell) = row.filled().find(is_unheaded) else { return Ok(()) };
        let (message, help) = (
            text!("This column has values but no heading", "Diese Spalte hat Werte, aber keine Überschrift"),
            text!("Give it a heading, or remove it.", "Geben Sie ihr eine Überschrift, oder entfernen Sie sie."),
        );
        let follows_input = self.inputs.iter().any(|column| column.column + 1 == cell.column);
        if follows_input && (is_value(cell.text) || heading::measured(cell.text).is_some()) {
            return Err(cell.refuse(message, help));
        }
        let place = TablePlace { line: None, ..cell.place() };
        Diagnostic::note(Code::LeftOut, message).in_table(place).help(help).add_to(&mut self.warnings);
        Ok(())
    }
}
