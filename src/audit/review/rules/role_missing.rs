//! An index of which the file does not say what it stands for.

use std::collections::BTreeSet;

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::Element;

pub static RULE: Rule = Rule {
    code: Code::RoleMissing,
    topic: Topic::CostAndMarket,
    title: || text!("Role of an index not stated", "Rolle eines Index fehlt"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || {
        text!("Each index that moves a price has a role.", "Jeder Index, der einen Preis bewegt, hat eine Rolle.")
    },
    why: || {
        text!(
            "Without roles the review cannot tell costs from the market, and fuel's share of a change comes out too low.",
            "Ohne Rollen kann die Prüfung Kosten nicht vom Markt unterscheiden, und der Brennstoffanteil an einer Änderung fällt zu niedrig aus."
        )
    },
    bad: "# no role",
    good: "role fuel gas",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    // A successor must say for itself what it stands for.
    let own = |element: Element| element.index().map_or(element, Element::Index);
    let elements: BTreeSet<Element> = subject.prices().flat_map(|price| price.probe.elements()).map(own).collect();
    let judge = |element: Element| {
        let head = subject.tariff.element_head(element);
        let help = || {
            text!(
                "Add a line such as “role fuel gas”, “role wages” or “role market”.",
                "Ergänzen Sie eine Zeile wie „role fuel gas“, „role wages“ oder „role market“."
            )
        };
        subject.tariff.role_of(element).is_none().then(|| {
            Diagnostic::warning(
                Code::RoleMissing,
                text!("{name} has no role", "{name} hat keine Rolle", name = head.name),
            )
            .help(help())
            .concerning(head)
        })
    };
    elements.into_iter().map(judge).collect()
}
