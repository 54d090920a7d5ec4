//! A published change of price that does not show fuel's share.

use crate::audit::review::Subject;
use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::{Published, PublishedPrice, RoleKind, Tariff, Version};

pub static RULE: Rule = Rule {
    code: Code::FuelShareMissing,
    topic: Topic::FuelShare,
    title: || text!("Fuel's share not stated", "Brennstoffanteil nicht ausgewiesen"),
    source: "§ 24 Abs. 4 Satz 3 AVBFernwärmeV",
    demands: || {
        text!(
            "Each published change shows fuel's share.",
            "Jede veröffentlichte Preisänderung weist den Brennstoffanteil aus."
        )
    },
    why: || {
        text!(
            "Each time the clause is applied, fuel's share of that change must be shown.",
            "Bei jeder Anwendung der Klausel ist der Anteil der Brennstoffkosten an dieser Änderung auszuweisen."
        )
    },
    bad: "{ AP 10.50 }",
    good: "{ AP 10.50 fuel share 100 % }",
    check,
};

/// Not the base price, nor the figures of the block before.
fn is_change(tariff: &Tariff, block: &Published, price: &PublishedPrice, version: &Version) -> bool {
    let figures = |price: &PublishedPrice| price.rates.iter().map(|rate| rate.stated.value.clone()).collect::<Vec<_>>();
    let before = tariff
        .published
        .iter()
        .find(|other| other.days.last.next() == block.days.first)
        .and_then(|other| other.of(price.price));
    let bases = || version.rows().iter().filter_map(|row| Some(row.unit.amount_of(&row.rate.constant()?))).collect();
    !version.waits_on(block.days.first) && before.map_or_else(bases, figures) != figures(price)
}

fn check(subject: &Subject<'_>) -> Verdict {
    let tariff = subject.tariff;
    let judge = |block: &Published, price: &PublishedPrice| {
        let version = tariff[price.price].version_on(block.days.first).filter(|version| version.schedule.is_some())?;
        let has_fuel =
            subject.prices().any(|own| own.version.head.span == version.head.span && own.has(RoleKind::Fuel));
        let first = price.rates.first().filter(|_| has_fuel && is_change(tariff, block, price, version))?;
        let (name, day) = (version.head.symbol_or_title(), block.days.first);
        let message = text!(
            "The change of {name} on {day} is published without fuel's share",
            "Die Änderung von {name} zum {day} ist ohne den Brennstoffanteil veröffentlicht",
            day
        );
        let help = text!(
            "If customers were told it, add it to the row as “fuel share …”. If not, it must be shown; “tariff sheet” works it out.",
            "Wurde er den Kunden mitgeteilt, ergänzen Sie ihn in der Zeile als „fuel share …“. Sonst ist er auszuweisen; „tariff sheet“ berechnet ihn."
        );
        let is_missing = price.rates.iter().all(|rate| rate.fuel_share.is_none());
        Some(is_missing.then(|| {
            Diagnostic::warning(Code::FuelShareMissing, message)
                .at(first.span)
                .about(name)
                .help(help)
                .concerning(&block.head)
        }))
    };
    tariff.published.iter().flat_map(|block| block.prices.iter().filter_map(|price| judge(block, price))).collect()
}
