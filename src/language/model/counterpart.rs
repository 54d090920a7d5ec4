//! Which row of an earlier version a row goes on from.
//!
//! With bands `up to 10 kW` and `above` before, and `up to 5 kW`, `up to 15 kW` and `above` now, the first and the last
//! row each have a counterpart. The middle one has none: some of its customers were in one band, some in the other.

use super::{Expr, Row, RowKey, Selector, TableKind, Version};
use crate::base::budget;
use crate::base::number::Number;

/// Where a band or tier ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum End {
    /// Before the first row.
    Nowhere,
    At {
        limit: Number,
        includes_it: bool,
    },
    Open,
}

impl End {
    fn of(row: Option<&Row>, kind: TableKind) -> End {
        let Some(row) = row else { return End::Nowhere };
        // The limit itself is no slice of a tier, so it does not matter which one has it.
        let includes_it = kind == TableKind::Tiers || matches!(row.key, RowKey::UpTo(_));
        row.key.limit().map_or(End::Open, |limit| End::At { limit: limit.base_value(), includes_it })
    }
}

impl Selector {
    fn goes_by_the_same_as(&self, other: &Selector) -> bool {
        self.kind == other.kind && Expr::are_alike(&self.criteria, &other.criteria)
    }
}

impl Version {
    /// The one row of this version that all customers in `row` of the `later` one were in.
    pub fn counterpart(&self, later: &Version, row: usize) -> Option<usize> {
        if std::ptr::eq(self, later) {
            return Some(row);
        }
        let Some(own) = self.selector() else { return Some(0) };
        let theirs = later.selector().filter(|theirs| own.goes_by_the_same_as(theirs))?;
        budget::spend(budget::STEP * self.row_count());
        let key = &later.rows().get(row)?.key;
        match own.kind {
            TableKind::Tiers | TableKind::Bands => self.row_around(later, row, own.kind),
            // Where tables stand within each other, a row's label does not say what each of its parts goes by.
            TableKind::Cases if own.criteria.len() > 1 => own.quantity.is_like(&theirs.quantity).then_some(row),
            TableKind::Options | TableKind::Cases => self.rows().iter().position(|own| own.key.is_like(key)),
        }
    }

    /// Whether each row of the `later` version has a counterpart in this one.
    pub fn has_counterparts_for(&self, later: &Version) -> bool {
        (0..later.row_count()).all(|row| self.counterpart(later, row).is_some())
    }

    /// Whether a row's counterpart says what its customers would have paid. Tiers add up, so all must be the same.
    pub fn compares_row_by_row_with(&self, later: &Version) -> bool {
        let has_tiers = later.selector().is_some_and(|selector| selector.kind == TableKind::Tiers);
        self.has_counterparts_for(later) && (!has_tiers || later.has_counterparts_for(self))
    }

    /// A lump sum pays for its whole tier, so it stands only for another one of the same size.
    fn row_around(&self, later: &Version, row: usize, kind: TableKind) -> Option<usize> {
        let start =
            |version: &Version, row: usize| End::of(row.checked_sub(1).and_then(|row| version.rows().get(row)), kind);
        let end = |version: &Version, row: usize| End::of(version.rows().get(row), kind);
        let own = (0..self.row_count()).find(|own| end(self, *own) >= end(later, row))?;
        let fits = match (self.rows().get(own)?.flat, later.rows().get(row)?.flat) {
            (false, false) => start(self, own) <= start(later, row),
            (true, true) => end(self, own) == end(later, row),
            _ => false,
        };
        fits.then_some(own)
    }
}
