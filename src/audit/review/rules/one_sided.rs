//! A formula that passes rises on more readily than falls.

use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::text;
use crate::language::model::Element;

pub static RULE: Rule = Rule {
    code: Code::OneSided,
    topic: Topic::CostAndMarket,
    title: || text!("One-sided formula", "Einseitige Formel"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || text!("Falls are passed on as fully as rises.", "Senkungen werden so weitergegeben wie Erhöhungen."),
    why: || {
        text!(
            "A floor or a ratchet keeps the price up when costs and the market fall, so the clause stops reflecting them. A cap is fine, and so is a floor with a cap that is at least as close.",
            "Eine Untergrenze oder der Ausschluss von Senkungen hält den Preis oben, wenn Kosten und Markt sinken; die Klausel bildet sie dann nicht mehr ab. Eine Obergrenze ist unbedenklich, ebenso eine Untergrenze mit mindestens ebenso enger Obergrenze."
        )
    },
    bad: "formula max(AP0, AP0 * (0.5 * G/G0 + 0.5 * W/W0))",
    good: "formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

/// The smallest of some moves, up and down alike, at which the price rises further than it falls.
fn lopsided_at(price: &Examined<'_>) -> Option<Number> {
    let start = price.probe.price_with(&[]).filter(|_| price.has_kinks)?;
    let favours_rises = |price_at: &dyn Fn(&Number) -> Option<Number>, step: &Number| {
        let (up, down) = price_at(&(Number::ONE + step)).zip(price_at(&(Number::ONE - step)))?;
        // A price that has fallen to nothing cannot be asked to fall further.
        Some(up.is_positive() && down.is_positive() && &up + &down > &start + &start)
    };
    [1, 5, 10, 25, 50, 75, 99].map(|percent| Number::ratio(percent, 100)).into_iter().find(|step| {
        let alone =
            |element: &Element| favours_rises(&|factor| price.probe.price_with(&[(*element, factor.clone())]), step);
        // Only moving all together reaches a floor far down; but a product of elements curves that way by itself.
        let is_stuck_low =
            || price.with_all_at(&(Number::ONE - step)) == price.with_all_at(&(Number::ONE - step - Number::place(3)));
        price.moving.iter().any(|element| alone(element) == Some(true))
            || (favours_rises(&|factor| price.with_all_at(factor), step) == Some(true) && is_stuck_low())
    })
}

fn check(subject: &Subject<'_>) -> Verdict {
    let steps: Vec<Option<Number>> = subject.prices().map(lopsided_at).collect();
    let is_lopsided = |id| subject.prices().zip(&steps).any(|(other, step)| other.id == id && step.is_some());
    let judge = |(price, step): (&Examined<'_>, &Option<Number>)| {
        // A price that only inherits the fault is mended where it comes from.
        let step = step.as_ref().filter(|_| !price.version.reads.prices().into_iter().any(is_lopsided))?;
        let message = text!(
            "{name} rises further than it falls when its indices move by {step} either way",
            "{name} steigt stärker, als er fällt, wenn sich seine Indizes um {step} nach oben oder unten bewegen",
            name = price.name(),
            step = step.as_percent()
        );
        Some(price.finding(Diagnostic::warning(Code::OneSided, message).help(text!(
            "Remove the floor, or limit rises as closely.",
            "Streichen Sie die Untergrenze, oder begrenzen Sie Erhöhungen ebenso eng."
        ))))
    };
    subject.prices().zip(&steps).map(judge).collect()
}
