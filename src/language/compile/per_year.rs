//! A quantity per year that stands against a metered one is scaled to the length of the bill.

use super::checker::Checker;
use super::expr::Typed;
use crate::base::unit::Unit;
use crate::language::model::{Expr, Node, Operator, Reference, Type};

impl Checker<'_> {
    /// For values that are compared, subtracted or chosen from.
    pub fn scale_yearly(&mut self, values: &mut [Typed]) {
        let is_metered = |value: &&Typed| value.expr.growth == 1 && matches!(value.expr.ty, Type::Quantity(_));
        let Some(metered) = values.iter().find(is_metered).map(|value| value.expr.ty.unit()) else { return };
        for value in values {
            let (scaled, is_monthly) =
                (value.expr.ty.unit().times(&Unit::known("year")), value.expr.ty.unit().is_per_month());
            if value.expr.growth == 0 && !value.expr.ty.unit().is_none() && scaled.dimension() == metered.dimension() {
                let length = if is_monthly { Reference::Months } else { Reference::Years };
                let expr = self.by_length(value.expr.clone(), Operator::Multiply, length, Type::Quantity(scaled));
                *value = Typed { suspicion: value.suspicion.take(), ..Typed::new(expr.node, expr.ty, expr.span) };
            }
        }
    }

    /// A table's limit, for a quantity that grows with that power of time.
    pub fn scaled_limit(&mut self, limit: Expr, growth: i32) -> Expr {
        let (operator, ty) = (if growth < 0 { Operator::Divide } else { Operator::Multiply }, limit.ty.clone());
        (0..growth.abs()).fold(limit, |limit, _| self.by_length(limit, operator, Reference::Years, ty.clone()))
    }

    fn by_length(&mut self, value: Expr, operator: Operator, length: Reference, ty: Type) -> Expr {
        let (span, length) = (value.span, Expr { growth: 1, ..self.reference(length, value.span).expr });
        let value = match value.node {
            Node::Binary(Operator::Add | Operator::Subtract, _) | Node::If(_) => {
                Expr { ty: value.ty.clone(), span, growth: value.growth, node: Node::Group(Box::new(value)) }
            }
            _ => value,
        };
        Typed::new(Node::Binary(operator, Box::new([value, length])), ty, span).expr
    }
}
