//! The sheets and columns of a list, and what each is taken for, also where the list cannot be read as it is.

use std::ops::ControlFlow;

use super::bills;
use super::dates::DateHeading;
use super::headings::{Headings, Roles};
use super::list::{self, ListOptions};
use crate::base::diagnostic::{Diagnostic, Place};
use crate::base::text::{Text, text};
use crate::data::table::cell::is_value;
use crate::data::table::{HEADING_ROWS, Row, Seekable, for_each_sheet, unreadable};
use crate::language::model::Tariff;

const MOST_COLUMNS: usize = 200;

pub enum Reading {
    Id,
    As(Text),
    Unused,
    /// The list is refused until it is assigned or left out.
    Unclear,
}

pub struct Column {
    pub position: usize,
    /// In the row that has the ids' heading.
    pub heading: String,
    /// With the rows of headings below that.
    pub full_heading: String,
    pub sample: String,
    pub reading: Reading,
}

#[derive(Default)]
pub struct Preview {
    /// Those that are neither empty nor hidden.
    pub sheets: Vec<String>,
    /// Where it is clear which one holds the list.
    pub sheet: Option<String>,
    pub columns: Vec<Column>,
}

impl Preview {
    pub fn of(
        name: &str,
        file: &mut dyn Seekable,
        tariff: &Tariff,
        options: &ListOptions,
    ) -> Result<Preview, Diagnostic> {
        let sheet = options.sheet.clone().or_else(|| list::chosen_sheet(name, file, tariff, options));
        let mut preview = Preview { sheet, ..Preview::default() };
        file.rewind().map_err(|error| unreadable(name, &error))?;
        for_each_sheet(name, file, &mut |sheet| {
            let rows = sheet.first_rows(HEADING_ROWS)?;
            if !rows.is_empty() && !sheet.is_hidden {
                preview.sheets.push(sheet.name.clone());
                if preview.sheet.as_ref().map_or(preview.columns.is_empty(), |chosen| *chosen == sheet.name) {
                    preview.columns = columns(tariff, &rows, options);
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(preview)
    }
}

/// Without a column of ids, the headings are taken to be the first row with the most words.
fn guessed<'r>(rows: &'r [Row], options: &ListOptions) -> Option<Headings<'r>> {
    let main = rows.iter().rev().max_by_key(|row| row.filled().filter(|cell| !is_value(cell.text)).count())?;
    Some(Headings {
        below: Vec::new(),
        assigned: options.assigned.clone(),
        ..Headings::around(rows, main, main.width())
    })
}

fn columns(tariff: &Tariff, rows: &[Row], options: &ListOptions) -> Vec<Column> {
    let Some(mut headings) = list::headings(tariff, rows, options).or_else(|| guessed(rows, options)) else {
        return Vec::new();
    };
    let (roles, unclear) = roles_despite_errors(tariff, &mut headings);
    let last_heading = headings.below.last().unwrap_or(&headings.main).line;
    let column = |position: usize| {
        let heading = headings.main.text(position);
        let parts = [headings.main].into_iter().chain(headings.below.iter().copied()).map(|row| row.text(position));
        let mut below = rows.iter().filter(|row| row.line > last_heading).map(|row| row.text(position));
        let reading = match () {
            () if options.of_bills && bills::is_receipt(heading) => {
                Reading::As(text!("the day of receipt", "Tag des Zugangs"))
            }
            () if options.of_bills && bills::is_objection(heading) => {
                Reading::As(text!("an objection", "Tag eines Widerspruchs"))
            }
            () if position == headings.id => Reading::Id,
            () if unclear.contains(&position) => Reading::Unclear,
            () if headings.assigned.get(&position) == Some(&None) => Reading::Unused,
            () => reading(tariff, &roles, position),
        };
        Column {
            position,
            heading: heading.to_owned(),
            full_heading: parts.collect::<Vec<_>>().join(" ").trim().to_owned(),
            sample: below.find(|text| !text.is_empty()).unwrap_or_default().chars().take(40).collect(),
            reading,
        }
    };
    (0..headings.width().min(MOST_COLUMNS)).map(column).filter(|column| !column.full_heading.is_empty()).collect()
}

/// With the columns that had to be left out for that.
fn roles_despite_errors<'r>(tariff: &Tariff, headings: &mut Headings<'r>) -> (Roles<'r>, Vec<usize>) {
    let mut unclear = Vec::new();
    loop {
        let blamed = match headings.roles(tariff, |_| false) {
            Ok(roles) => return (roles, unclear),
            Err(error) => match &error.place {
                Place::Table(place) => place.column.map(|column| column.saturating_sub(1)),
                _ => None,
            },
        };
        let Some(column) = blamed.filter(|column| !unclear.contains(column) && unclear.len() < MOST_COLUMNS) else {
            return (Roles::default(), unclear);
        };
        unclear.push(column);
        headings.assigned.insert(column, None);
    }
}

fn reading(tariff: &Tariff, roles: &Roles<'_>, position: usize) -> Reading {
    let belongs = |own: &&super::InputColumn| {
        let readings = own.readings.iter().flat_map(|readings| [Some(readings.old), readings.factor]);
        readings.chain([Some(own.column), own.unit_column]).any(|column| column == Some(position))
    };
    let input = roles.inputs.iter().find(belongs).map(|own| own.describe(&tariff[own.input]));
    let dates = roles.dates.columns.iter().find(|(column, _)| *column == position).map(|(_, heading)| match heading {
        DateHeading::From { .. } => text!("First day", "Erster Tag"),
        DateHeading::To { .. } => text!("Last day", "Letzter Tag"),
        DateHeading::Span => text!("Period", "Zeitraum"),
    });
    input.or(dates).map_or(Reading::Unused, Reading::As)
}
