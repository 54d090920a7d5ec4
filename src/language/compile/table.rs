//! Checks the base of a price: one value, tiers, bands or options.

use std::collections::BTreeSet;

use super::checker::Checker;
use super::duplicate;
use super::expr::literal;
use crate::base::diagnostic::Code;
use crate::base::limits;
use crate::base::number::Number;
use crate::base::source::{Span, Spanned};
use crate::base::text::text;
use crate::base::unit::{Dimension, Quantity, Unit};
use crate::language::model::{
    Base, Expr, InputId, PriceId, Reads, Reference, Row, RowKey, Selector, Table, TableKind, Type,
};
use crate::language::syntax::ast::{self, ExprKind, Limit, Name, OptionRow, PriceBase, TierRow};

impl<'a> Checker<'a> {
    pub fn base(&mut self, price: &'a ast::Price) -> Base {
        self.subject = &price.head.name;
        let Some(base) = &price.base else { return Base::None };
        let unit = price.unit.as_ref();
        let table = match &base.value {
            PriceBase::Values(rows) => return Base::Values(self.timeline(rows, unit)),
            PriceBase::Single(rate) => Table { selector: None, rows: vec![self.row(RowKey::Only, rate, unit)] },
            PriceBase::Table(table) if self.has_cases(table) => self.table_of_cases(table, unit, base.span),
            PriceBase::Table(table @ (ast::Table::Tiers(quantity, rows) | ast::Table::Bands(quantity, rows))) => {
                let kind = if matches!(table, ast::Table::Tiers(..)) { TableKind::Tiers } else { TableKind::Bands };
                let selector = self.selector(kind, |checker| checker.quantity(quantity).expr);
                Table { rows: self.graded_rows(rows, &selector, unit), selector: Some(selector) }
            }
            PriceBase::Table(ast::Table::ByOption(input, rows)) => {
                let selector = self.selector(TableKind::Options, |checker| checker.choice(input));
                let known = self.known_options(rows, &selector.quantity.ty).into_iter();
                let row = |(row, position): (&OptionRow, _)| {
                    self.row(RowKey::Option { position, name: row.option.value.clone() }, &row.rate, unit)
                };
                Table { rows: known.map(row).collect(), selector: Some(selector) }
            }
        };
        self.limit_rows(table.rows.len(), base.span);
        Base::Table(table)
    }

    pub fn limit_rows(&mut self, count: usize, span: Span) {
        let most = limits::TABLE_ROWS;
        if count > most {
            let message = text!("A price may have at most {most} rows", "Ein Preis darf höchstens {most} Zeilen haben");
            self.error(
                Code::LimitExceeded,
                span,
                message,
                text!("Split it into several prices.", "Teilen Sie ihn in mehrere Preise auf."),
            );
        }
    }

    /// For the places that depend on the customer and on nothing else.
    pub fn only_inputs(&mut self, reads: &Reads) -> BTreeSet<InputId> {
        let foreign = reads.now.iter().filter(|(read, _)| {
            !matches!(
                read,
                Reference::Input(_)
                    | Reference::Given(_)
                    | Reference::Let(_)
                    | Reference::Years
                    | Reference::Months
                    | Reference::Month
            )
        });
        if let Some((_, span)) = foreign.chain(&reads.previous).next() {
            let message = text!(
                "Only fixed values and inputs can be read here",
                "Hier lassen sich nur feste Werte und Angaben lesen"
            );
            self.error(
                Code::TypeMismatch,
                *span,
                message,
                text!(
                    "Prices and indices belong in a price's “formula”.",
                    "Preise und Indizes gehören in die „formula“ eines Preises."
                ),
            );
        }
        reads.inputs()
    }

    fn selector(&mut self, kind: TableKind, check: impl FnOnce(&mut Self) -> Expr) -> Selector {
        let (quantity, reads) = self.tracking(check);
        Selector {
            kind,
            criteria: vec![quantity.clone()],
            quantity,
            season_starts: BTreeSet::new(),
            inputs: self.only_inputs(&reads),
        }
    }

    /// The name after `by`.
    pub fn choice(&mut self, name: &Name) -> Expr {
        let quantity = self.expr(&ast::Expr { kind: ExprKind::Name(name.value.clone()), span: name.span }).expr;
        if !matches!(quantity.ty, Type::Choice(_) | Type::Unknown) {
            let message = text!("“by” needs an input with options", "„by“ braucht eine Angabe mit Optionen");
            self.error(
                Code::TypeMismatch,
                quantity.span,
                message,
                text!(
                    "For example: input package: one of basis, komfort",
                    "Zum Beispiel: input package: one of basis, komfort"
                ),
            );
        }
        quantity
    }

    /// The quantity that a price's tiers slice.
    pub fn tier_quantity(&self, id: PriceId) -> Option<&Expr> {
        let Base::Table(table) = self.bases.get(&self.blocks(id).first()?.head.span)? else { return None };
        Some(&table.selector.as_ref()?.quantity).filter(|quantity| quantity.ty != Type::Unknown)
    }

    pub fn tier_unit(&self, id: PriceId) -> Option<Unit> {
        Some(self.tier_quantity(id)?.ty.unit())
    }

    pub fn row(&mut self, key: RowKey, rate: &ast::Expr, unit: Option<&Unit>) -> Row {
        let ty = unit.cloned().map_or(Type::Unknown, Type::Quantity);
        let (checked, reads) = self.tracking(|checker| checker.declared_value(rate, &ty).expr);
        let inputs = self.only_inputs(&reads);
        let decimals =
            literal(rate).filter(|_| Some(&checked.ty.unit()) == unit).map_or(0, |(figure, _)| figure.decimals);
        Row { key, rate: checked, inputs, decimals, unit: unit.cloned().unwrap_or_default(), flat: false }
    }

    fn graded_rows(&mut self, rows: &[TierRow], selector: &Selector, unit: Option<&Unit>) -> Vec<Row> {
        let slice_unit = Some(selector.quantity.ty.unit()).filter(|_| selector.quantity.ty != Type::Unknown);
        let is_metered = selector.inputs.iter().any(|id| self.is_metered(*id));
        let mut checked: Vec<Row> = Vec::new();
        for (position, row) in rows.iter().enumerate() {
            let limit = match &row.limit {
                Some(Limit::Amount(limit)) => Some(limit),
                Some(Limit::Date(date)) => {
                    self.report(super::types::mismatch(&Type::Date, &selector.quantity.ty, date.span));
                    continue;
                }
                None => None,
            };
            let key = match limit.map(|limit| self.limit(limit, slice_unit.as_ref(), is_metered)) {
                Some(limit) if row.includes_limit => RowKey::UpTo(limit),
                Some(limit) => RowKey::Below(limit),
                None => RowKey::Above,
            };
            if let Some((before, earlier)) =
                checked.last().zip(position.checked_sub(1).and_then(|before| rows.get(before)))
            {
                self.check_order(&before.key, earlier.span, &key, limit.map_or(row.span, |limit| limit.span));
            }
            if !row.flat {
                checked.push(self.row(key, &row.rate, unit));
                continue;
            }
            if position > 0 || selector.kind != TableKind::Tiers {
                self.refuse_lump_sum(row.span);
            }
            let lump_unit = unit.zip(slice_unit.as_ref()).map(|(price, slice)| price.times(slice));
            let written = literal(&row.rate).and_then(|(_, unit)| Unit::parse(&unit?.value).ok());
            let lump_unit = lump_unit
                .map(|implied| written.filter(|written| written.dimension() == implied.dimension()).unwrap_or(implied));
            checked.push(Row { flat: true, ..self.row(key, &row.rate, lump_unit.as_ref()) });
        }
        checked
    }

    pub fn refuse_lump_sum(&mut self, span: Span) {
        let message = text!(
            "Only the first of several tiers can be a lump sum",
            "Nur die erste Stufe von „tiers“ kann eine Pauschale sein"
        );
        let help = text!(
            "Remove “flat”, or make this a price of its own.",
            "Entfernen Sie „flat“, oder machen Sie daraus einen eigenen Preis."
        );
        self.error(Code::PropertyConflict, span, message, help);
    }

    pub fn limit(&mut self, limit: &Spanned<Quantity>, unit: Option<&Unit>, per_year: bool) -> Quantity {
        let mut limit = limit.clone();
        let yearly = limit.value.unit.times(&Unit::known("year"));
        if per_year && limit.value.unit.to_string().ends_with("/year") && yearly.dimension() != Dimension::NONE {
            limit.value.unit = yearly;
        }
        self.figure_in(&limit, unit);
        if limit.value.unit.is_none() {
            Quantity { unit: unit.cloned().unwrap_or_default(), ..limit.value }
        } else {
            limit.value
        }
    }

    fn check_order(&mut self, before: &RowKey, earlier: Span, key: &RowKey, span: Span) {
        let rises = match (before.limit(), key.limit()) {
            (Some(lower), Some(upper)) => {
                lower.base_value() < upper.base_value() || lower.unit.dimension() != upper.unit.dimension()
            }
            (lower, _) => lower.is_some(),
        };
        if !rises {
            self.report(super::cases::out_of_order(span, earlier));
        }
    }

    /// The rows that name an option of the input, each with the option's position.
    pub fn known_options<'t>(&mut self, rows: &'t [OptionRow], ty: &Type) -> Vec<(&'t OptionRow, Number)> {
        let Type::Choice(input) = *ty else { return Vec::new() };
        let mut known = Vec::new();
        for (position, row) in rows.iter().enumerate().take(limits::TABLE_ROWS + 1) {
            let option = &row.option;
            if let Some(earlier) = rows.iter().take(position).find(|earlier| earlier.option.value == option.value) {
                self.report(duplicate(&option.value, option.span, earlier.option.span));
            }
            if let Some(last) = &row.through {
                let message = text!("Only months run from one to another", "Von … bis gibt es nur bei Monaten");
                self.error(
                    Code::Syntax,
                    last.span,
                    message,
                    text!("Give each option its own row.", "Geben Sie jeder Option ihre eigene Zeile."),
                );
            }
            known.extend(self.option(input, &option.value, option.span).map(|position| (row, position)));
        }
        known
    }
}
