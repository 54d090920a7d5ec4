//! The lines around a table, and what they say about its series.

use super::periods;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{Text, quoted, text};
use crate::data::account::{Account, Omission};
use crate::data::series::{Facet, Measured};
use crate::data::table::{Cell, Row, heading, statement};

#[derive(Clone, Default)]
pub struct Captions<'r>(pub Vec<&'r Row>);

struct Statement<'r> {
    measured: Measured,
    /// The key of the words around it.
    about: String,
    row: &'r Row,
}

fn statements(row: &Row) -> Vec<Statement<'_>> {
    let line = row.words();
    let clauses: Vec<&str> =
        if statement::measures(&line).len() > 1 { line.split([';', ',', '\n']).collect() } else { vec![&line] };
    let of_clause = |clause: &str| {
        let about = heading::key(clause);
        statement::measures(clause).into_iter().map(move |measured| Statement { measured, about: about.clone(), row })
    };
    clauses.into_iter().flat_map(of_clause).collect()
}

impl<'r> Captions<'r> {
    /// A statement that names series holds for those alone; `others` are the table's.
    pub fn measured_for(&self, name: &str, others: &[String]) -> Result<Option<Measured>, Diagnostic> {
        let names = |own: &Statement<'_>, name: &str| name.len() > 2 && own.about.contains(&heading::key(name));
        let all: Vec<Statement<'_>> = self.0.iter().flat_map(|row| statements(row)).collect();
        let mut fitting: Vec<&Statement<'_>> = all.iter().filter(|own| names(own, name)).collect();
        if fitting.is_empty() {
            fitting.extend(all.iter().filter(|own| !others.iter().any(|other| names(own, other))));
        }
        let Some(first) = fitting.first() else { return Ok(None) };
        let Some(rival) = fitting.iter().find(|own| own.measured != first.measured) else {
            return Ok(Some(first.measured.clone()));
        };
        let message = text!(
            "Both {first} and {second} could hold for {name}",
            "Für {name} kommt sowohl {first} als auch {second} in Frage",
            first = first.measured.describe(),
            second = rival.measured.describe(),
            name = quoted(name)
        );
        Err(rival.row.first().refuse(message, into_the_heading()))
    }

    /// The last line that could name a series.
    pub fn title(&self) -> Option<String> {
        let is_name = |line: &String| {
            !statement::is_remark(line)
                && (line.len() == 1 || heading::measured(line).is_none())
                && periods::year(line).is_none()
                && !statement::is_sentence(line)
        };
        self.0
            .iter()
            .rev()
            .map(|row| row.words())
            .find(is_name)
            .map(|line| heading::name_and_unit(line.trim_end_matches(':')).0.to_owned())
    }

    pub fn year(&self) -> Option<i32> {
        self.0.iter().rev().find_map(|row| periods::year(&row.words()))
    }

    pub fn account_for(&self, account: &mut Account) {
        for row in &self.0 {
            match statement::measures(&row.words()).as_slice() {
                [] => account.leave_out(Omission::Remark, row.first()),
                all => account.understand(text!(
                    "line {line} states {what}",
                    "Zeile {line} nennt {what}",
                    line = row.line,
                    what = Text::all_of(all.iter().map(Measured::describe))
                )),
            }
        }
    }
}

pub fn into_the_heading() -> Text {
    text!(
        "Put the unit or base year into the series' heading, as in “Erdgas (2021=100)”, and repeat the heading where it changes.",
        "Schreiben Sie Einheit oder Basisjahr in die Überschrift der Reihe, etwa „Erdgas (2021=100)“, und wiederholen Sie die Überschrift, wo sich das ändert."
    )
}

pub fn cannot_be_placed(cell: Cell<'_>) -> Diagnostic {
    let message = text!(
        "It is not clear which values {written} is about",
        "Es ist nicht klar, für welche Werte {written} gilt",
        written = quoted(cell.text)
    );
    cell.refuse(
        message,
        into_the_heading().then(text!("Start a mere remark with #.", "Beginnen Sie eine bloße Bemerkung mit #.")),
    )
}

/// A worksheet's name, unless the spreadsheet chose it or it is a year.
pub fn facet_of_sheet(name: &str) -> Option<Facet> {
    let is_default =
        heading::is_one_of(name.trim_end_matches(char::is_numeric), &["", "tabelle", "sheet", "blatt", "table"]);
    let name = name.rsplit('/').next().unwrap_or(name).trim_end_matches(".csv");
    (!is_default && !periods::is_period(name)).then(|| Facet::new(heading::name_and_unit(name).0, ""))
}
