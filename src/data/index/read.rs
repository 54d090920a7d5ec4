//! Recognises the layout of each table in a file, and reads it.

use std::ops::ControlFlow;

use super::collect::{Collector, not_index_data};
use super::{cross, energy_report, flat, long, wide};
use crate::base::diagnostic::Diagnostic;
use crate::data::series::{DataSet, Wanted};
use crate::data::table::{Conventions, Dialect, HEADING_ROWS, Row, Seekable, Sheet, for_each_sheet};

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
        note.severity = crate::base::diagnostic::Severity::Warning;
        note
    }));
    Ok(data)
}
