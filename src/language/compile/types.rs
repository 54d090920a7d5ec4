//! Which units and kinds of value go together, and what to say when they don't.

use super::checker::Checker;
use super::conversion::Scale;
use super::expr::Typed;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{Text, text};
use crate::base::unit::{Dimension, Unit};
use crate::language::model::{Expr, Node, Operator, Reference, Type};
use crate::language::syntax::ast;

fn describe(ty: &Type) -> Text {
    match ty {
        Type::Quantity(unit) => unit.describe(),
        Type::YesNo => text!("a condition (yes or no)", "eine Bedingung (ja oder nein)"),
        Type::Date => text!("a date", "ein Datum"),
        Type::Choice(_) | Type::Unknown => text!("one of several options", "eine von mehreren Optionen"),
    }
}

/// Zero is zero in any unit, so it needs none. Zero degrees Celsius is not nothing.
fn is_bare_zero(expr: &Expr, other: &Type) -> bool {
    let has_a_zero = matches!(other, Type::Quantity(unit) if unit.dimension() != Dimension::CELSIUS);
    has_a_zero && expr.ty == Type::Quantity(Unit::NONE) && expr.constant() == Some(Number::ZERO)
}

pub fn fits(expr: &Expr, wanted: &Type) -> bool {
    match (&expr.ty, wanted) {
        (Type::Unknown, _) | (_, Type::Unknown) => true,
        (Type::Quantity(found), Type::Quantity(unit)) => {
            found.dimension() == unit.dimension() || is_bare_zero(expr, wanted)
        }
        (found, _) => found == wanted,
    }
}

/// The mend for a value in `found` where `wanted` is needed.
pub fn missing_factor(found: &Unit, wanted: &Unit) -> Text {
    let temperatures = [Dimension::CELSIUS, Dimension::KELVIN];
    if temperatures.contains(&found.dimension()) && temperatures.contains(&wanted.dimension()) {
        return text!(
            "°C is a temperature and K a difference: °C − °C gives K.",
            "°C ist eine Temperatur, K ein Unterschied: °C − °C ergibt K."
        );
    }
    if found.is_none() {
        return text!(
            "Give it its unit, or multiply it by an amount in {wanted}.",
            "Geben Sie die Einheit an, oder multiplizieren Sie mit einem Wert in {wanted}."
        );
    }
    if wanted.is_none() {
        return text!(
            "Divide it by an amount in {found}, such as its base value.",
            "Teilen Sie durch einen Wert in {found}, etwa den Basiswert."
        );
    }
    let factor = wanted.per(found);
    if factor.to_string().starts_with("1/") {
        let divisor = found.per(wanted);
        return text!(
            "A factor is missing: divide it by an amount in {divisor}.",
            "Es fehlt ein Faktor: Teilen Sie durch einen Wert in {divisor}."
        );
    }
    text!(
        "A factor is missing: multiply it by an amount in {factor}.",
        "Es fehlt ein Faktor: Multiplizieren Sie mit einem Wert in {factor}."
    )
}

pub fn mismatch(found: &Type, wanted: &Type, span: Span) -> Diagnostic {
    let message = text!(
        "This is {found}, but it must be {wanted}",
        "Das ist {found}, muss aber {wanted} sein",
        found = describe(found),
        wanted = describe(wanted)
    );
    let (code, help) = match (found, wanted) {
        (Type::Quantity(found), Type::Quantity(wanted)) => (Code::UnitMismatch, missing_factor(found, wanted)),
        (_, Type::YesNo) => (
            Code::TypeMismatch,
            text!("Compare it with something: capacity > 15 kW", "Vergleichen Sie es mit etwas: capacity > 15 kW"),
        ),
        (_, Type::Date) => (
            Code::TypeMismatch,
            text!(
                "Write a date as 2026-01-31, or name an input that is one.",
                "Schreiben Sie ein Datum als 2026-01-31, oder nennen Sie eine Angabe der Art „date“."
            ),
        ),
        _ => (
            Code::TypeMismatch,
            text!(
                "To calculate with it, write: if … then … else …",
                "Um damit zu rechnen, schreiben Sie: if … then … else …"
            ),
        ),
    };
    Diagnostic::error(code, message).at(span).label(describe(found)).help(help)
}

impl Checker<'_> {
    /// Whether the value fits; reports it if not.
    pub fn expect(&mut self, typed: &Typed, wanted: &Type) -> bool {
        let fitting = fits(&typed.expr, wanted);
        if !fitting {
            self.report(typed.suspicion.clone().unwrap_or_else(|| mismatch(&typed.expr.ty, wanted, typed.expr.span)));
        }
        fitting
    }

    pub fn of_type(&mut self, expr: &ast::Expr, wanted: &Type) -> Expr {
        let typed = self.expr(expr);
        self.expect(&typed, wanted);
        typed.expr
    }

    /// A number or an amount, of any unit.
    pub fn quantity(&mut self, expr: &ast::Expr) -> Typed {
        let typed = self.expr(expr);
        if matches!(typed.expr.ty, Type::Quantity(_)) || self.expect(&typed, &Type::Quantity(Unit::NONE)) {
            typed
        } else {
            Typed::unknown(expr.span)
        }
    }

    /// A formula whose declaration may name the unit of its result.
    pub fn declared_as(&mut self, formula: &ast::Expr, unit: Option<&Unit>) -> Typed {
        let mut typed = match (&formula.kind, unit) {
            (ast::ExprKind::Table(_), Some(unit)) => self.declared_value(formula, &Type::Quantity(unit.clone())),
            _ => self.expr(formula),
        };
        let Some(unit) = unit else { return typed };
        if self.expect(&typed, &Type::Quantity(unit.clone())) && typed.expr.ty != Type::Unknown {
            self.warn_if_converted_twice(&typed.scale, &unit.size());
        }
        (typed.expr.ty, typed.scale, typed.suspicion) = (Type::Quantity(unit.clone()), Scale::of(unit), None);
        typed
    }

    /// What values have in common that are added, compared or chosen from. Its expression is a placeholder.
    pub fn common(&mut self, values: &[&Typed], span: Span) -> Typed {
        let telling = |value: &&&Typed| !is_bare_zero(&value.expr, &value.expr.ty);
        let is_bare = |value: &Typed| value.expr.ty == Type::Quantity(Unit::NONE) && value.expr.constant().is_some();
        // Beside an amount, it is the bare number that lacks something.
        let amount = values
            .iter()
            .find(|value| !is_bare(value))
            .filter(|value| value.expr.ty.unit().dimension() != Dimension::NONE);
        let Some(first) = amount.or(values.iter().find(telling)).or(values.first()) else {
            return Typed::unknown(span);
        };
        let suspicion = values.iter().find_map(|value| value.suspicion.clone());
        if let Some(misfit) = values.iter().find(|value| !fits(&value.expr, &first.expr.ty)) {
            let error = || {
                let error = mismatch(&misfit.expr.ty, &first.expr.ty, misfit.expr.span)
                    .also(first.expr.span, describe(&first.expr.ty));
                let Type::Quantity(unit) = &first.expr.ty else { return error };
                let mended = format!("{} {unit}", misfit.expr.span.slice(self.text));
                if is_bare(misfit) {
                    error.help(text!("Give it its unit: {mended}", "Geben Sie die Einheit an: {mended}"))
                } else {
                    error
                }
            };
            self.report(suspicion.unwrap_or_else(error));
            return Typed::unknown(span);
        }
        if values.iter().any(|value| value.expr.ty == Type::Unknown) {
            return Typed::unknown(span);
        }
        let mut common = Typed::constant(Number::ONE, Text::default(), first.expr.ty.clone(), span);
        common.scale = first.scale.clone();
        for other in values.iter().filter(telling).filter(|other| !std::ptr::eq(**other, *first)) {
            self.warn_if_converted_twice(&other.scale, first.scale.size());
            self.warn_if_converted_twice(&first.scale, other.scale.size());
            common.scale.beside(&other.scale);
        }
        common.suspicion = suspicion;
        common.multiple_of =
            first.multiple_of.filter(|_| values.iter().all(|value| value.multiple_of == first.multiple_of));
        common
    }

    pub fn sum(&mut self, operator: Operator, left: &Typed, right: &Typed, span: Span) -> Typed {
        let of_unit = |symbol| Typed::constant(Number::ONE, Text::default(), Type::Quantity(Unit::known(symbol)), span);
        match (left.expr.ty.unit().dimension(), operator, right.expr.ty.unit().dimension()) {
            (Dimension::CELSIUS, Operator::Subtract, Dimension::CELSIUS) => of_unit("K"),
            (Dimension::CELSIUS, _, Dimension::KELVIN) | (Dimension::KELVIN, Operator::Add, Dimension::CELSIUS) => {
                of_unit("°C")
            }
            _ => {
                let mut sum = self.common(&[left, right], span);
                // 1 − z is a plain number even where z is stated in per cent.
                if sum.expr.ty.unit().is_percent() && right.expr.ty != left.expr.ty {
                    sum.expr.ty = Type::Quantity(Unit::NONE);
                }
                sum
            }
        }
    }

    pub fn product(&mut self, operator: Operator, left: &Typed, right: &Typed, span: Span) -> Typed {
        let (Type::Quantity(left_unit), Type::Quantity(right_unit)) = (&left.expr.ty, &right.expr.ty) else {
            return Typed::unknown(span);
        };
        let divides = operator == Operator::Divide;
        if let (Some(suspicion), true, Node::Reference(Reference::IndexBase(_))) =
            (&left.suspicion, divides, &right.expr.node)
        {
            // `0,5 W/W₀` is a ratio that lacks its star, whatever units would result.
            let word = suspicion.span().unwrap_or_default();
            if word.end == left.expr.span.end && right.expr.span.slice(self.text).starts_with(word.slice(self.text)) {
                self.report(suspicion.clone());
                return Typed::unknown(span);
            }
        }
        let unit = if divides { left_unit.per(right_unit) } else { left_unit.times(right_unit) };
        if !unit.is_reasonable() {
            let message = text!(
                "No quantity has the unit that results here",
                "Keine Größe hat die Einheit, die sich hier ergibt"
            );
            self.error(Code::UnitMismatch, span, message, text!("Check the factors.", "Prüfen Sie die Faktoren."));
            return Typed::unknown(span);
        }
        let mut product = Typed::constant(Number::ONE, Text::default(), Type::Quantity(unit), span);
        product.scale = left.scale.clone().times(if divides { right.scale.inverse() } else { right.scale.clone() });
        product.suspicion = left.suspicion.clone().or_else(|| right.suspicion.clone());
        product.multiple_of = match (left.multiple_of, right.multiple_of) {
            (Some(price), None) => Some(price),
            (None, Some(price)) if !divides => Some(price),
            _ => None,
        };
        product
    }
}
