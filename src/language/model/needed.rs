//! Which inputs and prices a result can depend on.

use std::collections::BTreeSet;
use std::iter::successors;

use super::{Expr, Initial, InputId, Node, PriceId, Reference, Tariff, Version};
use crate::base::calendar::{Date, Days};

impl Tariff {
    /// A table shows all its rows, so what picks one is not among them.
    pub fn inputs_of_prices(&self) -> BTreeSet<InputId> {
        self.prices.iter().flat_map(|price| price.rate_inputs.iter().copied().chain(price.row_inputs())).collect()
    }

    /// The inputs that a row's figure for a day is worked out from. Versions that play no part then do not count.
    pub fn inputs_of_row(&self, id: PriceId, day: Date, row: usize) -> BTreeSet<InputId> {
        let (mut inputs, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let own = self[id].version_on(day).map(|version| (id, version, Some(row), Days::single(day)));
        let mut pending = Vec::from_iter(own);
        while let Some((id, version, row, days)) = pending.pop() {
            if !seen.insert((id, version.valid.first, row, days.first, days.last)) {
                continue;
            }
            inputs.extend(version.inputs_of_rows(row));
            if version.waits_on(days.last) {
                continue;
            }
            inputs.extend(version.reads.inputs());
            let read_on = version.reading_days(id, days);
            for read in version.reads.all() {
                let Some(other) = read.price().filter(|other| *other != id) else { continue };
                for own in self[other].versions.iter().filter(|own| own.valid.overlap(read_on).is_some()) {
                    let takes_one_factor = matches!(read, Reference::Factor(_)) && own.has_one_factor();
                    pending.push((other, own, takes_one_factor.then(|| own.leading_row()), read_on));
                }
            }
            let earlier = self[id].predecessor(id, version);
            pending.extend(earlier.map(|own| (id, own, row.and_then(|row| own.counterpart(version, row)), read_on)));
        }
        inputs
    }

    /// Whether a version is worked out from the value of another price of some kind. Taking its factor is not that.
    pub fn is_worked_out_from(&self, id: PriceId, version: &Version, is_such: &dyn Fn(PriceId) -> bool) -> bool {
        let mut seen = BTreeSet::from([id]);
        let mut pending: Vec<&Version> = successors(Some(version), |own| self[id].predecessor(id, own)).collect();
        while let Some(reader) = pending.pop() {
            let values = reader.reads.all().filter(|read| !matches!(read, Reference::Factor(_)));
            for read in values.filter_map(Reference::adjusted_price).filter(|read| seen.insert(*read)) {
                if is_such(read) {
                    return true;
                }
                pending.extend(self[read].versions.iter().filter(|own| own.valid.first <= version.valid.last));
            }
        }
        false
    }

    pub fn inputs_of_charges(&self) -> BTreeSet<InputId> {
        let of_rows = |reads: &super::Reads| -> Vec<InputId> {
            reads.all().filter_map(Reference::price).flat_map(|id| self[id].row_inputs()).collect()
        };
        let reads = self.charges.iter().map(|charge| &charge.reads);
        reads.flat_map(|reads| self.inputs_behind(reads, None).into_iter().chain(of_rows(reads))).collect()
    }

    pub fn inputs_of_terms(&self) -> BTreeSet<InputId> {
        let formulas = self.terms.iter().flat_map(|term| {
            let until = term.initial.as_ref().and_then(|initial| match &initial.value {
                Initial::Until(end) => Some(end),
                Initial::Lasting(_) => None,
            });
            [term.when.as_ref(), term.begins.as_ref(), until]
        });
        let behind = |part: &Expr| match part.node {
            Node::Reference(Reference::Input(id) | Reference::Given(id)) => [id].into(),
            Node::Reference(Reference::Let(id)) => self.inputs_behind(&self[id].reads, None),
            _ => BTreeSet::new(),
        };
        formulas.flatten().flat_map(Expr::walk).flat_map(behind).collect()
    }
}

impl Version {
    /// Those of one row's base; or of all rows, and those that pick the customer's.
    fn inputs_of_rows(&self, row: Option<usize>) -> BTreeSet<InputId> {
        match row {
            Some(row) => self.rows().get(row).map(|own| own.inputs.clone()).unwrap_or_default(),
            None => {
                let of_selector = self.selector().into_iter().flat_map(|selector| &selector.inputs);
                self.rows().iter().flat_map(|own| &own.inputs).chain(of_selector).copied().collect()
            }
        }
    }

    /// The days whose prices enter its own on these days.
    fn reading_days(&self, id: PriceId, days: Days) -> Days {
        let Some(schedule) = self.schedule else { return days };
        let looks_back = self.looks_back(id) || !self.reads.previous.is_empty();
        let first = if looks_back { Date::EARLIEST } else { schedule.latest(days.first) };
        Days { first, last: schedule.latest(days.last).max(self.valid.first.min(days.last)) }
    }
}
