//! The prices and inputs that are part of a price clause, although they may have no formula themselves.

use std::collections::BTreeSet;

use crate::language::model::{InputId, PriceId, Reference, Tariff};

pub struct ClauseParts {
    /// Those with a formula in any version, and those that a formula reads.
    pub prices: BTreeSet<PriceId>,
    /// Those that a formula or the table of such a price reads.
    pub inputs: BTreeSet<InputId>,
}

impl ClauseParts {
    pub fn of(tariff: &Tariff) -> ClauseParts {
        let (mut prices, mut inputs) = (BTreeSet::new(), BTreeSet::new());
        for (id, version) in tariff.versions().filter(|(_, version)| version.formula.is_some()) {
            prices.extend(version.reads.all().filter_map(Reference::price).chain([id]));
            inputs.extend(version.reads.inputs());
        }
        for id in &prices {
            inputs.extend(tariff[*id].row_inputs().chain(tariff[*id].selector_inputs()));
        }
        ClauseParts { prices, inputs }
    }
}
