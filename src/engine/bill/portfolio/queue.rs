//! Customers who have been read, and wait to be billed together.

use std::ops::Range;

use crate::base::calendar::Days;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Fraction, Number};
use crate::data::customer::Columns;
use crate::data::table::{Conventions, Row};
use crate::engine::program::{Arithmetic, Bundle, Lane, Lanes};

/// Fewer are billed sooner one by one.
const FEWEST_TOGETHER: usize = 16;

pub struct Waiting {
    /// Within the queue's ids.
    id: Range<usize>,
    pub line: usize,
    pub days: Days,
}

pub struct Queue {
    /// In the order of the list, which is that of their lanes.
    pub customers: Vec<Waiting>,
    /// For each of the list's input columns.
    pub cells: Vec<Bundle>,
    ids: String,
}

impl Queue {
    pub fn new(columns: &Columns<'_>) -> Queue {
        Queue { customers: Vec::new(), cells: vec![Bundle::NONE; columns.inputs.len()], ids: String::new() }
    }

    /// Takes the row's values into the next lane, and tells whether they all fit.
    #[inline(always)]
    pub fn load(
        &mut self,
        columns: &Columns<'_>,
        row: &Row,
        conventions: &mut Conventions,
    ) -> Result<bool, Diagnostic> {
        let lane = Lane(self.customers.len());
        for (cells, column) in self.cells.iter_mut().zip(&columns.inputs) {
            let quick = match column.plain_value(row, conventions) {
                Some(plain) => Some(plain),
                None => columns.value(row, column, conventions)?.and_then(|number| Fraction::of(&number).some()),
            };
            let Some(quick) = quick else { return Ok(false) };
            cells.set(lane, quick);
        }
        Ok(true)
    }

    /// The customer whose values have just been loaded.
    #[inline(always)]
    pub fn push(&mut self, id: &str, line: usize, days: Days) {
        let start = self.ids.len();
        self.ids.push_str(id);
        self.customers.push(Waiting { id: start..self.ids.len(), line, days });
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.customers.len() == Lane::COUNT
    }

    pub fn clear(&mut self) {
        self.customers.clear();
        self.ids.clear();
    }

    #[inline]
    pub fn id(&self, customer: &Waiting) -> &str {
        self.ids.get(customer.id.clone()).unwrap_or_default()
    }

    #[inline]
    pub fn quick_cells(&self, lane: Lane) -> impl Iterator<Item = Fraction> {
        self.cells.iter().map(move |cells| *cells.get(lane))
    }

    pub fn exact_cells(&self, lane: Lane) -> Vec<Option<Number>> {
        self.quick_cells(lane).map(Fraction::to_number).collect()
    }

    /// A customer and the later ones who have the same days, if that is worth a bundle.
    #[inline]
    pub fn company(&self, first: Lane) -> Option<Lanes> {
        let rest = self.customers.get(first.0..).filter(|rest| rest.len() >= FEWEST_TOGETHER)?;
        let days = rest.first()?.days;
        let lanes: Lanes =
            (first.0..).zip(rest).filter(|(_, other)| other.days == days).map(|(lane, _)| Lane(lane)).collect();
        (lanes.count() >= FEWEST_TOGETHER).then_some(lanes)
    }
}
