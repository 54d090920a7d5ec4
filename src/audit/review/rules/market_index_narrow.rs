//! One fuel's price in place of the heat market.

use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::model::{Fuel, RoleKind};

pub static RULE: Rule = Rule {
    code: Code::MarketIndexNarrow,
    topic: Topic::CostAndMarket,
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV",
    demands: || {
        text!(
            "The market element is more than one fuel's price.",
            "Das Marktelement ist mehr als der Preis eines Brennstoffs."
        )
    },
    why: || {
        text!(
            "The statute speaks of the heat market, on which several sources of heat compete. The price of one fuel may not stand for it.",
            "Die Verordnung spricht vom Wärmemarkt, auf dem mehrere Energieträger konkurrieren. Der Preis eines einzelnen bildet ihn womöglich nicht ab."
        )
    },
    bad: "role market oil",
    good: "role market",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |price: &Examined<'_>| {
        let mut fuels = price.roles().filter(|role| role.kind == RoleKind::Market).map(|role| role.fuel);
        // The price of heat itself is the market, and "other" names no one fuel.
        let fuel = fuels
            .next()
            .flatten()
            .filter(|first| !matches!(first, Fuel::Heat | Fuel::Other) && fuels.all(|other| other == Some(*first)))?;
        let message = text!(
            "The whole market element of {name} is the price of {fuel}",
            "Das ganze Marktelement von {name} ist der Preis für {fuel}",
            name = price.name(),
            fuel = fuel.name()
        );
        let help = text!(
            "Consider a broader index, such as the Wärmepreisindex (CC13-77).",
            "Erwägen Sie einen breiteren Index, etwa den Wärmepreisindex (CC13-77)."
        );
        Some(price.finding(Diagnostic::warning(Code::MarketIndexNarrow, message).help(help)))
    };
    subject.prices.iter().filter(|price| price.is_energy_clause() && price.has(RoleKind::Market)).map(judge).collect()
}
