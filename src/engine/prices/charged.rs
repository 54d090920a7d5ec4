//! Where a price is not its formula's result: the supplier charges another figure, or a threshold holds it.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::frame::{Frame, Site};
use super::trace::Trace;
use super::value::{Origin, PriceKey, PriceValue, Rate, Threshold};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::source::Span;
use crate::base::text::{Text, text};
use crate::base::unit::Quantity;
use crate::engine::failure::Failure;
use crate::language::model::{Charged, Version};

pub fn above_clause(version: &Version, charged: &Charged, clause: Text) -> Diagnostic {
    let name = &version.head.name;
    let message = text!(
        "For {days}, more is charged for {name} than its clause gives{clause}",
        "Für {days} wird für {name} mehr berechnet, als die Klausel ergibt{clause}",
        days = charged.days,
        clause
    );
    let help = text!(
        "Check the figure and its days. The customer owes no more than the clause's price.",
        "Prüfen Sie den Wert und seinen Zeitraum. Der Kunde schuldet nicht mehr als den Preis nach der Klausel."
    );
    Diagnostic::warning(Code::ChargedAboveClause, message).at(charged.span).about(name).help(help)
}

impl Evaluator<'_> {
    /// It needs no index data, so the clause's price beside it may be lacking.
    pub fn charged_value(&self, key: PriceKey, version: &Version, charged: &Charged) -> PriceValue {
        let clause = self.by_clause(key).ok().filter(|clause| !clause.trace.carried || self.market.is_forecast());
        let days = self.tariff.steady_days(key.price, key.day);
        let mut trace = Trace { days, ..self.market.trace() };
        let mut rates = Vec::new();
        for (row, figure) in charged.figures.iter().enumerate() {
            let own = clause.as_ref().and_then(|clause| clause.rate(row));
            if let Some(own) = own.filter(|own| own.stated.value < figure.value) {
                let [charged_figure, own] =
                    [figure, &own.stated].map(|figure| Quantity::new(figure.clone(), version.row_unit(row)));
                trace.warn(&[above_clause(
                    version,
                    charged,
                    text!(": {charged_figure} for {own}", ": {charged_figure} statt {own}", charged_figure, own),
                )]);
            }
            rates.push(Ok(Rate {
                base: own.and_then(|own| own.base.clone()),
                ..Rate::new(version, row, figure.clone())
            }));
        }
        let (origin, leading_row) = (Origin::Charged, version.leading_row());
        PriceValue { id: key.price, version_position: key.version, days, origin, rates, leading_row, trace, clause }
    }

    /// The new rate, or the one before if the result lies within `share` of it.
    pub fn past_threshold(
        &self,
        new: Rate,
        share: &Number,
        site: Site,
        frame: Frame,
        trace: &mut Trace,
    ) -> Result<Rate, Failure> {
        let (version, earlier) =
            (self.version_at(site).ok_or_else(Failure::default)?, self.price_before(site, frame.adjustment)?);
        trace.absorb(&earlier.trace);
        let (earlier_version, unit) = (earlier.version(self.tariff), version.row_unit(site.row));
        let row = self.row_before(site, earlier_version, frame.day, Span::default())?;
        let before = unit.amount_of(&earlier.worth_on(self.tariff, row, &version.statement.footing)?);
        let old = earlier.rate(row).ok_or_else(Failure::default)?;
        let moved_before = match &old.threshold {
            Some(threshold) if !threshold.is_passed => threshold.moved_before,
            Some(threshold) => Some(threshold.adjustment),
            None => (earlier.origin != Origin::Base).then_some(earlier.days.first),
        };
        let is_passed = (&new.unrounded - &before).abs() > before.abs() * share;
        let before = Figure::in_full(before, new.stated.decimals);
        let threshold = Some(Threshold {
            before: before.clone(),
            result: new.unrounded.clone(),
            is_passed,
            moved_before,
            adjustment: frame.adjustment,
        });
        if is_passed {
            return Ok(Rate { threshold, ..new });
        }
        // A price that follows this one's factor must stay as well.
        let exact = earlier_version.row_unit(row).to_base(&old.unrounded)
            * earlier_version.statement.factor_to(&version.statement.footing);
        Ok(Rate {
            threshold,
            base: new.base,
            unrounded: unit.amount_of(&exact),
            ..Rate::new(version, site.row, before)
        })
    }

    /// What the supplier charges, else the clause's price, whatever is published for it.
    pub fn owed_price(
        &self,
        id: crate::language::model::PriceId,
        day: crate::base::calendar::Date,
    ) -> Result<Arc<PriceValue>, Failure> {
        let is_charged = self.tariff[id].version_on(day).is_some_and(|version| version.charged_on(day).is_some());
        if is_charged { self.price(id, day) } else { self.clause_price(id, day) }
    }
}
