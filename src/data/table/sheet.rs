//! A table of cells, whether it came as CSV, in a zip archive or in a workbook.

use std::io::{self, Read, Seek};
use std::ops::ControlFlow;
use std::sync::Arc;

use zip::ZipArchive;

use super::row::{Flow, Row, Seekable, unreadable};
use super::text_table::{self, TextRows};
use super::workbook::{self, Workbook};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::text;
use crate::data::series::is_table_number;

type ReadBytes<'v> = &'v mut dyn FnMut(&mut dyn Read) -> Result<(), Diagnostic>;
type ReadRow<'v> = &'v mut dyn FnMut(&Row) -> Flow;

enum Content<'s> {
    File(&'s mut dyn Seekable),
    Member(&'s mut dyn FnMut(ReadBytes<'_>) -> Result<(), Diagnostic>),
    Worksheet(&'s mut dyn FnMut(ReadRow<'_>) -> Result<(), Diagnostic>),
}

/// It can be read more than once, and is never held in memory.
pub struct Sheet<'s> {
    label: Arc<str>,
    name: String,
    content: Content<'s>,
    /// `None` for a worksheet.
    pub separator: Option<u8>,
}

impl<'s> Sheet<'s> {
    fn of_text(label: &str, content: Content<'s>) -> Result<Sheet<'s>, Diagnostic> {
        let mut sheet = Sheet { label: label.into(), name: String::new(), content, separator: None };
        let mut separator = None;
        sheet.with_text(&mut |text| {
            separator = Some(text_table::find_separator(label, text)?);
            Ok(())
        })?;
        Ok(Sheet { separator, ..sheet })
    }

    /// The file, and the sheet or member if there are several.
    pub fn label(&self) -> &Arc<str> {
        &self.label
    }

    /// Destatis names a worksheet after its table.
    pub fn table_number(&self) -> Option<&str> {
        Some(self.name.as_str()).filter(|name| is_table_number(name))
    }

    /// Hands over a text file from its start, with `\n` for every line end. Does nothing for a worksheet.
    pub fn with_text(
        &mut self,
        read: &mut dyn FnMut(&mut dyn Read) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let label = &self.label;
        let mut decoded =
            |bytes: &mut dyn Read| read(&mut text_table::normalized(bytes).map_err(|error| unreadable(label, &error))?);
        match &mut self.content {
            Content::File(file) => {
                file.rewind().map_err(|error| unreadable(label, &error)).and_then(|()| decoded(file))
            }
            Content::Member(open) => open(&mut decoded),
            Content::Worksheet(_) => Ok(()),
        }
    }

    /// Visits each row that is not blank.
    pub fn scan(&mut self, visit: &mut dyn FnMut(&Row) -> Flow) -> Result<(), Diagnostic> {
        if let Content::Worksheet(scan) = &mut self.content {
            return scan(visit);
        }
        let (label, separator) = (self.label.clone(), self.separator.unwrap_or(b','));
        self.with_text(&mut |text| {
            let mut rows = TextRows::new(&label, text, separator, 1);
            while let Some(row) = rows.next_row() {
                if visit(row?)?.is_break() {
                    break;
                }
            }
            Ok(())
        })
    }

    /// Visits the rows between a line and the table's footer.
    pub fn scan_below(
        &mut self,
        line: usize,
        mut visit: impl FnMut(&Row) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.scan(&mut |row| match row.line > line {
            true if row.is_footer_rule() => Ok(ControlFlow::Break(())),
            true => visit(row).map(ControlFlow::Continue),
            false => Ok(ControlFlow::Continue(())),
        })
    }

    /// A damaged row ends them; it is reported when it is read in earnest.
    pub fn first_rows(&mut self, count: usize) -> Result<Vec<Row>, Diagnostic> {
        let mut rows = Vec::new();
        let scanned = self.scan(&mut |row| {
            rows.push(row.clone());
            Ok(if rows.len() < count && !row.is_footer_rule() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        });
        if rows.len() < 2 {
            scanned
                .or_else(|error| if rows.is_empty() || error.code != Code::DataFormat { Err(error) } else { Ok(()) })
                .map(|()| rows)
        } else {
            Ok(rows)
        }
    }
}

/// Visits each table in a file, which is recognised by its content.
pub fn for_each_sheet(
    name: &str,
    file: &mut dyn Seekable,
    visit: &mut dyn FnMut(&mut Sheet<'_>) -> Flow,
) -> Result<(), Diagnostic> {
    let mut magic = Vec::new();
    Read::take(&mut *file, 4)
        .read_to_end(&mut magic)
        .and_then(|_| file.rewind())
        .map_err(|error| unreadable(name, &error))?;
    if magic != b"PK\x03\x04" {
        return visit(&mut Sheet::of_text(name, Content::File(file))?).map(drop);
    }
    let mut archive = ZipArchive::new(&mut *file).map_err(|error| unreadable(name, &error))?;
    let members = unpackable_members(name, &mut archive)?;
    if members.iter().any(|member| member == "xl/workbook.xml") {
        drop(archive);
        return for_each_worksheet(name, file, visit);
    }
    let is_table = |member: &&String| {
        !member.starts_with("__MACOSX")
            && [".csv", ".txt", ".tsv", ".xlsx"].iter().any(|ending| member.to_lowercase().ends_with(ending))
    };
    let tables: Vec<&String> = members.iter().filter(is_table).collect();
    for member in &tables {
        let label = if tables.len() == 1 { name.to_owned() } else { format!("{name} › {member}") };
        if member.to_lowercase().ends_with(".xlsx") {
            let mut inner = io::Cursor::new(Vec::new());
            io::copy(&mut archive.by_name(member).map_err(|error| unreadable(name, &error))?, &mut inner)
                .map_err(|error| unreadable(name, &error))?;
            unpackable_members(&label, &mut ZipArchive::new(&mut inner).map_err(|error| unreadable(&label, &error))?)?;
            for_each_worksheet(&label, &mut inner, visit)?;
            continue;
        }
        let mut open = |read: &mut dyn FnMut(&mut dyn Read) -> Result<(), Diagnostic>| {
            read(&mut archive.by_name(member).map_err(|error| unreadable(name, &error))?)
        };
        if visit(&mut Sheet::of_text(&label, Content::Member(&mut open))?)?.is_break() {
            break;
        }
    }
    Ok(())
}

fn for_each_worksheet(
    name: &str,
    file: &mut dyn Seekable,
    visit: &mut dyn FnMut(&mut Sheet<'_>) -> Flow,
) -> Result<(), Diagnostic> {
    let mut book: Workbook<'_> = workbook::open(name, file)?;
    let names = workbook::data_sheets(&book);
    for sheet_name in &names {
        let label: Arc<str> = if names.len() == 1 { name.into() } else { format!("{name} › {sheet_name}").into() };
        let mut scan = |visit: &mut dyn FnMut(&Row) -> Flow| workbook::scan(&mut book, sheet_name, &label, visit);
        if visit(&mut Sheet {
            label: label.clone(),
            name: sheet_name.clone(),
            content: Content::Worksheet(&mut scan),
            separator: None,
        })?
        .is_break()
        {
            break;
        }
    }
    Ok(())
}

/// The names of an archive's members, once it is known that they unpack within the limits, whatever sizes they claim.
fn unpackable_members(name: &str, archive: &mut ZipArchive<impl Read + Seek>) -> Result<Vec<String>, Diagnostic> {
    let (mut left, mut members) = (limits::UNPACKED_BYTES as u64, Vec::new());
    for position in 0..archive.len() {
        let member = archive.by_index(position).map_err(|error| unreadable(name, &error))?;
        let member_name = String::from_utf8_lossy(member.name_raw()).into_owned();
        let is_held = (member_name.starts_with("xl/") && !member_name.starts_with("xl/worksheets/"))
            || member_name.ends_with(".xlsx");
        let allowed = if is_held { left.min(limits::WORKBOOK_PART_BYTES as u64) } else { left };
        let size = if member.size() > allowed {
            member.size()
        } else {
            io::copy(&mut member.take(allowed + 1), &mut io::sink()).map_err(|error| unreadable(name, &error))?
        };
        if size > allowed {
            let (most, part) =
                (limits::mebibytes(limits::UNPACKED_BYTES), limits::mebibytes(limits::WORKBOOK_PART_BYTES));
            let message = text!(
                "Unpacked, it is larger than {most} MiB, or holds more than {part} MiB of texts",
                "Entpackt ist sie größer als {most} MiB oder enthält mehr als {part} MiB Texte"
            );
            let help = text!(
                "Save only the part that is needed, or save it as CSV.",
                "Speichern Sie nur den benötigten Teil, oder speichern Sie als CSV."
            );
            return Err(Diagnostic::error(Code::LimitExceeded, message).in_table(TablePlace::whole(name)).help(help));
        }
        left -= size;
        members.push(member_name);
    }
    Ok(members)
}

/// Rows in which a table's headings are looked for.
pub const HEADING_ROWS: usize = 50;
