//! A charge's formula with its prices settled: a flat list of steps over the customer's values.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::fraction::Fraction;
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::base::number::{Number, RoundingMode};
use crate::engine::eval::{Evaluator, Trace};
use crate::language::model::{Expr, Extreme, InputId, LetId, Node, Operator, PriceId, Reference, RowKey, TableKind};

/// The inputs come first, each at its id, and then the bill's length in years.
#[derive(Clone, Copy, Debug)]
pub struct Register(usize);

/// For a quantity that stops at this row, the result is `offset + rate × quantity`.
struct TableRow {
    limit: Fraction,
    /// How the quantity must compare with the limit; `None` for any.
    stops_if: Option<Operator>,
    offset: Fraction,
    rate: Fraction,
}

enum Operation {
    Binary(Operator, Register, Register),
    Extreme(Extreme, Register, Register),
    If(Register, Register, Register),
    Round(RoundingMode, Register, Register),
    IsGiven(Register),
    Table(Register, Vec<TableRow>),
}

/// Both branches of an `if` are worked out; one that has no value does no harm unless it is chosen.
pub struct Program {
    registers: Vec<Fraction>,
    steps: Vec<(Register, Operation)>,
    years: Register,
}

impl Program {
    pub fn new(inputs: usize) -> Program {
        Program { registers: vec![Fraction::NONE; inputs + 1], steps: Vec::new(), years: Register(inputs) }
    }

    #[inline]
    pub fn get(&self, register: Register) -> Fraction {
        self.registers.get(register.0).copied().unwrap_or(Fraction::NONE)
    }

    #[inline]
    fn set(&mut self, register: Register, value: Fraction) {
        if let Some(slot) = self.registers.get_mut(register.0) {
            *slot = value;
        }
    }

    #[inline]
    pub fn set_input(&mut self, input: InputId, value: Fraction) {
        self.set(Register(input.0), value);
    }

    pub fn set_years(&mut self, years: Fraction) {
        self.set(self.years, years);
    }

    #[inline]
    pub fn run(&mut self, steps: Range<usize>) {
        for position in steps {
            if let Some((result, operation)) = self.steps.get(position) {
                self.set(*result, self.apply(operation).unwrap_or(Fraction::NONE));
            }
        }
    }

    #[inline(always)]
    fn apply(&self, operation: &Operation) -> Option<Fraction> {
        let truth = |holds: bool| Fraction::whole(holds.into());
        Some(match *operation {
            Operation::Binary(operator, left, right) => {
                let (left, right) = (self.get(left), self.get(right));
                match operator {
                    Operator::Add => left.plus(right),
                    Operator::Subtract => left.minus(right),
                    Operator::Multiply => left.times(right),
                    Operator::Divide => left.over(right),
                    Operator::And | Operator::Or => {
                        if (left.some()?.numerator == 0) == (operator == Operator::And) {
                            left
                        } else {
                            right
                        }
                    }
                    comparison => truth(comparison.accepts(left.compare(right)?)),
                }
            }
            Operation::Extreme(which, left, right) => {
                let (left, right) = (self.get(left), self.get(right));
                if (left.compare(right)? == Ordering::Less) == (which == Extreme::Min) { left } else { right }
            }
            Operation::If(condition, then, otherwise) => {
                self.get(if self.get(condition).some()?.numerator == 0 { otherwise } else { then })
            }
            Operation::Round(mode, value, step) => {
                let step = Fraction { numerator: self.get(step).numerator.checked_abs()?, ..self.get(step) };
                Fraction::whole(self.get(value).whole_times(Fraction::ONE.over(step), mode)?).times(step)
            }
            Operation::IsGiven(input) => truth(self.get(input).some().is_some()),
            Operation::Table(quantity, ref rows) => {
                let quantity = self.get(quantity).some()?;
                let stops = |row: &&TableRow| {
                    row.stops_if.is_none_or(|operator| {
                        quantity.compare(row.limit).is_some_and(|ordering| operator.accepts(ordering))
                    })
                };
                let row = rows.iter().find(stops)?;
                if row.rate == Fraction::ZERO { row.offset } else { row.offset.plus(row.rate.times(quantity)) }
            }
        })
    }
}

/// Adds formulas to a program. Whatever does not depend on the customer is worked out here, once.
pub struct Lowering<'l> {
    program: &'l mut Program,
    evaluator: &'l Evaluator<'l>,
    /// The inputs that differ from customer to customer.
    varying: &'l BTreeSet<InputId>,
    day: Date,
    first_step: usize,
    constants: BTreeSet<usize>,
    lets: HashMap<LetId, Register>,
    pub trace: Trace,
    pub reads_years: bool,
    pub is_prorated: bool,
}

impl<'l> Lowering<'l> {
    pub fn new(
        program: &'l mut Program,
        evaluator: &'l Evaluator<'l>,
        varying: &'l BTreeSet<InputId>,
        day: Date,
    ) -> Lowering<'l> {
        let first_step = program.steps.len();
        Lowering {
            program,
            evaluator,
            varying,
            day,
            first_step,
            constants: BTreeSet::new(),
            lets: HashMap::new(),
            trace: Trace::default(),
            reads_years: false,
            is_prorated: false,
        }
    }

    pub fn steps(&self) -> Range<usize> {
        self.first_step..self.program.steps.len()
    }

    pub fn constant(&mut self, value: Fraction) -> Register {
        self.constants.insert(self.program.registers.len());
        self.program.registers.push(value);
        Register(self.program.registers.len() - 1)
    }

    /// The value of a register that is the same for every customer.
    pub fn known(&self, register: Register) -> Option<Fraction> {
        self.constants.contains(&register.0).then(|| self.program.get(register))
    }

    fn emit(&mut self, operation: Operation, operands: &[Register]) -> Register {
        if operands.iter().all(|operand| self.known(*operand).is_some()) {
            let value = self.program.apply(&operation).and_then(Fraction::to_number);
            return self.constant(value.as_ref().map_or(Fraction::NONE, Fraction::of));
        }
        let result = Register(self.program.registers.len());
        self.program.registers.push(Fraction::NONE);
        self.program.steps.push((result, operation));
        result
    }

    fn binary(&mut self, operator: Operator, left: Register, right: Register) -> Register {
        self.emit(Operation::Binary(operator, left, right), &[left, right])
    }

    fn settled(&mut self, expr: &Expr) -> Register {
        let value = self.evaluator.value(expr, self.day, &mut self.trace);
        self.constant(value.as_ref().map_or(Fraction::NONE, Fraction::of))
    }

    pub fn lower(&mut self, expr: &Expr) -> Register {
        with_stack(|| match (&expr.node, expr.children()) {
            (Node::Reference(reference), _) => self.reference(*reference, expr),
            (Node::Group(inner), _) => self.lower(inner),
            (Node::Negate(inner) | Node::Not(inner), _) => {
                let (zero, inner) = (self.constant(Fraction::ZERO), self.lower(inner));
                self.binary(
                    if matches!(expr.node, Node::Not(_)) { Operator::Equal } else { Operator::Subtract },
                    zero,
                    inner,
                )
            }
            (Node::Binary(operator, _), [left, right]) => {
                let [left, right] = [left, right].map(|side| self.lower(side));
                self.binary(*operator, left, right)
            }
            (Node::If(_), [condition, then, otherwise]) => {
                let [condition, then, otherwise] = [condition, then, otherwise].map(|part| self.lower(part));
                self.emit(Operation::If(condition, then, otherwise), &[condition, then, otherwise])
            }
            (Node::Round(mode, _), [value, step]) => {
                let [value, step] = [value, step].map(|part| self.lower(part));
                self.emit(Operation::Round(*mode, value, step), &[value, step])
            }
            (Node::Extreme(which, _), [first, rest @ ..]) => {
                let first = self.lower(first);
                rest.iter().fold(first, |so_far, next| {
                    let next = self.lower(next);
                    self.emit(Operation::Extreme(*which, so_far, next), &[so_far, next])
                })
            }
            _ => self.settled(expr),
        })
    }

    fn reference(&mut self, reference: Reference, expr: &Expr) -> Register {
        let tariff = self.evaluator.tariff;
        match reference {
            Reference::Input(id) if self.varying.contains(&id) => Register(id.0),
            Reference::Given(id) if self.varying.contains(&id) => {
                self.emit(Operation::IsGiven(Register(id.0)), &[Register(id.0)])
            }
            Reference::Let(id) => {
                let register = self.lets.get(&id).copied().unwrap_or_else(|| self.lower(&tariff[id].formula));
                *self.lets.entry(id).or_insert(register)
            }
            Reference::Price(id) | Reference::Top(id) | Reference::Total(id) => {
                self.table(id, reference).unwrap_or_else(|| self.settled(expr))
            }
            // These pick a row in ways of their own, which the plan leaves to the single bill.
            Reference::PriceBase(id) | Reference::Factor(id)
                if tariff[id]
                    .selector_inputs()
                    .any(|input| self.varying.contains(&input) || tariff[input].metering.is_some()) =>
            {
                self.constant(Fraction::NONE)
            }
            _ => self.settled(expr),
        }
    }

    /// `None` for a price without a table.
    fn table(&mut self, id: PriceId, reference: Reference) -> Option<Register> {
        let value = self.evaluator.price(id, self.day).ok()?;
        let version = value.version(self.evaluator.tariff);
        let selector = version.selector()?;
        self.trace.absorb(&value.trace);
        let growth = selector.quantity.growth;
        let has_prorated_lump = self.is_prorated && growth != 0 && version.rows().iter().any(|row| row.flat);
        if has_prorated_lump || !(0..=1).contains(&growth) || value.rates.iter().any(Result::is_err) {
            return Some(self.constant(Fraction::NONE));
        }
        let sums_slices = matches!(reference, Reference::Total(_)) && selector.kind == TableKind::Tiers;
        let (mut below, mut sum_below, mut rows) = (Number::ZERO, Number::ZERO, Vec::new());
        for (position, row) in version.rows().iter().enumerate() {
            let (limit, stops_if) = match &row.key {
                RowKey::UpTo(limit) => (limit.base_value(), Some(Operator::LessOrEqual)),
                RowKey::Below(limit) => (limit.base_value(), Some(Operator::Less)),
                RowKey::Option { position, .. } => (position.clone(), Some(Operator::Equal)),
                RowKey::Only | RowKey::Above => (Number::ZERO, None),
            };
            let worth = value.worth(position).ok()?;
            let (offset, rate) =
                if sums_slices && !row.flat { (&sum_below - &(&worth * &below), worth) } else { (worth, Number::ZERO) };
            (sum_below, below) = (&offset + &(&rate * &limit), limit.clone());
            let offset = if row.flat && !sums_slices { Fraction::NONE } else { Fraction::of(&offset) };
            let limit = Fraction::of(&limit);
            rows.push(TableRow {
                offset: if limit.some().is_some() { offset } else { Fraction::NONE },
                stops_if: limit.some().and(stops_if),
                limit,
                rate: Fraction::of(&rate),
            });
        }
        let mut quantity = self.lower(&selector.quantity);
        // Scaling every limit by the bill's length is the same as looking the yearly quantity up.
        let years = Some(self.program.years).filter(|_| growth == 1);
        self.reads_years |= years.is_some();
        quantity = years.map_or(quantity, |years| self.binary(Operator::Divide, quantity, years));
        let result = self.emit(Operation::Table(quantity, rows), &[quantity]);
        Some(years.filter(|_| sums_slices).map_or(result, |years| self.binary(Operator::Multiply, result, years)))
    }
}
