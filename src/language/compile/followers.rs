//! Checks charges that follow the lines of others.

use super::checker::Checker;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits::{self, with_stack};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{Text, quoted, text};
use crate::language::model::{Charge, ChargeId, Expr, Node, Operator, Reference, Tariff};
use crate::language::syntax::name_key;

pub fn not_readable_here(name: &str, span: Span) -> Diagnostic {
    let message = text!(
        "{name} is a charge, and only the amount of another charge can read it",
        "{name} ist ein Entgelt; nur der Betrag eines anderen Entgelts kann darauf Bezug nehmen",
        name = quoted(name)
    );
    let help = text!(
        "Name its formula with “let”, and read that in both places.",
        "Benennen Sie seine Formel mit „let“, und verwenden Sie diesen Namen an beiden Stellen."
    );
    Diagnostic::error(Code::TypeMismatch, message).at(span).help(help)
}

fn reads_charge(expr: &Expr) -> bool {
    expr.walk().any(|part| matches!(part.node, Node::Reference(Reference::Charge(_))))
}

/// Whether it is a sum of multiples of charges, so that each of their lines gives one.
fn is_share_of_charges(expr: &Expr) -> bool {
    let is_factor = |factor: &Expr| !reads_charge(factor);
    with_stack(|| match (&expr.node, expr.children()) {
        (Node::Reference(Reference::Charge(_)), _) => true,
        (Node::Group(_) | Node::Negate(_) | Node::Binary(Operator::Add | Operator::Subtract, _), parts) => {
            parts.iter().all(is_share_of_charges)
        }
        (Node::Binary(Operator::Multiply, _), [factor, share]) if is_factor(factor) => is_share_of_charges(share),
        (Node::Binary(Operator::Multiply | Operator::Divide, _), [share, factor]) => {
            is_factor(factor) && is_share_of_charges(share)
        }
        (Node::If(_), [condition, branches @ ..]) => is_factor(condition) && branches.iter().all(is_share_of_charges),
        _ => expr.constant() == Some(Number::ZERO),
    })
}

fn too_many_followers(span: Span) -> Diagnostic {
    let most = limits::CHAIN;
    let message = text!(
        "More than {most} charges are worked out from other charges",
        "Mehr als {most} Entgelte errechnen sich aus anderen Entgelten"
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .at(span)
        .help(text!("Combine some of them.", "Fassen Sie einige zusammen."))
}

impl Checker<'_> {
    pub fn charge_called(&self, name: &str) -> Option<ChargeId> {
        self.section.charges.iter().position(|charge| name_key(&charge.head.name) == name_key(name)).map(ChargeId)
    }

    /// Leaders first, since a follower bears their VAT.
    pub fn link_charges(&mut self, tariff: &mut Tariff) {
        let mut waiting: Vec<ChargeId> =
            tariff.charge_ids().filter(|id| tariff[*id].leaders().next().is_some()).collect();
        if let Some(surplus) = waiting.get(limits::CHAIN) {
            return self.report(too_many_followers(tariff[*surplus].head.span));
        }
        while let Some(&first) = waiting.first() {
            let Some(next) =
                waiting.iter().position(|id| tariff[*id].leaders().all(|leader| !waiting.contains(&leader)))
            else {
                return self.report(in_a_circle(&tariff[first]));
            };
            let id = waiting.remove(next);
            self.check_follower(&tariff[id]);
            self.inherit_vat(tariff, id);
        }
    }

    fn check_follower(&mut self, charge: &Charge) {
        if is_share_of_charges(&charge.amount) && charge.proration.is_none() {
            return;
        }
        let message = text!(
            "{name} follows other charges line by line, so it can only be a share of them",
            "{name} folgt anderen Entgelten Zeile für Zeile und kann deshalb nur ein Anteil davon sein",
            name = charge.head.name
        );
        let help = text!(
            "Write it as a factor times the charges, such as -5 % * (a + b). For anything else, read their prices.",
            "Schreiben Sie es als Faktor mal Entgelte, etwa -5 % * (a + b). Für alles andere verwenden Sie deren Preise."
        );
        self.report(
            Diagnostic::error(Code::TypeMismatch, message).at(charge.amount.span).about(&charge.head.name).help(help),
        );
    }

    fn inherit_vat(&mut self, tariff: &mut Tariff, id: ChargeId) {
        let (leaders, own) = (
            tariff[id].leaders().map(|leader| &tariff[leader]).collect::<Vec<_>>(),
            self.section.charges.get(id.0).and_then(|own| own.vat),
        );
        let Some(&&Charge { vat, is_gross, .. }) = leaders.first() else { return };
        let is_like =
            |leader: &&Charge| leader.is_gross == is_gross && (leader.vat == vat || (own.is_some() && !is_gross));
        if !leaders.iter().all(is_like) {
            let names = Text::all_of(leaders.iter().map(|leader| &leader.head.name));
            self.report(super::charge::mixes_vat(names).at(tariff[id].amount.span).about(&tariff[id].head.name));
        }
        if let Some(charge) = tariff.charges.get_mut(id.0) {
            (charge.vat, charge.is_gross) = (own.unwrap_or(vat), is_gross);
        }
    }
}

fn in_a_circle(charge: &Charge) -> Diagnostic {
    let name = &charge.head.name;
    let message = text!(
        "{name} follows charges that follow each other in a circle",
        "{name} folgt Entgelten, die im Kreis aufeinander verweisen"
    );
    let help = text!(
        "Let one of them read prices and inputs instead.",
        "Lassen Sie eines davon stattdessen auf Preise und Angaben Bezug nehmen."
    );
    Diagnostic::error(Code::Cycle, message).at(charge.amount.span).about(name).help(help)
}
