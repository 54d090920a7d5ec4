//! A list of customers: an `id`, a column for each input, and perhaps each one's own dates.

use std::ops::ControlFlow;

use super::assignment::{in_base_units, typed_value, unfit};
use crate::base::calendar::{Date, Days, read_period};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::keyword::nearest;
use crate::base::number::{DecimalMark, Fraction, Number};
use crate::base::text::{Text, quoted, text};
use crate::base::unit::Unit;
use crate::data::table::cell::{Conventions, Dialect};
use crate::data::table::{Cell, HEADING_ROWS, Row, Seekable, Sheet, for_each_sheet, heading};
use crate::language::model::{Givens, InputId, InputKind, Setting, Tariff, Variable};

const ID: &[&str] =
    &["id", "kundenid", "customerid", "kundennummer", "kundennr", "vertragskonto", "kunde", "customer", "nr"];
const FROM: &[&str] = &["from", "von"];
const TO: &[&str] = &["to", "bis"];

pub struct InputColumn {
    pub input: InputId,
    /// The sub-period that its heading names.
    pub days: Option<Days>,
    column: usize,
    unit: Unit,
    plain: Plain,
}

/// What plain digits mean in a column.
#[derive(Clone, Copy)]
enum Plain {
    /// With the base units in one of the column's unit.
    Quantity(Fraction),
    Count,
    Other,
}

impl InputColumn {
    /// Whether a value in this column takes the place of one that is given for all customers.
    pub fn replaces(&self, common: &Setting) -> bool {
        let overlaps = |own: Days| common.days.is_some_and(|days| days.overlap(own).is_some());
        common.variable == Variable::Input(self.input) && self.days.is_none_or(overlaps)
    }
}

pub struct Columns<'t> {
    tariff: &'t Tariff,
    /// Of the headings.
    pub line: usize,
    width: usize,
    id: usize,
    from: Option<usize>,
    to: Option<usize>,
    pub inputs: Vec<InputColumn>,
    pub conventions: Conventions,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Default)]
pub struct ListOptions {
    pub dialect: Dialect,
    /// Headings of columns that are known to be no inputs.
    pub ignored: Vec<String>,
}

fn bad_heading(cell: Cell<'_>, message: Text, help: Text) -> Diagnostic {
    Diagnostic::error(Code::DataFormat, message).in_table(cell.place()).help(help)
}

/// Hands the first sheet that has a column `id` to `read`.
pub fn read_list<'t, T>(
    name: &str,
    file: &mut dyn Seekable,
    tariff: &'t Tariff,
    options: &ListOptions,
    mut read: impl FnMut(&mut Sheet<'_>, Columns<'t>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let mut result = None;
    for_each_sheet(name, file, &mut |sheet| {
        let rows = sheet.first_rows(HEADING_ROWS)?;
        let with_id = || rows.iter().filter(|row| row.filled().any(|cell| heading::is_one_of(cell.text, ID)));
        let names_an_input = |row: &&Row| row.filled().any(|cell| matches!(input_column(tariff, cell), Ok(Some(_))));
        let Some(headings) = with_id().find(names_an_input).or(with_id().next()) else {
            return Ok(ControlFlow::Continue(()));
        };
        let mut columns = Columns::of(tariff, headings, options, Conventions::new(options.dialect, sheet, false))?;
        columns.look_for_conventions(sheet)?;
        result = Some(read(sheet, columns)?);
        Ok(ControlFlow::Break(()))
    })?;
    result.ok_or_else(|| {
        let help = text!(
            "Give the list a heading row: id, and the name or title of each input.",
            "Geben Sie der Liste eine Kopfzeile: id und Name oder Titel jeder Eingabe."
        );
        Diagnostic::error(Code::DataFormat, text!("The list has no column “id”", "Die Liste hat keine Spalte „id“"))
            .in_table(TablePlace::whole(name))
            .help(help)
    })
}

fn input_named(tariff: &Tariff, name: &str) -> Option<InputId> {
    let key = Some(heading::key(name)).filter(|key| !key.is_empty())?;
    let by = |label: fn(&crate::language::model::Head) -> &str| {
        tariff.input_ids().find(|id| heading::key(label(&tariff[*id].head)) == key)
    };
    tariff
        .input_ids()
        .find(|id| tariff[*id].head.name == name)
        .or_else(|| by(|head| &head.name))
        .or_else(|| by(|head| head.title_or_name()))
}

/// `Wärmemenge (MWh)@2026-Q1` or `consumption@2026-Q1 (MWh)`; `None` if it names no input.
fn input_column(tariff: &Tariff, cell: Cell<'_>) -> Result<Option<InputColumn>, Diagnostic> {
    let (name, period) =
        cell.text.split_once('@').map_or((cell.text, None), |(name, period)| (name.trim(), Some(period.trim())));
    let (period, unit_after_period) = period
        .map(|period| heading::split_brackets(period).map_or((period, None), |(period, unit)| (period, Some(unit))))
        .unzip();
    let with_unit = || {
        heading::split_brackets(name)
            .or_else(|| name.rsplit_once(" in "))
            .and_then(|(name, unit)| Some((input_named(tariff, name)?, Some(unit))))
    };
    let Some((input, unit)) = input_named(tariff, name).map(|input| (input, None)).or_else(with_unit) else {
        return Ok(None);
    };
    let declared = tariff[input].kind.unit();
    let unit = match (unit.or(unit_after_period.flatten()), &tariff[input].kind) {
        (Some(written), InputKind::Quantity(_)) => {
            Unit::parse_loosely(written).filter(|unit| unit.dimension() == declared.dimension()).ok_or_else(|| {
                let message = text!(
                    "{written} is not a unit for {name}",
                    "{written} ist keine Einheit für {name}",
                    written = quoted(written)
                );
                bad_heading(
                    cell,
                    message,
                    text!(
                        "Give it in {declared}, or in another unit of that kind.",
                        "Geben Sie den Wert in {declared} oder einer gleichartigen Einheit an."
                    ),
                )
            })?
        }
        _ => declared,
    };
    let help = || text!("For example: consumption@2026-Q1", "Zum Beispiel: consumption@2026-Q1");
    let days = period
        .map(|period| {
            read_period(period, None)
                .map(|period| period.days)
                .map_err(|error| bad_heading(cell, error.explain(period), help()))
        })
        .transpose()?;
    let plain = match tariff[input].kind {
        InputKind::Quantity(_) => Plain::Quantity(Fraction::of(&unit.size())),
        InputKind::Count => Plain::Count,
        _ => Plain::Other,
    };
    Ok(Some(InputColumn { input, days, column: cell.column, plain, unit }))
}

/// `20`, and `20,5` where that is the file's mark: nearly every cell of a list.
#[inline]
fn plain_number(text: &str, mark: Option<DecimalMark>) -> Option<Fraction> {
    let (mut digits, mut scale) = (0_i64, 0_i64);
    if text.len() > 14 || !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    for byte in text.bytes() {
        if byte.is_ascii_digit() {
            (digits, scale) = (digits * 10 + i64::from(byte - b'0'), scale * 10);
        } else if scale == 0 && mark.is_some_and(|mark| mark.symbol() == char::from(byte)) {
            scale = 1;
        } else {
            return None;
        }
    }
    match scale {
        0 => Some(Fraction::whole(digits)),
        1 => None,
        _ => Some(Fraction { numerator: digits, denominator: scale }),
    }
}

impl<'t> Columns<'t> {
    fn of(
        tariff: &'t Tariff,
        headings: &Row,
        options: &ListOptions,
        conventions: Conventions,
    ) -> Result<Columns<'t>, Diagnostic> {
        let is_ignored =
            |cell: &Cell<'_>| options.ignored.iter().any(|ignored| heading::key(ignored) == heading::key(cell.text));
        let find = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| headings.filled().find(|cell| !is_ignored(cell) && heading::key(cell.text) == *name))
                .map(|cell| cell.column)
        };
        let width = headings.filled().next_back().map_or(0, |last| last.column + 1);
        let (id, from, to) = (find(ID).unwrap_or(0), find(FROM), find(TO));
        let mut columns = Columns {
            tariff,
            line: headings.line,
            width,
            id,
            from,
            to,
            inputs: Vec::new(),
            conventions,
            warnings: Vec::new(),
        };
        let mut unknown = Vec::new();
        for cell in
            headings.filled().filter(|cell| !is_ignored(cell) && ![Some(id), from, to].contains(&Some(cell.column)))
        {
            let Some(new) = input_column(tariff, cell)? else {
                unknown.push(cell);
                continue;
            };
            let clashes = |other: &InputColumn| {
                other.input == new.input
                    && other
                        .days
                        .zip(new.days)
                        .map_or(other.days == new.days, |(first, second)| first.overlap(second).is_some())
            };
            if columns.inputs.iter().any(clashes) {
                let message = text!(
                    "{name} has two columns for the same days",
                    "{name} hat zwei Spalten für dieselben Tage",
                    name = tariff[new.input].head.name
                );
                return Err(bad_heading(
                    cell,
                    message,
                    text!(
                        "Remove or rename one of the two columns.",
                        "Entfernen Sie eine der beiden Spalten, oder benennen Sie sie um."
                    ),
                ));
            }
            columns.inputs.push(new);
        }
        unknown.iter().try_for_each(|cell| columns.refuse_if_mistyped(*cell))?;
        if !unknown.is_empty() {
            let message = text!(
                "These columns are no inputs and are not used: {names}",
                "Diese Spalten sind keine Eingaben und werden nicht verwendet: {names}",
                names = Text::join(unknown.iter().map(|cell| quoted(cell.text)), ", ")
            );
            let inputs = Text::join(tariff.inputs.iter().map(|input| &input.head.name), ", ");
            let help = text!(
                "The tariff's inputs are: {inputs}. --ignore-column NAME silences this.",
                "Die Eingaben des Tarifs sind: {inputs}. Mit --ignore-column NAME entfällt diese Warnung.",
                inputs
            );
            columns
                .warnings
                .push(Diagnostic::warning(Code::UnusedValue, message).in_table(headings.place()).help(help));
        }
        Ok(columns)
    }

    /// A mistyped column must not quietly leave its input at the default.
    fn refuse_if_mistyped(&self, cell: Cell<'_>) -> Result<(), Diagnostic> {
        let name = cell.text.split(['@', '(', '[']).next().unwrap_or_default();
        let has_period = cell.text.contains('@');
        let absent = self
            .tariff
            .input_ids()
            .filter(|id| has_period || self.inputs.iter().all(|column| column.input != *id))
            .map(|id| &self.tariff[id].head);
        let dates = [(self.from, "from"), (self.to, "to")]
            .into_iter()
            .filter(|(column, _)| column.is_none())
            .map(|(_, name)| name);
        let labels: Vec<(String, &str)> = absent
            .flat_map(|head| [head.name.as_str(), head.title_or_name()])
            .chain(dates)
            .map(|label| (heading::key(label), label))
            .collect();
        let key = heading::key(name);
        let near = nearest(&key, labels.iter().map(|(key, _)| key.as_str()));
        let is_meant =
            |other: &String| Some(other.as_str()) == near || (other.len() > 4 && key.contains(other.as_str()));
        let Some((_, meant)) = labels.iter().find(|(other, _)| is_meant(other)) else { return Ok(()) };
        let message =
            text!("The column {name} is not an input", "Die Spalte {name} ist keine Eingabe", name = quoted(cell.text));
        let help = text!(
            "Did you mean {meant}? If not, pass --ignore-column \"{name}\".",
            "Meinten Sie {meant}? Wenn nicht, geben Sie --ignore-column \"{name}\" an.",
            meant = quoted(meant),
            name = cell.text
        );
        Err(bad_heading(cell, message, help))
    }

    /// Reads on until a cell shows the decimal mark, and one the order of day and month.
    fn look_for_conventions(&mut self, sheet: &mut Sheet<'_>) -> Result<(), Diagnostic> {
        let of_kind = |wanted: fn(&InputKind) -> bool| {
            self.inputs
                .iter()
                .filter(|column| wanted(&self.tariff[column.input].kind))
                .map(|column| column.column)
                .collect::<Vec<_>>()
        };
        let numbers = of_kind(|kind| matches!(kind, InputKind::Quantity(_) | InputKind::Count));
        let dates: Vec<usize> =
            of_kind(|kind| *kind == InputKind::Date).into_iter().chain(self.from).chain(self.to).collect();
        let (line, conventions, mut seen_slashes) = (self.line, &mut self.conventions, false);
        // A damaged row ends the search, and is reported when the list is read.
        _ = sheet.scan(&mut |row| {
            if row.line > line {
                numbers
                    .iter()
                    .map(|column| row.cell(*column))
                    .filter(|cell| cell.text.contains(['.', ',']))
                    .for_each(|cell| _ = conventions.amount(cell));
                for cell in dates.iter().map(|column| row.cell(*column)).filter(|cell| cell.text.contains('/')) {
                    seen_slashes = true;
                    _ = conventions.period(cell);
                }
            }
            let order_is_settled =
                conventions.knows_order() || (!seen_slashes && (dates.is_empty() || row.line > line + 1_000));
            Ok(if conventions.mark().is_some() && order_is_settled {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        });
        conventions.fall_back();
        Ok(())
    }

    pub fn has_own_dates(&self) -> bool {
        self.from.is_some() || self.to.is_some()
    }

    /// Checks the row's shape too.
    #[inline]
    pub fn id<'r>(&self, row: &'r Row) -> Result<&'r str, Diagnostic> {
        row.check_width(self.width)?;
        let id = row.cell(self.id);
        let is_summary = id.text.len() > 2
            && id.text.bytes().all(|byte| byte.is_ascii_alphabetic())
            && heading::names_a_summary(id.text);
        if id.is_empty() || is_summary {
            let help = text!(
                "Give each customer an id, and remove rows of totals.",
                "Geben Sie jedem Kunden eine id, und entfernen Sie Summenzeilen."
            );
            return Err(Diagnostic::error(
                Code::DataFormat,
                text!("This row names no customer", "Diese Zeile nennt keinen Kunden"),
            )
            .in_table(id.place())
            .help(help));
        }
        Ok(id.text)
    }

    /// The row's own first and last day, where it has them.
    #[inline]
    pub fn dates(&self, row: &Row, conventions: &mut Conventions) -> Result<[Option<Date>; 2], Diagnostic> {
        let mut date = |column: Option<usize>| {
            column
                .map(|column| row.cell(column))
                .filter(|cell| !cell.is_empty())
                .map(|cell| read_date(cell, conventions))
                .transpose()
        };
        Ok([date(self.from)?, date(self.to)?])
    }

    /// Like [`Columns::value`], for nearly every cell and much quicker. `None` leaves the cell to that.
    #[inline(always)]
    pub fn plain_value(&self, row: &Row, column: &InputColumn, conventions: &Conventions) -> Option<Fraction> {
        match (column.plain, row.digits(column.column)) {
            (Plain::Quantity(size), Some(whole)) => Fraction::whole(whole).times(size).some(),
            _ => self.less_plain_value(row, column, conventions),
        }
    }

    fn less_plain_value(&self, row: &Row, column: &InputColumn, conventions: &Conventions) -> Option<Fraction> {
        let cell = row.cell(column.column);
        match column.plain {
            _ if cell.is_empty() => Some(Fraction::NONE),
            Plain::Quantity(size) => {
                let mark = if cell.is_stored_number() { Some(DecimalMark::Point) } else { conventions.mark() };
                plain_number(cell.text, mark)?.times(size).some()
            }
            Plain::Count => plain_number(cell.text, None),
            Plain::Other => None,
        }
    }

    /// In base units; `None` for an empty cell.
    pub fn value(
        &self,
        row: &Row,
        column: &InputColumn,
        conventions: &mut Conventions,
    ) -> Result<Option<Number>, Diagnostic> {
        let (cell, input) = (row.cell(column.column), &self.tariff[column.input]);
        if cell.is_empty() {
            return Ok(None);
        }
        let refuse = |help| unfit(&input.head.name, cell.text, help).in_table(cell.place());
        let value = match &input.kind {
            _ if let Some(plain) = self.plain_value(row, column, conventions).and_then(Fraction::to_number) => plain,
            InputKind::Quantity(_) | InputKind::Count => {
                let amount = conventions.amount(cell)?;
                conventions.take_open().map_or(Ok(()), Err)?;
                in_base_units(amount.value.into(), amount.suffix, &column.unit).map_err(refuse)?
            }
            InputKind::Date => read_date(cell, conventions)?.to_number(),
            InputKind::YesNo | InputKind::Choice(_) => typed_value(&input.kind, cell.text).map_err(refuse)?,
        };
        input.kind.objection(&value).map_or(Ok(Some(value)), |objection| Err(refuse(objection)))
    }

    pub fn values(&self, row: &Row, conventions: &mut Conventions) -> Result<Vec<Option<Number>>, Diagnostic> {
        self.inputs.iter().map(|column| self.value(row, column, conventions)).collect()
    }

    /// A row's values, one for each column. Where it has none for an input, those of `common` hold.
    pub fn givens(&self, values: &[Option<Number>], common: &Givens) -> Givens {
        let filled = || self.inputs.iter().zip(values).filter_map(|(column, value)| Some((column, value.clone()?)));
        let own = filled().map(|(column, value)| Setting {
            variable: Variable::Input(column.input),
            days: column.days,
            value,
        });
        let kept = common.all().iter().filter(|setting| !filled().any(|(column, _)| column.replaces(setting)));
        let mut givens = Givens::default();
        own.chain(kept.cloned()).for_each(|setting| _ = givens.add(setting));
        givens
    }

    /// Where a row's value for an input stands, or should.
    pub fn place_of(&self, row: &Row, input: Option<InputId>) -> TablePlace {
        self.inputs
            .iter()
            .find(|column| Some(column.input) == input)
            .map_or(row.place(), |column| row.cell(column.column).place())
    }
}

#[inline]
fn read_date(cell: Cell<'_>, conventions: &mut Conventions) -> Result<Date, Diagnostic> {
    let date = conventions.date(cell)?;
    conventions.take_open().map_or(Ok(date), Err)
}
