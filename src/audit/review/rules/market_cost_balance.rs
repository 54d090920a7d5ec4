//! Costs and the market far from equal rank.

use crate::audit::review::rule::{Judgement, Rule, Topic, Verdict};
use crate::audit::review::{Examined, Subject};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::language::model::RoleKind;

pub static RULE: Rule = Rule {
    code: Code::MarketCostBalance,
    topic: Topic::CostAndMarket,
    title: || text!("Costs and market out of balance", "Kosten und Markt im Ungleichgewicht"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 6.4.2011, VIII ZR 273/09; Bundeskartellamt, Vorwürfe vom März 2025 (nur aus Berichten bekannt)",
    demands: || text!("Costs and the market weigh about alike.", "Kosten und Markt wiegen etwa gleich schwer."),
    why: || {
        text!(
            "Costs and the market rank equally. By reports, too light a market element was the cartel office's main charge against four networks; it named no threshold, and no final decision is known. A third and two thirds, without the fixed share, are this program's thresholds.",
            "Kosten und Markt haben den gleichen Rang. Ein zu leichtes Marktelement war nach Berichten der Hauptvorwurf des Bundeskartellamts gegen vier Netze; eine Schwelle nannte es nicht, und eine abschließende Entscheidung ist nicht bekannt. Ein Drittel und zwei Drittel, ohne den Fixanteil, sind Schwellen dieses Programms."
        )
    },
    bad: "formula AP0 * (0.8 * G/G0 + 0.2 * W/W0)",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

fn judge(subject: &Subject<'_>, price: &Examined<'_>) -> Judgement {
    let name = price.name();
    if let Some(why) = price.unclear_roles() {
        return Judgement::Open(why);
    }
    let Some((structure, cost)) = price.structure.as_ref().zip(price.cost_weight()) else {
        return Judgement::Open(text!(
            "{name} has no weights to compare",
            "{name} hat keine Gewichte, die sich vergleichen ließen",
            name
        ));
    };
    let market = structure.weight_of(subject.tariff, RoleKind::Market);
    let share = market.checked_div(&(&market + &cost)).filter(|_| market.is_positive() && cost.is_positive());
    let Some(share) = share.filter(|share| !(Number::ratio(1, 3)..=Number::ratio(2, 3)).contains(share)) else {
        return Judgement::Passed;
    };
    let message = text!(
        "In {name}, costs weigh {cost} and the market {market}; the market has {share} of the two",
        "In {name} wiegen die Kosten {cost} und der Markt {market}; auf den Markt entfallen {share} von beiden",
        name,
        cost = cost.as_percent(),
        market = market.as_percent(),
        share = share.as_percent()
    );
    let help = text!(
        "Record why this split is appropriate, or agree a more even one.",
        "Halten Sie fest, warum diese Aufteilung angemessen ist, oder vereinbaren Sie eine ausgewogenere."
    );
    Judgement::Found(price.finding(Diagnostic::warning(Code::MarketCostBalance, message).help(help)))
}

fn check(subject: &Subject<'_>) -> Verdict {
    let has_both =
        |price: &&Examined<'_>| price.is_energy_clause() && price.has(RoleKind::Market) && price.has_cost_element();
    subject.prices().filter(has_both).map(|price| judge(subject, price)).collect()
}
