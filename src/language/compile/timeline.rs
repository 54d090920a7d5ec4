//! Checks tables of values by period.

use super::checker::Checker;
use super::types::mismatch;
use crate::base::calendar::{Days, Grain};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::source::{Span, Spanned};
use crate::base::text::text;
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{Timeline, TimelineRow, Type};
use crate::language::syntax::ast::PeriodRow;

pub fn overlap(span: Span, earlier: Span) -> Diagnostic {
    let message = text!("Two periods overlap", "Zwei Zeiträume überschneiden sich");
    let help = text!(
        "Let the earlier one end before the later one starts.",
        "Lassen Sie den früheren enden, bevor der spätere beginnt."
    );
    Diagnostic::error(Code::PeriodsOverlap, message)
        .at(span)
        .also(earlier, text!("overlaps this", "überschneidet sich hiermit"))
        .help(help)
}

impl Checker<'_> {
    /// The amount in its declaration's unit, which is `None` if it could not be read.
    pub fn figure_in(&mut self, amount: &Spanned<Quantity>, unit: Option<&Unit>) -> Figure {
        let Some(unit) = unit else { return amount.value.figure.clone() };
        amount.value.figure_in(unit).unwrap_or_else(|| {
            self.report(mismatch(
                &Type::Quantity(amount.value.unit.clone()),
                &Type::Quantity(unit.clone()),
                amount.span,
            ));
            amount.value.figure.clone()
        })
    }

    pub fn timeline(&mut self, rows: &[PeriodRow], unit: Option<&Unit>) -> Timeline {
        let mut sorted: Vec<&PeriodRow> = rows.iter().collect();
        sorted.sort_by_key(|row| row.period);
        let mut timeline: Vec<TimelineRow> = Vec::new();
        for row in sorted {
            if let Some(before) = timeline.last_mut() {
                if before.period.days.overlap(row.period.days).is_some() {
                    let error = overlap(row.span, before.span);
                    self.report(error);
                    continue;
                }
                before.days.last = before.days.last.min(row.period.days.first.previous());
            }
            let days =
                if row.period.grain == Grain::Day { Days::starting(row.period.days.first) } else { row.period.days };
            timeline.push(TimelineRow {
                period: row.period,
                days,
                figure: self.figure_in(&row.amount, unit),
                span: row.span,
            });
        }
        Timeline(timeline)
    }

    pub fn vat_rates(&mut self, rows: &[PeriodRow]) -> Timeline {
        for Spanned { value: rate, span } in rows.iter().map(|row| &row.amount) {
            if !rate.unit.is_percent() || rate.figure.value.is_negative() || rate.figure.value > Number::whole(100) {
                let message = text!(
                    "A VAT rate is a percentage from 0 to 100",
                    "Ein Umsatzsteuersatz ist ein Prozentsatz von 0 bis 100"
                );
                self.error(Code::InvalidValue, *span, message, text!("For example: 19 %", "Zum Beispiel: 19 %"));
            }
        }
        self.timeline(rows, None)
    }
}
