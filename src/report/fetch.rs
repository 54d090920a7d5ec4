//! What a download from Destatis has brought, and what is still missing.

use super::page::{Align, Block, Page, Table};
use crate::audit::needs::Lacking;
use crate::base::calendar::{Date, Days, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::language::model::Tariff;

#[derive(PartialEq)]
pub struct Revision {
    pub period: Period,
    pub old: Figure,
    pub new: Figure,
}

pub struct Fetched {
    pub series: String,
    pub indices: Vec<String>,
    /// `None` if the download brought nothing new.
    pub file: Option<String>,
    pub kept_aside: Option<String>,
    pub new: Vec<Period>,
    pub revisions: Vec<Revision>,
}

/// A net price that revised values have changed.
pub struct Moved {
    pub name: Text,
    pub days: Days,
    pub old: Quantity,
    pub new: Option<Quantity>,
}

pub struct Summary<'s> {
    pub tariff: &'s Tariff,
    pub day: Date,
    pub today: Date,
    pub fetched: Vec<Fetched>,
    pub moved: Vec<Moved>,
    pub lacking: Vec<Lacking<'s>>,
}

fn became(old: impl Localize, new: Option<impl Localize>) -> Text {
    old.text().then("→").then(new.map_or(text!("no value", "kein Wert"), |new| new.text()))
}

impl Summary<'_> {
    /// Whether Destatis was asked for it, and answered.
    pub fn is_unpublished(&self, lacking: &Lacking<'_>) -> bool {
        lacking.indices.iter().any(|index| self.fetched.iter().any(|own| own.indices.contains(&index.head.name)))
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let warn = |own: &Fetched| {
            let values =
                own.revisions.iter().take(12).map(|revision| {
                    revision.period.text().then(became(&revision.old, Some(&revision.new)).bracketed())
                });
            let message = text!(
                "Destatis has revised {name}: {values}",
                "Destatis hat {name} geändert: {values}",
                name = own.series,
                values = Text::join(values, ", ")
            );
            let effect = match self.moved.len() {
                0 => text!(
                    "No price of this tariff up to {day} changes by that.",
                    "Bis zum {day} ändert sich dadurch kein Preis dieses Tarifs.",
                    day = self.day
                ),
                _ => text!(
                    "Check what the contract says about prices that are already billed.",
                    "Prüfen Sie, was der Vertrag für bereits abgerechnete Preise bestimmt."
                ),
            };
            Diagnostic::warning(Code::ValueRevised, message).about(&own.series).help(effect.then(text!(
                "Other tariffs that read this data were not checked.",
                "Andere Tarife, die diese Daten lesen, sind nicht geprüft."
            )))
        };
        self.fetched.iter().filter(|own| !own.revisions.is_empty()).map(warn).collect()
    }

    pub fn page(&self) -> Page {
        let mut page =
            Page::about(self.tariff, text!("Index values for {day}", "Indexwerte für den {day}", day = self.day));
        for own in &self.fetched {
            page.subsection(own.series.text());
            page.push(Block::Facts(vec![
                (
                    text!("New", "Neu"),
                    if own.new.is_empty() { text!("nothing", "nichts") } else { Period::list(own.new.iter().copied()) },
                ),
                (text!("Stored as", "Abgelegt als"), own.file.text()),
                (text!("Earlier download", "Früherer Download"), own.kept_aside.text()),
            ]));
        }
        let mut table = Table::new(
            [
                text!("Price moved by revised values", "Durch Revision geänderter Preis"),
                text!("Valid", "Gültig"),
                text!("Net", "Netto"),
            ]
            .map(|heading| (heading, Align::Left)),
        );
        self.moved.iter().for_each(|moved| {
            table.row([moved.name.clone(), moved.days.text(), became(&moved.old, moved.new.as_ref())])
        });
        page.table(table);
        self.lacking.iter().for_each(|lacking| self.show_lacking(&mut page, lacking));
        page.say(self.lacking.is_empty().then(|| text!("Nothing is missing.", "Es fehlt nichts.")).text());
        if !self.fetched.is_empty() {
            page.remark(text!(
                "Source: Statistisches Bundesamt (Destatis), GENESIS-Online, retrieved on {today}; licence dl-de/by-2-0.",
                "Quelle: Statistisches Bundesamt (Destatis), GENESIS-Online, abgerufen am {today}; Datenlizenz dl-de/by-2-0.",
                today = self.today
            ));
        }
        page
    }

    fn show_lacking(&self, page: &mut Page, lacking: &Lacking<'_>) {
        let is_long_past = lacking.needs.iter().any(|need| need.period.days.last.year() < self.today.year() - 1);
        let why = match lacking.at_destatis() {
            _ if self.is_unpublished(lacking) && is_long_past => {
                text!("Destatis does not have this", "Liegt bei Destatis nicht vor")
            }
            _ if self.is_unpublished(lacking) => {
                text!("Destatis has not published this yet", "Von Destatis noch nicht veröffentlicht")
            }
            Some(_) => text!("Not downloaded", "Nicht heruntergeladen"),
            None => text!("Must come from elsewhere", "Muss aus anderer Quelle kommen"),
        };
        let readers = Text::all_of(lacking.indices.iter().map(|index| index.head.caption()));
        page.subsection(
            why.labelling(readers.then(lacking.series.as_ref().map(|series| &series.name).text().bracketed())),
        );
        page.push(Block::Facts(
            lacking.facts().into_iter().take(if self.is_unpublished(lacking) { 1 } else { usize::MAX }).collect(),
        ));
    }
}
