//! What customers pay under two versions, or under one on two days.

use std::convert::Infallible;
use std::rc::Rc;

use super::list::{Cost, Costs};
use crate::base::number::Hundredths;
use crate::base::text::{Text, text};
use crate::engine::bill::Pricing;
use crate::engine::prices::Market;
use crate::language::model::Givens;

#[derive(Clone, Default)]
pub struct CostChanges {
    costs: Rc<[Costs; 2]>,
    /// The customers are real ones, so their sum means something.
    pub is_list: bool,
}

/// One customer's.
pub struct CostChange<'c> {
    pub line: usize,
    pub id: &'c str,
    /// Old and new, or why one of them has no cost.
    pub costs: Result<[Cost; 2], &'c Text>,
}

impl CostChange<'_> {
    /// Gross.
    pub fn difference(&self) -> Option<Hundredths> {
        self.costs.ok().map(|[old, new]| new.gross - old.gross)
    }
}

/// The same with the customer's name, for a page.
pub struct CostEffect {
    pub customer: Text,
    pub costs: Result<[Cost; 2], Text>,
}

impl CostChanges {
    pub fn of_list(old: Costs, new: Costs) -> CostChanges {
        CostChanges { costs: Rc::new([old, new]), is_list: true }
    }

    /// For the typical customers. A tariff without charges has none.
    pub fn typical(markets: [&Market<'_>; 2], givens: [&Givens; 2], pricings: [Pricing; 2]) -> CostChanges {
        let ([old, new], [old_givens, givens], [old_pricing, pricing]) = (markets, givens, pricings);
        if new.tariff.charges.is_empty() {
            return CostChanges::default();
        }
        let costs = [Costs::typical(old, old_givens, old_pricing), Costs::typical(new, givens, pricing)];
        CostChanges { costs: Rc::new(costs), is_list: false }
    }

    pub fn count(&self) -> usize {
        let [_, new] = &*self.costs;
        new.count()
    }

    /// Each customer that the new version has, until `visit` fails.
    pub fn try_for_each<E>(&self, mut visit: impl FnMut(CostChange<'_>) -> Result<(), E>) -> Result<(), E> {
        let unread = text!("the old version cannot read this row", "die alte Fassung kann diese Zeile nicht lesen");
        Costs::side_by_side(&*self.costs, |row| match *row {
            [old, Some(new)] if old.is_some() || self.is_list => {
                let old = old.map_or(Err(&unread), |old| old.cost);
                visit(CostChange { line: new.line, id: new.id, costs: new.cost.and_then(|new| Ok([old?, new])) })
            }
            _ => Ok(()),
        })
    }

    pub fn for_each(&self, mut visit: impl FnMut(CostChange<'_>)) {
        let Ok(()) = self.try_for_each(|change| {
            visit(change);
            Ok::<_, Infallible>(())
        });
    }

    pub fn any_differs(&self) -> bool {
        self.try_for_each(|change| if change.difference().is_some_and(|own| own.0 != 0) { Err(()) } else { Ok(()) })
            .is_err()
    }

    pub fn effects(&self) -> Vec<CostEffect> {
        let ([_, new], mut all) = (&*self.costs, Vec::new());
        self.for_each(|CostChange { line, id, costs }| {
            all.push(CostEffect { customer: new.name_of(line, id), costs: costs.map_err(Text::clone) });
        });
        all
    }
}
