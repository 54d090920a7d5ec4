//! Checks the base of a price: one value, tiers, bands or options.

use std::collections::BTreeSet;

use super::checker::Checker;
use super::duplicate;
use super::expr::literal;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::{Span, Spanned};
use crate::base::text::text;
use crate::base::unit::{Dimension, Quantity, Unit};
use crate::language::model::{Base, InputId, PriceId, Reads, Reference, Row, RowKey, Selector, Table, TableKind, Type};
use crate::language::syntax::ast::{self, ExprKind, Name, PriceBase, TierRow};

impl<'a> Checker<'a> {
    pub fn base(&mut self, price: &'a ast::Price) -> Base {
        self.subject = &price.head.name;
        let Some(base) = &price.base else { return Base::None };
        let unit = price.unit.as_ref();
        let selector = match &base.value {
            PriceBase::Values(rows) => return Base::Values(self.timeline(rows, unit)),
            PriceBase::Single(_) => None,
            PriceBase::Tiers(quantity, _) => Some(self.selector(TableKind::Tiers, quantity)),
            PriceBase::Bands(quantity, _) => Some(self.selector(TableKind::Bands, quantity)),
            PriceBase::ByOption(input, _) => Some(self.selector(
                TableKind::Options,
                &ast::Expr { kind: ExprKind::Name(input.value.clone()), span: input.span },
            )),
        };
        let rows = match (&base.value, &selector) {
            (PriceBase::Tiers(_, rows) | PriceBase::Bands(_, rows), Some(selector)) => {
                self.graded_rows(rows, selector, unit)
            }
            (PriceBase::ByOption(_, rows), Some(selector)) => self.option_rows(rows, selector, price),
            (PriceBase::Single(rate), _) => vec![self.row(RowKey::Only, rate, unit)],
            _ => Vec::new(),
        };
        if rows.len() > limits::TABLE_ROWS {
            let most = limits::TABLE_ROWS;
            let message = text!("A price may have at most {most} rows", "Ein Preis darf höchstens {most} Zeilen haben");
            self.error(
                Code::LimitExceeded,
                base.span,
                message,
                text!("Split it into several prices.", "Teilen Sie ihn in mehrere Preise auf."),
            );
        }
        Base::Table(Table { selector, rows })
    }

    /// For the places that depend on the customer and on nothing else.
    pub fn only_inputs(&mut self, reads: &Reads) -> BTreeSet<InputId> {
        let foreign = reads
            .now
            .iter()
            .filter(|(read, _)| !matches!(read, Reference::Input(_) | Reference::Given(_) | Reference::Let(_)));
        if let Some((_, span)) = foreign.chain(&reads.previous).next() {
            let message = text!(
                "Only fixed values and inputs can be read here",
                "Hier lassen sich nur feste Werte und Eingaben lesen"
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

    fn selector(&mut self, kind: TableKind, quantity: &ast::Expr) -> Selector {
        let (typed, reads) =
            self.tracking(
                |checker| if kind == TableKind::Options { checker.expr(quantity) } else { checker.quantity(quantity) },
            );
        if kind == TableKind::Options && !matches!(typed.expr.ty, Type::Choice(_) | Type::Unknown) {
            let message = text!("“by” needs an input with options", "„by“ braucht eine Eingabe mit Optionen");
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
        Selector { kind, quantity: typed.expr, inputs: self.only_inputs(&reads) }
    }

    /// The unit of the quantity that a price's tiers slice.
    pub fn tier_unit(&self, id: PriceId) -> Option<Unit> {
        let Base::Table(table) = self.bases.get(&self.blocks(id).first()?.head.span)? else { return None };
        let ty = &table.selector.as_ref()?.quantity.ty;
        (*ty != Type::Unknown).then(|| ty.unit())
    }

    fn row(&mut self, key: RowKey, rate: &ast::Expr, unit: Option<&Unit>) -> Row {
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
            let key = match row.limit.as_ref().map(|limit| self.limit(limit, slice_unit.as_ref(), is_metered)) {
                Some(limit) if row.includes_limit => RowKey::UpTo(limit),
                Some(limit) => RowKey::Below(limit),
                None => RowKey::Above,
            };
            if let Some((before, earlier)) =
                checked.last().zip(position.checked_sub(1).and_then(|before| rows.get(before)))
            {
                self.check_order(
                    &before.key,
                    earlier.span,
                    &key,
                    row.limit.as_ref().map_or(row.span, |limit| limit.span),
                );
            }
            if !row.flat {
                checked.push(self.row(key, &row.rate, unit));
                continue;
            }
            if position > 0 || selector.kind != TableKind::Tiers {
                let message = text!(
                    "Only the first of several tiers can be a lump sum",
                    "Nur die erste Stufe von „tiers“ kann eine Pauschale sein"
                );
                self.error(
                    Code::PropertyConflict,
                    row.span,
                    message,
                    text!(
                        "Remove “flat”, or make this a price of its own.",
                        "Entfernen Sie „flat“, oder machen Sie daraus einen eigenen Preis."
                    ),
                );
            }
            let lump_unit = unit.zip(slice_unit.as_ref()).map(|(price, slice)| price.times(slice));
            let written = literal(&row.rate).and_then(|(_, unit)| Unit::parse(&unit?.value).ok());
            let lump_unit = lump_unit
                .map(|implied| written.filter(|written| written.dimension() == implied.dimension()).unwrap_or(implied));
            checked.push(Row { flat: true, ..self.row(key, &row.rate, lump_unit.as_ref()) });
        }
        checked
    }

    fn limit(&mut self, limit: &Spanned<Quantity>, unit: Option<&Unit>, per_year: bool) -> Quantity {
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
            let message = text!(
                "This row's limit is not above the one before",
                "Die Grenze dieser Zeile liegt nicht über der vorigen"
            );
            let help = text!(
                "Order the rows by rising limits, with “above” last.",
                "Ordnen Sie die Zeilen nach steigenden Grenzen, „above“ zuletzt."
            );
            self.report(
                Diagnostic::error(Code::TierOrder, message)
                    .at(span)
                    .also(earlier, text!("the row before", "die vorige Zeile"))
                    .help(help),
            );
        }
    }

    fn option_rows(&mut self, rows: &[(Name, ast::Expr)], selector: &Selector, price: &ast::Price) -> Vec<Row> {
        let Type::Choice(input) = selector.quantity.ty else { return Vec::new() };
        let mut checked = Vec::new();
        for (position, (option, rate)) in rows.iter().enumerate().take(limits::TABLE_ROWS + 1) {
            if let Some((earlier, _)) = rows.iter().take(position).find(|(earlier, _)| earlier.value == option.value) {
                self.report(duplicate(&option.value, option.span, earlier.span));
            }
            if let Some(position) = self.option(input, &option.value, option.span) {
                checked.push(self.row(
                    RowKey::Option { position, name: option.value.clone() },
                    rate,
                    price.unit.as_ref(),
                ));
            }
        }
        checked
    }
}
