//! A charge that takes a share of each line of another.

use std::rc::Rc;

use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::limits::with_stack;
use crate::engine::prices::{Evaluator, Frame, Trace};
use crate::engine::program::{Program, Register, Value};
use crate::language::model::{Charge, ChargeId, Tariff};

pub struct Follower {
    /// Its position among the tariff's charges.
    pub charge: usize,
    pub applies: Register,
    pub factor: Register,
    /// Its position among the plan's VAT rates, if one is on record.
    pub vat: Option<usize>,
    pub followers: Vec<Follower>,
}

/// A follower before its values have registers.
pub struct Draft {
    charge: ChargeId,
    applies: Value,
    factor: Value,
    vat: Option<usize>,
    followers: Vec<Draft>,
}

/// What a follower is worked out with on the days of its leader's line.
pub struct Terms<'m> {
    pub evaluator: Rc<Evaluator<'m>>,
    pub vat: Option<usize>,
}

/// The line for which followers are drafted.
pub struct Occasion<'o, 'm> {
    pub tariff: &'m Tariff,
    /// The day whose prices count.
    pub day: Date,
    pub trace: &'o mut Trace,
    pub terms_of: &'o mut dyn FnMut(&Charge) -> Terms<'m>,
}

impl Draft {
    pub fn all(leader: ChargeId, occasion: &mut Occasion<'_, '_>) -> Vec<Draft> {
        let (tariff, day) = (occasion.tariff, occasion.day);
        let own = tariff.charge_ids().filter(|id| tariff[*id].follows(leader) && tariff[*id].valid.contains(day));
        let draft = |charge: ChargeId| {
            let Terms { evaluator, vat } = (occasion.terms_of)(&tariff[charge]);
            let frame = Frame { leader: Some(leader), ..evaluator.frame_on(day) };
            let mut value_of = |expr| evaluator.calculate(expr, frame, occasion.trace);
            Draft {
                charge,
                applies: tariff[charge].when.as_ref().map_or(Value::YES, &mut value_of),
                factor: value_of(&tariff[charge].amount),
                vat,
                followers: with_stack(|| Draft::all(charge, occasion)),
            }
        };
        own.take_while(|_| budget::spend(budget::ROW)).map(draft).collect()
    }

    /// Where any of these changes, the leader's line ends.
    pub fn watched(&self) -> Vec<Value> {
        let marks = [Some(self.charge.0), self.vat].map(|mark| mark.map(crate::base::number::Number::count).into());
        [self.applies.clone(), self.factor.clone()]
            .into_iter()
            .chain(marks)
            .chain(self.followers.iter().flat_map(Draft::watched))
            .collect()
    }

    pub fn finish(&self, program: &Program) -> Follower {
        Follower {
            charge: self.charge.0,
            applies: program.register(&self.applies),
            factor: program.register(&self.factor),
            vat: self.vat,
            followers: self.followers.iter().map(|follower| follower.finish(program)).collect(),
        }
    }
}

impl Follower {
    pub fn registers(&self) -> Vec<Register> {
        [self.applies, self.factor].into_iter().chain(self.followers.iter().flat_map(Follower::registers)).collect()
    }
}
