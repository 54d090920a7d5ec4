//! Published figures and examples, which `test` holds against the clauses.

use super::{Expr, Givens, Head, Occasion, PriceId};
use crate::base::calendar::{Date, Days};
use crate::base::number::{Figure, Number};
use crate::base::source::{Span, Spanned};
use crate::base::unit::Quantity;

#[derive(Debug)]
pub struct Published {
    pub head: Head,
    pub days: Days,
    pub prices: Vec<PublishedPrice>,
}

impl Published {
    pub fn of(&self, price: PriceId) -> Option<&PublishedPrice> {
        self.prices.iter().find(|published| published.price == price)
    }
}

#[derive(Debug)]
pub struct PublishedPrice {
    pub price: PriceId,
    /// One for each row of the price's table.
    pub rates: Vec<PublishedRate>,
}

#[derive(Debug)]
pub struct PublishedRate {
    /// In the row's unit.
    pub net: Figure,
    pub net_as_printed: Quantity,
    /// In the row's unit, net or gross as the price is stated.
    pub stated: Figure,
    /// The VAT rate of `gross`, where it is not the day's.
    pub gross_at: Option<Number>,
    /// As it is printed, perhaps in another unit.
    pub gross: Option<Quantity>,
    pub factor: Option<Figure>,
    /// In per cent, as the sheet shows it.
    pub fuel_share: Option<Spanned<Figure>>,
    pub differs: Option<String>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Example {
    pub head: Head,
    pub occasion: Occasion,
    pub givens: Givens,
    pub expectations: Vec<Expectation>,
}

#[derive(Debug)]
pub struct Expectation {
    pub target: Target,
    /// As the file writes the target.
    pub name: String,
    pub span: Span,
}

/// What an example expects, with the expected value.
#[derive(Debug)]
pub enum Target {
    /// `row` is `None` for the customer's own row.
    Price {
        price: PriceId,
        row: Option<usize>,
        net: Quantity,
        gross: Option<Quantity>,
        gross_at: Option<Number>,
    },
    Value(Expr, Quantity),
    Charge(Quantity),
    Net(Quantity),
    Vat(Quantity),
    Gross(Quantity),
    EarliestEnd(Date),
    NoticeBy(Date),
    Deadline(Date),
}
