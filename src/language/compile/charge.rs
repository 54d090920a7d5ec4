//! Checks charges.

use std::collections::BTreeMap;

use super::checker::Checker;
use super::expr::Typed;
use super::types::missing_factor;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::statute::VatClass;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::{Dimension, Unit};
use crate::language::model::{Charge, Proration, Reads, Reference, Tariff, Type};
use crate::language::syntax::ast;

/// The other columns of a portfolio's result.
const TOTALS: [&str; 4] = ["id", "net", "vat", "gross"];

impl<'a> Checker<'a> {
    pub fn charge(&mut self, charge: &'a ast::Charge, tariff: &Tariff) -> Option<Charge> {
        let (head, name) = (&charge.head, &charge.head.name);
        self.subject = name;
        if TOTALS.contains(&name.as_str()) {
            let message = text!(
                "A bill already has a column {name}",
                "Eine Rechnung hat bereits eine Spalte {name}",
                name = quoted(name)
            );
            self.error(
                Code::DuplicateName,
                head.span,
                message,
                text!("Choose another name.", "Wählen Sie einen anderen Namen."),
            );
        }
        let Some(amount) = &charge.amount else {
            self.require(
                head,
                Code::PropertyMissing,
                text!("{name} has no amount", "{name} hat keinen Betrag"),
                "amount AP * consumption",
            );
            return None;
        };
        let ((amount, amount_reads, when), reads) = self.tracking(|checker| {
            let amount = checker.quantity(amount);
            (amount, checker.reads.clone(), charge.when.as_ref().map(|when| checker.of_type(when, &Type::YesNo)))
        });
        let vat = if charge.vat_exempt { VatClass::Exempt } else { self.vat_class(&amount_reads, tariff) };
        self.refuse_clause_reads(&reads);
        self.check_tiered_reads(&reads, None);
        let reads_tiers_whole =
            reads.now.keys().any(|read| matches!(read, Reference::Price(id) if self.has_tiers(*id)));
        if amount.expr.ty != Type::Unknown && !reads_tiers_whole {
            self.check_amount(charge, &amount);
        }
        let recurs = amount.expr.ty.unit().dimension() == Dimension::MONEY_PER_YEAR;
        let proration = charge.proration.as_ref().map(|proration| proration.value);
        Some(Charge { head: head.clone(), amount: amount.expr, when, proration, recurs, vat, amount_reads, reads })
    }

    fn check_amount(&mut self, charge: &ast::Charge, amount: &Typed) {
        let (unit, name) = (amount.expr.ty.unit(), &charge.head.name);
        let target = match (unit.dimension(), &charge.proration) {
            (Dimension::MONEY, Some(proration)) if proration.value != Proration::EachMonth => {
                let message = text!(
                    "Only an amount per year or month can be prorated, and this one is in {unit}",
                    "Zeitanteilig berechnen lässt sich nur ein Betrag je Jahr oder Monat; dieser ist in {unit}"
                );
                let help = text!(
                    "Remove this line, or give the price a unit such as EUR/year.",
                    "Entfernen Sie diese Zeile, oder geben Sie dem Preis eine Einheit wie EUR/year."
                );
                return self.error(Code::UnitMismatch, proration.span, message, help);
            }
            (Dimension::MONEY, _) => "EUR",
            (Dimension::MONEY_PER_YEAR, None) if charge.head.broken => return,
            (Dimension::MONEY_PER_YEAR, None) => {
                let message = text!(
                    "{name} is an amount in {unit}, but does not say how part of that time is charged",
                    "{name} ist ein Betrag in {unit}, sagt aber nicht, wie ein Teil dieser Zeit berechnet wird"
                );
                let help = text!(
                    "Write it as a block with “amount …” and one of: prorate by day, prorate by day of 365, prorate by month, prorate by started month, each month",
                    "Schreiben Sie einen Block mit „amount …“ und einer dieser Zeilen: prorate by day, prorate by day of 365, prorate by month, prorate by started month, each month"
                );
                return self.error(Code::ProrateMissing, charge.head.span, message, help);
            }
            (Dimension::MONEY_PER_YEAR, Some(_)) if unit.to_string().contains("month") => "EUR/year",
            (Dimension::MONEY_PER_YEAR, Some(_)) => "EUR/month",
            _ => {
                let wanted = Unit::known(if ["year", "month"].iter().any(|time| unit.to_string().contains(time)) {
                    "EUR/year"
                } else {
                    "EUR"
                });
                let message = text!(
                    "A charge is money, or money per year or month, but this is {found}",
                    "Ein Entgelt ist ein Geldbetrag, auch je Jahr oder Monat; dies ist aber {found}",
                    found = unit.describe()
                );
                let error = || {
                    Diagnostic::error(Code::UnitMismatch, message)
                        .at(amount.expr.span)
                        .help(missing_factor(&unit, &wanted))
                };
                return self.report(amount.suspicion.clone().unwrap_or_else(error));
            }
        };
        // Prorating turns years into months and back, so a 12 in either direction is suspect.
        self.warn_if_converted_twice(&amount.scale, &Unit::known(target).size());
    }

    fn vat_class(&mut self, reads: &Reads, tariff: &Tariff) -> VatClass {
        let mut classes = BTreeMap::new();
        for (read, span) in &reads.now {
            if let Reference::Price(id) | Reference::Total(id) | Reference::Top(id) | Reference::PriceBase(id) = *read {
                classes.extend(
                    tariff[id]
                        .versions
                        .iter()
                        .filter(|version| !version.head.broken)
                        .map(|version| (version.vat, (id, *span))),
                );
            }
        }
        if let (Some((_, (first, _))), Some((_, (second, span)))) = (classes.first_key_value(), classes.iter().nth(1)) {
            let mut names = vec![&tariff[*first].head.name, &tariff[*second].head.name];
            names.dedup();
            let message = text!(
                "This charge mixes different VAT rates: {names}",
                "Dieses Entgelt mischt verschiedene Umsatzsteuersätze: {names}",
                names = Text::all_of(names)
            );
            self.error(
                Code::VatMixed,
                *span,
                message,
                text!("Make it one charge for each rate.", "Machen Sie daraus je Steuersatz ein eigenes Entgelt."),
            );
        }
        classes.into_keys().next().unwrap_or(VatClass::Heat)
    }
}
