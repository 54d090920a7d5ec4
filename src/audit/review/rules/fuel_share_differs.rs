//! A price sheet that shows something else than fuel's share of the change.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Figure;
use crate::base::source::Spanned;
use crate::base::text::text;
use crate::engine::analysis::{ChangeOutcome, Structure};
use crate::engine::prices::{Customer, Evaluator};
use crate::language::model::{PriceId, Published, RoleKind};

pub static RULE: Rule = Rule {
    code: Code::FuelShareDiffers,
    topic: Topic::FuelShare,
    title: || text!("Fuel's share misstated", "Brennstoffanteil unrichtig ausgewiesen"),
    source: "§ 24 Abs. 4 Satz 3 AVBFernwärmeV",
    demands: || {
        text!(
            "The fuel share on a price sheet is fuel's share of that change.",
            "Der Brennstoffanteil im Preisblatt ist der Anteil an dieser Preisänderung."
        )
    },
    why: || {
        text!(
            "The statute asks for fuel's share of each price change. That is not its weight in the formula, and can be negative or above 100 %.",
            "Die Verordnung verlangt den Anteil der Brennstoffe an der jeweiligen Preisänderung. Das ist nicht ihr Gewicht in der Formel und kann negativ oder über 100 % sein."
        )
    },
    bad: "fuel share 50 %",
    good: "fuel share 100 %",
    check,
};

fn judge(subject: &Subject<'_>, block: &Published, price: PriceId, stated: &Spanned<Figure>) -> Judgement {
    let (tariff, name, day) = (subject.tariff, subject.tariff[price].head.symbol_or_title(), block.days.first);
    let evaluator = Evaluator::new(subject.market, Customer::on(tariff, subject.givens, day));
    let value = evaluator.clause_price(price, day).ok().filter(|value| !value.trace.carried);
    let share = value.and_then(|value| {
        if let ChangeOutcome::Known(change) = evaluator.change(&value) { change.fuel_share(tariff) } else { None }
    });
    let Some(share) = share.map(|share| Figure::percent(&share)) else {
        return Judgement::Open(text!(
            "{name}: no share can be worked out for {day}",
            "{name}: Für den {day} lässt sich kein Anteil berechnen",
            day
        ));
    };
    let weight = Structure::of(subject.market, &evaluator.customer, price, day)
        .map(|own| Figure::percent(&own.weight_of(tariff, RoleKind::Fuel)));
    let message = match weight.is_some_and(|weight| weight.value.round(stated.value.decimals) == stated.value.value) {
        true => text!(
            "For {name} the sheet shows the weight in place of the share: fuel weighs {stated} %, but its share of the change on {day} is {share} %",
            "Das Preisblatt nennt für {name} das Gewicht anstelle des Anteils: Der Brennstoff wiegt {stated} %, sein Anteil an der Preisänderung zum {day} beträgt aber {share} %",
            stated = stated.value,
            day,
            share
        ),
        false => text!(
            "The sheet shows a fuel share of {stated} % for {name}, but fuel's share of the change on {day} is {share} %",
            "Das Preisblatt nennt für {name} einen Brennstoffanteil von {stated} %; der Anteil an der Preisänderung zum {day} beträgt aber {share} %",
            stated = stated.value,
            day,
            share
        ),
    };
    let help = text!(
        "Show the share of the change too; “tariff sheet” does.",
        "Weisen Sie auch den Anteil an der Änderung aus; „tariff sheet“ tut das."
    );
    let differs = share.value.round(stated.value.decimals) != stated.value.value;
    differs
        .then(|| {
            Diagnostic::warning(Code::FuelShareDiffers, message)
                .at(stated.span)
                .about(name)
                .help(help)
                .concerning(&block.head)
        })
        .into()
}

fn check(subject: &Subject<'_>) -> Verdict {
    let listed = subject.tariff.published.iter().flat_map(|block| block.prices.iter().map(move |price| (block, price)));
    listed
        .filter_map(|(block, price)| {
            Some(judge(subject, block, price.price, price.rates.iter().find_map(|rate| rate.fuel_share.as_ref())?))
        })
        .collect()
}
