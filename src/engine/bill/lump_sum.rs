//! A fixed sum of money in a charge that has its own days, such as a bonus for December.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::block::Caveat;
use super::stretch::Stretch;
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, text};
use crate::engine::prices::Trace;
use crate::language::model::{Charge, Expr, Node, Operator, Reference, Tariff, accruing};
use crate::language::phrase::clause;

pub struct LumpSum {
    own_days: Days,
    /// The amount also grows with a meter, and so the fixed sum is spread with it over the whole bill.
    is_mixed: bool,
    caveat: Rc<Caveat>,
}

impl LumpSum {
    pub fn of(tariff: &Tariff, charge: &Charge) -> Option<LumpSum> {
        let own_days = clause::validity(charge.valid).filter(|_| charge.proration.is_none())?;
        let is_mixed = !accruing(tariff, &charge.amount).is_empty();
        if is_mixed && !has_fixed_term(tariff, &charge.amount) {
            return None;
        }
        let warning = if is_mixed { paid_in_part(charge, own_days) } else { paid_again(charge, own_days) };
        let caveat = Trace::warning(warning.at(charge.head.span).about(&charge.head.name)).into();
        Some(LumpSum { own_days: charge.valid, is_mixed, caveat: Rc::new(caveat) })
    }

    /// The days that its lines share it among. A sum that a meter only picks is paid in full on its own days.
    pub fn spread_over(&self, bill: Stretch) -> Stretch {
        if self.is_mixed { bill } else { Stretch::of(bill.days().within(self.own_days)) }
    }

    /// Where the bill pays only a share of it, or another bill may pay it too.
    pub fn caveat_for(&self, bill: Stretch) -> Option<Rc<Caveat>> {
        let (own, bill) = (self.own_days, bill.days());
        // One that has no end or no start is a fee of every bill, so only the bill in which it sets in or ends says so.
        let is_limited = own.start().is_some() && own.end().is_some();
        let is_partial = match self.is_mixed {
            true => !own.covers(bill),
            false => !bill.covers(own) && (is_limited || !own.covers(bill)),
        };
        is_partial.then(|| self.caveat.clone())
    }
}

/// Whether a sum of money that grows with no meter is added to the amount, or stands in its place.
fn has_fixed_term(tariff: &Tariff, amount: &Expr) -> bool {
    let (mut pending, mut seen) = (vec![amount], BTreeSet::new());
    while let Some(term) = pending.pop() {
        match &term.node {
            _ if term.ty.unit().dimension() != amount.ty.unit().dimension() => {}
            _ if term.constant().is_some_and(|sum| sum.is_zero()) => {}
            _ if term.growth == 0 && accruing(tariff, term).is_empty() => return true,
            Node::Reference(Reference::Let(id)) if seen.insert(*id) => pending.push(&tariff[*id].formula),
            Node::Group(_) | Node::Negate(_) | Node::If(_) | Node::Binary(Operator::Add | Operator::Subtract, _) => {
                pending.extend(term.children());
            }
            _ => {}
        }
    }
    false
}

fn paid_again(charge: &Charge, own_days: Text) -> Diagnostic {
    let message = text!(
        "{name} holds {own_days}. The bill covers only some of those days but has the whole amount, and so will every other bill that touches them",
        "{name} gilt {own_days}. Die Abrechnung umfasst nur einen Teil dieser Tage, enthält aber den vollen Betrag, ebenso wie jede andere Abrechnung, die sie berührt",
        name = charge.head.title_or_name(),
        own_days
    );
    let help = text!(
        "If it is due only once, make the charge valid on a single day. If it is due by time, write it per year or month, with “prorate”.",
        "Fällt er nur einmal an, lassen Sie das Entgelt an einem einzigen Tag gelten. Fällt er zeitanteilig an, schreiben Sie ihn je Jahr oder Monat, mit „prorate“."
    );
    Diagnostic::warning(Code::PartialLumpSum, message).help(help)
}

fn paid_in_part(charge: &Charge, own_days: Text) -> Diagnostic {
    let message = text!(
        "{name} holds only {own_days}, so of the fixed sum in it the bill has only the share of those days",
        "{name} gilt nur {own_days}; vom festen Betrag darin enthält die Abrechnung deshalb nur den Anteil dieser Tage",
        name = charge.head.title_or_name(),
        own_days
    );
    let help = text!(
        "If the sum is due in full, make it a charge of its own.",
        "Fällt der Betrag in voller Höhe an, machen Sie ihn zu einem eigenen Entgelt."
    );
    Diagnostic::warning(Code::PartialLumpSum, message).help(help)
}
