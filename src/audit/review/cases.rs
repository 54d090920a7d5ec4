//! The customers that a formula's conditions, options and tables tell apart.

use std::collections::BTreeSet;

use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::engine::prices::{Customer, Evaluator, Market};
use crate::language::model::{Expr, Givens, InputId, InputKind, Node, Operator, Reference, Tariff, Type, Variable};
use crate::language::phrase::formula;

/// Customers that are tried, and of those the kinds that are examined.
const MOST_TRIED: usize = 2_000;
const MOST_KINDS: usize = 48;

pub struct Case {
    pub customer: Customer,
    /// For each condition; `None` where it cannot be told.
    answers: Vec<Option<bool>>,
}

pub struct Cases<'c> {
    conditions: Vec<&'c Expr>,
    /// The first is the customer as given.
    pub all: Vec<Case>,
    pub is_complete: bool,
    tariff: &'c Tariff,
}

fn inputs_in(tariff: &Tariff, expr: &Expr) -> BTreeSet<InputId> {
    let of_part = |part: &Expr| match part.node {
        Node::Reference(Reference::Input(id) | Reference::Given(id)) => BTreeSet::from([id]),
        Node::Reference(Reference::Let(id)) => tariff[id].reads.inputs(),
        _ => BTreeSet::new(),
    };
    expr.walk().flat_map(of_part).collect()
}

/// A comparison or a yes or no, without `and`, `or` and `not`.
fn is_simple_condition(expr: &Expr) -> bool {
    let is_simple = match &expr.node {
        Node::Binary(operator, _) => !matches!(operator, Operator::And | Operator::Or),
        Node::Reference(reference) => !matches!(reference, Reference::Let(_)),
        _ => false,
    };
    expr.ty == Type::YesNo && is_simple
}

/// On either side of each limit, and some sizes for a limit that is not the input's own.
fn values_to_try(tariff: &Tariff, id: InputId, conditions: &[&Expr]) -> Vec<Option<Number>> {
    let input = &tariff[id];
    let own = || conditions.iter().filter(|condition| inputs_in(tariff, condition).contains(&id));
    let is_limit = |part: &&Expr| {
        (part.ty == Type::Date) == (input.kind == InputKind::Date)
            && part.ty.unit().dimension() == input.kind.unit().dimension()
    };
    let limits = || own().flat_map(|condition| condition.walk()).filter(is_limit).filter_map(Expr::constant);
    let around = |step: Number| limits().flat_map(move |limit| [&limit - &step, limit.clone(), &limit + &step]);
    let is_direct = own().all(|condition| {
        condition.children().iter().any(|side| side.constant().is_some())
            && condition.children().iter().any(|side| matches!(side.node, Node::Reference(Reference::Input(_))))
    });
    let sizes = [0, 1, 30, 1_000, 30_000, 1_000_000]
        .into_iter()
        .filter(|_| !is_direct)
        .map(|size| input.kind.unit().to_base(&Number::whole(size)));
    let values: BTreeSet<Number> = match &input.kind {
        InputKind::YesNo => [Number::ZERO, Number::ONE].into(),
        InputKind::Choice(options) => (0..options.len()).map(Number::count).collect(),
        InputKind::Date => around(Number::ONE)
            .chain([-600, 0, 600].map(|months| Date::SAMPLE.plus_months(months).to_number()))
            .collect(),
        InputKind::Count => around(Number::ONE).chain(sizes).collect(),
        InputKind::Quantity(unit) => around(unit.to_base(&Number::place(3))).chain(sizes).collect(),
    };
    let possible = values.into_iter().filter(|value| input.kind.objection(value).is_none()).map(Some);
    possible.chain(input.optional.then_some(None)).collect()
}

impl<'c> Cases<'c> {
    /// What `givens` sets is not varied.
    pub fn of(market: &'c Market<'c>, formulas: &[&'c Expr], givens: &Givens, day: Date) -> Cases<'c> {
        let (tariff, as_given) = (market.tariff, Customer::on(market.tariff, givens, day));
        let is_free = |id: &InputId| givens.on(Variable::Input(*id), day).is_none();
        let parts = formulas.iter().flat_map(|formula| formula.walk());
        let conditions: Vec<&Expr> = parts
            .filter(|part| is_simple_condition(part) && inputs_in(tariff, part).iter().any(is_free))
            .take(64)
            .collect();
        let inputs: BTreeSet<InputId> =
            conditions.iter().flat_map(|condition| inputs_in(tariff, condition)).filter(is_free).collect();
        let mut customers = vec![as_given.clone()];
        let mut is_complete = true;
        for id in inputs {
            let values = values_to_try(tariff, id, &conditions);
            let with = |customer: &Customer, value: &Option<Number>| {
                let mut varied = customer.clone();
                varied.set(id, value.clone());
                varied
            };
            is_complete &= customers.len() * values.len() <= MOST_TRIED;
            customers = customers
                .iter()
                .flat_map(|customer| values.iter().map(move |value| with(customer, value)))
                .take(MOST_TRIED)
                .collect();
        }
        let case = |customer: Customer| {
            let evaluator = Evaluator::new(market, customer.clone());
            let answers =
                conditions.iter().map(|condition| Some(!evaluator.customer_value(condition).ok()?.is_zero())).collect();
            Case { customer, answers }
        };
        // A condition that also reads an index has no answer, and each customer may then be another case.
        let (given, mut seen) = (case(as_given), BTreeSet::new());
        let tried: Vec<Case> = customers.into_iter().map(case).collect();
        let is_open =
            (0..conditions.len()).any(|position| tried.iter().all(|case| case.answers.get(position) == Some(&None)));
        let given = Some(given).filter(|given| tried.iter().any(|case| case.answers == given.answers));
        let mut all: Vec<Case> =
            given.into_iter().chain(tried).filter(|case| seen.insert(case.answers.clone()) || is_open).collect();
        is_complete &= all.len() <= MOST_KINDS;
        all.truncate(MOST_KINDS);
        Cases { conditions, all, is_complete, tariff }
    }

    /// For whom the cases at these positions hold; empty if that is everyone.
    pub fn describe(&self, chosen: &[usize]) -> Text {
        let answers = |position: &usize| self.all.get(*position).map_or(&[][..], |case| &case.answers);
        let answer = |case: usize, condition: usize| answers(&case).get(condition).copied().flatten();
        let fits = |case: usize, test: &[(usize, bool)]| {
            test.iter().all(|(condition, wanted)| answer(case, *condition) == Some(*wanted))
        };
        let picks_only_them =
            |test: &[(usize, bool)]| (0..self.all.len()).all(|case| !fits(case, test) || chosen.contains(&case));
        let mut tests: Vec<Vec<(usize, bool)>> = Vec::new();
        for case in chosen.iter().copied() {
            if tests.iter().any(|test| fits(case, test)) {
                continue;
            }
            let mut test: Vec<(usize, bool)> = (0..self.conditions.len())
                .filter_map(|condition| Some((condition, answer(case, condition)?)))
                .collect();
            // What is denied goes first, since "package = komfort" says more than two "≠".
            let mut droppable = test.clone();
            droppable.sort_by_key(|(_, holds)| *holds);
            for part in droppable {
                let shorter: Vec<(usize, bool)> = test.iter().copied().filter(|own| *own != part).collect();
                test = if picks_only_them(&shorter) { shorter } else { test };
            }
            tests.push(test);
        }
        let words = |test: &Vec<(usize, bool)>| {
            Text::all_of(
                test.iter()
                    .filter_map(|(condition, holds)| Some(self.in_words(self.conditions.get(*condition)?, *holds))),
            )
        };
        Text::one_of(tests.iter().take(4).map(words).filter(|words| !words.is_empty()))
    }

    fn in_words(&self, condition: &Expr, holds: bool) -> Text {
        let Node::Binary(operator, sides) = &condition.node else {
            return formula::with_titles(self.tariff, condition).then("=").then(if holds {
                text!("yes", "ja")
            } else {
                text!("no", "nein")
            });
        };
        let operator = match operator {
            _ if holds => *operator,
            Operator::Less => Operator::GreaterOrEqual,
            Operator::LessOrEqual => Operator::Greater,
            Operator::Greater => Operator::LessOrEqual,
            Operator::GreaterOrEqual => Operator::Less,
            Operator::Equal => Operator::NotEqual,
            _ => Operator::Equal,
        };
        formula::with_titles(self.tariff, &Expr { node: Node::Binary(operator, sides.clone()), ..condition.clone() })
    }

    /// Whether some condition chooses between parts that read an index, and not only a factor for the whole.
    pub fn choose_between_indices(&self, formulas: &[&Expr]) -> bool {
        let reads_index = |part: &Expr| match part.node {
            Node::Reference(Reference::Index(_)) => true,
            Node::Reference(Reference::Let(id)) => !self.tariff[id].reads.indices().is_empty(),
            _ => false,
        };
        let mut parts = formulas.iter().flat_map(|formula| formula.walk());
        parts.any(|part| matches!(part.node, Node::If(_)) && part.walk().any(reads_index))
    }
}
