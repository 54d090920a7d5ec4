//! All that differs between two versions of a tariff.

use super::jump::{Jump, jumps};
use super::{Change, Effects, Side, Weight, change_of_default, changes, data, findings_only_in, under_sentence_four};
use crate::audit::costs::CostChanges;
use crate::audit::review::{Options, Review};
use crate::base::calendar::Date;
use crate::base::diagnostic::Finding;
use crate::engine::bill::Pricing;
use crate::engine::prices::{Evaluator, Market};
use crate::language::compile::Document;
use crate::language::model::Givens;

pub struct Revision {
    pub changes: Vec<Change>,
    /// One for each changed price clause.
    pub warnings: Vec<Finding>,
    pub appeared: Vec<Finding>,
    pub vanished: Vec<Finding>,
    /// `None` where nothing but wording differs.
    pub effects: Option<Effects>,
    /// Where a price clause changes.
    pub jumps: Vec<Jump>,
}

/// `day`, unless data is missing for it and a published period has it.
pub fn day_with_prices(market: &Market<'_>, givens: &Givens, day: Date) -> Date {
    let tariff = market.tariff;
    let day = day.clamp(tariff.valid.first, tariff.valid.last);
    let has_data = |day: &Date| {
        let evaluator = Evaluator::for_customer(market, givens, *day);
        tariff.price_ids().all(|id| {
            evaluator.quote(id, *day).map_or_else(|failure| !failure.lacks_data(), |quote| !quote.value.trace.carried)
        })
    };
    let mut published: Vec<Date> = tariff.published.iter().map(|block| block.days.first).collect();
    published.sort();
    [day].into_iter().chain(published.into_iter().rev()).find(has_data).unwrap_or(day)
}

impl Revision {
    pub fn of(
        documents: [&Document; 2],
        [old, new]: [&Side<'_>; 2],
        pricing: Pricing,
        costs: CostChanges,
        options: &Options,
    ) -> Revision {
        let ([old_document, new_document], mut changes) = (documents, changes(old.market.tariff, new.market.tariff));
        let is_default = |document: &Document, side: &Side<'_>| {
            document.tariffs.first().is_some_and(|first| std::ptr::eq(first, side.market.tariff))
        };
        changes.extend(change_of_default(
            [is_default(old_document, old), is_default(new_document, new)],
            new.market.tariff,
        ));
        changes.extend(data::changes(old.market, new.market));
        let [before, after] = [old, new].map(|side| Review::of(side.market, side.givens, options).diagnostics());
        let effects = Effects::of(old, new, [pricing; 2], costs);
        let matters = changes.iter().any(|change| change.weight != Weight::Wording)
            || !effects.prices.is_empty()
            || effects.costs.any_differs();
        Revision {
            warnings: new_document.locate(under_sentence_four(&changes)),
            appeared: new_document.locate(findings_only_in(&after, &before)),
            vanished: old_document.locate(findings_only_in(&before, &after)),
            effects: matters.then_some(effects),
            jumps: match changes.iter().any(|change| change.weight == Weight::Clause) {
                true => jumps([old, new], pricing.first_day()),
                false => Vec::new(),
            },
            changes,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.appeared.is_empty() && self.vanished.is_empty() && self.effects.is_none()
    }
}
