//! The prices and inputs that are part of a price clause, although they may have no formula themselves.

use std::collections::BTreeSet;

use crate::language::model::{InputId, PriceId, Reads, Reference, Tariff};

pub struct ClauseParts {
    /// Those with a formula in any version, and those that a formula reads.
    pub prices: BTreeSet<PriceId>,
    /// Those that a formula or the table of such a price reads.
    pub inputs: BTreeSet<InputId>,
    /// The prices whose factor a price or a charge takes.
    pub factors: BTreeSet<PriceId>,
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
        let of_prices = tariff.versions().map(|(_, version)| &version.reads);
        let reads = of_prices.chain(tariff.charges.iter().map(|charge| &charge.reads)).flat_map(Reads::all);
        let factors = reads.filter_map(|read| if let Reference::Factor(id) = read { Some(id) } else { None }).collect();
        ClauseParts { prices, inputs, factors }
    }
}
