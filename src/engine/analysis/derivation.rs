//! Every step from index values to a price, for whoever shows it.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::change::ChangeOutcome;
use super::structure::Structure;
use crate::base::budget;
use crate::base::calendar::{Date, Days};
use crate::base::limits::with_stack;
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text};
use crate::base::unit::Quantity;
use crate::engine::failure::Failure;
use crate::engine::indices::{Link, Reading};
use crate::engine::prices::{Evaluator, Frame, HistoryEntry, Name, Origin, PriceValue, Quote, Site, Trace};
use crate::language::model::{Expr, LetId, Operand, Operands, PriceId, Reference, RoleKind, Tariff};

/// One formula with its numbers: a `let`'s, or the price's own for its leading row.
#[derive(Clone, Debug)]
pub struct Step {
    pub definition: Option<LetId>,
    pub formula: Expr,
    /// The adjustment date that it is worked out for.
    pub adjustment: Date,
    pub operands: Operands,
    /// In base units.
    pub result: Number,
}

/// How one row of a price is worked out.
#[derive(Default)]
pub struct Working {
    pub readings: Vec<Arc<Reading>>,
    pub steps: Vec<Step>,
}

pub struct Derivation {
    pub quote: Quote,
    /// The day asked for.
    pub day: Date,
    /// `None` for a price that does not adjust by itself.
    pub adjustment: Option<Date>,
    pub readings: Vec<Arc<Reading>>,
    /// Each after those that it reads; the price's own comes last.
    pub steps: Vec<Step>,
    pub factor: Option<Figure>,
    pub structure: Option<Structure>,
    pub change: ChangeOutcome,
}

impl Derivation {
    pub fn fuel_weight(&self, tariff: &Tariff) -> Option<Number> {
        self.structure.as_ref().map(|structure| structure.weight_of(tariff, RoleKind::Fuel))
    }

    pub fn fuel_share_of_change(&self, tariff: &Tariff) -> Option<Number> {
        if let ChangeOutcome::Known(change) = &self.change { change.fuel_share(tariff) } else { None }
    }
}

struct Collector<'c> {
    evaluator: &'c Evaluator<'c>,
    working: Working,
    seen: HashSet<(LetId, Frame)>,
}

impl Collector<'_> {
    fn step(&mut self, definition: Option<LetId>, formula: &Expr, frame: Frame) {
        let evaluator = self.evaluator;
        let Ok(result) = evaluator.calculate(formula, frame, &mut Trace::default()).number() else { return };
        budget::spend(budget::ROW + 3 * budget::STEP * formula.walk().count());
        let mut operands = HashMap::new();
        for (expr, name) in formula.walk().filter_map(|expr| Some((expr, Name::of(expr)?))) {
            let Ok(value) = evaluator.actual_value(name, frame).number() else { continue };
            let read_in = if name.is_previous { evaluator.earlier(frame) } else { frame };
            let as_written = self.follow(name.reference, expr, &value, read_in);
            let shown = as_written.unwrap_or_else(|| expr.ty.show(&value, evaluator.tariff));
            operands.insert((name.reference, name.is_previous), Operand { value, shown });
        }
        self.working.steps.push(Step {
            definition,
            formula: formula.clone(),
            adjustment: frame.adjustment,
            operands,
            result,
        });
    }

    /// After those that it is made from.
    fn keep(&mut self, reading: &Arc<Reading>) {
        if !self
            .working
            .readings
            .iter()
            .any(|known| known.index == reading.index && known.adjustment == reading.adjustment)
        {
            reading.link.iter().flat_map(Link::parts).for_each(|part| with_stack(|| self.keep(part)));
            self.working.readings.push(reading.clone());
        }
    }

    /// Collects what lies behind a name. Returns its value as written, where it has decimals or a unit of its own.
    fn follow(&mut self, reference: Reference, expr: &Expr, value: &Number, frame: Frame) -> Option<Text> {
        let tariff = self.evaluator.tariff;
        match reference {
            Reference::Let(id) => {
                if self.seen.insert((id, frame)) {
                    with_stack(|| self.step(Some(id), &tariff[id].formula, frame));
                }
                None
            }
            Reference::Index(id) => {
                let reading = self.evaluator.reading(id, frame).ok()?;
                self.keep(&reading);
                Some(Quantity::new(reading.value.clone(), &tariff[id].unit).text())
            }
            Reference::IndexBase(id) => {
                let (unit, decimals) = (&tariff[id].unit, tariff[id].base_in(frame.price())?.figure.decimals);
                Some(Quantity::new(Figure::natural(unit.amount_of(value), decimals), unit).text())
            }
            Reference::Price(id) | Reference::PriceBase(id) | Reference::Top(id) | Reference::Gross(id) => {
                let own = frame.site_in(id).map(|site| self.evaluator.version_at(site).row_unit(site.row).clone());
                let unit = own.unwrap_or_else(|| expr.ty.unit());
                let decimals = tariff[id]
                    .version_on(frame.day)
                    .and_then(|version| version.rounding.as_ref())
                    .map_or(2, |rounding| rounding.decimals);
                Some(Quantity::new(Figure::natural(unit.amount_of(value), decimals), &unit).text())
            }
            _ => None,
        }
    }
}

impl Evaluator<'_> {
    /// A formula outside any price with its numbers, after the `let`s that it reads.
    pub fn steps(&self, formula: &Expr, day: Date) -> Vec<Step> {
        self.work_through(formula, self.frame_on(day)).steps
    }

    /// Empty unless the price, or the clause's beside a charged one, comes from its formula.
    pub fn working(&self, value: &PriceValue, row: usize, day: Date) -> Working {
        let value = value.clause.as_deref().unwrap_or(value);
        let site = Site { price: value.id, version: value.version_position, row };
        match (value.origin, &value.version(self.tariff).formula) {
            (Origin::Formula, Some(formula)) => self.work_through(formula, self.frame(site, day)),
            _ => Working::default(),
        }
    }

    fn work_through(&self, formula: &Expr, frame: Frame) -> Working {
        let mut collector = Collector { evaluator: self, working: Working::default(), seen: HashSet::new() };
        collector.step(None, formula, frame);
        collector.working
    }

    pub fn derive(&self, id: PriceId, day: Date) -> Result<Derivation, Failure> {
        let quote = self.quote(id, day)?;
        let (value, version) = (&quote.value, quote.value.version(self.tariff));
        let Working { readings, steps } = self.working(value, value.leading_row, day);
        Ok(Derivation {
            day,
            adjustment: version.schedule.and(steps.last()).map(|own| own.adjustment),
            readings,
            steps,
            factor: quote.by_clause().factor(self.tariff),
            structure: Structure::of(self.market, &self.customer, id, day),
            change: self.change(value.clause.as_ref().unwrap_or(value)),
            quote,
        })
    }
}

impl Quote {
    /// The factor of a price that has a formula and a base, where all its rows share one.
    pub fn factor(&self, tariff: &Tariff) -> Option<Figure> {
        let (value, version) = (&self.value, self.value.version(tariff));
        if let Origin::Published(block) = value.origin {
            return tariff.published.get(block)?.of(value.id)?.rates.iter().find_map(|rate| rate.factor.clone());
        }
        let factor = value.factor(value.leading_row).filter(|_| version.formula.is_some())?;
        (0..value.rates.len())
            .filter_map(|row| value.factor(row))
            .all(|other| other == factor)
            .then(|| Figure::new(factor, 4))
    }
}

impl HistoryEntry {
    /// The index values of its own adjustment, on its first day within `span`.
    pub fn readings(&self, evaluator: &Evaluator<'_>, span: Days) -> Vec<Arc<Reading>> {
        let Ok(Quote { value, .. }) = &self.quote else { return Vec::new() };
        let mut working = evaluator.working(value, value.leading_row, self.days.within(span).first);
        let adjustment = working.steps.last().map(|own| own.adjustment);
        working.readings.retain(|reading| Some(reading.adjustment) == adjustment);
        working.readings
    }
}
