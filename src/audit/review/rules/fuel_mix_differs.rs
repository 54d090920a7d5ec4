//! A main fuel that has no index.

use crate::audit::review::rule::Judgement;
use crate::audit::review::{Examined, Rule, Subject, Topic, Verdict};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;

pub static RULE: Rule = Rule {
    code: Code::FuelMixDiffers,
    topic: Topic::CostAndMarket,
    title: || text!("Indices do not match the fuel mix", "Indizes passen nicht zum Brennstoffmix"),
    source: "§ 24 Abs. 4 Satz 1 AVBFernwärmeV; BGH, 6.4.2011, VIII ZR 273/09; BGH, 19.7.2017, VIII ZR 268/15",
    demands: || text!("The main fuel has an index.", "Der Hauptbrennstoff hat einen Index."),
    why: || {
        text!(
            "The cost element must follow the fuel that is mainly used. Who buys in heat must follow the price of that heat.",
            "Das Kostenelement muss dem überwiegend eingesetzten Brennstoff folgen. Wer Wärme bezieht, muss seinem Bezugspreis folgen."
        )
    },
    bad: "fuel mix { gas: 15 %, wood: 85 % }",
    good: "fuel mix { gas: 80 %, wood: 20 % }",
    check,
};

fn check(subject: &Subject<'_>) -> Verdict {
    let judge = |price: &Examined<'_>| {
        let shares = subject.tariff.fuel_mix.as_ref().map_or(&[][..], |mix| &mix.shares);
        let Some((main, share)) = shares.iter().max_by_key(|(_, share)| share) else {
            return Judgement::Open(text!("the file states no “fuel mix”", "die Datei nennt keinen „fuel mix“"));
        };
        let fuels = price.fuels();
        if shares.iter().any(|(fuel, own)| own == share && fuels.contains(&Some(fuel.value))) {
            return Judgement::Passed;
        }
        if fuels.contains(&None) {
            return Judgement::Open(text!(
                "{name}: a fuel element does not name its fuel",
                "{name}: Ein Brennstoffelement nennt seinen Brennstoff nicht",
                name = price.name()
            ));
        }
        let message = text!(
            "The main fuel is {fuel} ({share}), but no index for it moves {name}",
            "Hauptbrennstoff ist {fuel} ({share}), aber kein Index dafür bewegt {name}",
            fuel = main.value.name(),
            share = share.as_percent(),
            name = price.name()
        );
        let help = text!(
            "Tie the cost element to that fuel, or correct the mix.",
            "Binden Sie das Kostenelement an diesen Brennstoff, oder berichtigen Sie den Brennstoffmix."
        );
        Judgement::Found(
            price.finding(
                Diagnostic::warning(Code::FuelMixDiffers, message)
                    .also(main.span, text!("the main fuel", "der Hauptbrennstoff"))
                    .help(help),
            ),
        )
    };
    subject.prices().filter(|price| price.is_energy_clause()).map(judge).collect()
}
