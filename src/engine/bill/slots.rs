//! Where a bill's values come from: a customer's own cells, and what is given for all.

use super::stretch::Stretch;
use crate::base::calendar::{Date, Days};
use crate::base::number::Number;
use crate::data::customer::InputColumn;
use crate::engine::program::{Program, Register, Value};
use crate::language::model::{Givens, InputId, Variable};

/// A value that may be given for an input. Its position is that of its register.
pub struct Slot {
    pub input: InputId,
    pub days: Option<Days>,
    /// `None` for a column of the list.
    pub common: Option<Number>,
    /// The columns that take its place where they are filled.
    pub replaced_by: Vec<usize>,
}

/// The columns first.
pub struct Slots(pub Vec<Slot>);

impl Slots {
    pub fn new(columns: &[InputColumn], givens: &Givens) -> Slots {
        let own = columns.iter().map(|column| Slot {
            input: column.input,
            days: column.days,
            common: None,
            replaced_by: Vec::new(),
        });
        let common = givens.all().iter().filter_map(|setting| {
            let Variable::Input(input) = setting.variable else { return None };
            let replacing = columns.iter().enumerate().filter(|(_, column)| column.replaces(setting));
            let replaced_by = replacing.map(|(position, _)| position).collect();
            Some(Slot { input, days: setting.days, common: Some(setting.value.clone()), replaced_by })
        });
        Slots(own.chain(common).collect())
    }

    /// An input's slots with their positions.
    pub fn of(&self, input: InputId) -> impl DoubleEndedIterator<Item = (usize, &Slot)> + Clone {
        self.0.iter().enumerate().filter(move |(_, slot)| slot.input == input)
    }

    pub fn general(&self, input: InputId) -> Vec<usize> {
        self.of(input).filter(|(_, slot)| slot.days.is_none()).map(|(position, _)| position).collect()
    }

    /// Those for sub-periods, in order of time.
    pub fn dated(&self, input: InputId) -> Vec<(Stretch, usize)> {
        let mut dated: Vec<_> =
            self.of(input).filter_map(|(position, slot)| Some((Stretch::of(slot.days?), position))).collect();
        dated.sort_by_key(|(stretch, _)| stretch.start);
        dated
    }

    /// That of the day's own sub-period, else the general one, else the default.
    pub fn value_on(&self, program: &Program, input: InputId, default: Option<&Number>, day: Date) -> Value {
        let dated = self.of(input).filter(|(_, slot)| slot.days.is_some_and(|days| days.contains(day)));
        let general = self.of(input).filter(|(_, slot)| slot.days.is_none());
        dated.chain(general).rev().fold(default.cloned().into(), |otherwise, (position, slot)| {
            let fixed = slot.common.clone().filter(|_| slot.replaced_by.is_empty());
            program.first_given(&fixed.map_or(Register(position).into(), Value::Known), &otherwise)
        })
    }

    /// The days around `day` on which nothing that is given for the input starts or ends.
    pub fn steady_around(&self, input: InputId, day: Date) -> Days {
        self.of(input).filter_map(|(_, slot)| Some(slot.days?.or_beside(day))).fold(Days::ALWAYS, Days::within)
    }
}
