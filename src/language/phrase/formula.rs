//! A formula as symbols to typeset, with its names or with their numbers.

use super::{Symbol, inline};
use crate::base::limits::with_stack;
use crate::base::number::RoundingMode;
use crate::base::text::{Lang, Localize, Text, quoted, text};
use crate::language::model::{Expr, Extreme, Head, Node, Operands, Operator, Reference, Tariff, Type};

pub struct Typesetter<'t> {
    tariff: &'t Tariff,
    /// Where there are any, they stand in for the names.
    operands: Option<&'t Operands>,
    /// Inputs go by their titles.
    titles: bool,
}

pub fn with_names(tariff: &Tariff, expr: &Expr) -> Vec<Symbol> {
    Typesetter { tariff, operands: None, titles: false }.symbols(expr)
}

pub fn with_numbers(tariff: &Tariff, expr: &Expr, operands: &Operands) -> Vec<Symbol> {
    Typesetter { tariff, operands: Some(operands), titles: true }.symbols(expr)
}

pub fn in_words(tariff: &Tariff, expr: &Expr) -> Text {
    inline(&with_names(tariff, expr))
}

/// For readers who have not seen the file's names.
pub fn titled(tariff: &Tariff, expr: &Expr) -> Vec<Symbol> {
    Typesetter { tariff, operands: None, titles: true }.symbols(expr)
}

pub fn with_titles(tariff: &Tariff, expr: &Expr) -> Text {
    inline(&titled(tariff, expr))
}

/// The formula, and after it each `let` that it reads.
pub fn with_lets(tariff: &Tariff, expr: &Expr) -> Text {
    const MOST: usize = 20;
    let (mut seen, mut parts, mut pending) =
        (std::collections::BTreeSet::new(), vec![in_words(tariff, expr)], vec![expr]);
    while let Some(formula) = pending.pop().filter(|_| parts.len() <= MOST) {
        for inner in formula.walk() {
            if let Node::Reference(Reference::Let(id)) | Node::Previous(Reference::Let(id)) = inner.node
                && seen.insert(id)
            {
                parts.push(Text::join([tariff[id].head.name.text(), in_words(tariff, &tariff[id].formula)], " = "));
                pending.push(&tariff[id].formula);
            }
        }
    }
    Text::join(parts, "; ")
}

/// Its symbol, or else its title.
pub fn name_of(head: &Head) -> Symbol {
    if head.has_symbol() { name(&head.name) } else { Symbol::Value(head.title_or_name().text()) }
}

/// The same within a sentence.
pub fn called(head: &Head) -> Text {
    if head.has_symbol() { head.name.text() } else { quoted(head.title_or_name()) }
}

pub fn name(name: &str) -> Symbol {
    Symbol::Name { name: name.to_owned(), index: Text::default() }
}

fn bracketed(inner: Vec<Symbol>) -> Vec<Symbol> {
    [vec![Symbol::Open], inner, vec![Symbol::Close]].concat()
}

fn without_unit(value: &Text, ty: &Type) -> Option<Text> {
    let figure = |lang| {
        value.get(lang).split_once(' ').filter(|(_, unit)| *unit == ty.unit().localize(lang)).map(|(figure, _)| figure)
    };
    figure(Lang::En).map(|_| Text::each(|lang| figure(lang).unwrap_or_default().to_owned()))
}

impl Typesetter<'_> {
    fn symbols(&self, expr: &Expr) -> Vec<Symbol> {
        let word = |word: Text| vec![Symbol::Sign(word)];
        with_stack(|| match &expr.node {
            Node::Constant { written, .. } => vec![Symbol::Value(written.clone())],
            Node::Reference(reference) => self.reference(*reference, false),
            Node::Previous(reference) => self.reference(*reference, true),
            Node::Group(inner) => bracketed(self.symbols(inner)),
            Node::Negate(inner) => [vec![Symbol::Value("−".text())], self.symbols(inner)].concat(),
            Node::Abs(inner) => self.call(text!("abs", "Betrag"), std::slice::from_ref(inner)),
            Node::NoRow(_) => vec![Symbol::Value(text!("no value", "kein Wert"))],
            Node::Not(inner) => [word(text!("not", "nicht")), self.symbols(inner)].concat(),
            Node::Binary(operator, sides) => self.binary(*operator, sides),
            Node::If(parts) => {
                let words = [text!("if", "wenn"), text!("then", "dann"), text!("else", "sonst")];
                words
                    .into_iter()
                    .zip(parts.iter())
                    .flat_map(|(keyword, part)| [word(keyword), self.symbols(part)])
                    .flatten()
                    .collect()
            }
            Node::Extreme(which, values) => {
                self.call(Text::verbatim(if *which == Extreme::Min { "min" } else { "max" }), values)
            }
            Node::Round(mode, parts) => {
                let function = match mode {
                    RoundingMode::HalfAwayFromZero | RoundingMode::HalfEven => text!("round", "runden"),
                    RoundingMode::TowardZero => text!("truncate", "abschneiden"),
                    RoundingMode::Ceiling | RoundingMode::AwayFromZero => text!("round up", "aufrunden"),
                    RoundingMode::Floor => text!("round down", "abrunden"),
                };
                self.call(function, parts.as_slice())
            }
        })
    }

    fn call(&self, function: Text, arguments: &[Expr]) -> Vec<Symbol> {
        let arguments: Vec<Vec<Symbol>> = arguments.iter().map(|argument| self.symbols(argument)).collect();
        [vec![Symbol::Value(function)], bracketed(arguments.join(&Symbol::Separator))].concat()
    }

    fn binary(&self, operator: Operator, [left, right]: &[Expr; 2]) -> Vec<Symbol> {
        let sign = match operator {
            Operator::And => text!("and", "und"),
            Operator::Or => text!("or", "oder"),
            Operator::Divide => return self.quotient(left, right),
            other => other.symbol().text(),
        };
        [self.symbols(left), vec![Symbol::Sign(sign)], self.symbols(right)].concat()
    }

    /// `0,4 * EG/EG₀` is printed as a weight times a ratio, which is the same number.
    fn quotient(&self, above: &Expr, below: &Expr) -> Vec<Symbol> {
        let (mut before, above) = match &above.node {
            Node::Binary(Operator::Multiply, factors) => {
                let [weight, last] = &**factors;
                ([self.symbols(weight), vec![Symbol::Sign("×".text())]].concat(), last)
            }
            _ => (Vec::new(), above),
        };
        let mut sides = [above, below].map(|side| self.symbols(side.ungrouped()));
        // A unit that cancels is only in the way.
        if let [[Symbol::Value(upper)], [Symbol::Value(lower)]] = sides.each_ref().map(Vec::as_slice)
            && let Some(figures) = without_unit(upper, &above.ty).zip(without_unit(lower, &above.ty))
        {
            sides = <[Text; 2]>::from(figures).map(|figure| vec![Symbol::Value(figure)]);
        }
        let [upper, lower] = sides;
        before.push(Symbol::Fraction(upper, lower));
        before
    }

    fn reference(&self, reference: Reference, previous: bool) -> Vec<Symbol> {
        if let Some(operand) = self.operands.and_then(|operands| operands.get(&(reference, previous))) {
            let value = vec![Symbol::Value(operand.shown.clone())];
            return if operand.value.is_negative() { bracketed(value) } else { value };
        }
        let tariff = self.tariff;
        if let (true, Reference::Input(id) | Reference::Given(id)) = (self.titles, reference) {
            let is_given =
                (reference == Reference::Given(id)).then(|| Symbol::Sign(text!("is given", "angegeben ist")));
            return [Symbol::Value(quoted(tariff[id].head.title_or_name()))].into_iter().chain(is_given).collect();
        }

        let (owner, index) = match reference {
            _ if previous => (reference, text!("previous", "vorher")),
            Reference::IndexBase(id) => (Reference::Index(id), Text::verbatim(0)),
            Reference::PriceBase(id) => (Reference::Price(id), Text::verbatim(0)),
            Reference::Total(id) => (Reference::Price(id), text!("sum of tiers", "Summe der Stufen")),
            Reference::Top(id) => (Reference::Price(id), text!("top tier", "höchste Stufe")),
            Reference::Factor(id) => (Reference::Price(id), text!("factor", "Faktor")),
            Reference::Gross(id) => (Reference::Price(id), text!("gross", "brutto")),
            Reference::Charge(id) if self.titles => {
                return vec![Symbol::Value(quoted(tariff[id].head.title_or_name()))];
            }
            Reference::Years => return vec![Symbol::Value(text!("years billed", "abgerechnete Jahre"))],
            Reference::Months => return vec![Symbol::Value(text!("months billed", "abgerechnete Monate"))],
            Reference::Month => return vec![Symbol::Value(text!("month", "Monat"))],
            Reference::Given(id) => {
                return vec![name(&tariff[id].head.name), Symbol::Sign(text!("is given", "angegeben ist"))];
            }
            Reference::AdjustmentDate => return vec![Symbol::Value(text!("adjustment date", "Anpassungstermin"))],
            _ => (reference, Text::default()),
        };
        let head = match owner {
            Reference::Price(id) => Some(&tariff[id].head),
            Reference::Index(id) => Some(&tariff[id].head),
            Reference::Let(id) => Some(&tariff[id].head),
            _ => None,
        };
        match head.filter(|head| self.titles && !head.has_symbol()) {
            Some(head) if index == Text::verbatim(0) => {
                vec![Symbol::Value(called(head).then(text!("(base)", "(Basis)")))]
            }
            Some(head) => vec![Symbol::Value(called(head).then(index.bracketed()))],
            None => vec![Symbol::Name { name: owner.symbol(tariff), index }],
        }
    }
}
