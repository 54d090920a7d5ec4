//! Checks the fuel mix, published figures and examples.

use std::collections::BTreeSet;

use super::checker::Checker;
use super::duplicate;
use super::timeline::overlap;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::base::number::Number;
use crate::base::source::{Span, Spanned};
use crate::base::text::{quoted, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{
    Example, Expectation, Footing, FuelMix, Givens, Occasion, PriceId, Published, PublishedPrice, PublishedRate,
    Reference, Setting, TableKind, Target, Tariff, Type, Variable, Version,
};
use crate::language::syntax::ast::{self, Expected, ExprKind};

impl Checker<'_> {
    pub fn fuel_mix(&mut self, mix: &FuelMix) -> FuelMix {
        self.subject = "";
        let mut seen = std::collections::HashMap::new();
        for (fuel, _) in &mix.shares {
            self.diagnostics.extend(
                seen.insert(fuel.value, fuel.span).map(|earlier| duplicate(fuel.value.word(), fuel.span, earlier)),
            );
        }
        let sum: Number = mix.shares.iter().map(|(_, share)| share).sum();
        if sum != Number::ONE && !mix.head.broken {
            let message =
                text!("The shares add up to {sum}", "Die Anteile ergeben zusammen {sum}", sum = sum.as_percent());
            let help =
                text!("Make them 100 %, with “other” for the rest.", "Ergänzen Sie auf 100 %, den Rest als „other“.");
            self.report(Diagnostic::warning(Code::InvalidValue, message).at(mix.head.span).help(help));
        }
        mix.clone()
    }

    pub fn published(&mut self, tariff: &Tariff) -> Vec<Published> {
        let mut blocks: Vec<Published> = Vec::new();
        for block in &self.section.published {
            let mut by_price: Vec<(PriceId, Vec<&ast::PublishedRow>)> = Vec::new();
            for row in &block.rows {
                let Some(id) = self.price_named(&row.price, tariff) else { continue };
                match by_price.iter_mut().find(|(price, _)| *price == id) {
                    Some((_, rows)) => rows.push(row),
                    None => by_price.push((id, vec![row])),
                }
            }
            let mut prices = Vec::new();
            for (id, rows) in by_price {
                let earlier = blocks
                    .iter()
                    .find(|earlier| earlier.days.overlap(block.days).is_some() && earlier.of(id).is_some());
                self.diagnostics.extend(earlier.map(|earlier| overlap(block.head.span, earlier.head.span)));
                prices.extend(self.published_price(block, id, &rows, tariff));
            }
            blocks.push(Published { head: block.head.clone(), days: block.days, prices });
        }
        blocks
    }

    fn price_named(&mut self, name: &ast::Name, tariff: &Tariff) -> Option<PriceId> {
        if let Some(Reference::Price(id)) = self.lookup(&name.value) {
            return Some(id);
        }
        if !self.section.unreadable_names.contains(&name.value) {
            let message = text!("There is no price {name}", "Es gibt keinen Preis {name}", name = quoted(&name.value));
            let prices = tariff.prices.iter().map(|price| price.head.name.as_str());
            self.diagnostics
                .push(Diagnostic::error(Code::UnknownName, message).at(name.span).suggest(&name.value, prices));
        }
        None
    }

    fn published_price(
        &mut self,
        block: &ast::Published,
        id: PriceId,
        rows: &[&ast::PublishedRow],
        tariff: &Tariff,
    ) -> Option<PublishedPrice> {
        self.subject = self.price_name(id);
        let (name, span) = (self.subject, rows.first()?.price.span);
        let versions: Vec<&Version> =
            tariff[id].versions.iter().filter(|version| version.valid.overlap(block.days).is_some()).collect();
        if block.head.broken || tariff[id].versions.iter().any(|version| version.head.broken) {
            return None;
        }
        let Some(version) = versions.first().filter(|first| {
            versions.iter().all(|other| other.unit == first.unit && other.row_count() == first.row_count())
        }) else {
            let message = text!(
                "No single version of {name} holds from {days}",
                "Für {days} gilt keine einheitliche Fassung von {name}",
                days = block.days
            );
            self.error(
                Code::NotInForce,
                span,
                message,
                text!(
                    "Check the dates, or write one block for each version.",
                    "Prüfen Sie die Daten, oder schreiben Sie je Fassung einen Block."
                ),
            );
            return None;
        };
        if !self.one_line_a_row(rows.len(), version, span) {
            return None;
        }
        let rate = |(position, row): (usize, &&ast::PublishedRow)| {
            let unit = version.row_unit(position);
            let (first, gross) = (
                self.figure_in(&row.net, Some(unit)),
                row.gross.as_ref().map(|gross| self.as_printed(&gross.amount, unit)),
            );
            let gross_at = row.gross.as_ref().and_then(|gross| gross.at.clone());
            let vat = gross_at.clone().or_else(|| Some(tariff.vat_on(version.vat, block.days.first)?.rate));
            // Of a price that includes VAT, a single figure is the gross one. Of two, the first is net.
            let (net, stated) =
                match (version.statement.included_vat(), gross.as_ref().and_then(|gross| gross.figure_in(unit))) {
                    (None, _) => (first.clone(), first),
                    (Some(included), printed) => {
                        let stated = version
                            .statement
                            .behind(printed.as_ref().unwrap_or(&first), vat.as_ref().unwrap_or(included));
                        (
                            if printed.is_some() { first } else { version.statement.convert(&stated, &Footing::Net) },
                            stated,
                        )
                    }
                };
            PublishedRate {
                net,
                stated,
                net_as_printed: self.as_printed(&row.net, unit),
                gross,
                gross_at,
                factor: row.factor.clone(),
                fuel_share: row
                    .fuel_share
                    .as_ref()
                    .map(|share| Spanned { value: self.figure_in(share, Some(&Unit::known("%"))), span: share.span }),
                differs: row.differs.clone(),
                span: row.span,
            }
        };
        Some(PublishedPrice { price: id, rates: rows.iter().enumerate().map(rate).collect() })
    }

    fn one_line_a_row(&mut self, lines: usize, version: &Version, span: Span) -> bool {
        let (name, rows) = (&version.head.name, version.row_count());
        if lines != rows {
            let message = text!(
                "{name} needs one line for each of its rows: {rows}, not {lines}",
                "{name} braucht eine Zeile je Preiszeile: {rows}, nicht {lines}"
            );
            self.error(
                Code::InvalidValue,
                span,
                message,
                text!(
                    "List them in the order of the price's table.",
                    "Führen Sie sie in der Reihenfolge der Preistabelle auf."
                ),
            );
        }
        lines == rows
    }

    fn givens(&mut self, example: &ast::Example) -> Givens {
        let mut givens = Givens::default();
        for given in &example.givens {
            if self.setting(given).is_some_and(|setting| givens.add(setting).is_err()) {
                let message = text!(
                    "{name} is given twice for the same days",
                    "{name} ist für dieselben Tage doppelt angegeben",
                    name = given.name.value
                );
                self.error(
                    Code::PeriodsOverlap,
                    given.name.span,
                    message,
                    text!("Keep one of the two.", "Behalten Sie eine der beiden Angaben."),
                );
            }
        }
        givens
    }

    pub fn example(&mut self, example: &ast::Example, tariff: &Tariff) -> Option<Example> {
        self.subject = "";
        let (head, givens) = (&example.head, self.givens(example));
        if example.expectations.is_empty() {
            self.require(
                head,
                Code::PropertyMissing,
                text!("This example expects nothing", "Dieses Beispiel erwartet nichts"),
                "expect AP = 7 ct/kWh",
            );
            return None;
        }
        let Some(occasion) = example.occasion else {
            self.require(
                head,
                Code::PropertyMissing,
                text!(
                    "This example names neither a day nor a bill",
                    "Dieses Beispiel nennt weder einen Tag noch eine Rechnung"
                ),
                "on 2026-04-01",
            );
            return None;
        };
        let expectations =
            example.expectations.iter().filter_map(|own| self.expectation(example, own, tariff)).collect();
        Some(Example { head: head.clone(), occasion, givens, expectations })
    }

    fn expectation(
        &mut self,
        example: &ast::Example,
        expectation: &ast::Expectation,
        tariff: &Tariff,
    ) -> Option<Expectation> {
        let name = match &expectation.target.kind {
            ExprKind::Name(name) => name.clone(),
            // The same in either language's keywords.
            ExprKind::Call(function, arguments) if let [only] = arguments.as_slice() => {
                format!("{}({})", function.value, only.span.slice(self.text))
            }
            _ => expectation.target.span.slice(self.text).to_owned(),
        };
        let target = match (&expectation.expected, example.occasion?) {
            (Expected::Amount { net, .. }, Occasion::Bill(_)) => {
                self.bill_target(&name, expectation.target.span, net)?
            }
            (Expected::Amount { .. }, Occasion::On(_)) => self.price_target(example, expectation, tariff)?,
            (Expected::Date(date), Occasion::On(_)) => match name.as_str() {
                "earliest_end" => Target::EarliestEnd(*date),
                "notice_by" => Target::NoticeBy(*date),
                _ => {
                    self.check_deadline_name(&name, expectation.target.span, tariff);
                    Target::Deadline(*date)
                }
            },
            (Expected::Date(_), Occasion::Bill(_)) => {
                let message = text!("A bill has amounts, not dates", "Eine Rechnung hat Beträge, keine Termine");
                self.error(
                    Code::TypeMismatch,
                    expectation.span,
                    message,
                    text!("Expect dates in an example with “on”.", "Termine gehören in ein Beispiel mit „on“."),
                );
                return None;
            }
        };
        Some(Expectation { target, name, span: expectation.span })
    }

    fn check_deadline_name(&mut self, name: &str, span: Span, tariff: &Tariff) {
        let rights = tariff.rights();
        let declared = self
            .section
            .deadlines
            .iter()
            .map(|deadline| &deadline.head)
            .chain(rights.iter().map(|right| &right.deadline.head));
        let names: BTreeSet<&str> =
            declared.map(|head| head.name.as_str()).chain(["earliest_end", "notice_by"]).collect();
        if !names.contains(name) {
            let message = text!("There is no deadline {name}", "Es gibt keine Frist {name}", name = quoted(name));
            self.report(Diagnostic::error(Code::UnknownName, message).at(span).suggest(name, names));
        }
    }

    fn setting(&mut self, given: &ast::Given) -> Option<Setting> {
        let section = self.section;
        let (variable, value) = match self.lookup(&given.name.value) {
            Some(Reference::Input(id)) => {
                (Variable::Input(id), self.input_value(id, section.inputs.get(id.0)?.kind.as_ref()?, &given.value)?)
            }
            Some(Reference::Index(id)) => (
                Variable::Index(id),
                self.fixed_value(&given.value, &Type::Quantity(section.indices.get(id.0)?.unit.clone()?))?,
            ),
            Some(_) => {
                let message = text!(
                    "Only an input or an index can be given a value",
                    "Vorgeben lässt sich nur eine Angabe oder ein Index"
                );
                self.error(
                    Code::TypeMismatch,
                    given.name.span,
                    message,
                    text!("To check a price, write “expect”.", "Um einen Preis zu prüfen, schreiben Sie „expect“."),
                );
                return None;
            }
            None => {
                self.unknown_name(&given.name.value, given.name.span);
                return None;
            }
        };
        Some(Setting { variable, days: given.days, value })
    }

    fn amount_in(&mut self, amount: &Spanned<Quantity>, unit: &Unit) -> Quantity {
        Quantity::new(self.figure_in(amount, Some(unit)), unit)
    }

    /// With its own unit and decimals, which say how exact it is.
    fn as_printed(&mut self, amount: &Spanned<Quantity>, unit: &Unit) -> Quantity {
        let converted = self.amount_in(amount, unit);
        if amount.value.unit.is_none() { converted } else { amount.value.clone() }
    }

    fn bill_target(&mut self, name: &str, span: Span, amount: &Spanned<Quantity>) -> Option<Target> {
        let amount = self.amount_in(amount, &Unit::known("EUR"));
        let charges = self.section.charges.iter().map(|charge| charge.head.name.as_str());
        match name {
            "net" => Some(Target::Net(amount)),
            "vat" => Some(Target::Vat(amount)),
            "gross" => Some(Target::Gross(amount)),
            _ if charges.clone().any(|charge| charge == name) => Some(Target::Charge(amount)),
            _ => {
                let message =
                    text!("A bill has no amount {name}", "Eine Rechnung hat keinen Betrag {name}", name = quoted(name));
                self.report(
                    Diagnostic::error(Code::UnknownName, message)
                        .at(span)
                        .suggest(name, ["net", "vat", "gross"].into_iter().chain(charges)),
                );
                None
            }
        }
    }

    fn value_target(
        &mut self,
        target: &ast::Expr,
        net: &Spanned<Quantity>,
        gross: Option<&ast::Gross>,
    ) -> Option<Target> {
        let (value, reads) = self.tracking(|checker| checker.quantity(target));
        self.refuse_clause_reads(&reads);
        self.check_tiered_reads(&reads, None);
        if let Some(gross) = gross {
            let message = text!("Only a price has a gross figure", "Einen Bruttowert hat nur ein Preis");
            self.error(
                Code::TypeMismatch,
                gross.amount.span,
                message,
                text!("Remove “gross …”.", "Entfernen Sie „gross …“."),
            );
        }
        let unit = Some(value.expr.ty.unit()).filter(|_| value.expr.ty != Type::Unknown)?;
        Some(Target::Value(value.expr, self.as_printed(net, &unit)))
    }

    fn price_target(
        &mut self,
        example: &ast::Example,
        expectation: &ast::Expectation,
        tariff: &Tariff,
    ) -> Option<Target> {
        let (Expected::Amount { net, gross }, Some(Occasion::On(day))) = (&expectation.expected, example.occasion)
        else {
            return None;
        };
        let price_of = |expectation: &ast::Expectation| match &expectation.target.kind {
            ExprKind::Name(name) => tariff.find_price(name),
            _ => None,
        };
        let Some(price) = price_of(expectation) else {
            return self.value_target(&expectation.target, net, gross.as_ref());
        };
        let version = tariff[price]
            .version_on(day)
            .or(tariff[price].versions.first())
            .filter(|version| !version.head.broken && !example.head.broken)?;
        let lines: Vec<Span> = example
            .expectations
            .iter()
            .filter(|other| price_of(other) == Some(price))
            .map(|other| other.span)
            .collect();
        let has_own_row =
            lines.len() == 1 && version.selector().is_some_and(|selector| selector.kind != TableKind::Tiers);
        if !has_own_row && !self.one_line_a_row(lines.len(), version, *lines.first()?) {
            return None;
        }
        let row = lines.iter().position(|line| *line == expectation.span).filter(|_| !has_own_row);
        let unit = version.row_unit(row.unwrap_or(0));
        Some(Target::Price {
            price,
            row,
            net: self.amount_in(net, unit),
            gross: gross.as_ref().map(|gross| self.as_printed(&gross.amount, unit)),
            gross_at: gross.as_ref().and_then(|gross| gross.at.clone()),
        })
    }
}
