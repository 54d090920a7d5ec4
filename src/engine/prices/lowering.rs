//! Turns a formula into steps over the values that differ from customer to customer.
//!
//! Whatever none of those values reaches is asked of the evaluator, and becomes a constant.

use std::collections::HashMap;
use std::rc::Rc;

use super::arithmetic::Scope;
use super::customer::{Customer, LineTerms};
use super::evaluator::Evaluator;
use super::frame::Frame;
use super::trace::Trace;
use super::value::Lookup;
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::number::Number;
use crate::base::source::Span;
use crate::engine::failure::Failure;
use crate::engine::program::{Program, Value};
use crate::language::model::{ChargeId, Expr, InputId, LetId, Node, Reference, Tariff};
use crate::language::syntax::vocabulary::Operator;

/// What a formula may read of a customer.
pub struct Unknowns {
    /// For each input.
    pub inputs: Vec<Value>,
    /// The years that the metered quantities are for.
    pub years: Value,
    pub months: Value,
    pub line: LineTerms,
}

impl Unknowns {
    /// With only the values that all customers share.
    pub fn common_customer(&self) -> Customer {
        Customer::with(self.inputs.iter().map(|value| value.known().cloned()).collect(), self.line.clone())
    }
}

/// Something that a result rests on, for those customers whose way through the formula passes it.
#[derive(Clone)]
pub struct Doubt {
    pub when: Value,
    pub trace: Trace,
    /// There is no value, since index data is missing.
    pub lacks_data: bool,
}

/// A result with the doubts that reading it brings.
pub type Doubted<T> = (T, Vec<Doubt>);

/// A price's rows, in base units.
#[derive(Default)]
pub struct Rates {
    /// As the price is stated.
    pub worth: Vec<Value>,
    pub unrounded: Vec<Value>,
    /// The fewest that each row has.
    pub decimals: Vec<u32>,
    /// Only of a price by its clause.
    pub factors: Vec<Value>,
}

pub struct Lowering<'l> {
    pub program: &'l mut Program,
    /// For [`Unknowns::common_customer`].
    pub evaluator: &'l Evaluator<'l>,
    pub unknowns: &'l Unknowns,
    /// Of what has been lowered since they were last taken.
    pub doubts: Vec<Doubt>,
    lets: HashMap<(LetId, Frame), Doubted<Value>>,
    pub prices: HashMap<Lookup, Doubted<Rc<Rates>>>,
    /// The charge whose line a follower is being lowered for.
    leader: Option<ChargeId>,
}

impl<'l> Lowering<'l> {
    pub fn new(program: &'l mut Program, evaluator: &'l Evaluator<'l>, unknowns: &'l Unknowns) -> Lowering<'l> {
        Lowering {
            program,
            evaluator,
            unknowns,
            doubts: Vec::new(),
            lets: HashMap::new(),
            prices: HashMap::new(),
            leader: None,
        }
    }

    pub fn tariff(&self) -> &'l Tariff {
        self.evaluator.tariff
    }

    /// A formula outside any price, with the prices of `day`.
    pub fn value(&mut self, expr: &Expr, day: Date) -> Value {
        self.lower(expr, Frame::outside_prices(day))
    }

    /// What a follower's amount multiplies the lines of one leader by.
    pub fn factor_on(&mut self, leader: ChargeId, amount: &Expr, day: Date) -> Value {
        self.leader = Some(leader);
        self.value(amount, day)
    }

    pub fn lower(&mut self, expr: &Expr, frame: Frame) -> Value {
        if !budget::spend(budget::STEP) {
            return Value::lacking();
        }
        with_stack(|| match (&expr.node, expr.children()) {
            (Node::Constant { value, .. }, _) => Value::Known(value.clone()),
            (Node::Reference(reference), _) => self.read(*reference, frame),
            (Node::Previous(Reference::Price(id)), _)
                if let Some(site) = frame.site.filter(|site| site.price == *id) =>
            {
                self.own_previous(site, frame)
            }
            (Node::Previous(reference), _) => self.read(*reference, self.evaluator.earlier(frame)),
            (Node::Group(inner), _) => self.lower(inner, frame),
            (Node::Negate(inner), _) => self.lower(inner, frame).scaled(&Number::whole(-1)),
            (Node::Abs(inner), _) => {
                let inner = self.lower(inner, frame);
                self.program.abs(&inner)
            }
            (Node::Not(inner), _) => {
                let inner = self.lower(inner, frame);
                self.program.not(&inner)
            }
            (Node::Binary(Operator::And, _), [left, right]) => self.branch(left, [Ok(right), Err(Value::NO)], frame),
            (Node::Binary(Operator::Or, _), [left, right]) => self.branch(left, [Err(Value::YES), Ok(right)], frame),
            (Node::If(_), [condition, then, otherwise]) => self.branch(condition, [Ok(then), Ok(otherwise)], frame),
            (node, parts) => {
                let values: Vec<Value> = parts.iter().map(|part| self.lower(part, frame)).collect();
                values
                    .into_iter()
                    .reduce(|left, right| combine(self.program, node, &left, &right))
                    .unwrap_or(Value::lacking())
            }
        })
    }

    /// Each side is a formula or a fixed value. One that no customer takes is not looked at.
    fn branch(&mut self, condition: &Expr, sides: [Result<&Expr, Value>; 2], frame: Frame) -> Value {
        let condition = self.lower(condition, frame);
        let ways = [condition.clone(), self.program.not(&condition)];
        let mut values = ways.iter().zip(sides).map(|(way, side)| match side {
            Ok(expr) if way.varies() || *way == Value::YES => {
                let (value, doubts) = self.apart(|lowering| lowering.lower(expr, frame));
                self.doubt_if(way, &doubts);
                value
            }
            Ok(_) => Value::lacking(),
            Err(fixed) => fixed,
        });
        let [then, otherwise] = [(); 2].map(|()| values.next().unwrap_or(Value::lacking()));
        self.program.choose(&condition, &then, &otherwise)
    }

    /// Keeps the doubts of some work from those before it.
    pub fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Vec<Doubt>) {
        let outer = std::mem::take(&mut self.doubts);
        let result = work(self);
        (result, std::mem::replace(&mut self.doubts, outer))
    }

    pub fn doubt_if(&mut self, condition: &Value, doubts: &[Doubt]) {
        for doubt in doubts {
            let when = self.program.and(condition, &doubt.when);
            let is_like = |known: &&mut Doubt| known.when == when && known.lacks_data == doubt.lacks_data;
            match self.doubts.iter_mut().find(is_like) {
                Some(known) => known.trace.absorb(&doubt.trace),
                None if when == Value::NO => {}
                None => self.doubts.push(Doubt { when, ..doubt.clone() }),
            }
        }
        budget::spend(budget::STEP * self.doubts.len());
    }

    /// A forecast marks every line, also one whose prices are the customer's own.
    pub fn rest_on_market(&mut self) {
        self.settled(Ok(()), &self.evaluator.market.trace());
    }

    /// Notes what the evaluator's answer rests on.
    pub fn settled<T>(&mut self, answer: Result<T, Failure>, trace: &Trace) -> Option<T> {
        let lacks_data = answer.as_ref().is_err_and(Failure::lacks_data);
        if lacks_data || !trace.is_clean() {
            self.doubt_if(&Value::YES, &[Doubt { when: Value::YES, trace: trace.clone(), lacks_data }]);
        }
        answer.ok()
    }

    pub fn ask(&mut self, reference: Reference, frame: Frame) -> Value {
        let mut trace = Trace::default();
        let answer = self.evaluator.scope(frame, &mut trace).read(reference, Span::default());
        self.settled(answer, &trace).into()
    }

    pub fn input(&self, id: InputId) -> Value {
        self.unknowns.inputs.get(id.0).cloned().unwrap_or(Value::lacking())
    }

    pub fn read(&mut self, reference: Reference, frame: Frame) -> Value {
        match reference {
            Reference::Input(id) => self.input(id),
            Reference::Given(id) => self.program.is_given(&self.input(id)),
            Reference::Years => self.unknowns.years.clone(),
            Reference::Months => self.unknowns.months.scaled(&Number::ratio(1, 12)),
            Reference::Charge(id) => Value::Known((self.leader == Some(id)).into()),
            Reference::Let(id) => {
                let known = self.lets.get(&(id, frame)).cloned();
                let (value, doubts) = known
                    .unwrap_or_else(|| self.apart(|lowering| lowering.lower(&lowering.tariff()[id].formula, frame)));
                self.doubt_if(&Value::YES, &doubts);
                self.lets.insert((id, frame), (value.clone(), doubts));
                value
            }
            _ => match reference.price() {
                Some(id) => self.read_price(reference, id, frame).unwrap_or(Value::lacking()),
                None => self.ask(reference, frame),
            },
        }
    }
}

/// One operation of a node that has several operands.
fn combine(program: &mut Program, node: &Node, left: &Value, right: &Value) -> Value {
    match node {
        Node::Binary(operator, _) => program.binary(*operator, left, right),
        Node::Extreme(which, _) => program.extreme(*which, left, right),
        Node::Round(mode, _) => program.round(*mode, left, right),
        _ => Value::lacking(),
    }
}
