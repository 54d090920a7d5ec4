//! How a metered quantity is spread over a bill's days (§ 24 Abs. 3 AVBFernwärmeV).

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Number, RoundingMode};
use crate::base::text::{Text, text};
use crate::base::unit::Dimension;
use crate::language::model::{Givens, Input, InputId, Metering, Tariff, Variable};

/// A quantity, and the days that it was used on.
#[derive(Clone, Debug)]
struct Portion {
    spans: Vec<Days>,
    quantity: Number,
}

#[derive(Clone, Debug)]
pub struct Usage {
    pub metering: Metering,
    step: Number,
    portions: Vec<Portion>,
}

/// What a running total is rounded to, in base units, so that the unit of a declaration changes no bill.
pub fn rounding_step(input: &Input) -> Number {
    match input.kind.unit().dimension() {
        Dimension::ENERGY | Dimension::MASS => Number::ONE,
        _ => Number::place(3),
    }
}

/// The parts of `whole` that none of the sorted `spans` covers.
fn gaps(whole: Days, spans: &[Days]) -> Vec<Days> {
    let starts = std::iter::once(whole.first).chain(spans.iter().map(|span| span.last.next()));
    let ends = spans.iter().map(|span| span.first.previous()).chain([whole.last]);
    starts.zip(ends).filter_map(|(first, last)| Days::new(first, last)).collect()
}

impl Usage {
    /// `None` if nothing at all is given for the input.
    pub fn of(tariff: &Tariff, id: InputId, givens: &Givens, days: Days) -> Result<Option<Usage>, Diagnostic> {
        let (input, variable) = (&tariff[id], Variable::Input(id));
        let (Some(metering), name, unit) = (input.metering.clone(), &input.head.name, input.kind.unit()) else {
            return Ok(None);
        };
        let refuse = |code, message, help| Diagnostic::error(code, message).at(input.head.span).about(name).help(help);
        let mut dated: Vec<(Days, &Number)> = givens
            .dated(variable)
            .filter(|(span, quantity)| !quantity.is_zero() || days.overlap(*span).is_some())
            .collect();
        dated.sort();
        if let Some((outside, _)) = dated.iter().find(|(span, quantity)| !days.covers(*span) && !quantity.is_zero()) {
            let message = text!(
                "{name} is given for {outside}, which is not within the bill's {days}",
                "{name} ist für {outside} angegeben; das liegt nicht im Abrechnungszeitraum {days}",
                outside,
                days
            );
            return Err(refuse(
                Code::InvalidValue,
                message,
                text!(
                    "Give the quantity for the days that are billed.",
                    "Geben Sie die Menge für die abgerechneten Tage an."
                ),
            ));
        }
        let spans: Vec<Days> = dated.iter().map(|(span, _)| span.within(days)).collect();
        let (uncovered, stated) = (gaps(days, &spans), dated.iter().map(|(_, quantity)| *quantity).sum::<Number>());
        let rest = match (givens.general(variable), &input.default) {
            (Some(whole), _) if *whole < stated || (uncovered.is_empty() && *whole != stated) => {
                let (whole, stated) = (unit.show(whole), unit.show(&stated));
                let message = text!(
                    "The parts of {name} add up to {stated}, but the whole is {whole}",
                    "Die Teilmengen von {name} ergeben {stated}, die Gesamtmenge ist aber {whole}",
                    stated,
                    whole
                );
                return Err(refuse(
                    Code::InvalidValue,
                    message,
                    text!(
                        "Correct them, or give only the parts.",
                        "Berichtigen Sie sie, oder geben Sie nur die Teilmengen an."
                    ),
                ));
            }
            (Some(whole), _) => whole - &stated,
            (None, default) if dated.is_empty() => match default {
                Some(default) => default.clone(),
                None => return Ok(None),
            },
            (None, default) if uncovered.is_empty() || *default == Some(Number::ZERO) => Number::ZERO,
            (None, _) => {
                let message =
                    text!("{name} is not given for {days}", "{name} fehlt für {days}", days = Text::all_of(uncovered));
                return Err(refuse(
                    Code::MissingInput,
                    message,
                    text!(
                        "Give it for those days too, or for the whole bill.",
                        "Geben Sie die Menge auch für diese Tage an, oder für die ganze Rechnung."
                    ),
                ));
            }
        };
        let mut portions: Vec<Portion> = spans
            .iter()
            .zip(&dated)
            .map(|(span, (_, quantity))| Portion { spans: vec![*span], quantity: (*quantity).clone() })
            .collect();
        portions.extend((!uncovered.is_empty()).then_some(Portion { spans: uncovered, quantity: rest }));
        Ok(Some(Usage { metering, step: rounding_step(input), portions }))
    }

    pub fn weight(&self, days: Days) -> Number {
        match &self.metering {
            Metering::ByDays => Number::whole(days.count()),
            Metering::ByMonths(weights) => weights.weigh(days),
        }
    }

    /// The share of `spans` that lies within `part`: by weight, or by days where they weigh nothing.
    fn weighted_share(&self, spans: &[Days], part: Days) -> Number {
        let share = |weigh: &dyn Fn(Days) -> Number| {
            spans
                .iter()
                .filter_map(|span| span.overlap(part))
                .map(weigh)
                .sum::<Number>()
                .checked_div(&spans.iter().copied().map(weigh).sum())
        };
        share(&|days| self.weight(days)).or_else(|| share(&|days| Number::whole(days.count()))).unwrap_or_default()
    }

    /// The running total at the end of a day. It is what gets rounded, so that the parts add up.
    fn until(&self, day: Date) -> Number {
        let so_far = |portion: &Portion| match portion.spans.last() {
            Some(last) if last.last <= day => portion.quantity.clone(),
            _ => {
                let exact =
                    self.weighted_share(&portion.spans, Days { first: Date::EARLIEST, last: day }) * &portion.quantity;
                exact.round_to(&self.step, RoundingMode::HalfAwayFromZero).min(portion.quantity.clone())
            }
        };
        self.portions.iter().map(so_far).sum()
    }

    pub fn during(&self, days: Days) -> Number {
        self.until(days.last) - self.until(days.first.previous())
    }

    /// The share of what was used during `whole` that falls on `part`. Of nothing, it is the share of the season.
    pub fn share(&self, part: Days, whole: Days) -> Number {
        self.during(part).checked_div(&self.during(whole)).unwrap_or_else(|| self.weighted_share(&[whole], part))
    }

    /// Whether the quantity of these days was given as it is, and not estimated by splitting.
    pub fn is_given_for(&self, days: Days) -> bool {
        self.portions.iter().all(|portion| {
            portion.spans.iter().all(|span| days.covers(*span))
                || portion.spans.iter().all(|span| days.overlap(*span).is_none())
        })
    }
}
