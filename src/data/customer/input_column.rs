//! A column of a list that gives an input, and the values in it.

use super::assignment::{in_base_units, typed_value, unfit};
use super::dates::read_date;
use crate::base::calendar::{Days, read_period};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::number::{DecimalMark, Fraction, Number};
use crate::base::text::{Lang, Localize, Text, quoted, text};
use crate::base::unit::Unit;
use crate::data::table::{Cell, Conventions, Row, heading};
use crate::language::model::{Input, InputId, InputKind, Setting, Tariff, Variable};

#[derive(Clone)]
pub struct InputColumn {
    pub input: InputId,
    /// The sub-period that its heading names.
    pub days: Option<Days>,
    pub(super) column: usize,
    pub(super) unit: Unit,
    pub(super) states_unit: bool,
    /// "MWh/a" is the quantity only of a bill for a year.
    pub(super) is_per_year: bool,
    pub(super) unit_column: Option<usize>,
    /// The column is then that of the new reading.
    pub(super) readings: Option<Readings>,
    /// What plain digits are in base units, where nothing else has a say in that.
    size: Option<Fraction>,
    /// The unit as a cell may repeat it.
    suffix: String,
}

#[derive(Clone, Copy)]
pub struct Readings {
    pub old: usize,
    pub factor: Option<usize>,
}

fn wrong_unit(cell: Cell<'_>, written: &str, input: &Input) -> Diagnostic {
    let (name, declared) = (&input.head.name, input.kind.unit());
    let message = text!(
        "{written} is not a unit for {name}",
        "{written} ist keine Einheit für {name}",
        written = quoted(written)
    );
    let help = text!(
        "Give it in {declared}, or in another unit of that kind.",
        "Geben Sie den Wert in {declared} oder einer gleichartigen Einheit an."
    );
    cell.refuse(message, help)
}

/// Every way to split a heading into a name and a unit.
pub fn splits(heading: &str) -> impl Iterator<Item = (&str, &str)> {
    let blanks = heading
        .match_indices([' ', '\n', '_', '/'])
        .take(40)
        .filter_map(|(at, _)| Some((heading.get(..at)?, heading.get(at + 1..)?)));
    let bare = blanks.filter(|(_, unit)| Unit::parse_loosely(unit).is_some());
    heading::split_brackets(heading).into_iter().chain(heading.rsplit_once(" in ")).chain(bare)
}

impl InputColumn {
    pub fn new(tariff: &Tariff, input: InputId, column: usize) -> InputColumn {
        let (unit, (days, states_unit, is_per_year, unit_column, readings, size, suffix)) =
            (tariff[input].kind.unit(), Default::default());
        InputColumn { input, days, column, unit, states_unit, is_per_year, unit_column, readings, size, suffix }
    }

    /// `Wärmemenge (MWh)@2026-Q1` or `consumption@2026-Q1 (MWh)`; `None` if it names no input.
    pub fn headed(tariff: &Tariff, text: &str, cell: Cell<'_>) -> Result<Option<InputColumn>, Diagnostic> {
        let (name, period) =
            text.split_once('@').map_or((text, None), |(name, period)| (name.trim(), Some(period.trim())));
        let (period, unit_after_period) = period
            .map(|period| heading::split_brackets(period).map_or((period, None), |(period, unit)| (period, Some(unit))))
            .unzip();
        let with_unit = || splits(name).find_map(|(name, unit)| Some((tariff.input_called(name)?, Some(unit))));
        let Some((input, unit)) = tariff.input_called(name).map(|input| (input, None)).or_else(with_unit) else {
            return Ok(None);
        };
        let mut column = InputColumn::new(tariff, input, cell.column);
        if let Some(written) = unit.or(unit_after_period.flatten()) {
            column.state_unit(&tariff[input], written, cell)?;
        }
        let help = || text!("For example: consumption@2026-Q1", "Zum Beispiel: consumption@2026-Q1");
        let days = |period| {
            read_period(period, None).map(|own| own.days).map_err(|error| cell.refuse(error.explain(period), help()))
        };
        Ok(Some(InputColumn { days: period.map(days).transpose()?, ..column }))
    }

    /// The unit that a written one stands for, and whether it is per year.
    pub fn fitting(input: &Input, written: &Unit) -> Option<(Unit, bool)> {
        let (declared, of_a_year) =
            (input.kind.unit().dimension(), written.without_per_year().filter(|_| input.metering.is_some()));
        (written.dimension() == declared)
            .then(|| (written.clone(), false))
            .or(of_a_year.filter(|own| own.dimension() == declared).map(|own| (own, true)))
    }

    pub fn state_unit(&mut self, input: &Input, written: &str, cell: Cell<'_>) -> Result<(), Diagnostic> {
        if !matches!(input.kind, InputKind::Quantity(_)) {
            return Ok(());
        }
        let written = written.trim_matches(['(', ')', '[', ']']).trim_start_matches("in ");
        let fitting = Unit::parse_loosely(written).and_then(|unit| InputColumn::fitting(input, &unit));
        let (unit, is_per_year) = fitting.ok_or_else(|| wrong_unit(cell, written, input))?;
        self.check_agrees(&unit, cell)?;
        (self.unit, self.states_unit, self.is_per_year) = (unit, true, self.is_per_year || is_per_year);
        Ok(())
    }

    fn check_agrees(&self, unit: &Unit, cell: Cell<'_>) -> Result<(), Diagnostic> {
        if !self.states_unit || unit.size() == self.unit.size() {
            return Ok(());
        }
        let message = text!(
            "This cell says {unit}, but the column's heading {headed}",
            "Diese Zelle nennt {unit}, die Überschrift der Spalte aber {headed}",
            unit,
            headed = self.unit
        );
        Err(cell.refuse(message, text!("Correct one of the two.", "Berichtigen Sie eines von beiden.")))
    }

    /// Once all about it is known.
    pub fn settle(&mut self, input: &Input) {
        let is_plain =
            matches!(input.kind, InputKind::Quantity(_)) && self.unit_column.is_none() && self.readings.is_none();
        self.size = Fraction::of(&self.unit.size()).some().filter(|_| is_plain);
        let is_read_back = |written: &String| Unit::parse_loosely(written).is_some_and(|unit| unit == self.unit);
        self.suffix = Some(self.unit.localize(Lang::En)).filter(is_read_back).unwrap_or_default();
    }

    /// Its own, and those of the old reading and the factor.
    pub(super) fn columns_of_values(&self) -> impl Iterator<Item = usize> {
        let of_readings = self.readings.into_iter().flat_map(|readings| [Some(readings.old), readings.factor]);
        std::iter::once(self.column).chain(of_readings.flatten())
    }

    /// Whether a value in this column takes the place of one that is given for all customers.
    pub fn replaces(&self, common: &Setting) -> bool {
        let overlaps = |own: Days| common.days.is_some_and(|days| days.overlap(own).is_some());
        common.variable == Variable::Input(self.input) && self.days.is_none_or(overlaps)
    }

    pub fn describe(&self, input: &Input) -> Text {
        let unit = (!self.unit.is_none() && self.unit_column.is_none()).then(|| self.unit.text().bracketed());
        let readings = self.readings.map(|readings| {
            let factor = readings.factor.map(|_| text!("times the factor", "mal Faktor"));
            text!("as new less old reading", "als neuer minus alter Zählerstand").then(factor)
        });
        input.head.title_or_name().text().then(self.days).then(unit).then(readings)
    }

    /// Like [`InputColumn::value`], for nearly every cell and much quicker. `None` leaves the cell to that.
    #[inline(always)]
    pub fn plain_value(&self, row: &Row, conventions: &Conventions) -> Option<Fraction> {
        match (self.size, row.digits(self.column)) {
            (Some(size), Some(whole)) => Fraction::whole(whole).times(size).some(),
            _ => self.less_plain_value(row.cell(self.column), conventions),
        }
    }

    fn less_plain_value(&self, cell: Cell<'_>, conventions: &Conventions) -> Option<Fraction> {
        if cell.is_empty() && self.readings.is_none() {
            return Some(Fraction::NONE);
        }
        cell.check_has_value().ok()?;
        let mark = if cell.is_stored_number() { Some(DecimalMark::Point) } else { conventions.mark() };
        let with_unit = || plain_number(cell.text.strip_suffix(&self.suffix)?.trim_ascii_end(), mark);
        let value = plain_number(cell.text, mark).or_else(with_unit)?.times(self.size?).some();
        value.filter(|value| value.numerator < 10_i64.pow(limits::WHOLE_DIGITS))
    }

    /// In base units; `None` for an empty cell.
    pub fn value(&self, input: &Input, row: &Row, conventions: &mut Conventions) -> Result<Option<Number>, Diagnostic> {
        let cell = row.cell(self.column);
        if cell.is_empty() && self.readings.is_none_or(|readings| row.cell(readings.old).is_empty()) {
            return Ok(None);
        }
        cell.check_has_value()?;
        let refuse = |help| unfit(&input.head.name, cell.text, help).in_table(cell.place());
        let value = match (&input.kind, self.readings) {
            (_, Some(readings)) => self.difference(input, row, readings, conventions)?,
            (InputKind::Quantity(_) | InputKind::Count, _) => self.quantity(input, row, cell, conventions)?,
            (InputKind::Date, _) => read_date(cell, conventions)?.to_number(),
            (InputKind::YesNo | InputKind::Choice(_), _) => typed_value(&input.kind, cell.text).map_err(refuse)?,
        };
        input.kind.objection(&value).map_or(Ok(Some(value)), |objection| Err(refuse(objection)))
    }

    fn quantity(
        &self,
        input: &Input,
        row: &Row,
        cell: Cell<'_>,
        conventions: &mut Conventions,
    ) -> Result<Number, Diagnostic> {
        let amount = conventions.amount(cell)?;
        conventions.take_open().map_or(Ok(()), Err)?;
        let mut own = std::borrow::Cow::Borrowed(self);
        if let Some(beside) = self.unit_column.map(|column| row.cell(column)).filter(|beside| !beside.is_empty()) {
            own.to_mut().state_unit(input, beside.text, beside)?;
        }
        if self.unit_column.is_some() && !own.states_unit && amount.suffix.is_empty() && !amount.value.is_zero() {
            let message = text!(
                "This quantity has no unit, unlike the others",
                "Dieser Menge fehlt, anders als den übrigen, die Einheit"
            );
            return Err(
                cell.refuse(message, text!("Fill in the column of units.", "Füllen Sie die Spalte der Einheiten aus."))
            );
        }
        let is_currency = amount.suffix == "€" && own.unit.is_in_euros();
        let suffix = if is_currency { "" } else { amount.suffix };
        // A number format may be left over from another use of the cell, so it does not overrule the heading.
        if let Some(unit) = cell.is_stored_number().then(|| Unit::parse_loosely(suffix)).flatten() {
            own.check_agrees(&unit, cell)?;
        }
        in_base_units(amount.value.into(), suffix, &own.unit)
            .map_err(|help| unfit(&input.head.name, cell.text, help).in_table(cell.place()))
    }

    fn difference(
        &self,
        input: &Input,
        row: &Row,
        readings: Readings,
        conventions: &mut Conventions,
    ) -> Result<Number, Diagnostic> {
        let [old, new] = [readings.old, self.column].map(|column| row.cell(column));
        if let Some(empty) = [old, new].into_iter().find(|cell| cell.is_empty()) {
            let help = text!("Give the old and the new one.", "Geben Sie den alten und den neuen an.");
            return Err(empty.refuse(text!("A meter reading is missing", "Ein Zählerstand fehlt"), help));
        }
        let used = self.quantity(input, row, new, conventions)? - self.quantity(input, row, old, conventions)?;
        if used.is_negative() {
            let help = text!(
                "If the meter was changed, give the quantity in a column of its own.",
                "Wurde der Zähler gewechselt, geben Sie die Menge in einer eigenen Spalte an."
            );
            return Err(new.refuse(
                text!("The new reading is below the old one", "Der neue Zählerstand liegt unter dem alten"),
                help,
            ));
        }
        let Some(factor) = readings.factor.map(|column| row.cell(column)).filter(|cell| !cell.is_empty()) else {
            return Ok(used);
        };
        let (cell, factor) = (factor, Number::from(conventions.amount(factor)?.value));
        if !factor.is_positive() {
            let help =
                text!("Correct it, or leave it empty for 1.", "Berichtigen Sie ihn, oder lassen Sie ihn für 1 leer.");
            return Err(cell.refuse(
                text!("A meter's factor must be above zero", "Der Faktor eines Zählers muss über null liegen"),
                help,
            ));
        }
        conventions.take_open().map_or(Ok(used * factor), Err)
    }
}

/// `20`, and `1.020,5` where that is the file's mark: nearly every cell of a list.
#[inline]
fn plain_number(text: &str, mark: Option<DecimalMark>) -> Option<Fraction> {
    let append = |number: i64, digits: &[u8]| {
        let append_one = |number: i64, byte: &u8| byte.is_ascii_digit().then(|| number * 10 + i64::from(byte - b'0'));
        digits.iter().try_fold(number, append_one).filter(|_| !digits.is_empty())
    };
    let text = Some(text.as_bytes()).filter(|text| text.len() <= 14)?;
    let (first, mut rest) = text.split_at_checked(text.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
    let mut number = append(0, first)?;
    while let Some((&sign, after)) = rest.split_first() {
        if char::from(sign) == mark?.symbol() {
            let denominator = 10_i64.pow(after.len().try_into().ok()?);
            return Some(Fraction { numerator: append(number, after)?, denominator });
        }
        let may_group = char::from(sign) == mark?.other().symbol() && first.len() <= 3 && !first.starts_with(b"0");
        let group;
        (group, rest) = after.split_at_checked(3).filter(|_| may_group)?;
        number = append(number, group)?;
    }
    Some(Fraction::whole(number))
}

#[cfg(test)]
mod tests {
    use super::{DecimalMark, Number, plain_number};
    use crate::base::number::read_decimal;

    #[test]
    fn the_quick_way_reads_digits_and_marks_as_the_general_one_does() {
        let (mut rng, mut grouped) = (fastrand::Rng::with_seed(1), 0);
        for mark in [DecimalMark::Point, DecimalMark::Comma].into_iter().cycle().take(20_000) {
            let text: String =
                (0..rng.usize(..5)).map(|_| rng.choice(["0", "7", "12", ".", ",", ".340", ",056"]).unwrap()).collect();
            let quick = plain_number(&text, Some(mark)).map(|own| Number::ratio(own.numerator, own.denominator));
            assert_eq!(quick, read_decimal(&text, mark).ok().map(Number::from), "{text}");
            assert!(plain_number(&text, None).is_none() || !text.contains(['.', ',']), "{text}");
            grouped += usize::from(quick.is_some() && text.contains(mark.other().symbol()));
        }
        assert!(grouped > 100, "{grouped}");
    }
}
