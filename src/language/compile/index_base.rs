//! Checks what an index is measured against: its base values, their rebasing, and the index that replaces it.

use super::checker::Checker;
use super::duplicate;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, Spanned};
use crate::base::text::{quoted, text};
use crate::language::model::{IndexBase, IndexId, PriceId, Reads, Rebase, Reference, Replacement, Tariff};
use crate::language::syntax::ast;

impl Checker<'_> {
    pub fn index_base(&mut self, index: &ast::Index, base: &ast::IndexBase) -> IndexBase {
        let year = index.bases.iter().find_map(|base| base.year);
        if base.year.is_some() && base.year != year {
            let message = text!(
                "The base values of one index must be on one base year",
                "Die Basiswerte eines Index müssen auf demselben Basisjahr stehen"
            );
            let help = text!(
                "Declare a second index for the other base year.",
                "Legen Sie für das andere Basisjahr einen zweiten Index an."
            );
            self.error(Code::BaseYearDiffers, base.amount.span, message, help);
        }
        IndexBase {
            figure: self.figure_in(&base.amount, index.unit.as_ref()),
            year,
            over: base.over,
            span: base.amount.span,
        }
    }

    pub fn further_bases(&mut self, index: &ast::Index) -> Vec<(PriceId, IndexBase)> {
        let mut all: Vec<(PriceId, IndexBase)> = Vec::new();
        for (base, name) in index.bases.iter().flat_map(|base| base.prices.iter().map(move |name| (base, name))) {
            let Some(Reference::Price(price)) = self.lookup(&name.value) else {
                let prices: Vec<&str> = self.section.prices.iter().map(|price| price.head.name.as_str()).collect();
                let message =
                    text!("There is no price {name}", "Es gibt keinen Preis {name}", name = quoted(&name.value));
                self.report(Diagnostic::error(Code::UnknownName, message).at(name.span).suggest(&name.value, prices));
                continue;
            };
            match all.iter().find(|(own, _)| *own == price) {
                Some((_, earlier)) => self.report(duplicate(&name.value, name.span, earlier.span)),
                None => all.push((price, self.index_base(index, base))),
            }
        }
        all
    }

    pub fn replacement(&mut self, replacement: &ast::Replacement) -> Option<Replacement> {
        let name = &replacement.by;
        if let Some(Reference::Index(by)) = self.lookup(&name.value) {
            return Some(Replacement { by, from: replacement.from });
        }
        let indices = self.section.indices.iter().map(|index| index.head.name.as_str());
        let message = text!("There is no index {name}", "Es gibt keinen Index {name}", name = quoted(&name.value));
        self.report(Diagnostic::error(Code::UnknownName, message).at(name.span).suggest(&name.value, indices));
        None
    }

    pub fn check_rebase(&mut self, index: &ast::Index, rebase: &Spanned<Rebase>) {
        let year = index.bases.iter().find_map(|base| base.year);
        let general = index.bases.iter().find(|base| base.prices.is_empty());
        let has_what_it_moves = match rebase.value {
            Rebase::LongSeries => {
                general.is_some_and(|base| base.over.is_some()) || index.bases.iter().all(|base| base.over.is_some())
            }
            Rebase::Base { .. } => general.is_some(),
            Rebase::Factor { .. } => true,
        };
        if year.is_none() || !has_what_it_moves {
            let message = text!(
                "Rebasing needs the base value's year and, for a long series, its period",
                "Zum Umbasieren fehlt das Basisjahr oder, bei der langen Reihe, der Basiszeitraum"
            );
            let line = "base 100 (2020 = 100) over 2020-01 to 2020-12";
            self.error(
                Code::PropertyMissing,
                rebase.span,
                message,
                text!("Complete the base: {line}", "Vervollständigen Sie den Basiswert: {line}"),
            );
        } else if matches!(rebase.value, Rebase::Base { year: new, .. } if Some(new) == year) {
            let message = text!("This is the base value's own year", "Das ist das Basisjahr des Basiswerts selbst");
            self.error(
                Code::PropertyConflict,
                rebase.span,
                message,
                text!("Name the new base year.", "Nennen Sie das neue Basisjahr."),
            );
        }
    }

    pub fn check_bases_and_successors(&mut self, tariff: &Tariff) {
        self.subject = "";
        tariff.versions().for_each(|(id, version)| self.require_bases(tariff, &version.reads, Some(id)));
        tariff.charges.iter().for_each(|charge| self.require_bases(tariff, &charge.reads, None));
        for id in tariff.index_ids() {
            let (index, name) = (&tariff[id], &tariff[id].head.name);
            if index
                .replacement
                .as_ref()
                .is_some_and(|replacement| tariff.succession(replacement.by).any(|own| own == id))
            {
                let message =
                    text!("{name} is in the end replaced by itself", "{name} wird am Ende durch sich selbst ersetzt");
                self.error(
                    Code::Cycle,
                    index.head.span,
                    message,
                    text!("Only the old index says “replaced by”.", "Nur beim alten Index steht „replaced by“."),
                );
            }
            index.further_bases.iter().for_each(|(price, base)| self.warn_if_unread(tariff, id, *price, base.span));
        }
    }

    fn require_bases(&mut self, tariff: &Tariff, reads: &Reads, price: Option<PriceId>) {
        for (read, span) in reads.now.iter().chain(&reads.previous) {
            let Reference::IndexBase(id) = *read else { continue };
            if !tariff[id].further_bases.is_empty() && tariff[id].base_in(price).is_none() {
                let message = text!(
                    "{name} has base values only for other prices",
                    "{name} hat Basiswerte nur für andere Preise",
                    name = tariff[id].head.name
                );
                self.error(
                    Code::BaseMissing,
                    *span,
                    message,
                    text!("Add a “base” line to its block.", "Ergänzen Sie in seinem Block eine Zeile „base“."),
                );
            }
        }
    }

    fn warn_if_unread(&mut self, tariff: &Tariff, index: IndexId, price: PriceId, span: Span) {
        if tariff[price]
            .versions
            .iter()
            .any(|version| version.head.broken || version.reads.all().any(|read| read == Reference::IndexBase(index)))
        {
            return;
        }
        let (name, price) = (&tariff[index].head.name, &tariff[price].head.name);
        let message =
            text!("The formula of {price} does not read {name}₀", "Die Formel von {price} enthält kein {name}₀");
        let help =
            text!("Name the price whose own formula does.", "Nennen Sie den Preis, in dessen eigener Formel es steht.");
        self.report(Diagnostic::warning(Code::UnusedValue, message).at(span).about(name).help(help));
    }
}
