//! Tables with a row for each year and a column for each month, as in Destatis's long series of energy prices.

use super::captions::{Captions, facet_of_sheet};
use super::collect::{Collector, Description};
use super::periods::{self, is_part, is_period_heading, no_year, part_in};
use super::sections::{is_number, stacked};
use crate::base::calendar::{Days, Grain, Period};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::text;
use crate::data::account::Omission;
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::{Row, heading, statement};

fn is_heading(row: &Row) -> bool {
    is_part(row.text(1)) && is_part(row.text(2))
}

pub fn fits(rows: &[Row]) -> bool {
    rows.iter().skip_while(|row| !is_heading(row)).any(|row| periods::year(row.text(0)).is_some())
}

/// Its workbook also has texts, charts and their scratch cells.
pub fn is_from_destatis(rows: &[Row]) -> bool {
    fits(rows)
        && rows.iter().any(|row| heading::is_one_of(row.text(0), &["berichtsjahr", "reportingyear"]))
        && rows.iter().any(|row| row.text(0).ends_with(['.', '…']) && periods::year(row.text(0)).is_some())
}

/// "GP09-3522 22 Erdgas, bei Abgabe an Handel und Gewerbe".
fn coded(line: &str) -> Option<Facet> {
    let words: Vec<&str> = line.split_whitespace().collect();
    words
        .first()
        .filter(|first| ["GP", "CC", "WZ"].iter().any(|start| first.starts_with(start)) && first.contains('-'))?;
    let length = 1 + words.iter().skip(1).take_while(|word| word.bytes().all(|byte| byte.is_ascii_digit())).count();
    let (code, label) = words.split_at_checked(length)?;
    Some(Facet::new(&code.concat(), &label.join(" ")))
}

/// What the lines so far say about the values that follow.
#[derive(Default)]
struct Described {
    name: Option<Facet>,
    measure: Facet,
    measured: Measured,
}

impl Described {
    fn take(&mut self, lines: &Captions<'_>, is_download: bool) -> Result<(), Diagnostic> {
        let mut uncoded = lines.clone();
        uncoded.0.retain(|row| coded(&row.words()).is_none());
        let last =
            uncoded.0.last().map(|row| row.words()).filter(|line| is_download && statement::measures(line).is_empty());
        let title = last.or_else(|| uncoded.title());
        let stated = uncoded.measured_for("", &[]);
        if let Some(measured) =
            if is_download { stated.unwrap_or(Some(Measured::Other(String::new()))) } else { stated? }
        {
            let states = uncoded.0.iter().rev().find(|row| !statement::measures(&row.words()).is_empty());
            let name = states
                .map(|row| heading::name_and_unit(&row.words()).0.to_owned())
                .filter(|_| is_download && measured.base_year().is_some());
            (self.measured, self.measure) = (measured, Facet::new("", &name.unwrap_or_default()));
        }
        let code = lines.0.iter().rev().find_map(|row| coded(&row.words()));
        self.name = code.or(title.map(|title| Facet::new(&title, ""))).or(self.name.take());
        Ok(())
    }
}

pub fn read(rows: &[Row], sheet_name: &str, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
    let is_download = is_from_destatis(rows);
    let is_data = |row: &Row| {
        !is_heading(row)
            && (periods::year(row.text(0)).is_some() || row.filled().skip(1).any(|cell| is_number(cell.text)))
    };
    let (mut described, mut parts) =
        (Described { measured: heading::name_and_unit(sheet_name).1, ..Described::default() }, None);
    for section in stacked(rows.iter(), is_data) {
        let is_caption =
            |row: &&Row| !is_heading(row) && !row.filled().take(2).any(|cell| is_period_heading(cell.text));
        let lines = Captions(section.above.iter().copied().filter(is_caption).collect());
        parts = section.above.iter().copied().rfind(|row| is_heading(row)).or(parts);
        described.take(&lines, is_download)?;
        if described.measured == Measured::Unstated {
            described.measured = Captions(section.below.clone()).measured_for("", &[])?.unwrap_or_default();
        }
        let is_name =
            |row: &&Row| coded(&row.words()).is_some() || described.name == Some(Facet::new(&row.words(), ""));
        Captions(lines.0.into_iter().filter(|row| !is_name(row)).chain(section.below).collect())
            .account_for(&mut collector.account);
        let facets = described.name.clone().into_iter().chain(
            facet_of_sheet(sheet_name).filter(|_| described.name.as_ref().is_none_or(|name| name.label.is_empty())),
        );
        let mut identity =
            Identity { facets: facets.collect(), measure: described.measure.clone(), ..Identity::default() };
        identity.facets.dedup();
        let description = match is_download {
            true => Description::from_destatis(identity, described.measured.clone()),
            false => Description { identity, measured: described.measured.clone(), source: None },
        };
        section.data.iter().try_for_each(|row| read_year(row, parts, &description, collector))?;
    }
    collector.account.understand(text!(
        "a row for each year, with its parts across",
        "je Jahr eine Zeile, mit seinen Teilen nebeneinander"
    ));
    Ok(())
}

fn read_year(
    row: &Row,
    parts: Option<&Row>,
    description: &Description,
    collector: &mut Collector<'_>,
) -> Result<(), Diagnostic> {
    let (Some(parts), None) = (parts, statement::summary(row.text(0))) else {
        collector.account.leave_out(if parts.is_some() { Omission::Total } else { Omission::Remark }, row.first());
        return Ok(());
    };
    let is_download = description.source.is_some();
    for cell in row.filled().filter(|cell| cell.column > 0) {
        let (year, above) = (periods::year(row.text(0)).ok_or_else(|| no_year(cell))?, parts.text(cell.column));
        let is_mean =
            (is_download && cell.column == 13) || heading::is_one_of(above, &["jahresdurchschnitt", "annualaverage"]);
        let period = match part_in(above, year) {
            Some(part) => part,
            None if is_mean => Period { days: Days::of_year(year), grain: Grain::Year },
            None if is_download || statement::summary(above).is_some() || heading::key(above) == "jahr" => {
                collector.account.leave_out(Omission::Total, cell);
                continue;
            }
            None if statement::is_remark_heading(above) => {
                super::aside::with_remark(description.measured.clone(), cell, false)?;
                continue;
            }
            None => return Err(no_year(cell)),
        };
        let slot = collector.slot(description.clone(), cell)?;
        collector.add(slot, cell, period.into())?;
    }
    Ok(())
}
