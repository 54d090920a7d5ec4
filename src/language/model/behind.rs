//! What stands behind a formula: its elements, and the formulas of the `let`s and prices that it reads.

use std::collections::BTreeSet;

use super::{Element, Expr, Node, PriceId, Reference, Tariff, Version};
use crate::base::calendar::Date;

/// Whether `previous(reference)` counts as moving, within that version of that price.
pub type LooksBack = fn(PriceId, &Version, Reference) -> bool;

/// The elements of a version's formula, in reading order, through `let`s and other prices.
pub fn elements_of(tariff: &Tariff, id: PriceId, version: &Version, day: Date, looks_back: LooksBack) -> Vec<Element> {
    let (mut elements, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<(PriceId, &Version, &Expr)> =
        version.formula.iter().map(|formula| (id, version, formula)).collect();
    while let Some((id, version, expr)) = pending.pop() {
        pending.extend(expr.children().iter().rev().map(|child| (id, version, child)));
        let reference = match expr.node {
            Node::Reference(reference) => reference,
            Node::Previous(reference) if reference != Reference::Price(id) && looks_back(id, version, reference) => {
                reference
            }
            _ => continue,
        };
        match reference {
            _ if !seen.insert(reference) => {}
            Reference::Index(index) => {
                elements.push(tariff.element_on(index, version.schedule.map_or(day, |schedule| schedule.latest(day))));
            }
            Reference::Let(own) if tariff[own].role.is_some() => elements.push(Element::Let(own)),
            Reference::Let(own) => pending.push((id, version, &tariff[own].formula)),
            _ if let Some(other) = reference.adjusted_price() => {
                pending.extend(tariff[other].version_on(day).and_then(|own| Some((other, own, own.formula.as_ref()?))));
            }
            _ => {}
        }
    }
    elements
}

/// A version's formula, and those of the `let`s and prices that it reads.
pub fn formulas_behind<'t>(tariff: &'t Tariff, version: &'t Version, day: Date) -> Vec<&'t Expr> {
    let (mut formulas, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![version]);
    while let Some(version) = pending.pop() {
        formulas.extend(&version.formula);
        for read in version.reads.all().filter(|read| seen.insert(*read)) {
            match read {
                Reference::Let(id) => formulas.push(&tariff[id].formula),
                Reference::PriceBase(_) => {}
                other => pending.extend(other.price().and_then(|id| tariff[id].version_on(day))),
            }
        }
    }
    formulas
}
