//! The registers that a plan loads a customer into, and the evaluators that read them.

use std::rc::Rc;

use crate::engine::prices::{Customer, Evaluator, Market};
use crate::engine::program::{Program, Register};

/// The registers that hold the quantities of some days: one for each meter, then the length of those days.
#[derive(Clone, Copy)]
pub struct Quantities {
    pub first_meter: usize,
    pub years: Register,
    pub months: Register,
}

/// The registers that a plan loads after the slots.
#[derive(Clone, Copy)]
pub struct Loaded {
    /// Of the bill, or of the month that is billed on its own.
    pub own: Quantities,
    /// Of the bill, beside those of a month. A charge that follows a monthly one is not monthly itself.
    pub of_bill: Quantities,
}

impl Loaded {
    pub fn after(slots: usize, meters: usize) -> Loaded {
        let from = |first| Quantities {
            first_meter: first,
            years: Register(first + meters),
            months: Register(first + meters + 1),
        };
        Loaded { own: from(slots), of_bill: from(slots + meters + 2) }
    }
}

/// The last few, since each keeps the prices that depend on its customer.
#[derive(Default)]
pub struct Evaluators<'m> {
    /// They all write to it.
    pub program: Rc<Program>,
    recent: Vec<Rc<Evaluator<'m>>>,
}

impl<'m> Evaluators<'m> {
    pub fn for_new_program(loaded: Loaded) -> Evaluators<'m> {
        Evaluators { program: Rc::new(Program::new(loaded.of_bill.months.0 + 1)), recent: Vec::new() }
    }

    pub fn get(&mut self, market: &'m Market<'m>, customer: Customer) -> Rc<Evaluator<'m>> {
        const KEPT: usize = 8;
        let known = self.recent.extract_if(.., |known| known.customer == customer).next();
        let evaluator = known.unwrap_or_else(|| Rc::new(Evaluator::writing_to(self.program.clone(), market, customer)));
        self.recent.insert(0, evaluator.clone());
        self.recent.truncate(KEPT);
        evaluator
    }
}
