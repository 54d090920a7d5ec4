//! The properties of charges, and of the inputs and `let`s that formulas read.

use std::collections::BTreeSet;

use super::lister::Lister;
use super::thing::{Thing, Weight, flag};
use crate::base::calendar::Days;
use crate::base::text::{Localize, text};
use crate::base::unit::Dimension;
use crate::language::model::{
    Charge, Expr, Input, InputId, InputKind, Let, Metering, Node, Proration, Reference, accruing,
};
use crate::language::phrase::formula;

impl<'t> Lister<'t> {
    pub fn input(&self, id: InputId, input: &'t Input) -> Thing<'t> {
        let Input { head, kind, metering, optional, default } = input;
        let mut thing = Thing::named("input", head);
        let (unit, options) = match kind {
            InputKind::Quantity(unit) => (Some((unit.dimension(), unit.size())), BTreeSet::new()),
            InputKind::Choice(options) => (None, options.iter().collect()),
            InputKind::Count | InputKind::YesNo | InputKind::Date => (None, BTreeSet::new()),
        };
        thing.keyed(Weight::Meaning, text!("kind", "Art"), kind, (std::mem::discriminant(kind), unit, &options));
        let split = metering.as_ref().map(|metering| match metering {
            Metering::ByMonths(weights) => weights.text(),
            Metering::ByDays => text!("days", "Tagen"),
        });
        thing.keyed(Weight::Meaning, text!("split by", "Aufteilung nach"), split, metering);
        thing.say(Weight::Meaning, text!("optional", "freiwillig"), flag(*optional));
        let shown = default.as_ref().map(|default| kind.type_of(id).show(default, self.tariff));
        // An option means its name, wherever it stands in its list.
        let key =
            default.as_ref().map(|value| if options.is_empty() { Ok(value) } else { Err(input.option_name(value)) });
        let weight = if self.clause.inputs.contains(&id) { Weight::Clause } else { Weight::Meaning };
        thing.keyed(weight, text!("default", "Vorgabewert"), shown, key);
        thing
    }

    /// A `let` is part of the formulas that read it; only a role or a description is its own.
    pub fn definition(&mut self, definition: &'t Let) -> Option<Thing<'t>> {
        let Let { head, role, formula, reads: _ } = definition;
        let mut thing = Thing::named("let", head);
        thing.say(Weight::Meaning, text!("role", "Rolle"), role);
        self.formula(&mut thing, Weight::Meaning, text!("content", "Inhalt"), role.map(|_| formula));
        (!thing.facts.is_empty()).then_some(thing)
    }

    pub fn charge(&mut self, charge: &'t Charge) -> Thing<'t> {
        let Charge { head, valid, amount, when, proration, recurs, vat, is_gross, amount_reads, reads } = charge;
        let mut thing = Thing::named("charge", head);
        // What it reads ends its lines and spreads it, even where that cancels out as arithmetic.
        let read = self.names(amount_reads.all());
        let grows_with = self.names(accruing(self.tariff, amount).into_iter().map(Reference::Input));
        let key = (self.prints.of(amount), &read, grows_with);
        thing.keyed(Weight::Meaning, text!("amount", "Betrag"), formula::with_lets(self.tariff, amount), key);
        // A part month cuts a fixed sum down but not a fixed quantity, so multiplying out makes a difference.
        thing.detail((*proration == Some(Proration::EachMonth)).then(|| self.fixed_sums(amount)));
        if let Some(when) = when {
            let key = (self.prints.of(when), &self.names(reads.all()) - &read);
            thing.keyed(Weight::Meaning, text!("condition", "Bedingung"), formula::with_lets(self.tariff, when), key);
        }
        thing.say(Weight::Meaning, text!("validity", "Gültigkeit"), Some(valid).filter(|days| **days != Days::ALWAYS));
        thing.say(Weight::Meaning, text!("includes VAT", "einschließlich Umsatzsteuer"), flag(*is_gross));
        thing.say(Weight::Meaning, text!("part of a year", "Zeitanteil"), proration);
        thing.keyed(Weight::Meaning, text!("VAT", "Umsatzsteuer"), vat, (vat, recurs));
        thing
    }

    /// The largest parts of an amount that are money and grow with no meter.
    fn fixed_sums(&mut self, amount: &'t Expr) -> BTreeSet<u64> {
        let (mut sums, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![amount]);
        while let Some(expr) = pending.pop() {
            match expr.node {
                _ if expr.ty.unit().dimension() != Dimension::MONEY => {}
                _ if accruing(self.tariff, expr).is_empty() => _ = sums.insert(self.prints.of(expr)),
                Node::Reference(Reference::Let(id)) if seen.insert(id) => pending.push(&self.tariff[id].formula),
                _ => pending.extend(expr.children()),
            }
        }
        sums
    }
}
