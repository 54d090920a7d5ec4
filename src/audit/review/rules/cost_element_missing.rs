//! A price clause that follows none of the supplier's costs.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;

pub static RULE: Rule = Rule {
    code: Code::CostElementMissing,
    topic: Topic::CostAndMarket,
    title: || text!("No cost element", "Kostenelement fehlt"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 6.4.2011, VIII ZR 273/09",
    demands: || {
        text!("Each price clause follows the supplier's costs.", "Jede Preisklausel folgt den Kosten des Versorgers.")
    },
    why: || {
        text!(
            "Costs and the market rank equally, so a clause cannot follow the market alone. A revenue is no cost element.",
            "Kosten und Markt haben den gleichen Rang; eine Klausel kann daher nicht allein dem Markt folgen. Ein Erlös ist kein Kostenelement."
        )
    },
    bad: "formula AP0 * W/W0",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |price: &Examined<'_>| match price.unclear_roles() {
        _ if price.has_cost_element() => Judgement::Passed,
        Some(why) => Judgement::Open(why),
        None => {
            let message =
                text!("No cost element moves {name}", "{name} enthält kein Kostenelement", name = price.name());
            let help = text!(
                "Add an index for what the supplier really pays, such as fuel or wages.",
                "Ergänzen Sie einen Index für die tatsächlichen Kosten des Versorgers, etwa Brennstoff oder Löhne."
            );
            Judgement::Found(price.finding(Diagnostic::error(Code::CostElementMissing, message).help(help)))
        }
    };
    subject.prices().filter(|price| price.version.schedule.is_some() || price.is_energy_clause()).map(judge).collect()
}
