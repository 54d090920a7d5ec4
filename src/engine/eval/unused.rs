//! Names the given values that played no part in a result.

use std::collections::BTreeSet;

use super::evaluator::Evaluator;
use super::frame::Site;
use super::market::Market;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Localize, Text, text};
use crate::language::model::{Givens, PriceId, Setting, Tariff, Variable};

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
    /// Once the work for `days` is done: each given value that played no part in it, and how what-ifs were taken.
    pub fn remarks_on_givens(&self, days: Days) -> Vec<Diagnostic> {
        let account = self.what_ifs.account();
        let open = self.what_ifs.givens.all().iter().filter(|own| !account.settled.contains(&(own.variable, own.days)));
        let explain = |setting: &Setting| {
            let (why, help) = match setting.variable {
                Variable::Index(_) => (
                    text!("no adjustment that counts here reads it", "Keine hier maßgebliche Preisanpassung liest ihn"),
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
        account.remarks.iter().cloned().chain(open.filter_map(explain)).collect()
    }
}

impl Evaluator<'_> {
    /// A published figure stands in for the price, and knows nothing of what was given for its clause.
    pub(super) fn name_dropped_values(&self, id: PriceId, day: Date) {
        let what_ifs = &self.market.what_ifs;
        if what_ifs.givens.all().is_empty() {
            return;
        }
        let for_inputs = self.tariff[id]
            .rate_inputs
            .iter()
            .filter_map(|input| what_ifs.givens.setting_on(Variable::Input(*input), day));
        for setting in self.what_ifs_behind(id, day).into_iter().chain(for_inputs) {
            let name = &self.tariff[id].head.name;
            let why = text!("the published figure stands in for {name}", "Für {name} gilt der veröffentlichte Preis");
            let help = text!(
                "Add the index values that the clause lacks, or give them too; --prices computed names them.",
                "Ergänzen Sie die Indexwerte, die der Klausel fehlen, oder geben Sie auch diese vor; --prices computed nennt sie."
            );
            what_ifs.settle(setting);
            what_ifs.remark(unused(self.tariff, setting, why, help));
        }
    }

    /// Those that the price's clause would read, also through other prices.
    fn what_ifs_behind(&self, id: PriceId, day: Date) -> Vec<&Setting> {
        let (mut found, mut seen, mut pending) = (Vec::new(), BTreeSet::from([id]), vec![(id, day)]);
        while let Some((price, day)) = pending.pop() {
            let Some(position) = self.tariff[price].position_on(day) else { continue };
            let site = Site { price, version: position, row: 0 };
            let Some(version) = self.version_at(site).filter(|version| !version.waits_on(day)) else { continue };
            let frame = self.frame(site, day);
            found.extend(
                version.reads.indices().into_iter().filter_map(|index| self.market.what_ifs.find(index, frame)),
            );
            pending.extend(
                version.reads.prices().into_iter().filter(|read| seen.insert(*read)).map(|read| (read, frame.day)),
            );
        }
        found
    }
}
