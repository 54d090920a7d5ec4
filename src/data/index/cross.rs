//! Cross tables, as Destatis prints them: a value is described by the labels to its left and those above it.
//!
//! Years, months, codes and measures may each run down or across. A label that stands once holds for the
//! cells that follow it, until it or a label further out changes.

use std::collections::HashMap;
use std::ops::ControlFlow;

use super::collect::{Collector, Description, Occasion, is_percent, not_index_data, too_much};
use super::wide::is_period;
use crate::base::calendar::{Grain, MonthOfYear, Period, read_period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::text;
use crate::data::series::{Facet, Identity, Measured, is_table_number};
use crate::data::table::cell::{flag, is_value};
use crate::data::table::{Cell, Row, Sheet, heading};

#[derive(Clone, PartialEq)]
enum Label {
    Year(i32),
    /// A month or quarter of whichever year, by a month in it.
    Part(Grain, MonthOfYear),
    Period(Period),
    Unit(Measured),
    Words(String),
    Nothing,
}

impl Label {
    fn of(text: &str) -> Label {
        if text.is_empty() || heading::is_one_of(text, &["jahresdurchschnitt", "annualaverage"]) {
            return Label::Nothing;
        }
        let of_any_year =
            text.contains(char::is_alphabetic).then(|| read_period(&format!("{text} 2000"), None).ok()).flatten();
        match (read_period(text, None), of_any_year) {
            (Ok(period), _) if period.grain == Grain::Year => Label::Year(period.days.first.year()),
            (Ok(period), _) => Label::Period(period),
            (_, Some(part)) if matches!(part.grain, Grain::Month | Grain::Quarter) => {
                Label::Part(part.grain, part.days.first.month().of_year())
            }
            _ => heading::measured(text)
                .filter(|_| text.len() > 1 || text == "%")
                .map_or_else(|| Label::Words(text.to_owned()), Label::Unit),
        }
    }

    fn is_time(&self) -> bool {
        matches!(self, Label::Year(_) | Label::Part(..) | Label::Period(_))
    }
}

/// `GENESIS-Tabelle: 61111-0002`.
pub fn table_number(rows: &[Row]) -> Option<&str> {
    let (word, number) = rows.first()?.text(0).split_once(':')?;
    Some(number.trim()).filter(|number| is_table_number(number) && heading::key(word).contains("tab"))
}

/// Whether periods run across, or are spread over several columns.
pub fn is_needed_for(rows: &[Row]) -> bool {
    let is_part = |cell: Cell<'_>| matches!(Label::of(cell.text), Label::Part(..));
    let runs_across = |row: &Row| {
        let after_stub = || row.filled().skip_while(|cell| !is_period(cell.text));
        after_stub().next().is_some_and(|first| first.column > 0)
            && after_stub().all(|cell| is_period(cell.text))
            && (after_stub().count() > 1 || row.filled().count() == 1)
    };
    let first_period = rows.iter().find(|row| row.filled().any(|cell| is_period(cell.text)));
    let has_values = rows.iter().any(|row| row.filled().skip(1).any(|cell| is_value(cell.text)));
    let labelled_rows = rows
        .iter()
        .filter(|row| {
            row.filled().next().is_some_and(|first| !is_period(first.text))
                && row.filled().skip(1).any(|cell| is_value(cell.text))
        })
        .count();
    let spread = rows.iter().any(|row| row.filled().any(is_part) || has_numbered_months(row));
    table_number(rows).is_some()
        || (has_values && (spread || (labelled_rows > 0 && first_period.is_some_and(runs_across))))
}

fn has_numbered_months(row: &Row) -> bool {
    let has = |names| row.filled().any(|cell| heading::is_one_of(cell.text, names));
    has(&["jahr", "year"]) && has(&["monat", "month", "quartal", "quarter"])
}

fn is_code(words: &str) -> bool {
    words.len() <= 24 && !words.contains(char::is_lowercase)
}

/// Labels, from the outermost in, that the next row or column inherits where it leaves them empty.
#[derive(Clone, Default)]
struct Inherited(Vec<Label>);

impl Inherited {
    fn advance<'t>(&mut self, texts: impl Iterator<Item = &'t str>, read: impl Fn(usize, &str) -> Label) {
        let mut changed = false;
        for (level, text) in texts.enumerate() {
            self.0.resize(self.0.len().max(level + 1), Label::Nothing);
            let Some(label) = self.0.get_mut(level).filter(|_| changed || !text.is_empty()) else { continue };
            let new = read(level, text);
            changed |= *label != new;
            *label = new;
        }
    }
}

struct Shape<'r> {
    titles: Vec<&'r Row>,
    headings: Vec<&'r Row>,
    body: &'r [Row],
    /// The columns of labels at the left.
    stub: usize,
}

fn is_year(text: &str) -> bool {
    text.len() == 4 && is_period(text)
}

impl<'r> Shape<'r> {
    fn of(rows: &'r [Row]) -> Option<Shape<'r>> {
        let has_data = |row: &Row| {
            let mut values = row.filled().filter(|cell| cell.column > 0 && is_value(cell.text)).peekable();
            let has_own_period =
                row.filled().any(|cell| !is_value(cell.text) && Label::of(cell.text).is_time()) || is_year(row.text(0));
            values.peek().is_some() && (has_own_period || !values.all(|cell| is_period(cell.text)))
        };
        let first_data = rows.iter().position(has_data)?;
        let (above, data) = rows.split_at_checked(first_data)?;
        let data: Vec<&Row> = data.iter().filter(|row| has_data(row)).collect();
        let numbered = above.iter().rev().find(|row| has_numbered_months(row));
        let (mut stub, mut has_years) = (0, false);
        loop {
            let cells = || data.iter().map(|row| row.text(stub)).filter(|text| !text.is_empty());
            let years = !has_years && cells().next().is_some() && cells().all(is_year);
            let words = cells().filter(|text| !is_value(text)).count() * 2 >= cells().count();
            let numbers_months = numbered
                .is_some_and(|row| heading::is_one_of(row.text(stub), &["monat", "month", "quartal", "quarter"]));
            if stub >= 12 || !(stub == 0 || years || words || numbers_months) {
                break;
            }
            (stub, has_years) = (stub + 1, has_years || years);
        }
        let is_heading = |row: &&Row| row.filled().any(|cell| cell.column >= stub);
        let end_of_headings = above.iter().rposition(|row| is_heading(&row)).map_or(first_data, |last| last + 1);
        let (headings, titles) = above.iter().take(end_of_headings).partition(is_heading);
        Some(Shape { titles, headings, body: rows.get(end_of_headings..)?, stub })
    }

    /// The labels above each column of values, and whether a column of flags follows it.
    fn columns(&self) -> Vec<(usize, Inherited, bool)> {
        let width = self.body.iter().map(Row::width).max().unwrap_or(0);
        let holds_flags = |column: usize| self.body.iter().all(|row| flag(row.text(column)).is_some());
        let (mut labels, mut columns) = (Inherited::default(), Vec::new());
        for column in self.stub..width {
            labels.advance(self.headings.iter().map(|row| row.text(column)), |_, text| Label::of(text));
            if !holds_flags(column) {
                columns.push((column, labels.clone(), holds_flags(column + 1)));
            }
        }
        columns
    }

    fn stub_label(&self, column: usize, text: &str) -> Label {
        let grain = self.headings.last().and_then(|row| match heading::key(row.text(column)).as_str() {
            "monat" | "month" => Some(Grain::Month),
            "quartal" | "quarter" => Some(Grain::Quarter),
            _ => None,
        });
        let numbered = grain.zip(text.parse::<u8>().ok()).and_then(|(grain, number)| {
            Some(Label::Part(grain, MonthOfYear::new(u32::from(number) * grain.months().cast_unsigned())?))
        });
        numbered.unwrap_or_else(|| Label::of(text))
    }

    /// The measure and base that a title line states: "Verbraucherpreisindex (2020=100)".
    fn stated_measure(&self) -> Option<(&'r str, Measured)> {
        self.titles
            .iter()
            .rev()
            .map(|row| heading::name_and_unit(row.text(0)))
            .find(|(_, measured)| *measured != Measured::Unstated)
    }
}

fn period_of<'l>(labels: impl Iterator<Item = &'l Label>) -> Option<Period> {
    let (mut year, mut part) = (None, None);
    for label in labels {
        match label {
            Label::Period(period) => return Some(*period),
            Label::Year(own) => year = Some(*own),
            Label::Part(grain, month) => part = Some((*grain, *month)),
            _ => {}
        }
    }
    let (grain, month) = part.unwrap_or((Grain::Year, MonthOfYear::JANUARY));
    Some(Period::around(month.of(year?).first_day(), grain))
}

/// `None` for a rate of change.
fn describe(left: &[&Label], above: &[&Label], table: &str, stated: Option<&(&str, Measured)>) -> Option<Description> {
    let (mut facets, mut measure, mut measured) = (Vec::<Facet>::new(), Vec::new(), None);
    for (labels, is_above) in [(left, false), (above, true)] {
        let mut after_code = false;
        for label in labels {
            match label {
                Label::Unit(unit) => measured = Some(unit.clone()),
                Label::Words(words) if heading::names_a_change(words) => return None,
                Label::Words(words) => {
                    let (name, unit) = heading::name_and_unit(words);
                    measured = measured.or(Some(unit).filter(|unit| *unit != Measured::Unstated));
                    match facets.last_mut().filter(|_| after_code) {
                        _ if is_code(name) || table.is_empty() => facets.push(Facet::new(name, "")),
                        Some(coded) => *coded = Facet::new(&coded.code, name),
                        None if is_above => measure.push(name),
                        None => facets.push(Facet::new("", name)),
                    }
                    after_code = is_code(name);
                }
                _ => {}
            }
        }
    }
    if let Some((name, unit)) = stated.filter(|_| measured.is_none()) {
        measured = Some(unit.clone());
        measure.extend(measure.is_empty().then_some(*name));
    }
    let identity = Identity { facets, measure: Facet::new("", &measure.join(" ")), table: Facet::new(table, "") };
    match measured.unwrap_or_default() {
        measured if table.is_empty() => Some(Description { identity, measured, source: None }),
        measured => (!is_percent(&measured)).then(|| Description::from_destatis(identity, measured)),
    }
}

fn all_rows(sheet: &mut Sheet<'_>) -> Result<Vec<Row>, Diagnostic> {
    let (mut rows, mut widest) = (Vec::new(), 16);
    sheet.scan(&mut |row| {
        widest = widest.max(row.width());
        if row.is_footer_rule() {
            return Ok(ControlFlow::Break(()));
        }
        rows.push(row.clone());
        if rows.len() * widest > limits::TABLE_CELLS {
            Err(too_much(row.place()))
        } else {
            Ok(ControlFlow::Continue(()))
        }
    })?;
    Ok(rows)
}

pub fn read(sheet: &mut Sheet<'_>, collector: &mut Collector<'_>) -> Result<(), Diagnostic> {
    let rows = all_rows(sheet)?;
    let table = table_number(&rows).or(sheet.table_number()).unwrap_or_default();
    let shape =
        Shape::of(&rows).filter(|shape| shape.headings.len() <= 12).ok_or_else(|| not_index_data(sheet.label()))?;
    let (columns, stated) = (shape.columns(), shape.stated_measure());
    let (mut left, mut section, mut slots) = (Inherited::default(), [Label::Nothing, Label::Nothing], HashMap::new());
    let timeless = |labels: &'_ [Label]| {
        labels.iter().filter(|label| !label.is_time() && **label != Label::Nothing).cloned().collect::<Vec<_>>()
    };
    let mut described_above: Vec<Vec<Label>> = Vec::new();
    let kinds: Vec<usize> = columns
        .iter()
        .map(|(_, above, _)| timeless(&above.0))
        .map(|above| {
            described_above.iter().position(|known| *known == above).unwrap_or_else(|| {
                described_above.push(above);
                described_above.len() - 1
            })
        })
        .collect();
    let mut described_left = Vec::new();
    for row in shape.body {
        if row.filled().all(|cell| cell.column == 0)
            && !matches!(Label::of(row.text(0)), Label::Part(..) | Label::Period(_))
        {
            // A label on a line of its own heads the rows below it.
            let [time, words] = &mut section;
            let label = Label::of(row.text(0));
            *(if label.is_time() { time } else { words }) = label.clone();
            continue;
        }
        left.advance((0..shape.stub).map(|column| row.text(column)), |column, text| shape.stub_label(column, text));
        let labels: Vec<Label> = section.iter().chain(&left.0).cloned().collect();
        if std::mem::replace(&mut described_left, timeless(&labels)) != described_left {
            slots.clear();
        }
        for ((column, above, flagged), kind) in
            columns.iter().zip(&kinds).filter(|((column, ..), _)| !row.cell(*column).is_empty())
        {
            let cell = row.cell(*column);
            let slot = match slots.get(kind) {
                Some(slot) => *slot,
                None => {
                    let description = describe(
                        &labels.iter().collect::<Vec<_>>(),
                        &above.0.iter().collect::<Vec<_>>(),
                        table,
                        stated.as_ref(),
                    );
                    *slots
                        .entry(*kind)
                        .or_insert(description.map(|description| collector.slot(description, cell)).transpose()?)
                }
            };
            let Some(slot) = slot else { continue };
            let period = period_of(labels.iter().chain(&above.0)).ok_or_else(|| {
                let message = text!(
                    "No year or period is stated for this value",
                    "Zu diesem Wert ist kein Jahr oder Zeitraum angegeben"
                );
                Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(text!(
                    "Put it to the left of the value or above it.",
                    "Schreiben Sie ihn links vom Wert oder darüber."
                ))
            })?;
            collector.add(
                slot,
                cell,
                Occasion { provisional: *flagged && flag(row.text(column + 1)) == Some(true), ..period.into() },
            )?;
        }
    }
    Ok(())
}
