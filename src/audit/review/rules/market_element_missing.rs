//! An energy price that does not follow the heat market.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::RoleKind;

pub static RULE: Rule = Rule {
    code: Code::MarketElementMissing,
    topic: Topic::CostAndMarket,
    title: || text!("No market element", "Marktelement fehlt"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 1.6.2022, VIII ZR 287/20; BGH, 6.7.2022, VIII ZR 28/21",
    demands: || text!("Each energy price follows the heat market.", "Jeder Arbeitspreis folgt dem Wärmemarkt."),
    why: || {
        text!(
            "A price clause must reflect the heat market as well as the supplier's costs. This is asked of energy prices only. An index with a weight of zero, or whose terms cancel, does not count.",
            "Eine Preisänderungsklausel muss neben den Kosten auch den Wärmemarkt berücksichtigen. Verlangt wird das nur vom Arbeitspreis. Ein Index mit dem Gewicht null oder mit Termen, die sich aufheben, zählt nicht."
        )
    },
    bad: "formula AP0 * (0.3 + 0.7 * G/G0)",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |price: &Examined<'_>| match price.unclear_roles() {
        _ if price.has(RoleKind::Market) => Judgement::Passed,
        Some(why) => Judgement::Open(why),
        None => {
            let message =
                text!("No market element moves {name}", "{name} enthält kein Marktelement", name = price.name());
            let help = text!(
                "Add an index of the heat market with “role market”, such as the Wärmepreisindex (CC13-77).",
                "Ergänzen Sie einen Index des Wärmemarkts mit „role market“, etwa den Wärmepreisindex (CC13-77)."
            );
            Judgement::Found(price.finding(Diagnostic::error(Code::MarketElementMissing, message).help(help)))
        }
    };
    subject.prices().filter(|price| price.is_energy_clause()).map(judge).collect()
}
