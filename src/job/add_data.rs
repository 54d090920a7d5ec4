//! Puts a data file into a folder. Only what can be read as index data is kept.

use std::io::Cursor;
use std::path::Path;

use super::save::Refusal;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::text;
use crate::data::index::read_data;
use crate::data::series::Wanted;
use crate::job::support::{Context, display};

const ENDINGS: [&str; 8] = ["json", "csv", "tsv", "txt", "zip", "xlsx", "xls", "ods"];

pub struct Request<'r> {
    pub path: &'r Path,
    pub bytes: &'r [u8],
    pub may_replace: bool,
}

pub fn run(context: &Context<'_>, &Request { path, bytes, may_replace }: &Request<'_>) -> Result<(), Refusal> {
    let place = TablePlace::whole(&display(path));
    if !path.extension().is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known))) {
        let message = text!("This is not a data file", "Das ist keine Datendatei");
        let help = text!(
            "Use a CSV file, a zip archive or a workbook.",
            "Verwenden Sie eine CSV-Datei, ein Zip-Archiv oder eine Arbeitsmappe."
        );
        return Err(Diagnostic::error(Code::NotATable, message).in_table(place).help(help).into());
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    read_data(&name, &mut Cursor::new(bytes), &Wanted::All, context.data.dialect, &mut Vec::new())?;
    match (context.folder.exists(path), may_replace) {
        (true, false) => {
            let message = text!("A file of this name is already there", "Eine Datei dieses Namens gibt es schon");
            Err(Refusal::Conflict(Diagnostic::error(Code::Unwritable, message).in_table(place)))
        }
        (true, true) => {
            super::trash::keep_copy(context, path)?;
            Ok(context.folder.replace(path, bytes)?)
        }
        (false, _) => Ok(context.folder.create(&[(path, bytes)])?),
    }
}
