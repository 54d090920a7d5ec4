//! Tells a list's customers from its totals, remarks and repeated headings.

use super::columns::Columns;
use super::headings::id_column;
use super::input_column::InputColumn;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Fraction, Number};
use crate::base::text::{Text, quoted, text};
use crate::data::account::{Account, Omission};
use crate::data::series::Measured;
use crate::data::table::cell::is_value;
use crate::data::table::statement::{self, Summary};
use crate::data::table::{Cell, Row};
use crate::language::model::InputKind;

pub enum Entry<'r> {
    /// With their id.
    Customer(&'r str),
    LeftOut,
    Refused(Diagnostic),
}

/// A quick test for most ids: one that passes is neither a total nor a remark.
#[inline(always)]
fn is_plain(id: &str) -> bool {
    let starts_with_a_word =
        id.as_bytes().first_chunk::<5>().is_some_and(|own| own.iter().all(u8::is_ascii_alphabetic));
    id.ends_with(|last: char| last.is_ascii_digit())
        && id.bytes().all(|byte| byte.is_ascii_graphic() && byte != b':')
        && !starts_with_a_word
}

impl Columns<'_> {
    /// Fails on a row that casts doubt on all others.
    #[inline(always)]
    pub fn entry<'r>(&self, row: &'r Row, account: &mut Account) -> Result<Entry<'r>, Diagnostic> {
        let id = row.text(self.id);
        if is_plain(id) && self.widths.contains(&row.width()) && row.line > self.line {
            Ok(Entry::Customer(id))
        } else {
            self.other_entry(row, account)
        }
    }

    fn other_entry<'r>(&self, row: &'r Row, account: &mut Account) -> Result<Entry<'r>, Diagnostic> {
        let id = row.cell(self.id);
        if row.line <= self.line {
            return Ok(Entry::LeftOut);
        }
        let has_value = |own: &InputColumn| row.digits(own.column).is_some() || is_value(row.text(own.column));
        let has_values = self.inputs.iter().any(has_value);
        let label = if id.is_empty() {
            row.filled().find_map(|cell| statement::summary(cell.text))
        } else {
            statement::summary_as_id(id.text)
        };
        let omission = match label {
            Some(Summary::Certain) => Some(Omission::Total),
            _ if has_values => None,
            _ => self.line_without_values(row)?,
        };
        if let Some(omission) = omission {
            account.leave_out(omission, row.first());
            return Ok(Entry::LeftOut);
        }
        if row.is_from_text() && row.width() < *self.widths.start() {
            account.leave_out(Omission::ShortRow, id);
        }
        let refusal = row.check_width(*self.widths.end()).and(id.check_has_value()).err();
        Ok(refusal
            .or_else(|| (id.is_empty() || label.is_some()).then(|| no_customer(id)))
            .map_or(Entry::Customer(id.text), Entry::Refused))
    }

    /// `None` for what may be a customer.
    fn line_without_values(&self, row: &Row) -> Result<Option<Omission>, Diagnostic> {
        let (id, line) = (row.cell(self.id), row.words());
        if self.headings.iter().any(|heading| {
            heading.filled().map(|cell| (cell.column, cell.text)).eq(row.filled().map(|cell| (cell.column, cell.text)))
        }) {
            return Ok(Some(Omission::RepeatedHeading));
        }
        let is_heading = id_column(self.tariff, row, None).is_some() && row.filled().count() > 1;
        let is_line = id.is_empty()
            || statement::is_remark(id.text)
            || (row.filled().count() == 1 && *self.widths.end() > 1 && id.text.contains(' '));
        let stated = if is_line && !line.starts_with('#') { statement::measures(&line) } else { Vec::new() };
        if is_heading || stated.iter().any(|stated| self.inputs.iter().any(|column| self.contradicts(stated, column))) {
            let message = text!(
                "{line} changes what the columns mean, in the midst of the list or below it",
                "{line} ändert mitten in der Liste oder unter ihr, was die Spalten bedeuten",
                line = quoted(&line)
            );
            let help = text!(
                "Keep one table a sheet, with each unit in its column's heading.",
                "Führen Sie je Blatt eine Tabelle, mit jeder Einheit in der Überschrift ihrer Spalte."
            );
            return Err(row.first().refuse(message, help));
        }
        let has_cells = self.inputs.iter().any(|column| !row.cell(column.column).is_empty());
        let is_remark = statement::is_remark(row.first().text)
            || (is_line && (!stated.is_empty() || statement::is_sentence(&line) || line.contains(':')));
        Ok((is_remark || (id.is_empty() && !has_cells)).then_some(Omission::Remark))
    }

    fn contradicts(&self, stated: &Measured, column: &InputColumn) -> bool {
        match stated {
            Measured::In(unit) => InputColumn::fitting(&self.tariff[column.input], unit)
                .is_some_and(|(unit, _)| unit.size() != column.unit.size() && !unit.is_percent()),
            Measured::Other(_) => !column.states_unit,
            _ => false,
        }
    }
}

fn no_customer(id: Cell<'_>) -> Diagnostic {
    let help = text!(
        "Give each customer an id that cannot be taken for a total, and label a row of totals “Summe”.",
        "Geben Sie jedem Kunden eine Kennung, die nicht nach einer Summe aussieht, und beschriften Sie Summenzeilen mit „Summe“."
    );
    let written = Some(id.text).filter(|text| !text.is_empty()).map(quoted);
    id.refuse(
        Text::join([Some(text!("This row names no customer", "Diese Zeile nennt keinen Kunden")), written], ": "),
        help,
    )
}

/// The quantities of the customers so far, by which a total under another name gives itself away.
#[derive(Default)]
pub(super) struct RunningSums {
    rows: usize,
    sums: Vec<Number>,
    /// Of the first id: whether it has digits, and whether it has blanks.
    usual: Option<[bool; 2]>,
}

impl RunningSums {
    pub fn add(&mut self, columns: &Columns<'_>, row: &Row) -> Result<(), Diagnostic> {
        let (id, conventions) = (row.cell(columns.id), &mut columns.conventions.clone());
        let quantities =
            columns.inputs.iter().filter(|own| matches!(columns.tariff[own.input].kind, InputKind::Quantity(_)));
        let value = |own: &InputColumn| match own.plain_value(row, conventions).and_then(Fraction::to_number) {
            Some(plain) => plain,
            None => columns.value(row, own, conventions).ok().flatten().unwrap_or_default(),
        };
        let values: Vec<Number> = quantities.map(value).collect();
        let shape = [id.text.contains(|c: char| c.is_ascii_digit()), id.text.contains(' ')];
        let is_unusual = *self.usual.get_or_insert(shape) != shape;
        let stands_out = || is_unusual || row.filled().any(|cell| statement::summary(cell.text).is_some());
        let adds_up = values.iter().zip(&self.sums).all(|(own, sum)| own == sum || own.is_zero())
            && !values.iter().all(Number::is_zero);
        if self.rows > 1 && adds_up && stands_out() {
            let message = text!(
                "{id} has the sum of the rows above, and so looks like a total",
                "{id} enthält die Summe der Zeilen darüber und sieht nach einer Summenzeile aus",
                id = quoted(id.text)
            );
            let help = text!(
                "If it is one, write “Summe” in place of its id. If it is a customer, move it up.",
                "Ist es eine, schreiben Sie „Summe“ an die Stelle der Kennung. Ist es ein Kunde, verschieben Sie ihn nach oben."
            );
            return Err(id.refuse(message, help));
        }
        self.sums.resize(values.len(), Number::ZERO);
        self.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum = &*sum + &value);
        self.rows += 1;
        Ok(())
    }
}
