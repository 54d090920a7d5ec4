//! What a revision does to prices.

use crate::audit::costs::CostChanges;
use crate::base::calendar::Date;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::bill::Pricing;
use crate::engine::prices::{Evaluator, Market};
use crate::language::model::{Givens, RowKey};

/// One version, with the values that are given for it.
pub struct Side<'s> {
    pub market: &'s Market<'s>,
    pub givens: &'s Givens,
}

/// A net rate that is not the same in both.
pub struct PriceEffect {
    pub name: String,
    pub caption: String,
    pub provisional: bool,
    pub row: Text,
    pub old: Option<Quantity>,
    pub new: Option<Quantity>,
}

impl PriceEffect {
    pub fn difference(&self) -> Option<Quantity> {
        let (old, new) = self.old.as_ref().zip(self.new.as_ref())?;
        let old = old.figure_in(&new.unit)?;
        Some(Quantity::new(
            crate::base::number::Figure::new(&new.figure.value - &old.value, new.figure.decimals.max(old.decimals)),
            &new.unit,
        ))
    }
}

pub struct Effects {
    pub pricing: Pricing,
    pub prices: Vec<PriceEffect>,
    /// Prices of which nothing can be said, each with the reason.
    pub unknown: Vec<Text>,
    /// Prices that are published figures, on which a changed formula does not show.
    pub published: Vec<String>,
    pub costs: CostChanges,
    /// Whatever the supplier charges instead.
    by_clause: bool,
}

#[derive(Default)]
struct Rates {
    rows: Vec<RowRate>,
    provisional: bool,
}

struct RowRate {
    key: RowKey,
    label: Text,
    /// `None` for a row that has no figure for this customer.
    net: Option<Quantity>,
}

/// Rows belong together by their limit, option or season. Where limits or seasons have moved, they do so in order.
fn paired_rows<'r>(old: &'r [RowRate], new: &'r [RowRate]) -> Vec<[Option<&'r RowRate>; 2]> {
    let twin = |row: &RowRate, others: &'r [RowRate]| others.iter().find(|other| other.key.is_like(&row.key));
    let is_option = |row: &RowRate| matches!(row.key, RowKey::Option { .. });
    let has_moved = new.iter().any(|row| twin(row, old).is_none());
    if has_moved && old.len() == new.len() && !old.iter().chain(new).any(is_option) {
        return old.iter().zip(new).map(|(old, new)| [Some(old), Some(new)]).collect();
    }
    let gone = old.iter().filter(|row| twin(row, new).is_none()).map(|row| [Some(row), None]);
    new.iter().map(|row| [twin(row, old), Some(row)]).chain(gone).collect()
}

/// With the old one where a limit has moved, since the two figures are then not for the same customers.
fn label_of(rows: [Option<&RowRate>; 2]) -> Text {
    match rows {
        [Some(old), Some(new)] if old.label != new.label && !old.label.is_empty() => {
            new.label.then(text!("before: {label}", "bisher: {label}", label = old.label).bracketed())
        }
        [old, new] => new.or(old).map(|row| &row.label).text(),
    }
}

impl Effects {
    /// The two sides may also be one version on two days.
    pub fn of(old: &Side<'_>, new: &Side<'_>, [old_pricing, pricing]: [Pricing; 2], costs: CostChanges) -> Effects {
        let mut effects = Effects { costs, ..Effects::none(pricing) };
        effects.compare_prices(old, new, old_pricing);
        effects
    }

    fn none(pricing: Pricing) -> Effects {
        Effects {
            pricing,
            prices: Vec::new(),
            unknown: Vec::new(),
            published: Vec::new(),
            costs: CostChanges::default(),
            by_clause: false,
        }
    }

    /// Only the prices of a day.
    pub(super) fn on_clauses(old: &Side<'_>, new: &Side<'_>, day: Date) -> Effects {
        let mut effects = Effects { by_clause: true, ..Effects::none(Pricing::KeyDate(day)) };
        effects.compare_prices(old, new, Pricing::KeyDate(day));
        effects
    }

    fn compare_prices(&mut self, old: &Side<'_>, new: &Side<'_>, old_pricing: Pricing) {
        let evaluators = [(old, old_pricing.first_day()), (new, self.pricing.first_day())]
            .map(|(side, day)| (Evaluator::for_customer(side.market, side.givens, day), day));
        let only_old =
            old.market.tariff.prices.iter().filter(|price| new.market.tariff.find_price(&price.head.name).is_none());
        for head in new.market.tariff.prices.iter().chain(only_old).map(|price| &price.head) {
            let [before, after] = evaluators.each_ref().map(|(evaluator, day)| self.rates(evaluator, &head.name, *day));
            let (Some(before), Some(after)) = (before, after) else { continue };
            for rows in paired_rows(&before.rows, &after.rows) {
                if let [Some(old), Some(new)] = rows
                    && !old.key.is_like(&new.key)
                {
                    let why = text!(
                        "some customers or months now fall into another row",
                        "Manche Kunden oder Monate fallen nun in eine andere Zeile"
                    );
                    self.unknown.push(head.name.text().labelling(why));
                }
                let [old, new] = rows.map(|row| row.and_then(|row| row.net.clone()));
                let has_figures = rows.iter().flatten().all(|row| row.net.is_some());
                if has_figures && old.as_ref().map(Quantity::base_value) != new.as_ref().map(Quantity::base_value) {
                    self.prices.push(PriceEffect {
                        name: head.name.clone(),
                        caption: head.title_or_name().to_owned(),
                        provisional: before.provisional || after.provisional,
                        row: label_of(rows),
                        old,
                        new,
                    });
                }
            }
        }
        self.unknown.dedup();
        self.published.dedup();
    }

    /// Empty for a price that this version lacks; `None` for one that cannot be worked out.
    fn rates(&mut self, evaluator: &Evaluator<'_>, name: &str, day: Date) -> Option<Rates> {
        let tariff = evaluator.tariff;
        let Some(id) = tariff.find_price(name).filter(|id| tariff[*id].version_on(day).is_some()) else {
            return Some(Rates::default());
        };
        let value = evaluator
            .quote(id, day)
            .map_err(|failure| self.unknown.push(name.text().labelling(failure.summary(tariff))))
            .ok()?;
        let value = if self.by_clause { value.by_clause().value } else { value.value };
        self.published.extend(value.is_published().then(|| name.to_owned()));
        let version = value.version(tariff);
        if version.inherits_seasons() {
            let why = text!("the other seasons are not compared", "Die übrigen Jahreszeiten sind nicht verglichen");
            self.unknown.push(name.text().labelling(why));
        }
        let rows = (0..version.row_count()).map(|row| RowRate {
            key: version.rows().get(row).map_or(RowKey::Only, |row| row.key.clone()),
            label: version.row_label(row),
            net: value.net(tariff, row),
        });
        Some(Rates { rows: rows.collect(), provisional: value.trace.provisional })
    }
}
