//! The plain table with one column of periods and a series in each other one.

use super::aside::{self, Aside};
use super::captions::{Captions, cannot_be_placed, facet_of_sheet};
use super::collect::{Collector, Description, Occasion, Slot};
use super::periods::{self, Periods, is_period, is_period_heading};
use super::sections::{Section, is_number, stacked};
use super::wide_heading::{Heading, Named, Role, label_of};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::text;
use crate::data::account::Omission;
use crate::data::series::{Facet, Identity, Measured, is_table_number};
use crate::data::table::cell::is_value;
use crate::data::table::{Cell, Row, heading, statement};

pub struct Wide<'r> {
    sheet_name: &'r str,
    periods: Periods,
    roles: Vec<Role>,
    /// What names a column whose heading is only "Wert".
    title: Option<String>,
    /// The lines above the sheet's first table, and those below its last.
    outermost: Captions<'r>,
}

fn no_heading(cell: Cell<'_>) -> Diagnostic {
    let help =
        text!("Put the name of each series above its column.", "Schreiben Sie über jede Spalte den Namen ihrer Reihe.");
    cell.refuse(text!("These values have no heading", "Diese Werte haben keine Überschrift"), help)
}

fn headed_periods<'r>(rows: impl Iterator<Item = &'r Row>) -> Option<Periods> {
    let headed = |row: &Row| Some(Periods::under(row, row.filled().find(|cell| is_period_heading(cell.text))?.column));
    rows.filter(|row| row.filled().count() > 1).find_map(headed)
}

/// Where the periods are; `None` if no row has one and a value.
pub fn periods_of(rows: &[Row]) -> Option<Periods> {
    let has_value =
        |row: &Row, periods: &Periods| row.filled().any(|cell| !periods.has(cell.column) && is_value(cell.text));
    match headed_periods(rows.iter()) {
        Some(periods) => rows.iter().any(|row| periods.are_in(row) && has_value(row, &periods)).then_some(periods),
        None => rows.iter().find_map(|row| {
            let first = row.filled().next().filter(|first| is_period(first.text))?;
            Some(Periods::in_column(first.column)).filter(|periods| has_value(row, periods))
        }),
    }
}

fn is_total(row: &Row, periods: &Periods) -> bool {
    let labels = [row.first(), row.cell(periods.column)];
    labels
        .iter()
        .any(|cell| (periods.has(cell.column) || !periods.are_in(row)) && statement::summary(cell.text).is_some())
        && row.filled().any(|cell| is_value(cell.text))
}

/// A row with numbers is data even if its period is mistyped, unless it stands above the first heading.
fn sections<'r>(rows: &[&'r Row], periods: &Periods) -> Vec<Section<'r>> {
    let has_number = |row: &Row| row.filled().any(|cell| !periods.has(cell.column) && is_number(cell.text));
    let is_dated =
        |row: &Row| periods.are_in(row) && (row.filled().count() > 1 || periods::year(&row.words()).is_none());
    let is_line = |row: &Row| {
        let label = row.text(periods.column);
        is_period_heading(label)
            || label_of(row, periods).is_some()
            || (!label.is_empty() && statement::is_remark(label))
    };
    let above = rows.iter().take_while(|row| !(is_dated(row) && row.filled().count() > 1));
    let is_heading =
        |row: &&&Row| row.filled().any(|cell| !periods.has(cell.column)) && (!has_number(row) || is_line(row));
    let start = above.filter(is_heading).last().map_or(0, |row| row.line);
    stacked(rows.iter().copied(), |row| row.line > start && (is_dated(row) || (has_number(row) && !is_line(row))))
}

pub fn read(
    rows: &[Row],
    mut periods: Periods,
    sheet_name: &str,
    collector: &mut Collector<'_>,
) -> Result<(), Diagnostic> {
    let (totals, rows): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| is_total(row, &periods));
    totals.iter().for_each(|row| collector.account.leave_out(Omission::Total, row.first()));
    let sections = sections(&rows, &periods);
    let outermost = Captions(sections.last().map(|last| last.below.clone()).unwrap_or_default());
    periods.year = periods::year(sheet_name);
    let mut wide = Wide { sheet_name, periods, roles: Vec::new(), title: None, outermost };
    for section in &sections {
        wide.begin(section, collector)?;
        wide.read_values(&section.data, collector)?;
    }
    wide.periods.finish()
}

/// A column of values while it is read.
struct Reading {
    column: usize,
    identity: Identity,
    /// By its heading, and by the columns beside it so far.
    headed: Measured,
    current: Measured,
    asides: Vec<(usize, Aside)>,
    slot: Option<Slot>,
}

impl<'r> Wide<'r> {
    fn series(&self) -> impl Iterator<Item = (usize, &Named)> {
        self.roles
            .iter()
            .enumerate()
            .filter_map(|(column, role)| if let Role::Series(named) = role { Some((column, named)) } else { None })
    }

    fn begin(&mut self, section: &Section<'r>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        if let Some(periods) = headed_periods(section.above.iter().rev().copied()).filter(|_| !self.roles.is_empty()) {
            self.periods.finish()?;
            self.periods.year = std::mem::replace(&mut self.periods, periods).year;
        }
        let mut heading = Heading::of(&section.above, &section.data, &self.periods);
        if heading.names.is_empty() && self.roles.is_empty() {
            heading.names.extend(heading.units_below.pop());
        }
        self.periods.year = heading.captions.year().or(self.periods.year);
        self.check_belongs_below(&section.above)?;
        let captions = Captions([heading.captions.0.as_slice(), &section.below].concat());
        captions.account_for(&mut collector.account);
        match heading.names.last() {
            Some(names) => self.take_heading(&heading, names, &captions, section, collector),
            None if self.roles.is_empty() => section.data.first().map_or(Ok(()), |row| Err(no_heading(row.first()))),
            None => self.go_on(&heading),
        }
    }

    /// A unit with empty rows around it may be a title as well as a footer of the table before.
    fn check_belongs_below(&self, lines: &[&Row]) -> Result<(), Diagnostic> {
        let is_open = self.series().any(|(_, named)| named.measured == Measured::Unstated);
        let is_adrift =
            |(row, next): &(&&Row, &&Row)| next.line > row.line + 1 && !statement::measures(&row.words()).is_empty();
        let adrift = lines.iter().zip(lines.iter().skip(1)).find(is_adrift).filter(|_| is_open);
        adrift.map_or(Ok(()), |(row, _)| Err(cannot_be_placed(row.first())))
    }

    fn take_heading(
        &mut self,
        heading: &Heading<'r>,
        names: &Row,
        captions: &Captions<'r>,
        section: &Section<'r>,
        collector: &mut Collector<'_>,
    ) -> Result<(), Diagnostic> {
        let width = section.data.iter().chain(&heading.names).map(|row| row.width()).max().unwrap_or(0);
        let roles = (0..width).map(|column| heading.role(column, &section.data, &self.periods));
        let earlier = std::mem::replace(&mut self.roles, roles.collect::<Result<_, _>>()?);
        let (all, title): (Vec<String>, _) =
            (self.series().map(|(_, named)| named.name().to_owned()).collect(), heading.captions.title());
        let of_sheet = heading::name_and_unit(self.sheet_name).1;
        for (column, role) in self.roles.iter_mut().enumerate() {
            match role {
                Role::Series(named) if named.measured == Measured::Unstated => {
                    let before = earlier.iter().find_map(|own| match own {
                        Role::Series(own) if own.name() == named.name() && (title.is_none() || !own.is_generic()) => {
                            Some(own.measured.clone())
                        }
                        _ => None,
                    });
                    named.measured = match captions.measured_for(named.name(), &all)?.or(before) {
                        Some(measured) => measured,
                        None if title.is_some() && !earlier.is_empty() => of_sheet.clone(),
                        None => self.outermost.measured_for(named.name(), &all)?.unwrap_or(of_sheet.clone()),
                    };
                }
                Role::LeftOut | Role::Aside(Aside::Remark) => {
                    collector.account.leave_out(Omission::Column, names.cell(column))
                }
                _ => {}
            }
        }
        if earlier.is_empty() {
            self.outermost.0.extend(&heading.captions.0);
        }
        self.title = title.or(self.title.take());
        collector.account.understand(text!(
            "a series in each column, with the headings in line {line} and the periods in column {column}",
            "je Spalte eine Reihe, mit den Überschriften in Zeile {line} und den Zeiträumen in Spalte {column}",
            line = names.line,
            column = names.cell(self.periods.column).place().column
        ));
        Ok(())
    }

    /// For lines between the values that are no new heading.
    fn go_on(&mut self, heading: &Heading<'r>) -> Result<(), Diagnostic> {
        let all: Vec<String> = self.series().map(|(_, named)| named.name().to_owned()).collect();
        let new_title = heading.captions.title().filter(|_| self.series().all(|(_, named)| named.is_generic()));
        let is_placed = |row: &&&Row| {
            let line = row.words();
            let is_harmless =
                statement::is_remark(&line) || statement::is_sentence(&line) || periods::year(&line).is_some();
            let is_statement = !statement::measures(&line).is_empty()
                && (heading::name_and_unit(&line).1 == Measured::Unstated
                    || heading::measured(&line).is_some()
                    || all.iter().any(|name| line.contains(name)));
            new_title.is_some()
                || line.starts_with('#')
                || ((is_harmless || is_statement) && !statement::calls_provisional(&line))
        };
        if let Some(unclear) = heading.captions.0.iter().find(|row| !is_placed(row)) {
            return Err(cannot_be_placed(unclear.first()));
        }
        for (column, role) in self.roles.iter_mut().enumerate() {
            let Role::Series(named) = role else { continue };
            let own = Some(heading.measured(column, Measured::Unstated, &self.periods)?)
                .filter(|own| *own != Measured::Unstated);
            named.measured = match (own, heading.captions.measured_for(named.name(), &all)?, heading.captions.0.last())
            {
                (Some(own), ..) => own,
                (_, stated, _) if new_title.is_some() => stated.unwrap_or_default(),
                // It might be meant for the values above it too.
                (_, Some(_), Some(line)) if named.measured == Measured::Unstated => {
                    return Err(cannot_be_placed(line.first()));
                }
                (_, Some(stated), _) if stated.is_of_a_kind_with(&named.measured) || all.len() == 1 => stated,
                _ => named.measured.clone(),
            };
        }
        self.title = new_title.or(self.title.take());
        Ok(())
    }

    fn identity(&self, named: &Named) -> Identity {
        // The heading as it is written finds the series too.
        let facet = |written: &String| match heading::name_and_unit(written).0 {
            name if name == heading::name_and_marked_unit(written).0 => Facet::new(name, ""),
            name => Facet::new(name, written),
        };
        let mut facets: Vec<Facet> = named.names.iter().map(facet).collect();
        let table = Some(self.sheet_name).filter(|name| is_table_number(name));
        if named.is_generic() && table.is_none() && self.series().count() == 1 {
            let mut better: Vec<Facet> =
                self.title.iter().map(|title| Facet::new(title, "")).chain(facet_of_sheet(self.sheet_name)).collect();
            better.dedup();
            if let Some(first) = better.first_mut() {
                first.label = named.name().to_owned();
                facets = better;
            }
        }
        Identity { facets, table: Facet::new(table.unwrap_or_default(), ""), ..Identity::default() }
    }

    /// Several columns of a kind each belong to the series before them. A single one belongs to all that it follows.
    fn asides_of(&self, series: usize) -> Vec<(usize, Aside)> {
        let all = || {
            self.roles
                .iter()
                .enumerate()
                .filter_map(|(column, role)| if let Role::Aside(kind) = role { Some((column, *kind)) } else { None })
        };
        let belongs = |&(column, kind): &(usize, Aside)| {
            let before = self.series().map(|(own, _)| own).filter(|own| *own < column).last();
            let is_alone = kind == Aside::Remark || all().filter(|(_, other)| *other == kind).count() == 1;
            before.is_none_or(|before| before == series || (is_alone && series < column))
        };
        all().filter(belongs).collect()
    }

    fn read_values(&mut self, data: &[&Row], collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
        let reading = |(column, named): (usize, &Named)| {
            let (headed, current) = (named.measured.clone(), named.measured.clone());
            Reading {
                column,
                identity: self.identity(named),
                headed,
                current,
                asides: self.asides_of(column),
                slot: None,
            }
        };
        let mut readings: Vec<Reading> = self.series().map(reading).collect();
        let is_only = readings.len() == 1;
        for row in data {
            let is_unheaded = |cell: &Cell<'_>| matches!(self.roles.get(cell.column), None | Some(Role::Unheaded));
            if let Some(stray) = row.filled().find(|cell| is_unheaded(cell) && !self.periods.has(cell.column)) {
                return Err(no_heading(stray));
            }
            if row.is_from_text() && readings.last().is_some_and(|last| last.column >= row.width()) {
                collector.account.leave_out(Omission::ShortRow, row.first());
            }
            let is_void = |cell: &Cell<'_>| {
                matches!(self.roles.get(cell.column), Some(Role::Aside(Aside::Status)))
                    && heading::is_one_of(cell.text, &["cancelled", "abgesagt", "storniert"])
            };
            if let Some(status) = row.filled().find(is_void) {
                collector.account.leave_out(Omission::Remark, status);
                continue;
            }
            let period = self.periods.read(row, collector.conventions)?;
            readings.iter_mut().try_for_each(|reading| reading.take(row, period.into(), is_only, collector))?;
        }
        Ok(())
    }
}

impl Reading {
    fn take(
        &mut self,
        row: &Row,
        mut occasion: Occasion,
        is_only: bool,
        collector: &mut Collector<'_>,
    ) -> Result<(), Diagnostic> {
        let (cell, mut stated) = (row.cell(self.column), None);
        for (aside, kind) in self.asides.iter().map(|(column, kind)| (row.cell(*column), kind)) {
            if is_number(cell.text) {
                kind.qualify(&mut occasion, aside, collector.conventions)?;
            }
            // Of several series, a column for all does not overrule one that has its own.
            let own = kind
                .measured(aside)?
                .filter(|_| is_only || self.headed == Measured::Unstated || aside.column == self.column + 1);
            if own.is_some() {
                stated = Some(aside::joined(stated.as_ref().unwrap_or(&self.headed), own, aside)?);
            }
        }
        let mut measured = stated.unwrap_or_else(|| self.current.clone());
        for (column, _) in self.asides.iter().filter(|(_, kind)| *kind == Aside::Remark) {
            let remark = row.cell(*column);
            let is_for_others = !is_only
                && measured != Measured::Unstated
                && !statement::measures(remark.text).iter().any(|own| own.is_of_a_kind_with(&measured));
            if !is_for_others {
                measured = aside::with_remark(measured, remark, self.slot.is_none())?;
            }
        }
        let slot = match self.slot.filter(|_| measured == self.current) {
            Some(slot) => slot,
            None => collector.slot(
                Description { identity: self.identity.clone(), measured: measured.clone(), source: None },
                cell,
            )?,
        };
        (self.slot, self.current) = (Some(slot), measured);
        collector.add(slot, cell, occasion)
    }
}
