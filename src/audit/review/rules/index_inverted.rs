//! A ratio upside down, or a sign the wrong way round.

use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::audit::review::{Examined, Subject};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::language::model::{Element, RoleKind, Tariff};

pub static RULE: Rule = Rule {
    code: Code::IndexInverted,
    topic: Topic::CostAndMarket,
    title: || text!("Index works the wrong way", "Index wirkt in die falsche Richtung"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || {
        text!(
            "Each price moves the same way as its indices.",
            "Jeder Preis bewegt sich in dieselbe Richtung wie seine Indizes."
        )
    },
    why: || {
        text!(
            "A price that falls when costs or the market rise does not reflect them, and rises when they fall. Revenues, shares and quantities may work that way.",
            "Ein Preis, der bei steigenden Kosten oder Marktpreisen sinkt, bildet sie nicht ab und steigt, wenn sie fallen. Für Erlöse, Anteile und Mengen gilt das nicht."
        )
    },
    bad: "formula AP0 * (0.5 * G0/G + 0.5 * W/W0)",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

/// Not a share or a quantity, such as free allowances.
fn is_price_of_something(tariff: &Tariff, element: Element) -> bool {
    let Some(id) = element.index() else { return true };
    let unit = &tariff[id].unit;
    unit.is_none() || ["EUR", "ct"].iter().any(|money| unit.to_string().starts_with(money))
}

fn lowers(price: &Examined<'_>, element: Element) -> bool {
    let prices =
        [50, 90, 100, 110, 150].map(|percent| price.probe.price_with(&[(element, Number::ratio(percent, 100))]));
    // A rebate grows by falling.
    let is_rebate = price.probe.base_price().is_some_and(|base| base.is_negative());
    let prices = prices.map(|own| own.map(|own| if is_rebate { -&own } else { own }));
    prices.iter().all(Option::is_some)
        && prices.is_sorted_by(|lower, higher| lower >= higher)
        && prices.first() != prices.last()
}

fn check(subject: &Subject<'_>) -> Verdict {
    let tariff = subject.tariff;
    let judge = |price: &Examined<'_>| {
        let within = |element: &Element| match *element {
            Element::Let(id) if tariff[id].role.is_some_and(|role| role.kind != RoleKind::Revenue) => {
                price.within(id).collect()
            }
            _ => Vec::new(),
        };
        let is_cost_or_market =
            |element: &Element| tariff.role_of(*element).is_some_and(|role| role.kind != RoleKind::Revenue);
        let elements = price.moving.iter().copied().chain(price.moving.iter().flat_map(within));
        let inverted =
            elements.filter(|own| is_cost_or_market(own) && is_price_of_something(tariff, *own) && lowers(price, *own));
        let names =
            Some(Text::one_of(inverted.map(|own| tariff.element_label(own)))).filter(|names| !names.is_empty())?;
        let message =
            text!("{name} falls when {names} rises", "{name} sinkt, wenn {names} steigt", name = price.name(), names);
        let help = text!(
            "Hold the ratio and its sign against the contract. If the index stands for income, give it “role revenue”.",
            "Gleichen Sie Bruch und Vorzeichen mit dem Vertrag ab. Steht der Index für Einnahmen, geben Sie ihm „role revenue“."
        );
        Some(price.finding(Diagnostic::warning(Code::IndexInverted, message).help(help)))
    };
    subject.prices().filter(|price| price.version.schedule.is_some()).map(judge).collect()
}
