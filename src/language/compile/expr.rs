//! Checks a formula: resolves its names and works out its unit.

use super::checker::Checker;
use super::conversion::Scale;
use crate::base::budget;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::nearest;
use crate::base::limits::with_stack;
use crate::base::number::{Figure, Number};
use crate::base::source::Span;
use crate::base::text::{Localize, Text, quoted, text};
use crate::base::unit::{Dimension, Quantity, Unit};
use crate::language::model::{Expr, LetId, Node, Operator, PriceId, Reference, Type};
use crate::language::syntax::ast::{self, ExprKind, Name};
use crate::language::syntax::{base_owner, unknown_unit};

/// A checked expression, with what helps to explain a mistake further out.
#[derive(Clone)]
pub struct Typed {
    pub expr: Expr,
    pub scale: Scale,
    /// The likelier error if the units turn out not to fit: `0,5 W` where `W` is also a name.
    pub suspicion: Option<Diagnostic>,
    /// The price whose base or previous value this is a multiple of.
    pub multiple_of: Option<PriceId>,
}

impl Typed {
    pub fn new(node: Node, ty: Type, span: Span) -> Typed {
        let (scale, growth) = (Scale::of(&ty.unit()), node.growth().unwrap_or(0));
        Typed { scale, expr: Expr { node, ty, span, growth }, suspicion: None, multiple_of: None }
    }

    pub fn constant(value: Number, written: Text, ty: Type, span: Span) -> Typed {
        Typed::new(Node::Constant { value, written }, ty, span)
    }

    pub fn quantity(quantity: &Quantity, span: Span) -> Typed {
        Typed::constant(quantity.base_value(), quantity.text(), Type::Quantity(quantity.unit.clone()), span)
    }

    pub fn unknown(span: Span) -> Typed {
        Typed::constant(Number::ZERO, Text::default(), Type::Unknown, span)
    }

    /// Puts a node around the expression and keeps the rest.
    pub fn wrapped(self, span: Span, wrap: impl FnOnce(Expr) -> Node) -> Typed {
        let (ty, own_growth) = (self.expr.ty.clone(), self.expr.growth);
        let node = wrap(self.expr);
        Typed { expr: Expr { growth: node.growth().unwrap_or(own_growth), ty, node, span }, ..self }
    }
}

/// `12`, `12 kW` or `-12 kW`, and nothing more.
pub fn literal(expr: &ast::Expr) -> Option<(Figure, Option<&Name>)> {
    match &expr.kind {
        ExprKind::Number(figure, unit) => Some((figure.clone(), unit.as_ref())),
        ExprKind::Negate(inner) => match &inner.kind {
            ExprKind::Number(figure, unit) => Some((Figure::new(-&figure.value, figure.decimals), unit.as_ref())),
            _ => None,
        },
        _ => None,
    }
}

impl Checker<'_> {
    pub fn expr(&mut self, expr: &ast::Expr) -> Typed {
        let span = expr.span;
        if let Some((figure, unit)) = literal(expr) {
            return self.number(figure, unit, span);
        }
        with_stack(|| match &expr.kind {
            ExprKind::Date(date) => Typed::constant(date.to_number(), date.text(), Type::Date, span),
            ExprKind::NameAfterUnit(word) if self.lookup(word).is_none() => {
                self.report(unknown_unit(word, word, span));
                Typed::unknown(span)
            }
            ExprKind::Name(name) | ExprKind::NameAfterUnit(name) => self.name(name, span),
            ExprKind::Call(function, arguments) => self.call(function, arguments, span),
            ExprKind::Negate(inner) => self.quantity(inner).wrapped(span, |inner| Node::Negate(Box::new(inner))),
            ExprKind::Not(inner) => {
                Typed::new(Node::Not(Box::new(self.of_type(inner, &Type::YesNo))), Type::YesNo, span)
            }
            ExprKind::Group(inner) => self.expr(inner).wrapped(span, |inner| Node::Group(Box::new(inner))),
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, span),
            ExprKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let condition = self.of_type(condition, &Type::YesNo);
                let mut branches = [then, otherwise].map(|branch| self.expr(branch));
                self.scale_yearly(&mut branches);
                let [then, otherwise] = branches;
                let common = self.common(&[&then, &otherwise], span);
                common.wrapped(span, |_| Node::If(Box::new([condition, then.expr, otherwise.expr])))
            }
            ExprKind::Table(table) => self.table_as_value(table, None, span),
            ExprKind::Number(..) | ExprKind::Unreadable => Typed::unknown(span),
        })
    }

    fn number(&mut self, figure: Figure, unit: Option<&Name>, span: Span) -> Typed {
        let Some(written) = unit else {
            return Typed {
                scale: Scale::bare(&figure.value, span),
                ..Typed::quantity(&Quantity::new(figure, &Unit::NONE), span)
            };
        };
        let first_word = written.value.split(Unit::is_operator).next().unwrap_or_default();
        let digits = Span::new(span.start, written.span.start).slice(self.text).trim();
        let is_name = self.lookup(first_word).is_some() || self.is_unreadable(first_word);
        let suspicion = is_name.then(|| Diagnostic::missing_star(digits, first_word, written.span));
        match Unit::parse(&written.value) {
            // `10 %` is a number, not a quantity that gets converted.
            Ok(unit) if unit.is_percent() => {
                Typed { scale: Scale::of(&Unit::NONE), ..Typed::quantity(&Quantity { figure, unit }, span) }
            }
            Ok(unit) => Typed { suspicion, ..Typed::quantity(&Quantity { figure, unit }, span) },
            Err(unknown) => {
                self.report(suspicion.unwrap_or_else(|| unknown_unit(&written.value, unknown.0, written.span)));
                Typed::unknown(span)
            }
        }
    }

    fn is_unreadable(&self, name: &str) -> bool {
        self.section
            .unreadable_names
            .iter()
            .any(|unreadable| unreadable == name || Some(unreadable.as_str()) == base_owner(name))
    }

    fn name(&mut self, name: &str, span: Span) -> Typed {
        match (name, self.lookup(name)) {
            (_, Some(reference)) => self.reference(reference, span),
            ("yes", _) => Typed::constant(true.into(), text!("yes", "ja"), Type::YesNo, span),
            ("no", _) => Typed::constant(false.into(), text!("no", "nein"), Type::YesNo, span),
            ("date", _) => self.reference(Reference::AdjustmentDate, span),
            _ if let Some(id) = self.charge_called(name).filter(|_| self.reads_charges) => {
                self.reference(Reference::Charge(id), span)
            }
            _ => {
                self.unknown_name(name, span);
                Typed::unknown(span)
            }
        }
    }

    pub fn unknown_name(&mut self, name: &str, span: Span) {
        if self.is_unreadable(name) {
            return;
        }
        if self.charge_called(name).is_some() {
            return self.report(super::followers::not_readable_here(name, span));
        }
        let error = Diagnostic::error(
            Code::UnknownName,
            text!("{name} is not declared", "{name} ist in der Datei nicht festgelegt", name = quoted(name)),
        )
        .at(span);
        let names = || self.symbols.values().map(|symbol| symbol.name.as_str());
        let meant_base = || Some(format!("{}₀", nearest(base_owner(name)?, names())?));
        let error = match nearest(name, names()).map(str::to_owned).filter(|_| base_owner(name).is_none()).or_else(meant_base) {
            _ if Unit::is_symbol(name) && !["0", "₀", "_0"].iter().any(|zero| self.text.contains(&format!("{name}{zero}"))) => error.help(text!(
                "A unit follows a number, without blanks within it: 10 EUR/year",
                "Eine Einheit folgt auf eine Zahl, ohne Leerzeichen darin: 10 EUR/year"
            )),
            Some(meant) => error.meant(&meant),
            None => error.help(text!(
                "Declare it with “input”, “index”, “price” or “let”. Only an index or a price has a base value.",
                "Legen Sie den Namen fest mit „input“, „index“, „price“ oder „let“. Einen Basiswert haben nur Indizes und Preise."
            )),
        };
        self.report(error);
    }

    pub fn reference(&mut self, reference: Reference, span: Span) -> Typed {
        if !self.has_base(reference) {
            let written = span.slice(self.text);
            let message = text!("There is no base value for {written}", "Für {written} gibt es keinen Basiswert");
            self.error(
                Code::BaseMissing,
                span,
                message,
                text!("Add a “base” line to its block.", "Ergänzen Sie in seinem Block eine Zeile „base“."),
            );
        }
        self.reads.now.entry(reference).or_insert(span);
        match reference {
            Reference::Let(id) => self.through_let(id, span),
            _ => self.typed_reference(reference, span),
        }
    }

    /// Whoever reads a `let` reads what it reads.
    fn through_let(&mut self, id: LetId, span: Span) -> Typed {
        let inner = self.definition(id, span);
        let is_affordable = budget::spend(2 * budget::STEP * (inner.reads.now.len() + inner.reads.previous.len()));
        for (own, through) in [(&mut self.reads.now, inner.reads.now), (&mut self.reads.previous, inner.reads.previous)]
        {
            through.into_keys().take_while(|_| is_affordable).for_each(|read| _ = own.entry(read).or_insert(span));
        }
        inner.typed.wrapped(span, |_| Node::Reference(Reference::Let(id)))
    }

    fn typed_reference(&self, reference: Reference, span: Span) -> Typed {
        let quantity = |unit: Option<Unit>| unit.map_or(Type::Unknown, Type::Quantity);
        let ty = match reference {
            Reference::Let(_) => Type::Unknown,
            Reference::Input(id) => self
                .section
                .inputs
                .get(id.0)
                .and_then(|input| input.kind.as_ref())
                .map_or(Type::Unknown, |kind| kind.type_of(id)),
            Reference::Given(_) => Type::YesNo,
            Reference::Index(id) | Reference::IndexBase(id) => {
                quantity(self.section.indices.get(id.0).and_then(|index| index.unit.clone()))
            }
            Reference::Price(id) | Reference::PriceBase(id) | Reference::Top(id) | Reference::Gross(id) => {
                quantity(self.price_unit(id))
            }
            Reference::Months => Type::Quantity(Unit::known("month")),
            Reference::Charge(_) => Type::Quantity(Unit::known("EUR")),
            Reference::Total(id) => {
                quantity(self.price_unit(id).zip(self.tier_unit(id)).map(|(price, slice)| price.times(&slice)))
            }
            Reference::Factor(_) | Reference::Years | Reference::Month => Type::Quantity(Unit::NONE),
            Reference::AdjustmentDate => Type::Date,
        };
        let mut typed = Typed::new(Node::Reference(reference), ty, span);
        match reference {
            Reference::Input(id) => typed.expr.growth = self.is_metered(id).into(),
            Reference::PriceBase(id) => typed.multiple_of = Some(id),
            Reference::Total(id) => {
                typed.expr.growth = self.tier_quantity(id).map_or(0, |quantity| quantity.growth);
                typed.scale = Scale::of(&self.price_unit(id).unwrap_or_default())
                    .times(Scale::of(&self.tier_unit(id).unwrap_or_default()))
            }
            _ => {}
        }
        typed
    }

    fn binary(&mut self, operator: Operator, [left, right]: &[ast::Expr; 2], span: Span) -> Typed {
        let node = |left, right| Node::Binary(operator, Box::new([left, right]));
        match operator {
            Operator::And | Operator::Or => {
                let [left, right] = [left, right].map(|side| self.of_type(side, &Type::YesNo));
                Typed::new(node(left, right), Type::YesNo, span)
            }
            Operator::Add | Operator::Subtract => {
                let mut sides = [left, right].map(|side| self.quantity(side));
                // Money per year that is added belongs in a charge of its own, which says how it is prorated.
                if operator == Operator::Subtract
                    || sides.iter().all(|side| side.expr.ty.unit().dimension() != Dimension::MONEY)
                {
                    self.scale_yearly(&mut sides);
                }
                let [left, right] = sides;
                self.sum(operator, &left, &right, span).wrapped(span, |_| node(left.expr, right.expr))
            }
            Operator::Multiply | Operator::Divide => {
                let [left, right] = [left, right].map(|side| self.quantity(side));
                self.product(operator, &left, &right, span).wrapped(span, |_| node(left.expr, right.expr))
            }
            _ => {
                let left = self.expr(left);
                let right = self.value_like(right, &left.expr.ty);
                let mut sides = [left, right];
                self.scale_yearly(&mut sides);
                let [left, right] = sides;
                let ty = self.common(&[&left, &right], span).expr.ty;
                if matches!(ty, Type::YesNo | Type::Choice(_))
                    && !matches!(operator, Operator::Equal | Operator::NotEqual)
                {
                    let message = text!("These values have no order", "Diese Werte haben keine Reihenfolge");
                    self.error(
                        Code::TypeMismatch,
                        span,
                        message,
                        text!("Compare them with = or ≠.", "Vergleichen Sie sie mit = oder ≠."),
                    );
                }
                Typed::new(node(left.expr, right.expr), Type::YesNo, span)
            }
        }
    }

    /// Beside a `one of` input, a name is first of all one of its options.
    pub fn value_like(&mut self, expr: &ast::Expr, other: &Type) -> Typed {
        let (Type::Choice(input), ExprKind::Name(name)) = (other, &expr.kind) else { return self.expr(expr) };
        match self.option(*input, name, expr.span) {
            Some(position) => Typed::constant(position, name.text(), other.clone(), expr.span),
            None => Typed::unknown(expr.span),
        }
    }
}
