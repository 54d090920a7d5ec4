//! A base value that is not the mean of its own period.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::calendar::{Days, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Figure;
use crate::base::text::text;
use crate::language::model::{IndexId, Tariff};

pub static RULE: Rule = Rule {
    code: Code::BaseValueDiffers,
    topic: Topic::Transparency,
    title: || text!("Base value differs from the data", "Basiswert weicht von den Daten ab"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!(
            "Each base value is the data's mean over its period.",
            "Jeder Basiswert ist der Mittelwert der Daten in seinem Zeitraum."
        )
    },
    why: || {
        text!(
            "A base value that is too low raises every later price. The data's mean is rounded as the index or its base value is, and then compared.",
            "Ein zu niedriger Basiswert erhöht jeden späteren Preis. Der Mittelwert der Daten wird wie der Index oder sein Basiswert gerundet und dann verglichen."
        )
    },
    bad: "base 98 over 2021-01 to 2021-12",
    good: "base 100 over 2021-01 to 2021-12",
    check,
};

/// For a future: the delivery of the adjustment whose window the base period is.
fn base_delivery(tariff: &Tariff, id: IndexId, over: Days) -> Option<Period> {
    let (unit, window) = (tariff[id].delivery?, tariff[id].window.as_ref()?.value);
    let dates = tariff
        .schedules_reading(id)
        .flat_map(|schedule| (0..3).flat_map(move |ahead| schedule.in_year(over.last.year() + ahead)));
    dates.into_iter().find(|date| window.days(*date).last == over.last).map(|date| unit.around(date))
}

fn judge(subject: &Subject<'_>, id: IndexId) -> Option<Judgement> {
    let index = &subject.tariff[id];
    let (base, name) = (index.base.as_ref().filter(|_| index.series.is_some())?, &index.head.name);
    let Some(mean) = subject.market.indices.mean_over_base_period(id, base_delivery(subject.tariff, id, base.over?))
    else {
        return Some(Judgement::Open(text!(
            "{name}: the data does not cover its base period",
            "{name}: Die Daten decken den Basiszeitraum nicht ab"
        )));
    };
    let rounded = Figure::new(mean.round(base.figure.decimals), base.figure.decimals);
    let agrees = rounded.value == base.figure.value
        || index.rounding.as_ref().is_some_and(|rounding| rounding.apply(&mean).value == base.figure.value);
    let message = text!(
        "The base value of {name} is {stated}, but the data's mean for {over} is {rounded}; {side}",
        "Der Basiswert von {name} ist {stated}, der Mittelwert der Daten für {over} aber {rounded}; {side}",
        side = super::higher_element_favours(index.role, base.figure.value < mean),
        stated = base.figure,
        over = Period::span(base.over?),
        rounded
    );
    let help = text!(
        "Check the base value, its period and its base year, and whether the series was revised.",
        "Prüfen Sie Basiswert, Zeitraum und Basisjahr, und ob die Reihe revidiert wurde."
    );
    Some(
        (!agrees)
            .then(|| {
                Diagnostic::warning(Code::BaseValueDiffers, message).at(base.span).help(help).concerning(&index.head)
            })
            .into(),
    )
}

fn check(subject: &Subject<'_>) -> Verdict {
    subject.tariff.index_ids().filter_map(|id| judge(subject, id)).collect()
}
