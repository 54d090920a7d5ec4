//! Recognises the layout of each table in a file, and reads it.

use std::ops::ControlFlow;

use super::collect::{Collector, not_index_data, too_much};
use super::{cross, energy_report, flat, long, sdmx, sections, wide, year_rows};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::limits;
use crate::base::text::text;
use crate::data::account::{Account, Omission};
use crate::data::series::{DataSet, Wanted};
use crate::data::table::{Conventions, Dialect, HEADING_ROWS, Row, Seekable, Sheet, for_each_sheet};

#[expect(clippy::large_enum_variant, reason = "there is one for a sheet")]
enum Layout {
    Flat(flat::Flat),
    EnergyReport(energy_report::EnergyReport),
    Sdmx(sdmx::Sdmx),
    Long(long::Long),
    /// A table as Destatis prints it.
    Printed,
    LongSeries,
    /// Any number of tables that someone keeps.
    Own,
}

fn recognise(first_rows: &[Row]) -> Result<Option<Layout>, Diagnostic> {
    for (position, row) in first_rows.iter().enumerate() {
        let download = flat::Flat::from_heading(row)
            .map(Layout::Flat)
            .or_else(|| energy_report::EnergyReport::from_heading(row).map(Layout::EnergyReport))
            .or_else(|| sdmx::Sdmx::from_heading(row).map(Layout::Sdmx));
        if download.is_some() {
            return Ok(download);
        }
        if let Some(long) = long::Long::from_heading(row, first_rows.get(position + 1))? {
            return Ok(Some(Layout::Long(long)));
        }
    }
    Ok(match () {
        () if cross::table_number(first_rows).is_some() => Some(Layout::Printed),
        () if year_rows::is_from_destatis(first_rows) => Some(Layout::LongSeries),
        () => tables(first_rows).iter().any(|rows| holds_values(rows)).then_some(Layout::Own),
    })
}

fn holds_values(rows: &[Row]) -> bool {
    year_rows::fits(rows) || cross::is_needed_for(rows) || wide::periods_of(rows).is_some()
}

/// Those that stand side by side.
fn tables(rows: &[Row]) -> Vec<Vec<Row>> {
    let part = |columns: std::ops::Range<usize>| {
        rows.iter().map(|row| row.part(columns.clone())).filter(|row| !row.is_blank()).collect()
    };
    sections::side_by_side(rows).into_iter().map(part).collect()
}

fn all_rows(sheet: &mut Sheet<'_>) -> Result<Vec<Row>, Diagnostic> {
    let (mut rows, mut widest) = (Vec::new(), 16);
    sheet.scan_below(0, |row| {
        widest = widest.max(row.width());
        rows.push(row.clone());
        if rows.len() * widest > limits::TABLE_CELLS { Err(too_much(row.place())) } else { Ok(()) }
    })?;
    Ok(rows)
}

fn read_own(rows: &[Row], sheet: &Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
    match wide::periods_of(rows) {
        _ if year_rows::fits(rows) => year_rows::read(rows, &sheet.name, collector),
        _ if cross::is_needed_for(rows.get(..HEADING_ROWS).unwrap_or(rows)) => {
            cross::read(rows, sheet.table_number(), collector)
        }
        Some(periods) => wide::read(rows, periods, &sheet.name, collector),
        None => {
            rows.iter()
                .filter_map(|row| row.filled().next())
                .for_each(|cell| collector.account.leave_out(Omission::Remark, cell));
            Ok(())
        }
    }
}

impl Layout {
    fn read(&self, sheet: &mut Sheet<'_>, first_rows: &[Row], collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        collector.account.understood.extend(match self {
            Layout::Flat(_) => Some(text!(
                "a flat file from Destatis, without its rates of change",
                "eine Flat-Datei von Destatis, ohne ihre Veränderungsraten"
            )),
            Layout::EnergyReport(_) => Some(text!(
                "a sheet of Destatis's report on energy prices",
                "ein Blatt des Destatis-Berichts zu den Energiepreisen"
            )),
            Layout::Sdmx(_) => {
                Some(text!("SDMX-CSV, without its rates of change", "SDMX-CSV, ohne die Veränderungsraten"))
            }
            Layout::Printed => Some(text!(
                "a table from Destatis, without its rates of change and footnotes",
                "eine Tabelle von Destatis, ohne ihre Veränderungsraten und Fußnoten"
            )),
            Layout::Long(_) | Layout::LongSeries | Layout::Own => None,
        });
        match self {
            Layout::Flat(flat) => flat.read(sheet, collector),
            Layout::EnergyReport(report) => report.read(sheet, collector),
            Layout::Sdmx(sdmx) => sdmx.read(sheet, collector),
            Layout::Long(long) => long.read(sheet, first_rows, collector),
            Layout::Printed => cross::read(&all_rows(sheet)?, cross::table_number(first_rows), collector),
            Layout::LongSeries => {
                const PRINTED_COLUMNS: usize = 14;
                let rows = all_rows(sheet)?
                    .iter()
                    .map(|row| row.part(0..PRINTED_COLUMNS))
                    .filter(|row| !row.is_blank())
                    .collect::<Vec<_>>();
                year_rows::read(&rows, &sheet.name, collector)
            }
            Layout::Own => tables(&all_rows(sheet)?).iter().try_for_each(|rows| read_own(rows, sheet, collector)),
        }
    }
}

/// What the sheets of one file have given so far.
struct Reader<'r> {
    wanted: &'r Wanted,
    dialect: Dialect,
    data: DataSet,
    /// A sheet is from Destatis's long series, whose other sheets are texts and charts.
    is_publication: bool,
    own: DataSet,
    own_error: Option<Diagnostic>,
    notes: Vec<Diagnostic>,
    unread: Vec<Account>,
}

impl Reader<'_> {
    fn take(&mut self, sheet: &mut Sheet<'_>) -> Result<(), Diagnostic> {
        let first_rows = sheet.first_rows(HEADING_ROWS)?;
        if first_rows.is_empty() {
            return Ok(());
        }
        if sheet.is_hidden {
            self.notes.push(Account::hidden_sheet(sheet.label()));
            return Ok(());
        }
        let Some(layout) = recognise(&first_rows)? else {
            self.unread.push(Account::new(sheet.label()));
            return Ok(());
        };
        self.is_publication |= matches!(layout, Layout::LongSeries);
        let is_download = !matches!(layout, Layout::Long(_) | Layout::Own);
        sheet.check_is_whole(&first_rows, is_download)?;
        let values = self.data.value_count() + self.own.value_count();
        let read = Conventions::new(self.dialect, sheet.separator, &first_rows, is_download).settle(|conventions| {
            let mut collector = Collector::new(sheet.label(), self.wanted, conventions, values);
            layout.read(sheet, &first_rows, &mut collector)?;
            if !is_download {
                collector.check_years_turn()?;
            }
            Ok(collector.finish())
        });
        match read {
            read if is_download => self.data.append(read?),
            Ok(data) => self.own.append(data),
            Err(error) => {
                self.own.accounts.push(Account::new(sheet.label()));
                self.own_error.get_or_insert(error);
            }
        }
        Ok(())
    }

    fn finish(mut self, name: &str, notes: &mut Vec<Diagnostic>) -> Result<DataSet, Diagnostic> {
        if self.is_publication {
            self.unread.extend(self.own.accounts.iter().map(|account| Account::new(&account.file)));
        } else {
            self.own_error.map_or(Ok(()), Err)?;
            self.data.append(self.own);
            self.notes
                .extend(self.unread.iter().map(|sheet| not_index_data(&sheet.file).with_severity(Severity::Warning)));
        }
        if self.data.accounts.is_empty() {
            return Err(not_index_data(name));
        }
        for mut account in self.unread {
            account.understand(text!("the whole sheet was left out", "das ganze Blatt wurde ausgelassen"));
            self.data.accounts.push(account);
        }
        notes.append(&mut self.notes);
        Ok(self.data)
    }
}

/// Reads the index data in a text file, zip archive or workbook. `notes` gets the sheets that do not count.
pub fn read_data(
    name: &str,
    file: &mut dyn Seekable,
    wanted: &Wanted,
    dialect: Dialect,
    notes: &mut Vec<Diagnostic>,
) -> Result<DataSet, Diagnostic> {
    let (data, is_publication, own, own_error, own_notes, unread) = Default::default();
    let mut reader = Reader { wanted, dialect, data, is_publication, own, own_error, notes: own_notes, unread };
    for_each_sheet(name, file, &mut |sheet| reader.take(sheet).map(ControlFlow::Continue))?;
    reader.finish(name, notes)
}
