//! Tells whether two formulas mean the same, however they are spelled.
//!
//! A formula is worked out modulo a large prime, with a pseudo-random number for each name. Formulas that are
//! equal as fractions get one result; others differ, but for a chance of about one in 10¹⁸. `min`, `if`,
//! rounding and comparisons count as opaque functions of their arguments.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::language::model::{Expr, Extreme, LetId, Node, Operator, Reference, Tariff, Type};
use crate::language::syntax::name_key;

const PRIME: u64 = (1 << 61) - 1;

fn opaque(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish() % PRIME
}

fn times(left: u64, right: u64) -> u64 {
    (u128::from(left) * u128::from(right) % u128::from(PRIME)) as u64
}

fn minus(left: u64, right: u64) -> u64 {
    (left + PRIME - right) % PRIME
}

/// By Fermat's little theorem.
fn inverse(value: u64) -> u64 {
    (0..61).rev().fold(1, |power, bit| times(times(power, power), if (PRIME - 2) >> bit & 1 == 1 { value } else { 1 }))
}

fn residue(number: &Number) -> u64 {
    let reduced = |whole: i64| whole.rem_euclid(PRIME.cast_signed()).cast_unsigned();
    number.machine_parts().map_or_else(
        || opaque(number),
        |(numerator, denominator)| times(reduced(numerator), inverse(reduced(denominator))),
    )
}

pub struct Fingerprints<'t> {
    tariff: &'t Tariff,
    /// Names to use in place of the tariff's own, for what was only renamed.
    renamed: &'t HashMap<String, String>,
    /// By `let`, and how many adjustments back it is read.
    lets: HashMap<(LetId, usize), u64>,
}

impl<'t> Fingerprints<'t> {
    pub fn new(tariff: &'t Tariff, renamed: &'t HashMap<String, String>) -> Fingerprints<'t> {
        Fingerprints { tariff, renamed, lets: HashMap::new() }
    }

    pub fn of(&mut self, expr: &Expr) -> u64 {
        self.value(expr, 0)
    }

    fn value(&mut self, expr: &Expr, back: usize) -> u64 {
        // Its growth follows from its parts.
        let Expr { node, ty, span: _, growth: _ } = expr;
        let mut of = |part: &Expr| with_stack(|| self.value(part, back));
        match node {
            // An option means its name, wherever it stands in its list.
            Node::Constant { value, written: _ } if let Type::Choice(input) = ty => {
                opaque(self.tariff[*input].option_name(value))
            }
            Node::Constant { value, written: _ } => residue(value),
            Node::Reference(reference) => self.name(*reference, back),
            Node::Previous(reference) => self.name(*reference, back + 1),
            Node::Group(inner) => of(inner),
            Node::Negate(inner) => minus(0, of(inner)),
            Node::Abs(inner) => {
                let inner = of(inner);
                extreme(Extreme::Max, &[inner, minus(0, inner)])
            }
            Node::NoRow(_) => opaque("no row"),
            Node::Not(inner) => minus(1, of(inner)),
            Node::Binary(operator, sides) => {
                let [left, right] = sides.each_ref().map(of);
                binary(*operator, left, right)
            }
            Node::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(of);
                (times(condition, minus(then, otherwise)) + otherwise) % PRIME
            }
            Node::Extreme(which, values) => extreme(*which, &values.iter().map(of).collect::<Vec<_>>()),
            Node::Round(mode, parts) => opaque((mode, parts.each_ref().map(of))),
        }
    }

    fn name(&mut self, reference: Reference, back: usize) -> u64 {
        let (tariff, named) =
            (self.tariff, |name: &str| self.renamed.get(name).map_or_else(|| name_key(name), |old| name_key(old)));
        match reference {
            Reference::Let(id) => {
                let value = self
                    .lets
                    .get(&(id, back))
                    .copied()
                    .unwrap_or_else(|| with_stack(|| self.value(&tariff[id].formula, back)));
                *self.lets.entry((id, back)).or_insert(value)
            }
            Reference::Index(id) => opaque(("index", named(&tariff[id].head.name), back)),
            Reference::IndexBase(id) => opaque(("base", named(&tariff[id].head.name), back)),
            other => opaque((name_key(&other.symbol(tariff)), back)),
        }
    }
}

/// A condition is 1 or 0, so that `a ≥ b` is `1 − (a < b)`, and swapping the branches of an `if` cancels a `not`.
fn binary(operator: Operator, left: u64, right: u64) -> u64 {
    let less = |smaller, larger| opaque(("less", minus(larger, smaller)));
    let equal = opaque(("equal", minus(left, right).min(minus(right, left))));
    match operator {
        Operator::Add => (left + right) % PRIME,
        Operator::Subtract => minus(left, right),
        Operator::Multiply | Operator::And => times(left, right),
        Operator::Divide => times(left, inverse(right)),
        Operator::Or => minus((left + right) % PRIME, times(left, right)),
        Operator::Less => less(left, right),
        Operator::Greater => less(right, left),
        Operator::GreaterOrEqual => minus(1, less(left, right)),
        Operator::LessOrEqual => minus(1, less(right, left)),
        Operator::Equal => equal,
        Operator::NotEqual => minus(1, equal),
    }
}

fn extreme(which: Extreme, values: &[u64]) -> u64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    opaque((which, sorted))
}
