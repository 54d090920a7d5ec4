//! A contract's formula as a spreadsheet's.

use crate::base::limits::with_stack;
use crate::base::number::{Figure, Number, RoundingMode};
use crate::language::model::{Expr, Extreme, Node, Operator, Reference};

/// A piece of a spreadsheet formula. Times `scale`, its value is in base units.
#[derive(Clone)]
pub struct Term {
    pub text: String,
    pub scale: Number,
    /// It needs no brackets as a factor.
    is_tight: bool,
}

pub fn literal(value: &Number) -> String {
    let text = match (value.exact_decimals(15), value.machine_parts()) {
        (Some(decimals), _) => Figure::new(value.clone(), decimals).plain(),
        (None, Some((above, below))) => return format!("({above}/{below})"),
        (None, None) => Figure::new(value.clone(), 20).plain(),
    };
    if value.is_negative() { format!("({text})") } else { text }
}

/// Spreadsheets count in binary, where 5.045 may be 5.04499…; rounding far behind the last decimal first mends that.
pub fn rounded(value: &str, step: &Number, mode: RoundingMode) -> String {
    let function = match mode {
        RoundingMode::HalfAwayFromZero => Some("ROUND"),
        RoundingMode::AwayFromZero => Some("ROUNDUP"),
        RoundingMode::TowardZero => Some("ROUNDDOWN"),
        _ => None,
    };
    match function.zip((0..=12).find(|decimals| Number::place(*decimals) == *step)) {
        Some((function, decimals)) => format!("{function}(ROUND({value},{}),{decimals})", decimals + 8),
        None => to_multiple(value, &literal(step), mode),
    }
}

fn to_multiple(value: &str, step: &str, mode: RoundingMode) -> String {
    let steps = format!("ROUND(({value})/{step},8)");
    let whole = match mode {
        RoundingMode::HalfAwayFromZero => format!("ROUND({steps},0)"),
        RoundingMode::AwayFromZero => format!("ROUNDUP({steps},0)"),
        RoundingMode::TowardZero => format!("ROUNDDOWN({steps},0)"),
        RoundingMode::Floor => format!("INT({steps})"),
        RoundingMode::Ceiling => format!("-INT(-{steps})"),
        RoundingMode::HalfEven => format!("IF(MOD({steps},1)=0.5,2*ROUND({steps}/2,0),ROUND({steps},0))"),
    };
    format!("({whole}*{step})")
}

impl Term {
    pub fn new(text: String, scale: Number) -> Term {
        Term { text, scale, is_tight: true }
    }

    fn tight(&self) -> String {
        if self.is_tight { self.text.clone() } else { format!("({})", self.text) }
    }

    /// With the conversion of its unit spelled out.
    pub fn in_scale(&self, scale: &Number) -> String {
        match (self.scale.share_of(scale), scale.share_of(&self.scale)) {
            (factor, _) if factor == Number::ONE => self.text.clone(),
            (_, divisor) if divisor.to_whole().is_some() => format!("{}/{}", self.tight(), literal(&divisor)),
            (factor, _) => format!("{}*{}", self.tight(), literal(&factor)),
        }
    }

    /// `cell` says where a name's value stands, given whether it is within `previous`.
    pub fn of(expr: &Expr, cell: &mut dyn FnMut(&Expr, Reference, bool) -> Term) -> Term {
        with_stack(|| match &expr.node {
            Node::Constant { value, .. } => Term::new(literal(&expr.ty.unit().amount_of(value)), expr.ty.unit().size()),
            Node::Reference(reference) => cell(expr, *reference, false),
            Node::Previous(reference) => cell(expr, *reference, true),
            Node::NoRow(_) => Term::new("NA()".to_owned(), expr.ty.unit().size()),
            Node::Negate(inner) | Node::Abs(inner) | Node::Not(inner) | Node::Group(inner) => {
                let inner = Term::of(inner, cell);
                let text = match expr.node {
                    Node::Negate(_) => format!("(-{})", inner.tight()),
                    Node::Abs(_) => format!("ABS({})", inner.text),
                    Node::Not(_) => format!("NOT({})", inner.text),
                    _ => inner.tight(),
                };
                Term::new(text, inner.scale)
            }
            Node::Binary(operator, sides) => {
                let [left, right] = sides.each_ref().map(|side| Term::of(side, cell));
                Term::binary(
                    *operator,
                    left,
                    &right,
                    matches!(sides.last().map(|side| &side.node), Some(Node::Binary(..))),
                )
            }
            Node::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| Term::of(part, cell));
                Term::new(
                    format!("IF({},{},{})", condition.text, then.text, otherwise.in_scale(&then.scale)),
                    then.scale,
                )
            }
            Node::Extreme(extreme, arguments) => {
                let (scale, name) = (expr.ty.unit().size(), if *extreme == Extreme::Min { "MIN" } else { "MAX" });
                let arguments: Vec<String> =
                    arguments.iter().map(|argument| Term::of(argument, cell).in_scale(&scale)).collect();
                Term::new(format!("{name}({})", arguments.join(",")), scale)
            }
            Node::Round(mode, parts) => {
                let ([value, step], scale) = (&**parts, expr.ty.unit().size());
                let value = Term::of(value, cell).in_scale(&scale);
                let text = match step.constant() {
                    Some(step) => rounded(&value, &step.share_of(&scale), *mode),
                    None => to_multiple(&value, &format!("({})", Term::of(step, cell).in_scale(&scale)), *mode),
                };
                Term::new(text, scale)
            }
        })
    }

    fn binary(operator: Operator, left: Term, right: &Term, right_is_compound: bool) -> Term {
        let alike = right.in_scale(&left.scale);
        // Values that are equal in decimals may differ in their last binary digit.
        let compared = |sign: &str| Term::new(format!("(ROUND({}-({alike}),10){sign}0)", left.text), Number::ONE);
        let enclosed = |text: &String| if right_is_compound { format!("({text})") } else { text.clone() };
        match operator {
            Operator::Add => Term { text: format!("{}+{alike}", left.text), is_tight: false, ..left },
            Operator::Subtract => Term { text: format!("{}-{}", left.text, enclosed(&alike)), is_tight: false, ..left },
            Operator::Multiply => Term::new(format!("{}*{}", left.tight(), right.tight()), &left.scale * &right.scale),
            Operator::Divide if right.text.contains(['*', '/']) => {
                Term::new(format!("{}/({})", left.tight(), right.text), left.scale.share_of(&right.scale))
            }
            Operator::Divide => {
                Term::new(format!("{}/{}", left.tight(), right.tight()), left.scale.share_of(&right.scale))
            }
            Operator::Less => compared("<"),
            Operator::LessOrEqual => compared("<="),
            Operator::Greater => compared(">"),
            Operator::GreaterOrEqual => compared(">="),
            Operator::Equal => compared("="),
            Operator::NotEqual => compared("<>"),
            // AND and OR would also read a side that has no value.
            Operator::And => Term::new(format!("IF({},{},FALSE())", left.text, right.text), Number::ONE),
            Operator::Or => Term::new(format!("IF({},TRUE(),{})", left.text, right.text), Number::ONE),
        }
    }
}
