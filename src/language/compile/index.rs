//! Checks indices and their windows.

use super::checker::Checker;
use crate::base::calendar::{Date, Grain, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Spanned;
use crate::base::text::{quoted, text};
use crate::language::catalogue;
use crate::language::model::{Frequency, Index, Sampling, SeriesRequest, Tariff, Window};
use crate::language::syntax::ast;

/// For a `series` line that does not say how often it is published.
fn implied_frequency(index: &ast::Index) -> Frequency {
    let of_grain = |grain| match grain {
        Grain::Year => Frequency::Yearly,
        Grain::Quarter => Frequency::Quarterly,
        _ => Frequency::Monthly,
    };
    match index.window.as_ref().map(|window| window.value) {
        _ if index.sampling.is_some() => Frequency::Daily,
        Some(Window::ValueOf(period)) => of_grain(period.grain),
        Some(Window::Between(first, last)) => of_grain(first.grain.min(last.grain).min(Grain::Quarter)),
        Some(Window::Trailing { .. }) => Frequency::Monthly,
        Some(Window::InForce) | None => Frequency::Dated,
    }
}

impl<'a> Checker<'a> {
    pub fn index(&mut self, index: &'a ast::Index) -> Index {
        self.subject = &index.head.name;
        let frequency = index.frequency.unwrap_or_else(|| implied_frequency(index));
        if !index.head.broken {
            self.check_averaging(index, frequency);
            index.rebases.iter().for_each(|rebase| self.check_rebase(index, rebase));
        }
        index.series.iter().for_each(|name| self.doubt_code(name));
        let series = index.series.as_ref().map(|name| SeriesRequest {
            name: name.value.clone(),
            table: index.table.clone(),
            measure: index.measure.clone(),
            span: name.span,
        });
        let general = index.bases.iter().find(|base| base.prices.is_empty());
        Index {
            head: index.head.clone(),
            unit: index.unit.clone().unwrap_or_default(),
            role: index.role,
            series,
            frequency,
            source: index.source.clone(),
            link: index.link.clone(),
            base: general.map(|base| self.index_base(index, base)),
            further_bases: self.further_bases(index),
            window: index.window.clone(),
            sampling: index.sampling.as_ref().map(|sampling| sampling.value.clone()).unwrap_or_default(),
            delivery: index.delivery,
            weighting: index.weighting.as_ref().map(|weighting| weighting.value.clone()),
            rounding: index.rounding.clone(),
            carry_forward: index.carry_forward,
            rebases: index.rebases.iter().map(|rebase| rebase.value.clone()).collect(),
            replacement: index.replacement.as_ref().and_then(|replacement| self.replacement(replacement)),
            values: self.timeline(&index.values, index.unit.as_ref()),
        }
    }

    fn doubt_code(&mut self, name: &ast::Name) {
        let Some(meant) = catalogue::surely_meant(&name.value) else { return };
        let message = text!(
            "{name} looks like a mistyped code",
            "{name} sieht nach einem vertippten Code aus",
            name = quoted(&name.value)
        );
        self.report(Diagnostic::note(Code::SeriesMistyped, message).at(name.span).help(catalogue::did_you_mean(meant)));
    }

    fn check_averaging(&mut self, index: &ast::Index, frequency: Frequency) {
        let window = index.window.as_ref().map(|window| window.value);
        let is_mean = matches!(window, Some(Window::Trailing { .. } | Window::Between(..)));
        let add_window = text!(
            "Add a line such as: mean of 12 months lag 3 months",
            "Ergänzen Sie eine Zeile wie: mean of 12 months lag 3 months"
        );
        if let Some(sampling) = &index.sampling {
            if frequency != Frequency::Daily {
                let message =
                    text!("Only a daily series can be sampled", "Stichtage gibt es nur bei einer täglichen Reihe");
                self.error(
                    Code::PropertyConflict,
                    sampling.span,
                    message,
                    text!(
                        "Mark the series “daily”, or remove this line.",
                        "Kennzeichnen Sie die Reihe als „daily“, oder entfernen Sie diese Zeile."
                    ),
                );
            } else if matches!(window, None | Some(Window::InForce)) {
                self.error(
                    Code::WindowMissing,
                    sampling.span,
                    text!("Sampling needs a window", "Stichtage brauchen einen Bezugszeitraum"),
                    add_window,
                );
            } else if let (Sampling::AllDays, Some(weighting)) = (&sampling.value, &index.weighting) {
                let message = text!(
                    "Pooled days have no months to weight",
                    "Bei einem Mittel über alle Tage gibt es keine Monate zu gewichten"
                );
                self.error(
                    Code::PropertyConflict,
                    weighting.span,
                    message,
                    text!(
                        "Remove this line or “sample all days”.",
                        "Entfernen Sie diese Zeile oder „sample all days“."
                    ),
                );
            }
        } else if let Some(weighting) = index.weighting.as_ref().filter(|_| !is_mean) {
            self.error(
                Code::WindowMissing,
                weighting.span,
                text!("Only a mean can be weighted", "Gewichten lässt sich nur ein Mittelwert"),
                add_window,
            );
        } else if let Some(series) = &index.series
            && window.is_none()
            && index.values.is_empty()
            && !matches!(frequency, Frequency::Dated | Frequency::Yearly)
        {
            let message = text!(
                "No window is stated, so the one value at the adjustment date is read",
                "Ohne Bezugszeitraum wird nur der Wert am Anpassungstermin gelesen"
            );
            self.report(Diagnostic::warning(Code::WindowMissing, message).at(series.span).help(add_window));
        }
    }

    /// Holds each window against the adjustment dates of the prices that read it.
    pub fn check_windows(&mut self, tariff: &Tariff) {
        for id in tariff.index_ids() {
            let index = &tariff[id];
            let Some(window) = &index.window else { continue };
            let problem = tariff
                .sample_adjustments(id)
                .into_iter()
                .find_map(|adjustment| window_problem(index, window, adjustment));
            self.diagnostics.extend(problem.map(|problem| problem.at(window.span).about(&index.head.name)));
        }
    }
}

fn window_problem(index: &Index, window: &Spanned<Window>, adjustment: Date) -> Option<Diagnostic> {
    let days = window.value.days(adjustment);
    let (first, last) = (days.first.month(), days.last.month());
    let instance = text!(
        "For {adjustment} it would run from {first} to {last}.",
        "Zum {adjustment} liefe er von {first} bis {last}.",
        adjustment,
        first,
        last
    );
    if days.last < days.first {
        let help = instance.then(text!(
            "Check the years: “Y” is the year of the adjustment.",
            "Prüfen Sie die Jahre: „Y“ ist das Jahr der Anpassung."
        ));
        return Some(
            Diagnostic::error(
                Code::EmptyWindow,
                text!("This window holds no month", "Dieser Bezugszeitraum enthält keinen Monat"),
            )
            .help(help),
        );
    }
    if let Sampling::On(samples) = &index.sampling
        && let Some(outside) = samples.iter().find(|sample| days.months().all(|month| month.of_year() != sample.month))
    {
        let message = text!(
            "The sample day {outside} is not in this window",
            "Der Stichtag {outside} liegt nicht in diesem Bezugszeitraum",
            outside
        );
        return Some(Diagnostic::error(Code::EmptyWindow, message).help(instance));
    }
    if index.series.is_none() || window.value == Window::InForce {
        return None;
    }
    let grain = index.frequency.grain();
    let whole = Period::around(days.first, grain).days.first == days.first
        && Period::around(days.last, grain).days.last == days.last;
    let (message, help) = match window.value {
        Window::Trailing { .. } | Window::Between(..) if index.frequency == Frequency::Dated => return None,
        _ if index.frequency == Frequency::Dated => (
            text!(
                "A dated series has no value for a whole period",
                "Eine Reihe mit Stichtagswerten hat keinen Wert für einen ganzen Zeitraum"
            ),
            text!(
                "Read it with “value in force”, or average it with “mean”.",
                "Schreiben Sie „value in force“, oder bilden Sie mit „mean of“ einen Mittelwert."
            ),
        ),
        _ if !whole && grain == Grain::Quarter => (
            text!(
                "This window cuts a quarterly series mid-quarter",
                "Dieser Bezugszeitraum schneidet eine Quartalsreihe mitten im Quartal"
            ),
            instance.then(text!(
                "Choose a length and lag that give whole quarters.",
                "Wählen Sie Länge und Vorlauf so, dass sich ganze Quartale ergeben."
            )),
        ),
        _ if !whole => (
            text!(
                "This window cuts a yearly series mid-year",
                "Dieser Bezugszeitraum schneidet eine Jahresreihe mitten im Jahr"
            ),
            instance.then(text!("Read whole years: value of Y-1", "Nennen Sie ganze Jahre: value of Y-1")),
        ),
        Window::ValueOf(period) if period.grain != grain => (
            text!("The series has several values in this period", "Die Reihe hat in diesem Zeitraum mehrere Werte"),
            text!("Average them with “mean from … to …”.", "Mitteln Sie sie mit „mean from … to …“."),
        ),
        _ => return None,
    };
    Some(Diagnostic::error(Code::WindowMisaligned, message).help(help))
}
