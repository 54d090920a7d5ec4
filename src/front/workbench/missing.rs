//! What a view lacks, said in one calm line.

use serde::Serialize;

use super::choice::View;
use super::views::Shown;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::text::{Localize, Text, text};
use crate::job::{self};
use crate::language::model::InputId;

/// One calm line, and the view in which it is entered.
#[derive(Serialize)]
pub struct Missing {
    words: String,
    view: Option<&'static str>,
    day: Option<String>,
}

impl Shown<'_> {
    pub fn missing_inputs(&self, said: &[&Diagnostic]) -> Vec<InputId> {
        let tariff = self.opened.tariff;
        let is_missing =
            |name| said.iter().any(|own| own.code == Code::MissingInput && own.subject.as_ref() == Some(name));
        tariff.input_ids().filter(|id| is_missing(&tariff[*id].head.name)).collect()
    }

    /// A list's rows are named one by one.
    pub fn is_said_calmly(&self, own: &Diagnostic) -> bool {
        let is_lack = matches!(own.code, Code::MissingInput | Code::MissingData) && own.span().is_some();
        // The choices for the columns show which are not used.
        let is_unused_column = own.code == Code::UnusedValue
            && matches!(&own.place, Place::Table(place) if place.column.is_none() && place.line.is_some());
        is_lack || is_unused_column || (own.code == Code::Usage && !own.is_error())
    }

    pub fn missing(&self, said: &[&Diagnostic], needed: &[InputId], has_page: bool) -> Option<Missing> {
        let (tariff, view) = (self.opened.tariff, self.choice.view);
        let line = |words: Text, view, day: Option<Date>| {
            Some(Missing { words: words.localize(self.call.lang()), view, day: day.map(|day| day.iso()) })
        };
        let placeholders = job::edit::placeholders::all(&self.opened.document.source.text).len();
        let lacks_data = said.iter().any(|own| own.code == Code::MissingData && own.span().is_some());
        let reads_data = !matches!(view, View::Term | View::Doc | View::Proofread | View::Setup | View::Data);
        let inputs = Text::all_of(needed.iter().map(|id| tariff[*id].head.title_or_name()));
        let invitation = said.iter().find(|own| own.code == Code::Usage && !own.is_error() && !own.message.is_empty());
        match () {
            () if placeholders > 0 && view != View::Setup => line(
                text!(
                    "The contract still has placeholders ({placeholders}), so its figures do not hold yet.",
                    "Der Vertrag enthält noch Platzhalter ({placeholders}); seine Zahlen gelten deshalb noch nicht."
                ),
                Some("setup"),
                None,
            ),
            () if reads_data && self.opened.loaded.has_errors() => line(
                text!("A file of index values cannot be read.", "Eine Datei mit Indexwerten ist nicht lesbar."),
                Some("data"),
                None,
            ),
            () if !has_page
                && said.iter().any(|own| own.code == Code::MissingInput && own.is_error())
                && !inputs.is_empty() =>
            {
                line(text!("Please fill in above: {inputs}.", "Bitte oben ausfüllen: {inputs}.", inputs), None, None)
            }
            () if let Some(invitation) = invitation => line(invitation.message.sentence(), None, None),
            () if lacks_data && view != View::Data => {
                let day = self.first_day_without_data();
                line(
                    text!(
                        "Index values are missing for the prices of {day}.",
                        "Für die Preise vom {day} fehlen Indexwerte.",
                        day
                    ),
                    Some("data"),
                    Some(day),
                )
            }
            () if self.key_days.is_behind
                && matches!(view, View::Sheet | View::Letter | View::Bill)
                && self.mark().is_empty() =>
            {
                let day = self.key_days.adjustment;
                line(
                    text!(
                        "For the prices from {day}, index values are still missing.",
                        "Für die Preise ab {day} fehlen noch Indexwerte.",
                        day
                    ),
                    Some("data"),
                    Some(day),
                )
            }
            () => None,
        }
    }

    fn first_day_without_data(&self) -> Date {
        let spans_days = matches!(self.choice.view, View::Bill | View::List);
        let days = if spans_days { [self.from, self.to] } else { [self.day; 2] };
        job::key_days::first_unpriced(&self.opened, days).unwrap_or(self.day)
    }
}
