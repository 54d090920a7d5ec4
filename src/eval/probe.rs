//! Evaluates a price with other values for its elements, to see how it behaves.
//!
//! A probe looks through the prices that a formula reads, so it finds the elements behind them too.

use std::collections::{BTreeSet, HashMap};

use super::evaluator::{Frame, Site};
use super::{Evaluator, Failure, Scope, Trace, calculate};
use crate::calendar::Date;
use crate::model::{Element, Expr, Node, PriceId, Reference, Tariff, Version};
use crate::number::Number;
use crate::source::Span;

/// Says what elements are worth in a probe.
pub(super) trait Assumptions {
    /// `None` leaves the reference to the probe.
    fn value(
        &self,
        probe: &mut Probe<'_>,
        reference: Reference,
        previous: bool,
        span: Span,
    ) -> Option<Result<Number, Failure>>;

    /// Whether rounding within formulas takes effect. Prices that are read are never rounded.
    fn rounds(&self) -> bool;

    /// Whether a price that has not begun to adjust is looked through all the same.
    fn ignores_first_adjustment(&self) -> bool;
}

pub(super) struct Probe<'p> {
    pub evaluator: &'p Evaluator<'p>,
    assumptions: &'p dyn Assumptions,
    pub frame: Frame,
    lets: HashMap<(Reference, Frame), Result<Number, Failure>>,
    rows: HashMap<Frame, Result<Number, Failure>>,
}

/// The elements of a version's formula, in reading order, through `let`s and other prices.
pub(super) fn elements_of(tariff: &Tariff, version: &Version, day: Date) -> Vec<Element> {
    let (mut elements, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<&Expr> = version.formula.iter().collect();
    while let Some(expr) = pending.pop() {
        pending.extend(expr.children().iter().rev());
        let Node::Reference(reference) = expr.node else { continue };
        match reference {
            _ if !seen.insert(reference) => {}
            Reference::Index(id) => elements.push(Element::Index(id)),
            Reference::Let(id) if tariff[id].role.is_some() => elements.push(Element::Let(id)),
            Reference::Let(id) => pending.push(&tariff[id].formula),
            Reference::Price(id) | Reference::Total(id) | Reference::Top(id) | Reference::Factor(id) => {
                pending.extend(tariff[id].version_on(day).and_then(|version| version.formula.as_ref()));
            }
            _ => {}
        }
    }
    elements
}

/// A version's formula, and those of the `let`s and prices that it reads.
pub fn formulas_behind<'t>(tariff: &'t Tariff, version: &'t Version, day: Date) -> Vec<&'t Expr> {
    let (mut formulas, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![version]);
    while let Some(version) = pending.pop() {
        formulas.extend(&version.formula);
        for read in version.reads.all().filter(|read| seen.insert(*read)) {
            match read {
                Reference::Let(id) => formulas.push(&tariff[id].formula),
                Reference::PriceBase(_) => {}
                other => pending.extend(other.price().and_then(|id| tariff[id].version_on(day))),
            }
        }
    }
    formulas
}

impl<'p> Probe<'p> {
    pub fn new(evaluator: &'p Evaluator<'p>, assumptions: &'p dyn Assumptions, frame: Frame) -> Probe<'p> {
        Probe { evaluator, assumptions, frame, lets: HashMap::new(), rows: HashMap::new() }
    }

    /// The unrounded result of the frame's formula, in base units.
    pub fn result(&mut self) -> Result<Number, Failure> {
        let formula = self
            .frame
            .site
            .and_then(|site| self.evaluator.version_at(site)?.formula.as_ref())
            .ok_or_else(Failure::default)?;
        calculate(formula, self)
    }

    /// What the evaluator itself says.
    pub fn actual(&self, reference: Reference, previous: bool, span: Span) -> Result<Number, Failure> {
        let mut trace = Trace::default();
        let mut scope = self.evaluator.scope(self.frame, &mut trace);
        if previous { scope.read_previous(reference, span) } else { scope.read(reference, span) }
    }

    /// The value that a reference has if nothing is assumed about it, but may be about what it reads.
    pub fn look_through(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        let (evaluator, tariff) = (self.evaluator, self.evaluator.tariff);
        let id = match reference {
            Reference::Let(id) => {
                if let Some(known) = self.lets.get(&(reference, self.frame)) {
                    return known.clone();
                }
                let value = calculate(&tariff[id].formula, self);
                self.lets.insert((reference, self.frame), value.clone());
                return value;
            }
            Reference::Price(id) | Reference::Total(id) | Reference::Top(id) | Reference::Factor(id) => id,
            _ => return self.actual(reference, false, span),
        };
        let Some((position, version)) = self.moving_version(id) else { return self.actual(reference, false, span) };
        let site = |row| Site { price: id, version: position, row };
        match reference {
            Reference::Factor(_) => {
                let leading = site(version.leading_row());
                Ok(self.row(leading)?.share_of(&evaluator.base_rate(leading, self.frame.day)?))
            }
            Reference::Total(_) => {
                let slices = evaluator.slice_sizes(version, span)?;
                Ok(Failure::all(slices.iter().enumerate().map(|(row, size)| Ok(self.row(site(row))? * &size.charged)))?
                    .iter()
                    .sum())
            }
            _ => self.row(site(evaluator.own_row(version, span)?)),
        }
    }

    /// The version of a price whose formula applies on the frame's day.
    fn moving_version(&self, id: PriceId) -> Option<(usize, &'p Version)> {
        let day = self.frame.day;
        let (position, version) =
            self.evaluator.tariff[id].versions.iter().enumerate().find(|(_, version)| version.valid.contains(day))?;
        let waits = !self.assumptions.ignores_first_adjustment()
            && version.schedule.and_then(|schedule| schedule.from).is_some_and(|from| day < from);
        (version.formula.is_some() && !waits).then_some((position, version))
    }

    fn row(&mut self, site: Site) -> Result<Number, Failure> {
        let frame = self.evaluator.frame(site, self.frame.day);
        if let Some(known) = self.rows.get(&frame) {
            return known.clone();
        }
        let outer = std::mem::replace(&mut self.frame, frame);
        let value = self.result();
        self.frame = outer;
        self.rows.insert(frame, value.clone());
        value
    }
}

impl Scope for Probe<'_> {
    fn read(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        self.assumptions.value(self, reference, false, span).unwrap_or_else(|| self.look_through(reference, span))
    }

    fn read_previous(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        self.assumptions.value(self, reference, true, span).unwrap_or_else(|| self.actual(reference, true, span))
    }

    fn rounds(&self) -> bool {
        self.assumptions.rounds()
    }
}
