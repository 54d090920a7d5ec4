//! What a result rests on.

use std::collections::BTreeSet;

use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::{budget, limits};
use crate::engine::program::{Program, Value};
use crate::language::model::IndexId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    pub provisional: bool,
    pub forecast: bool,
    pub carried: bool,
    pub published: bool,
    /// An index had no value.
    pub(super) lacks_data: bool,
    pub warnings: Vec<Diagnostic>,
    /// Indices that were read on another base year than the contract's.
    pub(super) rescaled: BTreeSet<IndexId>,
    /// The days on which all prices that were read stay as they are.
    pub days: Days,
    /// What holds only for some customers of a list, each with its condition. These have no branches of their own.
    branches: Vec<(Value, Trace)>,
}

impl Trace {
    pub fn warning(warning: Diagnostic) -> Trace {
        Trace { warnings: vec![warning], ..Trace::default() }
    }

    fn is_clean(&self) -> bool {
        let is_marked = self.provisional || self.carried || self.published || self.lacks_data;
        !is_marked && self.warnings.is_empty() && self.rescaled.is_empty()
    }

    /// All that there is to say, each part with the condition under which it holds.
    pub fn parts(&self) -> impl Iterator<Item = (Value, Trace)> {
        let for_all = || (Value::YES, Trace { branches: Vec::new(), days: Days::ALWAYS, ..self.clone() });
        (!self.is_clean()).then(for_all).into_iter().chain(self.branches.iter().cloned())
    }

    /// For whom there is such a part.
    pub(super) fn holds(&self, program: &Program, is_such: impl Fn(&Trace) -> bool) -> Value {
        let parts = self.parts().filter(|(_, part)| is_such(part));
        parts.fold(Value::NO, |any, (condition, _)| program.or(&any, &program.surely(&condition)))
    }

    /// A forecast's notes on earlier links with all their data would crowd out the ones that matter.
    pub(super) fn absorb_link(&mut self, link: &Trace) {
        if !link.forecast || link.carried {
            return self.absorb(link);
        }
        let mut settled = link.clone();
        settled.warnings.retain(|warning| warning.code != Code::Forecast);
        self.absorb(&settled);
    }

    pub fn absorb(&mut self, other: &Trace) {
        self.provisional |= other.provisional;
        self.forecast |= other.forecast;
        self.carried |= other.carried;
        self.published |= other.published;
        self.lacks_data |= other.lacks_data;
        self.days = self.days.within(other.days);
        self.rescaled.extend(&other.rescaled);
        self.warn(&other.warnings);
        for branch in &other.branches {
            budget::spend(budget::STEP + self.branches.len());
            if !self.branches.contains(branch) {
                self.branches.push(branch.clone());
            }
        }
    }

    /// For those customers for whom the condition holds.
    pub(super) fn absorb_if(&mut self, program: &Program, condition: &Value, other: &Trace) {
        if *condition == Value::YES {
            self.absorb(other);
        } else if condition.varies() {
            self.days = self.days.within(other.days);
            other.parts().for_each(|(own, part)| self.add_branch(program, &program.and(condition, &own), part));
        }
    }

    /// A part that is there already gets a wider condition. Otherwise each link of a chain would double the branches.
    fn add_branch(&mut self, program: &Program, condition: &Value, part: Trace) {
        budget::spend(self.branches.len());
        match self.branches.iter_mut().find(|(_, known)| *known == part) {
            Some((known, _)) => *known = program.or(&program.surely(known), &program.surely(condition)),
            None => self.branches.push((condition.clone(), part)),
        }
    }

    pub(super) fn warn(&mut self, warnings: &[Diagnostic]) {
        for warning in warnings.iter().take(limits::WARNINGS.saturating_sub(self.warnings.len())) {
            warning.clone().add_to(&mut self.warnings);
        }
    }

    pub(super) fn warn_if(&mut self, program: &Program, condition: &Value, warning: Diagnostic) {
        self.absorb_if(program, &program.surely(condition), &Trace::warning(warning));
    }

    /// Whichever customers have read them.
    pub(super) fn take_rescaled(&mut self) -> BTreeSet<IndexId> {
        let of_branches = self.branches.iter_mut().map(|(_, part)| &mut part.rescaled);
        of_branches.chain([&mut self.rescaled]).flat_map(std::mem::take).collect()
    }

    pub(super) fn during(self, days: Days) -> Trace {
        Trace { days, ..self }
    }
}
