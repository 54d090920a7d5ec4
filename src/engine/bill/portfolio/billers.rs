//! A list's billers. It has several where what-ifs hold from each customer's own first day.

use std::collections::HashMap;

use elsa::sync::FrozenMap;

use super::list::Portfolio;
use crate::base::calendar::Date;
use crate::base::diagnostic::Diagnostic;
use crate::engine::bill::biller::Biller;
use crate::engine::prices::Market;

/// A plan for bundles takes many times the memory.
const MOST_THAT_BUNDLE: usize = 8;

/// By the day from which what-ifs hold. All threads share them.
pub type Markets<'m> = FrozenMap<Date, Box<Market<'m>>>;

pub struct Billers<'b> {
    portfolio: &'b Portfolio<'b>,
    markets: &'b Markets<'b>,
    all: Vec<Biller<'b>>,
    by_first_day: HashMap<Date, usize>,
}

impl<'b> Billers<'b> {
    pub fn new(portfolio: &'b Portfolio<'b>, markets: &'b Markets<'b>) -> Billers<'b> {
        Billers { portfolio, markets, all: Vec::new(), by_first_day: HashMap::new() }
    }

    /// For a bill that starts on `first`.
    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "a position is handed out only for a biller that is there")]
    pub fn from(&mut self, first: Date) -> &mut Biller<'b> {
        let position = if self.portfolio.has_own_what_ifs || self.all.is_empty() { self.find(first) } else { 0 };
        &mut self.all[position]
    }

    fn find(&mut self, first: Date) -> usize {
        let Portfolio { market, columns, givens, has_own_what_ifs, prices_of, .. } = *self.portfolio;
        if let Some(position) = self.by_first_day.get(&first) {
            return *position;
        }
        // All days between two adjustments are the same start.
        let start =
            market.tariff.price_ids().map(|id| market.tariff.steady_days(id, first).first).max().unwrap_or(first);
        let position = *self.by_first_day.entry(start).or_insert(self.all.len());
        if position == self.all.len() {
            let market = match has_own_what_ifs {
                true => self.markets.insert(start, Box::new(market.with_what_ifs_from(start))),
                false => market,
            };
            let mut biller = Biller::new(market, columns, givens, prices_of);
            biller.may_bundle = position < MOST_THAT_BUNDLE;
            self.all.push(biller);
        }
        *self.by_first_day.entry(first).or_insert(position)
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.all.iter_mut().flat_map(Biller::take_warnings).collect()
    }
}
