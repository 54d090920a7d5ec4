//! The initial prices and the ceilings of one customer, as a page lists them.

use crate::base::calendar::Date;
use crate::data::customer::BillRow;
use crate::engine::failure::Failure;
use crate::engine::prices::{Ceiling, Ceilings, Evaluator};
use crate::engine::refund::{Claim, Refund, VoidClause};
use crate::language::model::Givens;
use crate::report::refund::{Figures, Limit, LimitTable};

/// For the customer's values in the last bill.
pub fn limits<'c>(claim: &Claim<'c>, last: &BillRow, refund: &Refund) -> Result<Vec<Limit<'c>>, Failure> {
    let givens = claim.columns.givens(&last.cells, claim.givens);
    let ceilings = claim.ceilings(refund.first_day, refund.settled_on);
    let limit = |(void, ceiling): (&VoidClause, &Ceiling)| {
        let lister = Lister { claim, givens: &givens, last_day: last.days.last, ceilings: &ceilings };
        let latest = claim.market.tariff[void.price].last_day_until(last.days.last).unwrap_or(ceiling.initial_day);
        let current = lister.table(ceiling, latest)?;
        Ok(Limit {
            price: void.price,
            is_stated: void.initial.is_some(),
            has_changed_rows: current.is_none(),
            tables: current.map_or_else(|| lister.earlier_tables(ceiling), |table| Ok(vec![table]))?,
        })
    };
    claim.void.iter().zip(&ceilings.prices).map(limit).collect()
}

struct Lister<'l, 'c> {
    claim: &'l Claim<'c>,
    givens: &'l Givens,
    last_day: Date,
    ceilings: &'l Ceilings,
}

impl<'c> Lister<'_, 'c> {
    /// In the rows that hold on `day`; `None` where the ceiling has others.
    fn table(&self, ceiling: &Ceiling, day: Date) -> Result<Option<LimitTable<'c>>, Failure> {
        let initial = self.figures(Ceiling { settled_day: None, ..ceiling.clone() }, day)?;
        let both = initial.zip(self.figures(ceiling.clone(), day)?);
        let version = self.claim.market.tariff[ceiling.price].version_on(day);
        Ok(version.zip(both).map(|(version, (initial, ceiling))| LimitTable { version, initial, ceiling }))
    }

    fn earlier_tables(&self, ceiling: &Ceiling) -> Result<Vec<LimitTable<'c>>, Failure> {
        let day = ceiling.settled_day.unwrap_or(ceiling.initial_day);
        if let Some(table) = self.table(ceiling, day)? {
            return Ok(vec![table]);
        }
        let initial = self.table(&Ceiling { settled_day: None, ..ceiling.clone() }, ceiling.initial_day)?;
        let settled = self.table(&Ceiling { initial_day: day, initial_figures: None, ..ceiling.clone() }, day)?;
        let initial = initial.map(|table| LimitTable { ceiling: Vec::new(), ..table });
        Ok(initial.into_iter().chain(settled.map(|table| LimitTable { initial: Vec::new(), ..table })).collect())
    }

    fn figures(&self, ceiling: Ceiling, day: Date) -> Result<Option<Figures>, Failure> {
        let price = ceiling.price;
        let market = self.claim.market.under(Ceilings { prices: vec![ceiling], ..*self.ceilings });
        Evaluator::for_customer(&market, self.givens, self.last_day).ceiling_by_row(price, day)
    }
}
