//! Tells a list's customers from its totals, remarks and repeated headings.

use super::columns::Columns;
use super::headings::id_column;
use super::input_column::InputColumn;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{quoted, text};
use crate::data::account::{Account, Omission};
use crate::data::series::Measured;
use crate::data::table::cell::is_value;
use crate::data::table::statement::{self, Summary};
use crate::data::table::{Cell, Row};

pub enum Entry<'r> {
    /// With their id.
    Customer(&'r str),
    LeftOut,
    Refused(Diagnostic),
}

impl Columns<'_> {
    /// Fails on a row that casts doubt on all others.
    #[inline(always)]
    pub fn entry<'r>(&self, row: &'r Row, account: &mut Account) -> Result<Entry<'r>, Diagnostic> {
        let id = row.text(self.id);
        let is_digit = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_digit);
        let is_plain = is_digit(id.as_bytes().last()) && (is_digit(id.as_bytes().first()) || !id.contains([' ', ':']));
        if is_plain && self.widths.contains(&row.width()) && row.line > self.line {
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
        let has_values = self.inputs.iter().any(|column| is_value(row.text(column.column)));
        let label = if id.is_empty() {
            row.filled().find_map(|cell| statement::summary(cell.text))
        } else {
            statement::summary(id.text)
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
    id.refuse(text!("This row names no customer", "Diese Zeile nennt keinen Kunden"), help)
}
