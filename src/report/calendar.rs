//! Notice dates as an iCalendar file.

use ics::components::{Parameter, Property};
use ics::properties::{Description, Summary, Trigger};
use ics::{Alarm, Event, ICalendar, escape_text};

use super::term::NoticeDate;
use crate::base::calendar::{Date, Moment};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::hash::sha256;
use crate::base::text::{Lang, Localize, Text, one_line, text};
use crate::language::model::Tariff;

/// An all-day event on each last day for notice, with a reminder 30 days before.
pub fn notice_dates(tariff: &Tariff, now: Moment, dates: &[NoticeDate], lang: Lang) -> String {
    let compact = |date: Date| date.iso().replace('-', "");
    let escaped = |words: &Text| escape_text(one_line(words.get(lang))).into_owned();
    let mut calendar = ICalendar::new("2.0", concat!("-//tariff//", env!("CARGO_PKG_VERSION"), "//EN"));
    let mut seen = std::collections::HashMap::new();
    for date in dates {
        let (day, what) =
            date.notice_by.map_or((date.earliest_end, text!("Heat contract ends", "Wärmevertrag endet")), |day| {
                (day, text!("Last day for notice", "Letzter Tag für die Kündigung"))
            });
        let summary = escaped(&what.labelling(Text::join([date.id.as_str(), tariff.head.title_or_name()], ", ")));
        // The same event keeps its identity, so that importing again does not double it.
        let identity = format!("{}\0{}\0{}", tariff.head.title_or_name(), date.id, date.earliest_end.iso());
        let repeat = *seen.entry(identity.clone()).and_modify(|count| *count += 1).or_insert(0_usize);
        let suffix = if repeat == 0 { String::new() } else { format!("-{repeat}") };
        let mut event = Event::new(format!("{:.32}{suffix}@tariff", sha256(identity.as_bytes())), now.compact_utc());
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
    // The library leaves the blank that starts a folded line out of its count.
    calendar.to_string().replace("\r\n ", "").lines().map(folded).collect()
}

/// At most 75 octets a line (RFC 5545, 3.1).
fn folded(line: &str) -> String {
    let (mut lines, mut octets) = (String::new(), 0);
    for letter in line.chars() {
        if octets + letter.len_utf8() > 75 {
            lines.push_str("\r\n ");
            octets = 1;
        }
        lines.push(letter);
        octets += letter.len_utf8();
    }
    lines + "\r\n"
}

/// A calendar must have at least one entry.
pub fn no_dates() -> Diagnostic {
    let help = text!("Give a list with at least one customer.", "Geben Sie eine Liste mit mindestens einem Kunden an.");
    Diagnostic::error(
        Code::InvalidValue,
        text!("There is no date for a calendar", "Es gibt keinen Termin für einen Kalender"),
    )
    .help(help)
}
