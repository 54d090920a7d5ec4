//! An energy price whose costs leave out the fuel.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::RoleKind;

pub static RULE: Rule = Rule {
    code: Code::FuelElementMissing,
    topic: Topic::CostAndMarket,
    title: || text!("No fuel element", "Brennstoffelement fehlt"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 6.4.2011, VIII ZR 273/09",
    demands: || text!("Each energy price follows a fuel.", "Jeder Arbeitspreis folgt einem Brennstoff."),
    why: || {
        text!(
            "The cost element must follow the fuel that is mainly used. Without a fuel element there is also no share to show under Satz 3.",
            "Das Kostenelement muss dem überwiegend eingesetzten Brennstoff folgen. Ohne Brennstoffelement lässt sich auch kein Anteil nach Satz 3 ausweisen."
        )
    },
    bad: "role wages",
    good: "role fuel gas",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |price: &Examined<'_>| match price.unclear_roles() {
        _ if price.has(RoleKind::Fuel) => Judgement::Passed,
        Some(why) => Judgement::Open(why),
        None => {
            let message = text!(
                "No fuel element moves {name}",
                "{name} enthält keinen Faktor für die Brennstoffkosten",
                name = price.name()
            );
            let help = text!(
                "Add an index with “role fuel …”, or record why the supplier has no fuel costs.",
                "Ergänzen Sie einen Index mit „role fuel …“, oder halten Sie fest, warum der Versorger keine Brennstoffkosten hat."
            );
            Judgement::Found(price.finding(Diagnostic::warning(Code::FuelElementMissing, message).help(help)))
        }
    };
    subject.prices().filter(|price| price.is_energy_clause()).map(judge).collect()
}
