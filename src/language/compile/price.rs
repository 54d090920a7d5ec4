//! Checks prices and their versions.

use std::collections::BTreeSet;

use super::checker::Checker;
use super::timeline::overlap;
use super::{duplicate, types};
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Spanned;
use crate::base::statute::VatClass;
use crate::base::text::text;
use crate::language::model::{
    Base, Element, Expr, Footing, Price, PriceId, PriceKind, Reads, Reference, Statement, TableKind, Type, Version,
};
use crate::language::syntax::ast;

impl<'a> Checker<'a> {
    pub fn price(&mut self, id: PriceId) -> Option<Price> {
        let blocks = self.blocks(id).to_vec();
        let head = blocks.first()?.head.clone();
        let mut versions: Vec<Version> = blocks.iter().map(|block| self.version(id, block)).collect();
        versions.sort_by_key(|version| version.valid);
        if blocks.iter().all(|block| !block.head.broken) {
            for (earlier, later) in versions.iter().zip(versions.iter().skip(1)) {
                self.check_succession(earlier, later);
                self.warn_if_chain_starts_earlier(id, later);
            }
        }
        Some(Price { head, versions, rate_inputs: BTreeSet::new() })
    }

    fn check_succession(&mut self, earlier: &Version, later: &Version) {
        let sliced = |version: &Version| {
            version
                .selector()
                .filter(|selector| selector.kind == TableKind::Tiers)
                .map(|selector| selector.quantity.ty.unit().dimension())
        };
        let (first, second) = (earlier.head.span.min(later.head.span), earlier.head.span.max(later.head.span));
        if earlier.valid == Days::ALWAYS || later.valid == Days::ALWAYS {
            let help = text!(
                "Rename one, or give each its own “valid from … to …”.",
                "Benennen Sie einen um, oder geben Sie jedem sein eigenes „valid from … to …“."
            );
            self.report(duplicate(&later.head.name, second, first).help(help));
        } else if earlier.valid.overlap(later.valid).is_some() {
            self.report(overlap(second, first));
        } else if earlier.unit.dimension() != later.unit.dimension() {
            self.report(types::mismatch(
                &Type::Quantity(later.unit.clone()),
                &Type::Quantity(earlier.unit.clone()),
                later.head.span,
            ));
        } else if sliced(earlier) != sliced(later) {
            let message = text!(
                "The versions of a price must have tiers of the same kind, or none",
                "Die Fassungen eines Preises brauchen gleichartige Stufen oder gar keine"
            );
            let help = text!(
                "A single rate can be written as one tier: above: …",
                "Ein einheitlicher Satz lässt sich als eine Stufe schreiben: above: …"
            );
            self.error(Code::PropertyConflict, later.head.span, message, help);
        }
    }

    /// A `from` that was copied from the version before makes the new base older than it looks.
    fn warn_if_chain_starts_earlier(&mut self, id: PriceId, later: &Version) {
        let Some(from) =
            later.first_adjustment().filter(|from| *from < later.valid.first && later.starts_own_chain(id))
        else {
            return;
        };
        let (name, start) = (&later.head.name, later.valid.first);
        let message = text!(
            "This version of {name} holds from {start}, but its chain starts from its base on {from}",
            "Diese Fassung von {name} gilt ab {start}, ihre Kette beginnt aber schon am {from} mit ihrem Basispreis",
            start,
            from
        );
        let help = text!(
            "After “adjusts … from”, name this version's own first adjustment. To go on from the version before, remove “base”.",
            "Nennen Sie nach „adjusts … from“ die erste Anpassung dieser Fassung. Soll sie an die vorige anschließen, entfernen Sie „base“."
        );
        self.report(Diagnostic::warning(Code::ChainStart, message).at(later.head.span).about(name).help(help));
    }

    fn version(&mut self, id: PriceId, block: &'a ast::Price) -> Version {
        self.subject = &block.head.name;
        let (formula, reads) = self.tracking(|checker| {
            block.formula.as_ref().map(|formula| checker.declared_as(formula, block.unit.as_ref()))
        });
        self.check_tiered_reads(&reads, Some(id));
        let mut version = Version {
            head: block.head.clone(),
            unit: block.unit.clone().unwrap_or_default(),
            kind: block.kind,
            valid: block.valid.unwrap_or(Days::ALWAYS),
            base: self.bases.get(&block.head.span).cloned().unwrap_or(Base::None),
            schedule: block.schedule.as_ref().map(|schedule| schedule.value),
            proportional: formula.as_ref().is_some_and(|formula| formula.multiple_of == Some(id)),
            formula: formula.map(|formula| formula.expr),
            reads,
            stated_weights: block
                .stated_weights
                .iter()
                .filter_map(|(name, weight)| self.stated_weight(name, weight))
                .collect(),
            rounding: block.rounding.clone(),
            threshold: block.threshold.as_ref().map(|threshold| threshold.value.clone()),
            charged: Vec::new(),
            inherited_seasons: BTreeSet::new(),
            vat: block.vat.unwrap_or(if block.kind == Some(PriceKind::Fee) {
                VatClass::Standard
            } else {
                VatClass::Heat
            }),
            statement: Statement {
                footing: block.included_vat.as_ref().map_or(Footing::Net, |rate| Footing::Gross(rate.value.clone())),
                gross_rounding: block.gross_rounding.clone(),
            },
        };
        if let Some(included) = block.included_vat.as_ref().filter(|_| version.vat == VatClass::Exempt) {
            let message =
                text!("A price that is exempt includes no VAT", "Ein steuerfreier Preis enthält keine Umsatzsteuer");
            self.error(
                Code::PropertyConflict,
                included.span,
                message,
                text!("Keep one of the two.", "Behalten Sie eine der beiden Angaben."),
            );
        }
        if !block.head.broken {
            version.charged = self.charged(&block.charged, &version);
            self.check_threshold(block, &version);
            self.check_completeness(id, block, &version);
        }
        version
    }

    fn stated_weight(&mut self, name: &ast::Name, weight: &Number) -> Option<(Spanned<Element>, Number)> {
        let element = match self.lookup(&name.value) {
            Some(Reference::Index(id)) => Element::Index(id),
            Some(Reference::Let(id)) => Element::Let(id),
            Some(_) => {
                let message =
                    text!("Only an index or a “let” has a weight", "Ein Gewicht hat nur ein Index oder ein „let“");
                self.error(
                    Code::TypeMismatch,
                    name.span,
                    message,
                    text!(
                        "Name the index that the contract's prose means.",
                        "Nennen Sie den Index, den der Vertragstext meint."
                    ),
                );
                return None;
            }
            None => {
                self.unknown_name(&name.value, name.span);
                return None;
            }
        };
        Some((Spanned { value: element, span: name.span }, weight.clone()))
    }

    fn check_completeness(&mut self, id: PriceId, block: &ast::Price, version: &Version) {
        let (head, name) = (&block.head, &block.head.name);
        let Some(formula) = &version.formula else {
            if block.base.is_none() {
                self.require(
                    head,
                    Code::PropertyMissing,
                    text!("{name} has neither a base nor a formula", "{name} hat weder Basispreis noch Formel"),
                    "base 10",
                );
            } else if block.schedule.is_some() {
                self.require(
                    head,
                    Code::PropertyMissing,
                    text!("{name} adjusts, but has no formula", "{name} wird angepasst, hat aber keine Formel"),
                    &format!("formula {name}₀ * I/I₀"),
                );
            }
            return;
        };
        if block.rounding.is_none() && !block.exact {
            let message = text!(
                "{name} has a formula, but does not say how its result is rounded",
                "{name} hat eine Formel, sagt aber nicht, wie ihr Ergebnis gerundet wird"
            );
            let help = text!(
                "Add “round 2”, “truncate 2” or “exact”. If the contract is silent, add: assumed \"why\"",
                "Ergänzen Sie „round 2“, „truncate 2“ oder „exact“. Schweigt der Vertrag, dazu: assumed \"Grund\""
            );
            self.error(Code::RoundingMissing, head.span, message, help);
        }
        if block.schedule.is_none() {
            self.refuse_clause_reads(&version.reads);
        }
        self.check_base_fits_formula(id, block, version, formula);
    }

    fn check_base_fits_formula(&mut self, id: PriceId, block: &ast::Price, version: &Version, formula: &Expr) {
        let (head, name) = (&block.head, &block.head.name);
        let continues_a_version =
            self.blocks(id).iter().any(|other| other.valid.is_some_and(|valid| valid.last < version.valid.first));
        let waits = version
            .schedule
            .and_then(|schedule| schedule.from)
            .is_some_and(|from| from > version.valid.first || !continues_a_version);
        let needs_base =
            version.reads.now.contains_key(&Reference::PriceBase(id)) && self.has_base(Reference::PriceBase(id));
        if block.base.is_none() && (needs_base || (waits && (version.chains(id) || version.threshold.is_some()))) {
            self.require(
                head,
                Code::BaseMissing,
                text!("{name} has no base to start from", "{name} hat keinen Basispreis als Ausgangspunkt"),
                "base 10",
            );
        }
        if let (Some(base), Base::Values(_)) = (&block.base, &version.base) {
            let message =
                text!("A price has either “values” or a formula", "Ein Preis hat entweder „values“ oder eine Formel");
            let help = text!(
                "Figures that the formula should give belong in a “published” block.",
                "Werte, die die Formel ergeben soll, gehören in einen Block „published“."
            );
            self.error(Code::PropertyConflict, base.span, message, help);
        }
        if version.rows().iter().any(|row| row.flat)
            && !version.proportional
            && !self.diagnostics.iter().any(Diagnostic::is_error)
        {
            let message = text!(
                "This formula cannot serve both a lump sum and rates",
                "Diese Formel passt nicht zugleich auf eine Pauschale und auf Sätze"
            );
            let help = text!(
                "Write it as {name}₀ times a factor, or make the lump sum a price of its own.",
                "Schreiben Sie sie als {name}₀ mal Faktor, oder machen Sie die Pauschale zu einem eigenen Preis."
            );
            self.error(Code::UnitMismatch, formula.span, message, help);
        }
    }

    /// Indices, `previous` and `date` mean nothing without an adjustment date.
    pub fn refuse_clause_reads(&mut self, reads: &Reads) {
        let dated =
            reads.now.iter().filter(|(read, _)| matches!(read, Reference::Index(_) | Reference::AdjustmentDate));
        let Some(span) = dated.chain(&reads.previous).map(|(_, span)| *span).min() else { return };
        let written = span.slice(self.text);
        let message = text!(
            "{written} depends on an adjustment date, and there is none here",
            "{written} hängt von einem Anpassungstermin ab, und hier gibt es keinen"
        );
        let help = text!(
            "Read it in a price that has a line such as: adjusts yearly on 1 Jan",
            "Das geht nur in einem Preis mit einer Zeile wie: adjusts yearly on 1 Jan"
        );
        self.error(Code::AdjustsMissing, span, message, help);
    }

    /// Outside its own formula, a price with tiers has no single value.
    pub fn check_tiered_reads(&mut self, reads: &Reads, own: Option<PriceId>) {
        for (read, span) in reads.now.iter().chain(&reads.previous) {
            let (Reference::Price(id) | Reference::PriceBase(id) | Reference::Gross(id)) = *read else { continue };
            if Some(id) != own && self.has_tiers(id) {
                let name = self.price_name(id);
                let message = text!(
                    "{name} has a rate for each tier, not one value",
                    "{name} hat je Stufe einen eigenen Satz, nicht einen einzigen Wert"
                );
                let help = text!(
                    "total({name}) is the sum over the customer's slices, already multiplied by the quantity. top({name}) is the highest rate reached.",
                    "total({name}) ist die Summe über die Stufen des Kunden, schon mit der Menge multipliziert. top({name}) ist der Satz der höchsten erreichten Stufe."
                );
                self.error(Code::TieredPrice, *span, message, help);
            }
        }
    }
}
