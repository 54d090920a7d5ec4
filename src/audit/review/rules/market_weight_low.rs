//! A market element that hardly counts.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::RoleKind;

pub static RULE: Rule = Rule {
    code: Code::MarketWeightLow,
    topic: Topic::CostAndMarket,
    title: || text!("Light market element", "Geringes Gewicht des Marktelements"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 6.4.2011, VIII ZR 273/09",
    demands: || {
        text!("The market element has a weight that counts.", "Das Marktelement hat ein nennenswertes Gewicht.")
    },
    why: || {
        text!(
            "Costs and the market rank equally, but the statute names no weights. The threshold of 20 % is this program's own.",
            "Kosten und Markt haben den gleichen Rang, doch die Verordnung nennt keine Gewichte. Die Schwelle von 20 % setzt dieses Programm."
        )
    },
    bad: "formula AP0 * (0.9 * G/G0 + 0.1 * W/W0)",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let least = &subject.options.least_market_weight;
    let judge = |price: &Examined<'_>| {
        let Some(structure) = &price.structure else {
            return Judgement::Open(text!(
                "{name} has no weights to compare",
                "{name} hat keine Gewichte, die sich vergleichen ließen",
                name = price.name()
            ));
        };
        let weight = structure.weight_of(subject.tariff, RoleKind::Market);
        Judgement::from((weight < *least).then(|| {
        let message = text!(
            "The market element of {name} weighs {weight}, less than {least}; the statute itself names no number",
            "Das Marktelement von {name} wiegt {weight}, weniger als {least}; die Verordnung selbst nennt keine Zahl",
            name = price.name(), weight = weight.as_percent(), least = least.as_percent()
        );
        price.finding(Diagnostic::warning(Code::MarketWeightLow, message).help(text!("Record why this weight is appropriate, or agree a higher one.", "Halten Sie fest, warum dieses Gewicht angemessen ist, oder vereinbaren Sie ein höheres.")))
    }))
    };
    subject.prices().filter(|price| price.is_energy_clause() && price.has(RoleKind::Market)).map(judge).collect()
}
