//! JSON of `refund`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::{Day, Decimal};
use crate::base::number::{Figure, Number};
use crate::engine::refund::{BillRefund, Exposure, Sums, YearSums};
use crate::report::refund::{Limit, Single};

/// Amounts are in euros. The sums leave out what is time-barred.
#[derive(Serialize, JsonSchema)]
pub struct Refunds {
    /// For one customer. Where a price's rows have changed since, by the earlier rows.
    ceilings: BTreeMap<String, Ceiling>,
    /// For one customer: the bills that are open.
    refunds: Vec<Refund>,
    /// For several customers.
    years: Vec<Year>,
    #[serde(flatten)]
    sums: Amounts,
    /// For one customer: the objection that counts.
    objection: Option<Day>,
    /// After this day the next claim is time-barred.
    next_limit: Option<Day>,
    customers: usize,
    /// Customers with errors, who are in no sum.
    refused: usize,
    provisional: bool,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
enum Ceiling {
    Single(Option<Decimal>),
    Rows(Vec<Option<Decimal>>),
}

#[derive(Serialize, JsonSchema)]
struct Refund {
    from: Day,
    to: Day,
    net: Decimal,
    gross: Decimal,
    barred: bool,
}

#[derive(Serialize, JsonSchema)]
struct Year {
    year: i32,
    bills: usize,
    open: usize,
    #[serde(flatten)]
    sums: Amounts,
}

#[derive(Serialize, JsonSchema)]
struct Amounts {
    net: Decimal,
    gross: Decimal,
    net_at_initial_price: Decimal,
    barred_net: Decimal,
}

fn euros(cents: i128) -> Decimal {
    Figure::cents(&Number::from_cents(cents)).into()
}

impl From<Sums> for Amounts {
    fn from(sums: Sums) -> Amounts {
        Amounts {
            net: euros(sums.refund.net),
            gross: euros(sums.refund.gross),
            net_at_initial_price: euros(sums.at_initial_price.net),
            barred_net: euros(sums.barred.net),
        }
    }
}

impl Refunds {
    pub fn of_one(Single { refund, limits, .. }: &Single<'_>) -> Refunds {
        let ceiling = |limit: &Limit<'_>| {
            let table = limit.tables.last()?;
            let figure = |figure: &Option<Figure>| figure.as_ref().map(Decimal::from);
            let own = if let [only] = table.ceiling.as_slice() {
                Ceiling::Single(figure(only))
            } else {
                Ceiling::Rows(table.ceiling.iter().map(figure).collect())
            };
            Some((table.version.head.name.clone(), own))
        };
        let of_bill = |bill: &BillRefund| Refund {
            from: bill.days.first.into(),
            to: bill.days.last.into(),
            net: euros(bill.refund.net),
            gross: euros(bill.refund.gross),
            barred: bill.is_barred,
        };
        Refunds {
            ceilings: limits.iter().filter_map(ceiling).collect(),
            refunds: refund.bills.iter().filter(|bill| bill.is_open).map(of_bill).collect(),
            years: Vec::new(),
            sums: refund.sums().into(),
            objection: Some(refund.objection.day.into()),
            next_limit: refund.next_limit().map(Day::from),
            customers: 1,
            refused: 0,
            provisional: refund.is_provisional,
        }
    }

    pub fn of_many(exposure: &Exposure<'_>) -> Refunds {
        let year = |(year, own): (&i32, &YearSums)| Year {
            year: *year,
            bills: own.bills,
            open: own.open,
            sums: own.sums.into(),
        };
        Refunds {
            ceilings: BTreeMap::new(),
            refunds: Vec::new(),
            years: exposure.years.iter().map(year).collect(),
            sums: exposure.sums().into(),
            objection: None,
            next_limit: exposure.next_limit.map(Day::from),
            customers: exposure.customers.len(),
            refused: exposure.refused,
            provisional: exposure.is_provisional,
        }
    }
}
