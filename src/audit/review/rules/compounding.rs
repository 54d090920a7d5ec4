//! A chain that applies the same change again at every adjustment.

use crate::audit::review::Subject;
use crate::audit::review::rule::{Rule, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::engine::analysis::AtBase;
use crate::engine::prices::Customer;
use crate::language::model::Version;
use crate::language::phrase::formula::called;

pub static RULE: Rule = Rule {
    code: Code::Compounding,
    topic: Topic::CostAndMarket,
    title: || text!("Price moves without its indices", "Preis bewegt sich ohne seine Indizes"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || {
        text!(
            "No price goes on moving while its indices stand still.",
            "Kein Preis ändert sich weiter, während seine Indizes stillstehen."
        )
    },
    why: || {
        text!(
            "A formula that starts from the price before but measures its indices against their base values passes the same change on again each time. So does a fixed yearly rise.",
            "Eine Formel, die vom bisherigen Preis ausgeht, die Indizes aber an ihren Basiswerten misst, gibt dieselbe Änderung jedes Mal erneut weiter. Dasselbe gilt für eine feste jährliche Steigerung."
        )
    },
    bad: "adjusts yearly on 1 Jan from 2026-01-01\n  formula previous(AP) * (0.5 * G/G0 + 0.5 * W/W0)",
    good: "adjusts yearly on 1 Jan\n  formula AP0 * (0.5 * G/G0 + 0.5 * W/W0)",
    check,
};

/// A price that catches up in steps has come to rest by then.
const ADJUSTMENTS: usize = 80;

/// Whether it rises, if it has not come to rest.
fn drift(probe: &AtBase<'_>) -> Option<bool> {
    [110, 90].into_iter().find_map(|percent| {
        let (level, mut price) = (Number::ratio(percent, 100), probe.base_price()?);
        let mut step = Number::ZERO;
        for _ in 0..ADJUSTMENTS {
            let next = probe.next_price_at_rest(&level, &price)?.round(12);
            (step, price) = (&next - &price, next);
            if step.is_zero() || price.abs() > Number::whole(1_000_000_000) || price.abs() < Number::place(7) {
                break;
            }
        }
        (step.abs() * Number::whole(10_000) > price.abs()).then(|| step.is_positive())
    })
}

fn finding(name: Text, version: &Version, rises: bool) -> Diagnostic {
    let message = match rises {
        true => text!(
            "{name} goes on rising at every adjustment while all its indices stand still",
            "{name} steigt bei jeder Anpassung weiter, auch wenn alle Indizes stillstehen",
            name
        ),
        false => text!(
            "{name} goes on falling at every adjustment while all its indices stand still",
            "{name} sinkt bei jeder Anpassung weiter, auch wenn alle Indizes stillstehen",
            name
        ),
    };
    let help = text!(
        "Start from the base price, or measure each index against its own previous value. A fixed rise follows neither costs nor the market.",
        "Gehen Sie vom Basispreis aus, oder messen Sie jeden Index an seinem vorigen Wert. Eine feste Steigerung folgt weder den Kosten noch dem Markt."
    );
    let place = version.formula.as_ref().map_or(version.head.span, |formula| formula.span);
    Diagnostic::warning(Code::Compounding, message).at(place).help(help).concerning(&version.head)
}

fn check(subject: &Subject<'_>) -> Verdict {
    let (tariff, customer) = (subject.tariff, Customer::on(subject.tariff, subject.givens, subject.options.day));
    let chains = subject.examined.iter().filter(|price| price.version.chains(price.id));
    let with_indices = chains.map(|price| Some(finding(price.name(), price.version, drift(&price.probe)?)));
    let is_unexamined =
        |version: &Version| subject.examined.iter().all(|price| price.version.head.span != version.head.span);
    let without =
        tariff.versions().filter(|(id, version)| version.chains(*id) && is_unexamined(version)).map(|(id, version)| {
            let probe =
                AtBase::new(subject.market, &customer, id, version.first_adjustment()?.max(version.valid.first))?;
            Some(finding(called(&version.head), version, drift(&probe)?))
        });
    with_indices.chain(without).chain([None]).collect()
}
