//! A contract that sets provisions of the AVBFernwärmeV aside.

use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Spanned;
use crate::base::statute::Provision;
use crate::base::text::text;
use crate::language::model::Exclusion;

pub static RULE: Rule = Rule {
    code: Code::StatuteExcluded,
    topic: Topic::Contract,
    title: || text!("Statute excluded", "Ausschluss von Vorschriften"),
    source: "§ 1 Abs. 3 AVBFernwärmeV",
    demands: || text!("The contract excludes none of §§ 2 to 34.", "Der Vertrag schließt keinen der §§ 2 bis 34 aus."),
    why: || {
        text!(
            "A contract may deviate only if one on the statutory terms was offered too, and the customer expressly agreed. It may never deviate from § 18 Abs. 1 and § 24 Abs. 1.",
            "Ein Vertrag darf nur abweichen, wenn auch einer zu den Bedingungen der Verordnung angeboten wurde und der Kunde ausdrücklich einverstanden ist. Von § 18 Abs. 1 und § 24 Abs. 1 darf er nie abweichen."
        )
    },
    bad: "excludes \"§ 24 Abs. 4 Satz 1\" { clause \"§ 2\" }",
    good: "# The contract excludes no provision.",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let finding = |exclusion: &Exclusion, provision: &Spanned<String>| {
        let excluded = &provision.value;
        let touches = |binding: &&str| Provision::covers(excluded, binding) || Provision::covers(binding, excluded);
        let binding = ["§ 18 Abs. 1", "§ 24 Abs. 1"].into_iter().find(touches);
        let message = match binding {
            Some(_) => text!(
                "The contract excludes {excluded}, which can never be agreed",
                "Der Vertrag schließt {excluded} aus; das kann nie vereinbart werden"
            ),
            None => text!("The contract excludes {excluded}", "Der Vertrag schließt {excluded} aus"),
        };
        let help = match binding {
            Some(binding) => text!(
                "§ 1 Abs. 3 Satz 3 allows no deviation from {binding}.",
                "Von {binding} lässt § 1 Abs. 3 Satz 3 keine Abweichung zu."
            ),
            None => text!(
                "It holds only if the statutory terms were offered too, the customer expressly agreed, and it passes §§ 305 to 310 BGB.",
                "Das gilt nur, wenn auch die Bedingungen der Verordnung angeboten wurden, der Kunde ausdrücklich zugestimmt hat und die Klausel den §§ 305 bis 310 BGB standhält."
            ),
        };
        // § 1 gives the customer no right to lose; it only says to whom the others apply.
        let is_scope_only = Provision::all_in(excluded).len() == 1 && Provision::covers("§ 1", excluded);
        (!is_scope_only).then(|| {
            Diagnostic::warning(Code::StatuteExcluded, message)
                .at(provision.span)
                .about(excluded)
                .help(help)
                .concerning(&exclusion.head)
        })
    };
    subject
        .tariff
        .exclusions
        .iter()
        .flat_map(|exclusion| exclusion.provisions.iter().map(|provision| finding(exclusion, provision)))
        .chain([None])
        .collect()
}
