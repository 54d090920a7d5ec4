//! Checks inputs, and values written for them.

use super::checker::Checker;
use super::duplicate;
use super::expr::{Typed, literal};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{quoted, text};
use crate::base::unit::{Dimension, Quantity};
use crate::language::model::{Input, InputId, InputKind, Type};
use crate::language::syntax::ast;

impl<'a> Checker<'a> {
    pub fn input(&mut self, id: InputId, input: &'a ast::Input) -> Input {
        let head = &input.head;
        self.subject = &head.name;
        let default = input
            .kind
            .as_ref()
            .zip(input.default.as_ref())
            .and_then(|(kind, default)| self.input_value(id, kind, default));
        let kind = input.kind.clone().unwrap_or(InputKind::Count);
        let accrues =
            matches!(kind, InputKind::Quantity(_) | InputKind::Count) && kind.unit().dimension() != Dimension::CELSIUS;
        if input.metering.is_some() && !accrues {
            let message = text!(
                "Only a quantity that adds up over time can be metered",
                "Nur eine Menge, die sich über die Zeit aufsummiert, kann „metered“ sein"
            );
            self.error(
                Code::PropertyConflict,
                head.span,
                message,
                text!("Remove “metered”.", "Entfernen Sie „metered“."),
            );
        }
        if input.optional && input.default.is_some() {
            let message =
                text!("An input with a default is always there", "Eine Angabe mit Vorgabewert ist immer vorhanden");
            self.error(
                Code::PropertyConflict,
                head.span,
                message,
                text!("Remove either “optional” or the default.", "Entfernen Sie „optional“ oder den Vorgabewert."),
            );
        }
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = kind.options().iter().find(|option| !seen.insert(*option)) {
            self.report(duplicate(twice, head.extent, head.span));
        }
        Input { head: head.clone(), kind, metering: input.metering.clone(), optional: input.optional, default }
    }

    pub fn is_metered(&self, id: InputId) -> bool {
        self.section.inputs.get(id.0).is_some_and(|input| input.metering.is_some())
    }

    pub fn option(&mut self, input: InputId, name: &str, span: Span) -> Option<Number> {
        let declared = self.section.inputs.get(input.0)?;
        let options = declared.kind.as_ref()?.options();
        let position = options.iter().position(|option| option == name);
        if position.is_none() {
            let input = &declared.head.name;
            let message =
                text!("{name} is not an option of {input}", "{name} ist keine Option von {input}", name = quoted(name));
            self.report(
                Diagnostic::error(Code::UnknownName, message)
                    .at(span)
                    .suggest(name, options.iter().map(String::as_str)),
            );
        }
        position.map(Number::count)
    }

    /// A value in a place whose declaration says what it is; a bare number has that unit.
    pub fn declared_value(&mut self, expr: &ast::Expr, ty: &Type) -> Typed {
        if let (Some((figure, None)), Type::Quantity(unit)) = (literal(expr), ty) {
            return Typed::quantity(&Quantity::new(figure, unit), expr.span);
        }
        let typed = match &expr.kind {
            ast::ExprKind::Table(table) => self.table_as_value(table, Some(ty), expr.span),
            _ => self.value_like(expr, ty),
        };
        if self.expect(&typed, ty) { typed } else { Typed::unknown(expr.span) }
    }

    pub fn fixed_value(&mut self, expr: &ast::Expr, ty: &Type) -> Option<Number> {
        let checked = self.tracking(|checker| checker.declared_value(expr, ty)).0.expr;
        if checked.constant().is_none() {
            let message = text!("A fixed value must stand here", "Hier muss ein fester Wert stehen");
            self.error(
                Code::InvalidValue,
                expr.span,
                message,
                text!("Write the value itself, not a formula.", "Schreiben Sie den Wert selbst, keine Formel."),
            );
        }
        checked.constant().filter(|_| checked.ty != Type::Unknown)
    }

    pub fn input_value(&mut self, id: InputId, kind: &InputKind, expr: &ast::Expr) -> Option<Number> {
        let value = self.fixed_value(expr, &kind.type_of(id))?;
        if let Some(objection) = kind.objection(&value) {
            self.error(
                Code::InvalidValue,
                expr.span,
                text!("This input cannot have this value", "Diese Angabe kann diesen Wert nicht haben"),
                objection,
            );
        }
        Some(value)
    }
}
