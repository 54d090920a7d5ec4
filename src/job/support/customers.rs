//! A list of customers, for every job that takes one.

use std::path::PathBuf;

use super::context::Context;
use super::opened::Opened;
use super::paths::display;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::{Localize, text};
use crate::base::{budget, limits};
use crate::data::customer::list::{Columns, ListOptions, read_list};
use crate::data::table::{Row, Sheet};
use crate::engine::bill::compare::{Pricing, Profile, profiles};
use crate::language::model::{Givens, Tariff};

#[derive(Clone)]
pub struct CustomerList {
    pub path: PathBuf,
    /// Headings of columns that are known to be no inputs.
    pub ignored: Vec<String>,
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
        let options = ListOptions { dialect: context.data.dialect, ignored: self.ignored.clone() };
        read_list(&display(&self.path), &mut *context.folder.open(&self.path)?, tariff, &options, read)
    }

    /// For the jobs that hold a list in memory. A bad row goes to `problems`, and the others go on.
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
            let mut take = |row: &Row| {
                let id = columns.id(row)?;
                work(id, columns.givens(&columns.values(row, &mut conventions)?, &opened.givens), &columns, row)
            };
            sheet.scan_below(columns.line, |row| {
                rows += 1;
                if rows > limits::LISTED_CUSTOMERS {
                    return Err(too_many(row));
                }
                budget::add_customer();
                match take(row) {
                    Ok(result) => results.push(result),
                    Err(error) => problems.push(error),
                }
                Ok(())
            })?;
            Ok(results)
        })
    }
}

impl Context<'_> {
    /// The list's customers, or else the typical ones.
    pub fn profiles(
        &self,
        list: Option<&CustomerList>,
        opened: &Opened<'_>,
        pricing: Pricing,
        problems: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Profile>, Diagnostic> {
        let Some(list) = list else { return Ok(profiles(opened.tariff, &opened.givens, pricing)) };
        list.each(self, opened, problems, |id, givens, _, _| Ok(Profile { id: id.to_owned(), name: id.text(), givens }))
    }
}
