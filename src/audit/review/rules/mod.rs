//! The rules, one a file. Their pages and `docs/rules.md` are made from these files.

mod accept_unmatched;
mod assumption;
mod base_period_differs;
mod base_value_differs;
mod classification_retired;
mod clause_missing;
mod cost_element_missing;
mod fuel_element_missing;
mod fuel_mix_differs;
mod fuel_share_differs;
mod kind_missing;
mod market_element_missing;
mod market_index_narrow;
mod market_weight_low;
mod notice_too_long;
mod one_sided;
mod published_differs;
mod renewal_too_long;
mod role_missing;
mod role_unusual;
mod settled_afterwards;
mod source_missing;
mod stated_weight_differs;
mod statute_excluded;
mod table_outdated;
mod term_too_long;
mod unilateral_change;
mod weights_sum;

use super::Rule;
use crate::base::text::{Text, text};

/// In the order of a report.
pub static RULES: &[&Rule] = &[
    &market_element_missing::RULE,
    &cost_element_missing::RULE,
    &weights_sum::RULE,
    &market_weight_low::RULE,
    &market_index_narrow::RULE,
    &fuel_element_missing::RULE,
    &fuel_mix_differs::RULE,
    &one_sided::RULE,
    &role_missing::RULE,
    &role_unusual::RULE,
    &kind_missing::RULE,
    &stated_weight_differs::RULE,
    &published_differs::RULE,
    &source_missing::RULE,
    &clause_missing::RULE,
    &assumption::RULE,
    &settled_afterwards::RULE,
    &base_period_differs::RULE,
    &base_value_differs::RULE,
    &table_outdated::RULE,
    &classification_retired::RULE,
    &fuel_share_differs::RULE,
    &unilateral_change::RULE,
    &statute_excluded::RULE,
    &term_too_long::RULE,
    &renewal_too_long::RULE,
    &notice_too_long::RULE,
    &accept_unmatched::RULE,
];

fn shorten_or_agree() -> Text {
    text!(
        "Shorten it, or check that the customer expressly agreed (§ 1 Abs. 3 AVBFernwärmeV).",
        "Verkürzen Sie sie, oder prüfen Sie, ob der Kunde ausdrücklich zugestimmt hat (§ 1 Abs. 3 AVBFernwärmeV)."
    )
}
