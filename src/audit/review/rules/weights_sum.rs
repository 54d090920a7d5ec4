//! A formula that moves the price although no index has moved.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::language::phrase::formula::called;

pub static RULE: Rule = Rule {
    code: Code::WeightsSum,
    topic: Topic::CostAndMarket,
    title: || text!("Weights do not add up to 100 %", "Gewichte ergeben nicht 100 %"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || {
        text!(
            "At base values each formula gives its base price.",
            "Mit den Basiswerten ergibt jede Formel ihren Basispreis."
        )
    },
    why: || {
        text!(
            "If the weights and the fixed share do not add up to 100 %, the price changes without any change in costs or the market. It is often a typing error.",
            "Ergeben Gewichte und Fixanteil nicht 100 %, ändert sich der Preis, ohne dass sich Kosten oder Markt ändern. Oft ist es ein Tippfehler."
        )
    },
    bad: "formula AP0 * (0.5 * G/G0 + 0.55 * W/W0)",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |price: &Examined<'_>| {
        let Some(structure) = &price.structure else {
            return Judgement::Open(text!(
                "{name} has no weights to add up",
                "{name} hat keine Gewichte, die sich addieren ließen",
                name = price.name()
            ));
        };
        Judgement::from((structure.sum != Number::ONE).then(|| {
            let sum = &structure.sum * &Number::whole(100);
            let message = text!(
                "At base values the formula of {name} gives {sum} % of the base price{added}; {side}",
                "Mit den Basiswerten ergibt die Formel von {name} {sum} % des Basispreises{added}; {side}",
                added = (!structure.left_out.is_empty())
                    .then(|| text!(", without its added term", ", ohne ihren Zuschlag")),
                side = crate::audit::verify::favours(structure.sum > Number::ONE),
                name = price.name(),
                sum
            );
            price.finding(Diagnostic::warning(Code::WeightsSum, message).help(text!(
                "Hold each weight and base value against the contract.",
                "Gleichen Sie jedes Gewicht und jeden Basiswert mit dem Vertrag ab."
            )))
        }))
    };
    let untried = subject.prices().filter(|price| price.has_untried_cases).map(|price| {
        Judgement::Open(text!(
            "{name} has more cases than were tried",
            "{name} hat mehr Fälle, als durchgerechnet wurden",
            name = called(&price.version.head)
        ))
    });
    subject.prices().filter(|price| price.probe.base_price().is_some()).map(judge).chain(untried).collect()
}
