//! Names the given values that played no part in a result.

use std::collections::BTreeSet;

use super::customer::Customer;
use super::evaluator::Evaluator;
use super::frame::{Frame, Site};
use super::market::Market;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Localize, Text, text};
use crate::language::model::{Givens, IndexId, PriceId, Setting, Tariff, Variable};

fn unused(tariff: &Tariff, setting: &Setting, why: Text, help: Text) -> Diagnostic {
    let head = tariff.variable_head(setting.variable);
    let what = head.name.text().then(setting.days.text().bracketed());
    let message = text!(
        "The value given for {what} is not used: {why}",
        "Der angegebene Wert für {what} wird nicht verwendet: {why}",
        what,
        why
    );
    Diagnostic::warning(Code::UnusedValue, message).at(head.span).about(&head.name).help(help)
}

/// For work that judges a file by its real data.
pub fn what_ifs_play_no_part(tariff: &Tariff, givens: &Givens) -> Vec<Diagnostic> {
    let warn = |setting| {
        let why = text!("this command takes no what-ifs", "Dieser Befehl kennt keine Modellrechnung");
        unused(
            tariff,
            setting,
            why,
            text!("Try it with “price” or “bill”.", "Erproben Sie ihn mit „price“ oder „bill“."),
        )
    };
    givens.all().iter().filter(|setting| matches!(setting.variable, Variable::Index(_))).map(warn).collect()
}

impl Market<'_> {
    /// A result for one day also shows a cost for these, so the customer's values for them have counted.
    pub fn count_inputs_during(&self, days: Days) {
        let what_ifs = &self.indices.what_ifs;
        let inputs = what_ifs.givens.all().iter().filter(|own| matches!(own.variable, Variable::Input(_)));
        inputs
            .filter(|own| own.days.is_some_and(|own| own.overlap(days).is_some()))
            .for_each(|own| what_ifs.settle(own));
    }

    /// Once the work for `days` is done: each given value that played no part in it, and how what-ifs were taken.
    pub fn remarks_on_givens(&self, days: Days) -> Vec<Diagnostic> {
        let account = self.indices.what_ifs.account();
        let settings = self.indices.what_ifs.givens.all();
        let open = settings.iter().filter(|own| !account.settled.contains(&(own.variable, own.days)));
        let explain = |setting: &Setting| {
            let (why, help) = match setting.variable {
                Variable::Index(_) => (
                    text!(
                        "no adjustment that counts here reads it",
                        "Keine hier maßgebliche Preisanpassung verwendet ihn"
                    ),
                    text!(
                        "Ask for a day after a price's first adjustment. A period must contain the adjustment date.",
                        "Wählen Sie einen Tag nach der ersten Anpassung des Preises. Ein Zeitraum muss den Anpassungstermin enthalten."
                    ),
                ),
                Variable::Input(_) if setting.days?.overlap(days).is_none() => (
                    text!("the result is for {days}", "Das Ergebnis gilt für {days}", days),
                    text!("Check the period after @.", "Prüfen Sie den Zeitraum nach dem @."),
                ),
                Variable::Input(_) => return None,
            };
            Some(unused(self.tariff, setting, why, help))
        };
        let used = settings.iter().filter(|own| account.settled.contains(&(own.variable, None)));
        let anyone = Evaluator::new(self, Customer::with(Vec::new()));
        let in_part = used.flat_map(|setting| anyone.out_of_reach(setting, days.first));
        let forecast = self.is_forecast().then(|| {
            let message = text!(
                "This is a forecast: missing index values are taken to stay at the last known ones",
                "Dies ist eine Prognose: Fehlende Indexwerte sind mit dem letzten bekannten Wert angesetzt"
            );
            Diagnostic::note(Code::Forecast, message)
        });
        account.remarks.iter().cloned().chain(forecast).chain(open.filter_map(explain)).chain(in_part).collect()
    }
}

impl Evaluator<'_> {
    /// A published or charged figure stands in for the price, and knows nothing of what was given for its clause.
    pub(super) fn name_dropped_values(&self, id: PriceId, day: Date) {
        let is_charged = self.tariff[id].is_charged_on(day);
        let what_ifs = &self.market.indices.what_ifs;
        if what_ifs.givens.all().is_empty() {
            return;
        }
        let for_inputs = self.tariff[id]
            .rate_inputs
            .iter()
            .filter_map(|input| what_ifs.givens.setting_on(Variable::Input(*input), day));
        let name = &self.tariff[id].head.name;
        let (why, help) = match is_charged {
            true => (
                text!(
                    "the supplier charges a fixed figure for {name}",
                    "Für {name} berechnet der Versorger einen festen Wert"
                ),
                text!(
                    "It moves only the clause's price beside it.",
                    "Er verändert nur den daneben gezeigten Preis nach der Klausel."
                ),
            ),
            false => (
                text!("the published figure stands in for {name}", "Für {name} gilt der veröffentlichte Preis"),
                text!(
                    "Add the index values that the clause lacks, or give them too; --prices computed names them.",
                    "Ergänzen Sie die Indexwerte, die der Klausel fehlen, oder geben Sie auch diese vor; --prices computed nennt sie."
                ),
            ),
        };
        let for_indices =
            self.indices_behind(id, day).into_iter().filter_map(|(index, frame)| self.what_if(index, frame));
        for setting in for_indices.chain(for_inputs.filter(|_| !is_charged)) {
            what_ifs.settle(setting);
            what_ifs.remark(unused(self.tariff, setting, why.clone(), help.clone()));
        }
    }

    /// A what-if leaves earlier adjustments as they were, and so a slower price that has read one of them.
    fn out_of_reach(&self, setting: &Setting, day: Date) -> Vec<Diagnostic> {
        let (Variable::Index(index), None) = (setting.variable, setting.days) else { return Vec::new() };
        let tariff = self.tariff;
        let warn = |price: PriceId| {
            let mut behind = self.indices_behind(price, day).into_iter();
            let (_, superseded) = behind.find(|(read, frame)| *read == index && frame.until <= day)?;
            let (price, name) = (&tariff[price].head.name, &tariff[index].head.name);
            let (earlier, year) = (superseded.adjustment, superseded.adjustment.year());
            let why = text!(
                "{price} rests on the earlier adjustment of {earlier}",
                "Für {price} zählt die frühere Anpassung vom {earlier}",
                earlier
            );
            let help = text!(
                "To change that too, write {name}@{year}=…",
                "Um auch diese zu ändern, schreiben Sie {name}@{year}=…"
            );
            Some(unused(tariff, setting, why, help))
        };
        tariff.price_ids().filter_map(warn).collect()
    }

    /// Those that the price's clause would read, also through other prices, each with the frame that it is read in.
    fn indices_behind(&self, id: PriceId, day: Date) -> Vec<(IndexId, Frame)> {
        let (mut found, mut seen, mut pending) = (Vec::new(), BTreeSet::from([(id, day)]), vec![(id, day)]);
        while let Some((price, day)) = pending.pop() {
            let Some(position) = self.tariff[price].position_on(day) else { continue };
            let site = Site { price, version: position, row: 0 };
            let version = self.version_at(site);
            if version.waits_on(day) {
                continue;
            }
            let frame = self.frame(site, day);
            found.extend(version.reads.indices().into_iter().map(|index| (index, frame)));
            let others = version.reads.prices().into_iter().filter(|read| *read != price);
            pending.extend(others.map(|read| (read, frame.day)).filter(|place| seen.insert(*place)));
        }
        found
    }
}
