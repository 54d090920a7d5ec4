//! A base value that is formed otherwise than the value that it is compared with.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::calendar::{Days, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::{Index, IndexId, Version, Window};

pub static RULE: Rule = Rule {
    code: Code::BasePeriodDiffers,
    topic: Topic::Transparency,
    title: || text!("Base periods do not match", "Basiszeiträume passen nicht zusammen"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!(
            "Base values are formed like the current values, and for one point in time.",
            "Die Basiswerte sind wie die laufenden Werte gebildet, und für denselben Zeitpunkt."
        )
    },
    why: || {
        text!(
            "A three-month base under a twelve-month mean builds the season into the price. Base values from different times build in whatever happened between them.",
            "Ein Basiswert aus drei Monaten unter einem Zwölfmonatsmittel trägt die Jahreszeit in den Preis. Basiswerte aus verschiedenen Zeiten tragen hinein, was dazwischen geschah."
        )
    },
    bad: "base 100 over 2021-01 to 2021-03",
    good: "base 100 over 2021-01 to 2021-12",
    check,
};

/// An index's base period beside its window for one adjustment.
struct Periods<'p> {
    index: &'p Index,
    base: Days,
    window: Days,
}

impl Periods<'_> {
    fn months_back(&self) -> i32 {
        self.window.last.month().since(self.base.last.month())
    }
}

fn judge(own: &Periods<'_>, first: &Periods<'_>) -> Option<Diagnostic> {
    let (name, base, months) = (&own.index.head.name, Period::span(own.base), own.window.months().count());
    let message = if own.base.months().count() != months {
        text!(
            "The base value of {name} is for {base}, but its current value for {months} months",
            "Der Basiswert von {name} gilt für {base}, der laufende Wert aber für {months} Monate",
            base
        )
    } else if own.base != first.base
        && own.months_back() != first.months_back()
        && first.base.months().count() == first.window.months().count()
    {
        text!(
            "The base value of {name} is for {base}, but that of {other} for {others}",
            "Der Basiswert von {name} gilt für {base}, der von {other} aber für {others}",
            base,
            other = first.index.head.name,
            others = Period::span(first.base)
        )
    } else {
        return None;
    };
    let help = text!(
        "Form all base values as the current ones would have been for the base price.",
        "Bilden Sie alle Basiswerte so, wie die laufenden Werte zum Basispreis gebildet worden wären."
    );
    Some(
        Diagnostic::warning(Code::BasePeriodDiffers, message)
            .at(own.index.base.as_ref()?.span)
            .help(help)
            .concerning(&own.index.head),
    )
}

fn check(subject: &Subject<'_>) -> Verdict {
    let tariff = subject.tariff;
    let of_price = |version: &Version| {
        let periods = |id: IndexId| {
            let (index, adjustment) = (&tariff[id], version.schedule?.sample_dates().next()?);
            Some(Periods {
                index,
                base: index.base.as_ref()?.over?,
                window: index.window.as_ref().filter(|window| window.value != Window::InForce)?.value.days(adjustment),
            })
        };
        let all: Vec<Periods<'_>> = version.reads.indices().into_iter().filter_map(periods).collect();
        all.iter().filter_map(|own| Some(judge(own, all.first()?))).collect::<Vec<_>>()
    };
    tariff.versions().flat_map(|(_, version)| of_price(version)).collect()
}
