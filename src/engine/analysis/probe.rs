//! Evaluates a price with other values for its elements, to see how it behaves.
//!
//! A probe looks through the prices that a formula reads, so it finds the elements behind them too.

use std::collections::{BTreeSet, HashMap};

use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::base::source::Span;
use crate::engine::failure::Failure;
use crate::engine::prices::arithmetic::{Scope, calculate};
use crate::engine::prices::evaluator::Evaluator;
use crate::engine::prices::frame::{Frame, Site};
use crate::engine::prices::trace::Trace;
use crate::language::model::{Element, Expr, Footing, Node, PriceId, Reference, Tariff, Version};

/// Says what elements are worth in a probe.
pub trait Assumptions {
    /// `None` leaves the reference to the probe.
    fn value(
        &self,
        probe: &mut Probe<'_>,
        reference: Reference,
        previous: bool,
        span: Span,
    ) -> Option<Result<Number, Failure>>;

    /// Whether rounding takes effect, within formulas and of the prices that they read.
    fn rounds(&self) -> bool {
        true
    }

    /// Whether a price that has not begun to adjust is looked through all the same.
    fn ignores_first_adjustment(&self) -> bool {
        false
    }
}

/// Where the same place of a formula stood in an earlier calculation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Then {
    pub frame: Frame,
    /// The price had not been adjusted yet.
    pub at_base: bool,
}

type Place = (Frame, Option<Then>);

pub struct Probe<'p> {
    pub evaluator: &'p Evaluator<'p>,
    assumptions: &'p dyn Assumptions,
    pub frame: Frame,
    /// It keeps step with `frame`, into other prices and back through `previous`.
    pub then: Option<Then>,
    lets: HashMap<(Reference, Place), Result<Number, Failure>>,
    rows: HashMap<Place, Result<Number, Failure>>,
}

/// Whether `previous(reference)` counts as moving, within that version of that price.
pub type LooksBack = fn(PriceId, &Version, Reference) -> bool;

/// The elements of a version's formula, in reading order, through `let`s and other prices.
pub fn elements_of(tariff: &Tariff, id: PriceId, version: &Version, day: Date, looks_back: LooksBack) -> Vec<Element> {
    let (mut elements, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<(PriceId, &Version, &Expr)> =
        version.formula.iter().map(|formula| (id, version, formula)).collect();
    while let Some((id, version, expr)) = pending.pop() {
        pending.extend(expr.children().iter().rev().map(|child| (id, version, child)));
        let reference = match expr.node {
            Node::Reference(reference) => reference,
            Node::Previous(reference) if reference != Reference::Price(id) && looks_back(id, version, reference) => {
                reference
            }
            _ => continue,
        };
        match reference {
            _ if !seen.insert(reference) => {}
            Reference::Index(index) => elements.push(Element::Index(index)),
            Reference::Let(own) if tariff[own].role.is_some() => elements.push(Element::Let(own)),
            Reference::Let(own) => pending.push((id, version, &tariff[own].formula)),
            _ if let Some(other) = reference.adjusted_price() => {
                pending.extend(tariff[other].version_on(day).and_then(|own| Some((other, own, own.formula.as_ref()?))));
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
        Probe { evaluator, assumptions, frame, then: None, lets: HashMap::new(), rows: HashMap::new() }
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
                let key = (reference, (self.frame, self.then));
                if let Some(known) = self.lets.get(&key) {
                    return known.clone();
                }
                let value = calculate(&tariff[id].formula, self);
                self.lets.insert(key, value.clone());
                return value;
            }
            _ if let Some(id) = reference.adjusted_price() => id,
            _ => return self.actual(reference, false, span),
        };
        let day = self.frame.day;
        let Some((position, version)) = self.moving_version(id, day) else {
            return self.actual(reference, false, span);
        };
        let is_held =
            || evaluator.price(id, day).is_ok_and(|value| value.priced_rows().any(|(_, rate)| rate.is_held()));
        if !self.assumptions.ignores_first_adjustment()
            && (version.charged_on(day).is_some() || (version.threshold.is_some() && is_held()))
        {
            return self.actual(reference, false, span);
        }
        let (site, footing) =
            (|row| Site { price: id, version: position, row }, &evaluator.footing_of(reference, self.frame)?);
        match reference {
            Reference::Factor(_) => {
                let leading = site(if version.proportional {
                    version.leading_row()
                } else {
                    evaluator.own_row(version, day, span).unwrap_or(version.leading_row())
                });
                Ok(self.unrounded(leading, day)?.share_of(&evaluator.base_rate(leading, day)?))
            }
            Reference::Total(_) => {
                let slices = evaluator.slice_sizes(version, span)?;
                let amounts = slices
                    .iter()
                    .enumerate()
                    .map(|(row, size)| Ok(self.rate(site(row), day, footing)? * &size.charged));
                Ok(Failure::all(amounts)?.iter().sum())
            }
            _ => self.rate(site(evaluator.own_row(version, day, span)?), day, footing),
        }
    }

    /// The price before the frame's adjustment, by its formula.
    pub fn look_through_own_previous(&mut self, site: Site, span: Span) -> Result<Number, Failure> {
        let day = self.frame.adjustment.previous();
        let Some((position, version)) = self.moving_version(site.price, day) else {
            return self.actual(Reference::Price(site.price), true, span);
        };
        self.rate(
            Site { version: position, row: self.evaluator.row_before(site, version, day, span)?, ..site },
            day,
            self.evaluator.footing(self.frame),
        )
    }

    /// The version of a price whose formula applies on a day.
    fn moving_version(&self, id: PriceId, day: Date) -> Option<(usize, &'p Version)> {
        let price = &self.evaluator.tariff[id];
        let (position, version) = (price.position_on(day)?, price.version_on(day)?);
        let waits = !self.assumptions.ignores_first_adjustment() && version.waits_on(day);
        (version.formula.is_some() && !waits).then_some((position, version))
    }

    /// A row as other formulas see it.
    fn rate(&mut self, site: Site, day: Date, footing: &Footing) -> Result<Number, Failure> {
        let value = self.unrounded(site, day)?;
        let version = self.evaluator.version_at(site).ok_or_else(Failure::default)?;
        let Some(rounding) = version.rounding.as_ref().filter(|_| self.rounds()) else {
            return Ok(value * version.statement.factor_to(footing));
        };
        let unit = version.row_unit(site.row);
        Ok(unit.to_base(&version.statement.convert(&rounding.apply(&unit.amount_of(&value)), footing).value))
    }

    fn unrounded(&mut self, site: Site, day: Date) -> Result<Number, Failure> {
        let then = self.then.map(|then| match then.frame.site {
            Some(own) if own.price == site.price => then,
            _ => self.evaluator.then(site, then.frame.day.min(day), then.at_base),
        });
        let place = (self.evaluator.frame(site, day), then);
        if let Some(known) = self.rows.get(&place) {
            return known.clone();
        }
        // Prices that look back at each other would never end; one that is still open has no value.
        self.rows.insert(place, Err(Failure::default()));
        let value = self.at(place, Probe::result);
        self.rows.insert(place, value.clone());
        value
    }

    fn at(&mut self, place: Place, work: impl FnOnce(&mut Self) -> Result<Number, Failure>) -> Result<Number, Failure> {
        let outer = (self.frame, self.then);
        (self.frame, self.then) = place;
        let value = work(self);
        (self.frame, self.then) = outer;
        value
    }

    /// In a chain, the earlier calculation is the link before, whichever link is read.
    fn look_back(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        let (evaluator, site) = (self.evaluator, self.frame.site);
        if site.is_some_and(|site| reference == Reference::Price(site.price)) {
            return self.actual(reference, true, span);
        }
        let chains =
            site.is_some_and(|site| evaluator.version_at(site).is_some_and(|version| version.chains(site.price)));
        let then =
            self.then.map(|then| if chains { then } else { Then { frame: evaluator.earlier(then.frame), ..then } });
        self.at((evaluator.earlier(self.frame), then), |probe| probe.read(reference, span))
    }
}

impl Scope for Probe<'_> {
    fn tariff(&self) -> &Tariff {
        self.evaluator.tariff
    }

    fn read(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        self.assumptions.value(self, reference, false, span).unwrap_or_else(|| self.look_through(reference, span))
    }

    fn read_previous(&mut self, reference: Reference, span: Span) -> Result<Number, Failure> {
        self.assumptions.value(self, reference, true, span).unwrap_or_else(|| self.look_back(reference, span))
    }

    fn rounds(&self) -> bool {
        self.assumptions.rounds()
    }
}
