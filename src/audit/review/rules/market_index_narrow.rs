//! One fuel's price in place of the heat market.

use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::key;
use crate::base::text::text;
use crate::language::model::{Element, Fuel, RoleKind, Tariff};

pub static RULE: Rule = Rule {
    code: Code::MarketIndexNarrow,
    topic: Topic::CostAndMarket,
    title: || text!("Narrow market index", "Enger Marktindex"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; LG Berlin, 26.9.2025, 19 O 270/24 (nur aus Berichten bekannt)",
    demands: || {
        text!(
            "The market element is more than one fuel's price.",
            "Das Marktelement ist mehr als der Preis eines Brennstoffs."
        )
    },
    why: || {
        text!(
            "The statute speaks of the heat market, on which several sources of heat compete. The price of one fuel may not stand for it. That the price of district heat alone is narrow too is an inference from BGH, VIII ZR 287/20, as another court quotes it.",
            "Die Verordnung spricht vom Wärmemarkt, auf dem mehrere Energieträger konkurrieren. Der Preis eines einzelnen bildet ihn womöglich nicht ab. Dass auch der Fernwärmepreis allein zu eng ist, ist ein Schluss aus BGH, VIII ZR 287/20, wie ein anderes Gericht es zitiert."
        )
    },
    bad: "role market oil",
    good: "role market",
    check,
};

/// The one source of heat that a market element stands for, by its role or else by its series.
fn single_source(tariff: &Tariff, element: Element) -> Option<Fuel> {
    let series = element.index().and_then(|id| tariff[id].series.as_ref()).map(|series| key(&series.name));
    let named = tariff.role_of(element)?.fuel.filter(|fuel| *fuel != Fuel::Other);
    match series.as_deref().unwrap_or_default() {
        _ if named.is_some_and(|fuel| fuel != Fuel::Heat) => named,
        "cc1377" => None,
        code if ["gp19353", "gp09353", "cc130455"].iter().any(|district_heat| code.starts_with(district_heat)) => {
            Some(Fuel::Heat)
        }
        _ => named,
    }
}

fn check(subject: &Subject<'_>) -> Verdict {
    let tariff = subject.tariff;
    let judge = |price: &Examined<'_>| {
        let is_market =
            |element: &&Element| tariff.role_of(**element).is_some_and(|role| role.kind == RoleKind::Market);
        let mut fuels = price.moving.iter().filter(is_market).map(|element| single_source(tariff, *element));
        let fuel = fuels.next().flatten().filter(|first| fuels.all(|other| other == Some(*first)))?;
        let message = text!(
            "The whole market element of {name} is the price of {fuel}",
            "Das ganze Marktelement von {name} ist der Preis für {fuel}",
            name = price.name(),
            fuel = if fuel == Fuel::Heat { text!("district heat", "Fernwärme") } else { fuel.name() }
        );
        let help = text!(
            "Consider a broader index, such as the Wärmepreisindex (CC13-77).",
            "Erwägen Sie einen breiteren Index, etwa den Wärmepreisindex (CC13-77)."
        );
        Some(price.finding(Diagnostic::warning(Code::MarketIndexNarrow, message).help(help)))
    };
    subject.prices().filter(|price| price.is_energy_clause() && price.has(RoleKind::Market)).map(judge).collect()
}
