//! The tables in a file, which is recognised by its content.

use std::io::{self, Read, Seek};
use std::sync::Arc;

use zip::ZipArchive;

use super::book::{Book, Grid, Ods, Tab, Xls, Xlsx};
use super::decode::{decode_bytes, decode_text};
use super::row::{Flow, Seekable, too_large, unreadable};
use super::sheet::{Content, ReadBytes, ReadRow, Sheet};
use super::text_table::not_a_table;
use super::web_answer;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;

type Visit<'v> = &'v mut dyn FnMut(&mut Sheet<'_>) -> Flow;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const TEXT_ENDINGS: [&str; 3] = [".csv", ".txt", ".tsv"];
const BOOK_ENDINGS: [&str; 3] = [".xlsx", ".xls", ".ods"];

fn has_ending(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.to_lowercase().ends_with(ending))
}

/// Visits each table in a file.
pub fn for_each_sheet(name: &str, file: &mut dyn Seekable, visit: Visit<'_>) -> Result<(), Diagnostic> {
    open(name, file, true, visit)
}

fn open(name: &str, file: &mut dyn Seekable, is_outermost: bool, visit: Visit<'_>) -> Result<(), Diagnostic> {
    let failed = |error: io::Error| unreadable(name, &error);
    let mut start = Vec::new();
    Read::take(&mut *file, 16).read_to_end(&mut start).and_then(|_| file.rewind()).map_err(failed)?;
    if start.starts_with(ZIP) {
        return open_archive(name, file, is_outermost, visit);
    }
    if start.starts_with(COMPOUND_FILE) {
        return for_each_worksheet(name, &mut Xls::open(name, file)?.ok_or_else(|| not_a_table(name))?, visit);
    }
    if start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start).trim_ascii_start().starts_with(b"{") {
        let mut json = Vec::new();
        Read::take(file, limits::WORKBOOK_PART_BYTES as u64).read_to_end(&mut json).map_err(failed)?;
        let mut table = io::Cursor::new(web_answer::table(name, decode_text(&json)?.0.as_bytes())?);
        return visit(&mut Sheet::of_text(name, Content::File(&mut table))?).map(drop);
    }
    let open_end = last_line_if_open(file).map_err(failed)?;
    visit(&mut Sheet { open_end, ..Sheet::of_text(name, Content::File(file))? }).map(drop)
}

fn last_line_if_open(file: &mut dyn Seekable) -> io::Result<Option<String>> {
    let (length, mut end) = (file.seek(io::SeekFrom::End(0))?, Vec::new());
    file.seek(io::SeekFrom::Start(length.saturating_sub(16 * 1024)))?;
    file.read_to_end(&mut end)?;
    let line = memchr::memrchr2(b'\n', b'\r', &end).and_then(|before| end.get(before + 1..));
    Ok(line.filter(|line| !line.is_empty()).map(|line| decode_bytes(line).replace('\0', "")))
}

fn open_archive(name: &str, file: &mut dyn Seekable, is_outermost: bool, visit: Visit<'_>) -> Result<(), Diagnostic> {
    let mut archive = ZipArchive::new(file).map_err(|error| unreadable(name, &error))?;
    let members = unpackable_members(name, &mut archive)?;
    let mut read = |member: &str| {
        let mut bytes = Vec::new();
        archive.by_name(member).ok()?.take(limits::WORKBOOK_PART_BYTES as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    };
    if let Some(workbook) = read("xl/workbook.xml") {
        let was_never_calculated = memchr::memmem::find(&workbook, b"fullCalcOnLoad=\"1\"").is_some();

        return for_each_worksheet(name, &mut Xlsx::open(name, archive.into_inner(), was_never_calculated)?, visit);
    }
    if read("mimetype").is_some_and(|kind| kind.starts_with(b"application/vnd.oasis.opendocument.spreadsheet")) {
        return for_each_worksheet(name, &mut Ods::open(name, archive)?, visit);
    }
    let is_table = |member: &&String| has_ending(member, &TEXT_ENDINGS) || has_ending(member, &BOOK_ENDINGS);
    let tables: Vec<&String> =
        members.iter().filter(is_table).filter(|own| is_outermost && !own.starts_with("__MACOSX")).collect();
    for member in &tables {
        let label = if tables.len() == 1 { name.to_owned() } else { format!("{name} › {member}") };
        let mut with_bytes =
            |read: ReadBytes<'_>| read(&mut archive.by_name(member).map_err(|error| unreadable(name, &error))?);
        if has_ending(member, &BOOK_ENDINGS) {
            let mut inner = Vec::new();
            with_bytes(&mut |bytes| bytes.read_to_end(&mut inner).map(drop).map_err(|error| unreadable(name, &error)))?;
            open(&label, &mut io::Cursor::new(inner), false, visit)?;
        } else if visit(&mut Sheet {
            name: (*member).clone(),
            ..Sheet::of_text(&label, Content::Member(&mut with_bytes))?
        })?
        .is_break()
        {
            break;
        }
    }
    Ok(())
}

fn for_each_worksheet(name: &str, book: &mut dyn Book, visit: Visit<'_>) -> Result<(), Diagnostic> {
    let mut tabs = book.tabs();
    // A Destatis report repeats its printed sheets in `csv-…` sheets, which are the ones to read.
    let for_programs =
        |tab: &Tab| tab.name.strip_prefix("csv-").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if tabs.iter().any(for_programs) {
        tabs.retain(for_programs);
    }
    for tab in &tabs {
        let label: Arc<str> = if tabs.len() == 1 { name.into() } else { format!("{name} › {}", tab.name).into() };
        let mut scan = |visit: ReadRow<'_>| {
            let mut grid = Grid::new(&label, visit);
            book.scan(&tab.name, &mut grid)?;
            grid.end_row().map(drop)
        };
        let content = Content::Worksheet(&mut scan);
        let (label, name, is_hidden) = (label.clone(), tab.name.clone(), tab.is_hidden);
        if visit(&mut Sheet { label, name, is_hidden, content, separator: None, open_end: None })?.is_break() {
            break;
        }
    }
    Ok(())
}

/// The names of an archive's members, once it is known that they unpack within the limits, whatever sizes they claim.
pub fn unpackable_members(name: &str, archive: &mut ZipArchive<impl Read + Seek>) -> Result<Vec<String>, Diagnostic> {
    let (mut left, mut members) = (limits::UNPACKED_BYTES as u64, Vec::new());
    for position in 0..archive.len() {
        let member = archive.by_index(position).map_err(|error| unreadable(name, &error))?;
        let member_name = String::from_utf8_lossy(member.name_raw()).into_owned();
        let is_held = (member_name.starts_with("xl/") && !member_name.starts_with("xl/worksheets/"))
            || has_ending(&member_name, &BOOK_ENDINGS);
        let allowed = if is_held { left.min(limits::WORKBOOK_PART_BYTES as u64) } else { left };
        let size = if member.size() > allowed {
            member.size()
        } else {
            io::copy(&mut member.take(allowed + 1), &mut io::sink()).map_err(|error| unreadable(name, &error))?
        };
        if size > allowed {
            return Err(too_large(name));
        }
        left -= size;
        members.push(member_name);
    }
    Ok(members)
}
