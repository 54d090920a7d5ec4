//! Prices that the supplier may set as it sees fit.

use crate::audit::review::Subject;
use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::base::text::text;
use crate::language::model::{Reason, Reservation, Reserved};

pub static RULE: Rule = Rule {
    code: Code::DiscretionaryPrice,
    topic: Topic::NoUnilateralChange,
    title: || text!("Price change at discretion", "Preisänderung nach Ermessen"),
    source: "§ 24 Abs. 4 AVBFernwärmeV; BGH, 26.1.2022, VIII ZR 175/19",
    demands: || text!("No price can be changed at discretion.", "Kein Preis kann nach Ermessen geändert werden."),
    why: || {
        text!(
            "Prices for district heat change by a clause that names its factors, and not at the supplier's discretion.",
            "Fernwärmepreise ändern sich nach einer Klausel, die ihre Faktoren nennt, und nicht nach dem Ermessen des Versorgers."
        )
    },
    bad: "reserves price change { reason discretion }",
    good: "# The contract reserves no change.",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let finding = |Reservation { head, what, reasons }: &Reservation| {
        (*what == Reserved::Price && reasons.contains(&Reason::Discretion)).then(|| {
            let message = text!("The supplier may change prices at its discretion", "Der Versorger darf die Preise nach Ermessen ändern");
            let help = text!(
                "A rise that rests on this alone is open to attack. It takes a price clause or the customer's consent.",
                "Eine allein darauf gestützte Erhöhung ist angreifbar. Nötig ist eine Preisänderungsklausel oder die Zustimmung des Kunden."
            );
            Diagnostic::warning(Code::DiscretionaryPrice, message).about(what.word()).help(help).concerning(head)
        })
    };
    subject.tariff.reservations.iter().map(finding).chain([None]).collect()
}
