//! The arithmetic of a formula, and what the names in it mean.

use super::evaluator::Evaluator;
use super::frame::{Frame, Name, PriceKey};
use super::rates::{Rates, RowRate, Stage};
use super::trace::Trace;
use super::value::Origin;
use crate::base::budget;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits::with_stack;
use crate::base::number::{Number, RoundingMode};
use crate::base::source::Span;
use crate::base::statute::VatClass;
use crate::base::text::text;
use crate::engine::failure::{Failure, division_by_zero, no_row, overflow};
use crate::engine::program::Value;
use crate::language::model::{Base, Expr, Footing, LetId, Node, Operator, PriceId, Reference, Version};

impl Evaluator<'_> {
    pub(in crate::engine) fn calculate(&self, expr: &Expr, frame: Frame, trace: &mut Trace) -> Value {
        match budget::check(budget::OPERATION) {
            Ok(()) if self.probing.as_ref().is_some_and(|probing| probing.assumptions.leaves_out(expr)) => Value::ZERO,
            Ok(()) => with_stack(|| self.operate(expr, frame, trace)).or_because(|| overflow(expr.span)),
            Err(exceeded) => exceeded.into(),
        }
    }

    fn operate(&self, expr: &Expr, frame: Frame, trace: &mut Trace) -> Value {
        let program = &*self.program;
        let mut value_of = |part: &Expr| self.calculate(part, frame, trace);
        match &expr.node {
            Node::Constant { value, .. } => value.clone().into(),
            Node::Reference(_) | Node::Previous(_) => {
                Name::of(expr).map_or_else(Value::lacking, |name| self.read(name, frame, trace))
            }
            Node::Group(inner) => value_of(inner),
            Node::Negate(inner) => value_of(inner).negated(),
            Node::Abs(inner) => program.abs(&value_of(inner)),
            Node::Not(inner) => program.not(&value_of(inner)),
            Node::NoRow(criterion) => match value_of(criterion) {
                Value::Known(value) => {
                    let value = criterion.ty.show(&value, self.tariff);
                    no_row(text!("The table", "Die Tabelle"), value).at(expr.span).into()
                }
                other => Value::Lacking(other.failure().cloned().unwrap_or_default()),
            },
            Node::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let condition = value_of(condition);
                let then = self.calculate_if(&condition, then, frame, trace);
                let otherwise = self.calculate_if(&program.not(&condition), otherwise, frame, trace);
                program.choose(&condition, &then, &otherwise)
            }
            Node::Binary(operator, sides) => self.binary(*operator, sides, frame, trace),
            Node::Extreme(which, parts) => {
                let values = parts.iter().map(value_of);
                values.reduce(|left, right| program.extreme(*which, &left, &right)).unwrap_or_else(Value::lacking)
            }
            Node::Round(mode, parts) => {
                let [_, step_expr] = &**parts;
                let [value, step] = parts.each_ref().map(value_of);
                match Value::any_lacking([&value, &step]) {
                    Some(lacking) => lacking,
                    None if step == Value::ZERO => division_by_zero(step_expr.span).into(),
                    None => self.round(*mode, &value, &step),
                }
            }
        }
    }

    fn binary(&self, operator: Operator, [left, right]: &[Expr; 2], frame: Frame, trace: &mut Trace) -> Value {
        let program = &*self.program;
        let first = self.calculate(left, frame, trace);
        match operator {
            Operator::And => program.choose(&first, &self.calculate_if(&first, right, frame, trace), &Value::NO),
            Operator::Or => {
                let second = self.calculate_if(&program.not(&first), right, frame, trace);
                program.choose(&first, &Value::YES, &second)
            }
            Operator::Divide => self.divide(&first, &self.calculate(right, frame, trace), right.span),
            _ => program.binary(operator, &first, &self.calculate(right, frame, trace)),
        }
    }

    /// A branch that no customer takes is not looked at. What another rests on counts only for those who take it.
    fn calculate_if(&self, is_taken: &Value, expr: &Expr, frame: Frame, trace: &mut Trace) -> Value {
        if *is_taken != Value::YES && !is_taken.varies() {
            return Value::ZERO;
        }
        let mut own = Trace::default();
        let value = self.calculate(expr, frame, &mut own);
        trace.absorb_if(&self.program, is_taken, &own);
        value
    }

    fn divide(&self, value: &Value, divisor: &Value, span: Span) -> Value {
        let quotient = self.program.binary(Operator::Divide, value, divisor);
        if *divisor == Value::ZERO { quotient.or_because(|| division_by_zero(span)) } else { quotient }
    }

    /// Every rounding of a price passes here, since a probe may leave them out.
    pub(super) fn round(&self, mode: RoundingMode, value: &Value, step: &Value) -> Value {
        let rounds = self.probing.as_ref().is_none_or(|probing| probing.assumptions.rounds());
        if rounds { self.program.round(mode, value, step) } else { value.clone() }
    }

    /// What a name is worth: what a probe assumes, or else what the tariff says.
    pub(in crate::engine) fn read(&self, name: Name, frame: Frame, trace: &mut Trace) -> Value {
        let assumed = self.probing.as_ref().and_then(|probing| probing.assumptions.value(self, name, frame));
        assumed.unwrap_or_else(|| self.look_up(name, frame, trace))
    }

    /// What the tariff says that a name is worth. A probe may still assume things about what that reads.
    pub(in crate::engine) fn look_up(&self, name: Name, frame: Frame, trace: &mut Trace) -> Value {
        if let Some(site) = name.as_own_previous(frame) {
            return self.price_before(site, frame, name.span, trace).stated;
        }
        if name.is_previous {
            return self.read(name.without_previous(), self.earlier(frame), trace);
        }
        match name.reference {
            Reference::Input(id) => match self.customer.value(id) {
                Value::Lacking(_) => Value::Lacking(Failure::missing_input(id)),
                value => value,
            },
            Reference::Given(id) => self.program.is_given(&self.customer.value(id)),
            Reference::Index(id) => self.index_value(id, frame, trace).into(),
            Reference::IndexBase(id) => self.index_base(id, frame, trace).into(),
            Reference::Let(id) => self.definition(id, frame, trace),
            Reference::AdjustmentDate => frame.adjustment.to_number().into(),
            Reference::Years => self.customer.years.clone(),
            Reference::Months => self.customer.months.scaled(&Number::ratio(1, 12)),
            Reference::Month => Number::whole(frame.outlook.season.number().into()).into(),
            // A follower's amount is a sum of multiples of lines. With 1 for one leader, it is that one's factor.
            Reference::Charge(id) => Number::from(frame.leader == Some(id)).into(),
            Reference::PriceBase(id) => self.read_base(id, frame, name.span).unwrap_or_else(Value::Lacking),
            Reference::Factor(id) => {
                self.key_in(frame, id).map_or_else(Value::Lacking, |key| self.factor(key, name.span, trace))
            }
            Reference::Price(id) | Reference::Gross(id) | Reference::Total(id) | Reference::Top(id) => {
                self.read_price(id, name, frame, trace).unwrap_or_else(Value::Lacking)
            }
        }
    }

    fn definition(&self, id: LetId, frame: Frame, trace: &mut Trace) -> Value {
        let (value, own) = self.lets.get((id, frame), || {
            budget::spend(3 * budget::STEP);
            let mut own = Trace::default();
            (self.calculate(&self.tariff[id].formula, frame, &mut own), own)
        });
        trace.absorb(&own);
        value
    }

    /// A price as a formula reads it. Looking back to before it existed finds its base.
    pub(super) fn key_in(&self, frame: Frame, id: PriceId) -> Result<PriceKey, Failure> {
        let begins_later = |first: &Version| frame.day < first.valid.first && first.table().is_some();
        if frame.adjustment != frame.current && self.tariff[id].versions.first().is_some_and(begins_later) {
            return Ok(PriceKey { price: id, version: 0, day: frame.day, outlook: frame.outlook, at_base: true });
        }
        self.key(id, frame.day, frame.outlook)
    }

    fn read_price(&self, id: PriceId, name: Name, frame: Frame, trace: &mut Trace) -> Result<Value, Failure> {
        let rates = self.rates(Stage::Owed, self.key_in(frame, id)?);
        let footing = self.footing_of(name.reference, frame)?;
        trace.absorb(&rates.trace);
        let paid = |rates: &Rates| {
            let version = self.version_in(rates);
            let rate = |row| self.on_footing(version, row, &rates.row(row), &footing);
            match (name.reference, frame.site_in(id)) {
                (Reference::Total(_), _) => self.total(version, frame.outlook, name.span, &rate),
                (Reference::Top(_), _) => self.top(version, frame.outlook, name.span, &rate),
                (_, Some(site)) => self.pick(version, &self.row_then(site, version, frame, name.span), &rate),
                (_, None) => self.pick_own(version, frame.outlook, name.span, &rate),
            }
        };
        let value = self.at_most(&paid(&rates), rates.ceilings.iter().map(|ceiling| paid(ceiling)));
        value.failure().and_then(|_| rates.fault()).map_or(Ok(value), Err)
    }

    fn read_base(&self, id: PriceId, frame: Frame, span: Span) -> Result<Value, Failure> {
        if let Some(site) = frame.site_in(id) {
            return Ok(self.base(site, frame.day).stated);
        }
        let key = self.key(id, frame.day, frame.outlook)?;
        let version = self.version_of(key);
        let base = |row| self.on_footing(version, row, &self.base(key.site(row), key.day), self.footing(frame));
        Ok(self.pick_own(version, key.outlook, span, &base))
    }

    /// The unrounded price over its base. Each component stands alone, so a ceiling does not pass on through it.
    fn factor(&self, key: PriceKey, span: Span, trace: &mut Trace) -> Value {
        let billed = self.rates(Stage::Billed, key.uncapped());
        // A published figure is rounded, so only the clause has the factor.
        let rates =
            if billed.origin == Origin::Charged { billed.clone() } else { self.rates(Stage::Clause, key.uncapped()) };
        trace.absorb(&billed.trace);
        trace.absorb(&rates.trace);
        if let Some(fault) = billed.fault().or_else(|| rates.fault()) {
            return Value::Lacking(fault);
        }
        let version = self.version_of(key);
        let of_row = |row| self.factor_of_row(key, &rates, row, span);
        match rates.origin {
            Origin::Base => of_row(0),
            Origin::Formula if version.has_one_factor() => {
                let leading = version.leading_row();
                let or_next = |factor: Value, row| match factor {
                    Value::Known(_) => factor,
                    Value::Lacking(failure) if failure.is_for_others() => of_row(row),
                    _ => self.program.first_given(&factor, &of_row(row)),
                };
                (0..version.row_count()).filter(|row| *row != leading).fold(of_row(leading), or_next)
            }
            _ => self.pick_own(version, key.outlook, span, &of_row),
        }
    }

    pub(super) fn factor_of_row(&self, key: PriceKey, rates: &Rates, row: usize, span: Span) -> Value {
        match rates.origin {
            Origin::Base => Value::ONE,
            Origin::Published(_) => Value::lacking(),
            _ if matches!(self.version_of(key).base, Base::None) => no_factor(self.version_of(key)).at(span).into(),
            Origin::Formula | Origin::Charged => {
                self.divide(&rates.row(row).unrounded, &self.base(key.site(row), key.day).stated, span)
            }
        }
    }

    /// On which a formula reads prices: its own price's, or else that of the bill's line.
    pub(super) fn footing(&self, frame: Frame) -> &Footing {
        frame.site.map_or(&self.customer.line.footing, |site| &self.version_at(site).statement.footing)
    }

    /// For `gross(…)`, the day's rate counts unless the formula has one of its own.
    fn footing_of(&self, reference: Reference, frame: Frame) -> Result<Footing, Failure> {
        match (reference, self.footing(frame)) {
            (Reference::Gross(id), Footing::Net) => {
                let class = self.tariff[id].version_on(frame.day).map_or(VatClass::Heat, |version| version.vat);
                Ok(Footing::Gross(self.tariff.vat(class, frame.day)?.rate))
            }
            (_, footing) => Ok(footing.clone()),
        }
    }

    /// A row as a formula on that footing sees it.
    pub(super) fn on_footing(&self, version: &Version, row: usize, rate: &RowRate, footing: &Footing) -> Value {
        let statement = &version.statement;
        if statement.holds_on(footing) {
            return rate.stated.clone();
        }
        let mode = statement.rounding_to(footing, 0).mode;
        let step = statement.own_rounding_to(footing).map_or(rate.last_place.clone(), |own| own.step.clone().into());
        let exact = rate.stated.scaled(&statement.factor_to(footing));
        self.round(mode, &exact, &step.scaled(&version.row_unit(row).size()))
    }
}

fn no_factor(version: &Version) -> Diagnostic {
    let message = text!(
        "The version of {name} that holds {days} has no base price, and so no factor",
        "Die Fassung von {name}, die {days} gilt, hat keinen Basispreis und damit keinen Faktor",
        name = version.head.name,
        days = version.valid
    );
    let help = text!(
        "In place of “factor”, divide the price by the base price that the contract names.",
        "Teilen Sie statt „factor“ den Preis durch den Basispreis, den der Vertrag nennt."
    );
    Diagnostic::error(Code::DivisionByZero, message).help(help)
}
