//! A fee for bills or for information on consumption.

use crate::audit::review::Subject;
use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::key;
use crate::base::number::Number;
use crate::base::text::text;
use crate::base::unit::Dimension;
use crate::language::model::{Head, Node, Price, Row, Version};

pub static RULE: Rule = Rule {
    code: Code::BillingFee,
    topic: Topic::Contract,
    title: || text!("Fee for bills", "Entgelt für Abrechnungen"),
    source: "§ 4 Abs. 1 FFVAV",
    demands: || {
        text!("No price is named as a fee for bills.", "Kein Preis ist als Entgelt für Abrechnungen bezeichnet.")
    },
    why: || {
        text!(
            "Bills and information on consumption are free of charge. Whether that reaches extra bills is arguable. The rule goes by a price's name and title.",
            "Abrechnungen und Verbrauchsinformationen sind unentgeltlich. Ob das auch für zusätzliche Abrechnungen gilt, ist offen. Die Regel richtet sich nach Name und Titel des Preises."
        )
    },
    bad: "price billing_fee \"Jahresabrechnung\": EUR/year { base 25 }",
    good: "# Bills are free.",
    check,
};

fn is_for_bills(head: &Head) -> bool {
    // A Verrechnungspreis is for the meter.
    let words =
        [key(&head.name), key(head.title_or_name())].join(" ").replace("verrechnung", "").replace("berechnung", "");
    ["rechnung", "verbrauchsinformation", "billing", "invoice", "extrabill"].iter().any(|word| words.contains(word))
        && !["mahn", "reminder", "dunning", "grundpreis", "leistungspreis", "messpreis"]
            .iter()
            .any(|word| words.contains(word))
}

fn check(subject: &Subject<'_>) -> Verdict {
    let is_no_fee = |version: &Version| {
        let costs_nothing =
            |row: &Row| row.rate.constant() == Some(Number::ZERO) || matches!(row.rate.node, Node::Negate(_));
        version.unit.dimension() == Dimension::ENERGY_PRICE
            || (!version.rows().is_empty() && version.rows().iter().all(costs_nothing))
    };
    let finding = |price: &Price| {
        (is_for_bills(&price.head) && !price.versions.iter().all(is_no_fee)).then(|| {
            let message = text!("{name} seems to be a fee for bills", "{name} ist offenbar ein Entgelt für Abrechnungen", name = price.head.label());
            let help = text!(
                "The yearly bill must be free. For extra bills, record why a fee is allowed.",
                "Die Jahresabrechnung muss unentgeltlich sein. Halten Sie für zusätzliche Abrechnungen fest, warum ein Entgelt zulässig ist."
            );
            Diagnostic::warning(Code::BillingFee, message).help(help).concerning(&price.head)
        })
    };
    subject.tariff.prices.iter().map(finding).collect()
}
