//! Checks charges.

use super::checker::Checker;
use super::expr::Typed;
use super::types::missing_factor;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::statute::VatClass;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::{Dimension, Unit};
use crate::language::model::{Charge, Proration, Reads, Reference, Tariff, Type, Version};
use crate::language::syntax::ast;

/// The other columns of a portfolio's result.
const TOTALS: [&str; 4] = ["id", "net", "vat", "gross"];

impl<'a> Checker<'a> {
    pub fn charge(&mut self, charge: &'a ast::Charge, tariff: &Tariff) -> Charge {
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
        if charge.amount.is_none() {
            self.require(
                head,
                Code::PropertyMissing,
                text!("{name} has no amount", "{name} hat keinen Betrag"),
                "amount AP * consumption",
            );
        }
        let ((amount, amount_reads, when), reads) = self.tracking(|checker| {
            checker.reads_charges = true;
            let amount = charge.amount.as_ref().map_or(Typed::unknown(head.span), |amount| checker.quantity(amount));
            checker.reads_charges = false;
            (amount, checker.reads.clone(), charge.when.as_ref().map(|when| checker.of_type(when, &Type::YesNo)))
        });
        let (valid, follows) =
            (charge.valid.unwrap_or(Days::ALWAYS), amount_reads.all().any(|read| matches!(read, Reference::Charge(_))));
        let prices = if follows { Vec::new() } else { prices_read(&amount_reads, valid, tariff) };
        let vat = charge.vat.unwrap_or_else(|| self.vat_class(&prices));
        let is_gross = vat != VatClass::Exempt && self.is_gross(&prices);
        self.warn_if_price_ends(name, &reads, valid.within(tariff.valid), tariff);
        self.refuse_clause_reads(&reads);
        self.check_tiered_reads(&reads, None);
        let reads_tiers_whole =
            reads.now.keys().any(|read| matches!(read, Reference::Price(id) if self.has_tiers(*id)));
        if amount.expr.ty != Type::Unknown && !reads_tiers_whole {
            self.check_amount(charge, &amount);
        }
        let recurs = amount.expr.ty.unit().dimension() == Dimension::MONEY_PER_YEAR;
        let proration = charge.proration.as_ref().map(|proration| proration.value);
        Charge {
            head: head.clone(),
            valid,
            amount: amount.expr,
            when,
            proration,
            recurs,
            vat,
            is_gross,
            amount_reads,
            reads,
        }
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

    fn vat_class(&mut self, prices: &[PriceRead<'_>]) -> VatClass {
        let Some(first) = prices.iter().min_by_key(|read| read.version.vat) else { return VatClass::Heat };
        if let Some(other) = prices.iter().find(|read| read.version.vat != first.version.vat) {
            let mut names = vec![&first.version.head.name, &other.version.head.name];
            names.dedup();
            self.report(mixes_vat(Text::all_of(names)).at(other.span));
        }
        first.version.vat
    }

    fn is_gross(&mut self, prices: &[PriceRead<'_>]) -> bool {
        let Some(gross) = prices.iter().find(|read| read.is_gross) else { return false };
        if let Some(net) = prices.iter().find(|read| !read.is_gross) {
            let (gross, name) = (&gross.version.head.name, &net.version.head.name);
            let message = text!(
                "This charge mixes the gross price {gross} with the net price {name}",
                "Dieses Entgelt mischt den Bruttopreis {gross} mit dem Nettopreis {name}"
            );
            let help = text!(
                "Write gross({name}), or make it two charges.",
                "Schreiben Sie gross({name}), oder machen Sie daraus zwei Entgelte."
            );
            self.error(Code::VatMixed, net.span, message, help);
        }
        true
    }

    fn warn_if_price_ends(&mut self, name: &str, reads: &Reads, days: Days, tariff: &Tariff) {
        for (price, span) in reads.now.iter().filter_map(|(read, span)| Some((&tariff[read.price()?], *span))) {
            let is_left_without =
                |end: &Date| *end < days.last && price.version_on(end.next().max(days.first)).is_none();
            let Some(end) = price.versions.iter().filter_map(|version| version.valid.end()).find(is_left_without)
            else {
                continue;
            };
            let message = text!(
                "{name} goes on after {price} ends on {end}, so later bills would fail",
                "{name} läuft weiter, obwohl {price} am {end} endet; spätere Abrechnungen würden scheitern",
                price = price.head.name,
                end
            );
            let help = text!(
                "If it ends too, add to the charge: valid to {end}",
                "Endet es ebenfalls, ergänzen Sie im Entgelt: valid to {end}",
                end = end.iso()
            );
            self.report(Diagnostic::warning(Code::PriceNotInForce, message).at(span).help(help));
        }
    }
}

struct PriceRead<'t> {
    version: &'t Version,
    is_gross: bool,
    span: Span,
}

/// Each version, within a charge's days, of the prices that its amount is made of.
fn prices_read<'t>(reads: &Reads, days: Days, tariff: &'t Tariff) -> Vec<PriceRead<'t>> {
    let mut all = Vec::new();
    for (read, span) in reads.now.iter().filter(|(read, _)| !matches!(read, Reference::Factor(_))) {
        let versions = read.price().into_iter().flat_map(|id| &tariff[id].versions);
        all.extend(versions.filter(|version| !version.head.broken && version.valid.overlap(days).is_some()).map(
            |version| PriceRead {
                version,
                is_gross: matches!(read, Reference::Gross(_)) || version.statement.included_vat().is_some(),
                span: *span,
            },
        ));
    }
    all
}

pub fn mixes_vat(names: Text) -> Diagnostic {
    let message = text!(
        "This charge mixes different VAT rates: {names}",
        "Dieses Entgelt mischt verschiedene Umsatzsteuersätze: {names}",
        names
    );
    let help = text!("Make it one charge for each rate.", "Machen Sie daraus je Steuersatz ein eigenes Entgelt.");
    Diagnostic::error(Code::VatMixed, message).help(help)
}
