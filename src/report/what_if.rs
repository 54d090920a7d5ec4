//! The prices of a what-if beside the real ones, and their course.

use super::diff::{cost_table, price_table};
use super::history::{self, Explained};
use super::page::{Block, Page};
use crate::audit::diff::Effects;
use crate::base::calendar::{Date, Days};
use crate::base::text::{Localize, text};
use crate::engine::analysis::PriceList;

/// `comparison` has the day of the real prices.
pub fn page(list: &PriceList<'_>, comparison: Option<&(Date, Effects)>, span: Days, course: &[Explained<'_>]) -> Page {
    let mut page = Page::about(list.tariff, text!("Prices on {day}", "Preise am {day}", day = list.day));
    match comparison {
        Some((real_day, effects)) => compare(&mut page, *real_day, effects),
        None => {
            list.warn_if_provisional(&mut page);
            page.table(list.table(|derived| derived.quote.value.version(list.tariff).formula.is_some()));
        }
    }
    for (id, failure) in list.prices.iter().filter_map(|(id, derived)| Some((*id, derived.as_ref().err()?))) {
        page.remark(list.tariff[id].head.title_or_name().text().labelling(failure.summary_in_titles(list.tariff)));
    }
    let mut blocks = history::page(list.tariff, span, course).blocks;
    blocks.retain(|block| !matches!(block, Block::Alert(_)));
    // Here the picture matters more than the figures behind it.
    for of_price in blocks.chunk_by_mut(|_, next| !matches!(next, Block::Section(..))) {
        if let [_, table, chart @ Block::Chart(_), ..] = of_price {
            std::mem::swap(table, chart);
        }
    }
    page.blocks.extend(blocks);
    page
}

fn compare(page: &mut Page, real_day: Date, effects: &Effects) {
    page.section(text!("Against the net prices of {real_day}", "Gegenüber den Nettopreisen vom {real_day}", real_day));
    if effects.prices.is_empty() {
        page.say(text!(
            "None of the prices that can be worked out changes.",
            "Von den berechenbaren Preisen ändert sich keiner."
        ));
    }
    page.table(price_table(&effects.prices));
    let costs = effects.costs.effects();
    if !costs.is_empty() {
        page.section(text!("What a year costs customers", "Was ein Jahr die Kunden kostet"));
        page.table(cost_table(&costs));
    }
}
