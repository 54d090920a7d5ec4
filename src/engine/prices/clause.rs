//! A price by its own clause: its base or its formula, rounded, and held back by a threshold.

use super::evaluator::Evaluator;
use super::frame::{Frame, PriceKey, Site};
use super::rates::{Rates, RowRate, ThresholdTest};
use super::trace::Trace;
use super::value::Origin;
use crate::base::budget;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::text::text;
use crate::base::unit::Unit;
use crate::engine::program::Value;
use crate::language::model::{Base, Expr, Extreme, Operator, Version};

impl<'m> Evaluator<'m> {
    pub(super) fn by_clause(&self, key: PriceKey) -> Rates {
        let version = self.version_of(key);
        if let Err(exceeded) = budget::check(budget::ROW + 3 * budget::STEP * version.row_count()) {
            return Rates::failed(key, version.row_count(), exceeded.into());
        }
        let formula = self.formula_of(key);
        let frame = |row| self.frame_with(key.site(row), key.day, key.outlook);
        let mut trace = self.market.trace();
        let rate = |row| {
            self.if_paid(key, row, || match formula {
                Some(formula) => self.adjusted(key.site(row), formula, frame(row), &mut trace),
                None => self.unadjusted(key.site(row), key.day),
            })
        };
        let mut rows: Vec<RowRate> = (0..version.row_count()).map(rate).collect();
        self.align_decimals(version, &mut rows);
        self.warn_if_points_count(frame(leading_row(version, &rows)), &mut trace);

        let steady = self.tariff.steady_days(key.price, key.day).within(version.period_around(key.day));
        let days = if version.schedule.is_some() { steady } else { steady.within(trace.days) };
        let origin = if formula.is_some() { Origin::Formula } else { Origin::Base };
        Rates::new(key, origin, rows, trace.during(days))
    }

    /// `None` while the base holds.
    pub(super) fn formula_of(&self, key: PriceKey) -> Option<&'m Expr> {
        let version = self.version_of(key);
        let waits = version.waits_on(key.day) && !self.tries_bare_formulas();
        version.formula.as_ref().filter(|_| !key.at_base && !waits)
    }

    /// A row's base price, with the decimals that it is written with.
    pub(super) fn base(&self, site: Site, day: Date) -> RowRate {
        let version = self.version_at(site);
        let (value, decimals) = match (&version.base, version.rows().get(site.row)) {
            (_, Some(row)) => (self.of_customer(&row.rate, self.outlook_on(day)), row.decimals),
            (Base::Values(values), _) if let Some(row) = values.on(day) => {
                (version.unit.to_base(&row.figure.value).into(), row.figure.decimals)
            }
            _ => return RowRate::lacking(no_base(version, day).into()),
        };
        self.in_full(value, version.row_unit(site.row), decimals.max(Version::FEWEST_DECIMALS))
    }

    /// A figure that someone has stated must not look rounded, however many decimals it has.
    pub(super) fn in_full(&self, value: Value, unit: &Unit, fewest_decimals: u32) -> RowRate {
        let own = self.program.last_place(&value.scaled(&unit.amount_of(&Number::ONE)));
        RowRate::plain(value, self.program.extreme(Extreme::Min, &own, &Number::place(fewest_decimals).into()))
    }

    fn unadjusted(&self, site: Site, day: Date) -> RowRate {
        let version = self.version_at(site);
        let base = self.base(site, day);
        match (&version.formula, &version.rounding) {
            (None, None) => base,
            // The base holds as it is written; rounding is for what a formula gives.
            (Some(_), Some(rounding)) => self.in_full(base.stated, version.row_unit(site.row), rounding.decimals),
            _ => self.rounded(site, base.stated),
        }
    }

    fn adjusted(&self, site: Site, formula: &Expr, frame: Frame, trace: &mut Trace) -> RowRate {
        let rate = self.rounded(site, self.calculate(formula, frame, trace));
        // A probe looks only through prices that their threshold has let pass.
        match self.version_at(site).threshold.as_ref().filter(|_| self.probing.is_none()) {
            Some(share) => self.past_threshold(rate, share, site, frame, trace),
            None => rate,
        }
    }

    fn rounded(&self, site: Site, unrounded: Value) -> RowRate {
        let version = self.version_at(site);
        let Some(rounding) = &version.rounding else {
            return RowRate::plain(unrounded, Number::place(Figure::UNROUNDED).into());
        };
        let step = version.row_unit(site.row).to_base(&rounding.step).into();
        let stated = self.round(rounding.mode, &unrounded, &step);
        RowRate { stated, ..RowRate::plain(unrounded, Number::place(rounding.decimals).into()) }
    }

    /// The new rate, or the one before if the result lies within `share` of it.
    fn past_threshold(&self, new: RowRate, share: &Number, site: Site, frame: Frame, trace: &mut Trace) -> RowRate {
        let program = &*self.program;
        let version = self.version_at(site);
        let before = self.price_before(site, frame, version.head.span, trace);
        let difference = program.abs(&program.binary(Operator::Subtract, &new.unrounded, &before.stated));
        let is_passed = program.binary(Operator::Greater, &difference, &program.abs(&before.stated).scaled(share));
        let held = self.in_full(before.stated.clone(), version.row_unit(site.row), 0);
        let held_place = program.extreme(Extreme::Min, &held.last_place, &new.last_place);
        RowRate {
            stated: program.choose(&is_passed, &new.stated, &before.stated),
            // A price that follows this one's factor must stay as well.
            unrounded: program.choose(&is_passed, &new.unrounded, &before.unrounded),
            last_place: program.choose(&is_passed, &new.last_place, &held_place),
            threshold: Some(ThresholdTest {
                before: before.stated,
                result: new.unrounded,
                is_passed,
                moved_before: before.last_moved,
                adjustment: frame.adjustment,
            }),
        }
    }

    /// Rates in the price's own unit all have the same decimals.
    fn align_decimals(&self, version: &Version, rows: &mut [RowRate]) {
        let finer = |finest: Value, row: &RowRate| {
            let own = self.program.choose(&self.program.is_given(&row.stated), &row.last_place, &Value::ONE);
            self.program.extreme(Extreme::Min, &finest, &own)
        };
        if rows.iter().all(|row| rows.first().is_some_and(|first| first.last_place == row.last_place)) {
            return;
        }
        let finest = rows.iter().fold(Value::ONE, finer);
        for (_, row) in rows.iter_mut().enumerate().filter(|(row, _)| *version.row_unit(*row) == version.unit) {
            row.last_place = finest.clone();
        }
    }
}

/// The row that stands for the whole table in a derivation.
pub(super) fn leading_row(version: &Version, rows: &[RowRate]) -> usize {
    let has_figure = |row: &RowRate| row.stated.failure().is_none();
    let usual = version.leading_row();
    if rows.get(usual).is_some_and(has_figure) {
        return usual;
    }
    let not_free = rows.iter().position(|row| has_figure(row) && row.stated != Value::ZERO);
    not_free.or_else(|| rows.iter().position(has_figure)).unwrap_or(usual)
}

fn no_base(version: &Version, day: Date) -> Diagnostic {
    let name = &version.head.name;
    let (code, help) = match version.base {
        Base::Values(_) => {
            (Code::MissingData, text!("Add a row to its “values”.", "Ergänzen Sie eine Zeile in „values“."))
        }
        _ => (
            Code::BaseMissing,
            text!(
                "Before its first adjustment a price is its base; add a “base” line.",
                "Vor der ersten Anpassung gilt der Basispreis; ergänzen Sie eine Zeile „base“."
            ),
        ),
    };
    let message = text!("{name} has no value for {day}", "{name} hat für den {day} keinen Wert", day);
    Diagnostic::error(code, message).at(version.head.span).about(name).help(help)
}
