//! A table in the contract that the world has left behind.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::calendar::Period;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::data::series::Value;
use crate::language::model::{IndexId, Version};

pub static RULE: Rule = Rule {
    code: Code::TableOutdated,
    topic: Topic::Transparency,
    title: || text!("Outdated table", "Überholte Tabelle"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!(
            "Tables in the contract agree with their series, and have not run out.",
            "Tabellen im Vertrag stimmen mit ihrer Reihe überein und sind nicht ausgelaufen."
        )
    },
    why: || {
        text!(
            "Where a contract copies figures from a statute that later changes, it is unclear which of the two holds. Where the table ends, the clause gives no price.",
            "Übernimmt ein Vertrag Zahlen aus einem Gesetz, das sich später ändert, ist unklar, was gilt. Wo die Tabelle endet, ergibt die Klausel keinen Preis."
        )
    },
    bad: "values { 2026: 45 }",
    good: "values { 2026: 60, 2027: 65 }",
    check,
};

fn differences(subject: &Subject<'_>, id: IndexId) -> Vec<Judgement> {
    let (index, name) = (&subject.tariff[id], &subject.tariff[id].head.name);
    let Some(merged) = subject.market.indices.series(id).ok().filter(|merged| !merged.parts.is_empty()) else {
        return index
            .series
            .iter()
            .map(|_| {
                Judgement::Open(text!("{name}: the data lacks its series", "{name}: In den Daten fehlt die Reihe"))
            })
            .collect();
    };
    let values = merged.values(index.base_year().or(merged.base_years().first().copied().flatten()), None);
    let compare = |(period, value): (&Period, &Value)| {
        let row = index.values.on(period.days.first).filter(|row| row.days.covers(period.days))?;
        let message = text!(
            "The contract's table has {own} for {name} in {period}, but the series {published}; {side}",
            "Der Vertrag setzt {name} für {period} mit {own} an; veröffentlicht ist {published}; {side}",
            side = super::higher_element_favours(index.role, row.figure.value > value.figure.value),
            own = row.figure,
            period,
            published = value.figure
        );
        let help = text!(
            "Prices follow the table. Settle which of the two is meant.",
            "Die Preise folgen der Tabelle. Klären Sie, was von beidem gemeint ist."
        );
        Some(
            (row.figure.value != value.figure.value)
                .then(|| {
                    Diagnostic::warning(Code::TableOutdated, message).at(row.span).help(help).concerning(&index.head)
                })
                .into(),
        )
    };
    values.iter().filter_map(compare).collect()
}

/// A table that copies a series should also have the next adjustment's row.
fn run_out(subject: &Subject<'_>, id: IndexId) -> Option<Diagnostic> {
    let (tariff, day) = (subject.tariff, subject.options.day);
    let (index, last) = (&tariff[id], tariff[id].values.0.last()?);
    let lacks_row = |version: &Version| {
        let schedule = version.schedule.filter(|_| version.reads.indices().contains(&id))?;
        let adjustment =
            if index.series.is_some() { schedule.after(schedule.latest(day)) } else { schedule.latest(day) };
        let needed = index.window.as_ref().map_or(adjustment, |window| window.value.days(adjustment).last);
        let is_read =
            version.valid.within(tariff.valid).last >= adjustment.max(day) && index.successor_on(adjustment).is_none();
        (is_read && needed > last.days.last).then_some(adjustment)
    };
    let adjustment = tariff.versions().find_map(|(_, version)| lacks_row(version))?;
    let message = text!(
        "The table of {name} ends with {last}, so it has no value for the adjustment on {adjustment}",
        "Die Tabelle von {name} endet mit {last}; für die Anpassung am {adjustment} hat sie keinen Wert",
        name = index.head.name,
        last = last.period,
        adjustment
    );
    let help = text!(
        "Agree further values, or refer to the series itself.",
        "Vereinbaren Sie weitere Werte, oder verweisen Sie auf die Reihe selbst."
    );
    Some(Diagnostic::warning(Code::TableOutdated, message).at(last.span).help(help).concerning(&index.head))
}

fn check(subject: &Subject<'_>) -> Verdict {
    let with_table = subject.tariff.index_ids().filter(|id| !subject.tariff[*id].values.is_empty());
    with_table.flat_map(|id| differences(subject, id).into_iter().chain([run_out(subject, id).into()])).collect()
}
