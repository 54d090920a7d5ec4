//! What each column of a list is, by the rows above its customers.

use super::dates::{DateHeading, Dates};
use super::input_column::{InputColumn, Readings, splits};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::nearest;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::{Dimension, Unit};
use crate::data::series::Measured;
use crate::data::table::cell::is_value;
use crate::data::table::{Cell, Row, heading, statement};
use crate::language::model::{InputId, InputKind, Tariff};

/// The likeliest first.
const ID: &[&str] = &[
    "id",
    "kundenid",
    "customerid",
    "kundennummer",
    "kundennr",
    "vertragskonto",
    "kdnr",
    "kdnummer",
    "kunnr",
    "kundenno",
    "customerno",
    "customernumber",
    "vertragskontonummer",
    "vertragskontonr",
    "vkont",
    "vkonto",
    "vertragsnummer",
    "vertragsnr",
    "geschaeftspartner",
    "geschaeftspartnernummer",
    "geschaeftspartnernr",
    "gpartner",
    "gpnr",
    "gpnummer",
    "debitor",
    "debitorennummer",
    "debitorennr",
    "debitornr",
    "kunde",
    "customer",
    "vertrag",
    "anlage",
    "anlagennummer",
    "anlagennr",
    "abnahmestelle",
    "verbrauchsstelle",
    "lieferstelle",
    "objektnummer",
    "objektnr",
    "zaehlernummer",
    "zaehlernr",
    "gp",
    "vk",
    "lfdnr",
    "nr",
];
const STREET: &[&str] = &["strasse", "str", "street", "anschrift", "adresse"];
const READING: &[&str] = &["zaehlerstand", "stand", "reading", "ablesung", "ablesewert", "zaehler"];
const OLD: &[&str] = &["alt", "anfang", "beginn", "vorjahr", "vorher", "start", "old", "previous", "von"];
const NEW: &[&str] = &["neu", "ende", "endstand", "aktuell", "nachher", "end", "new", "current", "bis"];
const FACTOR: &[&str] = &["faktor", "factor", "multiplikator", "wandlerfaktor", "zaehlerfaktor", "zaehlerkonstante"];

/// The column of ids in a row of headings. A "Nr." after a street is a house number.
pub fn id_column(tariff: &Tariff, row: &Row, chosen: Option<&str>) -> Option<usize> {
    if let Some(chosen) = chosen {
        return row.filled().find(|cell| heading::key(cell.text) == heading::key(chosen)).map(|cell| cell.column);
    }
    let is_after_street = |cell: &Cell<'_>| {
        (0..cell.column).any(|before| STREET.iter().any(|word| heading::key(row.text(before)).starts_with(word)))
    };
    let is_free = |cell: &Cell<'_>, key: &str| {
        key == "id" || (tariff.input_called(cell.text).is_none() && !(key == "nr" && is_after_street(cell)))
    };
    ID.iter()
        .find_map(|key| row.filled().find(|cell| heading::key(cell.text) == *key && is_free(cell, key)))
        .map(|cell| cell.column)
}

/// Whether a heading is that of a meter's new reading or of its old one.
fn is_new_reading(text: &str) -> Option<bool> {
    let key = heading::key(
        splits(text).next().map_or(text, |(name, unit)| if Unit::parse_loosely(unit).is_some() { name } else { text }),
    );
    let has = |words: &[&str]| words.iter().any(|word| key.contains(word));
    (has(READING) && has(OLD) != has(NEW) && !has(&["datum", "date", "nummer", "wasser", "water", "strom", "gas"]))
        .then(|| has(NEW))
}

/// The row with the ids' heading, and those around it.
pub struct Headings<'r> {
    pub main: &'r Row,
    /// Units, or names under a merged heading.
    pub below: Vec<&'r Row>,
    pub above: Vec<&'r Row>,
    pub id: usize,
    /// Its name, which may state a unit.
    pub sheet: &'r str,
    /// As in the list's options.
    pub assigned: std::collections::BTreeMap<usize, Option<String>>,
}

#[derive(Default)]
pub struct Roles<'r> {
    pub inputs: Vec<InputColumn>,
    pub dates: Dates,
    pub unknown: Vec<Cell<'r>>,
    /// Headings of inputs that sound as if they cut the billed days short.
    pub mere_inputs: Vec<(Cell<'r>, DateHeading)>,
}

impl<'r> Headings<'r> {
    pub fn around(rows: &'r [Row], main: &'r Row, id: usize) -> Headings<'r> {
        let goes_on = |row: &&Row| {
            let is_unit_label = heading::is_one_of(row.text(id), heading::UNIT);
            let is_own = |cell: Cell<'_>| cell.column != id && cell.text != main.text(cell.column);
            (row.cell(id).is_empty() || is_unit_label || row.text(id) == main.text(id))
                && row.filled().any(is_own)
                && !row.filled().any(|cell| is_value(cell.text) && heading::base_year(cell.text).is_none())
        };
        let below = rows.iter().filter(|row| row.line > main.line).take_while(goes_on).take(2).collect();
        Headings {
            main,
            below,
            above: rows.iter().filter(|row| row.line < main.line).collect(),
            id,
            sheet: "",
            assigned: Default::default(),
        }
    }

    pub fn width(&self) -> usize {
        self.below
            .iter()
            .chain([&self.main])
            .filter_map(|row| Some(row.filled().next_back()?.column + 1))
            .max()
            .unwrap_or(0)
    }

    /// The heading that a merged cell may have spread over this column.
    fn spanning(row: &'r Row, column: usize) -> Cell<'r> {
        (0..=column).rev().map(|own| row.cell(own)).find(|cell| !cell.is_empty()).unwrap_or(row.cell(column))
    }

    /// The names that a column may go by, the fullest first, and the cell of its unit.
    fn names(&self, column: usize) -> (Vec<String>, Option<Cell<'r>>) {
        let own = self.main.cell(column);
        let lower =
            self.below.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty() && cell.text != own.text);
        let is_unit = |cell: &Cell<'_>| heading::measured(cell.text).is_some();
        let (units, lower): (Vec<Cell<'r>>, Vec<Cell<'r>>) = lower.partition(is_unit);
        let upper = self.above.last().filter(|row| {
            row.line + 1 == self.main.line && row.filled().count() + usize::from(row.cell(0).is_empty()) > 1
        });
        let names = match (lower.first(), upper) {
            (Some(lower), _) => {
                vec![format!("{} {}", Headings::spanning(self.main, column).text, lower.text), lower.text.to_owned()]
            }
            (None, Some(upper)) if !own.is_empty() => {
                vec![own.text.to_owned(), format!("{} {}", Headings::spanning(upper, column).text, own.text)]
            }
            (None, _) => vec![own.text.to_owned()],
        };
        (names, units.first().copied().or(upper.map(|row| row.cell(column)).filter(is_unit)))
    }

    pub fn roles(&self, tariff: &Tariff, is_ignored: impl Fn(&str) -> bool) -> Result<Roles<'r>, Diagnostic> {
        let (mut roles, mut others) = (Roles::default(), Vec::new());
        for column in (0..self.width()).filter(|column| *column != self.id) {
            let (names, unit) = self.names(column);
            let cell = self
                .below
                .iter()
                .map(|row| row.cell(column))
                .chain([self.main.cell(column)])
                .rfind(|cell| !cell.is_empty());
            let Some(cell) = cell.filter(|cell| !is_ignored(cell.text) && !names.iter().any(|name| is_ignored(name)))
            else {
                continue;
            };
            if let Some(assigned) = self.assigned.get(&column) {
                assigned.iter().try_for_each(|heading| {
                    roles.assign(tariff, heading, Other { cell, names: names.clone(), unit })
                })?;
                continue;
            }
            let dates = names.iter().find_map(|name| DateHeading::of(name));
            let is_plain_date = heading::is_one_of(cell.text, &["from", "von", "to", "bis"]);
            let input =
                names.iter().find_map(|name| InputColumn::headed(tariff, name, cell).transpose()).transpose()?;
            match (input.filter(|_| !is_plain_date), dates) {
                (Some(mut input), dates) => {
                    roles.mere_inputs.extend(dates.filter(|dates| dates.clips()).map(|dates| (cell, dates)));
                    unit.map_or(Ok(()), |unit| input.state_unit(&tariff[input.input], unit.text, unit))?;
                    roles.add(tariff, input, cell)?;
                }
                (None, Some(dates)) => roles.add_dates(dates, cell)?,
                (None, None) => others.push(Other { cell, names, unit }),
            }
        }
        // With the supply's end in the list, its start is meant as such too.
        if roles.dates.columns.iter().any(|(_, heading)| heading.clips()) {
            roles.dates.columns.extend(roles.mere_inputs.drain(..).map(|(cell, heading)| (cell.column, heading)));
        }
        roles.take_readings(tariff, &mut others)?;
        for other in others {
            if statement::is_remark_heading(other.cell.text) {
                roles.take_title(tariff, other.cell.text, other.cell)?;
            }
            if !roles.take_unit_column(tariff, other.cell)? {
                other.names.iter().try_for_each(|name| roles.refuse_if_meant(tariff, name, other.cell))?;
                roles.unknown.push(other.cell);
            }
        }
        self.above.iter().try_for_each(|row| roles.take_title(tariff, &row.words(), row.first()))?;
        roles.take_title(tariff, self.sheet, self.main.first())?;
        roles.inputs.iter_mut().for_each(|column| column.settle(&tariff[column.input]));
        Ok(roles)
    }
}

/// A column that names no input.
struct Other<'r> {
    cell: Cell<'r>,
    names: Vec<String>,
    unit: Option<Cell<'r>>,
}

fn two_columns(cell: Cell<'_>, message: Text) -> Diagnostic {
    cell.refuse(
        message,
        text!(
            "Remove or rename one of the two columns.",
            "Entfernen Sie eine der beiden Spalten, oder benennen Sie sie um."
        ),
    )
}

impl Roles<'_> {
    fn add(&mut self, tariff: &Tariff, new: InputColumn, cell: Cell<'_>) -> Result<(), Diagnostic> {
        let clashes = |other: &InputColumn| {
            other.input == new.input
                && other
                    .days
                    .zip(new.days)
                    .map_or(other.days == new.days, |(first, second)| first.overlap(second).is_some())
        };
        if self.inputs.iter().any(clashes) {
            let name = &tariff[new.input].head.name;
            return Err(two_columns(
                cell,
                text!("{name} has two columns for the same days", "{name} hat zwei Spalten für dieselben Tage"),
            ));
        }
        self.inputs.push(new);
        Ok(())
    }

    /// A unit that the column's own heading states must agree with the one that it is given.
    fn assign(&mut self, tariff: &Tariff, heading: &str, own: Other<'_>) -> Result<(), Diagnostic> {
        let Some(mut column) = InputColumn::headed(tariff, heading, own.cell)? else {
            return DateHeading::of(heading).map_or(Ok(()), |dates| self.add_dates(dates, own.cell));
        };
        let is_unit = |written: &&str| written.len() > 1 && Unit::parse_loosely(written).is_some();
        let stated =
            own.names.iter().filter_map(|name| splits(name).map(|(_, unit)| unit).chain([name.as_str()]).find(is_unit));
        let input = &tariff[column.input];
        stated.chain(own.unit.map(|unit| unit.text)).try_for_each(|unit| column.state_unit(input, unit, own.cell))?;
        self.add(tariff, column, own.cell)
    }

    fn add_dates(&mut self, heading: DateHeading, cell: Cell<'_>) -> Result<(), Diagnostic> {
        if !heading.clips() && self.dates.columns.iter().any(|(_, other)| *other == heading) {
            return Err(two_columns(
                cell,
                text!("Two columns give the same day of the bill", "Zwei Spalten nennen denselben Tag der Abrechnung"),
            ));
        }
        self.dates.columns.push((cell.column, heading));
        Ok(())
    }

    fn lacks(&self, input: InputId) -> bool {
        self.inputs.iter().all(|column| column.input != input)
    }

    /// One pair of readings gives the heat, where no column does.
    fn take_readings(&mut self, tariff: &Tariff, others: &mut Vec<Other<'_>>) -> Result<(), Diagnostic> {
        let Some(input) = tariff.heat_input().filter(|id| tariff[*id].metering.is_some() && self.lacks(*id)) else {
            return Ok(());
        };
        let age = |other: &Other<'_>| other.names.iter().find_map(|name| is_new_reading(name));
        let [old, new] =
            [false, true].map(|is_new| others.iter().filter(|other| age(other) == Some(is_new)).collect::<Vec<_>>());
        let (old, new) = match (old.as_slice(), new.as_slice()) {
            ([], []) => return Ok(()),
            ([old], [new]) => (old, new),
            ([.., odd], _) | (_, [.., odd]) => {
                let message = text!(
                    "A list needs exactly one old and one new meter reading",
                    "Eine Liste braucht genau einen alten und einen neuen Zählerstand"
                );
                let help = text!(
                    "Give the quantity in a column of its own.",
                    "Geben Sie die Menge in einer eigenen Spalte an."
                );
                return Err(odd.cell.refuse(message, help));
            }
        };
        let factor = others
            .iter()
            .map(|other| other.cell)
            .find(|cell| FACTOR.iter().any(|word| heading::key(cell.text).contains(word)));
        if let Some(unclear) = factor.filter(|cell| !heading::is_one_of(cell.text, FACTOR)) {
            let message = text!(
                "It is not clear whether the readings are to be multiplied by this",
                "Es ist nicht klar, ob die Zählerstände hiermit zu multiplizieren sind"
            );
            let help = text!(
                "If so, head it “Faktor” and put the unit with the readings; if not, pass --ignore-column.",
                "Wenn ja, nennen Sie die Spalte „Faktor“ und schreiben die Einheit zu den Zählerständen; sonst geben Sie --ignore-column an."
            );
            return Err(unclear.refuse(message, help));
        }
        let factor = factor.map(|cell| cell.column);
        let mut column = InputColumn::new(tariff, input, new.cell.column);
        column.readings = Some(Readings { old: old.cell.column, factor });
        for reading in [old, new] {
            let headed = reading
                .names
                .iter()
                .flat_map(|name| name.split_whitespace())
                .find(|word| heading::measured(word).is_some() && word.len() > 1);
            headed
                .into_iter()
                .chain(reading.unit.map(|unit| unit.text))
                .try_for_each(|unit| column.state_unit(&tariff[input], unit, reading.cell))?;
        }
        let taken = [Some(old.cell.column), Some(new.cell.column), factor];
        others.retain(|other| !taken.contains(&Some(other.cell.column)));
        self.inputs.push(column);
        Ok(())
    }

    /// It belongs to the input that it names, or else to the quantity before it.
    fn take_unit_column(&mut self, tariff: &Tariff, cell: Cell<'_>) -> Result<bool, Diagnostic> {
        let (units, name): (Vec<&str>, Vec<&str>) =
            cell.text.split([' ', '_']).partition(|word| heading::is_one_of(word, heading::UNIT));
        let named = tariff.input_called(&name.join(" "));
        let fits = |column: &&mut InputColumn| {
            let is_own = if name.is_empty() { column.column < cell.column } else { named == Some(column.input) };
            is_own && matches!(tariff[column.input].kind, InputKind::Quantity(_))
        };
        let column =
            self.inputs.iter_mut().filter(fits).max_by_key(|column| column.column).filter(|_| !units.is_empty());
        let Some(column) = column.filter(|column| column.unit_column.is_none()) else { return Ok(false) };
        if name.is_empty() && column.column + 1 < cell.column && column.readings.is_none() && !column.states_unit {
            let title = tariff[column.input].head.title_or_name();
            let message = text!(
                "It is not clear which column these units belong to",
                "Es ist nicht klar, zu welcher Spalte diese Einheiten gehören"
            );
            return Err(cell.refuse(
                message,
                text!(
                    "Head it “unit {title}”, or pass --ignore-column.",
                    "Nennen Sie die Spalte „Einheit {title}“, oder geben Sie --ignore-column an."
                ),
            ));
        }
        column.unit_column = Some(cell.column);
        Ok(true)
    }

    /// "Verbrauch in MWh" holds for the columns of that kind which name no unit.
    fn take_title(&mut self, tariff: &Tariff, title: &str, cell: Cell<'_>) -> Result<(), Diagnostic> {
        for stated in statement::measures(title) {
            for column in self.inputs.iter_mut().filter(|column| !column.states_unit) {
                let input = &tariff[column.input];
                match &stated {
                    Measured::In(unit)
                        if unit.dimension() != Dimension::NONE && InputColumn::fitting(input, unit).is_some() =>
                    {
                        column.state_unit(input, &unit.to_string(), cell)?;
                    }
                    Measured::Other(unit) => column.state_unit(input, unit, cell)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// A mistyped column must not quietly leave its input at the default.
    fn refuse_if_meant(&self, tariff: &Tariff, written: &str, cell: Cell<'_>) -> Result<(), Diagnostic> {
        let absent =
            tariff.input_ids().filter(|id| written.contains('@') || self.lacks(*id)).map(|id| &tariff[id].head);
        let dates = ["from", "to"].into_iter().filter(|_| self.dates.columns.len() < 2);
        let labels: Vec<(String, &str)> = absent
            .flat_map(|head| [head.name.as_str(), head.title_or_name()])
            .chain(dates)
            .map(|label| (heading::key(label), label))
            .collect();
        let key = heading::key(written.split(['@', '(', '[']).next().unwrap_or_default());
        let near = nearest(&key, labels.iter().map(|(key, _)| key.as_str()));
        let is_meant =
            |other: &String| Some(other.as_str()) == near || (other.len() > 4 && key.contains(other.as_str()));
        let meant = labels.iter().find(|(other, _)| is_meant(other)).map(|(_, meant)| *meant);
        let bears_on_numbers = (DateHeading::might_be(written) && self.dates.columns.len() < 2).then_some("von / bis");
        let Some(meant) = meant.or(bears_on_numbers) else { return Ok(()) };
        let message =
            text!("The column {name} is not an input", "Die Spalte {name} ist keine Angabe", name = quoted(written));
        let part = (written != cell.text).then(|| {
            text!(
                "Head a part of the bill like {meant}@2026-01..2026-06.",
                "Überschreiben Sie einen Teil des Zeitraums etwa mit {meant}@2026-01..2026-06."
            )
        });
        let help = text!(
            "Did you mean {meant}? If not, pass --ignore-column \"{name}\".",
            "Meinten Sie {meant}? Wenn nicht, geben Sie --ignore-column \"{name}\" an.",
            meant = quoted(meant),
            name = cell.text
        )
        .then(part);
        Err(Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(help).about(cell.text))
    }
}
