//! JSON of `bill` and `compare`.

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use super::{Day, Decimal};
use crate::base::number::{Figure, Number};
use crate::base::text::{Lang, Text};
use crate::base::unit::Quantity;
use crate::engine::bill;
use crate::language::model::Tariff;
use crate::report::compare::Offer;

pub fn cents(amount: &Number) -> Decimal {
    Figure::cents(amount).into()
}

pub fn rate_percent(rate: &Number) -> Decimal {
    Figure::natural(Figure::percent(rate).value, 0).into()
}

#[derive(Serialize, JsonSchema)]
pub struct Bill {
    from: Day,
    to: Day,
    lines: Vec<Line>,
    net: Decimal,
    vat: Decimal,
    gross: Decimal,
    vat_rates: Vec<VatRate>,
    provisional: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    paid: Option<Decimal>,
    /// Gross less what was paid; negative for a credit.
    #[serde(skip_serializing_if = "Option::is_none")]
    balance: Option<Decimal>,
}

#[derive(Serialize, JsonSchema)]
struct Line {
    charge: String,
    from: Day,
    to: Day,
    net: Decimal,
    /// Only for a charge whose prices include VAT.
    #[serde(skip_serializing_if = "Option::is_none")]
    gross: Option<Decimal>,
    vat_percent: Decimal,
    /// Null where the amount is not a price times a quantity.
    quantity: Option<Amount>,
    price: Option<Amount>,
    slices: Vec<Slice>,
    clause: Option<String>,
}

#[derive(Serialize, JsonSchema)]
struct Amount {
    value: Decimal,
    unit: String,
}

impl From<&Quantity> for Amount {
    fn from(quantity: &Quantity) -> Amount {
        Amount { value: (&quantity.figure).into(), unit: quantity.unit.to_string() }
    }
}

#[derive(Serialize, JsonSchema)]
struct Slice {
    quantity: Amount,
    price: Amount,
}

#[derive(Serialize, JsonSchema)]
struct VatRate {
    percent: Decimal,
    net: Decimal,
    vat: Decimal,
}

impl Bill {
    pub fn of(tariff: &Tariff, bill: &bill::Bill, paid: Option<&Number>) -> Bill {
        let line = |line: &bill::Line| {
            let head = &tariff.charges.get(line.charge)?.head;
            Some(Line {
                charge: head.name.clone(),
                from: line.days.first.into(),
                to: line.days.last.into(),
                net: cents(&line.net),
                gross: line.gross.as_ref().map(cents),
                vat_percent: rate_percent(&line.vat_rate),
                quantity: line.basis.quantity.as_ref().map(Amount::from),
                price: line.basis.price.as_ref().map(Amount::from),
                slices: line
                    .basis
                    .slices
                    .iter()
                    .map(|slice| Slice { quantity: (&slice.quantity).into(), price: (&slice.price).into() })
                    .collect(),
                clause: head.notes.clause.clone(),
            })
        };
        Bill {
            from: bill.days.first.into(),
            to: bill.days.last.into(),
            lines: bill.lines.iter().filter_map(line).collect(),
            net: cents(&bill.net()),
            vat: cents(&bill.total_vat()),
            gross: cents(&bill.gross()),
            vat_rates: bill
                .vat
                .iter()
                .map(|total| VatRate {
                    percent: rate_percent(&total.rate),
                    net: cents(&total.net),
                    vat: cents(&total.vat),
                })
                .collect(),
            provisional: bill.trace.provisional,
            paid: paid.map(cents),
            balance: paid.map(|paid| cents(&(bill.gross() - paid))),
        }
    }
}

/// A portfolio as one object. The bills are streamed ahead of the other keys.
#[derive(Serialize, JsonSchema)]
pub struct Portfolio {
    /// Each has "id", one key a charge, "net", "vat" and "gross". With JSON Lines, each is a line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    bills: Vec<std::collections::BTreeMap<String, String>>,
    billed: usize,
    refused: usize,
    provisional: usize,
    net: Decimal,
    vat: Decimal,
    gross: Decimal,
    /// How the list was understood, and what was left out.
    account: Vec<String>,
}

impl Portfolio {
    pub fn of(totals: bill::Totals, account: &[Text], lang: Lang) -> Portfolio {
        let bill::Totals { billed, refused, provisional, net, vat } = totals;
        let euros = |amount| cents(&Number::from_cents(amount));
        Portfolio {
            bills: Vec::new(),
            billed,
            refused,
            provisional,
            net: euros(net),
            vat: euros(vat),
            gross: euros(net + vat),
            account: account.iter().map(|sentence| sentence.get(lang).to_owned()).collect(),
        }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Comparison<'c> {
    #[schemars(with = "Vec<Cost<'c>>")]
    costs: AllCosts<'c>,
}

/// Each is made only when it is written.
struct AllCosts<'c> {
    offers: &'c [Offer],
    lang: Lang,
}

#[derive(Serialize, JsonSchema)]
struct Cost<'c> {
    file: &'c str,
    tariff: &'c str,
    /// house, flats, given, or the id in the list.
    customer: &'c str,
    net: Option<Decimal>,
    gross: Option<Decimal>,
    /// In ct/kWh.
    mixed_net: Option<Decimal>,
    mixed_gross: Option<Decimal>,
    provisional: bool,
    /// Why there are no amounts.
    unavailable: Option<&'c str>,
}

impl Comparison<'_> {
    pub fn of(offers: &[Offer], lang: Lang) -> Comparison<'_> {
        Comparison { costs: AllCosts { offers, lang } }
    }
}

impl Serialize for AllCosts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let all = self.offers.iter().flat_map(|offer| offer.costs.iter().map(move |customer| (offer, customer)));
        serializer.collect_seq(all.map(|(offer, customer)| {
            let cost = customer.cost.ok();
            let mixed = cost.and_then(|cost| cost.mixed);
            Cost {
                file: &offer.file,
                tariff: &offer.tariff,
                customer: customer.id,
                net: cost.map(|cost| cost.net.into()),
                gross: cost.map(|cost| cost.gross.into()),
                mixed_net: mixed.map(|[net, _]| net.into()),
                mixed_gross: mixed.map(|[_, gross]| gross.into()),
                provisional: cost.is_some_and(|cost| cost.provisional),
                unavailable: customer.cost.err().map(|why| why.get(self.lang)),
            }
        }))
    }
}
