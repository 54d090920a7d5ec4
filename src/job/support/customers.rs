//! A list of customers, for every job that takes one.

use std::path::PathBuf;

use super::answer::Format;
use super::context::Context;
use super::opened::Opened;
use super::paths::display;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::keywords;
use crate::base::number::Number;
use crate::base::text::text;
use crate::base::{budget, limits};
use crate::data::account::Account;
use crate::data::customer::{Columns, Entry, Ids, ListOptions, Preview, read_list};
use crate::data::table::{Row, Sheet};
use crate::language::model::{Givens, Tariff};

#[derive(Clone)]
pub struct CustomerList {
    pub path: PathBuf,
    pub options: ListOptions,
    /// Of a result that is a table.
    pub headings: Option<Headings>,
}

keywords! {
    Headings {
        /// For programs.
        Names = "names",
        /// For people.
        Titles = "titles",
    }
}

fn too_many(row: &Row) -> Diagnostic {
    let most = Number::count(limits::LISTED_CUSTOMERS);
    let message =
        text!("This command takes at most {most} customers", "Dieser Befehl nimmt höchstens {most} Kunden", most);
    Diagnostic::error(Code::LimitExceeded, message)
        .in_table(row.place())
        .help(text!("Split the list.", "Teilen Sie die Liste."))
}

impl CustomerList {
    pub fn read<'t, T>(
        &self,
        context: &Context<'_>,
        tariff: &'t Tariff,
        read: impl FnMut(&mut Sheet<'_>, Columns<'t>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        read_list(
            &display(&self.path),
            &mut *context.folder.open(&self.path)?,
            tariff,
            (&self.options, context.data.dialect),
            read,
        )
    }

    pub fn preview(&self, context: &Context<'_>, tariff: &Tariff) -> Result<Preview, Diagnostic> {
        Preview::of(&display(&self.path), &mut *context.folder.open(&self.path)?, tariff, &self.options)
    }

    /// Whether the result's columns go by their titles. JSON's keys are fixed.
    pub fn wants_titles(&self, format: Format) -> Result<bool, Diagnostic> {
        let wants_titles = self.headings == Some(Headings::Titles);
        if !wants_titles || matches!(format, Format::Csv | Format::Xlsx) {
            return Ok(wants_titles);
        }
        let message = text!("Only a table has headings", "Nur eine Tabelle hat Überschriften");
        let help = text!(
            "Ask for csv or xlsx, or leave out --headings.",
            "Verlangen Sie csv oder xlsx, oder lassen Sie --headings weg."
        );
        Err(Diagnostic::error(Code::Usage, message).help(help))
    }

    /// For a job that works each row out on its own. A bad row goes to `problems`, and the others go on.
    pub fn each<T>(
        &self,
        context: &Context<'_>,
        opened: &Opened<'_>,
        problems: &mut Vec<Diagnostic>,
        mut work: impl FnMut(&str, Givens, &Columns<'_>, &Row) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        self.read(context, opened.tariff, |sheet, columns| {
            let (mut results, mut conventions, mut rows) = (Vec::new(), columns.conventions.clone(), 0);
            problems.extend(columns.warnings.iter().cloned());
            self.wants_titles(context.output.format)?;
            let (mut account, mut ids) = (Account::new(sheet.label()), Ids::default());
            sheet.scan_below(columns.line, |row| {
                rows += 1;
                if rows > limits::LISTED_CUSTOMERS {
                    return Err(too_many(row));
                }
                budget::add_customer();
                let result = match columns.entry(row, &mut account)? {
                    Entry::Customer(id) => {
                        ids.add(id);
                        columns
                            .values(row, &mut conventions)
                            .and_then(|values| work(id, columns.givens(&values, &opened.givens), &columns, row))
                    }
                    Entry::LeftOut => return Ok(()),
                    Entry::Refused(error) => Err(error),
                };
                match result {
                    Ok(result) => results.push(result),
                    Err(error) => problems.push(error),
                }
                Ok(())
            })?;
            problems.extend(what_is_left_out(&account, &columns));
            problems.extend(ids.duplicates(sheet, &columns, [None, None]));
            Ok(results)
        })
    }
}

/// For a job that takes no days from the rows.
pub(super) fn what_is_left_out(account: &Account, columns: &Columns<'_>) -> Vec<Diagnostic> {
    let own_dates = columns.has_own_dates().then(|| {
        text!("The rows' own days count only in bills", "Die eigenen Tage der Zeilen zählen nur in Abrechnungen")
    });
    account.notes().into_iter().chain(own_dates.map(|what| account.note(what))).collect()
}
