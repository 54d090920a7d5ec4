//! The rules, one a file. Their pages and `docs/rules.md` are made from these files.

mod accept_unmatched;
mod assumption;
mod base_period_differs;
mod base_value_differs;
mod billing_fee;
mod classification_retired;
mod clause_missing;
mod compounding;
mod cost_element_missing;
mod discretionary_price;
mod fuel_element_missing;
mod fuel_mix_differs;
mod fuel_share_differs;
mod fuel_share_missing;
mod index_inverted;
mod kind_missing;
mod market_cost_balance;
mod market_element_missing;
mod market_index_narrow;
mod market_weight_low;
mod notice_too_long;
mod objection_too_short;
mod one_sided;
mod payment_too_short;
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

use super::{Rule, Subject};
use crate::audit::verify::favours;
use crate::base::calendar::Duration;
use crate::base::keyword::key;
use crate::base::text::{Text, text};
use crate::language::model::{Counting, Head, Role, RoleKind};

/// In the order of a report.
pub static RULES: &[&Rule] = &[
    &market_element_missing::RULE,
    &cost_element_missing::RULE,
    &index_inverted::RULE,
    &compounding::RULE,
    &weights_sum::RULE,
    &market_weight_low::RULE,
    &market_cost_balance::RULE,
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
    &fuel_share_missing::RULE,
    &discretionary_price::RULE,
    &unilateral_change::RULE,
    &statute_excluded::RULE,
    &term_too_long::RULE,
    &renewal_too_long::RULE,
    &notice_too_long::RULE,
    &payment_too_short::RULE,
    &objection_too_short::RULE,
    &billing_fee::RULE,
    &accept_unmatched::RULE,
];

fn shorten_or_agree() -> Text {
    text!(
        "Shorten it, or check that the customer expressly agreed (§ 1 Abs. 3 AVBFernwärmeV).",
        "Verkürzen Sie sie, oder prüfen Sie, ob der Kunde ausdrücklich zugestimmt hat (§ 1 Abs. 3 AVBFernwärmeV)."
    )
}

/// The deadlines of these names that run from a given day.
fn periods_called<'s>(
    subject: &Subject<'s>,
    names: &'static [&str],
) -> impl Iterator<Item = (&'s Head, Duration)> + use<'s> {
    let own = subject.tariff.deadlines.iter().filter(|deadline| names.contains(&key(&deadline.head.name).as_str()));
    own.filter_map(|deadline| {
        if let Counting::After(length, _) = deadline.counting { Some((&deadline.head, length)) } else { None }
    })
}

/// Whom it favours that an element's value is higher in the formula than it should be.
fn higher_element_favours(role: Option<Role>, is_higher: bool) -> Text {
    favours(is_higher != role.is_some_and(|role| role.kind == RoleKind::Revenue))
}
