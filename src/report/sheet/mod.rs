//! The price sheet: one page with all that a customer needs, and the derivation as an annex. And the letter about it.

mod annex;
mod causes;
mod front;
pub mod letter;
mod matrix;
pub mod merge;
mod prices;

use std::collections::HashMap;

use super::page::{Letterhead, Page};
use crate::audit::costs::CostEffect;
use crate::base::calendar::Date;
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::engine::analysis::{HeatPrice, Minimum, PriceList};
use crate::engine::indices::Entry;
use crate::engine::prices::Quote;
use crate::language::model::{IndexId, InputId, PriceId};
use crate::report::prices::what_if_mark;

pub struct Sheet<'s> {
    pub list: &'s PriceList<'s>,
    pub letterhead: Option<Letterhead>,
    pub change: Option<SheetChange>,
    pub heat_price: Option<HeatPrice>,
    pub minimums: Vec<Minimum<'s>>,
    /// Inputs that were not given, and so are at their default or absent.
    pub unstated: Vec<InputId>,
    /// Where the file's published figure is not the one on this sheet.
    pub contradictions: Vec<Contradiction>,
    /// Each price in its last periods, the latest first.
    pub earlier: HashMap<PriceId, Vec<Quote>>,
    /// The data's values for each index's base period, where it has them all.
    pub base_entries: HashMap<IndexId, Vec<Entry>>,
}

/// Against what was billed on the day before `start`.
pub struct SheetChange {
    pub start: Date,
    pub before: HashMap<PriceId, Quote>,
    /// In force before, but without a value.
    pub unknown: Vec<PriceId>,
    /// In force before, and no longer.
    pub ended: Vec<PriceId>,
    /// Those that change.
    pub costs: Vec<CostEffect>,
    /// A year's cost is known and stays the same, as when only the season changes.
    pub leaves_costs_alone: bool,
}

pub struct Contradiction {
    pub price: PriceId,
    pub what: Text,
}

impl PriceList<'_> {
    pub fn sheet_title(&self) -> Text {
        let title = match (self.validity().start(), self.validity().end()) {
            (Some(first), Some(last)) => {
                text!(
                    "Price sheet, valid from {first} to {last}",
                    "Preisblatt, gültig vom {first} bis {last}",
                    first,
                    last
                )
            }
            _ => text!("Price sheet as of {day}", "Preisblatt, Stand {day}", day = self.day),
        };
        Text::join([title, self.mark()], " – ")
    }

    /// What its title must say, if its figures are not the final ones.
    fn mark(&self) -> Text {
        if self.is_what_if() {
            return what_if_mark();
        }
        provisional_mark(self.derivations().any(|derived| derived.quote.value.trace.provisional))
    }
}

impl Sheet<'_> {
    fn blank_page(&self, title: Text) -> Page {
        let (tariff, letterhead) = (self.list.tariff, self.letterhead.clone());
        let mut page = match letterhead {
            Some(_) => Page { letterhead, ..Page::new(title, tariff.head.title.text()) },
            None => Page::about(tariff, title),
        };
        self.list.warn_if_provisional(&mut page);
        front::warn_of_contradictions(&mut page, self);
        page
    }
}

pub fn page(sheet: &Sheet<'_>) -> Page {
    let mut page = sheet.blank_page(sheet.list.sheet_title());
    front::show(&mut page, sheet);
    annex::show(&mut page, sheet);
    page
}
