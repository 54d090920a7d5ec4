//! Notice dates as an iCalendar file.

use ics::components::{Parameter, Property};
use ics::properties::{Description, Summary, Trigger};
use ics::{Alarm, Event, ICalendar, escape_text};

use super::term::NoticeDate;
use crate::base::calendar::Date;
use crate::base::hash::sha256;
use crate::base::text::{Lang, Localize, Text, one_line, text};
use crate::language::model::Tariff;

/// An all-day event on each last day for notice, with a reminder 30 days before.
pub fn notice_dates(tariff: &Tariff, as_of: Date, dates: &[NoticeDate], lang: Lang) -> String {
    let compact = |date: Date| date.iso().replace('-', "");
    let escaped = |words: &Text| escape_text(one_line(words.get(lang))).into_owned();
    let mut calendar = ICalendar::new("2.0", concat!("-//tariff//", env!("CARGO_PKG_VERSION"), "//EN"));
    for date in dates {
        let (day, what) =
            date.notice_by.map_or((date.earliest_end, text!("Heat contract ends", "Wärmevertrag endet")), |day| {
                (day, text!("Last day for notice", "Letzter Tag für die Kündigung"))
            });
        let summary = escaped(&what.labelling(Text::join([date.id.as_str(), tariff.head.title_or_name()], ", ")));
        // The same event keeps its identity, so that importing again does not double it.
        let identity =
            sha256(format!("{}\0{}\0{}", tariff.head.title_or_name(), date.id, date.earliest_end.iso()).as_bytes());
        let mut event = Event::new(format!("{identity:.32}@tariff"), format!("{}T000000Z", compact(as_of)));
        for (name, day) in [("DTSTART", day), ("DTEND", day.next())] {
            let mut property = Property::new(name, compact(day));
            property.add(Parameter::new("VALUE", "DATE"));
            event.push(property);
        }
        let end =
            text!("Earliest end of the contract: {end}.", "Frühestes Vertragsende: {end}.", end = date.earliest_end);
        event.push(Summary::new(summary.clone()));
        event.push(Description::new(escaped(&end.then(date.clause.text().bracketed()))));
        event.add_alarm(Alarm::display(Trigger::new("-P30D"), Description::new(summary)));
        calendar.add_event(event);
    }
    calendar.to_string()
}
