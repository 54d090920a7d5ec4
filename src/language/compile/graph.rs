//! How prices depend on each other: no circles, no endless chains, and the inputs that reach each.

use std::collections::{BTreeSet, HashMap};

use super::checker::Checker;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits::{self, with_stack};
use crate::base::source::Span;
use crate::base::text::text;
use crate::language::model::{InputId, PriceId, Reference, Tariff, Version};

pub fn cycle(names: &[&str], span: Span) -> Diagnostic {
    let (name, path) = (names.first().copied().unwrap_or_default(), names.join(" → "));
    let message = text!("{name} depends on itself: {path}", "{name} hängt von sich selbst ab: {path}");
    let help = text!(
        "Break the circle. A price's base is written AP₀; previous(AP) needs “adjusts … from DATE”, so that the chain has a start.",
        "Lösen Sie den Kreis auf. Der Basispreis heißt AP₀; previous(AP) braucht „adjusts … from DATUM“, damit die Kette einen Anfang hat."
    );
    Diagnostic::error(Code::Cycle, message).at(span).help(help).about(name)
}

pub fn chain_too_long(span: Span) -> Diagnostic {
    let most = limits::CHAIN;
    let message = text!(
        "More than {most} declarations build on each other here",
        "Hier bauen mehr als {most} Regelungen aufeinander auf"
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .at(span)
        .help(text!("Combine some of them.", "Fassen Sie einige zusammen."))
}

/// The prices that must be known first. Looking back ends by itself where there is a first adjustment.
fn prerequisites(version: &Version) -> impl Iterator<Item = (PriceId, Span)> {
    let has_start = version.head.broken || version.schedule.is_none_or(|schedule| schedule.from.is_some());
    let reads = version.reads.now.iter().chain(version.reads.previous.iter().filter(move |_| !has_start));
    reads.filter_map(|(read, span)| Some((read.adjusted_price()?, *span)))
}

/// Whether a chain goes on from a table with other rows, and so from the customer's own.
fn chain_changes_rows(tariff: &Tariff, id: PriceId) -> bool {
    let price = &tariff[id];
    let changes_rows = |later| price.predecessor(id, later).is_some_and(|earlier| !earlier.has_counterparts_for(later));
    price.versions.iter().any(changes_rows)
}

/// The inputs that a price's rates read without a detour through another price's rates.
fn own_inputs(tariff: &Tariff, id: PriceId) -> BTreeSet<InputId> {
    let mut inputs: BTreeSet<InputId> = tariff[id].row_inputs().collect();
    if chain_changes_rows(tariff, id) {
        inputs.extend(tariff[id].selector_inputs());
    }
    for reads in tariff[id].versions.iter().map(|version| &version.reads) {
        inputs.extend(reads.inputs());
        for read in reads.all() {
            match read {
                Reference::Factor(other) if tariff[other].has_one_factor() => {}
                Reference::Price(other)
                | Reference::Total(other)
                | Reference::Top(other)
                | Reference::Factor(other)
                | Reference::Gross(other)
                | Reference::PriceBase(other)
                    if other != id =>
                {
                    inputs.extend(tariff[other].selector_inputs().chain(tariff[other].row_inputs()));
                }
                _ => {}
            }
        }
    }
    inputs
}

impl Checker<'_> {
    pub fn link_prices(&mut self, tariff: &mut Tariff) {
        let mut chains = HashMap::new();
        for id in tariff.price_ids() {
            self.chain_from(tariff, id, &mut Vec::new(), &mut chains);
        }
        let mut readers: HashMap<PriceId, BTreeSet<PriceId>> = HashMap::new();
        for (id, version) in tariff.versions() {
            version
                .reads
                .all()
                .filter_map(Reference::adjusted_price)
                .for_each(|read| _ = readers.entry(read).or_default().insert(id));
        }
        let mut pending: Vec<(PriceId, InputId)> = tariff
            .price_ids()
            .flat_map(|id| own_inputs(tariff, id).into_iter().map(move |input| (id, input)))
            .collect();
        while let Some((id, input)) = pending.pop() {
            if tariff.prices.get_mut(id.0).is_some_and(|price| price.rate_inputs.insert(input)) {
                pending.extend(readers.get(&id).into_iter().flatten().map(|reader| (*reader, input)));
            }
        }
    }

    /// The length of the longest chain of prices that starts at `id`.
    fn chain_from(
        &mut self,
        tariff: &Tariff,
        id: PriceId,
        open: &mut Vec<PriceId>,
        chains: &mut HashMap<PriceId, usize>,
    ) -> usize {
        if let Some(known) = chains.get(&id) {
            return *known;
        }
        open.push(id);
        let mut longest = 0;
        for (needed, span) in tariff[id].versions.iter().flat_map(prerequisites) {
            if !open.contains(&needed) {
                longest = longest.max(with_stack(|| self.chain_from(tariff, needed, open, chains)));
            } else if self.diagnostics.len() <= limits::FINDINGS {
                let members = open.iter().skip_while(|member| **member != needed).chain([&needed]);
                self.report(cycle(&members.map(|member| tariff[*member].head.name.as_str()).collect::<Vec<_>>(), span));
            } else if !self.diagnostics.iter().any(Diagnostic::is_error) {
                self.report(cycle(&[&tariff[id].head.name], span));
            }
        }
        open.pop();
        if longest == limits::CHAIN {
            self.diagnostics.push(chain_too_long(tariff[id].head.span));
        }
        chains.insert(id, longest + 1);
        longest + 1
    }
}
