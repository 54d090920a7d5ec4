//! Prose that names other weights than the formula has.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Spanned;
use crate::base::text::text;
use crate::language::model::{Element, RoleKind};

pub static RULE: Rule = Rule {
    code: Code::StatedWeightDiffers,
    topic: Topic::Transparency,
    title: || text!("Words and formula differ", "Wortlaut und Formel widersprechen sich"),
    source: "§ 24 Abs. 4 Satz 2 AVBFernwärmeV",
    demands: || {
        text!(
            "The weights in the contract's prose are those of its formulas.",
            "Die Gewichte im Vertragstext sind die der Formeln."
        )
    },
    why: || {
        text!(
            "Where words and formula differ, a customer cannot tell which price is owed. They are compared exactly: two thirds is not 0.67.",
            "Weichen Text und Formel voneinander ab, kann der Kunde nicht erkennen, welcher Preis geschuldet ist. Verglichen wird exakt: Zwei Drittel sind nicht 0,67."
        )
    },
    bad: "stated weights G 2/3, W 1/3",
    good: "stated weights G 50 %, W 50 %",
    check,
};

fn judge(subject: &Subject<'_>, price: &Examined<'_>, (element, stated): &(Spanned<Element>, Number)) -> Judgement {
    let Some(structure) = &price.structure else {
        return Judgement::Open(text!(
            "{name} has no weights to compare",
            "{name} hat keine Gewichte, die sich vergleichen ließen",
            name = price.name()
        ));
    };
    let listed = structure.weights.iter().find(|(own, _)| own.reference() == element.value.reference());
    let weight =
        listed.map(|(_, weight)| weight.clone()).or_else(|| price.probe.weight_of(element.value)).unwrap_or_default();
    // Prose gives a revenue's weight without its sign.
    let is_revenue = subject
        .tariff
        .role_of(listed.map_or(element.value, |(own, _)| *own))
        .is_some_and(|role| role.kind == RoleKind::Revenue);
    Judgement::from((weight != *stated && !(is_revenue && weight.abs() == *stated)).then(|| {
        let percent = |share: &Number| share * &Number::whole(100);
        let message = text!(
            "The prose gives {element} a weight of {stated} % in {name}, the formula {weight} %",
            "Der Text gibt {element} in {name} ein Gewicht von {stated} %, die Formel {weight} %",
            element = subject.tariff.element_head(element.value).name,
            name = price.name(),
            stated = percent(stated),
            weight = percent(&weight)
        );
        let help = text!(
            "Bring the contract's words and its formula into line.",
            "Bringen Sie Wortlaut und Formel des Vertrags in Einklang."
        );
        Diagnostic::warning(Code::StatedWeightDiffers, message)
            .at(element.span)
            .help(help)
            .concerning(&price.version.head)
    }))
}

fn check(subject: &Subject<'_>) -> Verdict {
    subject
        .prices()
        .flat_map(|price| price.version.stated_weights.iter().map(move |stated| judge(subject, price, stated)))
        .collect()
}
