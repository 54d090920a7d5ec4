//! The built-in functions.

use super::checker::Checker;
use super::expr::{Typed, literal};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::number::{Figure, Number, RoundingMode};
use crate::base::source::Span;
use crate::base::text::{quoted, text};
use crate::base::unit::{Dimension, Quantity, Unit};
use crate::language::model::{Extreme, Node, PriceId, Reference, Type};
use crate::language::syntax::ast::{self, ExprKind, Name, PriceBase};
use crate::language::syntax::unknown_unit;

/// Each function with an example of its use.
pub const FUNCTIONS: [(&str, &str); 13] = [
    ("abs", "abs(G - G₀)"),
    ("gross", "gross(AP)"),
    ("min", "min(capacity, 15 kW)"),
    ("max", "max(capacity, 15 kW)"),
    ("round", "round(G/G₀, 4), round(AP, 2, ct/kWh)"),
    ("truncate", "truncate(G/G₀, 4), truncate(AP, 2, ct/kWh)"),
    ("ceil", "ceil(capacity, 1 kW)"),
    ("floor", "floor(duration, 30 min)"),
    ("previous", "previous(AP)"),
    ("total", "total(LP)"),
    ("top", "top(LP)"),
    ("factor", "factor(LP)"),
    ("given", "given(return_temp)"),
];

impl Checker<'_> {
    pub fn call(&mut self, function: &Name, arguments: &[ast::Expr], span: Span) -> Typed {
        let name = function.value.as_str();
        let Some((_, example)) = FUNCTIONS.iter().find(|(known, _)| *known == name) else {
            self.unknown_function(function, arguments, span);
            return Typed::unknown(span);
        };
        let checked = match (name, arguments) {
            ("min", [_, _, ..]) => Some(self.extreme(Extreme::Min, arguments, span)),
            ("max", [_, _, ..]) => Some(self.extreme(Extreme::Max, arguments, span)),
            ("abs", [value]) => Some(Typed {
                multiple_of: None,
                ..self.quantity(value).wrapped(span, |value| Node::Abs(Box::new(value)))
            }),
            ("round", [value, rest @ ..]) => self.round_to_decimals(RoundingMode::HalfAwayFromZero, value, rest, span),
            ("truncate", [value, rest @ ..]) => self.round_to_decimals(RoundingMode::TowardZero, value, rest, span),
            ("ceil", [value, step]) => Some(self.round_to_multiple(RoundingMode::Ceiling, value, step, span)),
            ("floor", [value, step]) => Some(self.round_to_multiple(RoundingMode::Floor, value, step, span)),
            (_, [ast::Expr { kind: ExprKind::Name(target), span: at }]) => match self.lookup(target) {
                Some(reference) => self.about_name(name, reference, span),
                None => {
                    self.unknown_name(target, *at);
                    Some(Typed::unknown(span))
                }
            },
            _ => None,
        };
        checked.unwrap_or_else(|| {
            let needs = match name {
                "total" | "top" => text!(
                    "It takes the name of a price with tiers.",
                    "Es erwartet den Namen eines Preises mit „tiers“."
                ),
                "factor" | "gross" => text!("It takes the name of a price.", "Es erwartet den Namen eines Preises."),
                "given" => text!("It takes the name of an input.", "Es erwartet den Namen einer Angabe."),
                "previous" => text!(
                    "It takes the name of a price, an index or a “let”.",
                    "Es erwartet den Namen eines Preises, eines Index oder eines „let“."
                ),
                _ => text!("A blank follows each comma.", "Auf jedes Komma folgt ein Leerzeichen."),
            };
            let message =
                text!("{name} cannot be used like this", "{name} lässt sich so nicht verwenden", name = quoted(name));
            self.error(
                Code::TypeMismatch,
                span,
                message,
                text!("{needs} For example: {example}", "{needs} Zum Beispiel: {example}", needs),
            );
            Typed::unknown(span)
        })
    }

    fn unknown_function(&mut self, function: &Name, arguments: &[ast::Expr], span: Span) {
        if self.lookup(&function.value).is_some() {
            let bracket =
                function.span.end + Span::new(function.span.end, span.end).slice(self.text).find('(').unwrap_or(0);
            self.report(Diagnostic::missing_star(&function.value, "(…)", Span::new(bracket, bracket + 1)));
            arguments.iter().for_each(|argument| _ = self.expr(argument));
        } else {
            let message =
                text!("There is no function {name}", "Es gibt keine Funktion {name}", name = quoted(&function.value));
            self.report(
                Diagnostic::error(Code::UnknownName, message)
                    .at(function.span)
                    .suggest(&function.value, FUNCTIONS.map(|(name, _)| name)),
            );
        }
    }

    fn extreme(&mut self, which: Extreme, arguments: &[ast::Expr], span: Span) -> Typed {
        let mut values: Vec<Typed> = arguments.iter().map(|argument| self.expr(argument)).collect();
        self.scale_yearly(&mut values);
        let common = self.common(&values.iter().collect::<Vec<_>>(), span);
        common.wrapped(span, |_| Node::Extreme(which, values.into_iter().map(|value| value.expr).collect()))
    }

    fn round_to_decimals(
        &mut self,
        mode: RoundingMode,
        value: &ast::Expr,
        rest: &[ast::Expr],
        span: Span,
    ) -> Option<Typed> {
        let (decimals, unit) = match rest {
            [decimals] => (decimals, None),
            [decimals, unit] => (decimals, Some(unit.span)),
            _ => return None,
        };
        let (decimals, None) = literal(decimals)? else { return None };
        let decimals =
            u32::try_from(decimals.value.to_whole()?).ok().filter(|decimals| *decimals <= limits::DECIMALS)?;
        let unit = match unit.map(|at| (Unit::parse(at.slice(self.text)), at)) {
            None => Unit::NONE,
            Some((Ok(unit), _)) => unit,
            Some((Err(unknown), at)) => {
                self.report(unknown_unit(at.slice(self.text), unknown.0, at));
                return Some(Typed::unknown(span));
            }
        };
        let value = self.quantity(value);
        let found = value.expr.ty.unit();
        if unit.is_none() && found.dimension() != Dimension::NONE {
            let message = text!(
                "To round an amount, name the unit whose decimals count",
                "Nennen Sie beim Runden eines Betrags die Einheit, deren Nachkommastellen zählen"
            );
            let error = || {
                Diagnostic::error(Code::UnitMismatch, message).at(span).help(text!(
                    "For example: round(…, {decimals}, {found})",
                    "Zum Beispiel: round(…, {decimals}, {found})"
                ))
            };
            self.report(value.suspicion.clone().unwrap_or_else(error));
        } else {
            self.expect(&value, &Type::Quantity(unit.clone()));
        }
        let step = Typed::quantity(&Quantity { figure: Figure::new(Number::place(decimals), decimals), unit }, span);
        Some(value.wrapped(span, |value| Node::Round(mode, Box::new([value, step.expr]))))
    }

    fn round_to_multiple(&mut self, mode: RoundingMode, value: &ast::Expr, step: &ast::Expr, span: Span) -> Typed {
        let [value, step] = [value, step].map(|part| self.quantity(part));
        if self.expect(&step, &value.expr.ty)
            && step.expr.ty != Type::Unknown
            && step.expr.constant().is_some_and(|step| !step.is_positive())
        {
            let message = text!("The step must be above zero", "Die Schrittweite muss über null liegen");
            self.error(Code::InvalidValue, step.expr.span, message, text!("For example: 1 kW", "Zum Beispiel: 1 kW"));
        }
        Typed { multiple_of: None, ..value.wrapped(span, |value| Node::Round(mode, Box::new([value, step.expr]))) }
    }

    /// The functions that take a name and not a value.
    fn about_name(&mut self, function: &str, target: Reference, span: Span) -> Option<Typed> {
        let reference = match (function, target) {
            ("previous", Reference::Price(_) | Reference::Index(_) | Reference::Let(_)) => {
                return Some(self.previous(target, span));
            }
            ("total", Reference::Price(id)) if self.may_have_tiers(id) => Reference::Total(id),
            ("top", Reference::Price(id)) if self.may_have_tiers(id) => Reference::Top(id),
            ("factor", Reference::Price(id)) => Reference::Factor(id),
            ("gross", Reference::Price(id)) => Reference::Gross(id),
            ("given", Reference::Input(id)) => Reference::Given(id),
            _ => return None,
        };
        Some(self.reference(reference, span))
    }

    fn previous(&mut self, target: Reference, span: Span) -> Typed {
        let (typed, reads) = self.tracking(|checker| checker.reference(target, span));
        reads.all().for_each(|read| _ = self.reads.previous.entry(read).or_insert(span));
        let multiple_of = if let Reference::Price(id) = target { Some(id) } else { None };
        Typed { multiple_of, ..typed.wrapped(span, |_| Node::Previous(target)) }
    }

    pub fn has_tiers(&self, id: PriceId) -> bool {
        self.blocks(id).iter().any(|price| {
            matches!(price.base.as_ref().map(|base| &base.value), Some(PriceBase::Table(ast::Table::Tiers(..))))
        })
    }

    fn may_have_tiers(&self, id: PriceId) -> bool {
        self.has_tiers(id) || self.blocks(id).iter().any(|price| price.head.broken)
    }
}
