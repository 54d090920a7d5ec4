//! Readers for files as people save them: tables of any kind, and the layouts that index data comes in.

pub mod assignment;
mod cell;
mod collect;
mod cross;
pub mod customers;
mod decode;
mod energy_report;
mod flat;
pub mod heading;
mod long;
mod sheet;
mod text_table;
mod wide;
mod workbook;

use std::ops::ControlFlow;

pub use cell::{Conventions, Dialect};
pub use collect::too_much;
pub use decode::{TextFormat, decode_text};
pub use sheet::{Row, Seekable, Sheet, for_each_sheet};
pub use text_table::{Chunk, Chunks, TextRows};

use crate::diagnostic::{Code, Diagnostic, TablePlace};
use crate::series::{DataSet, Wanted};
use crate::text::text;
use collect::Collector;

/// Rows in which a table's headings are looked for.
pub const HEADING_ROWS: usize = 50;

enum Layout {
    Flat(flat::Flat),
    EnergyReport(energy_report::EnergyReport),
    Long(long::Long),
    Wide(wide::Wide),
    Cross,
}

fn recognise(sheet: &Sheet<'_>, first_rows: &[Row]) -> Result<Option<Layout>, Diagnostic> {
    for row in first_rows {
        if let Some(layout) = flat::Flat::from_heading(row)
            .map(Layout::Flat)
            .or_else(|| energy_report::EnergyReport::from_heading(row).map(Layout::EnergyReport))
        {
            return Ok(Some(layout));
        }
        if let Some(long) = long::Long::from_heading(row)? {
            return Ok(Some(Layout::Long(long)));
        }
    }
    if cross::is_needed_for(first_rows) {
        return Ok(Some(Layout::Cross));
    }
    Ok(wide::Wide::from_rows(first_rows, sheet.table_number())?.map(Layout::Wide))
}

/// Reads the index data in a CSV file, zip archive or workbook. `notes` gets the sheets that hold none.
pub fn read_data(
    name: &str,
    file: &mut dyn Seekable,
    wanted: &Wanted,
    dialect: Dialect,
    notes: &mut Vec<Diagnostic>,
) -> Result<DataSet, Diagnostic> {
    let (mut data, mut recognised, mut passed) = (DataSet::default(), false, Vec::new());
    for_each_sheet(name, file, &mut |sheet| {
        let first_rows = sheet.first_rows(HEADING_ROWS)?;
        let Some(layout) = recognise(sheet, &first_rows)? else {
            passed.extend((!first_rows.is_empty()).then(|| not_index_data(sheet.label())));
            return Ok(ControlFlow::Continue(()));
        };
        recognised = true;
        let is_download =
            matches!(layout, Layout::Flat(_) | Layout::EnergyReport(_)) || cross::table_number(&first_rows).is_some();
        let conventions = Conventions::new(dialect, sheet, is_download);
        data.append(conventions.settle(|conventions| {
            let mut collector = Collector::new(sheet.label(), wanted, conventions, data.value_count());
            match &layout {
                Layout::Flat(flat) => flat.read(sheet, &mut collector),
                Layout::EnergyReport(report) => report.read(sheet, &mut collector),
                Layout::Long(long) => long.read(sheet, &mut collector),
                Layout::Wide(wide) => wide.read(sheet, &mut collector),
                Layout::Cross => cross::read(sheet, &mut collector),
            }?;
            Ok(collector.finish())
        })?);
        Ok(ControlFlow::Continue(()))
    })?;
    if !recognised {
        return Err(not_index_data(name));
    }
    notes.extend(passed.into_iter().map(|mut note| {
        note.severity = crate::diagnostic::Severity::Warning;
        note
    }));
    Ok(data)
}

fn not_index_data(file: &str) -> Diagnostic {
    let help = text!(
        "Use a Destatis download, a table with the columns series, period and value, or one with periods in its first column and a heading for each series.",
        "Verwenden Sie einen Destatis-Download, eine Tabelle mit den Spalten Reihe, Zeitraum und Wert oder eine mit Zeiträumen in der ersten Spalte und einer Überschrift je Reihe."
    );
    Diagnostic::error(
        Code::NotATable,
        text!("No index values were found in it", "Darin wurden keine Indexwerte gefunden"),
    )
    .in_table(TablePlace::whole(file))
    .help(help)
}
