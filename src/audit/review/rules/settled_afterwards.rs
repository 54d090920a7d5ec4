//! A price that is known only after the heat has been used.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, text};
use crate::language::model::{Frequency, Index, Reference, RoleKind, Schedule, Version, Window};
use crate::language::phrase::formula::called;

pub static RULE: Rule = Rule {
    code: Code::SettledAfterwards,
    topic: Topic::Transparency,
    title: || text!("Price known only afterwards", "Preis steht erst nachträglich fest"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!(
            "Each price can be worked out on the day that it takes effect.",
            "Jeder Preis lässt sich an dem Tag berechnen, ab dem er gilt."
        )
    },
    why: || {
        text!(
            "If a window reaches past the adjustment date, the customer buys without knowing the price. Tables in the contract, and a year's value for emissions or levies, are set in advance and do not count.",
            "Reicht ein Bezugszeitraum über den Anpassungstermin hinaus, bezieht der Kunde Wärme, ohne den Preis zu kennen. Tabellen im Vertrag und Jahreswerte für Emissionen oder Umlagen stehen vorher fest und zählen nicht."
        )
    },
    bad: "mean from Jan Y to Dec Y",
    good: "mean of 12 months lag 3 months",
    check,
};

fn is_known_too_late(index: &Index, adjustment: Date) -> bool {
    let window = index.window.as_ref().map(|window| window.value);
    let is_mean = matches!(window, Some(Window::Trailing { .. } | Window::Between(..)));
    let set_in_advance = !index.values.is_empty()
        || (!is_mean && index.role.is_some_and(|role| matches!(role.kind, RoleKind::Emissions | RoleKind::Levy)));
    let last = match window {
        None | Some(Window::InForce) if matches!(index.frequency, Frequency::Dated | Frequency::Daily) => return false,
        window => window.unwrap_or(Window::InForce).days(adjustment).last,
    };
    !set_in_advance && last >= adjustment
}

fn check(subject: &Subject<'_>) -> Verdict {
    let tariff = subject.tariff;
    let judge = |(version, schedule): (&Version, Schedule)| {
        let read_now = version
            .reads
            .indices()
            .into_iter()
            .filter(|id| version.reads.now.contains_key(&Reference::Index(*id)))
            .map(|id| &tariff[id]);
        let late = Text::all_of(
            read_now
                .filter(|index| schedule.sample_dates().any(|date| is_known_too_late(index, date)))
                .map(|index| &index.head.name),
        );
        (!late.is_empty()).then(|| {
            let message = text!(
                "{name} is known only after it has taken effect, because of {late}",
                "{name} steht erst fest, nachdem er schon gilt, wegen {late}",
                name = called(&version.head),
                late
            );
            let help = text!(
                "Consider a window that ends before the adjustment date.",
                "Erwägen Sie einen Bezugszeitraum, der vor dem Anpassungstermin endet."
            );
            Diagnostic::warning(Code::SettledAfterwards, message).help(help).concerning(&version.head)
        })
    };
    tariff.versions().filter_map(|(_, version)| Some((version, version.schedule?))).map(judge).collect()
}
