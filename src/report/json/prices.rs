//! JSON of `price` and `history`.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Day, Decimal};
use crate::base::calendar::Days;
use crate::base::number::{Figure, Number};
use crate::base::text::Lang;
use crate::engine::analysis::{ChangeOutcome, Derivation, PriceList};
use crate::engine::failure::Failure;
use crate::engine::indices::{EntryKind, Reading};
use crate::engine::prices::{HistoryEntry, Origin, Quote};
use crate::language::model::{PriceId, RowKey, Tariff};

#[derive(Serialize, JsonSchema)]
pub struct Prices {
    on: Day,
    prices: Vec<DerivedPrice>,
    unavailable: Vec<Unavailable>,
}

#[derive(Serialize, JsonSchema)]
pub struct History {
    /// Price by price, each in order of time. A change of VAT starts a new entry.
    prices: Vec<Price>,
    unavailable: Vec<Unavailable>,
}

#[derive(Serialize, JsonSchema)]
struct Price {
    name: String,
    title: Option<String>,
    unit: String,
    /// Null where the price has no start.
    from: Option<Day>,
    /// Null where the price has no end.
    to: Option<Day>,
    /// computed, published or charged.
    source: &'static str,
    provisional: bool,
    factor: Option<Decimal>,
    vat_percent: Decimal,
    /// One for each row of the price's table.
    rates: Vec<Rate>,
}

#[derive(Serialize, JsonSchema)]
struct Rate {
    /// Left out, as is the gross figure, for a row that this customer does not pay and that is worked out from their values.
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gross: Option<Decimal>,
    /// The clause's net price, where the supplier charges another.
    #[serde(skip_serializing_if = "Option::is_none")]
    clause_net: Option<Decimal>,
    /// The row as the file writes it: "up to 50 kW", "above", or an option.
    #[serde(skip_serializing_if = "Option::is_none")]
    row: Option<String>,
    /// Only for a lump sum, whose unit is not the price's.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<String>,
}

#[derive(Serialize, JsonSchema)]
struct DerivedPrice {
    #[serde(flatten)]
    price: Price,
    /// Per cent.
    fuel_weight: Option<Decimal>,
    /// Per cent.
    fuel_share_of_change: Option<Decimal>,
    /// With --explain.
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation: Option<Steps>,
}

#[derive(Serialize, JsonSchema)]
struct Steps {
    indices: Vec<IndexValue>,
    /// For each row that has a net figure.
    unrounded: Vec<Decimal>,
    change: Option<Change>,
}

#[derive(Serialize, JsonSchema)]
struct IndexValue {
    name: String,
    adjustment: Day,
    values: Vec<SingleValue>,
    mean: Decimal,
    value: Decimal,
    base: Option<Decimal>,
}

#[derive(Serialize, JsonSchema)]
struct SingleValue {
    period: String,
    value: Decimal,
    weight: Option<Decimal>,
    provisional: bool,
    carried_from: Option<String>,
    file: Option<String>,
    line: Option<usize>,
}

#[derive(Serialize, JsonSchema)]
struct Change {
    /// Null for the base values.
    since: Option<Day>,
    amount: Decimal,
    parts: Vec<Part>,
}

#[derive(Serialize, JsonSchema)]
struct Part {
    /// Null for what no element explains.
    element: Option<String>,
    amount: Decimal,
    /// Per cent of the change.
    share: Option<Decimal>,
}

#[derive(Serialize, JsonSchema)]
struct Unavailable {
    name: String,
    from: Option<Day>,
    to: Option<Day>,
    missing_inputs: Vec<String>,
    missing_indices: Vec<String>,
}

fn exact(value: &Number) -> Decimal {
    Figure::new(value.clone(), Figure::UNROUNDED).into()
}

pub fn percent(share: &Number) -> Decimal {
    Figure::percent(share).into()
}

fn price(tariff: &Tariff, quote: &Quote, days: Days) -> Price {
    let version = quote.value.version(tariff);
    let limit = |word: &str, limit: &crate::base::unit::Quantity| {
        format!("{word} {} {}", limit.figure.plain(), limit.unit).trim_end().to_owned()
    };
    let rates = quote.value.rows().map(|(row, rate)| Rate {
        net: rate.map(|rate| (&rate.net).into()),
        gross: rate.map(|rate| quote.gross(rate).into()),
        clause_net: quote.value.clause.as_ref().and_then(|clause| Some((&clause.rate(row)?.net).into())),
        row: version.rows().get(row).and_then(|row| match &row.key {
            RowKey::Only => None,
            RowKey::UpTo(quantity) => Some(limit("up to", quantity)),
            RowKey::Below(quantity) => Some(limit("below", quantity)),
            RowKey::Above => Some("above".to_owned()),
            RowKey::Option { name, .. } => Some(name.clone()),
            RowKey::Case { label, .. } => Some(label.get(Lang::En).to_owned()),
        }),
        unit: Some(version.row_unit(row)).filter(|unit| **unit != version.unit).map(ToString::to_string),
    });
    Price {
        name: version.head.name.clone(),
        title: version.head.title.clone(),
        unit: version.unit.to_string(),
        from: days.start().map(Day::from),
        to: days.end().map(Day::from),
        source: match quote.value.origin {
            Origin::Published(_) => "published",
            Origin::Charged => "charged",
            Origin::Base | Origin::Formula => "computed",
        },
        provisional: quote.value.trace.provisional,
        factor: quote.factor(tariff).map(Decimal::from),
        vat_percent: super::bill::rate_percent(&quote.vat.rate),
        rates: rates.collect(),
    }
}

fn unavailable(tariff: &Tariff, id: PriceId, days: Days, failure: &Failure) -> Unavailable {
    Unavailable {
        name: tariff[id].head.name.clone(),
        from: days.start().map(Day::from),
        to: days.end().map(Day::from),
        missing_inputs: failure.inputs().iter().map(|id| tariff[*id].head.name.clone()).collect(),
        missing_indices: failure.needs().keys().map(|id| tariff[*id].head.name.clone()).collect(),
    }
}

fn index_value(tariff: &Tariff, reading: &Reading) -> IndexValue {
    let values = reading.entries.iter().map(|entry| SingleValue {
        period: entry.period.iso(),
        value: (&entry.figure).into(),
        weight: entry.weight.clone().map(|weight| Figure::natural(weight, 0).into()),
        provisional: entry.provisional,
        carried_from: if let EntryKind::Carried(from) = entry.kind { Some(from.iso()) } else { None },
        file: entry.place.as_ref().map(|place| place.file.to_string()),
        line: entry.place.as_ref().and_then(|place| place.line),
    });
    IndexValue {
        name: tariff[reading.index].head.name.clone(),
        adjustment: reading.adjustment.into(),
        values: values.collect(),
        mean: (&reading.mean).into(),
        value: (&reading.value).into(),
        base: reading.base.as_ref().map(Decimal::from),
    }
}

fn steps(tariff: &Tariff, derived: &Derivation) -> Steps {
    let change = if let ChangeOutcome::Known(change) = &derived.change { Some(change) } else { None };
    Steps {
        indices: derived.readings.iter().map(|reading| index_value(tariff, reading)).collect(),
        unrounded: derived.quote.by_clause().value.priced_rows().map(|(_, rate)| exact(&rate.unrounded)).collect(),
        change: change.map(|change| {
            let named =
                change.parts.iter().map(|(element, part)| (Some(tariff.element_head(*element).name.clone()), part));
            let all = named.chain((!change.rest.is_zero()).then_some((None, &change.rest)));
            let parts = all.map(|(element, part)| Part {
                element,
                amount: exact(part),
                share: change.share(part).as_ref().map(percent),
            });
            Change { since: change.since.map(Day::from), amount: exact(&change.total()), parts: parts.collect() }
        }),
    }
}

impl Prices {
    pub fn of(list: &PriceList<'_>, explain: bool) -> Prices {
        let tariff = list.tariff;
        let prices = list.derivations().map(|derived| DerivedPrice {
            price: price(tariff, &derived.quote, derived.quote.value.days),
            fuel_weight: derived.fuel_weight(tariff).as_ref().map(percent),
            fuel_share_of_change: derived.fuel_share_of_change(tariff).as_ref().map(percent),
            derivation: explain.then(|| steps(tariff, derived)),
        });
        let failed = list.prices.iter().filter_map(|(id, derived)| {
            Some(unavailable(tariff, *id, tariff.steady_days(*id, list.day), derived.as_ref().err()?))
        });
        Prices { on: list.day.into(), prices: prices.collect(), unavailable: failed.collect() }
    }
}

impl History {
    pub fn of(tariff: &Tariff, entries: &[HistoryEntry]) -> History {
        History {
            prices: entries
                .iter()
                .filter_map(|entry| Some(price(tariff, entry.quote.as_ref().ok()?, entry.days)))
                .collect(),
            unavailable: entries
                .iter()
                .filter_map(|entry| Some(unavailable(tariff, entry.price, entry.days, entry.quote.as_ref().err()?)))
                .collect(),
        }
    }
}
