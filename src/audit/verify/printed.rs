//! Whether a printed gross figure is a price with VAT.

use crate::base::number::{Figure, Number};
use crate::base::unit::Quantity;
use crate::language::model::{Footing, Statement};

/// A stated price with VAT, in the unit and with the decimals of a printed figure. The value itself is exact.
pub fn gross_like(printed: &Quantity, stated: &Quantity, statement: &Statement, vat: &Number) -> Quantity {
    let exact = printed.unit.amount_of(&(stated.base_value() * statement.factor_to(&Footing::Gross(vat.clone()))));
    Quantity::new(Figure::new(exact, printed.figure.decimals), &printed.unit)
}

/// Whether a printed figure is the price with VAT, at its own decimals or at the price's.
pub fn is_gross_of(printed: &Quantity, stated: &Quantity, statement: &Statement, vat: &Number) -> bool {
    let own = statement.convert(&stated.figure, &Footing::Gross(vat.clone()));
    gross_like(printed, stated, statement, vat).figure.shown() == printed.figure.value
        || stated.unit.to_base(&own.value) == printed.base_value()
}
