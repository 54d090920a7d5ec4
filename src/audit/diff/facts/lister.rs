//! What all things of one tariff are listed with.

use std::collections::{BTreeSet, HashMap};

use super::clause_parts::ClauseParts;
use super::fingerprint::Fingerprints;
use super::thing::{Thing, Weight};
use crate::base::text::Text;
use crate::language::model::{Expr, Reference, Tariff};
use crate::language::phrase::formula;
use crate::language::syntax::name_key;

pub struct Lister<'t> {
    pub tariff: &'t Tariff,
    pub prints: Fingerprints<'t>,
    pub clause: ClauseParts,
}

impl<'t> Lister<'t> {
    pub fn new(tariff: &'t Tariff, renamed: &'t HashMap<String, String>) -> Lister<'t> {
        Lister { tariff, prints: Fingerprints::new(tariff, renamed), clause: ClauseParts::of(tariff) }
    }

    pub fn formula(&mut self, thing: &mut Thing<'_>, weight: Weight, aspect: Text, expr: Option<&Expr>) {
        let Some(expr) = expr else { return };
        thing.keyed(weight, aspect, formula::with_lets(self.tariff, expr), self.prints.of(expr));
    }

    /// Without the `let`s, which only stand for what they read.
    pub fn names(&self, references: impl Iterator<Item = Reference>) -> BTreeSet<String> {
        let own = references.filter(|read| !matches!(read, Reference::Let(_)));
        own.map(|read| name_key(&read.symbol(self.tariff))).collect()
    }
}
