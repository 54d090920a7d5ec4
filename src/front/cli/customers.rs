//! `--customers`, for every command that takes a list.

use std::path::PathBuf;

use clap::Args;

use super::context::Context;
use super::usage::say;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::{Localize, text};
use crate::data::customer::list::{Columns, ListOptions, read_list};
use crate::data::table::{Row, Sheet};
use crate::engine::bill::compare::{Pricing, Profile, profiles};
use crate::front::files;
use crate::language::model::{Givens, Tariff};

#[derive(Args)]
pub struct CustomerList {
    #[arg(long, value_name = "FILE", help = say(text!("A list of customers, CSV or xlsx: id, and a column for each input", "Eine Kundenliste, CSV oder xlsx: id und je Eingabe eine Spalte")))]
    pub customers: Option<PathBuf>,
    #[arg(long, value_name = "NAME", requires = "customers", help = say(text!("A column of the list that is no input; may repeat", "Eine Spalte der Liste, die keine Eingabe ist; mehrfach möglich")))]
    ignore_column: Vec<String>,
}

impl CustomerList {
    /// `None` if no list was named.
    pub fn read<'t, T>(
        &self,
        context: &Context,
        tariff: &'t Tariff,
        read: impl FnMut(&mut Sheet<'_>, Columns<'t>) -> Result<T, Diagnostic>,
    ) -> Option<Result<T, Diagnostic>> {
        let path = self.customers.as_deref()?;
        let options = ListOptions { dialect: context.loader.dialect, ignored: self.ignore_column.clone() };
        Some(
            files::open_table(path, u64::MAX)
                .and_then(|mut file| read_list(&files::display(path), &mut *file, tariff, &options, read)),
        )
    }

    /// For the commands that hold a list in memory. A bad row goes to `problems`, and the others go on.
    pub fn each<T>(
        &self,
        context: &Context,
        tariff: &Tariff,
        givens: &Givens,
        problems: &mut Vec<Diagnostic>,
        mut work: impl FnMut(&str, Givens, &Columns<'_>, &Row) -> Result<T, Diagnostic>,
    ) -> Option<Result<Vec<T>, Diagnostic>> {
        self.read(context, tariff, |sheet, columns| {
            let (mut results, mut conventions, mut rows) = (Vec::new(), columns.conventions.clone(), 0);
            problems.extend(columns.warnings.iter().cloned());
            sheet.scan_below(columns.line, |row| {
                rows += 1;
                if rows > limits::LISTED_CUSTOMERS {
                    let message = text!(
                        "This command takes at most {most} customers",
                        "Dieser Befehl nimmt höchstens {most} Kunden",
                        most = crate::base::number::Number::count(limits::LISTED_CUSTOMERS)
                    );
                    return Err(Diagnostic::error(Code::LimitExceeded, message)
                        .in_table(row.place())
                        .help(text!("Split the list.", "Teilen Sie die Liste.")));
                }
                match columns.id(row).and_then(|id| {
                    work(id, columns.givens(&columns.values(row, &mut conventions)?, givens), &columns, row)
                }) {
                    Ok(result) => results.push(result),
                    Err(error) => problems.push(error),
                }
                Ok(())
            })?;
            Ok(results)
        })
    }

    /// The list's customers, or else the typical ones.
    pub fn profiles(
        &self,
        context: &Context,
        tariff: &Tariff,
        givens: &Givens,
        pricing: Pricing,
        problems: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Profile>, Diagnostic> {
        let listed = self.each(context, tariff, givens, problems, |id, givens, _, _| {
            Ok(Profile { id: id.to_owned(), name: id.text(), givens })
        });
        listed.unwrap_or_else(|| Ok(profiles(tariff, givens, pricing)))
    }
}
