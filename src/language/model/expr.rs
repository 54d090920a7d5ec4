//! Checked formulas. Every value is a number in base units; a condition is 0 or 1, a date its serial number.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::mem::discriminant;

use super::{ChargeId, IndexId, InputId, LetId, Operator, PriceId, Tariff};
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::number::{Number, RoundingMode};
use crate::base::source::Span;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Unit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// With a unit to show it in.
    Quantity(Unit),
    YesNo,
    Date,
    Choice(InputId),
    /// After an error; fits everything, so that one mistake is reported once.
    Unknown,
}

impl Type {
    pub fn unit(&self) -> Unit {
        match self {
            Type::Quantity(unit) => unit.clone(),
            _ => Unit::NONE,
        }
    }

    pub fn show(&self, value: &Number, tariff: &Tariff) -> Text {
        match self {
            Type::Quantity(unit) => unit.show(value).text(),
            Type::YesNo if value.is_zero() => text!("no", "nein"),
            Type::YesNo => text!("yes", "ja"),
            Type::Date => Date::from_number(value).text(),
            Type::Choice(input) => tariff[*input].option_name(value).text(),
            Type::Unknown => value.text(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub node: Node,
    pub ty: Type,
    pub span: Span,
    /// The power of time that the value grows with: 1 for a metered quantity, 0 for a ratio of two.
    pub growth: i32,
}

#[derive(Clone, Debug)]
pub enum Node {
    Constant {
        value: Number,
        written: Text,
    },
    Reference(Reference),
    Previous(Reference),
    Negate(Box<Expr>),
    Abs(Box<Expr>),
    Not(Box<Expr>),
    Group(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    Extreme(Extreme, Vec<Expr>),
    /// The value and the step to round it to.
    Round(RoundingMode, Box<[Expr; 2]>),
    /// The end of a table that has no row for this value. Its conditions have read it, so it is no child.
    NoRow(Box<Expr>),
}

impl Node {
    const FASTEST_GROWTH: i32 = 8;

    /// See [`Expr::growth`]. `None` for a name, whose declaration decides.
    pub fn growth(&self) -> Option<i32> {
        let fastest = |values: &[Expr]| {
            values.iter().map(|value| value.growth).max_by_key(|growth| (growth.abs(), *growth)).unwrap_or(0)
        };
        let growth = match self {
            Node::Reference(_) | Node::Previous(_) => return None,
            Node::Negate(inner) | Node::Abs(inner) | Node::Group(inner) => inner.growth,
            Node::Binary(Operator::Multiply, sides) => sides.iter().map(|side| side.growth).sum(),
            Node::Binary(Operator::Divide, sides) => {
                let [above, below] = &**sides;
                above.growth - below.growth
            }
            Node::Binary(Operator::Add | Operator::Subtract, sides) => fastest(sides.as_slice()),
            Node::If(parts) => fastest(parts.get(1..).unwrap_or_default()),
            Node::Extreme(_, values) => fastest(values),
            Node::Round(_, parts) => parts.first().map_or(0, |value| value.growth),
            Node::Constant { .. } | Node::Not(_) | Node::Binary(..) | Node::NoRow(_) => 0,
        };
        Some(growth.clamp(-Node::FASTEST_GROWTH, Node::FASTEST_GROWTH))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extreme {
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reference {
    Input(InputId),
    Given(InputId),
    Index(IndexId),
    IndexBase(IndexId),
    Let(LetId),
    Price(PriceId),
    PriceBase(PriceId),
    Total(PriceId),
    Top(PriceId),
    Factor(PriceId),
    Gross(PriceId),
    /// A line of it.
    Charge(ChargeId),
    AdjustmentDate,
    /// The length of the bill, which scales a quantity per year. Like the next two, no file writes it.
    Years,
    /// The same for a quantity per month.
    Months,
    /// From 1 to 12; it picks a season.
    Month,
}

impl Reference {
    /// The price that it is about, in whichever way.
    pub fn price(self) -> Option<PriceId> {
        match self {
            Reference::Price(id)
            | Reference::PriceBase(id)
            | Reference::Total(id)
            | Reference::Top(id)
            | Reference::Factor(id)
            | Reference::Gross(id) => Some(id),
            _ => None,
        }
    }

    /// The price that must be worked out for it.
    pub fn adjusted_price(self) -> Option<PriceId> {
        self.price().filter(|id| self != Reference::PriceBase(*id))
    }

    /// As a formula writes it.
    pub fn symbol(self, tariff: &Tariff) -> String {
        match self {
            Reference::Input(id) => tariff[id].head.name.clone(),
            Reference::Given(id) => format!("given({})", tariff[id].head.name),
            Reference::Index(id) => tariff[id].head.name.clone(),
            Reference::IndexBase(id) => format!("{}₀", tariff[id].head.name),
            Reference::Let(id) => tariff[id].head.name.clone(),
            Reference::Price(id) => tariff[id].head.name.clone(),
            Reference::PriceBase(id) => format!("{}₀", tariff[id].head.name),
            Reference::Total(id) => format!("total({})", tariff[id].head.name),
            Reference::Top(id) => format!("top({})", tariff[id].head.name),
            Reference::Factor(id) => format!("factor({})", tariff[id].head.name),
            Reference::Gross(id) => format!("gross({})", tariff[id].head.name),
            Reference::Charge(id) => tariff[id].head.name.clone(),
            Reference::AdjustmentDate => "date".to_owned(),
            Reference::Years => "years()".to_owned(),
            Reference::Months => "months()".to_owned(),
            Reference::Month => "month()".to_owned(),
        }
    }
}

/// What moves a price: an index, or a `let` that has a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    Index(IndexId),
    /// The formula still names the one index, but the other moves it and gives it its role.
    Replaced {
        named: IndexId,
        by: IndexId,
    },
    Let(LetId),
}

impl Element {
    /// The index whose values move it.
    pub fn index(self) -> Option<IndexId> {
        match self {
            Element::Index(id) | Element::Replaced { by: id, .. } => Some(id),
            Element::Let(_) => None,
        }
    }

    pub fn reference(self) -> Reference {
        match self {
            Element::Index(id) | Element::Replaced { named: id, .. } => Reference::Index(id),
            Element::Let(id) => Reference::Let(id),
        }
    }
}

/// The value that a name had when a formula was worked out.
#[derive(Clone, Debug)]
pub struct Operand {
    /// In base units.
    pub value: Number,
    pub shown: Text,
}

/// By reference, and whether it stands within `previous`. A name in a branch not taken may have none.
pub type Operands = HashMap<(Reference, bool), Operand>;

/// The side of an `if` that something stands on.
#[derive(Clone, Copy)]
pub struct Branch<'t> {
    pub condition: &'t Expr,
    pub holds: bool,
}

impl Expr {
    pub fn children(&self) -> &[Expr] {
        match &self.node {
            Node::Constant { .. } | Node::Reference(_) | Node::Previous(_) | Node::NoRow(_) => &[],
            Node::Negate(inner) | Node::Abs(inner) | Node::Not(inner) | Node::Group(inner) => {
                std::slice::from_ref(inner)
            }
            Node::Binary(_, pair) | Node::Round(_, pair) => pair.as_slice(),
            Node::If(parts) => parts.as_slice(),
            Node::Extreme(_, values) => values,
        }
    }

    /// This expression and all within it, left to right.
    pub fn walk(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().iter().rev());
            Some(next)
        })
    }

    /// Like [`Expr::walk`], each with the branches that lead to it.
    pub fn walk_with_branches(&self) -> impl Iterator<Item = (&Expr, Vec<Branch<'_>>)> {
        let mut pending = vec![(self, Vec::new())];
        std::iter::from_fn(move || {
            let (expr, way) = pending.pop()?;
            if let Node::If(parts) = &expr.node {
                let [condition, then, otherwise] = &**parts;
                let way_to = |holds| [way.as_slice(), &[Branch { condition, holds }]].concat();
                pending.extend([(otherwise, way_to(false)), (then, way_to(true)), (condition, way.clone())]);
            } else {
                pending.extend(expr.children().iter().rev().map(|child| (child, way.clone())));
            }
            Some((expr, way))
        })
    }

    pub fn ungrouped(&self) -> &Expr {
        match &self.node {
            Node::Group(inner) => inner.ungrouped(),
            _ => self,
        }
    }

    /// Whether both are written alike, but for brackets and units.
    pub fn is_like(&self, other: &Expr) -> bool {
        let (own, other) = (self.ungrouped(), other.ungrouped());
        let is_same_kind = match (&own.node, &other.node) {
            (Node::Constant { value, .. }, Node::Constant { value: other, .. }) => value == other,
            (Node::Reference(own), Node::Reference(other)) | (Node::Previous(own), Node::Previous(other)) => {
                own == other
            }
            (Node::Binary(own, _), Node::Binary(other, _)) => own == other,
            (Node::Extreme(own, _), Node::Extreme(other, _)) => own == other,
            (Node::Round(own, _), Node::Round(other, _)) => own == other,
            (own, other) => discriminant(own) == discriminant(other),
        };
        is_same_kind && with_stack(|| Expr::are_alike(own.children(), other.children()))
    }

    pub fn are_alike(own: &[Expr], others: &[Expr]) -> bool {
        own.len() == others.len() && own.iter().zip(others).all(|(own, other)| own.is_like(other))
    }

    pub fn constant(&self) -> Option<Number> {
        match &self.ungrouped().node {
            Node::Constant { value, .. } => Some(value.clone()),
            _ => None,
        }
    }
}

/// What a formula reads, directly or through a `let`, and where it first does.
#[derive(Clone, Debug, Default)]
pub struct Reads {
    pub now: BTreeMap<Reference, Span>,
    pub previous: BTreeMap<Reference, Span>,
}

impl Reads {
    pub fn all(&self) -> impl Iterator<Item = Reference> + '_ {
        self.now.keys().chain(self.previous.keys()).copied()
    }

    pub fn inputs(&self) -> BTreeSet<InputId> {
        let input = |reference| match reference {
            Reference::Input(id) | Reference::Given(id) => Some(id),
            _ => None,
        };
        self.all().filter_map(input).collect()
    }

    pub fn indices(&self) -> BTreeSet<IndexId> {
        self.all().filter_map(|reference| if let Reference::Index(id) = reference { Some(id) } else { None }).collect()
    }

    /// The prices whose current value or factor is read.
    pub fn prices(&self) -> BTreeSet<PriceId> {
        self.now.keys().copied().filter_map(Reference::adjusted_price).collect()
    }
}
