//! Values that are tried in place of the data, and the account of which given values nothing used.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::language::model::{Givens, IndexId, Price, Setting, Variable};

#[derive(Clone)]
pub struct WhatIfs {
    pub givens: Givens,
    /// One without a period holds for the prices of this day and later; earlier ones stay as they were.
    from: Date,
    /// They stand in the file, so they count on its base years whatever data arrives later.
    pub are_from_file: bool,
    account: Arc<Mutex<Account>>,
}

#[derive(Default)]
pub struct Account {
    /// Used, or named in a remark.
    pub settled: HashSet<(Variable, Option<Days>)>,
    pub remarks: Vec<Diagnostic>,
}

impl WhatIfs {
    pub fn new(givens: &Givens, from: Date) -> WhatIfs {
        WhatIfs { givens: givens.clone(), from, are_from_file: false, account: Arc::default() }
    }

    /// With the same account.
    pub fn starting(&self, from: Date) -> WhatIfs {
        WhatIfs { from, ..self.clone() }
    }

    /// A price's first adjustment that a setting holds for. It counts on that adjustment's base year throughout.
    pub fn first_adjustment(&self, price: &Price, setting: &Setting) -> Option<Date> {
        let start = setting.days.map_or(self.from, |days| days.first);
        let mut versions = price.versions.iter().filter(|version| version.valid.last >= start);
        let (valid, schedule) = versions.find_map(|version| Some((version.valid, version.schedule?)))?;
        let first = match setting.days {
            Some(_) if start >= valid.first => schedule.after(start.previous()),
            _ => schedule.latest(start.max(valid.first)),
        };
        Some(first.max(schedule.from.unwrap_or(first)))
    }

    pub fn start(&self) -> Option<Date> {
        let is_general = |setting: &Setting| matches!(setting.variable, Variable::Index(_)) && setting.days.is_none();
        self.givens.all().iter().any(is_general).then_some(self.from)
    }

    pub fn account(&self) -> MutexGuard<'_, Account> {
        self.account.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For an adjustment that gives the price on the days before `until`.
    pub fn find(&self, index: IndexId, adjustment: Date, until: Date) -> Option<&Setting> {
        let setting = self.givens.setting_on(Variable::Index(index), adjustment)?;
        (setting.days.is_some() || until > self.from).then_some(setting)
    }

    pub fn settle(&self, setting: &Setting) {
        self.account().settled.insert((setting.variable, setting.days));
    }

    pub fn remark(&self, remark: Diagnostic) {
        let remarks = &mut self.account().remarks;
        if remarks.len() < limits::FINDINGS {
            remark.add_to(remarks);
        }
    }
}
