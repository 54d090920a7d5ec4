//! A list whose columns are known: the id, the days and the values of each row.

use std::borrow::Cow;

use super::dates::Dates;
use super::input_column::InputColumn;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::number::{DecimalMark, Figure, Fraction, Number, read_decimal};
use crate::base::text::{Lang, Localize, text};
use crate::data::account::Account;
use crate::data::table::cell::split_amount;
use crate::data::table::{Conventions, Row};
use crate::language::model::{Givens, InputId, Setting, Tariff, Variable};

pub struct Columns<'t> {
    pub(super) tariff: &'t Tariff,
    /// The last line of the headings.
    pub line: usize,
    pub(super) headings: Vec<Row>,
    /// A row may have no more cells than the headings. With fewer than are read, it ends early.
    pub(super) widths: std::ops::RangeInclusive<usize>,
    pub(super) id: usize,
    pub(super) dates: Dates,
    pub inputs: Vec<InputColumn>,
    pub conventions: Conventions,
    pub warnings: Vec<Diagnostic>,
    pub account: Account,
    /// The days that a title names, and where.
    pub(super) titled_days: Option<(Days, TablePlace)>,
}

impl Columns<'_> {
    pub fn has_own_dates(&self) -> bool {
        !self.dates.columns.is_empty()
    }

    /// A warning for each column whose period misses all the days that are worked out.
    pub fn outside(&self, days: Days) -> impl Iterator<Item = Diagnostic> {
        self.inputs.iter().filter_map(move |column| {
            let own = column.days.filter(|own| own.overlap(days).is_none())?;
            let message = text!(
                "The column of {name} for {own} is not used, since the costs are those of {days}",
                "Die Spalte für {name} mit dem Zeitraum {own} bleibt ohne Wirkung, denn gerechnet wird für {days}",
                name = self.tariff[column.input].head.name,
                own,
                days
            );
            let help = text!(
                "Correct the period in its heading, or remove the column.",
                "Berichtigen Sie den Zeitraum in der Überschrift, oder entfernen Sie die Spalte."
            );
            let place = TablePlace { line: Some(self.line), ..TablePlace::whole(&self.account.file) };
            Some(Diagnostic::warning(Code::UnusedValue, message).in_table(place).help(help))
        })
    }

    /// `common` holds where the row has no day of its own.
    #[inline]
    pub fn days(
        &self,
        row: &Row,
        conventions: &mut Conventions,
        common: [Option<Date>; 2],
    ) -> Result<Days, Diagnostic> {
        let days = self.dates.of(row, conventions, common)?;
        let is_given = |column: &&InputColumn| column.is_per_year && !row.cell(column.column).is_empty();
        let Some(yearly) =
            self.inputs.iter().find(is_given).filter(|own| own.days.unwrap_or(days).in_years() != Number::ONE)
        else {
            return Ok(days);
        };
        let message = text!(
            "The quantity is per year, but the bill is for {days}",
            "Die Menge gilt je Jahr, die Abrechnung aber für {days}",
            days
        );
        let help = text!(
            "Give the quantity of those days, under a heading without “/a”.",
            "Geben Sie die Menge dieser Tage an, unter einer Überschrift ohne „/a“."
        );
        Err(Diagnostic::error(Code::InvalidValue, message).in_table(row.cell(yearly.column).place()).help(help))
    }

    pub fn warn_if_titled_otherwise(&self, from_and_to: [Option<Date>; 2]) -> Option<Diagnostic> {
        let ((titled, place), billed) = (self.titled_days.clone()?, self.common_days(from_and_to)?);
        let message = text!(
            "The list is headed {titled}, but is billed for {billed}",
            "Über der Liste steht {titled}; abgerechnet wird aber {billed}",
            titled,
            billed
        );
        let help = text!("Check --from and --to.", "Prüfen Sie --from und --to.");
        (titled != billed).then(|| Diagnostic::warning(Code::UnusedValue, message).in_table(place).help(help))
    }

    /// The days of every row, if none can have others or object to them.
    pub fn common_days(&self, [from, to]: [Option<Date>; 2]) -> Option<Days> {
        let days = Days::new(from?, to?).filter(|_| !self.has_own_dates())?;
        self.inputs
            .iter()
            .all(|column| !column.is_per_year || (column.days.is_none() && days.in_years() == Number::ONE))
            .then_some(days)
    }

    pub fn value(
        &self,
        row: &Row,
        column: &InputColumn,
        conventions: &mut Conventions,
    ) -> Result<Option<Number>, Diagnostic> {
        column.value(&self.tariff[column.input], row, conventions)
    }

    pub fn values(&self, row: &Row, conventions: &mut Conventions) -> Result<Vec<Option<Number>>, Diagnostic> {
        let value = |column: &InputColumn| match column.plain_value(row, conventions).and_then(Fraction::to_number) {
            Some(plain) => Ok(Some(plain)),
            None => self.value(row, column, conventions),
        };
        self.inputs.iter().map(value).collect()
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

    /// Each column that has a heading, but the id's.
    pub fn beside_the_id(&self) -> Vec<(usize, String)> {
        let heading = |column| {
            let parts = self.headings.iter().map(|row| row.text(column)).filter(|words| !words.is_empty());
            (column, parts.collect::<Vec<_>>().join(" "))
        };
        let columns = (0..*self.widths.end()).filter(|column| *column != self.id);
        columns.map(heading).filter(|(_, heading)| !heading.is_empty()).collect()
    }

    /// Where the value for an input stands in a line, or should.
    pub fn place_of(&self, line: usize, input: Option<InputId>) -> TablePlace {
        let column = self.inputs.iter().find(|column| Some(column.input) == input).map(|own| own.column + 1);
        TablePlace { file: self.account.file.clone(), line: Some(line), column }
    }
}

/// A workbook stores dates and numbers in no language. Whole numbers may be postcodes, and stay as they are.
pub(super) fn as_printed(row: &Row, column: usize, lang: Lang) -> Cow<'_, str> {
    if row.is_from_text() {
        return row.text(column).into();
    }
    let cell = row.cell(column);
    let (digits, unit) = split_amount(cell.text);
    let is_stored_day = cell.text.len() == 10 && cell.text.matches('-').count() == 2;
    Cow::Owned(match (read_decimal(digits, DecimalMark::Point).map(Figure::from), Date::read(cell.text, None)) {
        (_, Ok(day)) if is_stored_day => day.localize(lang),
        (Ok(figure), _) if cell.is_stored_number() && unit == "€" => {
            Figure::in_full(figure.value, 2).text().then(unit).localize(lang)
        }
        (Ok(figure), _) if cell.is_stored_number() && figure.decimals > 0 => figure.text().then(unit).localize(lang),
        _ => cell.text.to_owned(),
    })
}
